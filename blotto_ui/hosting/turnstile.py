"""Lets pages run one at a time, and knows how busy that keeps the server.

Python runs one thread at a time anyway. Thirty that compete all finish late, and leave the thread
that sends their output a thirtieth of the time, so the tabs see nothing at all.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

_LEASE = 0.5
_MEMORY_SECONDS = 2.0


class Turnstile:
    """A first-come, first-served lock. A holder that overstays ``lease`` seconds is passed."""

    def __init__(self, lease: float = _LEASE) -> None:
        self._lease = lease
        self._lock = threading.Lock()
        self._mine = threading.local()
        self._holder: threading.Event | None = None
        self._waiting: deque[threading.Event] = deque()
        self._since = time.monotonic()  # The last change of holder,
        self._load = 0.0  # and the load at that time.

    @property
    def load(self) -> float:
        """The share of the last few seconds in which a page was running."""
        fading = math.exp((self._since - time.monotonic()) / _MEMORY_SECONDS)
        return self._load * fading + (1 - fading) * (self._holder is not None)

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @contextmanager
    def turn(self) -> Iterator[None]:
        """Wait for this thread's turn, unless it has it already."""
        if self._ticket() is not None:
            yield
            return
        self._enter(first=False)
        try:
            yield
        finally:
            self._leave()

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Let others by while this thread waits for something, and then go on before them."""
        if self._ticket() is None:
            yield
            return
        self._leave()
        try:
            yield
        finally:
            self._enter(first=True)

    def _ticket(self) -> threading.Event | None:
        return getattr(self._mine, "ticket", None)

    def _enter(self, first: bool) -> None:
        ticket = self._mine.ticket = threading.Event()
        with self._lock:
            self._waiting.insert(0 if first else len(self._waiting), ticket)
            if self._holder is None:
                self._admit_next()
        while not ticket.wait(self._lease):
            with self._lock:
                if self._waiting and time.monotonic() - self._since > self._lease:
                    self._admit_next()

    def _leave(self) -> None:
        ticket, self._mine.ticket = self._ticket(), None
        with self._lock:
            if self._holder is ticket:
                self._admit_next()

    def _admit_next(self) -> None:
        self._load, self._since = self.load, time.monotonic()
        self._holder = self._waiting.popleft() if self._waiting else None
        if self._holder is not None:
            self._holder.set()


TURNSTILE = Turnstile()
