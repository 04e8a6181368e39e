"""Workers that are killed, crash, hang or grow, and servers that vanish."""

import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from sample_jobs import count, fail, hoard, stuck

from blotto_ui.jobs import scheduler
from blotto_ui.jobs.limits import MEGABYTE

PATIENCE = 60


def in_endless_step(pool, eventually, **options):
    job = pool.submit("ann", "a", stuck, **options)
    eventually(lambda: job.view().item and pool.in_turn(job))
    return job, psutil.Process(pool.worker_pid(job))


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_failed_and_replaced(pool, job, message, item="best so far"):
    view = job.join(PATIENCE)
    assert (view.state, view.message, view.item) == ("failed", message, item)
    assert pool.submit("ann", "a", count, kwargs={"to": 2}).join(PATIENCE).item == 2


def test_a_killed_worker_fails_its_job_but_not_its_neighbour(new_pool, eventually):
    pool = new_pool(workers=1)
    neighbour = pool.submit("bob", "a", count, paused=True)
    neighbour.step()
    neighbour.join(PATIENCE)
    job, worker = in_endless_step(pool, eventually)
    assert pool.worker_pid(neighbour) == worker.pid
    worker.kill()
    assert_failed_and_replaced(pool, job, scheduler.CRASHED)
    neighbour.step()
    assert (neighbour.join(PATIENCE).state, neighbour.view().item) == ("paused", 2)


def test_a_crash(new_pool):
    pool = new_pool(workers=1)
    job = pool.submit("ann", "a", fail, kwargs={"how": "crash"})
    assert_failed_and_replaced(pool, job, scheduler.CRASHED, item=1)


def test_a_frozen_worker(new_pool, eventually):
    pool = new_pool(workers=1, motionless=2)
    job, worker = in_endless_step(pool, eventually)
    worker.suspend()
    assert_failed_and_replaced(pool, job, scheduler.HUNG)
    eventually(lambda: has_ended(worker))


def test_a_step_that_never_ends(new_pool):
    pool = new_pool(workers=1, slow_step=0.5)
    job = pool.submit("ann", "a", stuck, step_timeout=1.5)
    assert_failed_and_replaced(pool, job, scheduler.HUNG)


def test_a_job_that_takes_too_much_memory(new_pool):
    pool = new_pool(workers=1, worker_bytes=400 * MEGABYTE)
    job = pool.submit("ann", "a", hoard, kwargs={"megabytes": 400})
    assert job.join(PATIENCE).message == scheduler.OUT_OF_MEMORY
    assert pool.submit("ann", "a", count, kwargs={"to": 2}).join(PATIENCE).item == 2


def test_stop_does_not_wait_for_an_endless_step_which_is_then_ended(new_pool, eventually):
    pool = new_pool(workers=1, slow_step=0.5)
    job, worker = in_endless_step(pool, eventually)
    job.stop()
    assert (job.view().state, job.view().item) == ("stopped", "best so far")
    eventually(lambda: has_ended(worker))


def test_a_job_behind_an_endless_step_moves_to_another_worker(new_pool, eventually):
    pool = new_pool(workers=2, reserved_workers=0, slow_step=0.3)
    first, _ = in_endless_step(pool, eventually)
    behind = pool.submit("bob", "a", count, paused=True)
    behind.step()
    behind.join(PATIENCE)
    home = pool.worker_pid(behind)
    second = pool.submit("cat", "a", stuck)
    eventually(lambda: second.view().item)
    assert pool.worker_pid(second) in (home, None)
    first.stop()
    behind.step()
    assert behind.join(PATIENCE).item == 2
    assert pool.worker_pid(behind) != home


def test_workers_that_cannot_start(new_pool, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    view = new_pool().submit("ann", "a", count).join(PATIENCE)
    assert (view.state, view.message) == ("failed", scheduler.NO_WORKER)


SERVER = """
import sys, time
from blotto_ui.jobs import Pool
from blotto_ui.jobs.limits import Limits
from sample_jobs import stuck

pool = Pool(Limits(workers=2))
job = pool.submit("ann", "a", stuck, kwargs={"holding_the_interpreter": sys.argv[1] == "True"})
while not (job.view().item and pool.in_turn(job)):
    time.sleep(0.02)
print("solving", flush=True)
time.sleep(600)
"""


@pytest.mark.parametrize("holding", [False, True] if sys.platform == "linux" else [False])
def test_no_worker_outlives_a_killed_server(eventually, holding):
    here = Path(__file__).parent
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [here, here.parents[1]]))}
    command = [sys.executable, "-c", SERVER, str(holding)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as server:
        try:
            assert server.stdout.readline().strip() == b"solving"
            workers = psutil.Process(server.pid).children(recursive=True)
        finally:
            server.kill()
    assert workers
    eventually(lambda: all(map(has_ended, workers)))
