"""The subgame: the strategies that each player has so far."""

import functools

import numpy as np

from blotto_core.engine.runtime.pairs import Pair
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix

# The cost of an iteration grows with the cube of this.
_MOST_STRATEGIES = 2400


class Strategies:
    """One player's allocations, their latest probabilities, and how long each has lain unused."""

    def __init__(self, first: Mix) -> None:
        self.start_from(first)

    def start_from(self, first: Mix) -> None:
        self.allocations = np.array(first.allocations)
        self.probabilities = np.array(first.probabilities)
        self.solved_count = len(first)  # Those after this many are new since the last solve.
        self.in_basis = np.zeros(len(first), dtype=bool)  # Where the simplex method last ended.
        self._idle = np.zeros(len(first), dtype=np.int64)

    def adopt(self, probabilities: Floats, least: float) -> Mix:
        """The mix with these probabilities, those under ``least`` being dropped."""
        used = probabilities > least
        self.solved_count = len(used)
        self.probabilities = used * probabilities / probabilities[used].sum()
        self._idle = np.where(used | self.in_basis, 0, self._idle + 1)
        return Mix(self.probabilities[used], self.allocations[used])

    def forget(self, patience: int) -> None:
        """Drop strategies unused for ``patience`` iterations, and the least used if too many."""
        ranked = np.lexsort((-self.probabilities, self._idle))[:_MOST_STRATEGIES]
        kept = np.sort(ranked[self._idle[ranked] < patience])
        self.allocations, self._idle = self.allocations[kept], self._idle[kept]
        self.in_basis = self.in_basis[kept]
        self.probabilities = self.probabilities[kept] / self.probabilities[kept].sum()

    def add(self, allocations: Floats, resolution: Floats) -> int:
        """Add those that differ from all others by ``resolution`` somewhere. Returns how many."""
        known = len(self.allocations)
        together = np.concatenate([self.allocations, allocations])
        steps = np.rint(together / resolution).reshape(len(together), -1).astype(np.int64)
        _, firsts = np.unique(steps @ _hash_factors(steps.shape[1]), return_index=True)
        new = np.sort(firsts[firsts >= known])
        self.allocations = np.concatenate([self.allocations, together[new]])
        self.probabilities = np.concatenate([self.probabilities, np.zeros(len(new))])
        self._idle = np.concatenate([self._idle, np.zeros(len(new), dtype=np.int64)])
        self.in_basis = np.concatenate([self.in_basis, np.zeros(len(new), dtype=bool)])
        return len(new)


@functools.cache
def _hash_factors(count: int) -> Ints:
    """Odd, so that sums that wrap round still tell any one changed amount."""
    return np.random.default_rng(0).integers(2**62, size=count) * 2 + 1


Restricted = Pair[Strategies]
