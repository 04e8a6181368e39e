"""Time limits that outlast the computer's sleep.

The system's clock runs on through Ctrl-Z, and on Windows while a laptop's lid is shut. Neither is
announced, so a long stretch with next to no processor time is taken for a sleep.
"""

import functools
import threading
import time
from collections.abc import Callable
from typing import ParamSpec, TypeVar

_SHORTEST_SLEEP = 10.0
_MOST_WORK_ASLEEP = 0.02  # As a share of the stretch. A worker on a crowded core gets more.
_BETWEEN_READINGS = 0.02  # Reading the processor time at every check would slow a solve by 3%.

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")


class _Watch:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._read_at, self._worked = time.perf_counter(), time.process_time()
        self._slept = 0.0

    def read(self) -> tuple[float, float]:
        """The system's clock, and how much of it this process has slept through."""
        with self._lock:
            now = time.perf_counter()
            if (passed := now - self._read_at) > _BETWEEN_READINGS:
                worked = time.process_time()
                work = worked - self._worked
                if passed > _SHORTEST_SLEEP and work < _MOST_WORK_ASLEEP * passed:
                    self._slept += passed - work
                self._read_at, self._worked = now, worked
            return now, self._slept


_WATCH = _Watch()


def time_awake() -> float:
    """Like `time.perf_counter`, but it stands still during a sleep."""
    now, slept = _WATCH.read()
    return now - slept


def repeated_after_sleep(call: Callable[_Arguments, _Answer]) -> Callable[_Arguments, _Answer]:
    """For calls to CBC and HiGHS, which go by the system's clock and give up on waking."""

    @functools.wraps(call)
    def repeated(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Answer:
        _, before = _WATCH.read()
        answer = call(*arguments, **options)
        _, after = _WATCH.read()
        return answer if after == before else call(*arguments, **options)

    return repeated
