"""The most that two groups of nodes earn together, as a curve over the robots that they share.

A curve is an array of 2 × corners: amounts in rising order, then payoffs, which never fall.
"""

import numpy as np

from blotto_core.engine.runtime.compiled import strict_inner, strict_shared
from blotto_core.game.arrays import Floats


@strict_inner
def _slope(curve: Floats, left: int, right: int) -> float:
    return (curve[1, right] - curve[1, left]) / (curve[0, right] - curve[0, left])


@strict_shared
def simplify(curve: Floats, size: int, tolerance: float, fewer: Floats) -> int:
    """Write ``fewer`` corners: never below the first ``size``, nor twice ``tolerance`` above.

    Each chord is extended while it stays in the cone of slopes that the skipped corners allow.
    All are then lifted above every skipped corner. Returns how many corners they have.
    """
    anchor, count, lift = 0, 1, 0.0
    fewer[0, 0], fewer[1, 0] = curve[0, 0], curve[1, 0]
    while anchor + 1 < size:
        end, least, most = anchor, -np.inf, np.inf
        while end + 1 < size and (end == anchor or least <= _slope(curve, anchor, end + 1) <= most):
            end += 1
            run, rise = curve[0, end] - curve[0, anchor], curve[1, end] - curve[1, anchor]
            least, most = max(least, (rise - tolerance) / run), min(most, (rise + tolerance) / run)
        slope = _slope(curve, anchor, end)
        for skipped in range(anchor + 1, end):
            chord = curve[1, anchor] + slope * (curve[0, skipped] - curve[0, anchor])
            lift = max(lift, curve[1, skipped] - chord)
        fewer[0, count], fewer[1, count] = curve[0, end], curve[1, end]
        anchor, count = end, count + 1
    for corner in range(count):
        fewer[1, corner] += lift
    return count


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


@strict_shared
def convolve(first: Floats, second: Floats, most: float, buffers: Floats) -> int:
    """Write t ↦ max first(a) + second(t − a), for t up to ``most``, into ``buffers[0]``.

    The best a has one of the curves on a corner where its slope falls, or at an end. So the
    result is the upper envelope of copies of each curve, shifted to those corners of the other.
    Returns its corners, or -1 if they are too many.
    """
    most = min(most, first[0, first.shape[1] - 1] + second[0, second.shape[1] - 1])
    least, steepest, count, turn = first[0, 0] + second[0, 0], 0.0, 2, 0
    buffers[0, 0, 0], buffers[0, 0, 1] = least, most
    buffers[0, 1, 0] = buffers[0, 1, 1] = first[1, 0] + second[1, 0]
    if most <= least:
        return 1
    for curve in (first, second):
        for corner in range(1, curve.shape[1]):
            steepest = max(steepest, _slope(curve, corner - 1, corner))
    padded = buffers[2]
    for curve, other in ((first, second), (second, first)):
        size, last = curve.shape[1], other.shape[1] - 1
        if size + 2 > padded.shape[1]:
            return -1
        # Falling this steeply on the left, and flat on the right, a copy adds nothing there.
        span = 2 * (most - least + other[0, last] - other[0, 0])
        padded[0, 0], padded[1, 0] = curve[0, 0] - span, curve[1, 0] - span * steepest
        for corner in range(size):
            padded[0, corner + 1], padded[1, corner + 1] = curve[0, corner], curve[1, corner]
        padded[0, size + 1], padded[1, size + 1] = curve[0, size - 1] + span, curve[1, size - 1]
        for at in range(last + 1):
            if 0 < at < last and _slope(other, at, at + 1) >= _slope(other, at - 1, at):
                continue
            if 2 * (count + size + 2) > padded.shape[1]:
                return -1
            old, new = buffers[turn], buffers[1 - turn]
            count, turn = _raise(old, count, padded, other[0, at], other[1, at], new), 1 - turn
    for corner in range(count * turn):
        buffers[0, 0, corner], buffers[0, 1, corner] = buffers[1, 0, corner], buffers[1, 1, corner]
    return count


@strict_inner
def _height(curve: Floats, amount: float) -> float:
    left, right = 0, curve.shape[1] - 1
    if not curve[0, left] < amount < curve[0, right]:
        return curve[1, left] if amount <= curve[0, left] else curve[1, right]
    while right - left > 1:
        middle = (left + right) // 2
        left, right = (middle, right) if curve[0, middle] <= amount else (left, middle)
    return _between(curve, right, amount)


@strict_shared
def excerpt(curve: Floats, start: float, length: float, part: Floats) -> int:
    """Write t ↦ curve(``start`` + t), for t up to ``length``. Returns its corners."""
    part[0, 0], part[1, 0], count = 0.0, _height(curve, start), 1
    for corner in range(curve.shape[1]):
        if 0 < curve[0, corner] - start < length:
            part[0, count], part[1, count] = curve[0, corner] - start, curve[1, corner]
            count += 1
    part[0, count], part[1, count] = length, _height(curve, start + length)
    return count + (length > 0)


@strict_shared
def best_share(first: Floats, second: Floats, total: float) -> float:
    """The a at which first(a) + second(total − a) is largest."""
    size, best, highest = first.shape[1], 0.0, -np.inf
    most = min(first[0, size - 1], total - second[0, 0])
    for corner in range(size + second.shape[1]):
        share = first[0, corner] if corner < size else total - second[0, corner - size]
        share = max(min(share, most), first[0, 0])
        earned = _height(first, share) + _height(second, total - share)
        if earned > highest:
            best, highest = share, earned
    return best
