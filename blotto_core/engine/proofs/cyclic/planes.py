"""Planes that lie above a cyclic node's payoff, on the sixteen parts of a box of its amounts.

The payoff is a sum of *terms*, one per opposing strategy. On a small box most terms are constant
or linear, so only the few that bend are bounded part by part. Boxes are given in *coordinates*,
which run from 0 at the least that the node can hold of a type to 1 at the most.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.runtime.compiled import strict_inner, strict_shared
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

Triple = tuple[float, float, float]
Scoring = tuple[Triple, Triple, Triple]

PARTS = 16
# Places in the scratch array of `bound_parts`, each the first of a number per part: the g-values
# at the centres, then the sums of the terms' heights, and of their slopes in each g.
CENTRES, HEIGHTS, G_SLOPES, SCRATCH_SIZE = 0, 3 * PARTS, 4 * PARTS, 7 * PARTS


class Terms(NamedTuple):
    scoring: Floats  # Nodes × g-values × types: g over C, per unit of a coordinate.
    scores: Floats  # Nodes × g-values × strategies: the opponent's, less our own at coordinate 0.
    chances: Floats  # Nodes × strategies: probabilities times the node's weight.
    room: Floats  # For a number per strategy.


def terms_of(side: Side, opponent: Mix) -> Terms:
    return Terms(
        np.ascontiguousarray(side.scoring * (side.high - side.low).T[:, None]),
        side.scores(opponent.allocations - side.low),
        np.outer(side.weights, opponent.probabilities),
        np.empty(len(opponent)),
    )


# Unlike the built-in ones, these compile to one vector instruction without fast-math flags.
@strict_inner
def larger(a: float, b: float) -> float:
    return a if a > b else b


@strict_inner
def smaller(a: float, b: float) -> float:
    return a if a < b else b


@strict_inner
def highest(parts: Floats) -> float:
    """The largest of the parts' numbers, in four runs that the processor takes side by side."""
    a, b, c, d = parts[0], parts[1], parts[2], parts[3]
    for part in range(4, PARTS, 4):
        a, b = larger(a, parts[part]), larger(b, parts[part + 1])
        c, d = larger(c, parts[part + 2]), larger(d, parts[part + 3])
    return larger(larger(a, b), larger(c, d))


@strict_inner
def _total(numbers: Floats) -> float:
    """A sum in four runs, likewise."""
    a, b, c, d, rest = 0.0, 0.0, 0.0, 0.0, numbers[len(numbers) // 4 * 4 :]
    for run in range(len(numbers) // 4):
        a, b = a + numbers[4 * run], b + numbers[4 * run + 1]
        c, d = c + numbers[4 * run + 2], d + numbers[4 * run + 3]
    for k in range(len(rest)):
        a += rest[k]
    return (a + b) + (c + d)


@strict_inner
def _median(g1: float, g2: float, g3: float) -> float:
    return larger(smaller(g1, g2), smaller(larger(g1, g2), g3))


@strict_inner
def _outcome(g1: float, g2: float, g3: float) -> float:
    """`scoring.outcome`, without the fast-math flags that a proof may not use."""
    return larger(-1.0, smaller(1.0, _median(g1, g2, g3)))


@strict_inner
def scoring_of(terms: Terms, node: int) -> Scoring:
    """As plain numbers, which a loop keeps in registers."""
    rates = terms.scoring[node]
    return (
        (rates[0, 0], rates[0, 1], rates[0, 2]),
        (rates[1, 0], rates[1, 1], rates[1, 2]),
        (rates[2, 0], rates[2, 1], rates[2, 2]),
    )


@strict_inner
def g_values(scoring: Scoring, point: Triple) -> Triple:
    first, second, third = scoring
    return (
        first[0] * point[0] + first[1] * point[1] + first[2] * point[2],
        second[0] * point[0] + second[1] * point[1] + second[2] * point[2],
        third[0] * point[0] + third[1] * point[1] + third[2] * point[2],
    )


@strict_inner
def _swing(first: Triple, second: Triple, radius: Triple) -> float:
    """How far the difference of two g's, given by their rows, can be from its central value."""
    total = 1e-100 + abs(first[0] - second[0]) * radius[0]
    return total + abs(first[1] - second[1]) * radius[1] + abs(first[2] - second[2]) * radius[2]


@strict_shared
def node_payoff(terms: Terms, node: int, point: Triple) -> float:
    """The payoff at a point. It steers a proof, and never enters a ceiling."""
    g1, g2, g3 = g_values(scoring_of(terms, node), point)
    scores, chances, earned = terms.scores[node], terms.chances[node], terms.room
    for k in range(len(chances)):
        earned[k] = chances[k] * _outcome(g1 - scores[0, k], g2 - scores[1, k], g3 - scores[2, k])
    return _total(earned)


@strict_shared
def sort_terms(
    terms: Terms, node: int, centre: Triple, radius: Triple, bent: Floats, sums: Floats
) -> int:
    """Sort a box's terms into those that are linear on it and those that bend. Counts the latter.

    ``bent`` (2 × strategies) gets their indices in its first row. ``sums`` gets seven numbers:
    the linear terms' height at the centre, their slopes in each g, and how much of the bent terms'
    weight has each g for its median.
    """
    scoring, scores, chances = scoring_of(terms, node), terms.scores[node], terms.chances[node]
    own1, own2, own3 = g_values(scoring, centre)
    reach1, reach2, reach3 = g_values(scoring, radius)
    indices, verdicts = bent[0], bent[1]
    for k in range(len(chances)):
        g1, g2, g3 = own1 - scores[0, k], own2 - scores[1, k], own3 - scores[2, k]
        won = _median(g1 - reach1, g2 - reach2, g3 - reach3) >= 1
        lost = _median(g1 + reach1, g2 + reach2, g3 + reach3) <= -1
        verdicts[k] = 1.0 if won else -1.0 if lost else 0.0
    height, undecided = 0.0, 0
    for k in range(len(chances)):
        height += verdicts[k] * chances[k]
        indices[undecided] = k
        undecided += verdicts[k] == 0
    for item in range(7):
        sums[item] = 0.0
    swing12, swing13 = (
        _swing(scoring[0], scoring[1], radius),
        _swing(scoring[0], scoring[2], radius),
    )
    swing23, count = _swing(scoring[1], scoring[2], radius), 0
    for slot in range(undecided):
        k = int(indices[slot])
        g1, g2, g3 = own1 - scores[0, k], own2 - scores[1, k], own3 - scores[2, k]
        median = _median(g1, g2, g3)
        which = (median != g1) * (1 + (median != g2))
        reach = reach1 if which == 0 else reach2 if which == 1 else reach3
        linear = abs(median) + reach <= 1
        linear &= (which == 2) | (abs(g1 - g2) >= swing12)
        linear &= (which == 1) | (abs(g1 - g3) >= swing13)
        linear &= (which == 0) | (abs(g2 - g3) >= swing23)
        height += linear * chances[k] * median
        sums[which + (1 if linear else 4)] += chances[k]
        indices[count] = k
        count += not linear
    sums[0] = height
    return count


@strict_shared
def bound_parts(terms: Terms, node: int, bent: Floats, radius: Triple, scratch: Floats) -> None:
    """Add to each part's height and slopes in ``scratch`` a plane above each of the ``bent`` terms.

    The parts' centres are in ``scratch``, and all have the same ``radius``.
    """
    scoring, scores = scoring_of(terms, node), terms.scores[node]
    reach1, reach2, reach3 = g_values(scoring, radius)
    swing12, swing13 = (
        _swing(scoring[0], scoring[1], radius),
        _swing(scoring[0], scoring[2], radius),
    )
    swing23 = _swing(scoring[1], scoring[2], radius)
    rate12, rate13, rate23 = 0.5 / swing12, 0.5 / swing13, 0.5 / swing23
    for slot in range(len(bent)):
        k = int(bent[slot])
        their1, their2, their3 = scores[0, k], scores[1, k], scores[2, k]
        chance = terms.chances[node, k]
        for part in range(PARTS):
            g1 = scratch[CENTRES + part] - their1
            g2 = scratch[CENTRES + PARTS + part] - their2
            g3 = scratch[CENTRES + 2 * PARTS + part] - their3
            # The median is at most the larger of any two g's, a and b. Leave out the highest.
            without1 = (g1 >= g2) & (g1 >= g3)
            without3 = (g3 > g1) & (g3 > g2)
            a, reach_a = (g2, reach2) if without1 else (g1, reach1)
            b, reach_b = (g2, reach2) if without3 else (g3, reach3)
            swing = swing23 if without1 else swing12 if without3 else swing13
            rate = rate23 if without1 else rate12 if without3 else rate13
            # The secant of max(a, b), as a function of a − b.
            share_of_a = smaller(1.0, larger(0.0, 0.5 + (a - b) * rate))
            level = larger(larger(a, b), 0.5 * (a + b + swing))
            reach = reach_b + share_of_a * (reach_a - reach_b)
            # The secant of the maximum of that and −1.
            steepness = smaller(1.0, larger(0.0, 0.5 + 0.5 * (level + 1) / (reach + 1e-100)))
            level = larger(larger(level, -1.0), 0.5 * (level - 1 + reach))
            # The outcome is also at most what it is in the part's top corner.
            top = _outcome(g1 + reach1, g2 + reach2, g3 + reach3)
            slope = chance * steepness if level < top else 0.0
            slope_a = slope * share_of_a
            slope_b = slope - slope_a
            scratch[HEIGHTS + part] += chance * smaller(level, top)
            scratch[G_SLOPES + part] += 0.0 if without1 else slope_a
            scratch[G_SLOPES + PARTS + part] += (
                slope_a if without1 else slope_b if without3 else 0.0
            )
            scratch[G_SLOPES + 2 * PARTS + part] += 0.0 if without3 else slope_b
