"""Long work, of any shape, leaves room for quick work."""

import threading
from dataclasses import replace
from unittest.mock import Mock

import pytest
from sample_jobs import count, stuck

from blotto_core.workers.protocol import Ready, Report, dumps
from blotto_ui.jobs import scheduler
from blotto_ui.jobs.fairness import Fairness
from blotto_ui.jobs.job import Job
from blotto_ui.jobs.limits import Limits
from blotto_ui.jobs.pool import TOO_LONG
from blotto_ui.jobs.task import Request, Task

PATIENCE = 60


def quick_job_finishes(pool, owner="quick"):
    return pool.submit(owner, "quick", count, kwargs={"to": 5}).join(PATIENCE).state == "done"


def test_endless_jobs_all_advance_and_a_quick_one_passes_them(new_pool):
    pool = new_pool(workers=3, turn=0.05, quick=0.1)
    endless = [pool.submit(f"user {n}", "a", count, kwargs={"delay": 0.01}) for n in range(8)]
    for job in endless:
        assert job.wait_for(lambda view: (view.item or 0) > 20, PATIENCE).item > 20
    assert quick_job_finishes(pool)
    assert all(job.view().active for job in endless)


def test_endless_steps_cannot_take_every_worker_and_the_waiting_are_told(new_pool, eventually):
    pool = new_pool(workers=3, reserved_workers=1, slow_step=0.3, quick=0.1)
    jobs = [pool.submit(f"user {n}", "a", stuck, blocking=True) for n in range(4)]
    eventually(lambda: all(job.view().item for job in jobs))
    eventually(lambda: {job.view().place for job in jobs} == {None, 1, 2})
    last = eventually(lambda: next((job for job in jobs if job.view().place == 2), None))
    assert quick_job_finishes(pool)
    view = last.wait_for(lambda view: view.place, PATIENCE)
    assert (view.state, view.item) == ("waiting", "best so far")
    assert f"number {view.place} in the queue" in view.message


def test_one_owner_cannot_take_every_worker(new_pool, eventually):
    pool = new_pool(workers=4, slow_step=0.3)
    jobs = [pool.submit("greedy", str(slot), stuck) for slot in range(10)]
    eventually(lambda: sum(job.view().state == "waiting" for job in jobs) == 8)
    assert quick_job_finishes(pool)
    assert quick_job_finishes(pool, owner="greedy")
    assert sum(pool.in_turn(job) for job in jobs) <= 2


def test_paused_jobs_hold_no_worker_and_survive_being_unloaded(new_pool, eventually):
    pool = new_pool(workers=1, paused_tasks=2)
    jobs = [pool.submit(f"user {n}", "a", count, paused=True) for n in range(5)]
    for job in jobs:
        job.step()
        assert job.join(PATIENCE).item == 1
    assert quick_job_finishes(pool)
    eventually(lambda: sum(pool.worker_pid(job) is not None for job in jobs) == 2)
    for job in jobs:
        job.step()
        assert job.join(PATIENCE).item == 2


def task(owner, seconds=0.0, waiting_since=0.0, background=False, lengthy=False):
    request = Request(count, b"", None, None, False, 60, background, lengthy)
    made = Task(request, waiting_since, seconds=seconds)
    made.jobs.append(Job(None, owner, "", None))
    return made


def test_the_young_and_the_modest_go_first_but_nobody_starves():
    fairness = Fairness(Limits(cores=2))
    proof, sweep, quick = task("a", seconds=40), task("b"), task("c")
    fairness.account([sweep], 3)
    assert fairness.queue([proof, sweep, quick], now=0) == [quick, sweep, proof]
    newcomer = task("d", waiting_since=30)
    assert fairness.queue([newcomer, proof], now=30) == [proof, newcomer]


def solve_task(owner, item, seconds, waiting_since):
    """Asked for at time 0, and last in its turn at ``waiting_since``."""
    made = task(owner, seconds, lengthy=True)
    made.request = replace(made.request, is_answer=lambda shown: shown == "estimate")
    made.item, made.position, made.waiting_since = item, 1, waiting_since
    return made


def test_a_first_answer_goes_before_the_proof_of_one_already_shown():
    fairness = Fairness(Limits(cores=2))
    proving = solve_task("a", "estimate", seconds=1, waiting_since=2)
    searching = solve_task("b", "progress", seconds=2, waiting_since=6)
    assert fairness.queue([proving, searching], now=6) == [searching, proving]
    searching.item = "estimate"
    assert fairness.queue([proving, searching], now=6) == [proving, searching]


def test_a_long_search_for_a_first_answer_takes_turns_like_any_other():
    fairness = Fairness(Limits(cores=2))
    proving = solve_task("a", "estimate", seconds=20, waiting_since=58)
    searching = solve_task("b", "progress", seconds=20, waiting_since=60)
    assert fairness.queue([searching, proving], now=60) == [proving, searching]


def test_a_quick_task_that_has_begun_gets_one_whole_turn_before_those_that_waited():
    fairness = Fairness(Limits(cores=2))
    proof, quick = task("a", seconds=40), task("b", seconds=0.01, waiting_since=30)
    quick.worker, quick.position = Mock(), 1
    assert fairness.queue([proof, quick], now=30) == [quick, proof]
    quick.seconds = 0.3
    assert fairness.queue([proof, quick], now=30) == [proof, quick]


def add_worker(turns, ready):
    worker = Mock(ready=ready, current=None, tasks=set(), since=0.0, pid=len(turns.workers))
    worker.weigh = worker.invested = worker.motionless_for = lambda *_: 0
    turns.workers.append(worker)
    return worker


def with_one_worker(room_for=1):
    turns = scheduler.Scheduler(Limits(cores=2, workers=room_for), (), None)
    return turns, add_worker(turns, ready=True)


def take_turns(turns, worker, seconds, share_of_a_core):
    """The tasks that had them, on the scheduler's own clock."""
    taken = []
    for _ in range(round(seconds / Limits.turn)):
        turns.schedule(time_to_spare=True)
        taken.append(worker.current)
        turns.pass_time(Limits.turn)
        position, cpu_seconds = worker.current.position + 1, share_of_a_core * Limits.turn
        turns.receive(worker, Report(position, dumps(position), cpu_seconds=cpu_seconds))
    return taken


def test_a_slow_task_gets_its_turns_however_few_the_workers():
    turns, worker = with_one_worker()
    turns.add(slow := task("a"))
    slow.slow = True
    assert take_turns(turns, worker, 0.5, share_of_a_core=1) == [slow, slow]


@pytest.mark.parametrize("share_of_a_core", [0, 0.01, 0.3, 1])
@pytest.mark.parametrize("is_answer", [None, lambda item: False], ids=["plain", "unanswered"])
def test_no_task_keeps_its_head_start_for_ever(share_of_a_core, is_answer):
    turns, worker = with_one_worker()
    for owner in "ab":
        endless = task(owner)
        endless.request = replace(endless.request, is_answer=is_answer)
        turns.add(endless)
    assert len(set(take_turns(turns, worker, 6, share_of_a_core))) == 2
    take_turns(turns, worker, 180, share_of_a_core)
    turns.add(newcomer := task("c", waiting_since=turns.now))
    assert take_turns(turns, worker, 0.5, share_of_a_core) == [newcomer, newcomer]


def test_a_busy_computer_does_not_make_a_quick_task_a_long_one():
    turns, worker = with_one_worker()
    turns.add(drawn_out := task("a"))
    take_turns(turns, worker, 10, share_of_a_core=0.15)
    assert drawn_out.seconds == pytest.approx(1.5)


@pytest.mark.parametrize("background", [False, True])
def test_long_steps_wait_for_a_new_worker_only_to_spare_a_job_that_someone_awaits(background):
    turns, worker = with_one_worker(room_for=2)
    add_worker(turns, ready=False)
    turns.add(neighbour := task("a", background=background))
    take_turns(turns, worker, Limits.turn, share_of_a_core=1)
    turns.add(long_steps := task("b"))
    long_steps.request = replace(long_steps.request, blocking=True)
    taken = take_turns(turns, worker, 2, share_of_a_core=1)
    assert set(taken) == {long_steps if background else neighbour}


def test_an_unwanted_step_keeps_the_only_worker_until_the_next_has_started(monkeypatch):
    turns, worker = with_one_worker(room_for=2)
    starting = add_worker(turns, ready=False)
    monkeypatch.setattr(scheduler, "Worker", Mock())
    turns.add(unwanted := task("a"))
    turns.schedule(time_to_spare=True)
    unwanted.jobs.clear()
    turns.remove(unwanted)
    turns.pass_time(10 * Limits.slow_step)
    turns.schedule(time_to_spare=True)
    assert worker in turns.workers
    turns.receive(starting, Ready(starting.pid))
    turns.schedule(time_to_spare=True)
    assert worker not in turns.workers


def test_a_quick_task_starts_though_proofs_have_every_core():
    fairness = Fairness(Limits(cores=2))
    proofs = [task(owner, seconds=20) for owner in "abc"]
    assert not fairness.allows(proofs[2], proofs[:2], proofs)
    quick = task("d")
    assert fairness.allows(quick, proofs[:2], [*proofs, quick])


def test_a_sweeps_points_run_in_order_and_a_long_one_lets_the_rest_by():
    fairness = Fairness(Limits(cores=2))
    points = [task("a", seconds) for seconds in (20, 3, 0, 0)]
    assert [fairness.allows(one, [], points) for one in points] == [False, True, True, False]


def test_any_number_of_long_tasks_take_turns(new_pool):
    pool = new_pool(workers=2, turn=0.02, quick=0, long=0)
    owners = "aaabcdefgh"
    jobs = [
        pool.submit(who, str(n), count, kwargs={"delay": 0.005}) for n, who in enumerate(owners)
    ]
    for job in jobs:
        assert job.wait_for(lambda view: (view.item or 0) > 30, PATIENCE).item > 30


def test_a_guests_tabs_have_one_share_between_them():
    fairness = Fairness(Limits(cores=2))
    first, second, other = task("tab 1"), task("tab 2"), task("tab 3")
    first.jobs[0].guest = second.jobs[0].guest = "192.0.2.1"
    other.jobs[0].guest = "192.0.2.2"
    fairness.account([first], 1)
    assert fairness.queue([second, other], now=0) == [other, second]


def test_a_guests_job_is_ended_in_time_and_the_hosts_goes_on(new_pool):
    addresses = iter(["192.0.2.1", None])
    pool = new_pool(guest=lambda: next(addresses), guest_seconds=0.5)
    guest, host = (pool.submit(who, "a", count, key=1, kwargs={"delay": 0.01}) for who in "gh")
    view = guest.join(PATIENCE)
    assert (view.state, view.message) == ("stopped", TOO_LONG.format(0.5))
    assert host.wait_for(lambda later: (later.item or 0) > (view.item or 0), PATIENCE).active


def test_background_work_goes_last_on_a_free_core_and_costs_its_owner_nothing():
    fairness = Fairness(Limits(cores=2))
    idle, second = task("a", background=True), task("c", background=True)
    proof, own, rival = task("b", seconds=40), task("a"), task("d")
    fairness.account([idle], 10)
    assert fairness.queue([idle, proof, rival, own], now=0) == [own, rival, proof, idle]
    assert fairness.allows(idle, [proof], [])
    assert not fairness.allows(idle, [proof, own], [])
    assert not fairness.allows(second, [idle], [])
    assert fairness.allows(proof, [idle, own], [idle, own, proof])


def test_background_work_waits_for_spare_time_and_then_has_its_sequel(new_pool):
    spare, followed = threading.Event(), threading.Event()
    pool = new_pool(time_to_spare=spare.is_set)
    job = pool.submit(
        "a", "a", count, kwargs={"to": 3}, background=True, then=lambda _: followed.set()
    )
    assert quick_job_finishes(pool)
    assert (job.view().item, followed.is_set()) == (None, False)
    spare.set()
    assert followed.wait(PATIENCE)
    assert job.view().item == 3


def test_long_background_work_that_got_little_of_a_core_rests():
    turns, worker = with_one_worker()
    turns.add(task("a", background=True, lengthy=True))

    def gets_a_turn_after(seconds, cpu_seconds=None):
        turns.pass_time(seconds)
        if cpu_seconds is not None:
            turns.receive(worker, Report(0, None, cpu_seconds=cpu_seconds))
        turns.schedule(time_to_spare=True)
        return worker.current is not None

    assert gets_a_turn_after(0)
    assert gets_a_turn_after(0.3, cpu_seconds=0.29)
    assert not gets_a_turn_after(0.3, cpu_seconds=0.1)
    assert [gets_a_turn_after(1), gets_a_turn_after(1)] == [False, True]
