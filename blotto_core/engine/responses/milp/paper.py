"""An and Zhou's big-M linearisation (section IV-C), with its second lemma's misprint mended."""

import mip
import numpy as np

from blotto_core.engine.responses.milp.cbc import ResponseModel
from blotto_core.engine.responses.milp.compact import g_expressions, score_ranges
from blotto_core.engine.sides.side import Side
from blotto_core.game.mix import Mix


def paper_form(model: ResponseModel, side: Side, opponent: Mix) -> None:
    """outcome = s − t − 1, where s = max(score + 1, 0) and t = max(score − 1, 0)."""
    least, most = score_ranges(side, opponent)
    largest = np.maximum(-least, most).max(axis=1)
    model.earn(-side.total_weight)
    for node, weight in enumerate(side.weights):
        own = g_expressions(model, side, node)
        for k, probability in enumerate(opponent.probabilities):
            opposing = side.scoring @ opponent.allocations[k, :, node]
            g = [mine - theirs for mine, theirs in zip(own, opposing, strict=True)]
            score = g[0]
            if side.cyclic:
                big = 2 * largest[k, node]
                p = _maximum(model, _positive_part(model, g[1] - g[0], big), g[1] - g[2], 2 * big)
                q = _maximum(model, _positive_part(model, g[0] - g[2], big), g[1] - g[2], 2 * big)
                score = g[0] + p - q
            _positive_part(model, score + 1, largest[k, node] + 1, weight * probability)
            _positive_part(model, score - 1, largest[k, node] + 1, -weight * probability)


def _positive_part(model: ResponseModel, f: mip.LinExpr, big: float, payoff: float = 0) -> mip.Var:
    """max(f, 0), for |f| ≤ big."""
    s, z = model.variable(0, big, payoff), model.binary()
    model.require(s >= f)
    model.require(s <= big * z)
    model.require(s <= f + big * (1 - z))
    return s


def _maximum(model: ResponseModel, s: mip.Var, f: mip.LinExpr, big: float) -> mip.Var:
    """max(s, f), for s ≥ 0 and |s − f| ≤ big."""
    t, z = model.variable(0, big), model.binary()
    model.require(t >= f)
    model.require(t >= s)
    model.require(t <= f + big * z)
    model.require(t <= s + big * (1 - z))
    return t
