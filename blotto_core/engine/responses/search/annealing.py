"""Simulated annealing on flows, for many walkers in step.

In one step every walker moves robots along the same chain of nodes, each by its own random amounts.
The innermost loops run over the walkers and have no branches, so they use vector instructions.
A *place* is one row of robots on one node, numbered ``row * nodes + node``.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from blotto_core.engine.responses.search.coarse import MOVES, Coarse, add_coarse_payoffs
from blotto_core.engine.runtime.compiled import RandomState, Singles, below, inner, kernel
from blotto_core.engine.sides.flows import sibling
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

# g-values in fixed point. That is as quick as single precision, and resolves large ratios too.
Ticks = NDArray[np.int32]

# Rows of the table of noise, which the walkers read from a random column on.
LENGTH, LEAP, DIRECTION, LUCK = range(4)
_LONGEST_CHAIN = 6


class Landscape(NamedTuple):
    """The opposing mix, with an even number of strategies."""

    scoring: Floats  # 3 × rows: ticks per robot.
    lead: int  # C, in ticks.
    weights: Floats
    scores: Ticks  # Nodes × 3 × strategies.
    probabilities: Singles
    coarse: Coarse  # Used instead, if it has any terms.


@inner
def median(g1: np.int32, g2: np.int32, g3: np.int32) -> np.int32:
    return max(min(g1, g2), min(max(g1, g2), g3))


@kernel
def arrivals(network: Network, flows: Floats) -> Floats:
    """What flows (moves × walkers) bring to each place (places × walkers)."""
    amounts = np.empty((len(network.first_in) - 1, flows.shape[1]))
    for place in range(len(amounts)):
        for walker in range(flows.shape[1]):
            amounts[place, walker] = 0.0
    for move in range(len(flows)):
        arrived, flow = amounts[network.targets[move]], flows[move]
        for walker in range(len(flow)):
            arrived[walker] += flow[walker]
    return amounts


@inner
def _earn(
    land: Landscape,
    node: int,
    amounts: Floats,
    shifts: Floats,
    sign: float,
    ticks: Ticks,
    payoffs: Singles,
) -> None:
    """Each walker's payoff on one node, were it given ``sign * shifts`` (rows × walkers) more."""
    walkers = len(payoffs)
    for walker in range(walkers):
        payoffs[walker] = 0
        ticks[0, walker] = ticks[1, walker] = ticks[2, walker] = 0
    for row in range(len(shifts)):
        held, shift = amounts[row * len(land.weights) + node], shifts[row]
        for g in range(3):
            rate, score = land.scoring[g, row], ticks[g]
            for walker in range(walkers):
                score[walker] += np.int32(rate * (held[walker] + sign * shift[walker]))
    if len(land.coarse.terms):
        add_coarse_payoffs(land.coarse, node, land.weights[node], ticks, payoffs)
        return
    g1, g2, g3, scores = ticks[0], ticks[1], ticks[2], land.scores[node]
    won, lost = np.int32(land.lead), np.int32(-land.lead)
    worth = np.float32(land.weights[node] / land.lead)
    # Two opposing strategies at a time, which halves the loads and stores.
    for k in range(0, len(land.probabilities), 2):
        a1, a2, a3 = scores[0, k], scores[1, k], scores[2, k]
        b1, b2, b3 = scores[0, k + 1], scores[1, k + 1], scores[2, k + 1]
        chance_a, chance_b = worth * land.probabilities[k], worth * land.probabilities[k + 1]
        for walker in range(walkers):
            own1, own2, own3 = g1[walker], g2[walker], g3[walker]
            a = median(np.int32(own1 - a1), np.int32(own2 - a2), np.int32(own3 - a3))
            b = median(np.int32(own1 - b1), np.int32(own2 - b2), np.int32(own3 - b3))
            earned = chance_a * np.float32(max(lost, min(won, a)))
            payoffs[walker] += earned + chance_b * np.float32(max(lost, min(won, b)))


@inner
def _limit(
    network: Network, flows: Floats, giver: int, taker: int, shift: Floats, room: Floats
) -> None:
    """Cut each walker's ``shift`` to what can be re-routed between two places, either way."""
    ahead, back = room[0], room[1]
    for walker in range(len(shift)):
        ahead[walker] = back[walker] = 0.0
    for slot in range(network.first_in[giver], network.first_in[giver + 1]):
        old = network.moves_in[slot]
        new = network.move_between[network.sources[old], taker]
        if new >= 0:
            for walker in range(len(shift)):
                ahead[walker] += flows[old, walker]
                back[walker] -= flows[new, walker]
    for walker in range(len(shift)):
        shift[walker] = max(back[walker], min(ahead[walker], shift[walker]))


@inner
def _reroute(
    network: Network, flows: Floats, giver: int, taker: int, shift: Floats, left: Floats
) -> None:
    for walker in range(len(shift)):
        left[walker] = shift[walker]
    for slot in range(network.first_in[giver], network.first_in[giver + 1]):
        old = network.moves_in[slot]
        new = network.move_between[network.sources[old], taker]
        if new >= 0:
            given, taken = flows[old], flows[new]
            for walker in range(len(shift)):
                part = max(-taken[walker], min(given[walker], left[walker]))
                given[walker] -= part
                taken[walker] += part
                left[walker] -= part


@inner
def _random_chain(links: Network, free_nodes: Ints, chain: Ints, state: RandomState) -> int:
    """Fill ``chain`` with distinct nodes, of which neighbours share a source. Returns its last."""
    chain[0], last = free_nodes[below(state, len(free_nodes))], 0
    while last == 0 or (last + 1 < len(chain) and below(state, len(chain)) == 0):
        chain[last + 1], is_new = sibling(links, chain[last], state), True
        for earlier in range(last + 1):
            is_new &= chain[earlier] != chain[last + 1]
        last += is_new
    return last


@kernel
def anneal(
    network: Network,
    links: Network,
    free_nodes: Ints,
    spans: Floats,
    land: Landscape,
    flows: Floats,
    amounts: Floats,
    payoffs: Singles,
    schedule: Floats,
    noise: Floats,
    state: RandomState,
) -> None:
    """Take a Metropolis step for each row of ``schedule``, which holds a heat and a stride.

    ``flows`` (moves × walkers) and their ``amounts`` (places × walkers) change in place, and
    ``payoffs`` (nodes × walkers) is filled. ``network`` has the moves between places, and ``links``
    those between nodes. A stride is a share of ``spans`` (rows × nodes), the places' ranges.
    """
    size, walkers = payoffs.shape
    shifts, room = np.empty((len(spans), walkers)), np.empty((2, walkers))
    ticks, trial = np.empty((4, walkers), np.int32), np.empty((2, walkers), np.float32)
    chain, columns = np.empty(_LONGEST_CHAIN, np.int64), noise.shape[1] - walkers
    moves = ticks[MOVES]
    for walker in range(walkers):
        moves[walker] = 1
    for node in range(size):
        _earn(land, node, amounts, amounts[: len(spans)], 0.0, ticks, payoffs[node])
    for step in range(len(schedule)):
        heat, stride = schedule[step, 0], schedule[step, 1]
        last = _random_chain(links, free_nodes, chain, state)
        giver, taker, first = chain[0], chain[last], below(state, columns)
        length, leap, luck = noise[LENGTH][first:], noise[LEAP][first:], noise[LUCK][first:]
        for walker in range(walkers):
            moves[walker] = 0
        for row in range(len(spans)):
            span, shift = min(spans[row, giver], spans[row, taker]), shifts[row]
            direction = noise[DIRECTION][below(state, columns) :]
            for walker in range(walkers):
                shift[walker] = span * direction[walker] * (stride * length[walker] + leap[walker])
            for link in range(last):
                places = row * size + chain[link], row * size + chain[link + 1]
                _limit(network, flows, places[0], places[1], shift, room)
            for walker in range(walkers):
                moves[walker] |= shift[walker] != 0
        _earn(land, giver, amounts, shifts, -1.0, ticks, trial[0])
        _earn(land, taker, amounts, shifts, 1.0, ticks, trial[1])
        accepted, giving, taking = room[0], payoffs[giver], payoffs[taker]
        for walker in range(walkers):
            gain = trial[0, walker] + trial[1, walker] - giving[walker] - taking[walker]
            accepted[walker] = 1.0 if (gain >= heat * luck[walker]) & (moves[walker] > 0) else 0.0
        for end in range(2):
            earned, offered = payoffs[chain[end * last]], trial[end]
            for walker in range(walkers):
                before, after = earned[walker], offered[walker]
                earned[walker] = after if accepted[walker] else before
        for row in range(len(spans)):
            given, taken, shift = (
                amounts[row * size + giver],
                amounts[row * size + taker],
                shifts[row],
            )
            for walker in range(walkers):
                shift[walker] *= accepted[walker]
                given[walker] -= shift[walker]
                taken[walker] += shift[walker]
            for link in range(last):
                places = row * size + chain[link], row * size + chain[link + 1]
                _reroute(network, flows, places[0], places[1], shift, room[1])
