"""Compiled payoffs. ``scores`` are `Side.scores`: nodes × g-values × allocations."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from blotto_core.engine.runtime.compiled import inner, kernel
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats
from blotto_core.game.payoff import payoff_matrix

Numbers = NDArray[Any]  # In single or double precision.

_SMALL_TABLE = 4000  # As quick in NumPy, so that small games need no compiled code for it.
_ONE = np.float32(1)  # A single-precision constant leaves either precision as it is.


@inner
def outcome(g1: float, g2: float, g3: float) -> float:
    median = max(min(g1, g2), min(max(g1, g2), g3))
    return max(-_ONE, min(_ONE, median))  # type: ignore[return-value]


@inner
def mean_outcome(
    scores: Numbers, probabilities: Numbers, node: int, g1: float, g2: float, g3: float
) -> float:
    """A node's expected outcome against a mix, in the precision of the arguments."""
    total = g1 - g1
    for k in range(len(probabilities)):
        total += probabilities[k] * outcome(
            g1 - scores[node, 0, k], g2 - scores[node, 1, k], g3 - scores[node, 2, k]
        )
    return total


def fast_payoffs(
    side: Side, own: Floats, opposing: Floats, precision: type = np.float64
) -> Numbers:
    """The payoff of each of ``own`` against each of ``opposing``."""
    is_small = len(side.networks) == 1 and own.size * len(opposing) <= _SMALL_TABLE
    # The kernel subtracts scores, which loses a small lead between large ones.
    if is_small or side.largest_score > 1e8:
        return payoff_matrix(side.game, own, opposing).astype(precision, copy=False)
    matrix: Numbers = np.zeros((len(own), len(opposing)), precision)
    scores: list[Numbers] = [
        side.scores(each).astype(precision, copy=False) for each in (own, opposing)
    ]
    _add_payoffs(scores[0], scores[1], side.weights.astype(precision), matrix)
    return matrix


def search_precision(side: Side) -> type:
    """Single precision where it resolves an outcome to 0.0002, as it is twice as fast."""
    return np.float32 if side.cyclic and side.largest_score < 2e3 else np.float64


@kernel
def _add_payoffs(own: Numbers, opposing: Numbers, weights: Numbers, matrix: Numbers) -> None:
    for row in range(own.shape[2]):
        for node in range(len(weights)):
            weight, g1 = weights[node], own[node, 0, row]
            if own.shape[1] == 1:
                for k in range(opposing.shape[2]):
                    matrix[row, k] += weight * max(-_ONE, min(_ONE, g1 - opposing[node, 0, k]))
            else:
                g2, g3 = own[node, 1, row], own[node, 2, row]
                for k in range(opposing.shape[2]):
                    matrix[row, k] += weight * outcome(
                        g1 - opposing[node, 0, k],
                        g2 - opposing[node, 1, k],
                        g3 - opposing[node, 2, k],
                    )
