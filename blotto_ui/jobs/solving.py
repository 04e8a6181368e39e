"""Solving a scenario as a job."""

import hashlib
import pickle
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from blotto_core import Result, Scenario, Solver
from blotto_core.engine.options import CLOSE_ENOUGH
from blotto_core.engine.records import Subgame
from blotto_core.engine.responses.milp.loading import cbc_problem
from blotto_core.experiments.steadying import steadied
from blotto_core.game.scenario import game_key
from blotto_core.workers.protocol import dumps
from blotto_ui.jobs.job import Job
from blotto_ui.jobs.pool import Pool
from blotto_ui.jobs.service import pool as server_pool

STAND_IN = "Solved with method milp while the faster method is being prepared for this computer."

_RECORD_BYTES = 600_000
# Unless a gap was chosen, a run that has taken so long ends once its band is `CLOSE_ENOUGH`.
PATIENT_SECONDS = 3.0
STOP_SECONDS = 2.0
_QUICK = 0.1
_STOP_RECORD_BYTES = 30_000
# On top of the time limit: loading the solver, and a crowded computer.
_GRACE = 60.0


@dataclass(frozen=True, eq=False)
class SolveProgress:
    """A solve's best result so far, and some of its subgames, by index in ``result.history``."""

    result: Result
    # Kept pickled: sending bytes again costs next to nothing, and few are ever looked at.
    pickled_subgames: Mapping[int, bytes] = field(default_factory=dict)

    @property
    def recorded(self) -> list[int]:
        """The iterations whose subgame is kept, in order."""
        return list(self.pickled_subgames)

    def subgame(self, iteration: int) -> Subgame | None:
        data = self.pickled_subgames.get(iteration)
        return None if data is None else pickle.loads(data)


def submit_solve(
    owner: str,
    scenario: Scenario,
    *,
    slot: str = "solve",
    gap: float | None = None,
    time_limit: float = 60,
    method: str = "auto",
    seed: int = 0,
    proof: bool = True,
    warm_start: Result | None = None,
    estimate: SolveProgress | None = None,
    paused: bool = False,
    reuse: bool = True,
    pool: Pool | None = None,
) -> Job:
    """Start a job whose items are `SolveProgress`. The options are those of `Solver`.

    A game solved before with the same options is done at once, and one that was interrupted
    shows its old estimate at once. With ``reuse`` off, neither happens. An ``estimate`` from
    elsewhere is shown until the run has matched it.
    """
    pool = pool or server_pool()
    options = {"gap": gap, "time_limit": time_limit, "method": method, "seed": seed, "proof": proof}
    compiling = method == "auto" and bool(pool.awaits(scenario.kind))
    stand_in = compiling and scenario.kind != "cyclic" and cbc_problem() is None
    if stand_in:
        options["method"] = "milp"

    # A run from the beginning follows from its seed, so a warm-started one can't stand for it.
    cold_key = (game_key(scenario), *options.values())
    keys = [cold_key] if warm_start is None else [(*cold_key, "warm"), cold_key]
    key, earlier = _best_known(pool, keys) if reuse and not paused else (keys[0], None)
    earlier = earlier or estimate
    if warm_start is not None:
        warm_start = replace(earlier.result if earlier else warm_start, history=())
    threads = 1 if pool.busy_for(owner) else min(2, pool.limits.cores)

    return pool.submit(
        owner,
        slot,
        solve_steps,
        key=key,
        kwargs=options
        | {"scenario": scenario, "warm_start": warm_start, "threads": threads, "earlier": earlier},
        paused=paused,
        reuse=reuse,
        needs=scenario.kind if options["method"] == "auto" else None,
        blocking=method != "auto",
        lengthy=scenario.kind == "cyclic",
        is_answer=_has_estimate,
        step_timeout=time_limit + _GRACE,
        initial=earlier,
        note=STAND_IN if stand_in else "",
        adapt=partial(_with_scenario, scenario),
    )


def submit_stop(
    pool: Pool,
    owner: str,
    scenario: Scenario,
    neighbour: Result | None,
    then: Callable[[Job], object],
) -> Job:
    """Give a game a short try in the background, with mixes like those of ``neighbour``."""
    likeness = hashlib.sha256()
    if neighbour is not None:
        neighbour = replace(neighbour, history=())
        for mix in (neighbour.player1, neighbour.player2):
            likeness.update(mix.probabilities.tobytes() + mix.allocations.tobytes())
    return pool.submit(
        owner,
        "across",
        stop_steps,
        key=(game_key(scenario), likeness.digest()),
        kwargs={"scenario": scenario, "neighbour": neighbour, "time_limit": STOP_SECONDS},
        needs=scenario.kind,
        lengthy=scenario.kind == "cyclic",
        background=True,
        step_timeout=STOP_SECONDS + _GRACE,
        adapt=partial(_with_scenario, scenario),
        then=then,
    )


def _has_estimate(progress: SolveProgress) -> bool:
    return progress.result.status != "stopped"


def _with_scenario(scenario: Scenario, progress: SolveProgress) -> SolveProgress:
    # Whoever asked first may have given the same game another title or drawing.
    return replace(progress, result=replace(progress.result, scenario=scenario))


def _best_known(pool: Pool, keys: Sequence[Hashable]) -> tuple[Hashable, SolveProgress | None]:
    """The key to ask under, and an estimate that an interrupted run has left."""
    entries = {key: entry for key in keys if (entry := pool.recall(solve_steps, key))}
    for key, entry in entries.items():
        if entry.finished:
            return key, None
    estimates = (entry.item for entry in entries.values() if _has_estimate(entry.item))
    return keys[0], next(estimates, None)


def solve_steps(
    scenario: Scenario,
    earlier: SolveProgress | None,
    record_bytes: int = _RECORD_BYTES,
    **options: Any,
) -> Iterator[SolveProgress]:
    """In a worker: one item per iteration. An ``earlier`` estimate stays until it is matched.

    A run that ends close enough has the wider gap that it met in its result.
    """
    record: dict[int, bytes] = {}
    enough = CLOSE_ENOUGH * float(scenario.node_weights.sum()) * (options.get("gap") is None)
    for snapshot in Solver(scenario, **options):
        result = snapshot.result
        if snapshot.subgame is not None:
            record[len(result.history) - 1] = dumps(snapshot.subgame)
            thin(record, record_bytes)
        close = result.gap < result.proved[1] - result.proved[0] <= enough
        if close and result.seconds >= PATIENT_SECONDS:
            yield SolveProgress(replace(result, gap=enough), record)
            return
        if result.status != "stopped":
            earlier = None
        yield earlier or SolveProgress(result, dict(record))


def stop_steps(
    scenario: Scenario, neighbour: Result | None, time_limit: float
) -> Iterator[SolveProgress]:
    """In a worker: a solve, and then its equilibrium moved towards the neighbour's."""
    # A quick game starts afresh: its run then tells the whole story, and steadies better.
    quick = neighbour is not None and neighbour.status == "proved" and neighbour.seconds < _QUICK
    for progress in solve_steps(
        scenario,
        None,
        _STOP_RECORD_BYTES,
        warm_start=None if quick else neighbour,
        time_limit=time_limit,
        proof=scenario.kind != "cyclic" or scenario.whole_robots,
        threads=1,
    ):
        yield progress
    if neighbour is not None:
        yield replace(progress, result=steadied(progress.result, neighbour))


def thin(record: dict[int, bytes], capacity: int) -> None:
    """Drop subgames until the record fits, keeping the first, the last and an even spread.

    >>> record = {iteration: b"x" for iteration in range(9)}
    >>> thin(record, 5)
    >>> list(record)
    [0, 2, 4, 6, 8]
    """
    while len(record) > 2 and sum(map(len, record.values())) > capacity:
        kept = list(record)
        holes = zip(kept, kept[1:], kept[2:], strict=False)
        del record[min(holes, key=lambda hole: hole[2] - hole[0])[1]]
