"""How robots are best shared out among takers, by convolving their curves in a given order.

A *group* is some takers, with the curve of the most that they earn from at most so many robots.
"""

from functools import cached_property

import numpy as np

from blotto_core.engine.proofs.convolution import best_share, convolve, excerpt, simplify
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.compiled import strict_kernel
from blotto_core.engine.sides.curves import Curves
from blotto_core.game.arrays import Floats, Ints

_TAKER, _JOINED, _GIVEN = range(3)
_MOST_CORNERS = 20_000
_WORK_PER_CALL = 2_000_000  # In pairs of corners. The clock is read between calls.


class TooManyCorners(Exception):
    """The tolerance is too fine for these curves."""


class Sharing:
    """An order of convolutions, which serves for any curves. Each method adds a numbered group."""

    def __init__(self) -> None:
        self._parts: list[tuple[int, int, int]] = []
        self._limits: list[tuple[float, float]] = []

    def taker(self, number: int) -> int:
        return self._add((_TAKER, number, number), 0.0, 0.0)

    def joined(self, first: int, second: int, most: float) -> int:
        return self._add((_JOINED, first, second), 0.0, most)

    def given(self, group: int, besides: float, most: float) -> int:
        """The group with ``besides`` robots in hand, as a curve over up to ``most`` more."""
        return self._add((_GIVEN, group, group), besides, most)

    def _add(self, parts: tuple[int, int, int], besides: float, most: float) -> int:
        self._parts.append(parts)
        self._limits.append((float(besides), float(most)))
        return len(self._parts) - 1

    @cached_property
    def _tables(self) -> tuple[Ints, Floats]:
        """No group can be added once these are in use."""
        return np.array(self._parts, np.int64), np.array(self._limits)

    def optimum(self, takers: Curves, tolerance: float, clock: Clock) -> tuple[float, Floats]:
        """A ceiling on what the outermost groups earn together, and each taker's amount.

        Each taker and each convolution raises it by at most twice ``tolerance``.
        """
        parts, limits = self._tables
        store, starts = np.empty(4 * _MOST_CORNERS), np.zeros(len(parts) + 1, np.int64)
        buffers, done = np.empty((3, 2, _MOST_CORNERS)), 0
        while done < len(parts):
            clock.check()
            if starts[done] + 2 * _MOST_CORNERS > len(store):
                store = np.concatenate([store, np.empty_like(store)])
            done = _build(parts, limits, takers, float(tolerance), store, starts, done, buffers)
            if done < 0:
                raise TooManyCorners
        amounts = np.zeros(len(takers.first) - 1)
        ceiling = _share_out(parts, limits, store, starts, np.full(len(parts), np.inf), amounts)
        return float(ceiling), amounts


@strict_kernel
def _build(
    parts: Ints,
    limits: Floats,
    takers: Curves,
    tolerance: float,
    store: Floats,
    starts: Ints,
    done: int,
    buffers: Floats,
) -> int:
    """Store further groups' curves. Returns how many are done, or -1 if one has too many corners.

    ``parts`` is groups × (kind, first part, second part), and ``limits`` groups × (robots in hand,
    most robots). Group g's curve is ``store[starts[g] : starts[g + 1]]``: amounts, then payoffs.
    """
    exact, simple, work = buffers[0], buffers[1], 0
    while done < len(parts) and work < _WORK_PER_CALL and starts[done] + exact.size <= len(store):
        kind, one, other = parts[done, 0], parts[done, 1], parts[done, 2]
        if kind == _TAKER:
            count = takers.first[one + 1] - takers.first[one]
            for corner in range(min(count, exact.shape[1])):
                exact[0, corner] = takers.amounts[takers.first[one] + corner]
                exact[1, corner] = takers.payoffs[takers.first[one] + corner]
        else:
            first = store[starts[one] : starts[one + 1]].reshape((2, -1))
            second = store[starts[other] : starts[other + 1]].reshape((2, -1))
            if kind == _JOINED:
                count = convolve(first, second, limits[done, 1], buffers)
                work += first.shape[1] * second.shape[1]
            else:
                count = excerpt(first, limits[done, 0], limits[done, 1], simple)
        if not 0 < count <= exact.shape[1] - 2:
            return -1
        if kind != _GIVEN:
            count = simplify(exact, count, tolerance, simple)
        for corner in range(count):
            store[starts[done] + corner] = simple[0, corner]
            store[starts[done] + count + corner] = simple[1, corner]
        starts[done + 1] = starts[done] + 2 * count
        done += 1
    return done


@strict_kernel
def _share_out(
    parts: Ints, limits: Floats, store: Floats, starts: Ints, totals: Floats, amounts: Floats
) -> float:
    """Fill ``amounts``, from the outermost groups in. Returns the most that those earn.

    ``totals`` is what each group is handed. It starts infinite, and stays so for the outermost.
    """
    earned = 0.0
    for group in range(len(parts) - 1, -1, -1):
        kind, one, other = parts[group, 0], parts[group, 1], parts[group, 2]
        middle = (starts[group] + starts[group + 1]) // 2
        if totals[group] == np.inf:
            highest = -np.inf
            for place in range(middle, starts[group + 1]):
                highest = max(highest, store[place])
            earned += highest
        total = min(totals[group], store[middle - 1]) + limits[group, 0]
        if kind == _TAKER:
            amounts[one] = total
        elif kind == _GIVEN:
            totals[one] = total
        else:
            first = store[starts[one] : starts[one + 1]].reshape((2, -1))
            second = store[starts[other] : starts[other + 1]].reshape((2, -1))
            totals[one] = best_share(first, second, total)
            totals[other] = total - totals[one]
    return earned
