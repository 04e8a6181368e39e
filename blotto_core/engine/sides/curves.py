"""With one row of robots, a node's payoff against a mix is a piecewise-linear curve."""

import functools
from typing import NamedTuple

import numpy as np

from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix


class Curves(NamedTuple):
    """Node n's corners are first[n] up to first[n + 1], from its least amount to its most.

    With whole robots the corners are whole numbers, and a curve is true at whole numbers only.
    """

    first: Ints
    amounts: Floats
    payoffs: Floats
    error: float  # The most that rounding adds to a sum of one payoff per node.

    def apart(self) -> list[Floats]:
        """Each node's curve as 2 × corners: amounts, then payoffs."""
        return np.split(np.array([self.amounts, self.payoffs]), self.first[1:-1], axis=1)


@functools.lru_cache(maxsize=4)  # Search, branching and the proofs ask in turn about one mix.
def payoff_curves(side: Side, opponent: Mix) -> Curves:
    width = side.ramp_width
    # Corners that differ only by rounding are one; the rounding margin covers the change.
    dust = 2e-15 * side.most_robots
    corners, payoffs, terms = [], [], 1
    for node, weight in enumerate(side.weights):
        low, high = side.low[0, node], side.high[0, node]
        opposing, which = np.unique(opponent.allocations[:, 0, node], return_inverse=True)
        chances = np.bincount(which, opponent.probabilities).astype(np.float64)
        points = np.concatenate([opposing - width, opposing + width])
        points = np.sort(np.append(np.floor(points), np.ceil(points)) if side.whole else points)
        points = points[(points > low + dust) & (points < high - dust)]
        apart = np.ones(len(points), dtype=bool)
        apart[1:] = points[1:] - points[:-1] > dust
        points = np.concatenate([[low], points[apart], [high] if high > low else []])
        corners.append(points)
        payoffs.append(weight * mean_outcomes(points, opposing, chances, width))
        terms = max(terms, len(opposing))
    first = np.cumsum([0, *map(len, corners)], dtype=np.int64)
    error = 5e-16 * terms * side.total_weight * side.most_robots / width
    return Curves(
        first, np.concatenate(corners), np.concatenate(payoffs), np.inf if side.swamped else error
    )


def mean_outcomes(amounts: Floats, opposing: Floats, chances: Floats, width: float) -> Floats:
    """What each amount expects on a node of weight 1. ``opposing`` is in rising order."""
    below, moment = np.zeros((2, len(opposing) + 1))
    np.cumsum(chances, out=below[1:])
    np.cumsum(chances * opposing, out=moment[1:])
    beaten = np.searchsorted(opposing, amounts - width, side="right")
    winning = np.searchsorted(opposing, amounts + width)
    on_the_ramp = amounts * (below[winning] - below[beaten]) - (moment[winning] - moment[beaten])
    return below[beaten] - (below[-1] - below[winning]) + on_the_ramp / width
