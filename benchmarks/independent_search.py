"""A far deeper search for a best response, which shares no code with the solver's.

It scores from the game's definition, changes the flows directly, and gives ever longer walks
to the best of thousands of starts. Robots must be cyclic.
"""

import numba
import numpy as np

from blotto_core import Mix, Scenario

# Walks, steps per node in each, and the loss first tolerated as a share of the gap.
STAGES = ((2000, 500, 0.5), (200, 5000, 0.4), (24, 30000, 0.2), (8, 30000, 0.01))
OWN_STARTS = 150


@numba.njit(fastmath=True, nogil=True, inline="always")
def _node_payoff(
    amounts: np.ndarray, node: int, rule: np.ndarray, opposing: np.ndarray, chances: np.ndarray
) -> float:
    u, v, w = amounts[0, node], amounts[1, node], amounts[2, node]
    first = rule[0, 0] * u + rule[0, 1] * v + rule[0, 2] * w
    second = rule[1, 0] * u + rule[1, 1] * v + rule[1, 2] * w
    third = rule[2, 0] * u + rule[2, 1] * v + rule[2, 2] * w
    total = 0.0
    for k in range(len(chances)):
        a, b = first - opposing[node, 0, k], second - opposing[node, 1, k]
        c = third - opposing[node, 2, k]
        median = min(max(a, b), max(min(a, b), c))
        total += chances[k] * min(1.0, max(-1.0, median))
    return total


@numba.njit(fastmath=True, nogil=True)
def _walk(
    flows: np.ndarray,
    exits: np.ndarray,
    rule: np.ndarray,
    opposing: np.ndarray,
    chances: np.ndarray,
    weights: np.ndarray,
    steps: int,
    tolerated: float,
    rng: np.random.Generator,
) -> float:
    """Threshold accepting on ``flows`` (type, from, to), which end as the best that were met.

    A row of ``exits`` is a node and two of the places that it can send robots to.
    """
    best_flows, amounts = flows.copy(), flows.sum(axis=1)
    totals, shifts = flows.sum(axis=2), np.zeros(3)
    earned = np.empty(len(weights))
    for node in range(len(weights)):
        earned[node] = weights[node] * _node_payoff(amounts, node, rule, opposing, chances)
    best = payoff = earned.sum()
    for step in range(steps if len(exits) else 0):
        choice = int(rng.random() * len(exits))
        source, giver, taker = exits[choice, 0], exits[choice, 1], exits[choice, 2]
        length = 2 * np.exp(-8 * rng.random())
        for kind in range(3):
            shift = length * totals[kind, source] * (2 * rng.random() - 1) * (rng.random() < 0.6)
            shifts[kind] = min(flows[kind, source, giver], max(-flows[kind, source, taker], shift))
            amounts[kind, giver] -= shifts[kind]
            amounts[kind, taker] += shifts[kind]
        given = weights[giver] * _node_payoff(amounts, giver, rule, opposing, chances)
        taken = weights[taker] * _node_payoff(amounts, taker, rule, opposing, chances)
        gain = given + taken - earned[giver] - earned[taker]
        accepted = gain >= -tolerated * (1 - step / steps) ** 2 * rng.random()
        for kind in range(3):
            if accepted:
                flows[kind, source, giver] -= shifts[kind]
                flows[kind, source, taker] += shifts[kind]
            else:
                amounts[kind, giver] += shifts[kind]
                amounts[kind, taker] -= shifts[kind]
        if accepted:
            earned[giver], earned[taker], payoff = given, taken, payoff + gain
            if payoff > best:
                best = payoff
                best_flows[:] = flows
    flows[:] = best_flows
    return best


def deepest_response(
    game: Scenario, player: int, own: Mix, opponent: Mix, gap: float
) -> np.ndarray:
    """The best allocation found for ``player``. Some walks start from her ``own`` strategies."""
    rng, size, start = np.random.default_rng(player), len(game.nodes), game.start(player)
    i12, i23, i31 = game.ratios
    rule = np.array([[1, i23 * i31, i31], [i12, 1, i12 * i31], [i12 * i23, i23, 1]]) / game.C
    opposing = np.ascontiguousarray(np.einsum("gm,kmn->ngk", rule, opponent.allocations))
    allowed = np.eye(size, dtype=bool) & game.allow_stay
    for tail, head in game.edges:
        allowed[game.nodes.index(tail), game.nodes.index(head)] = True
    exits = np.argwhere(allowed[:, :, None] & allowed[:, None, :] & ~np.eye(size, dtype=bool))

    shares = rng.random((STAGES[0][0], 3, size, size)) ** rng.choice(
        [1, 4, 16], (STAGES[0][0], 3, 1, 1)
    )
    shares = (shares + 1e-30) * allowed
    walkers = start[:, :, None] * shares / np.maximum(shares.sum(axis=3, keepdims=True), 1e-300)
    for index, allocation in enumerate(rng.permutation(own.allocations)[:OWN_STARTS]):
        for kind, amounts in enumerate(allocation):
            walkers[index, kind] = game.reachable_set(player, kind).flows(amounts)

    landscape = rule, opposing, np.array(opponent.probabilities), np.array(game.node_weights)
    for count, steps, share in STAGES:
        walkers, exits = walkers[:count].copy(), np.ascontiguousarray(exits)
        payoffs = [
            _walk(flows, exits, *landscape, steps * size, share * gap, rng) for flows in walkers
        ]
        walkers = walkers[np.argsort(payoffs)[::-1]]
    return walkers[0].sum(axis=1)
