"""Several sources made into one game, through the import path and `blotto convert`."""

import json
from pathlib import Path

import pytest

from blotto_cli.main import main
from blotto_core import ScenarioError, preset
from blotto_core.files.choices import Source
from blotto_core.files.documents import from_bytes, load_scenario, to_bytes
from blotto_core.files.importing import import_game
from blotto_core.files.links import encode_link

RESULT = (Path(__file__).parents[1] / "released" / "saved" / "format-1-result.json").read_bytes()
RING = "from,to\na,b\nb,c\nc,a\n"
AMOUNTS = "node;Player 1;Player 2\na;70%;1/5\nb;0,1;0,2\nc;0,2;0,6\n"


def test_files_may_come_in_any_order():
    sources = [Source("starts.csv", AMOUNTS.encode()), Source("ring.csv", RING.encode())]
    for order in (sources, sources[::-1]):
        scenario = import_game(order, current=preset("cyclic-g3")).scenario
        assert (scenario.name, scenario.nodes, scenario.kind) == (
            "ring",
            ("a", "b", "c"),
            "homogeneous",
        )
        assert scenario.player2.tolist() == [[0.2, 0.2, 0.6]]


def test_a_new_graph_keeps_the_robots_whose_nodes_it_has(read):
    game = preset("one-weighted-path")
    scenario = read("x,3\n3,2\n2,1\n1,4", current=game).scenario
    assert scenario.nodes == ("x", "3", "2", "1", "4")
    assert scenario.player1.tolist() == [[0, 2, 1, 5, 0]]
    assert (scenario.node_weights.tolist(), scenario.C) == ([1, 3, 2, 1, 4], game.C)


def test_a_new_graph_of_other_nodes_keeps_the_totals(read, said):
    preview = read("a,b", current=preset("one-6-against-5"))
    assert (preview.scenario.player1.tolist(), preview.scenario.player2.tolist()) == (
        [[3, 3]],
        [[2.5, 2.5]],
    )
    assert "spread evenly" in said(preview, "assumed")


def test_a_result_is_kept_only_for_its_own_game(read, said):
    preview = read(RESULT, name="r.json", current=preset("cyclic-g3"))
    assert preview.result.to_dict() == from_bytes(RESULT).to_dict()
    assert "bounds are as stated in the file" in said(preview, "read")
    changed = read(RESULT, C=0.5)
    assert (changed.result, changed.scenario.C) == (None, 0.5)
    assert "The result" in said(changed, "ignored")


@pytest.mark.parametrize("name", ["cyclic-g3", "one-weighted-path"])
def test_a_whole_game_takes_nothing_from_the_current_one(read, name):
    game = preset(name).replace(positions=None)
    current = preset(name).replace(C=7, allow_stay=True)
    assert read(to_bytes(game), current=current).scenario == game
    assert (
        read(f"http://localhost:8501/play?x=1&game={encode_link(game)}\n", current=current).scenario
        == game
    )


@pytest.mark.parametrize(
    ("choices", "types", "kind", "ratios"),
    [
        ({}, 3, "cyclic", (2, 2, 2)),
        ({}, 2, "linear", (2,)),
        ({"kind": "linear"}, 3, "linear", (2, 2)),
        ({"ratios": (3, 4)}, 3, "linear", (3, 4)),
        ({"ratios": (3, 4, 5)}, 4, "linear", (3, 4, 5)),
    ],
)
def test_the_kind_follows_the_tables(read, said, cities, choices, types, kind, ratios):
    text = "node," + ",".join(f"p1 r{n + 1}" for n in range(types)) + "\nOslo" + ",1" * types
    preview = read(text, current=cities, **choices)
    assert (preview.scenario.kind, preview.scenario.ratios) == (kind, ratios)
    assert "Player 2's robots are spread evenly" in said(preview, "assumed")


def test_four_cyclic_types_are_refused_with_the_reason(read, cities):
    with pytest.raises(ScenarioError, match="no defined winner"):
        read("node,R1,R2,R3,R4\nOslo,1,1,1,1", role="player1", current=cities, kind="cyclic")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {
        "ring.csv": RING,
        "starts.csv": AMOUNTS,
        "m.txt": "0 1 0\n0 0 1\n1 0 0",
    }.items():
        Path(name).write_text(text)
    return tmp_path


def test_convert_previews_and_writes_only_when_asked(folder, capsys):
    assert main(["convert", "ring.csv", "starts.csv"]) == 0
    shown = capsys.readouterr().out
    assert "Edge list: 3 nodes and 3 one-way edges" in shown
    assert "a     0.7       0.2       1       b" in shown
    assert not list(folder.glob("*.json"))
    command = ["convert", "ring.csv", "starts.csv", "-C", "1/8", "-o", "game.json"]
    assert [main(command), main(command), main([*command, "--force"])] == [0, 2, 0]
    assert load_scenario("game.json").C == 0.125


def test_convert_flips_a_matrix_onto_a_preset(folder, capsys):
    assert main(["convert", "cyclic-g2", "--graph", "m.txt", "--matrix", "columns", "-o", "-"]) == 0
    captured = capsys.readouterr()
    scenario = from_bytes(captured.out.encode())
    assert set(scenario.edges) == {("2", "1"), ("3", "2"), ("1", "3")}
    assert scenario.player1.tolist() == preset("cyclic-g2").player1.tolist()
    assert "column to row" in captured.err


def test_solve_takes_the_same_files_and_keeps_notes_off_its_output(folder, capsys):
    command = [
        "solve",
        "--graph",
        "ring.csv",
        "--amounts",
        "starts.csv",
        "--method",
        "milp",
        "--json",
    ]
    assert main(command) == 0
    captured = capsys.readouterr()
    assert json.loads(captured.out)["value"] == pytest.approx(-0.1)
    assert "C is 0.25" in captured.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve"], "give a scenario file"),
        (["solve", "one-g22"], "The presets are"),
        (["solve", "ring.csv"], "--graph"),
        (["convert", "."], "cannot be read"),
        (["convert", "starts.csv"], "there is no graph"),
        (["convert", "ring.csv", "m.txt"], "each read as a graph"),
        (["convert", "ring.csv", "-C", "0"], "C: must be greater than 0"),
        (["convert", "ring.csv", "--ratios", "two"], "ratios: expected a number"),
        (["convert", "ring.csv", "-o", "nowhere/game.json"], "cannot be written"),
    ],
)
def test_bad_input_exits_with_2(folder, capsys, arguments, cause):
    assert main(arguments) == 2
    captured = capsys.readouterr()
    assert cause in captured.err
    assert captured.out == ""
