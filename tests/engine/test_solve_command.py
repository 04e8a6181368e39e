import json
import subprocess
import sys

import pytest

from blotto_cli.main import main
from blotto_core import preset, save


@pytest.fixture
def game_file(tmp_path):
    path = tmp_path / "game.json"
    save(preset("one-g2"), path)
    return path


@pytest.mark.parametrize("method", ["auto", "milp", "paper"])
def test_json_output_is_the_result_and_nothing_else(game_file, method):
    command = [sys.executable, "-m", "blotto_cli", "solve", game_file, "--json", "--method", method]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    result = json.loads(done.stdout)
    assert done.stderr == ""
    assert (result["format"], result["status"]) == (1, "proved")
    assert result["scenario"] == json.loads(game_file.read_text())
    assert result["value"] == pytest.approx(-0.1, abs=1e-6)
    assert len(result["player1"]["probabilities"]) == len(result["player1"]["allocations"])
    assert {"U_l", "U_u", "expected_utility", "seconds", "support_sizes"} <= {*result["history"][0]}


def test_cbc_prints_nothing_where_its_output_cannot_be_hidden():
    """As on Windows. The first responses of a solve need no integer variable."""
    script = """
import contextlib
from blotto_core import preset, solve
from blotto_core.engine.responses.milp.loading import cbc_problem
assert cbc_problem() is None
from blotto_core.engine.responses.milp import cbc
cbc._standard_output_hidden = contextlib.nullcontext
print(*(solve(preset("one-g2"), method=method).status for method in ("milp", "paper")))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("proved proved\n", "")


def test_the_summary_says_what_is_known(capsys):
    assert main(["solve", "cyclic-g2", "--gap", "0.3", "--no-proof"]) == 0
    assert "estimated: search found no response outside the gap" in capsys.readouterr().out


def test_running_out_of_time_is_still_a_result(capsys):
    assert main(["solve", "cyclic-g3", "--time-limit", "0.001", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["status"] == "stopped"


def test_progress_shows_on_a_terminal(game_file, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["solve", str(game_file)]) == 0
    assert "U_u" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        ({"C": -1}, [], "C: must be greater than 0"),
        ({}, ["--gap", "nan"], "gap: expected a finite"),
    ],
)
def test_bad_input_exits_with_2_and_the_cause(game_file, capsys, content, flags, cause):
    game_file.write_text(json.dumps(preset("one-g2").to_dict() | content))
    assert main(["solve", str(game_file), "--json", *flags]) == 2
    output = capsys.readouterr()
    assert output.out == ""
    assert cause in output.err


def test_the_engine_is_light_to_import_and_knows_nothing_of_the_dashboard():
    code = "import sys, blotto_core; print(*{name.split('.')[0] for name in sys.modules})"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"streamlit", "plotly", "blotto_ui", "numba", "mip"} & set(done.stdout.split())


def test_a_small_game_needs_no_compiler_and_ends_as_it_does_with_one():
    script = """
import sys
from blotto_cli.main import main
from blotto_core.engine.runtime import interpreting
interpreting._SECONDS_IF_CACHED = interpreting._SECONDS_IF_NOT = float(sys.argv[1])
main(["solve", "one-g2", "--json"])
print("numba" in sys.modules, file=sys.stderr)
"""
    results = []
    for allowance, loads_numba in (("inf", False), ("1e-9", True)):
        command = [sys.executable, "-c", script, allowance]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert done.stderr.split()[-1] == str(loads_numba)
        results.append(json.loads(done.stdout))
    for field in ("value", "proved", "player1", "player2"):
        assert results[0][field] == results[1][field]


def test_a_first_cyclic_solve_is_ready_even_if_its_worker_fails(monkeypatch):
    from blotto_core.engine import warmup
    from blotto_core.workers import compiling, process

    done, launch = [], process._launch
    monkeypatch.setattr(warmup, "is_compiled", lambda kind: bool(done))
    monkeypatch.setattr(warmup, "warm_up_essentials", done.append)
    monkeypatch.setattr(compiling, "usable_cores", lambda: 2)
    monkeypatch.setattr(process, "_launch", lambda preload: launch(["sys:exit"]))
    compiling.compile_cyclic_on_two_cores()
    compiling.compile_cyclic_on_two_cores()
    assert done == ["cyclic"]
