"""Flows of one robot type along the moves: changing them, and finding them."""

import numpy as np

from blotto_core.engine.runtime.compiled import (
    RandomState,
    below,
    inner,
    strict_inner,
    strict_kernel,
)
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

_ANY_NODE = -1


@strict_inner
def _find_chain(
    network: Network, flow: Floats, giver: int, taker: int, room: Floats, trail: Ints, reach: int
) -> int:
    """Breadth-first search for re-routings that pass robots from giver to taker.

    With no taker named, any node with ``room`` will do. Returns the node reached, or -1.
    ``trail`` rows: the move that a node would gain on, the move given up for it, the queue,
    and the sources already opened. It has a column for each node and each source.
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


@strict_inner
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


@strict_inner
def route(network: Network, amounts: Floats, flow: Floats, room: Floats, trail: Ints) -> None:
    """Fill ``flow`` so as to deliver as much of ``amounts`` as can be (a maximum flow)."""
    dust = 0.0
    for node in range(len(amounts)):
        room[node] = amounts[node]
    for source in range(len(network.supply)):
        left = network.supply[source]
        dust += 1e-15 * left
        for move in range(network.first_out[source], network.first_out[source + 1]):
            target = network.targets[move]
            last = move == network.first_out[source + 1] - 1
            flow[move] = left if last else max(0.0, min(left, room[target]))
            room[target] -= flow[move]
            left -= flow[move]
    for giver in range(len(amounts)):
        while room[giver] < -dust:
            taker = _find_chain(network, flow, giver, _ANY_NODE, room, trail, len(amounts))
            if taker < 0:
                break
            part = _shift_chain(network, flow, giver, taker, min(-room[giver], room[taker]), trail)
            room[giver] += part
            room[taker] -= part


@inner
def add_up(network: Network, flow: Floats, amounts: Floats) -> None:
    for node in range(len(amounts)):
        amounts[node] = 0.0
    for move in range(len(network.targets)):
        amounts[network.targets[move]] += flow[move]


@inner
def scatter(network: Network, flow: Floats, state: RandomState) -> None:
    """A random flow, in which each source sends all one way."""
    for source in range(len(network.supply)):
        first, end = network.first_out[source], network.first_out[source + 1]
        chosen = first + below(state, end - first)
        for move in range(first, end):
            flow[move] = network.supply[source] if move == chosen else 0.0


@inner
def sibling(network: Network, node: int, state: RandomState) -> int:
    """A random node that shares a source with this one; it may be the node itself."""
    first, end = network.first_in[node], network.first_in[node + 1]
    source = network.sources[network.moves_in[first + below(state, end - first)]]
    first, end = network.first_out[source], network.first_out[source + 1]
    return network.targets[first + below(state, end - first)]


@strict_kernel
def find_flows(network: Network, amounts: Floats) -> Floats:
    """For each row of ``amounts`` (points × nodes), a flow that delivers as much as can be."""
    flows, room = np.empty((len(amounts), len(network.sources))), np.empty(amounts.shape[1])
    trail = np.empty((4, max(network.move_between.shape)), np.int64)
    for index in range(len(amounts)):
        route(network, amounts[index], flows[index], room, trail)
    return flows


def make_reachable(network: Network, amounts: Floats) -> Floats:
    return arriving(network, find_flows(network, amounts))


def arriving(network: Network, flows: Floats) -> Floats:
    """What flows (any leading axes × moves) bring to each node."""
    amounts = np.zeros((*flows.shape[:-1], network.move_between.shape[1]))
    reached = np.flatnonzero(np.diff(network.first_in))
    if len(reached):
        by_target = flows[..., network.moves_in]
        amounts[..., reached] = np.add.reduceat(by_target, network.first_in[reached], axis=-1)
    return amounts
