"""The solve job, on the real solver."""

import psutil
import pytest
from sample_jobs import wait_for_file

from blotto_core import preset, solve
from blotto_core.engine import warmup
from blotto_ui.jobs import SolveProgress, batch, kernels, scheduler, solving, submit_solve
from blotto_ui.jobs.solving import STAND_IN, solve_steps

PATIENCE = 300
G2 = preset("one-g2")
# Far from done after its first iterations, and it needs no compilation.
HARD = {"scenario": preset("cyclic-g1"), "method": "paper", "time_limit": 600}


def finished(job):
    view = job.join(PATIENCE)
    assert view.state == "done", view.message
    return view.item


def test_a_solve_gives_the_value_and_every_subgame(pool):
    progress = finished(submit_solve("ann", G2, method="milp", pool=pool))
    assert progress.result.status == "proved"
    assert progress.result.value == pytest.approx(-0.1, abs=1e-6)
    assert progress.recorded == list(range(len(progress.result.history)))
    assert progress.subgame(0).payoffs.shape == (1, 1)
    assert progress.subgame(10**6) is None


def test_the_pool_is_told_that_a_solve_lacks_an_answer_until_it_has_an_estimate(new_pool):
    pool = new_pool()
    job = submit_solve("ann", preset("cyclic-g1"), paused=True, pool=pool)
    task, seen = pool._tasks[job], set()
    assert task.lacks_answer
    for progress in solve_steps(preset("cyclic-g1"), None, proof=False, gap=0.05):
        task.item, task.position = progress, 1
        seen.add((progress.result.status == "stopped", task.lacks_answer))
    assert seen == {(True, True), (False, False)}


def test_a_shared_result_carries_each_users_own_title(pool):
    games = {who: G2.replace(name=f"{who}'s", C=0.3) for who in ("ann", "bob")}
    jobs = {who: submit_solve(who, game, method="milp", pool=pool) for who, game in games.items()}
    ann, bob = (finished(job).result for job in jobs.values())
    assert ann.player1 is bob.player1
    assert [ann.scenario.name, bob.scenario.name] == ["ann's", "bob's"]


def test_a_drag_returns_from_the_cache_but_a_fresh_run_is_the_seeds_own(pool):
    def ask(C, warm_start=None):
        return submit_solve("ann", G2.replace(C=C), method="milp", warm_start=warm_start, pool=pool)

    first = finished(ask(0.5)).result
    second = finished(ask(0.4, first)).result
    assert ask(0.5, second).from_cache
    assert ask(0.4, first).from_cache
    fresh = finished(ask(0.4)).result
    alone = solve(G2.replace(C=0.4), method="milp")
    assert [row.U_u for row in fresh.history] == [row.U_u for row in alone.history]


def test_a_step_is_one_iteration(pool):
    job = submit_solve("ann", G2, method="milp", paused=True, pool=pool)
    for iterations in (1, 2, 3):
        job.step()
        assert len(job.join(PATIENCE).item.result.history) == iterations


def test_an_earlier_estimate_stays_until_it_is_matched():
    earlier = SolveProgress(solve(G2, method="milp"))
    first, *_, last = solve_steps(G2, earlier, method="milp")
    assert first is earlier
    assert last is not earlier
    assert last.result.status == "proved"


def test_a_slow_run_ends_once_it_is_close_enough_unless_a_gap_was_chosen(monkeypatch):
    monkeypatch.setattr(solving, "PATIENT_SECONDS", 0)
    monkeypatch.setattr(solving, "CLOSE_ENOUGH", 0.2)
    *_, early = solve_steps(G2, None, method="milp")
    *_, whole = solve_steps(G2, None, method="milp", gap=1e-6)
    low, high = early.result.proved
    assert (early.result.status, early.result.gap) == ("proved", pytest.approx(0.6))
    assert low <= whole.result.value <= high
    assert len(early.result.history) < len(whole.result.history)


def test_a_bad_option_is_named(pool):
    view = submit_solve("ann", G2, gap=-1, pool=pool).join(PATIENCE)
    assert view.state == "failed"
    assert view.message.startswith("gap:")


def test_a_worker_killed_mid_solve_leaves_a_message_and_the_last_result(pool, eventually):
    job = submit_solve("ann", **HARD, pool=pool)
    eventually(lambda: job.view().item and len(job.view().item.result.history) > 3, PATIENCE)
    psutil.Process(pool.worker_pid(job)).kill()
    view = job.join(PATIENCE)
    assert (view.state, view.message) == ("failed", scheduler.CRASHED)
    assert view.item.result.scenario is HARD["scenario"]
    assert finished(submit_solve("ann", G2, method="milp", reuse=False, pool=pool))


def test_during_compilation_cbc_stands_in_and_cyclic_games_wait(new_pool, tmp_path):
    pool = new_pool()
    never = {"path": tmp_path / "never"}
    compiling = pool.submit("compiler", "a", wait_for_file, kwargs=never, note=kernels.PREPARING)
    for kind in ("homogeneous", "cyclic"):
        pool.provide(kind, compiling)
    cyclic = submit_solve("bob", preset("cyclic-g2"), pool=pool)
    one_type = submit_solve("ann", G2, pool=pool)
    assert finished(one_type).result.method == "milp"
    assert one_type.view().message == STAND_IN
    assert (cyclic.view().state, cyclic.view().message) == ("waiting", kernels.PREPARING)


def test_without_cbc_a_game_waits_for_the_compiler_and_lessons_use_auto(new_pool, monkeypatch):
    for module in (solving, batch):
        monkeypatch.setattr(module, "cbc_problem", lambda: "no library")
    pool = new_pool(workers=0)
    pool.provide("homogeneous", pool.submit("compiler", "a", wait_for_file, note=kernels.PREPARING))
    assert submit_solve("ann", G2, pool=pool).view().message == kernels.PREPARING
    *_, result = batch.solving(G2, method=batch.STEPWISE).steps()
    assert (result.method, result.status) == ("auto", "proved")


@pytest.mark.parametrize(
    "compiled", [("homogeneous", "cyclic", "whole")[:count] for count in range(4)]
)
def test_only_what_is_missing_is_compiled(new_pool, monkeypatch, compiled):
    monkeypatch.setattr(warmup, "is_compiled", lambda kind: kind in compiled)
    pool = new_pool(workers=0)
    kernels.compile_in_background(pool)
    assert bool(pool.awaits("linear")) == ("homogeneous" not in compiled)
    assert bool(pool.awaits("cyclic")) == ("cyclic" not in compiled)
    assert bool(pool.awaits("whole")) == ("whole" not in compiled)
