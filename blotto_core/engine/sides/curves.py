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

    @classmethod
    def together(cls, curves: list[Floats]) -> "Curves":
        """The reverse of `apart`, for curves that count as exact."""
        first = np.cumsum([0, *(curve.shape[1] for curve in curves)], dtype=np.int64)
        amounts, payoffs = np.ascontiguousarray(np.hstack(curves))
        return cls(first, amounts, payoffs, 0.0)

    def apart(self) -> list[Floats]:
        """Each node's curve as 2 × corners: amounts, then payoffs."""
        return np.split(np.array([self.amounts, self.payoffs]), self.first[1:-1], axis=1)


@functools.lru_cache(maxsize=4)  # Search, branching and the proofs ask in turn about one mix.
def payoff_curves(side: Side, opponent: Mix) -> Curves:
    width, low, high = side.ramp_width, side.low.T, side.high.T
    opposing, chances = _marginals(opponent)
    points = np.hstack([opposing - width, opposing + width])
    points = np.sort(np.hstack([np.floor(points), np.ceil(points)]) if side.whole else points)
    # Corners that differ only by rounding are one; the rounding margin covers the change.
    dust = 2e-15 * side.most_robots
    inside = (points > low + dust) & (points < high - dust)
    inside[:, 1:] &= (np.diff(points) > dust) | ~inside[:, :-1]
    kept = np.hstack([np.ones_like(low, dtype=bool), inside, high > low])
    first = np.concatenate([[0], np.cumsum(kept.sum(axis=1))], dtype=np.int64)
    amounts, nodes = np.hstack([low, points, high])[kept], np.nonzero(kept)[0]

    # Each corner's places among its node's opposing amounts: those it beats, and those that win.
    places = np.empty((2, len(amounts)), np.int64)
    less, more = amounts - width, amounts + width
    for row, begin, end in zip(opposing, first.tolist(), first[1:].tolist(), strict=False):
        places[0, begin:end] = row.searchsorted(less[begin:end], "right")
        places[1, begin:end] = row.searchsorted(more[begin:end])
    below, moment = np.zeros((2, len(low), opposing.shape[1] + 1))
    np.cumsum(chances, axis=1, out=below[:, 1:])
    np.cumsum(chances * opposing, axis=1, out=moment[:, 1:])
    beaten, not_winning = below[nodes, places]
    on_the_ramp = amounts * (not_winning - beaten) - np.diff(moment[nodes, places], axis=0)[0]
    outcomes = beaten - (below[nodes, -1] - not_winning) + on_the_ramp / width
    error = 5e-16 * opposing.shape[1] * side.total_weight * side.most_robots / width
    return Curves(first, amounts, side.weights[nodes] * outcomes, np.inf if side.swamped else error)


def _marginals(mix: Mix) -> tuple[Floats, Floats]:
    """Each node's distinct amounts in rising order, and their probabilities, as nodes × amounts.

    A node with fewer than the others repeats its last, with no probability.
    """
    amounts = np.ascontiguousarray(mix.allocations[:, 0].T)
    order, nodes = np.argsort(amounts), np.arange(len(amounts))[:, None]
    rising = amounts[nodes, order]
    ranks = np.cumsum(np.diff(rising, prepend=rising[:, :1]) > 0, axis=1)
    distinct = np.repeat(rising[:, -1:], ranks.max() + 1, axis=1)
    distinct[nodes, ranks] = rising
    cells = (nodes * distinct.shape[1] + ranks).ravel()
    chances = np.bincount(cells, mix.probabilities[order].ravel(), distinct.size)
    return distinct, chances.reshape(distinct.shape).astype(np.float64)
