"""The most that two groups of nodes earn together, as a curve over the robots that they share.

A curve is an array of 2 × corners: amounts in rising order, then payoffs, which never fall.
"""

import numpy as np

from blotto_core.engine.runtime.compiled import strict_inner, strict_kernel
from blotto_core.game.arrays import Floats

_MOST_CORNERS = 20_000


class TooManyCorners(Exception):
    """The tolerance is too fine for these curves."""


def convolve(first: Floats, second: Floats, most: float, tolerance: float) -> Floats:
    """t ↦ max first(a) + second(t − a), for t up to ``most``, `simplified`.

    The best a has one of the curves on a corner where its slope falls, or at an end. So the
    result is the upper envelope of copies of each curve, shifted to those corners of the other.
    """
    least = first[0, 0] + second[0, 0]
    most = min(most, first[0, -1] + second[0, -1])
    if most <= least:
        return np.array([[least], [first[1, 0] + second[1, 0]]])
    buffers = np.empty((2, 2, _MOST_CORNERS))
    buffers[0, :, :2] = [least, most], [first[1, 0] + second[1, 0]] * 2
    steepest = max(_slopes(first).max(initial=0), _slopes(second).max(initial=0))
    count = 2
    for curve, other in ((first, second), (second, first)):
        # Falling this steeply on the left, and flat on the right, a copy adds nothing there.
        span = 2 * (most - least + other[0, -1] - other[0, 0])
        ends = np.array([[-span], [-span * steepest]]) + curve[:, :1], [[span], [0]] + curve[:, -1:]
        peaks = np.concatenate([[True], np.diff(_slopes(other)) < 0, [True]])[: other.shape[1]]
        shifts = np.ascontiguousarray(other[:, peaks])
        count = _raise_to_copies(buffers, count, np.hstack([ends[0], curve, ends[1]]), shifts)
        if count < 0:
            raise TooManyCorners
    return simplified(buffers[0, :, :count], tolerance)


def simplified(curve: Floats, tolerance: float) -> Floats:
    """A curve with fewer corners that is never below this one, nor twice ``tolerance`` above."""
    kept = np.zeros(curve.shape[1], np.bool_)
    _mark_corners(np.ascontiguousarray(curve), tolerance, kept)
    fewer = np.ascontiguousarray(curve[:, kept])
    fewer[1] += (curve[1] - np.interp(curve[0], *fewer)).max()
    return fewer


def _slopes(curve: Floats) -> Floats:
    return np.diff(curve[1]) / np.diff(curve[0])


@strict_kernel
def _mark_corners(curve: Floats, tolerance: float, kept: np.ndarray) -> None:
    """Extend each chord while it stays in the cone of slopes that the skipped corners allow."""
    anchor, least, most = 0, -np.inf, np.inf
    kept[0] = kept[len(kept) - 1] = True
    for corner in range(1, len(kept)):
        run, rise = curve[0, corner] - curve[0, anchor], curve[1, corner] - curve[1, anchor]
        if not least <= rise / run <= most:
            anchor, least, most = corner - 1, -np.inf, np.inf
            kept[anchor] = True
            run, rise = curve[0, corner] - curve[0, anchor], curve[1, corner] - curve[1, anchor]
        least, most = max(least, (rise - tolerance) / run), min(most, (rise + tolerance) / run)


@strict_inner
def _between(curve: Floats, right: int, amount: float) -> float:
    share = (amount - curve[0, right - 1]) / (curve[0, right] - curve[0, right - 1])
    return curve[1, right - 1] + share * (curve[1, right] - curve[1, right - 1])


@strict_inner
def _raise(old: Floats, count: int, curve: Floats, right: float, up: float, new: Floats) -> int:
    """Write the larger of ``old`` and the shifted ``curve`` into ``new``. Returns its corners."""
    own, other, written = 1, 1, 1
    amount = old[0, 0]
    while curve[0, other] + right <= amount:
        other += 1
    held, offered = old[1, 0], _between(curve, other, amount - right) + up
    new[0, 0], new[1, 0] = amount, max(held, offered)
    while own < count:
        last_amount, last_held, last_lead = amount, held, offered - held
        amount = min(old[0, own], curve[0, other] + right)
        held, offered = _between(old, own, amount), _between(curve, other, amount - right) + up
        lead = offered - held
        if lead * last_lead <= 0 and lead != last_lead:
            share = last_lead / (last_lead - lead)
            crossing = last_amount + share * (amount - last_amount)
            if new[0, written - 1] < crossing < amount:
                new[0, written], new[1, written] = crossing, last_held + share * (held - last_held)
                written += 1
            elif crossing >= amount:
                lead = 0.0
        is_corner = lead == 0 or amount == old[0, count - 1]
        if amount == old[0, own]:
            own, is_corner = own + 1, is_corner or lead < 0
        while curve[0, other] + right <= amount:
            other, is_corner = other + 1, is_corner or lead > 0
        if is_corner:
            new[0, written], new[1, written] = amount, max(held, offered)
            written += 1
    return written


@strict_kernel
def _raise_to_copies(buffers: Floats, count: int, curve: Floats, shifts: Floats) -> int:
    """Raise the curve in ``buffers[0]`` to each copy. Returns its corners, or -1 if too many."""
    for copy in range(shifts.shape[1]):
        if 2 * (count + curve.shape[1]) > buffers.shape[2]:
            return -1
        old, new = buffers[copy % 2], buffers[1 - copy % 2]
        count = _raise(old, count, curve, shifts[0, copy], shifts[1, copy], new)
    for corner in range(count if shifts.shape[1] % 2 else 0):
        buffers[0, 0, corner], buffers[0, 1, corner] = buffers[1, 0, corner], buffers[1, 1, corner]
    return count
