"""A tree of boxes per node, split on demand. Each box has a plane above the node's payoff.

A split halves a box four times, into sixteen parts that share a row of one table, a *block*. The
boxes' ends are binary fractions, so the parts cover their box exactly.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.proofs.cyclic.planes import (
    CENTRES,
    G_SLOPES,
    HEIGHTS,
    PARTS,
    SCRATCH_SIZE,
    Terms,
    bound_parts,
    g_values,
    highest,
    scoring_of,
    sort_terms,
)
from blotto_core.engine.runtime.compiled import aligned, strict_inner, strict_shared
from blotto_core.game.arrays import Floats, Ints

# Places in a block. With a number per part: its plane's height at its centre, the slopes (per
# type), and the block of its own parts or 0. Per type: the box's low end, and the parts' width.
HEIGHT, SLOPE, CHILD, LOW, WIDTH = 0, PARTS, 4 * PARTS, 5 * PARTS, 5 * PARTS + 3
PATTERN = 5 * PARTS + 6  # The row of `Forest.patterns` that says where the parts lie.
_BLOCK_SIZE = 5 * PARTS + 8
# Places in `Forest.counts`. Work is counted in units of roughly a nanosecond.
BLOCK_COUNT, WORK_LEFT = 0, 1
DEEPEST = 30
_HALVINGS = 4
_NARROWEST = 2.0**-48


class Forest(NamedTuple):
    """Node n's tree begins with the first part of block n, which is its whole range."""

    blocks: Floats
    patterns: Floats  # Patterns × types × parts: how many widths a part lies from the low end.
    counts: Ints
    path: Ints  # 3 × depth: a descent's blocks, the parts taken, and the blocks that then existed.
    profits: Floats  # Depth × parts: what is still to be looked at in a descent.
    bent: Floats
    scratch: Floats


def plant(weights: Floats, strategies: int, blocks: int) -> Forest:
    size = len(weights)
    table = aligned((size + blocks, _BLOCK_SIZE))
    table[:size] = 0
    table[:size, HEIGHT : HEIGHT + PARTS] = -np.inf
    table[:size, HEIGHT], table[:size, WIDTH : WIDTH + 3] = weights, 1
    first, second = np.divmod(np.arange((_HALVINGS + 1) ** 2)[:, None], _HALVINGS + 1)
    parts = np.arange(PARTS)
    patterns = parts % 2**first, (parts >> first) % 2**second, parts >> (first + second)
    return Forest(
        table,
        np.stack(patterns, axis=1).astype(np.float64),
        np.array([size, 0], np.int64),
        np.zeros((3, DEEPEST), np.int64),
        aligned((DEEPEST, PARTS)),
        aligned((2, strategies)),
        aligned((SCRATCH_SIZE + 7,)),
    )


def fell(forest: Forest, kept: int) -> None:
    """Make room, by forgetting all but the oldest blocks. Their planes stay as tight."""
    children = forest.blocks[:kept, CHILD : CHILD + PARTS]
    children[children >= kept] = 0
    forest.counts[BLOCK_COUNT] = kept


@strict_inner
def low_end(patterns: Floats, block: Floats, kind: int, part: int) -> float:
    return block[LOW + kind] + patterns[int(block[PATTERN]), kind, part] * block[WIDTH + kind]


@strict_shared
def split(forest: Forest, terms: Terms, node: int, parent: Floats, which: int) -> None:
    """Give one part of the ``parent`` block a new block, with planes of its own."""
    patterns, scratch, scoring = forest.patterns, forest.scratch, terms.scoring[node]
    block, sums = forest.blocks[forest.counts[BLOCK_COUNT]], forest.scratch[SCRATCH_SIZE:]
    parent[CHILD + which] = forest.counts[BLOCK_COUNT]
    forest.counts[BLOCK_COUNT] += 1
    for kind in range(3):
        block[LOW + kind] = low_end(patterns, parent, kind, which)
        block[WIDTH + kind] = parent[WIDTH + kind]
    radius = block[WIDTH] / 2, block[WIDTH + 1] / 2, block[WIDTH + 2] / 2
    centre = block[LOW] + radius[0], block[LOW + 1] + radius[1], block[LOW + 2] + radius[2]
    count = sort_terms(terms, node, centre, radius, forest.bent, sums)
    forest.counts[WORK_LEFT] -= 400 + 2 * terms.chances.shape[1] + 30 * count
    # Halve across the types that move the bent terms most.
    block[PATTERN], spill = 0, 0.05 * (sums[4] + sums[5] + sums[6]) + 1e-100
    for _ in range(_HALVINGS):
        across, most = 0, -1.0
        for kind in range(3):
            effect = 0.0
            for g in range(3):
                effect += (sums[4 + g] + spill) * scoring[g, kind] * block[WIDTH + kind]
            if effect > most and block[WIDTH + kind] > _NARROWEST:
                across, most = kind, effect
        block[WIDTH + across] /= 2
        block[PATTERN] += (_HALVINGS + 1, 1, 0)[across]
    radius = block[WIDTH] / 2, block[WIDTH + 1] / 2, block[WIDTH + 2] / 2
    rates, steps = scoring_of(terms, node), patterns[int(block[PATTERN])]
    middle, height, slopes = g_values(rates, centre), sums[0], (sums[1], sums[2], sums[3])
    low = block[LOW] - centre[0], block[LOW + 1] - centre[1], block[LOW + 2] - centre[2]
    for part in range(PARTS):
        offset = (
            low[0] + (2 * steps[0, part] + 1) * radius[0],
            low[1] + (2 * steps[1, part] + 1) * radius[1],
            low[2] + (2 * steps[2, part] + 1) * radius[2],
        )
        rise = g_values(rates, offset)
        scratch[HEIGHTS + part] = (
            height + slopes[0] * rise[0] + slopes[1] * rise[1] + slopes[2] * rise[2]
        )
        for g in range(3):
            scratch[CENTRES + g * PARTS + part] = middle[g] + rise[g]
            scratch[G_SLOPES + g * PARTS + part] = slopes[g]
    bound_parts(terms, node, forest.bent[0][:count], radius, scratch)
    for part in range(PARTS):
        block[HEIGHT + part], block[CHILD + part] = scratch[HEIGHTS + part], 0
        for kind in range(3):
            slope = 0.0
            for g in range(3):
                slope += scratch[G_SLOPES + g * PARTS + part] * scoring[g, kind]
            block[SLOPE + kind * PARTS + part] = slope


@strict_shared
def _trend(steps: Floats, block: Floats, kind: int) -> float:
    """A slope that follows the parts' heights by least squares, or else the mean of theirs."""
    last, moment, total = steps[kind, PARTS - 1], 0.0, 0.0
    for part in range(PARTS):
        moment += (steps[kind, part] - last / 2) * block[HEIGHT + part]
        total += block[SLOPE + kind * PARTS + part]
    spread = PARTS * last * (last + 2) / 12
    return moment / (spread * block[WIDTH + kind]) if last else total / PARTS


@strict_inner
def _rise(own_slope: float, slope: float, offset: float, width: float) -> float:
    """How far a part's plane can gain on another along one type. ``offset`` is in widths."""
    return (abs(own_slope - slope) / 2 - slope * offset) * width


@strict_shared
def refit(patterns: Floats, parent: Floats, which: int, block: Floats, scratch: Floats) -> None:
    """Replace a part's plane by one resting on those of its ``block``, if lower on average."""
    steps = patterns[int(block[PATTERN])]
    slopes = _trend(steps, block, 0), _trend(steps, block, 1), _trend(steps, block, 2)
    middle = steps[0, PARTS - 1] / 2, steps[1, PARTS - 1] / 2, steps[2, PARTS - 1] / 2
    width = block[WIDTH], block[WIDTH + 1], block[WIDTH + 2]
    for part in range(PARTS):
        own = block[SLOPE + part], block[SLOPE + PARTS + part], block[SLOPE + 2 * PARTS + part]
        scratch[part] = (
            block[HEIGHT + part]
            + _rise(own[0], slopes[0], steps[0, part] - middle[0], width[0])
            + _rise(own[1], slopes[1], steps[1, part] - middle[1], width[1])
            + _rise(own[2], slopes[2], steps[2, part] - middle[2], width[2])
        )
    height = highest(scratch)
    if height < parent[HEIGHT + which]:
        parent[HEIGHT + which] = height
        for kind in range(3):
            parent[SLOPE + kind * PARTS + which] = slopes[kind]
