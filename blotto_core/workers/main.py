"""A worker process: holds generators, and advances one at a time when the caller says so."""

import ctypes
import os
import pickle
import pkgutil
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from typing import IO

from blotto_core.game.validation import ScenarioError
from blotto_core.workers.garbage import uncollected
from blotto_core.workers.protocol import Drop, Order, Ready, Report, Turn, dumps, receive, send

_PR_SET_PDEATHSIG = 1


class _Run:
    """One generator, started on its first turn."""

    def __init__(self, call: bytes) -> None:
        self._items = self._generate(call)
        self._position = 0
        self._latest: object = None

    @staticmethod
    def _generate(call: bytes) -> Iterator[object]:
        function, kwargs = pickle.loads(call)
        yield from function(**kwargs)

    def advance(self, turn: Turn, interrupted: Callable[[], bool]) -> Report:
        finished, error, began = True, None, time.process_time()
        try:
            finished = self._advance(turn, interrupted)
        except Exception as exception:
            error = _describe(exception)
        try:
            item = dumps(self._latest) if self._position else None
        except Exception as exception:
            return Report(self._position, None, True, _describe(exception))
        return Report(self._position, item, finished, error, time.process_time() - began)

    def _advance(self, turn: Turn, interrupted: Callable[[], bool]) -> bool:
        deadline = time.monotonic() + turn.seconds
        for item in self._items:
            self._latest = item
            self._position += 1
            if self._position == turn.until or time.monotonic() >= deadline or interrupted():
                return False
        return True


def _describe(exception: Exception) -> str:
    if isinstance(exception, ScenarioError):
        return str(exception)
    traceback.print_exception(exception)
    return f"The computation failed ({type(exception).__name__}: {exception})."


def _take_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Move the pipes off the standard streams.

    Native solvers print to standard output. And on Windows, loading SciPy's libraries deadlocks
    while another thread is reading standard input.
    """
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return incoming, outgoing


def _listen(incoming: IO[bytes], orders: queue.SimpleQueue[Order]) -> None:
    while (order := receive(incoming)) is not None:
        orders.put(order)
    # The pipe closes however the caller ends, and this thread runs even during a CBC call.
    os._exit(0)


def main(preload: list[str]) -> None:
    """Call each ``module:function`` in ``preload``, then serve until the caller goes."""
    if sys.platform == "linux":
        # Covers native code that never lets the listening thread run.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    incoming, outgoing = _take_streams()
    orders: queue.SimpleQueue[Order] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, orders), daemon=True).start()
    with uncollected():
        for name in preload:
            try:
                pkgutil.resolve_name(name)()
            except Exception:
                traceback.print_exc()  # The job that needs it will fail with its own message.

    runs: dict[int, _Run] = {}
    try:
        send(outgoing, Ready(os.getpid()))
        while True:
            order = orders.get()
            if isinstance(order, Drop):
                runs.pop(order.task_id, None)
            elif isinstance(order, Turn):
                if order.call is not None:
                    runs[order.task_id] = _Run(order.call)
                send(outgoing, runs[order.task_id].advance(order, lambda: not orders.empty()))
    except OSError:
        os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1:])
