"""Solving time, and the reasons to stop early."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Interrupted(Exception):
    """Time ran out or the user stopped the run; the work in hand is dropped."""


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
        self._since = time.perf_counter()
        try:
            yield
        finally:
            self._banked, self._since = self.seconds, None

    @property
    def seconds(self) -> float:
        return self._banked + (0 if self._since is None else time.perf_counter() - self._since)

    @property
    def seconds_left(self) -> float:
        return self.limit - self.seconds

    @property
    def expired(self) -> bool:
        return self.stop_requested.is_set() or self.seconds_left <= 0

    def check(self) -> None:
        if self.expired:
            raise Interrupted
