"""Solving time, and the reasons to stop early."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from blotto_core.engine.runtime.sleep import time_awake


class Interrupted(Exception):
    """Time ran out or the user stopped the run; the work in hand is dropped."""


class _Preparation:
    """The time that this process has spent compiling and loading, in any of its threads."""

    def __init__(self) -> None:
        # Each is called whenever a function is compiled, rather than loaded from disk.
        self.on_compiling: set[Callable[[], None]] = set()
        self._lock = threading.Lock()
        self._depth = 0
        self._since = 0.0
        self._seconds = 0.0

    def begin(self) -> None:
        with self._lock:
            if not self._depth:
                self._since = time_awake()
            self._depth += 1

    def end(self) -> None:
        with self._lock:
            self._depth -= 1
            if not self._depth:
                self._seconds += time_awake() - self._since

    def time_without(self) -> float:
        """A clock that stands still meanwhile."""
        with self._lock:
            return (self._since if self._depth else time_awake()) - self._seconds


PREPARATION = _Preparation()


@contextmanager
def preparing() -> Iterator[None]:
    """Work that is done once per process, and does not count as solving."""
    PREPARATION.begin()
    try:
        yield
    finally:
        PREPARATION.end()


class Clock:
    """Counts only while `running`. It may end a run, but never steers one, so seeds repeat."""

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.closing = False  # Whether time has ended the run, which is now tidying up.
        self.stop_requested = threading.Event()
        self._banked = 0.0
        self._since: float | None = None

    @contextmanager
    def running(self) -> Iterator[None]:
        self._since = PREPARATION.time_without()
        try:
            yield
        finally:
            self._banked, self._since = self.seconds, None

    @property
    def seconds(self) -> float:
        since = self._since
        return self._banked + (0 if since is None else PREPARATION.time_without() - since)

    @property
    def seconds_left(self) -> float:
        return self.limit - self.seconds

    @property
    def expired(self) -> bool:
        return self.stop_requested.is_set() or self.seconds_left <= 0

    def check(self) -> None:
        if self.expired:
            raise Interrupted
