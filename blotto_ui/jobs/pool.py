"""Who has asked for what: owners, their slots, shared tasks and cached results."""

import logging
import threading
import time
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from blotto_core.workers.process import Message
from blotto_core.workers.protocol import dumps
from blotto_ui.jobs.cache import Entry, ResultCache
from blotto_ui.jobs.job import Job
from blotto_ui.jobs.limits import Limits
from blotto_ui.jobs.scheduler import Scheduler
from blotto_ui.jobs.task import Request, Task, Worker

Probe = Callable[[], bool]

TOO_LONG = (
    "Stopped: on a shared server, one computation gets {:g} s at most. The result so far is kept."
)

_AWAY = "Waiting for this tab to connect again."

_TICK = 0.2
# Ordinary waits between turns are shorter than this, and not worth telling.
_NOTICEABLE_WAIT = 1.5
_NOTICEABLE_FIRST_WAIT = 0.3
_log = logging.getLogger(__name__)


@dataclass
class _Owner:
    seen: float
    is_present: Probe | None = None
    guest: str | None = None
    is_away: bool = False
    slots: dict[str, Job] = field(default_factory=dict)


class Pool:
    """A bounded set of worker processes, shared fairly among owners. Thread-safe.

    Each worker first calls the ``module:function`` names in ``preload``. ``presence`` is called
    in the submitting thread, and gives a test of whether that user is still connected. So is
    ``guest``, which gives the user's address if they are on another computer. Background jobs
    run only while ``time_to_spare()``.
    """

    def __init__(
        self,
        limits: Limits | None = None,
        *,
        preload: Sequence[str] = (),
        presence: Callable[[], Probe | None] = lambda: None,
        guest: Callable[[], str | None] = lambda: None,
        time_to_spare: Callable[[], bool] = lambda: True,
    ) -> None:
        self.limits = limits or Limits()
        self._presence, self._guest, self._time_to_spare = presence, guest, time_to_spare
        self._lock = threading.RLock()
        self._wake = threading.Event()
        self._closed = False
        self._clock = time.monotonic()
        self._owners: dict[str, _Owner] = {}
        self._providers: dict[str, Job] = {}
        self._tasks: dict[Job, Task] = {}
        self._sequels: dict[Job, Callable[[Job], object]] = {}
        self._reviewed = 0.0
        self._telling_places = True
        self._cache = ResultCache(self.limits.cache_bytes)
        self._scheduler = Scheduler(self.limits, preload, self._deliver)
        # Linux ends a worker with the thread that started it, so this one starts them all.
        threading.Thread(target=self._serve, name="blotto-pool", daemon=True).start()

    def submit(
        self,
        owner: str,
        slot: str,
        function: Callable[..., Iterable[Any]],
        *,
        key: Hashable | None = None,
        kwargs: Mapping[str, Any] | None = None,
        paused: bool = False,
        reuse: bool = True,
        needs: str | None = None,
        blocking: bool = False,
        lengthy: bool = False,
        is_answer: Callable[[Any], bool] | None = None,
        background: bool = False,
        step_timeout: float = 180.0,
        initial: Any = None,
        note: str = "",
        adapt: Callable[[Any], Any] | None = None,
        then: Callable[[Job], object] | None = None,
    ) -> Job:
        """Run ``function(**kwargs)`` in a worker, in place of the job in this owner's slot.

        ``function`` is a module-level generator function. Only its latest item is shown, so
        each must hold everything so far. Turns change hands between items, so it should yield
        a few times a second, or be marked ``blocking``; ``step_timeout`` seconds without an
        item count as a hang. It may be run again from the start, and should be repeatable.

        Requests with the same function and ``key`` share one run and its cached last item,
        unless they start ``paused`` or ``reuse`` is off. The job waits for what it ``needs``
        (see `provide`), showing ``initial``. ``note`` is its message when there is no other,
        and ``adapt`` turns each shared item into this owner's own.

        A ``lengthy`` job yields to quick ones as soon as it has an item, and a ``background``
        job gets only time that nothing else wants. With ``is_answer``, a job keeps its place in
        the queue until an item passes that test, or it has run for `Limits.long`. Once the job
        is done or has failed, the pool's own thread calls ``then`` with it.
        """
        request = Request(
            function=function,
            call=dumps((function, dict(kwargs or {}))),
            key=None if key is None else (function, key),
            needs=needs,
            blocking=blocking,
            step_timeout=step_timeout,
            background=background,
            lengthy=lengthy,
            is_answer=is_answer,
        )
        job = Job(self, owner, note, adapt)
        job.publish("waiting", initial)
        is_present, guest = self._presence(), self._guest()
        with self._lock:
            self._keep_time()
            record = self._owners.setdefault(owner, _Owner(self._scheduler.now))
            record.is_present = is_present or record.is_present
            job.guest = record.guest = guest or record.guest
            old = record.slots.pop(slot, None)
            if self._closed:
                job.publish("failed", message="The server is shutting down.")
            elif self._make_room(record):
                record.slots[slot] = job
                if then is not None:
                    self._sequels[job] = then
                    self._wake.set()
                if paused or not reuse or not self._reuse(job, request):
                    self._attach(job, self._new_task(request, until=0 if paused else None))
            else:
                job.publish("failed", message="Too many computations at once. Stop some first.")
            # Only now, so that asking again for the same thing does not start it afresh.
            if old is not None:
                self.stop(old)
        return job

    def job(self, owner: str, slot: str) -> Job | None:
        """The job last submitted to this slot."""
        with self._lock:
            return self._owners[owner].slots.get(slot) if owner in self._owners else None

    def recall(self, function: Callable[..., Iterable[Any]], key: Hashable) -> Entry | None:
        """What the last run of this request got to, if the cache still has it."""
        with self._lock:
            return self._cache.get((function, key))

    def provide(self, need: str, job: Job) -> None:
        """Hold back whatever ``needs`` this until ``job`` ends, with that job's message."""
        with self._lock:
            self._providers[need] = job
            # It serves everyone, whichever visitor happened to start it.
            self._owners[job.owner].is_present = job.guest = None

    def awaits(self, need: str | None) -> str:
        """Why a job with this need would be held back, or "" if it would not."""
        provider = self._providers.get(need or "")
        if provider is None or provider.view().ended:
            return ""
        return provider.note

    def busy_for(self, owner: str) -> bool:
        """Whether anyone else has work under way."""
        with self._lock:
            return any(
                task.wants_turn and not task.request.background and task.owners - {owner}
                for task in self._scheduler.tasks
            )

    def backlog(self) -> float:
        """How many jobs are waiting for a turn, for each core."""
        return len(self._scheduler.queue) / self.limits.cores

    def crowded(self) -> bool:
        return self.backlog() > 1

    def in_turn(self, job: Job) -> bool:
        """Whether a worker is advancing this job at the moment."""
        with self._lock:
            return job in self._tasks and self._tasks[job].in_turn

    def worker_pid(self, job: Job) -> int | None:
        """The process that holds this job's generator."""
        with self._lock:
            task = self._tasks.get(job)
            return task.worker.pid if task and task.worker else None

    def hold(self, job: Job, steps: int) -> bool:
        """See `Job.pause` and `Job.step`. Returns whether a turn is still under way."""
        with self._lock:
            if (task := self._tasks.get(job)) is None:
                return False
            if len(task.jobs) > 1:
                # The others go on; this job gets a run of its own, to be started if needed.
                shared, task = task, self._new_task(task.request, until=task.position)
                task.item, task.item_bytes = shared.item, shared.item_bytes
                task.position = shared.position
                self._detach(job)
                self._attach(job, task)
            if not task.wants_turn:
                task.asked_at = task.waiting_since = self._scheduler.now
            # Quick clicks on Step add up.
            task.until = max(task.position, task.until or 0) + steps if steps else task.position
            self._scheduler.interrupt(task)
            self._show(task)
            self._wake.set()
            return task.in_turn

    def resume(self, job: Job) -> None:
        """See `Job.resume`."""
        with self._lock:
            if (task := self._tasks.get(job)) is not None and task.until is not None:
                task.until = None
                task.asked_at = task.waiting_since = self._scheduler.now
                self._show(task)
        self._wake.set()

    def stop(self, job: Job, message: str = "") -> None:
        """See `Job.stop`."""
        with self._lock:
            self._sequels.pop(job, None)
            if (task := self._tasks.get(job)) is not None:
                job.publish("stopped", task.item, message)
                self._detach(job)
        self._wake.set()

    def release(self, owner: str, message: str = "") -> None:
        """Stop and forget all of an owner's jobs."""
        with self._lock:
            if record := self._owners.pop(owner, None):
                for job in record.slots.values():
                    self.stop(job, message)

    def close(self) -> None:
        """Stop every job and end the workers."""
        with self._lock:
            self._closed = True
            for owner in list(self._owners):
                self.release(owner)
            self._scheduler.close()
        self._wake.set()

    def _make_room(self, record: _Owner) -> bool:
        ended = [slot for slot, job in record.slots.items() if job.view().ended]
        if len(record.slots) >= self.limits.slots and ended:
            del record.slots[ended[0]]
        return len(record.slots) < self.limits.slots

    def _reuse(self, job: Job, request: Request) -> bool:
        if request.key is None:
            return False
        entry = self._cache.get(request.key)
        if entry and entry.finished:
            job.from_cache = True
            job.publish("done", entry.item)
            return True
        for task in self._scheduler.tasks:
            if task.request.key == request.key and task.until is None and not task.finished:
                task.held = self.awaits(request.needs)
                self._attach(job, task)
                return True
        return False

    def _new_task(self, request: Request, until: int | None) -> Task:
        task = Task(request, self._scheduler.now, until=until, held=self.awaits(request.needs))
        self._scheduler.add(task)
        return task

    def _attach(self, job: Job, task: Task) -> None:
        self._tasks[job] = task
        task.jobs.append(job)
        self._show(task)
        self._wake.set()

    def _detach(self, job: Job) -> None:
        task = self._tasks.pop(job)
        task.jobs.remove(job)
        task.last_owner = job.owner
        if not task.jobs:
            self._scheduler.remove(task)
            if task.request.key is not None and task.position:
                complete = task.finished and not task.error
                self._cache.put(task.request.key, Entry(task.item, task.item_bytes, complete))

    def _show(self, task: Task) -> None:
        """Bring the views of a task's jobs up to date."""
        scheduler = self._scheduler
        noticeable = _NOTICEABLE_WAIT if task.position else _NOTICEABLE_FIRST_WAIT
        for job in list(task.jobs):
            if task.finished:
                self._detach(job)
                job.publish("failed" if task.error else "done", task.item, task.error or "")
            elif task.until is not None and task.position >= task.until:
                job.publish("paused", task.item)
            elif task.held:
                job.publish("waiting", task.item, task.held)
            elif scheduler.now - task.waiting_since > noticeable and task in scheduler.queue:
                # Each new place wakes the page, so it is told only now and then.
                if job.view().place and not self._telling_places:
                    continue
                place = scheduler.queue.index(task) + 1
                message = f"Waiting for a free worker: number {place} in the queue."
                if not any(worker.ready for worker in scheduler.workers):
                    message = "Starting the solver…"
                job.publish("waiting", task.item, message, place)
            elif task.worker_position < task.position:
                job.publish("running", task.item, "Working back up to where this run had got to…")
            else:
                job.publish("running" if task.worker else "waiting", task.item)

    def _deliver(self, worker: Worker, message: Message) -> None:
        with self._lock:
            self._keep_time()
            task = worker.current
            self._scheduler.receive(worker, message)
            if task is not None:
                self._show(task)
        self._wake.set()

    def _keep_time(self) -> None:
        before, self._clock = self._clock, time.monotonic()
        # The time for which a laptop slept must not make every worker look hung.
        self._scheduler.pass_time(min(self._clock - before, 10 * _TICK))

    def _serve(self) -> None:
        while not self._closed:
            try:
                self._tick()
            except Exception:
                _log.exception("The pool's scheduling failed")
            self._wake.wait(_TICK)
            self._wake.clear()

    def _tick(self) -> None:
        with self._lock:
            if self._closed:
                return
            self._keep_time()
            self._scheduler.schedule(self._time_to_spare())
            # Every message wakes this thread, so a look at everyone waits for the clock.
            if self._scheduler.now - self._reviewed >= _TICK / 2:
                self._telling_places = int(self._scheduler.now) != int(self._reviewed)
                self._reviewed = self._scheduler.now
                self._review_owners()
                self._review_tasks()
            ended = [job for job in self._sequels if job.view().ended]
            sequels = [(self._sequels.pop(job), job) for job in ended]
        for sequel, job in sequels:
            sequel(job)

    def _review_owners(self) -> None:
        now = self._scheduler.now
        for owner, record in list(self._owners.items()):
            record.is_away = record.is_present is not None and not record.is_present()
            if not record.is_away:
                record.seen = now
            elif now - record.seen > self.limits.absence:
                for job in record.slots.values():
                    job.was_cut_off = job.view().active
                self.release(owner, "The connection to this tab was lost.")
            else:  # It may come back for its answer, but nobody waits for background work.
                for job in record.slots.values():
                    if job in self._tasks and self._tasks[job].request.background:
                        self.stop(job)

    def _review_tasks(self) -> None:
        away = {owner for owner, record in self._owners.items() if record.is_away}
        for task in list(self._scheduler.tasks):
            if (is_deserted := task.owners <= away) or task.held:
                task.held = _AWAY if is_deserted else self.awaits(task.request.needs)
                task.waiting_since = self._scheduler.now
            if task.spent > self.limits.guest_seconds and not task.finished:
                for job in [job for job in task.jobs if job.guest]:
                    self.stop(job, TOO_LONG.format(self.limits.guest_seconds))
            self._show(task)
