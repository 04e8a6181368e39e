"""One node's *profit*: its payoff less the cost of its amounts, at given prices.

A ``query`` is 3 × types: the low and the high ends of a region in the node's coordinates, and the
prices per unit of a coordinate.
"""

import numpy as np

from blotto_core.engine.proofs.cyclic.box_tree import (
    BLOCK_COUNT,
    CHILD,
    DEEPEST,
    HEIGHT,
    LOW,
    PATTERN,
    SLOPE,
    WIDTH,
    WORK_LEFT,
    Forest,
    low_end,
    refit,
    split,
)
from blotto_core.engine.proofs.cyclic.planes import (
    PARTS,
    Terms,
    highest,
    larger,
    node_payoff,
    smaller,
)
from blotto_core.engine.runtime.compiled import strict_inner, strict_kernel, strict_shared
from blotto_core.game.arrays import Floats

FROM, TO, PRICE = 0, 1, 2  # The rows of a query.
_WORK_PER_VISIT = 80


_Axis = tuple[float, float, float, float, float]


@strict_inner
def _axis(block: Floats, query: Floats, kind: int) -> _Axis:
    first, width = block[LOW + kind], block[WIDTH + kind]
    return first, width, query[FROM, kind], query[TO, kind], query[PRICE, kind]


@strict_inner
def _gain(axis: _Axis, step: float, slope: float) -> float:
    """The most that one type adds to a part's height, less its cost."""
    first, width, least, most, price = axis
    start = first + step * width
    low, high = larger(start, least), smaller(start + width, most)
    best = high if slope > price else low
    gain = slope * (best - (start + 0.5 * width)) - price * best
    return gain if low <= high else -np.inf


@strict_shared
def _part_profits(patterns: Floats, block: Floats, query: Floats, profits: Floats) -> None:
    """The most that each part's plane, less the cost, reaches in the region."""
    steps = patterns[int(block[PATTERN])]
    first, second, third = _axis(block, query, 0), _axis(block, query, 1), _axis(block, query, 2)
    for part in range(PARTS):  # One long loop gets vector instructions, and short ones do not.
        profits[part] = (
            block[HEIGHT + part]
            + _gain(first, steps[0, part], block[SLOPE + part])
            + _gain(second, steps[1, part], block[SLOPE + PARTS + part])
            + _gain(third, steps[2, part], block[SLOPE + 2 * PARTS + part])
        )


@strict_inner
def _best_end(patterns: Floats, block: Floats, part: int, query: Floats, kind: int) -> float:
    """The coordinate at which a part's plane, less the cost, is highest in the region."""
    start = low_end(patterns, block, kind, part)
    if block[SLOPE + kind * PARTS + part] > query[PRICE, kind]:
        return smaller(start + block[WIDTH + kind], query[TO, kind])
    return larger(start, query[FROM, kind])


@strict_inner
def _take(profits: Floats, profit: float) -> int:
    """Cross off a part that has this, the highest, profit."""
    chosen = 0
    for part in range(1, PARTS):
        chosen = part if profits[part] >= profit else chosen
    profits[chosen] = -np.inf
    return chosen


@strict_kernel
def most_profit(
    forest: Forest,
    terms: Terms,
    node: int,
    query: Floats,
    known: float,
    tolerance: float,
    offer: Floats,
) -> float:
    """A ceiling on a node's profit in a region, by a descent that takes the highest part first.

    Parts are split until none is more than ``tolerance`` above the best profit met, or ``known``,
    unless the work or the table runs out. The tolerance widens as ``known`` is beaten, since the
    prices will then change anyway. ``offer`` gets the best point that beats it, and its payoff.
    """
    blocks, patterns, counts, path = forest.blocks, forest.patterns, forest.counts, forest.path
    best, enough, ceiling = known, known + tolerance, -np.inf
    depth, entered, offer[3], corner = -1, node, -np.inf, forest.scratch
    while True:
        if entered >= 0:
            depth += 1
            path[0, depth], path[2, depth] = entered, counts[BLOCK_COUNT]
            _part_profits(patterns, blocks[entered], query, forest.profits[depth])
            counts[WORK_LEFT] -= _WORK_PER_VISIT
        block, entered = blocks[path[0, depth]], -1
        profit = highest(forest.profits[depth])
        if profit <= enough:
            ceiling = larger(ceiling, profit)
            if depth == 0:
                return ceiling
            if counts[BLOCK_COUNT] > path[2, depth] or path[0, depth] + 1 == path[2, depth]:
                refit(
                    patterns, blocks[path[0, depth - 1]], path[1, depth - 1], block, forest.scratch
                )
            depth -= 1
            continue
        part = _take(forest.profits[depth], profit)
        if block[CHILD + part] == 0:
            for kind in range(3):
                corner[kind] = _best_end(patterns, block, part, query, kind)
            point = corner[0], corner[1], corner[2]
            earned = payoff = node_payoff(terms, node, point)
            counts[WORK_LEFT] -= 40 + terms.chances.shape[1] // 3
            for kind in range(3):
                earned -= query[PRICE, kind] * point[kind]
            if earned > best:
                best, enough = earned, earned + tolerance + 0.3 * (earned - known)
                offer[0], offer[1], offer[2], offer[3] = point[0], point[1], point[2], payoff
            spent = counts[WORK_LEFT] <= 0 or counts[BLOCK_COUNT] == len(blocks)
            if profit <= enough or spent or depth + 1 == DEEPEST:
                ceiling = larger(ceiling, profit)
                continue
            split(forest, terms, node, block, part)
        path[1, depth], entered = part, int(block[CHILD + part])
