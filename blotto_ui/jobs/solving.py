"""Solving a scenario as a job."""

import pickle
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import blotto_core
from blotto_core import Result, Scenario
from blotto_core.game.scenario import game_key
from blotto_core.solve.records import Subgame
from blotto_ui.jobs import service
from blotto_ui.jobs.job import Job
from blotto_ui.jobs.pool import Pool
from blotto_ui.jobs.protocol import dumps

STAND_IN = "Solved with method milp while the faster method is being prepared for this computer."

_RECORD_BYTES = 600_000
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
    paused: bool = False,
    reuse: bool = True,
    pool: Pool | None = None,
) -> Job:
    """Start a job whose items are `SolveProgress`. The options are those of `Solver`.

    A game solved before with the same options is done at once. One that was interrupted shows
    what it had reached, and goes on from there. With ``reuse`` off, neither happens.
    """
    pool = pool or service.pool()
    options = {"gap": gap, "time_limit": time_limit, "method": method, "seed": seed, "proof": proof}
    stand_in = method == "auto" and scenario.kind != "cyclic" and bool(pool.awaits(scenario.kind))
    key = (game_key(scenario), *options.values())
    if stand_in:
        options["method"] = "milp"

    earlier = None
    if reuse and not paused and (entry := pool.recall(solve_steps, key)):
        earlier = entry.item
        warm_start = earlier.result
    if warm_start is not None:
        warm_start = replace(warm_start, history=())
    threads = 1 if pool.busy_for(owner) else min(2, pool.limits.cores)

    def with_own_scenario(progress: SolveProgress) -> SolveProgress:
        # Whoever asked first may have given the same game another title or drawing.
        return replace(progress, result=replace(progress.result, scenario=scenario))

    return pool.submit(
        owner,
        slot,
        solve_steps,
        key=(*key, "stand-in") if stand_in else key,
        kwargs=options
        | {"scenario": scenario, "warm_start": warm_start, "threads": threads, "earlier": earlier},
        paused=paused,
        reuse=reuse,
        needs=scenario.kind if options["method"] == "auto" else None,
        blocking=method != "auto",
        step_timeout=time_limit + _GRACE,
        initial=earlier,
        note=STAND_IN if stand_in else "",
        adapt=with_own_scenario,
    )


def solve_steps(
    scenario: Scenario, earlier: SolveProgress | None, **options: Any
) -> Iterator[SolveProgress]:
    """In a worker: one item per iteration. An ``earlier`` estimate stays until it is matched."""
    record: dict[int, bytes] = {}
    for snapshot in blotto_core.Solver(scenario, **options):
        result = snapshot.result
        if snapshot.subgame is not None:
            record[len(result.history) - 1] = dumps(snapshot.subgame)
            thin(record, _RECORD_BYTES)
        if earlier and earlier.result.status != "stopped" and result.status == "stopped":
            yield earlier
        else:
            earlier = None
            yield SolveProgress(result, dict(record))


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
