"""A proof for one row of robots by dynamic programming over nested groups of nodes.

Against a good mix, curves are combs, and whether their teeth add up to the robots at hand is a
subset-sum problem, on which branching stalls. Here no envelope stands in for a curve. What is
given up instead is every limit on the amounts but these: a group gets no more than its sources
hold. Nodes join the groups with which they share a source, dearest first. Where that gives up too
much, a node's range is cut in two.
"""

import heapq
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from blotto_core.engine.proofs.sharing import Sharing, TooManyCorners
from blotto_core.engine.responses.exact.one_row import Branching
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.sides.curves import Curves, payoff_curves
from blotto_core.engine.sides.network import Network
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_MOST_BOXES = 2000
_BRANCHING_WORK = 300_000
_BOXES_PER_SLICE = 4


def nested_optimum(
    network: Network, curves: Curves, prices: Floats, tolerance: float, clock: Clock
) -> tuple[float, Floats]:
    """A ceiling at most twice ``tolerance`` above the program's optimum, and its amounts.

    Any ``prices`` give a valid one, and the envelopes' a good one.
    """
    sharing = Sharing()
    groups: list[tuple[int, NDArray[np.bool_]]] = []  # Each with its sources.
    for node in np.argsort(-prices, kind="stable").tolist():
        sources = own = network.move_between[:, node] >= 0
        group, apart = sharing.taker(node), []
        for other, theirs in groups:
            if (theirs & own).any():
                sources = sources | theirs
                group = sharing.joined(group, other, float(network.supply @ sources))
            else:
                apart.append((other, theirs))
        groups = [*apart, (group, sources)]
    # A curve for each node, and fewer convolutions.
    return sharing.optimum(curves, tolerance / (2 * len(prices)), clock)


@dataclass(order=True)
class _Box:
    rank: float  # The negated ceiling, so that the highest comes first.
    curves: list[Floats] = field(compare=False)


class NestedProver:
    def __init__(self, side: Side, opponent: Mix, clock: Clock) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        self._clock = clock
        whole = payoff_curves(side, opponent)
        self._margin = 2 * (side.rounding_margin + whole.error)
        self._boxes = [_Box(-side.simple_ceiling(opponent), whole.apart())]
        self._set_aside = -np.inf

    def advance(self, found: float, goal: float) -> Findings:
        side, responses = self._side, [self._side.no_findings().allocations]
        for _ in range(_BOXES_PER_SLICE):
            if self.exhausted or self._ceiling <= goal or self._clock.expired:
                break
            responses += self._tighten(heapq.heappop(self._boxes), found, goal - self._margin)
            self.exhausted |= not 0 < len(self._boxes) < _MOST_BOXES
        # A goal inside the margin for rounding is out of reach, so coming near it must do.
        self.exhausted |= goal <= found + self._margin and self._ceiling <= found + 2 * self._margin
        allocations = side.nearest_reachable(np.concatenate(responses))
        return Findings(allocations, side.payoffs(allocations, self._opponent), self._ceiling)

    @property
    def _ceiling(self) -> float:
        return max([self._set_aside, *(-box.rank for box in self._boxes[:1])]) + self._margin

    def _tighten(self, box: _Box, found: float, goal: float) -> list[Floats]:
        """Lower the box's ceiling, and put it back, whole or in halves. Returns responses."""
        packed = Curves.together(box.curves)
        branching = Branching(self._side, packed, _BRANCHING_WORK)
        prices, cut = branching.begin()
        findings = branching.advance(found, max(0.0, goal - found), _BRANCHING_WORK)
        ceiling, responses = min(-box.rank, findings.ceiling), [findings.allocations]
        tolerance = max(goal - found, (ceiling - found) / 4) / 4
        if cut is None or ceiling <= goal:
            self._set_aside = max(self._set_aside, ceiling)
            return responses
        try:
            bound, point = nested_optimum(self._side.links, packed, prices, tolerance, self._clock)
            ceiling = min(ceiling, bound)
            responses.append(point[None, None])
        except (TooManyCorners, Interrupted) as cause:
            self.exhausted = isinstance(cause, TooManyCorners)
        halves = [box.curves]
        if ceiling > max(goal, found + 3 * tolerance):  # A finer tolerance would not be enough.
            node, corner = cut
            curve = box.curves[node]
            parts = curve[:, : corner + 1], curve[:, corner:]
            halves = [[*box.curves[:node], part, *box.curves[node + 1 :]] for part in parts]
        for curves in halves:
            heapq.heappush(self._boxes, _Box(-ceiling, curves))
        return responses
