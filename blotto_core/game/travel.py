"""Where a robot can be when the battle begins: one set of moves per player and type."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from blotto_core.game.arrays import Floats, Ints

# Lengths that add up to the range but for rounding, as 0.1 + 0.2 do to 0.3, are within it.
_ROUNDING = 1e-12

Moves = tuple[Ints, Ints]


@dataclass(frozen=True, eq=False)
class Travel:
    """The edges that are open to some robots, by node index, and how far those robots get."""

    size: int
    tails: Ints
    heads: Ints
    lengths: Floats
    reach: float  # Speed × horizon.
    allow_stay: bool

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """Entry [i, j] says whether a robot on node i can end on node j."""
        allowed = self._shortest[0] <= self._limit
        np.fill_diagonal(allowed, self.allow_stay)
        loops = self.tails[self.tails == self.heads]
        allowed[loops, loops] = True
        allowed.flags.writeable = False
        return allowed

    @cached_property
    def moves(self) -> Moves:
        """Source and target indices of every move, staying included, sorted by source."""
        return as_moves(self.allowed)

    @property
    def distances(self) -> Floats:
        """Entry [i, j] is the length of the shortest way from i to j, if that is within reach."""
        return self._shortest[0]

    def path(self, source: int, target: int) -> list[int]:
        """The nodes on a shortest way, with both ends. The move must be an allowed one."""
        before, nodes = self._shortest[1][source], [target]
        while nodes[-1] != source:
            nodes.append(int(before[nodes[-1]]))
        return nodes[::-1]

    @property
    def _limit(self) -> float:
        return self.reach * (1 + _ROUNDING)

    @cached_property
    def _shortest(self) -> tuple[Floats, Ints]:
        """Distances within the range, and the last node but one on each way."""
        direct = np.full((self.size, self.size), np.inf)
        direct[self.tails, self.heads] = self.lengths
        if 2 * self.lengths.min(initial=np.inf) > self._limit:
            # No second edge fits, which spares most games the import of SciPy.
            return direct, np.broadcast_to(np.arange(self.size)[:, None], direct.shape)
        from scipy.sparse import csgraph, csr_array

        ends = self.tails.astype(np.int32), self.heads.astype(np.int32)
        graph = csr_array((self.lengths, ends), shape=direct.shape)
        return csgraph.dijkstra(graph, limit=self._limit, return_predecessors=True)


def as_moves(allowed: NDArray[np.bool_]) -> Moves:
    sources, targets = np.nonzero(allowed)
    return sources.astype(np.int64), targets.astype(np.int64)


def any_moves(travels: Sequence[Travel]) -> Moves:
    """The moves that at least one of ``travels`` allows."""
    distinct = set(travels)
    if len(distinct) == 1:
        return travels[0].moves
    return as_moves(np.any([travel.allowed for travel in distinct], axis=0))
