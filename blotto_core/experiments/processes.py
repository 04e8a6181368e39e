"""Several games solved at once, each in a process of its own.

Threads would queue for CBC and the interpreter, and spoil each other's times. `multiprocessing`
would import the caller's script again, which fails in a notebook or without a ``__main__``
guard. So workers are plain subprocesses that exchange pickles over their standard streams.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from typing import Any

from blotto_core import solve
from blotto_core.engine.records import Result
from blotto_core.experiments.running import Steps
from blotto_core.game.scenario import Scenario

_CANCEL_CHECK_SECONDS = 0.1
# The caller's import path, so that the worker runs the same copy of this package.
_WORKER_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as m; m.serve()"


def solve_all(
    games: Sequence[Scenario],
    options: Mapping[str, Any],
    workers: int,
    cancel: threading.Event | None = None,
) -> Steps[tuple[int, Result]]:
    """Each game's index and result, as it finishes. Cancelling or closing ends the workers."""
    waiting = list(enumerate(games))[::-1]
    answers: queue.SimpleQueue[tuple[_Worker, Result | Exception]] = queue.SimpleQueue()
    with ExitStack() as cleanup:
        pool = []
        for _ in range(min(workers, len(games))):
            pool.append(_Worker(answers))
            cleanup.callback(pool[-1].end)
        busy = {}
        for worker in pool:
            busy[worker], game = waiting.pop()
            worker.ask(game, options)
        while busy and not (cancel is not None and cancel.is_set()):
            try:
                worker, answer = answers.get(timeout=_CANCEL_CHECK_SECONDS)
            except queue.Empty:
                continue
            if worker not in busy:
                continue
            if isinstance(answer, Exception):
                raise answer
            index = busy.pop(worker)
            if waiting:
                busy[worker], game = waiting.pop()
                worker.ask(game, options)
            yield index, answer


class WorkerLost(RuntimeError):
    """A worker ended without giving its result."""


class _Worker:
    def __init__(self, answers: "queue.SimpleQueue[tuple[_Worker, Result | Exception]]") -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _WORKER_PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # A core each: more threads for linear algebra would only compete with the others.
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl+C is for the caller, which then ends the workers.
        )
        assert self._process.stdin and self._process.stdout
        self._requests, self._replies = self._process.stdin, self._process.stdout
        self._listener = threading.Thread(target=self._listen, args=(answers,), daemon=True)
        self._listener.start()

    def ask(self, game: Scenario, options: Mapping[str, Any]) -> None:
        with suppress(OSError):  # The listener reports a worker that has died.
            pickle.dump((game, dict(options)), self._requests)
            self._requests.flush()

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._requests.close()
        self._listener.join()
        self._replies.close()

    def _listen(self, answers: "queue.SimpleQueue[tuple[_Worker, Result | Exception]]") -> None:
        try:
            while True:
                answers.put((self, pickle.load(self._replies)))
        except (EOFError, OSError, pickle.UnpicklingError):
            self._process.kill()
            code = self._process.wait()
            answers.put((self, WorkerLost(f"A solver process ended early, with code {code}.")))


def serve() -> None:
    """A worker's life: solve what arrives, until the caller closes the pipe or dies."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # CBC writes to standard output unasked.
    requests: queue.SimpleQueue[tuple[Scenario, dict[str, Any]]] = queue.SimpleQueue()

    def receive() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=receive, daemon=True).start()
    while True:
        game, options = requests.get()
        answer: Result | Exception
        try:
            answer = solve(game, **options)
        except Exception as error:
            answer = error
        pickle.dump(answer, replies)
        replies.flush()
