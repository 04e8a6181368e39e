"""A classic game as a General Lotto game on a lattice, in which armies add up only on average."""

from dataclasses import dataclass

import numpy as np

from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats, Ints

_MOST_AMOUNTS = 4000  # On all nodes together. Joining grows with the cube of this.
_MOST_ENTRIES = 100_000  # Of the linear program.


@dataclass(frozen=True)
class Lotto:
    """One side's view, in steps. ``width`` is C, and ``caps`` the most on each node."""

    step: float
    weights: Floats
    caps: Ints
    own: int
    opposing: int
    width: float
    is_rough: bool  # Whether the step is coarser than the game's own.


def lotto_game(side: Side, step: float, is_rough: bool) -> Lotto | None:
    """None if its marginals are no help."""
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
