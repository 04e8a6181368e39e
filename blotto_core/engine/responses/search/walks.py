"""The compiled search for one row or for whole robots, made ready for one opposing mix."""

from collections.abc import Callable

import numpy as np

from blotto_core.engine.responses.search.climbing import climb
from blotto_core.engine.responses.search.stepping import step_whole
from blotto_core.engine.runtime.compiled import RandomState
from blotto_core.engine.sides.curves import payoff_curves
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

# Improves allocations in place, of which so many start as they are and the rest anew.
Walk = Callable[[Floats, int, RandomState], None]


def walker(side: Side, opponent: Mix, steps: int, gap_per_node: float) -> Walk:
    if len(side.networks) == 1:
        return _climbing(side, opponent, steps)
    return _stepping(side, opponent, steps, gap_per_node)


def _climbing(side: Side, opponent: Mix, steps: int) -> Walk:
    game = side.links, side.free_nodes, payoff_curves(side, opponent)
    heat = 0.3 * side.total_weight / len(side.weights)
    return lambda walks, given, state: climb(*game, walks, given, steps, heat, state)


def _stepping(side: Side, opponent: Mix, steps: int, gap_per_node: float) -> Walk:
    thrice = np.arange(3) % len(side.scoring)
    game = side.places, side.links, side.free_nodes, side.scoring[thrice]
    scores = np.ascontiguousarray(side.scores(opponent.allocations)[:, thrice])
    land = side.weights, scores, np.array(opponent.probabilities)
    # A whole robot is a long step, so the walk must be hotter than a small gap calls for.
    heat = max(0.2 * gap_per_node, 0.01 * side.total_weight / len(side.weights))
    return lambda walks, given, state: step_whole(*game, *land, walks, given, steps, heat, state)
