"""The Lagrangian bound: with a price on every amount, the nodes can be bounded one by one.

For any prices, payoff = Σ (node's payoff − cost of its amounts) + cost of the allocation. The
box trees bound each term of the sum, and the greedy rule gives the dearest reachable allocation.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.proofs.box_tree import (
    BASE,
    CHILDREN,
    HIGH,
    LOOSENESS,
    LOW,
    SLOPE,
    refit_to_halves,
    split,
)
from blotto_core.engine.proofs.planes import Terms, node_payoff
from blotto_core.engine.runtime.compiled import inner, kernel
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

DEEPEST = 200
# Places in `Forest.counts`. Work is counted in visits to a box.
BOX_COUNT, WORK_LEFT = 0, 1


class Forest(NamedTuple):
    """A box tree per node, rooted in the row of that node's index."""

    terms: Terms
    boxes: Floats
    counts: Ints
    stack: Ints


@inner
def _best_corner(box: Floats, region: Floats, prices: Floats, corner: Floats) -> float:
    """The most that the box's plane less the cost reaches in the region, and where."""
    profit, empty = box[BASE], False
    for kind in range(3):
        low = max(box[LOW + kind], region[LOW + kind])
        high = min(box[HIGH + kind], region[HIGH + kind])
        empty |= low > high
        corner[kind] = high if box[SLOPE + kind] > prices[kind] else low
        profit += box[SLOPE + kind] * (corner[kind] - box[LOW + kind]) - prices[kind] * corner[kind]
    return -np.inf if empty else profit


@inner
def _best_profit(
    forest: Forest,
    node: int,
    region: Floats,
    prices: Floats,
    known: float,
    tolerance: float,
    offer: Floats,
    corner: Floats,
) -> float:
    """A ceiling, no lower than ``known``, on a node's payoff less cost within a region.

    If it is higher, ``offer`` gets the amounts where it is reached, and the plane's height there.
    """
    boxes, stack, counts = forest.boxes, forest.stack, forest.counts
    best, depth = known, 1
    stack[0] = node
    while depth > 0:
        depth -= 1
        row = stack[depth]
        counts[WORK_LEFT] -= 1
        if row < 0:
            refit_to_halves(boxes, -row - 1)
            continue
        profit = _best_corner(boxes[row], region, prices, corner)
        if profit <= best:
            continue
        tight = boxes[row, LOOSENESS] <= tolerance or depth + 3 > len(stack)
        if tight and depth + 3 <= len(stack):
            # Looseness is a guess from a few points, and this corner is the one that matters.
            excess = profit - node_payoff(forest.terms, node, corner[0], corner[1], corner[2])
            for kind in range(3):
                excess += prices[kind] * corner[kind]
            counts[WORK_LEFT] -= 3 + len(forest.terms.probabilities) // 30
            tight = excess <= 2 * tolerance
            boxes[row, LOOSENESS] = max(boxes[row, LOOSENESS], excess / 2)
        if boxes[row, CHILDREN] == 0 and not tight:
            tight = counts[WORK_LEFT] <= 0 or counts[BOX_COUNT] + 2 > len(boxes)
            if not tight:
                split(forest.terms, node, boxes, row, counts[BOX_COUNT])
                counts[BOX_COUNT] += 2
                counts[WORK_LEFT] -= 30 + len(forest.terms.probabilities) // 2
                # Every box still on the way down will be refitted once its halves are done.
                stack[depth] = -row - 1
                depth += 1
        elif not tight and counts[WORK_LEFT] % 8 == 0:
            stack[depth] = -row - 1
            depth += 1
        if tight:
            best, offer[3] = profit, profit
            for kind in range(3):
                offer[kind] = corner[kind]
                offer[3] += prices[kind] * corner[kind]
            continue
        first = int(boxes[row, CHILDREN])
        stack[depth], stack[depth + 1] = first, first + 1
        depth += 2
    return best


@kernel
def lagrangian_bound(
    forest: Forest,
    networks: tuple[Network, ...],
    start: Floats,
    regions: Floats,
    prices: Floats,
    known: Floats,
    tolerance: float,
    offers: Floats,
) -> float:
    """A ceiling on the payoff of reachable allocations within the nodes' regions.

    ``prices`` is nodes × types. Where a node's profit can beat ``known``, its row of ``offers``
    says how; otherwise that row ends in -inf.
    """
    corner = np.empty(3)
    bound, magnitude = 0.0, 0.0
    for node in range(len(regions)):
        offers[node, 3] = -np.inf
        bound += _best_profit(
            forest, node, regions[node], prices[node], known[node], tolerance, offers[node], corner
        )
        for kind in range(3):
            magnitude += abs(prices[node, kind])
    for kind in range(3):
        network = networks[kind]
        for source in range(len(network.supply)):
            dearest = -np.inf
            for move in range(network.first_out[source], network.first_out[source + 1]):
                dearest = max(dearest, prices[network.targets[move], kind])
            bound += start[kind, source] * dearest
        forest.counts[WORK_LEFT] -= len(network.targets) // 12
    return bound + 1e-14 * magnitude  # Amounts are at most 1, so this covers the costs' rounding.
