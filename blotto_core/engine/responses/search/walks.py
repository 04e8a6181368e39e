"""The compiled search that suits a side, made ready for one opposing mix."""

from collections.abc import Callable

import numpy as np

from blotto_core.engine.responses.search.annealing import Landscape, Schedule, anneal
from blotto_core.engine.responses.search.climbing import climb
from blotto_core.engine.responses.search.stepping import step_whole
from blotto_core.engine.runtime.compiled import RandomState
from blotto_core.engine.sides.curves import payoff_curves
from blotto_core.engine.sides.network import lay_out
from blotto_core.engine.sides.scoring import search_precision
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

# Improves allocations in place, of which so many start as they are and the rest anew.
Walk = Callable[[Floats, int, RandomState], None]


def walker(side: Side, opponent: Mix, steps: int, gap_per_node: float) -> Walk:
    if len(side.networks) == 1:
        return _climbing(side, opponent, steps)
    return (_stepping if side.whole else _annealing)(side, opponent, steps, gap_per_node)


def _climbing(side: Side, opponent: Mix, steps: int) -> Walk:
    game = side.links, side.free_nodes, payoff_curves(side, opponent)
    heat = 0.3 * side.total_weight / len(side.weights)
    return lambda walks, given, state: climb(*game, walks, given, steps, heat, state)


def _annealing(side: Side, opponent: Mix, steps: int, gap_per_node: float) -> Walk:
    game = side.networks, side.links, side.low, side.high, side.free_nodes
    land = _landscape(side, opponent)
    schedule = Schedule(steps, 0.2 * gap_per_node, 0.004 * gap_per_node, 1.0, 0.15)
    return lambda walks, given, state: anneal(*game, land, walks, given, schedule, state)


def _stepping(side: Side, opponent: Mix, steps: int, gap_per_node: float) -> Walk:
    from scipy.linalg import block_diag  # Slow to import, and few games come here.

    supplies = np.concatenate([network.supply for network in side.networks])
    ways = block_diag(*(network.move_between >= 0 for network in side.networks))
    thrice = np.arange(3) % len(side.scoring)
    game = lay_out(supplies, ways)[0], side.links, side.free_nodes, side.scoring[thrice]
    scores = np.ascontiguousarray(side.scores(opponent.allocations)[:, thrice])
    land = side.weights, scores, np.array(opponent.probabilities)
    # A whole robot is a long step, so the walk must be hotter than a small gap calls for.
    heat = max(0.2 * gap_per_node, 0.01 * side.total_weight / len(side.weights))
    return lambda walks, given, state: step_whole(*game, *land, walks, given, steps, heat, state)


def _landscape(side: Side, opponent: Mix) -> Landscape:
    # Padding with strategies that are never played spares the vector loops a slow tail.
    padding = -len(opponent) % 16
    scores = np.pad(side.scores(opponent.allocations), ((0, 0), (0, 0), (0, padding)))
    chances = np.pad(opponent.probabilities, (0, padding))
    kept = len(chances) if search_precision(side) is np.float32 else 0
    singles = (
        np.array(scores[:, :, :kept], np.float32, order="C"),
        chances[:kept].astype(np.float32),
    )
    return Landscape(side.scoring, side.weights, scores, chances, *singles)
