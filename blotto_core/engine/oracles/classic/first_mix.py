"""A side's first mix in a classic game. Like any other, it counts only once it is proved."""

import numpy as np

from blotto_core.engine.oracles.classic.joining import join
from blotto_core.engine.oracles.classic.lotto import Lotto
from blotto_core.engine.oracles.classic.marginals import lotto_marginals
from blotto_core.engine.responses.exact.lattice import on_lattice
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix, merged

_SHAKEN_PLANS = 600


def first_mix(side: Side, lotto: Lotto, rng: np.random.Generator, clock: Clock) -> Mix | None:
    """None if no allocations come near the Lotto game's marginals."""
    mix = None
    for interior in (True,) if lotto.is_rough else (False, True):
        marginals = lotto_marginals(lotto, interior, clock)
        if marginals is None:
            continue
        joint = join(marginals, lotto.own, rng, clock)
        if joint is None and interior:
            # Odd amounts on five nodes never make 100, but nearby ones still make a good start.
            blurred = [np.convolve(each, [0.02, 0.96, 0.02])[1:-1] for each in marginals]
            joint = join([each / each.sum() for each in blurred], lotto.own, rng, clock)
        if joint:
            chances, counts, met = joint
            amounts = lotto.step * counts
            if lotto.is_rough:
                chances, amounts = _shaken(side, chances, counts, rng)
            allocations = np.zeros((len(chances), *side.start.shape))
            allocations[:, 0, side.links.targets] = amounts
            mix = Mix(chances, allocations)
            if met:
                break
    return mix


def _shaken(
    side: Side, chances: Floats, counts: Ints, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Copies of the plans, each off by up to a step, or a lead of C would win all their ties."""
    copies = np.ceil(_SHAKEN_PLANS * chances).astype(np.int64)
    chances, counts = np.repeat(chances / copies, copies), np.repeat(counts, copies, axis=0)
    shares = counts + (counts > 0) * rng.uniform(-1, 1, counts.shape)
    amounts = on_lattice(side, side.links.supply[0] * shares / shares.sum(axis=1, keepdims=True))
    return merged(chances, amounts)
