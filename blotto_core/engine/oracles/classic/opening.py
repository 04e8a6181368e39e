"""A side's first mix in a classic game. Like any other, it counts only once it is proved."""

import numpy as np

from blotto_core.engine.oracles.classic.joining import join
from blotto_core.engine.oracles.classic.marginals import lotto_marginals
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Side
from blotto_core.game.mix import Mix

_MOST_AMOUNTS = 4000  # On all nodes together. Joining grows with the cube of this.
_MOST_ENTRIES = 100_000  # Of the linear program.


def opening_mix(side: Side, step: float, rng: np.random.Generator, clock: Clock) -> Mix | None:
    """``step`` is that of the game's lattice. None if the marginals are no help."""
    nodes, width = side.links.targets, side.ramp_width / step
    own, opposing = (round(side.game.start(p).sum() / step) for p in (side.player, 3 - side.player))
    # An army that can outdo the other on all nodes but one mostly needs just a few plans.
    if max(own, opposing) >= max(2, len(nodes) - 1) * min(own, opposing):
        return None
    weights = side.weights[nodes] / (side.weights[nodes].sum() or 1)
    # Lotto bids go up to twice a node's share of the larger army, and further on a coarse lattice.
    caps = np.minimum(own, np.ceil(3 * max(own, opposing) * weights + 2 * width)).astype(np.int64)
    if not own < caps.sum() <= min(_MOST_AMOUNTS, _MOST_ENTRIES / (2 * width)):
        return None
    mix = None
    for interior in (False, True):
        clock.check()
        marginals = lotto_marginals(len(nodes) * weights, caps, own, opposing, width, interior)
        if marginals is None:
            continue
        joint = join(marginals, own, rng, clock)
        if joint is None and interior:
            # Odd amounts on five nodes never make 100, but nearby ones still make a good start.
            blurred = [np.convolve(each, [0.02, 0.96, 0.02])[1:-1] for each in marginals]
            joint = join([each / each.sum() for each in blurred], own, rng, clock)
        if joint:
            chances, counts, met = joint
            allocations = np.zeros((len(chances), *side.start.shape))
            allocations[:, 0, nodes] = step * counts
            mix = Mix(chances, allocations)
            if met:
                break
    return mix
