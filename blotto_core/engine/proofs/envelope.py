"""The Lagrangian bound for one robot type: quick on graphs where CBC is slow.

A node's payoff less the cost of its robots is largest at a corner of its curve, so the bound is
exact for any prices. Subgradient steps look for good ones.
"""

import numpy as np

from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.curves import payoff_curves
from blotto_core.engine.sides.network import dearest_vertex
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.mix import Mix

_STEPS = 400


class EnvelopeProver:
    def __init__(self, side: Side, opponent: Mix, clock: Clock) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        self._clock = clock

    def advance(self, found: float, goal: float) -> Findings:
        side, size = self._side, len(self._side.weights)
        curves = payoff_curves(side, self._opponent)
        # A row per node, in which short curves repeat their last corner.
        places = curves.first[:-1, None] + np.arange(np.diff(curves.first).max())
        places = np.minimum(places, curves.first[1:, None] - 1)
        amounts, payoffs, nodes = curves.amounts[places], curves.payoffs[places], np.arange(size)
        prices, heading, ceiling = np.zeros(size), np.zeros(size), np.inf
        for step in range(_STEPS):
            profits = payoffs - prices[:, None] * amounts
            best, dearest = profits.argmax(axis=1), dearest_vertex(side.links, prices)
            bound = float(profits[nodes, best].sum() + prices @ dearest)
            ceiling = min(ceiling, bound + 1e-14 * size * float(np.abs(prices) @ side.high[0]))
            excess = amounts[nodes, best] - dearest
            if ceiling <= goal or not excess.any() or self._clock.expired:
                break
            heading = 0.7 * heading + 0.3 * excess
            prices += (ceiling - found) / (1 + step / 100) * heading / (excess @ excess)
        self.exhausted = True
        nothing = np.empty((0, *side.start.shape))
        return Findings(nothing, np.empty(0), ceiling + side.rounding_margin)
