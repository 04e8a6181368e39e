"""Gives tasks turns on workers, and replaces workers that fail."""

import logging
import pickle
from collections.abc import Callable, Sequence

from blotto_core.workers.process import Message
from blotto_core.workers.protocol import Drop, Interrupt, Ready, Report, Turn
from blotto_ui.jobs.fairness import Fairness
from blotto_ui.jobs.limits import Limits
from blotto_ui.jobs.task import Task, Worker

_KEPT = "Your game and the last result are kept. Run it again to go on."
CRASHED = f"The worker process stopped unexpectedly and has been replaced. {_KEPT}"
HUNG = f"The worker process stopped answering and has been replaced. {_KEPT}"
OUT_OF_MEMORY = "This computation was ended to keep memory free. The last result is kept."
NO_WORKER = "No worker process could be started. The server's terminal shows why."

_FAILED_STARTS = 3
_MOST_DRAWN_OUT = 4
# Of a turn's length. Or a task that gets little of a core would stay young, and first, for ever.
_LEAST_COUNTED = 0.1
# A background turn with less than this share of a core has competed with other programs, such as
# the browser. Lengthy work then rests, for so many times as long.
_WHOLE_CORE, _REST = 0.8, 5
_log = logging.getLogger(__name__)


class Scheduler:
    """Not thread-safe: the pool calls it under its lock.

    A worker holds any number of generators and advances one at a time, so a task that is
    paused or waiting takes up no worker.
    """

    def __init__(
        self, limits: Limits, preload: Sequence[str], deliver: Callable[[Worker, Message], None]
    ) -> None:
        self.now = 0.0
        self.tasks: list[Task] = []
        self.queue: list[Task] = []
        self.workers: list[Worker] = []
        self._limits = limits
        self._preload = preload
        self._deliver = deliver
        self._fairness = Fairness(limits)
        self._failed_starts = 0
        self._inspected = 0.0
        self._resting_until = 0.0

    def add(self, task: Task) -> None:
        self.tasks.append(task)

    def remove(self, task: Task) -> None:
        self.tasks.remove(task)
        if task.in_turn:
            self.interrupt(task)
        else:
            self._unload(task)

    def interrupt(self, task: Task) -> None:
        if task.worker is not None and task.in_turn:
            task.worker.send(Interrupt())

    def pass_time(self, seconds: float) -> None:
        self.now += seconds
        running = self._running()
        self._fairness.account(running, seconds)
        for task in running:
            task.seconds += seconds
            task.spent += seconds

    def receive(self, worker: Worker, message: Message) -> None:
        if worker not in self.workers:
            return
        if message is None:
            self._retire(worker, CRASHED)
        elif isinstance(message, Ready):
            worker.ready, worker.since = True, self.now
            self._failed_starts = 0
        else:
            self._end_turn(worker, message)

    def schedule(self, time_to_spare: bool) -> None:
        """Start every turn that can start. Only the pool's own thread may call this."""
        for worker in list(self.workers):
            self._supervise(worker)
        if self.now - self._inspected >= 1:
            self._inspected = self.now
            self._inspect()
        wanting = [t for t in self.tasks if t.wants_turn and not t.in_turn and not t.finished]
        queue: list[Task] = []
        short_of_workers = False
        running = self._running()
        for task in self._fairness.queue(wanting, self.now):
            background = task.request.background
            if background and (queue or not time_to_spare or self.now < self._resting_until):
                break
            if self._fairness.allows(task, running, self.tasks):
                if found := self._find_worker(task):
                    self._begin_turn(found, task)
                    running.append(task)
                    continue
                short_of_workers |= task.worker is None and not background
            if not background:
                queue.append(task)
        self.queue = queue
        if queue or len(running) > self._limits.cores:
            for task in running:
                if task.request.background:
                    self.interrupt(task)
        self._staff(short_of_workers)

    def close(self) -> None:
        workers, self.workers = self.workers, []
        for worker in workers:
            worker.kill()
        for worker in workers:
            worker.join()

    def _running(self) -> list[Task]:
        return [worker.current for worker in self.workers if worker.current]

    def _find_worker(self, task: Task) -> Worker | None:
        home = task.worker
        if home is not None:
            if home.current is None:
                return home
            # Behind a long step, start again elsewhere once that is cheaper than the wait so far.
            waited = self.now - max(home.since, task.waiting_since)
            if waited < max(task.seconds, 2 * self._limits.turn):
                return None

        def crowding(worker: Worker) -> tuple[int, int, int]:
            live = [other for other in worker.tasks if other.wants_turn]
            clashes = sum(map(_minds_waiting if task.blocking else _blocks, live))
            return clashes, len(live), worker.pid

        free = [worker for worker in self.workers if worker.ready and worker.current is None]
        best = min(free, key=crowding, default=None)
        if best and task.blocking and crowding(best)[0] and self._can_grow():
            return None
        return best

    def _can_grow(self) -> bool:
        starting = any(not worker.ready for worker in self.workers)
        return starting or len(self.workers) < self._limits.workers

    def _begin_turn(self, worker: Worker, task: Task) -> None:
        call = None
        if task.worker is not worker:
            self._unload(task)
            task.worker, call = worker, task.request.call
            worker.tasks.add(task)
        worker.weigh()
        worker.current, worker.since = task, self.now
        # The first item is reported at once.
        seconds = self._limits.turn if task.position else 0.0
        worker.send(Turn(task.id, call, seconds, task.until))

    def _end_turn(self, worker: Worker, report: Report) -> None:
        worker.weigh()
        task, worker.current = worker.current, None
        assert task is not None
        elapsed = self.now - worker.since
        task.slow = elapsed > self._slow_step(task)
        # On a busy computer a turn is mostly waiting, which must not make a quick task a long one.
        task.seconds -= max(0.0, elapsed - max(report.cpu_seconds, _LEAST_COUNTED * elapsed))
        is_contested = report.cpu_seconds < _WHOLE_CORE * elapsed
        if task.request.background and task.request.lengthy and is_contested:
            self._resting_until = self.now + _REST * min(elapsed, self._limits.slow_step)
        worker.since = task.waiting_since = self.now
        task.worker_position = report.position
        task.finished, task.error = report.finished, report.error
        ended_early = report.finished and not report.error and report.position < task.position
        if report.item is not None and (report.position > task.position or ended_early):
            try:
                task.item = pickle.loads(report.item)
            except Exception as error:
                task.finished, task.error = True, f"The result could not be read ({error})."
            task.item_bytes, task.position = len(report.item), report.position
        if task not in self.tasks:
            self._unload(task)

    def _unload(self, task: Task) -> None:
        if task.worker is not None:
            task.worker.send(Drop(task.id))
            task.worker.tasks.discard(task)
        task.worker, task.worker_position, task.seconds = None, 0, 0.0
        task.grown_bytes = 0

    def _retire(self, worker: Worker, error: str | None = None) -> None:
        """End a worker. With an ``error``, the task in its turn fails; the rest start again."""
        self.workers.remove(worker)
        worker.kill()
        self._failed_starts += not worker.ready
        if worker.current:
            worker.current.waiting_since = self.now
            if error:
                _log.warning("Worker %d: %s", worker.pid, error)
                worker.current.finished, worker.current.error = True, error
        for task in list(worker.tasks):
            self._unload(task)

    def _slow_step(self, task: Task) -> float:
        """In a full room every step is drawn out, and more workers would only make that worse."""
        backlog = 0 if task.request.blocking else len(self.queue) / self._limits.cores
        return self._limits.slow_step * min(1 + backlog, _MOST_DRAWN_OUT)

    def _supervise(self, worker: Worker) -> None:
        task, elapsed = worker.current, self.now - worker.since
        if task is None or elapsed <= self._slow_step(task):
            return
        task.slow = True
        if elapsed > task.request.step_timeout:
            self._retire(worker, HUNG)
        elif not task.jobs and elapsed > worker.invested() and not self._awaits_relief():
            # Nobody wants this step, and it has cost more than its neighbours would lose.
            self._retire(worker)

    def _awaits_relief(self) -> bool:
        """Whether the only ready worker may well be free before the next has started."""
        return sum(worker.ready for worker in self.workers) == 1 < len(self.workers)

    def _inspect(self) -> None:
        """The checks that ask the operating system, and so are made only now and then."""
        limits = self._limits
        for worker in list(self.workers):
            if worker.current or not worker.ready:
                if worker.motionless_for(self.now) > limits.motionless:
                    self._retire(worker, HUNG)
                continue
            unused = not worker.tasks and self.now - worker.since > limits.idle_worker
            if unused and len(self.workers) > limits.warm_workers:
                self._retire(worker)

        paused = [t for t in self.tasks if t.worker and not t.wants_turn and not t.in_turn]
        paused.sort(key=lambda task: -task.waiting_since)
        for task in paused[limits.paused_tasks :]:
            self._unload(task)

        memory = {worker: worker.weigh() for worker in self.workers}
        if sum(memory.values()) > limits.worker_bytes:
            largest = max(memory, key=lambda worker: memory[worker])
            if heaviest := max(largest.tasks, key=lambda task: task.grown_bytes, default=None):
                # Several ordinary proofs may have met, so the first time it only starts again.
                if heaviest.has_overflowed and heaviest.wants_turn:
                    heaviest.finished, heaviest.error = True, OUT_OF_MEMORY
                heaviest.has_overflowed = True
            self._retire(largest)

    def _staff(self, short_of_workers: bool) -> None:
        """Start a worker before it is needed, since starting takes a second or two."""
        limits = self._limits
        if self._failed_starts >= _FAILED_STARTS:
            if self.queue and not self.workers:
                self._failed_starts = 0
                for task in self.queue:
                    task.finished, task.error = True, NO_WORKER
            return
        if any(not worker.ready for worker in self.workers):
            return
        if sum(task.slow for task in self._running()) == limits.workers > 1:
            # Steps that turned out long have taken the reserve too; the cheapest gives it back.
            self._retire(min(self.workers, key=lambda worker: worker.invested()))
        spare = any(not any(map(_blocks, worker.tasks)) for worker in self.workers)
        all_busy = all(worker.current for worker in self.workers)
        warms_up = all_busy and len(self.workers) < limits.warm_workers
        wanted = short_of_workers or not spare or warms_up
        if wanted and len(self.workers) < limits.workers:
            try:
                self.workers.append(Worker(self._preload, self._deliver, self.now))
            except OSError:
                _log.exception("Could not start a worker")
                self._failed_starts += 1


def _minds_waiting(task: Task) -> bool:
    """Whether a user would notice long steps on its worker."""
    return not (task.blocking or task.request.background)


def _blocks(task: Task) -> bool:
    """Whether it would keep a quick task on the same worker waiting for seconds."""
    return task.blocking and (task.wants_turn or task.in_turn)
