"""Several games solved at once, each in a process of its own.

Threads would queue for CBC and the interpreter, and spoil each other's times.
"""

import math
import pickle
import queue
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

from blotto_core.engine.options import DEFAULT_TIME_LIMIT
from blotto_core.engine.records import Result
from blotto_core.engine.solver import solve
from blotto_core.experiments.running import Steps
from blotto_core.game.scenario import Scenario
from blotto_core.workers.process import Message, WorkerProcess
from blotto_core.workers.protocol import Ready, Report, Turn, dumps

_CHECK_SECONDS = 0.1
# A worker has hung once it has used no processor time for this long,
MOTIONLESS = 60.0
# or has overrun its time limit by this much, which leaves room to compile the solver.
GRACE = 600.0


class WorkerLost(RuntimeError):
    """A worker ended, or hung, without giving its result."""


def solve_all(
    games: Sequence[Scenario],
    options: Mapping[str, Any],
    workers: int,
    cancel: threading.Event | None = None,
) -> Steps[tuple[int, Result]]:
    """Each game's index and result, as it finishes. Cancelling or closing ends the workers."""
    waiting = list(enumerate(games))[::-1]
    messages: queue.SimpleQueue[tuple[WorkerProcess, Message]] = queue.SimpleQueue()
    busy: dict[WorkerProcess, int] = {}
    longest = options.get("time_limit", DEFAULT_TIME_LIMIT) + GRACE
    now = 0.0  # Counts only our own waiting, so a laptop's sleep is not taken for a hang.

    def assign(worker: WorkerProcess) -> None:
        busy[worker], game = waiting.pop()
        worker.since = now
        worker.send(Turn(0, dumps((_outcome, {"scenario": game, **options})), math.inf, None))

    with ExitStack() as cleanup:
        for _ in range(min(workers, len(games))):
            worker = WorkerProcess((), lambda *sent: messages.put(sent), now)
            cleanup.callback(worker.join)
            cleanup.callback(worker.kill)
            assign(worker)
        while busy and not (cancel is not None and cancel.is_set()):
            try:
                worker, message = messages.get(timeout=_CHECK_SECONDS)
            except queue.Empty:
                now += _CHECK_SECONDS
                for worker in busy:
                    _check_pulse(worker, now, longest)
                continue
            if worker in busy and not isinstance(message, Ready):
                index, result = busy.pop(worker), _result(worker, message)
                if waiting:
                    assign(worker)
                yield index, result


def _check_pulse(worker: WorkerProcess, now: float, longest: float) -> None:
    if worker.motionless_for(now) > MOTIONLESS or now - worker.since > longest:
        raise WorkerLost(f"A solver process gave no answer for {now - worker.since:.0f} s.")


def _result(worker: WorkerProcess, report: Report | None) -> Result:
    if report is None:
        raise WorkerLost(f"A solver process ended early, with code {worker.join()}.")
    if report.item is None:
        raise WorkerLost(report.error)
    outcome = pickle.loads(report.item)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _outcome(scenario: Scenario, **options: Any) -> Iterator[Result | Exception]:
    """In a worker. An error goes back whole, to be raised where the sweep was asked for."""
    try:
        yield solve(scenario, **options)
    except Exception as error:
        yield error
