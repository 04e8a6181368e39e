"""The server's handle on one worker process."""

from __future__ import annotations

import contextlib
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import psutil

from blotto_ui.jobs.protocol import Order, Ready, Report, receive, send

if TYPE_CHECKING:
    from blotto_ui.jobs.task import Task

Message = Ready | Report | None


def _launch(preload: Sequence[str]) -> subprocess.Popen[bytes]:
    search_path = [str(Path(__file__).parents[2]), *filter(None, sys.path)]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(search_path),
        # The pool shares out the cores; idle BLAS threads would only spin on them.
        "OPENBLAS_NUM_THREADS": "1",
        "MKL_NUM_THREADS": "1",
    }
    # Not multiprocessing: it would import the page that Streamlit has put in place of __main__.
    command = [sys.executable, "-P", "-m", "blotto_ui.jobs.worker_main", *preload]
    # In a process group of its own, a worker leaves Ctrl-C to the server.
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=environment,
        process_group=None if sys.platform == "win32" else 0,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


class Worker:
    """Talks through two threads, so a frozen process never blocks the caller.

    ``deliver`` gets each message, and None when the process has ended.
    """

    def __init__(
        self, preload: Sequence[str], deliver: Callable[[Worker, Message], None], now: float
    ) -> None:
        self.ready = False
        self.tasks: set[Task] = set()
        self.current: Task | None = None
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

    def join(self) -> None:
        self._popen.wait()

    def invested(self) -> float:
        """The seconds of work that would have to be done again if it were ended."""
        return sum(task.seconds for task in self.tasks if task.jobs)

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

    def _read(self, deliver: Callable[[Worker, Message], None]) -> None:
        assert self._popen.stdout is not None
        with self._popen.stdout as pipe:
            while (message := receive(pipe)) is not None:
                deliver(self, message)
        self._orders.put(None)
        self.kill()
        self.join()
        deliver(self, None)
