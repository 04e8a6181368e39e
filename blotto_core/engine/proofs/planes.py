"""An affine function that lies above a cyclic node's payoff on a box of amounts."""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.runtime.compiled import inner
from blotto_core.engine.sides.scoring import g_values, mean_outcome
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

Triple = tuple[float, float, float]


class Terms(NamedTuple):
    """The opposing mix in double precision: a term per node and opposing strategy."""

    scoring: Floats
    weights: Floats
    scores: Floats
    probabilities: Floats


def terms_of(side: Side, opponent: Mix) -> Terms:
    scores = side.scores(opponent.allocations)
    return Terms(side.scoring, side.weights, scores, np.array(opponent.probabilities))


@inner
def node_payoff(terms: Terms, node: int, u: float, v: float, w: float) -> float:
    g1, g2, g3 = g_values(terms.scoring, u, v, w)
    return terms.weights[node] * mean_outcome(terms.scores, terms.probabilities, node, g1, g2, g3)


@inner
def _swing(scoring: Floats, i: int, j: int, radius: Triple) -> float:
    """How far g_i − g_j can be from its value at the centre."""
    total = 1e-100
    for column in range(3):
        total += abs(scoring[i, column] - scoring[j, column]) * radius[column]
    return total


@inner
def plane_above(
    terms: Terms, node: int, centre: Triple, radius: Triple
) -> tuple[float, float, float, float]:
    """The plane's height at the box's centre, and its three slopes."""
    scoring, scores = terms.scoring, terms.scores
    at1, at2, at3 = g_values(scoring, centre[0], centre[1], centre[2])
    r1, r2, r3 = g_values(scoring, radius[0], radius[1], radius[2])
    swing12, swing13 = _swing(scoring, 0, 1, radius), _swing(scoring, 0, 2, radius)
    swing23 = _swing(scoring, 1, 2, radius)
    rate12, rate13, rate23 = 0.5 / swing12, 0.5 / swing13, 0.5 / swing23
    height, on1, on2, on3 = 0.0, 0.0, 0.0, 0.0
    for k in range(len(terms.probabilities)):
        g1, g2, g3 = at1 - scores[node, 0, k], at2 - scores[node, 1, k], at3 - scores[node, 2, k]
        # The median is at most the larger of any two g's. Leave out the highest at the centre.
        out1 = (g1 >= g2) & (g1 >= g3)
        out3 = (g3 > g1) & (g3 > g2)
        a, reach_a = (g2, r2) if out1 else (g1, r1)
        b, reach_b = (g2, r2) if out3 else (g3, r3)
        swing = swing23 if out1 else swing12 if out3 else swing13
        rate = rate23 if out1 else rate12 if out3 else rate13
        # The secant of max(a, b), as a function of a − b; `share` is a's part in its slope.
        share = min(1.0, max(0.0, 0.5 + (a - b) * rate))
        level = max(max(a, b), 0.5 * (a + b + swing))
        reach = reach_b + share * (reach_a - reach_b)
        # The secant of the maximum with −1.
        tilt = min(1.0, max(0.0, 0.5 + 0.5 * (level + 1) / (reach + 1e-100)))
        level = max(max(level, -1.0), 0.5 * (level - 1 + reach))
        # The outcome is also at most what it is in the box's top corner.
        top1, top2, top3 = g1 + r1, g2 + r2, g3 + r3
        top = max(-1.0, min(1.0, max(min(top1, top2), min(max(top1, top2), top3))))
        chance = terms.probabilities[k]
        height += chance * min(level, top)
        slope = chance * tilt if level < top else 0.0
        on_a = slope * share
        on_b = slope - on_a
        on1 += 0.0 if out1 else on_a
        on2 += on_a if out1 else on_b if out3 else 0.0
        on3 += 0.0 if out3 else on_b
    weight = terms.weights[node]
    return (
        weight * height,
        weight * (on1 * scoring[0, 0] + on2 * scoring[1, 0] + on3 * scoring[2, 0]),
        weight * (on1 * scoring[0, 1] + on2 * scoring[1, 1] + on3 * scoring[2, 1]),
        weight * (on1 * scoring[0, 2] + on2 * scoring[1, 2] + on3 * scoring[2, 2]),
    )
