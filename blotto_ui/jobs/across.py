"""One game at every stop of the C slider, solved while the workers have nothing else to do."""

import math
import threading
from collections.abc import Sequence

from blotto_core import Result, Scenario
from blotto_ui.jobs.job import Job
from blotto_ui.jobs.pool import Pool
from blotto_ui.jobs.solving import SolveProgress, submit_stop

_MOST_BYTES = 6_000_000
_WIDEST_SHOWN = 0.1  # Of the total weight.


class Across:
    """Solves one stop at a time, the nearest to the slider first. Thread-safe.

    Where the game has several equilibria, each stop gets one like its nearest solved neighbour's.
    """

    def __init__(self, pool: Pool, owner: str, scenario: Scenario) -> None:
        self.scenario = scenario
        self.version = 0  # Rises with each result.
        self._pool, self._owner = pool, owner
        self._lock = threading.RLock()
        self._known: dict[float, SolveProgress] = {}
        self._failed: set[float] = set()
        self._stops: Sequence[float] = ()
        self._centre = scenario.C
        self._job: Job | None = None

    @property
    def active(self) -> bool:
        with self._lock:
            return self._job is not None and self._job.view().state not in ("stopped", "failed")

    def at(self, C: float) -> SolveProgress | None:
        return self._known.get(C)

    def results(self, stops: Sequence[float]) -> list[Result | None]:
        """None where a stop is unsolved, or so far from settled that its picture would mislead."""
        known = [self.at(C) for C in stops]
        return [each.result if each and _is_telling(each.result) else None for each in known]

    def note(self, progress: SolveProgress) -> None:
        """Keep a result of this game, unless a better one is known for its C."""
        with self._lock:
            C = progress.result.scenario.C
            old = self.at(C)
            if old is None or _doubt(progress.result) < _doubt(old.result):
                self._known[C] = progress
                self.version += 1

    def fill(self, stops: Sequence[float], centre: float) -> None:
        """Go on solving these stops, outward from the slider's place."""
        with self._lock:
            self._stops, self._centre = stops, centre
            # Of the values that were typed in, only the present one is worth its memory.
            kept = {*stops, centre}
            self._known = {C: progress for C, progress in self._known.items() if C in kept}
            if not self.active:
                self._solve_next()

    def halt(self) -> None:
        with self._lock:
            if self._job is not None:
                self._job.stop()
            self._job = None

    def _solve_next(self) -> None:
        self._job = None
        missing = [C for C in self._stops if C not in self._known and C not in self._failed]
        if not missing or sum(map(_bytes, self._known.values())) > _MOST_BYTES:
            return
        C = _nearest(missing, self._centre)
        neighbour = self._known[_nearest(list(self._known), C)].result if self._known else None
        self._job = submit_stop(
            self._pool,
            self._owner,
            self.scenario.replace(C=C),
            neighbour,
            then=lambda job: self._take(C, job),
        )

    def _take(self, C: float, job: Job) -> None:
        with self._lock:
            if job is not self._job:
                return
            if (progress := job.view().item) is None:
                self._failed.add(C)
            else:
                self.note(progress)
            self._solve_next()


def _nearest(values: Sequence[float], C: float) -> float:
    return min(values, key=lambda value: abs(math.log(value / C)))


def _is_telling(result: Result) -> bool:
    width = result.found[1] - result.found[0]
    return width <= max(result.gap, _WIDEST_SHOWN * result.scenario.node_weights.sum())


def _doubt(result: Result) -> tuple[bool, float, float]:
    """Orders results from best to worst. Proved ones tie, so that the first stays in view."""
    if result.status == "proved":
        return False, 0.0, 0.0
    found, proved = (high - low for low, high in (result.found, result.proved))
    return True, max(found, result.gap), proved


def _bytes(progress: SolveProgress) -> int:
    mixes = (progress.result.player1, progress.result.player2)
    subgames = sum(map(len, progress.pickled_subgames.values()))
    return subgames + sum(mix.allocations.nbytes for mix in mixes)
