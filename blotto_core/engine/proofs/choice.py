"""Which proofs suit a game, and how they share the work."""

from collections.abc import Callable
from functools import partial

import numpy as np

from blotto_core.engine.proofs.by_cbc import CbcProver, cbc_is_quick
from blotto_core.engine.proofs.nested import NestedProver
from blotto_core.engine.proofs.one_row import BranchingProver
from blotto_core.engine.proofs.protocol import Prover
from blotto_core.engine.proofs.spanning import Markets, SpanningProver
from blotto_core.engine.proofs.whole import MOST_TABULATED_CELLS, DivisibleProver, TableProver
from blotto_core.engine.responses.exact.listing import cell_count
from blotto_core.engine.responses.responder import MANY_NODES, TOO_MANY_NODES
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.mix import Mix

# Each slice goes to the proof that is ahead, but for one in this many, in case it has stalled.
_TURNS = 6
_FEW_MOVES_PER_NODE = 6


def choose_prover(
    side: Side,
    opponent: Mix,
    clock: Clock,
    known: dict[Side, Markets] | None = None,
    dashes: bool = False,
) -> Prover:
    """A caller that proves mix after mix passes the same ``known``, for proofs to fill.

    One that will wait for the goal lets the proof dash for it.
    """
    if len(side.networks) == 1:
        return _one_row_race(side, opponent, clock, {} if known is None else known)
    if side.whole:
        return Race(_whole_provers(side, opponent, clock))
    # Imported here so that one-type games never load these kernels.
    from blotto_core.engine.proofs.cyclic.lagrangian import lagrangian_prover

    makers: list[Callable[[], Prover]] = [lambda: lagrangian_prover(side, opponent, dashes=dashes)]
    if cbc_is_quick(side, opponent):
        makers.append(lambda: CbcProver(side, opponent, clock, slices=1))
    return Race(makers)


def _one_row_race(side: Side, opponent: Mix, clock: Clock, known: dict[Side, Markets]) -> "Race":
    branching = partial(BranchingProver, side, opponent)
    size = len(side.free_nodes)
    if side.swamped:  # No ceiling can be had, but branching still finds responses.
        return Race([branching])
    if size > MANY_NODES and len(side.links.sources) < _FEW_MOVES_PER_NODE * size:
        spanning = partial(SpanningProver, side, opponent, clock, known)
        return Race([spanning, branching], relay=size > TOO_MANY_NODES)
    return Race([branching, partial(NestedProver, side, opponent, clock)])


def _whole_provers(side: Side, opponent: Mix, clock: Clock) -> list[Callable[[], Prover]]:
    makers: list[Callable[[], Prover]] = []
    if cell_count(side) <= MOST_TABULATED_CELLS:
        makers.append(lambda: TableProver(side, opponent, clock))
    makers.append(lambda: DivisibleProver(side, opponent, partial(choose_prover, clock=clock)))
    if cbc_is_quick(side, opponent):
        makers.append(lambda: CbcProver(side, opponent, clock, slices=1 if side.cyclic else 3))
    return makers


class Race:
    """Several proofs of the same thing. None of them is the quickest on every game."""

    def __init__(self, makers: list[Callable[[], Prover]], relay: bool = False) -> None:
        """In a ``relay``, each starts only when the one before it is exhausted."""
        self._relay = relay
        self.exhausted = False
        self._unstarted = makers
        self._ceilings: dict[Prover, float] = {}
        self._slices = 0

    def advance(self, found: float, goal: float) -> Findings:
        self._slices += 1
        if self._unstarted and not (self._relay and self._ceilings):
            prover = self._unstarted.pop(0)()
        else:
            ranked = sorted(self._ceilings, key=self._ceilings.__getitem__)
            behind = self._slices % _TURNS == 0
            prover = ranked[-1] if behind else ranked[0]
        findings = prover.advance(found, goal)
        self._ceilings[prover] = min(self._ceilings.get(prover, np.inf), findings.ceiling)
        if prover.exhausted:
            del self._ceilings[prover]
        self.exhausted = not (self._unstarted or self._ceilings)
        return findings
