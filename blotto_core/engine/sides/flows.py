"""Flows of one robot type along the moves: changing them, and finding them."""

import numpy as np

from blotto_core.engine.runtime.compiled import RandomState, below, inner, kernel, uniform
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

_ANY_NODE = -1


@inner
def _find_chain(
    network: Network, flow: Floats, giver: int, taker: int, room: Floats, trail: Ints, reach: int
) -> int:
    """Breadth-first search for re-routings that pass robots from giver to taker.

    With no taker named, any node with ``room`` will do. Returns the node reached, or -1.
    ``trail`` rows: the move that a node would gain on, the move given up for it, the queue,
    and the sources already opened.
    """
    for node in range(trail.shape[1]):
        trail[0, node] = -1
        trail[3, node] = 0
    trail[0, giver] = 0
    trail[2, 0] = giver
    head, tail = 0, 1
    while head < min(tail, reach):
        node = trail[2, head]
        head += 1
        for slot in range(network.first_in[node], network.first_in[node + 1]):
            old = network.moves_in[slot]
            source = network.sources[old]
            if flow[old] <= 0 or trail[3, source]:
                continue
            trail[3, source] = 1
            for new in range(network.first_out[source], network.first_out[source + 1]):
                other = network.targets[new]
                if trail[0, other] < 0:
                    trail[0, other], trail[1, other] = new, old
                    if other == taker or (taker == _ANY_NODE and room[other] > 0):
                        return other
                    trail[2, tail] = other
                    tail += 1
    return -1


@inner
def _shift_chain(
    network: Network, flow: Floats, giver: int, taker: int, amount: float, trail: Ints
) -> float:
    node = taker
    while node != giver:
        amount = min(amount, flow[trail[1, node]])
        node = network.targets[trail[1, node]]
    node = taker
    while node != giver:
        flow[trail[0, node]] += amount
        flow[trail[1, node]] -= amount
        node = network.targets[trail[1, node]]
    return amount


@inner
def transfer(
    network: Network, flow: Floats, giver: int, taker: int, amount: float, trail: Ints
) -> float:
    """Re-route up to ``amount`` from giver to taker, no other node changing. Returns how much."""
    left = amount
    for slot in range(network.first_in[giver], network.first_in[giver + 1]):
        old = network.moves_in[slot]
        new = network.move_between[network.sources[old], taker]
        if new >= 0:
            part = min(left, flow[old])
            flow[old] -= part
            flow[new] += part
            left -= part
            if left <= 0:
                return amount
    # Long chains seldom help a search, and looking for them is slow on large graphs.
    while left > 1e-14 * amount and _find_chain(network, flow, giver, taker, flow, trail, 8) >= 0:
        left -= _shift_chain(network, flow, giver, taker, left, trail)
    return amount - left


@inner
def route(
    network: Network, start: Floats, amounts: Floats, flow: Floats, room: Floats, trail: Ints
) -> None:
    """Fill ``flow`` so as to deliver as much of ``amounts`` as can be (a maximum flow)."""
    dust = 0.0
    for node in range(len(start)):
        room[node] = amounts[node]
        dust += 1e-15 * start[node]
    for source in range(len(start)):
        left = start[source]
        for move in range(network.first_out[source], network.first_out[source + 1]):
            target = network.targets[move]
            last = move == network.first_out[source + 1] - 1
            flow[move] = left if last else max(0.0, min(left, room[target]))
            room[target] -= flow[move]
            left -= flow[move]
    for giver in range(len(start)):
        while room[giver] < -dust:
            taker = _find_chain(network, flow, giver, _ANY_NODE, room, trail, len(start))
            if taker < 0:
                break
            part = _shift_chain(network, flow, giver, taker, min(-room[giver], room[taker]), trail)
            room[giver] += part
            room[taker] -= part


@inner
def add_up(network: Network, flow: Floats, amounts: Floats) -> None:
    for node in range(len(amounts)):
        amounts[node] = 0.0
    for move in range(len(flow)):
        amounts[network.targets[move]] += flow[move]


@inner
def scatter(network: Network, start: Floats, flow: Floats, whole: bool, state: RandomState) -> None:
    """A random flow, in which each source sends all one way if ``whole``."""
    for source in range(len(start)):
        first, end = network.first_out[source], network.first_out[source + 1]
        chosen = first + below(state, end - first)
        total = 0.0
        for move in range(first, end):
            flow[move] = (move == chosen) * 1.0 if whole else uniform(state) ** 3 + 1e-9
            total += flow[move]
        for move in range(first, end):
            flow[move] = start[source] * (flow[move] / total)


@inner
def sibling(network: Network, node: int, state: RandomState) -> int:
    """A random node that shares a source with this one; it may be the node itself."""
    first, end = network.first_in[node], network.first_in[node + 1]
    source = network.sources[network.moves_in[first + below(state, end - first)]]
    first, end = network.first_out[source], network.first_out[source + 1]
    return network.targets[first + below(state, end - first)]


@kernel
def make_reachable(network: Network, start: Floats, allocations: Floats) -> Floats:
    size = start.shape[1]
    flow, room = np.empty(len(network.sources)), np.empty(size)
    trail = np.empty((4, size), np.int64)
    for index in range(len(allocations)):
        for row in range(len(start)):
            route(network, start[row], allocations[index, row], flow, room, trail)
            add_up(network, flow, allocations[index, row])
    return allocations


@kernel
def move_alike(network: Network, merged_start: Floats, merged: Floats, start: Floats) -> Floats:
    """Move every type in ``start`` in the shares that take ``merged_start`` to ``merged``."""
    size = len(merged_start)
    flow, room = np.empty(len(network.sources)), np.empty(size)
    trail = np.empty((4, size), np.int64)
    allocations = np.zeros((len(merged), len(start), size))
    for index in range(len(merged)):
        route(network, merged_start, merged[index], flow, room, trail)
        for move in range(len(flow)):
            if flow[move] > 0:
                source, target = network.sources[move], network.targets[move]
                share = flow[move] / merged_start[source]
                for row in range(len(start)):
                    allocations[index, row, target] += share * start[row, source]
    return allocations
