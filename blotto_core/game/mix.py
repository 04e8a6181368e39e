"""A mixed strategy."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from blotto_core.game.arrays import Floats, Ints, frozen
from blotto_core.game.validation import ScenarioError


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Mix:
    """K allocations (K × types × nodes), and the probability of playing each."""

    probabilities: Floats
    allocations: Floats

    def __init__(self, probabilities: ArrayLike, allocations: ArrayLike) -> None:
        try:
            chances, amounts = frozen(probabilities), frozen(allocations)
        except (TypeError, ValueError, OverflowError):
            raise ScenarioError(
                "probabilities and allocations: expected regular tables of numbers."
            ) from None
        if chances.ndim != 1 or amounts.ndim != 3 or len(chances) != len(amounts):
            raise ScenarioError(
                "allocations: expected one table of types × nodes per probability, got shapes "
                f"{amounts.shape} and {chances.shape}."
            )
        if not ((chances >= 0).all() and abs(chances.sum() - 1) <= 1e-6):
            raise ScenarioError("probabilities: must be non-negative and sum to 1.")
        if not (np.isfinite(amounts).all() and (amounts >= 0).all()):
            raise ScenarioError("allocations: amounts must be finite and not negative.")
        vars(self).update(probabilities=chances, allocations=amounts)

    def __len__(self) -> int:
        return len(self.probabilities)

    def __repr__(self) -> str:
        return f"<Mix of {len(self)} strategies>"


def merged(probabilities: Floats, allocations: Floats) -> tuple[Floats, Floats]:
    """The same, with each allocation once."""
    distinct, places = np.unique(allocations, axis=0, return_inverse=True)
    return np.bincount(places.ravel(), probabilities).astype(np.float64), distinct


def draws(mix: Mix, rng: np.random.Generator, count: int) -> Floats:
    """That many allocations, each drawn from the mix."""
    return mix.allocations[
        rng.choice(len(mix), count, p=mix.probabilities / mix.probabilities.sum())
    ]


def even_draws(mix: Mix, count: int, offset: float = 0.5) -> Ints:
    """The strategies at evenly spaced quantiles, the first being ``offset`` of a space from 0."""
    quantiles = (np.arange(count) + offset) / max(count, 1)
    return np.minimum(np.searchsorted(np.cumsum(mix.probabilities), quantiles), len(mix) - 1)


def narrowed(mix: Mix, most: int) -> Mix:
    """The mix itself, or if it is wider than ``most``, evenly spaced draws from it."""
    if len(mix) <= most:
        return mix
    kept, counts = np.unique(even_draws(mix, most), return_counts=True)
    return Mix(counts / most, mix.allocations[kept])
