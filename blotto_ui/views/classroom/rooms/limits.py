"""What a room will take, and how it says no."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

MAX_ROOMS = 200
MAX_PHONES = 500  # Per room.
MAX_PEOPLE = 2000  # Per room, with the entries of tables.
MAX_ACTIVITIES = 100  # Rounds and polls per room.
MAX_NICKNAME = 24
MAX_TITLE = 80
MAX_STUDENT_BYTES = 256 * 2**10  # Two plans for the largest game fit.
MAX_TEACHER_BYTES = 30 * 2**20  # So does the largest file, in Base64.
MAX_LISTENERS = 2000  # Phones beyond these ask for news instead of being told.

# Requests at once, and then per second. A whole class may share one network address.
STUDENT_RATE = 60, 5.0
JOIN_RATE = 600, 5.0  # Per room.
WRONG_CODE_RATE = 60, 1.0  # Per address.
PRACTICE_RATE = 600, 20.0  # Per address.

_MOST_REMEMBERED = 20_000


class Refusal(Exception):
    """A request that is not carried out, with its HTTP status and a sentence for its sender."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class RateLimit:
    """A token bucket for each sender."""

    def __init__(
        self, burst: int, per_second: float, what: str, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._burst, self._per_second, self._what, self._clock = burst, per_second, what, clock
        self._buckets: OrderedDict[str, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def take(self, sender: str, cost: int = 1) -> None:
        """Refuse if the sender has no request left. A ``cost`` of 0 only checks."""
        with self._lock:
            now = self._clock()
            left, then = self._buckets.pop(sender, (self._burst, now))
            left = min(self._burst, left + (now - then) * self._per_second)
            self._buckets[sender] = left - cost * (left >= 1), now
            if len(self._buckets) > _MOST_REMEMBERED:
                self._buckets.popitem(last=False)
        if left < 1:
            wait = math.ceil((1 - left) / self._per_second)
            raise Refusal(429, f"Too many {self._what}. Try again in {wait} s.")
