"""The best narrow mix from many starts: all get a few steps, and ever fewer get ever more."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from blotto_core.engine.oracles.moving.mover import VERY_FEW, Mover
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_STEPS_PER_START = 60


class _Stage(NamedTuple):
    share: float  # Of all the steps.
    boldness: float
    heat: float  # Of the leader's loss.
    kept: int
    varies: bool = False  # Whether it also tries the leader with a plan exchanged.
    is_checked: bool = False  # Whether its leader then meets a thorough search.


_FOR_FEW_PLANS = (
    _Stage(0.16, 1.5, 0.5, 2),
    _Stage(0.07, 0.6, 0.3, 1),
    _Stage(0.38, 1, 0.3, 4, varies=True),
    _Stage(0.2, 0.6, 0.18, 2),
    _Stage(0.11, 0.3, 0.12, 1),
    _Stage(0.05, 0.1, 0.08, 1, is_checked=True),
    _Stage(0.03, 0.04, 0.04, 1),
)
_FOR_MORE_PLANS = (
    _Stage(0.5, 2, 1, 3),
    _Stage(0.25, 0.7, 0.5, 1, is_checked=True),
    _Stage(0.13, 0.3, 0.25, 1, is_checked=True),
    _Stage(0.12, 0.1, 0.08, 1),
)


def successive_halving(
    mover: Mover,
    new_start: Callable[[], Mix],
    steps: int,
    first_loss: float,
    due: float,
    holes: Callable[[Mix, float, bool], Floats],
) -> Mix:
    """A mix's loss is what its best rival earns beyond ``due``.

    ``holes(mix, loss, thorough)`` gives responses from another search, since a mix may lead only
    by a hole that its rivals have missed.
    """
    field, loss = [new_start()], first_loss
    width = len(field[0])
    stages = _FOR_FEW_PLANS if 1 < width <= VERY_FEW else _FOR_MORE_PLANS
    starts = max(1, min(int(stages[0].share * steps) // _STEPS_PER_START, 80 // width))
    # The best two or three plans may look nothing like those of an equilibrium.
    field += [mover.scattered(width) if i % 2 else new_start() for i in range(1, starts)]
    seen: list[Floats] = []

    def exposure(mix: Mix) -> float:
        return mover.strongest_rivals(mix, 1)[1]

    for stage in stages:
        if stage.varies:
            field += _variants(field[0], np.concatenate(seen), 2 * (starts - 1))
        each = max(5, int(stage.share * steps / len(field)))
        field = [mover.moved(mix, each, stage.heat * loss, stage.boldness) for mix in field]
        seen += [mix.allocations for mix in field]
        field = sorted(field, key=exposure)[: 2 * stage.kept]
        for mix in field:
            mover.beware(holes(mix, loss, stage.is_checked and mix is field[0]))
        field = sorted(field, key=exposure)[: stage.kept]
        loss = max(exposure(field[0]) - due, 1e-4 * first_loss)
    return field[0]


def _variants(mix: Mix, offers: Floats, count: int) -> list[Mix]:
    """The mix with its least likely plan replaced, each time by the offer most unlike the rest."""
    distances = np.abs(offers[:, None] - mix.allocations).sum(axis=(2, 3)).min(axis=1)
    variants = []
    for _ in range(count):
        allocations, newcomer = np.array(mix.allocations), offers[distances.argmax()]
        allocations[mix.probabilities.argmin()] = newcomer
        variants.append(Mix(mix.probabilities, allocations))
        distances = np.minimum(distances, np.abs(offers - newcomer).sum(axis=(1, 2)))
    return variants
