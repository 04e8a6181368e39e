"""Ceilings for whole robots of several types, when there are too many allocations to list."""

from collections.abc import Callable

import numpy as np

from blotto_core.engine.proofs.protocol import Prover
from blotto_core.engine.responses.exact.listing import node_tables
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.network import dearest_vertex
from blotto_core.engine.sides.side import Findings, Side, divisible
from blotto_core.game.mix import Mix

MOST_TABULATED_CELLS = 60_000
_PRICE_STEPS = 400
_DIVISIBLE_SLICES = 20


class TableProver:
    """The Lagrangian bound on each node's table, which is exact for any prices.

    Subgradient steps look for good ones.
    """

    def __init__(self, side: Side, opponent: Mix, clock: Clock) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        self._clock = clock

    def advance(self, found: float, goal: float) -> Findings:
        side, tables = self._side, []
        self.exhausted = True
        for table in node_tables(side, self._opponent):
            if self._clock.expired:
                return side.no_findings()
            tables.append(table)
        prices, heading, offers = np.zeros((3, *side.start.shape))
        ceiling = np.inf
        for step in range(_PRICE_STEPS):
            dearest = np.array(list(map(dearest_vertex, side.networks, prices)))
            bound = float((prices * dearest).sum())
            for node, (cells, payoffs) in enumerate(tables):
                profits = payoffs - cells @ prices[:, node]
                offers[:, node] = cells[profits.argmax()]
                bound += profits.max()
            rounding = 1e-14 * prices.size * float((np.abs(prices) * side.high).sum())
            ceiling, excess = min(ceiling, bound + rounding), offers - dearest
            if ceiling <= goal or not excess.any() or self._clock.expired:
                break
            heading = 0.7 * heading + 0.3 * excess
            prices += (ceiling - found) / (1 + step / 100) * heading / np.square(excess).sum()
        return side.no_findings(ceiling + side.rounding_margin)


class DivisibleProver:
    """Robots that may divide do at least as well, so their ceiling holds too. It won't close."""

    def __init__(self, side: Side, opponent: Mix, prover: Callable[[Side, Mix], Prover]) -> None:
        self.exhausted = False
        self._side = side
        self._prover = prover(*divisible(side, opponent))
        self._found = -np.inf  # By divisible robots.
        self._slices_left = _DIVISIBLE_SLICES

    def advance(self, found: float, goal: float) -> Findings:
        self._found = max(self._found, found)
        aim = max(goal, self._found + (goal - found) / 2)
        findings = self._prover.advance(self._found, aim)
        self._found = findings.payoffs.max(initial=self._found)
        self._slices_left -= 1
        self.exhausted = self._prover.exhausted or findings.ceiling <= aim or not self._slices_left
        return self._side.no_findings(findings.ceiling)
