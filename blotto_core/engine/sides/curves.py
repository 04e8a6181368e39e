"""With one robot type, a node's payoff against a mix is a piecewise-linear curve."""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix


class Curves(NamedTuple):
    """Node n's corners are first[n] up to first[n + 1], from its least amount to its most."""

    first: Ints
    amounts: Floats
    payoffs: Floats


def payoff_curves(side: Side, opponent: Mix) -> Curves:
    width = side.scenario.C
    # Corners that differ only by rounding are one; the rounding margin covers the change.
    dust = 2e-15 * side.largest_score * width
    corners, payoffs = [], []
    for node, weight in enumerate(side.weights):
        low, high = side.low[0, node], side.high[0, node]
        opposing = opponent.allocations[:, 0, node]
        points = np.sort(np.concatenate([opposing - width, opposing + width]))
        points = points[(points > low + dust) & (points < high - dust)]
        apart = np.diff(points, prepend=-np.inf) > dust
        points = np.concatenate([[low], points[apart], [high] if high > low else []])
        outcomes = np.clip((points[:, None] - opposing) / width, -1, 1)
        corners.append(points)
        payoffs.append(weight * (outcomes @ opponent.probabilities))
    first = np.cumsum([0, *map(len, corners)], dtype=np.int64)
    return Curves(first, np.concatenate(corners), np.concatenate(payoffs))
