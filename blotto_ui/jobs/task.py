"""One computation, which the jobs of several users may share, and the worker that holds it."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from blotto_core.workers.process import Message, WorkerProcess
from blotto_ui.jobs.job import Job

_ids = itertools.count()


@dataclass(frozen=True)
class Request:
    """What to run: ``call`` is the pickled function and arguments. See `Pool.submit`."""

    function: object
    call: bytes
    key: Hashable | None
    needs: str | None
    blocking: bool
    step_timeout: float
    background: bool = False
    lengthy: bool = False
    is_answer: Callable[[Any], bool] | None = None


@dataclass(eq=False)
class Task:
    """A generator's progress, as the server knows it.

    A generator can't move between processes. One that loses its worker starts again on
    another, and its items are hidden until it is back at ``position``.
    """

    request: Request
    waiting_since: float
    id: int = field(default_factory=lambda: next(_ids))
    jobs: list[Job] = field(default_factory=list)
    last_owner: str = ""  # Answers for a step that goes on after every job has left.

    item: Any = None
    item_bytes: int = 0
    position: int = 0
    until: int | None = None  # Paused or stepping: the position to stop at.
    finished: bool = False
    error: str | None = None

    worker: Worker | None = None
    worker_position: int = 0
    seconds: float = 0.0  # Computed on the present worker, and so lost if the task is moved.
    spent: float = 0.0  # In turns on any worker, by the clock.
    slow: bool = False  # Its present or last turn overran by far.
    grown_bytes: int = 0  # What the present worker has gained in this task's turns.
    has_overflowed: bool = False  # It once had the most, in a worker that was ended for memory.
    held: str = ""  # Why it can't start yet.

    def __post_init__(self) -> None:
        self.asked_at = self.waiting_since

    @property
    def wants_turn(self) -> bool:
        return not self.held and (self.until is None or self.position < self.until)

    @property
    def lacks_answer(self) -> bool:
        """Whether its request can tell an answer from mere progress, and has had none."""
        is_answer = self.request.is_answer
        return is_answer is not None and not (self.position and is_answer(self.item))

    @property
    def in_turn(self) -> bool:
        return self.worker is not None and self.worker.current is self

    @property
    def blocking(self) -> bool:
        return self.slow or self.request.blocking

    @property
    def owners(self) -> set[str]:
        return {job.owner for job in self.jobs} or {self.last_owner}

    @property
    def accounts(self) -> set[str]:
        """Whose share of the processor it uses."""
        return {job.account for job in self.jobs} or {self.last_owner}


class Worker(WorkerProcess):
    """A process with the tasks whose generators it holds."""

    def __init__(
        self, preload: Sequence[str], deliver: Callable[[Worker, Message], None], now: float
    ) -> None:
        self.ready = False
        self.tasks: set[Task] = set()
        self.current: Task | None = None
        self._weight = 0
        super().__init__(preload, deliver, now)

    def weigh(self) -> int:
        """Its memory. Any change since the last call is put down to the task in its turn."""
        before, self._weight = self._weight, self.memory()
        if self.current:
            self.current.grown_bytes += self._weight - before
        return self._weight

    def invested(self) -> float:
        """The seconds of work that would have to be done again if it were ended."""
        return sum(task.seconds for task in self.tasks if task.jobs)
