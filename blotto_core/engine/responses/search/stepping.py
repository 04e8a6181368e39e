"""Search for whole robots of several types: simulated annealing in whole steps."""

import numpy as np

from blotto_core.engine.runtime.compiled import RandomState, below, inner, kernel, uniform
from blotto_core.engine.sides.flows import add_up, route, scatter, sibling, transfer
from blotto_core.engine.sides.network import Network
from blotto_core.engine.sides.scoring import mean_outcome
from blotto_core.game.arrays import Floats, Ints


@inner
def _node_payoff(
    scoring: Floats, scores: Floats, chances: Floats, amounts: Floats, node: int
) -> float:
    g1 = g2 = g3 = 0.0
    for row in range(len(amounts)):
        g1 += scoring[0, row] * amounts[row, node]
        g2 += scoring[1, row] * amounts[row, node]
        g3 += scoring[2, row] * amounts[row, node]
    return mean_outcome(scores, chances, node, g1, g2, g3)


@kernel
def step_whole(
    stacked: Network,
    links: Network,
    free_nodes: Ints,
    scoring: Floats,
    weights: Floats,
    scores: Floats,
    chances: Floats,
    allocations: Floats,
    given: int,
    steps: int,
    first_heat: float,
    state: RandomState,
) -> None:
    """Improve each allocation in place. The first ``given`` start as they are, the rest anew.

    A step passes some robots of each type, either way, between two nodes. In ``stacked``, type t
    on node n is node t × nodes + n. ``scoring`` is 3 × types and ``scores`` nodes × 3 × opposing
    strategies; a linear game repeats its one score.
    """
    rows, size = allocations.shape[1:]
    flow, room = np.empty(len(stacked.sources)), np.empty(rows * size)
    trail = np.empty((4, rows * size), np.int64)
    payoffs, shift = np.empty(size), np.empty(rows)
    for index in range(len(allocations)):
        amounts = allocations[index]
        flat = amounts.reshape(rows * size)
        if index < given:
            route(stacked, flat, flow, room, trail)
        else:
            scatter(stacked, flow, state)
        add_up(stacked, flow, flat)
        for node in range(size):
            payoffs[node] = weights[node] * _node_payoff(scoring, scores, chances, amounts, node)
        for step in range(steps):
            one = free_nodes[below(state, len(free_nodes))]
            other = sibling(links, one, state)
            while other == one or uniform(state) < 0.15:
                other = sibling(links, other, state)
            stride, surely = uniform(state) ** 3, below(state, rows)
            for row in range(rows):
                shift[row] = 0.0
                if row == surely or uniform(state) * rows < 1.2:
                    sign = 1.0 if uniform(state) < 0.5 else -1.0
                    held = amounts[row, one if sign > 0 else other]
                    shift[row] = sign * np.ceil(stride * uniform(state) * held)
            heat = first_heat * 0.02 ** (step / steps)
            needed = payoffs[one] + payoffs[other] + heat * np.log(uniform(state) + 1e-12)
            for _ in range(2):  # The second time round takes the step back.
                for row in range(rows):
                    giver, taker = (one, other) if shift[row] > 0 else (other, one)
                    moved = abs(shift[row])
                    if moved > 0:
                        offset = row * size
                        moved = transfer(
                            stacked, flow, offset + giver, offset + taker, moved, trail
                        )
                    amounts[row, giver] -= moved
                    amounts[row, taker] += moved
                    shift[row] = -moved if shift[row] > 0 else moved
                for node in (one, other):
                    payoffs[node] = _node_payoff(scoring, scores, chances, amounts, node)
                    payoffs[node] *= weights[node]
                if payoffs[one] + payoffs[other] >= needed:
                    break
