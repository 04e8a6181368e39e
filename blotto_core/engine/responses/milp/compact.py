"""Small formulations of the best response."""

from itertools import pairwise

import mip
import numpy as np

from blotto_core.engine.responses.milp.cbc import ResponseModel
from blotto_core.engine.sides.curves import payoff_curves
from blotto_core.engine.sides.side import Side, divisible
from blotto_core.game.mix import Mix


def compact_form(model: ResponseModel, side: Side, opponent: Mix) -> None:
    (_cyclic if side.cyclic else _incremental)(model, side, opponent)


def _incremental(model: ResponseModel, side: Side, opponent: Mix) -> None:
    """Each node's curve as segments filled in order, with a binary only where the slope rises."""
    curves = payoff_curves(*_in_one_row(side, opponent))
    for node in range(len(side.weights)):
        (amount,) = g_expressions(model, side, node)
        corners = slice(curves.first[node], curves.first[node + 1])
        points, payoffs = curves.amounts[corners] / side.C, curves.payoffs[corners]
        model.earn(payoffs[0])
        if len(points) == 1:
            continue
        lengths, gains = np.diff(points), np.diff(payoffs)
        # Filling a segment out of turn can only raise the ceiling, so tiny rises need no binary.
        rises = np.diff(gains / np.maximum(lengths, 1e-300)) > 1e-12 * side.weights[node]
        filled = [model.variable(0, 1, gain) for gain in gains]
        model.require(mip.LinExpr(filled, lengths.tolist(), points[0]) == amount)
        runs = np.split(np.arange(len(filled)), np.flatnonzero(rises) + 1)
        for earlier, later in pairwise(runs):
            passed = model.binary()
            for segment in earlier:
                model.require(filled[segment] >= passed)
            for segment in later:
                model.require(filled[segment] <= passed)


def _in_one_row(side: Side, opponent: Mix) -> tuple[Side, Mix]:
    """Whole linear types stay apart in the flows, but a node's payoff depends on their sum."""
    if len(side.networks) == 1:
        return side, opponent
    return divisible(side, opponent)


def _cyclic(model: ResponseModel, side: Side, opponent: Mix) -> None:
    """An outcome is -1, or else at most 1 and at most two of the g's: three free binaries."""
    least, most = score_ranges(side, opponent)
    for node, weight in enumerate(side.weights):
        own = g_expressions(model, side, node)
        for k, probability in enumerate(opponent.probabilities):
            low, high = least[k, :, node], most[k, :, node]
            worst, best = np.clip(np.median([low, high], axis=1), -1, 1)
            if worst == best:
                model.earn(weight * probability * best)
                continue
            outcome = model.variable(worst, best, weight * probability)
            excused = [model.binary() for _ in range(3)]
            lost = 1 - mip.xsum(excused)
            model.require(lost >= 0 if worst == -1 else lost == 0)
            model.require(outcome <= best - (best + 1) * lost)
            opposing = side.scoring @ opponent.allocations[k, :, node]
            for i in range(3):
                slack = max(best - low[i], 0) * excused[i] + max(-1 - low[i], 0) * lost
                model.require(outcome <= own[i] - opposing[i] + slack)


def g_expressions(model: ResponseModel, side: Side, node: int) -> list[mip.LinExpr]:
    """The g-values of the responder's own amounts on a node, over C."""
    return [
        mip.xsum(factor * row[node] for factor, row in zip(factors, model.amounts, strict=True))
        for factors in side.scoring * side.C
    ]


def score_ranges(side: Side, opponent: Mix) -> tuple[np.ndarray, np.ndarray]:
    """The least and the most that each g can be: opposing strategies × g-values × nodes."""
    return (
        side.scoring @ (side.low - opponent.allocations),
        side.scoring @ (side.high - opponent.allocations),
    )
