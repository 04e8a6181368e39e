"""Who pays when the workers take too much memory, and how many a small computer gets."""

from unittest.mock import Mock

import pytest

from blotto_core.workers.protocol import Report, dumps
from blotto_ui.jobs import scheduler
from blotto_ui.jobs.limits import MEGABYTE, Limits
from blotto_ui.jobs.task import Request, Task, Worker


class PretendWorker(Worker):
    """Has no process. Its memory holds the call of each task that has ended a turn in it."""

    send = kill = Mock()

    def __init__(self, preload, deliver, now):
        self.ready, self.since, self.pid, self.current, self._weight = True, now, 0, None, 0
        self.tasks = set()

    def memory(self):
        return sum(len(task.request.call) for task in self.tasks if task.worker_position)

    def motionless_for(self, now):
        return 0


def test_only_the_job_that_took_the_memory_ends_and_only_the_second_time(monkeypatch):
    monkeypatch.setattr(scheduler, "Worker", PretendWorker)
    turns = scheduler.Scheduler(Limits(cores=1, workers=1, worker_bytes=100), (), None)
    proof, hoarder = (Task(Request(n, bytes(n), None, None, False, 60), 0) for n in (10, 95))
    turns.add(proof)
    used = set()
    for turn in range(200):
        if turn == 100:
            turns.add(hoarder)
        turns.schedule(time_to_spare=True)
        turns.pass_time(Limits.turn)
        for worker in turns.workers:
            used.add(worker)
            if task := worker.current:
                task.worker_position += 1
                turns.receive(worker, Report(task.worker_position, dumps(0), cpu_seconds=0.25))
    assert (proof.error, hoarder.error, len(used)) == (None, scheduler.OUT_OF_MEMORY, 3)


@pytest.mark.parametrize(("gigabytes", "workers"), [(0.9, 3), (3, 3), (3.8, 4), (5.7, 6), (64, 6)])
def test_a_computer_with_little_memory_gets_fewer_workers(gigabytes, workers):
    limits = Limits().within(int(gigabytes * 1024 * MEGABYTE))
    assert limits.workers == workers > limits.reserved_workers > 0
    assert limits.worker_bytes == (800 + 250 * workers) * MEGABYTE
