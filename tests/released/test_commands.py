"""Every command and flag that has been released, as a shell script would use them."""

import csv
import io
import json
import re
from pathlib import Path

import openpyxl
import pytest

from blotto_cli.main import main

GAME_FLAGS = (
    "--graph --amounts --player1 --player2 --weights -C --C --kind --ratios --stay --no-stay "
    "--name --matrix --graph-format --header --no-header --undirected --match-case --nodes-in "
    "--decimal --encoding --sheet"
)
EXPERIMENT_FLAGS = f"{GAME_FLAGS} --seed --gap --time-limit --csv"
FLAGS = {
    "": "--version --port --no-browser --classroom",
    "solve": f"{GAME_FLAGS} --gap --time-limit --method --seed --no-proof --json",
    "convert": f"{GAME_FLAGS} -o --output --force",
    "baselines": f"{EXPERIMENT_FLAGS} --trials --no-proof",
    "sweep": f"{EXPERIMENT_FLAGS} --over --values --workers --curves --method --no-proof",
    "fictitious-play": f"{EXPERIMENT_FLAGS} --iterations --method",
    "lessons": "--help",
}
LATER_GAME_FLAGS = "--column --flip-y --horizon --keep-type-names --length"
LATER_FLAGS = {
    "": "--public-url",
    "tournament": f"{GAME_FLAGS} {LATER_GAME_FLAGS} --all --csv --json --plan --template --theory",
} | dict.fromkeys(["solve", "convert", "baselines", "sweep", "fictitious-play"], LATER_GAME_FLAGS)
FILES = {
    "ring.csv": "from,to,weight\n1,2,7\n2,3,7\n3,1,7",
    "matrix.csv": "0,1,0\n0,0,1\n1,0,0",
    "cases.csv": "a,A",
    "headed.csv": "x,y\n1,2",
    "both.csv": "node,Player 1,Player 2\n1,1,4\n2,2,5\n3,3,6",
    "column.csv": "1;1,250\n2;2\n3;3",
    "row.csv": "7,8,9",
    "moscow.csv": "a,Москва",
}
RING = [["1", "2"], ["2", "3"], ["3", "1"]]


@pytest.fixture
def blotto(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder with `FILES`, and returns its standard output."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="cp1251")

    def run(line, exit_code=0):
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        printed = capsys.readouterr()
        assert code == exit_code, printed.err
        return printed.err if exit_code else printed.out

    return run


def rows(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_has_its_flags(blotto, command):
    offered = re.findall(r"(?<![\w-])--?\w[\w-]*", blotto(f"{command} --help"))
    assert set(FLAGS[command].split()) <= set(offered)


@pytest.mark.parametrize("command", LATER_FLAGS)
def test_a_command_has_its_later_flags(blotto, command):
    offered = re.findall(r"(?<![\w-])--?\w[\w-]*", blotto(f"{command} --help"))
    assert set(LATER_FLAGS[command].split()) <= set(offered)


def test_the_version_and_bad_input(blotto):
    assert re.fullmatch(r"\d+\.\d+\.\d+\S*\n", blotto("--version"))
    assert "missing.json" in blotto("solve missing.json", exit_code=2)
    assert "C" in blotto("solve one-g2 -C 0", exit_code=2)


@pytest.mark.parametrize(
    ("flags", "fields"),
    [
        ("one-g2 -C 1/2 --no-stay --name Mine", {"C": 0.5, "allow_stay": False, "name": "Mine"}),
        ("one-g2 --C 2 --stay", {"C": 2, "allow_stay": True}),
        (
            "linear-g2 --kind cyclic --ratios 2 3 4",
            {"robots": {"kind": "cyclic", "ratios": [2, 3, 4]}},
        ),
        ("ring.csv both.csv", {"format": 1, "edges": RING, "player2": [[4, 5, 6]]}),
        ("--graph matrix.csv --graph-format matrix --matrix rows", {"edges": RING}),
        ("--graph matrix.csv --matrix columns", {"edges": [["1", "3"], ["2", "1"], ["3", "2"]]}),
        ("--graph cases.csv --match-case --undirected", {"edges": [["A", "a"], ["a", "A"]]}),
        ("--graph headed.csv --graph-format edges --header", {"nodes": ["1", "2"]}),
        ("--graph headed.csv --no-header", {"edges": [["1", "2"], ["x", "y"]]}),
        ("--graph moscow.csv --encoding cp1251", {"nodes": ["a", "Москва"]}),
        ("one-g2 --amounts both.csv --nodes-in rows", {"player1": [[1, 2, 3]]}),
        ("one-g2 --player1 column.csv --decimal comma", {"player1": [[1.25, 2, 3]]}),
        ("one-g2 --player2 row.csv --nodes-in columns --decimal point", {"player2": [[7, 8, 9]]}),
        ("one-g2 --weights row.csv", {"node_weights": [7, 8, 9]}),
    ],
)
def test_convert_reads_what_its_flags_say(blotto, flags, fields):
    game = json.loads(blotto(f"convert {flags} -o -"))
    game["edges"].sort()
    assert {field: game[field] for field in fields} == fields


def test_convert_reads_one_sheet_and_replaces_a_file_only_by_force(blotto):
    book = openpyxl.Workbook()
    book.active.append([1, 1, 1])
    book.create_sheet("Late").append([4, 5, 6])
    book.save("book.xlsx")
    blotto("convert one-g2 --output game.json")
    line = "convert one-g2 --player1 book.xlsx --sheet Late -o game.json"
    assert "--force" in blotto(line, exit_code=2)
    blotto(f"{line} --force")
    assert json.loads(Path("game.json").read_bytes())["player1"] == [[4, 5, 6]]


def test_solve(blotto):
    assert re.search(r"value +-0\.1000.*\nstatus +proved", blotto("solve one-g2"))
    flags = "--gap 0.5 --time-limit 600 --method milp --seed 3 --no-proof --json"
    result = json.loads(blotto(f"solve one-g2 {flags}"))
    assert (result["gap"], result["method"], result["seed"]) == (0.5, "milp", 3)
    assert result["proved"][0] <= -0.1 <= result["proved"][1]


def test_baselines(blotto):
    flags = "--trials 1 --seed 2 --gap 0.1 --time-limit 600 --no-proof --csv -"
    assert [row["seed"] for row in rows(blotto(f"baselines one-g2 {flags}"))] == ["2"] * 12


def test_sweep(blotto):
    flags = "--over I12 --values 3/2 2 --workers 1 --method auto --no-proof --seed 1 --gap 0.5"
    blotto(f"sweep linear-g2 {flags} --time-limit 600 --csv values.csv --curves curves.csv")
    for name in ("values.csv", "curves.csv"):
        assert {float(row["I12"]) for row in rows(Path(name).read_text("utf-8"))} == {1.5, 2}


def test_fictitious_play(blotto):
    flags = "--iterations 2 --method auto --seed 1 --gap 0.001 --time-limit 600 --csv -"
    algorithms = [row["algorithm"] for row in rows(blotto(f"fictitious-play one-g2 {flags}"))]
    assert algorithms.count("fictitious play") == 2 and "double oracle" in algorithms
