import subprocess
import sys
import threading

import psutil
import pytest

from blotto_core import ScenarioError, preset, solve
from blotto_core.experiments import processes, run_sweep
from blotto_core.experiments.processes import WorkerLost
from blotto_core.experiments.sweeps import default_values, parameters, parse_values, vary

# One exact response per iteration would take hours here.
ENDLESS = {"scenario": preset("cyclic-g3"), "method": "milp", "time_limit": 600}


def is_worker(process):
    try:
        # On Windows, an environment's Python is a launcher with the real one as its child.
        return "blotto_core.workers.main" in process.cmdline() and not process.children()
    except (psutil.Error, OSError):  # It is just starting, or has ended.
        return False


def workers():
    return list(filter(is_worker, psutil.Process().children(recursive=True)))


def test_a_sweep_over_c_fills_in_the_known_values_from_two_processes():
    seen = []
    sweep = run_sweep(
        preset("one-g2"),
        "C",
        [0.25, 0.1, 0.25, 1],
        seed=3,
        time_limit=120,
        progress=lambda so_far: seen.append((so_far.done, len(workers()))),
    )
    assert seen == [(0, 0), (1, 2), (2, 2), (3, 2)]
    assert workers() == []
    assert sweep.values == (0.1, 0.25, 1)
    assert [row["value"] for row in sweep.rows()[:2]] == pytest.approx([-1 / 9, -0.1], abs=1e-6)
    assert {row["status"] for row in sweep.rows()} == {"proved"}
    assert len(sweep.curve_rows()) == sum(len(result.history) for result in sweep.results)
    alone = solve(preset("one-g2"), seed=3)
    assert (sweep.results[1].player1.allocations == alone.player1.allocations).all()


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from blotto_core import preset\n"
        "from blotto_core.experiments import processes, run_sweep\n"
        "print('started')\n"
        "sweep = run_sweep(preset('linear-g2'), 'I12', [1, 2], gap=2, method='milp')\n"
        "print([result.scenario.ratios for result in sweep.results])\n"
    )
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (run.stdout, run.stderr) == ("started\n[(1.0, 2.0), (2.0, 2.0)]\n", "")


def when_workers_exist(action):
    def watch():
        while not (found := workers()):
            threading.Event().wait(0.05)
        action(found)

    threading.Thread(target=watch, daemon=True).start()


def test_cancelling_ends_the_solves_under_way():
    cancel = threading.Event()
    when_workers_exist(lambda _: cancel.set())
    sweep = run_sweep(**ENDLESS, cancel=cancel)
    assert (sweep.done, sweep.total, sweep.rows(), workers()) == (0, 6, [], [])


def test_a_killed_worker_is_an_error_and_not_a_hang():
    when_workers_exist(lambda found: found[0].kill())
    with pytest.raises(WorkerLost, match="ended early"):
        run_sweep(**ENDLESS)
    assert workers() == []


def test_a_frozen_worker_is_an_error_and_not_a_hang(monkeypatch):
    monkeypatch.setattr(processes, "MOTIONLESS", 0.5)
    when_workers_exist(lambda found: found[0].suspend())
    with pytest.raises(WorkerLost, match="no answer"):
        run_sweep(**ENDLESS, workers=1)
    assert workers() == []


def test_a_worker_that_overruns_its_time_limit_is_ended(monkeypatch):
    monkeypatch.setattr(processes, "GRACE", 0.3 - ENDLESS["time_limit"])
    with pytest.raises(WorkerLost, match="no answer"):
        run_sweep(**ENDLESS, workers=1)
    assert workers() == []


def test_a_workers_error_is_raised_as_it_was():
    with pytest.raises(ScenarioError, match=r"^gap:"):
        list(processes.solve_all([preset("one-g2")], {"gap": -1}, workers=1))


def test_each_kind_of_game_has_its_own_ratios():
    assert parameters(preset("one-g2")) == ["C", "horizon"]
    assert parameters(preset("linear-g2")) == ["C", "I12", "I23", "I", "horizon"]
    assert parameters(preset("cyclic-g2")) == ["C", "I12", "I23", "I31", "I", "horizon"]
    assert vary(preset("cyclic-g2"), "I31", 5).ratios == (2, 2, 5)
    assert vary(preset("cyclic-g2"), "I", 5).ratios == (5, 5, 5)


def test_the_default_sweep_holds_the_papers_values_of_c():
    assert {3 / 4, 1 / 2, 1 / 4, 1 / 16} <= set(default_values(preset("cyclic-g1"), "C"))


@pytest.mark.parametrize(
    ("game", "arguments", "cause"),
    [
        ("one-g2", {"parameter": "I12"}, "one robot type has no ratios"),
        ("linear-g2", {"parameter": "I31"}, "expected C or I12 or I23 or I"),
        ("cyclic-g2", {"parameter": "i12", "values": [2, 1]}, "greater than 1"),
        ("one-g2", {"values": [0.5, 0]}, "C: must be greater than 0"),
        ("one-g2", {"values": [float("nan")]}, "finite"),
        ("one-g2", {"values": []}, "1 to 1000"),
        ("one-g2", {"values": 0.5}, "a list of numbers"),
        ("one-g2", {"workers": 0}, "workers"),
        ("one-g2", {"method": "best"}, "method"),
    ],
)
def test_bad_input_is_refused_before_anything_starts(game, arguments, cause):
    with pytest.raises(ScenarioError, match=cause):
        run_sweep(preset(game), **arguments)


def test_typed_values():
    assert parse_values(" 2,3,5; 1/4\t0.5,0.75, 1.125") == [2, 3, 5, 0.25, 0.5, 0.75, 1.125]
    for typed, cause in (("1,5 2", "one number or two"), ("1 x", "'x'"), ("1/0", "'1/0'")):
        with pytest.raises(ScenarioError, match=f"^values: .*{cause}"):
            parse_values(typed)
