"""Who wins a node, and by how much (An and Zhou, sections II-B and IV-B)."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError

_BLOCK_SIZE = 1 << 18  # Numbers per temporary array, so that memory stays flat for wide mixes.


def g_matrix(ratios: Sequence[float]) -> Floats:
    """The coefficients of g1, g2 and g3, a row each, for the ratios I12, I23, I31."""
    i12, i23, i31 = ratios
    return np.array([[1, i23 * i31, i31], [i12, 1, i12 * i31], [i12 * i23, i23, 1]], dtype=float)


def type_values(ratios: Sequence[float]) -> Floats:
    """What one robot of each linear type is worth in robots of the first type."""
    return 1 / np.cumprod([1.0, *ratios])


def pi_oi(difference: ArrayLike, ratios: Sequence[float]) -> Floats:
    """The median of g1, g2 and g3, for differences whose last axis is the three types.

    >>> float(pi_oi([4, 2, -7], [2, 2, 2]))
    -2.0
    """
    by_type = np.asarray(difference, dtype=float)
    flat = by_type.reshape(-1, by_type.shape[-1])
    g1, g2, g3 = (g_matrix(ratios) @ flat.T).reshape(3, *by_type.shape[:-1])
    return np.maximum(np.minimum(g1, g2), np.minimum(np.maximum(g1, g2), g3))


def lead(scenario: Scenario, difference: Floats) -> Floats:
    """The score of differences whose last axis is the robot types."""
    if scenario.kind == "cyclic":
        return pi_oi(difference, scenario.ratios)
    return difference @ type_values(scenario.ratios)


def winning_lead(scenario: Scenario) -> float:
    """C, unless whole robots have no lead that small: then a larger one gives the same game.

    That keeps a tiny C from magnifying rounding errors.
    """
    if not scenario.whole_robots:
        return scenario.C
    return max(scenario.C, _least_whole_lead(scenario.kind, scenario.ratios) / 2)


@lru_cache(maxsize=64)
def _least_whole_lead(kind: str, ratios: tuple[float, ...]) -> float:
    factors = (g_matrix(ratios) if kind == "cyclic" else type_values(ratios)).ravel()
    simple = [Fraction(factor).limit_denominator(10**6) for factor in factors]
    if not np.allclose(np.array(simple, dtype=float), factors, rtol=1e-15, atol=0):
        return 0.0
    return 1 / math.lcm(*(fraction.denominator for fraction in simple))


def node_scores(scenario: Scenario, x: ArrayLike, y: ArrayLike) -> Floats:
    """Player 1's lead on each node. Allocations are types × nodes; leading axes broadcast."""
    first, second = _allocations(scenario, x), _allocations(scenario, y)
    return lead(scenario, np.swapaxes(first - second, -1, -2))


def node_outcomes(scenario: Scenario, x: ArrayLike, y: ArrayLike) -> Floats:
    """Each node's result before weighting, from -1 (player 2's) to 1 (player 1's)."""
    return np.clip(node_scores(scenario, x, y) / winning_lead(scenario), -1, 1)


def utility(scenario: Scenario, x: ArrayLike, y: ArrayLike) -> float:
    """Player 1's utility when player 1 plays allocation ``x`` and player 2 plays ``y``."""
    return float(node_outcomes(scenario, x, y) @ scenario.node_weights)


def payoff_matrix(scenario: Scenario, xs: ArrayLike, ys: ArrayLike) -> Floats:
    """Player 1's utility for each of her allocations (rows) against each of player 2's."""
    rows, columns = _allocations(scenario, xs), _allocations(scenario, ys)
    matrix = np.empty((len(rows), len(columns)))
    step = max(1, _BLOCK_SIZE // max(1, columns.size))
    for first in range(0, len(rows), step):
        block = slice(first, first + step)
        matrix[block] = node_outcomes(scenario, rows[block, None], columns) @ scenario.node_weights
    return matrix


def expected_utility(scenario: Scenario, player1: Mix, player2: Mix) -> float:
    """Player 1's average utility when both players draw from their mixes."""
    matrix = payoff_matrix(scenario, player1.allocations, player2.allocations)
    return float(player1.probabilities @ matrix @ player2.probabilities)


def _allocations(scenario: Scenario, amounts: ArrayLike) -> Floats:
    array = np.atleast_2d(np.asarray(amounts, dtype=float))
    if array.shape[-2:] != scenario.player1.shape:
        types, nodes = scenario.player1.shape
        raise ScenarioError(
            f"allocation: expected {types} × {nodes} (types × nodes), got shape {array.shape}."
        )
    return array
