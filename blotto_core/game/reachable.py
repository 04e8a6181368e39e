"""Where one type of robot can be after one move.

The set is the arrival totals of a flow along the allowed moves, which makes it the base of a
polymatroid: a linear objective is largest when each source sends all to its best neighbour.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.linear_program import LinearProgram
from blotto_core.game.validation import ScenarioError

_TOLERANCE = 1e-7  # Of the total amount.


class ReachableSet:
    """One player's options for one robot type. Get it from `Scenario.reachable_set`.

    ``start`` holds the amounts before the move; ``low`` and ``high`` are the least and the most
    that each node can hold after it. With ``whole`` robots, the set is its whole points only.
    """

    def __init__(self, start: Floats, sources: Ints, targets: Ints, whole: bool = False) -> None:
        self.start = start
        self.whole = whole
        used = start[sources] > 0
        self._sources, self._targets = sources[used], targets[used]
        self._allowed = np.zeros((len(start), len(start)), dtype=bool)
        self._allowed[self._sources, self._targets] = True
        self.high: Floats = start @ self._allowed
        self.low: Floats = (start * (self._allowed.sum(axis=1) == 1)) @ self._allowed

    def maximise(self, direction: ArrayLike) -> Floats:
        """A vertex at which ``direction · amounts`` is largest."""
        best = np.where(self._allowed, self._per_node("direction", direction), -np.inf).argmax(1)
        return np.bincount(best, self.start, len(self.start)).astype(np.float64)

    def vertices(self, limit: int = 10_000) -> Floats | None:
        """Every vertex, a row each, or None if there are more than ``limit``."""
        # A vertex of a sum of simplices is a sum of vertices, so it grows source by source.
        # A choice of targets is a vertex when the preferences that it reveals have no cycle.
        size = len(self.start)
        partial: list[tuple[tuple[int, ...], tuple[int, ...]]] = [((), (0,) * size)]
        sources = np.flatnonzero(self.start > 0)
        for source in sources:
            options = np.flatnonzero(self._allowed[source]).tolist()
            option_bits = sum(1 << option for option in options)
            grown = []
            for chosen, below in partial:
                beaten = 0
                for option in options:
                    beaten |= below[option]
                for target in options:
                    bit = 1 << target
                    if beaten & bit:
                        continue
                    lower = (beaten | option_bits) & ~bit
                    closure = tuple(
                        under | lower if node == target or under & bit else under
                        for node, under in enumerate(below)
                    )
                    grown.append(((*chosen, target), closure))
                if len(grown) > limit:
                    return None
            partial = grown
        amounts = self.start[sources]
        return np.array(
            [np.bincount(np.array(chosen, dtype=int), amounts, size) for chosen, _ in partial],
            dtype=np.float64,
        )

    def points(self, limit: int = 10_000) -> Floats | None:
        """Every allocation of whole robots, a row each; None if robots divide or past ``limit``."""
        if not self.whole:
            return None
        ways, group = np.unique(self._allowed, axis=0, return_inverse=True)
        points = np.zeros((1, len(self.start)))
        for way, amount in zip(ways, np.bincount(group.ravel(), self.start), strict=True):
            options = np.flatnonzero(way)
            if len(options) < 2:
                points[:, options] += amount
                continue
            # One group's splits alone are a lower limit, and spare the work below.
            if math.comb(int(amount) + len(options) - 1, len(options) - 1) > limit:
                return None
            splits = _splits(int(amount), way)
            grown = points[:0]
            for batch in np.array_split(splits, 1 + len(splits) * len(points) // (4 * limit)):
                sums = (batch[:, None] + points).reshape(-1, len(way))
                grown = _distinct(np.concatenate([grown, sums]))
                if len(grown) > limit:
                    return None
            points = grown
        return points

    def projection(self, nodes: Sequence[int]) -> Floats:
        """Points whose hull is exactly the set's shadow on up to three nodes (by index)."""
        if not 1 <= len(nodes) <= 3:
            raise ScenarioError(f"nodes: choose one to three nodes, got {len(nodes)}.")
        points = []
        for rest, *ranks in itertools.permutations(range(len(nodes) + 1)):
            direction = np.full(len(self.start), float(rest))
            direction[list(nodes)] = ranks
            points.append(self.maximise(direction)[list(nodes)])
        return np.unique(points, axis=0)

    def sample(self, rng: np.random.Generator, count: int) -> Floats:
        """Random points: each source splits its robots uniformly at random among its moves."""
        size = len(self.start)
        points = np.zeros((count, size))
        for source in np.flatnonzero(self.start > 0):
            options = np.flatnonzero(self._allowed[source])
            shares, amount = rng.dirichlet(np.ones(len(options)), count), self.start[source]
            points[:, options] += (
                rng.multinomial(int(amount), shares) if self.whole else amount * shares
            )
        return points

    def flows(self, amounts: ArrayLike) -> Floats | None:
        """The moves that give ``amounts`` with the fewest robots travelling, or None if none do.

        Entry [i, j] is the amount that goes from node i to node j; [i, i] stays.
        """
        wanted = self._per_node("amounts", amounts)
        size, total = len(self.start), self.start.sum()
        flows = np.zeros((size, size))
        if (
            not abs(wanted.sum() - total) <= _TOLERANCE * total
            or wanted.min() < -_TOLERANCE * total
        ):
            return None
        if self.whole:
            nearest = np.rint(wanted)
            if np.abs(wanted - nearest).max() > _TOLERANCE or nearest.sum() != total:
                return None
            wanted = nearest
        if total == 0:
            return flows
        # Delivering one more robot is worth more than any chain of moves that it may take.
        costs = (self._sources != self._targets) - (size + 1.0)
        program = LinearProgram(costs, primal_feasibility_tolerance=1e-10)
        moves, ones = np.arange(len(costs)), np.ones(len(costs))
        for ends, most in ((self._sources, self.start), (self._targets, np.maximum(wanted, 0))):
            program.constrain_sparse(size, ends, moves, ones, upper=most / total)
        if not program.solve():  # Moving nobody is feasible, so there always is an optimum.
            raise ArithmeticError("HiGHS could not work out whether these amounts are reachable.")
        if (shares := program.solution).sum() < 1 - _TOLERANCE:
            return None
        flows[self._sources, self._targets] = np.maximum(shares, 0) * total
        if not self.whole:
            return flows
        flows = np.rint(flows)  # The vertices of a flow problem with whole amounts are whole.
        return flows if (flows.sum(axis=0) == wanted).all() else None

    def contains(self, amounts: ArrayLike) -> bool:
        """Whether the robots can be moved to give ``amounts``."""
        return self.flows(amounts) is not None

    def _per_node(self, field: str, values: ArrayLike) -> Floats:
        array = np.asarray(values, dtype=np.float64)
        if array.shape != self.start.shape:
            raise ScenarioError(
                f"{field}: expected {len(self.start)} numbers, one per node, "
                f"got shape {array.shape}."
            )
        return array


def _splits(amount: int, way: NDArray[np.bool_]) -> Floats:
    """Every way to share ``amount`` among the nodes marked in ``way``, by stars and bars."""
    places, bars = amount + int(way.sum()) - 1, int(way.sum()) - 1
    chosen = itertools.chain.from_iterable(itertools.combinations(range(places), bars))
    cuts = np.fromiter(chosen, np.int64).reshape(-1, bars)
    splits = np.zeros((len(cuts), len(way)))
    splits[:, way] = np.diff(cuts, axis=1, prepend=-1, append=places) - 1
    return splits


def _distinct(points: Floats) -> Floats:
    ordered = points[np.lexsort(points.T[::-1])]
    return ordered[np.concatenate([[True], (ordered[1:] != ordered[:-1]).any(axis=1)])]
