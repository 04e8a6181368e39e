"""Search for one robot type: exact line searches between pairs of nodes, from many starts.

Every step ends on a corner of a payoff curve or on the edge of the reachable set, which is
where best responses lie, so the loop can close the gap exactly.
"""

import numpy as np

from blotto_core.engine.runtime.compiled import RandomState, below, inner, kernel, uniform
from blotto_core.engine.sides.curves import Curves
from blotto_core.engine.sides.flows import add_up, route, scatter, sibling, transfer
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints


@inner
def _segment(curves: Curves, node: int, amount: float) -> int:
    """The corner that starts the segment holding ``amount``."""
    low, count = curves.first[node], curves.first[node + 1] - 1 - curves.first[node]
    while count > 1:
        half = count >> 1
        low += half * (curves.amounts[np.uint64(low + half)] <= amount)
        count -= half
    return low


@inner
def _along(curves: Curves, slopes: Floats, corner: int | np.uint64, amount: float) -> float:
    return curves.payoffs[corner] + slopes[corner] * (amount - curves.amounts[corner])


@inner
def _best_shift(
    curves: Curves,
    slopes: Floats,
    amounts: Floats,
    giver: int,
    taker: int,
    most: float,
    noise: float,
    state: RandomState,
) -> float:
    """The amount up to ``most`` that is best moved, each candidate's payoff blurred by noise."""
    down, up = _segment(curves, giver, amounts[giver]), _segment(curves, taker, amounts[taker])
    held, got = amounts[giver], amounts[taker]
    best = _along(curves, slopes, down, held) + _along(curves, slopes, up, got)
    best += noise * uniform(state)
    best_shift, lowest, highest = 0.0, curves.first[giver], curves.first[taker + 1] - 2
    while True:
        # Unsigned, so that no time goes on allowing for negative indices.
        left, right = np.uint64(down), np.uint64(up)
        to_lower, to_upper = held - curves.amounts[left], curves.amounts[np.uint64(up + 1)] - got
        shift = min(min(to_lower, to_upper), most)
        payoff = _along(curves, slopes, left, held - shift)
        payoff += _along(curves, slopes, right, got + shift)
        if payoff + noise > best and (payoff := payoff + noise * uniform(state)) > best:
            best, best_shift = payoff, shift
        down, up = down - (to_lower < to_upper), up + (to_lower >= to_upper)
        if shift >= most or down < lowest or up > highest:
            return best_shift


@inner
def _direct_room(network: Network, flow: Floats, giver: int, taker: int) -> float:
    room = 0.0
    for slot in range(network.first_in[giver], network.first_in[giver + 1]):
        move = network.moves_in[slot]
        room += flow[move] * (network.move_between[network.sources[move], taker] >= 0)
    return room


@kernel
def climb(
    network: Network,
    free_nodes: Ints,
    curves: Curves,
    allocations: Floats,
    given: int,
    steps: int,
    heat: float,
    state: RandomState,
) -> None:
    """Improve each allocation in place. The first ``given`` start as they are, the rest anew."""
    size = allocations.shape[2]
    flow, room = np.empty(len(network.sources)), np.empty(size)
    trail = np.empty((4, max(network.move_between.shape)), np.int64)
    slopes = np.empty(len(curves.amounts))  # From each corner to the next.
    for corner in range(len(slopes) - 1):
        run = curves.amounts[corner + 1] - curves.amounts[corner]
        slopes[corner] = (curves.payoffs[corner + 1] - curves.payoffs[corner]) / max(run, 1e-300)
    for index in range(len(allocations)):
        amounts = allocations[index, 0]
        if index < given:
            route(network, amounts, flow, room, trail)
        else:
            scatter(network, flow, state)
        add_up(network, flow, amounts)
        first_noise = heat * uniform(state) ** 3
        for step in range(steps):
            noise = first_noise * max(0.0, 1 - 1.5 * step / steps) ** 2 + 1e-12 * heat
            giver = free_nodes[below(state, len(free_nodes))]
            taker = sibling(network, giver, state)
            # Most steps re-route directly, and need not look at what lies beyond that.
            most = _direct_room(network, flow, giver, taker) if uniform(state) < 0.85 else np.inf
            while uniform(state) < 0.25:
                taker, most = sibling(network, taker, state), np.inf
            if taker == giver or most <= 0:
                continue
            shift = _best_shift(curves, slopes, amounts, giver, taker, most, noise, state)
            if shift <= 0:
                continue
            moved = transfer(network, flow, giver, taker, shift, trail)
            if 0 < moved < shift:
                kept = _best_shift(curves, slopes, amounts, giver, taker, moved, noise, state)
                moved -= transfer(network, flow, taker, giver, moved - kept, trail)
            amounts[giver] -= moved
            amounts[taker] += moved
        add_up(network, flow, amounts)
