"""The caller's handle on one worker process.

`multiprocessing` would import the caller's script again, which fails in a notebook, without a
``__main__`` guard, and under Streamlit. So a worker is a plain subprocess.
"""

import contextlib
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self

import psutil

from blotto_core.workers.protocol import Order, Ready, Report, receive, send

Message = Ready | Report | None

# The caller shares out the cores; idle threads for linear algebra would only spin on them.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def _launch(preload: Sequence[str]) -> subprocess.Popen[bytes]:
    # The caller's import path, so that the worker runs the same copy of this package.
    search_path = [str(Path(__file__).parents[2]), *map(str, filter(None, sys.path))]
    # In a process group of its own, a worker leaves Ctrl-C to the caller.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "blotto_core.workers.main", *preload],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(search_path)},
        process_group=None if sys.platform == "win32" else 0,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


class WorkerProcess:
    """Talks through two threads, so a frozen process never blocks the caller.

    The process first calls the ``module:function`` names in ``preload``. ``deliver`` gets each
    message, and None when the process has ended. Linux ends it with the thread that made it.
    ``now`` is a time on any clock of the caller's.
    """

    def __init__(
        self, preload: Sequence[str], deliver: Callable[[Self, Message], object], now: float
    ) -> None:
        self.since = now  # When it was started, or its turn began or ended.
        self._popen = _launch(preload)
        self.pid = self._popen.pid
        self._cpu_seconds = 0.0
        self._cpu_seen = now
        self._orders: queue.SimpleQueue[Order | None] = queue.SimpleQueue()
        threading.Thread(target=self._write, daemon=True).start()
        threading.Thread(target=self._read, args=(deliver,), daemon=True).start()

    def send(self, order: Order) -> None:
        self._orders.put(order)

    def kill(self) -> None:
        self._popen.kill()

    def join(self) -> int:
        """Wait for the process to end, and return its exit code."""
        return self._popen.wait()

    def motionless_for(self, now: float) -> float:
        """How long the process has used no processor time since it was last given work."""
        with contextlib.suppress(psutil.Error):
            used = sum(psutil.Process(self.pid).cpu_times()[:2])
            if used != self._cpu_seconds:
                self._cpu_seconds, self._cpu_seen = used, now
        return now - max(self._cpu_seen, self.since)

    def memory(self) -> int:
        try:
            return int(psutil.Process(self.pid).memory_info().rss)
        except psutil.Error:
            return 0

    def _write(self) -> None:
        assert self._popen.stdin is not None
        with contextlib.suppress(OSError), self._popen.stdin as pipe:
            while (order := self._orders.get()) is not None:
                send(pipe, order)

    def _read(self, deliver: Callable[[Self, Message], object]) -> None:
        assert self._popen.stdout is not None
        with self._popen.stdout as pipe:
            while (message := receive(pipe)) is not None:
                if isinstance(message, Ready):
                    self.pid = message.pid
                deliver(self, message)
        self._orders.put(None)
        self.kill()
        self.join()
        deliver(self, None)
