"""The General Lotto games whose solutions open a classic game. In them, armies add up on average.

A fine lattice takes seconds to solve, so a rough one goes first and gives a band meanwhile.
"""

from dataclasses import dataclass

import numpy as np

from blotto_core.engine.responses.exact.lattice import common_step, is_classic
from blotto_core.engine.runtime.pairs import Pair
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats, Ints

_LEAST_LEADS = 12  # Shorter ladders of amounts settle at once, with mixes that are easier to read.
_MOST_AMOUNTS = 4000  # On all nodes together. Joining grows with the cube of this.
_MOST_ENTRIES = 100_000  # Of the linear program.
_ROUGH_STEPS_PER_NODE = 10
_ROUGH_STEPS = (120, 300)  # The fewest and the most in the larger army.
_LEAST_COARSENING = 2.5  # With less, a rough lattice is hardly quicker than the true one.


@dataclass(frozen=True)
class Lotto:
    """One side's view, in steps. ``width`` is C, and ``caps`` the most on each node."""

    step: float
    weights: Floats
    caps: Ints
    own: int
    opposing: int
    width: float
    is_rough: bool


def lotto_games(sides: Pair[Side], is_warm: bool) -> list[Pair[Lotto]]:
    """In the order to solve them. A warm start is not given up for a rough mix alone."""
    side, size = sides[0], max(len(each.links.targets) for each in sides)
    if not all(map(is_classic, sides)) or side.most_robots < _LEAST_LEADS * side.C:
        return []
    step = common_step(side)
    exact = _in_steps(sides, step, is_rough=False) if step else []
    rough_step = side.most_robots / np.clip(_ROUGH_STEPS_PER_NODE * size, *_ROUGH_STEPS)
    finest = step if step and exact else max(side.C, float(side.whole))
    if rough_step < _LEAST_COARSENING * finest or (is_warm and not exact):
        return exact
    return _in_steps(sides, rough_step, is_rough=True) + exact


def _in_steps(sides: Pair[Side], step: float, is_rough: bool) -> list[Pair[Lotto]]:
    first, second = (_lotto(side, step, is_rough) for side in sides)
    return [(first, second)] if first and second else []


def _lotto(side: Side, step: float, is_rough: bool) -> Lotto | None:
    """None if the marginals are no help."""
    nodes, width = side.links.targets, max(side.ramp_width / step, float(is_rough))
    own, opposing = (round(side.game.start(p).sum() / step) for p in (side.player, 3 - side.player))
    # An army that can outdo the other on all nodes but one mostly needs just a few plans.
    if max(own, opposing) >= max(2, len(nodes) - 1) * min(own, opposing):
        return None
    weights = side.weights[nodes] / (side.weights[nodes].sum() or 1)
    # Lotto bids go up to twice a node's share of the larger army, and further on a coarse lattice.
    caps = np.minimum(own, np.ceil(3 * max(own, opposing) * weights + 2 * width)).astype(np.int64)
    if not own < caps.sum() <= min(_MOST_AMOUNTS, _MOST_ENTRIES / (2 * width)):
        return None
    return Lotto(step, len(nodes) * weights, caps, own, opposing, width, is_rough)
