"""Classic games: one army that may be split freely, in which all amounts share a step."""

import functools
import math
from fractions import Fraction

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from blotto_core.engine.sides.curves import Curves
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats

_MOST_STEPS = 3000
_MOST_TABLE_ENTRIES = 30_000_000


def is_classic(side: Side) -> bool:
    """Whether all the side's robots have one choice of nodes, however the graph gives it."""
    return len(side.networks) == 1 and len(side.links.supply) == 1 and not side.swamped


@functools.lru_cache(maxsize=4)
def common_step(side: Side) -> float | None:
    """The largest amount of which C and both players' totals are multiples, unless it is tiny."""
    if not is_classic(side):
        return None
    if side.whole:
        return 1.0 if side.most_robots <= _MOST_STEPS else None
    width = side.C
    totals = np.array([side.game.start(player).sum() for player in (1, 2)])
    parts = (Fraction(total / width).limit_denominator(_MOST_STEPS) for total in totals)
    step = width / math.lcm(*(part.denominator for part in parts))
    fits = max(side.most_robots, width) <= _MOST_STEPS * step and _are_multiples(totals, step, side)
    return step if fits else None


def on_lattice(side: Side, amounts: Floats) -> Floats:
    """Each row in whole robots, or in the game's common step if it has one. Its sum is kept."""
    if step := 1.0 if side.whole else common_step(side):
        return step * np.diff(np.rint(amounts.cumsum(axis=1) / step), axis=1, prepend=0)
    return amounts


def respond_on_lattice(side: Side, curves: Curves) -> Findings | None:
    """The best response by a dynamic program over (node, robots so far); None if it doesn't apply.

    Some best response has every node but one on a corner of its curve. With the corners and the
    total on the lattice, the last node is on it too.
    """
    step = common_step(side)
    if step is None or not _are_multiples(curves.amounts, step, side):
        return None
    total = round(side.links.supply[0] / step)
    tables = []
    for first, end in zip(curves.first, curves.first[1:], strict=False):
        steps, payoffs = np.rint(curves.amounts[first:end] / step), curves.payoffs[first:end]
        enough = steps[payoffs.argmax()]  # More robots than this gain nothing.
        tables.append(np.interp(np.arange(enough + 1), steps, payoffs))
    if total * sum(map(len, tables)) > _MOST_TABLE_ENTRIES:
        return None
    best, choices = np.zeros(total + 1), []  # With at most that many robots.
    for table in tables:
        before = np.concatenate([np.full(len(table) - 1, -np.inf), best])
        sums = sliding_window_view(before, len(table))[:, ::-1] + table
        choices.append(sums.argmax(axis=1))
        best = sums[np.arange(total + 1), choices[-1]]
    counts, left = np.zeros(len(tables)), total
    for node in reversed(range(len(tables))):
        counts[node] = choices[node][left]
        left -= choices[node][left]
    counts[side.links.targets[counts[side.links.targets].argmax()]] += left
    margin = side.rounding_margin + curves.error
    return Findings(step * counts[None, None], best[-1:], float(best[-1]) + margin)


def _are_multiples(amounts: Floats, step: float, side: Side) -> bool:
    # The rounding margin covers a shift of this size.
    return bool(np.abs(amounts - step * np.rint(amounts / step)).max() <= 2e-15 * side.most_robots)
