"""Search for cyclic robots: simulated annealing on the flows, from many starts."""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.runtime.compiled import RandomState, Singles, below, inner, kernel, uniform
from blotto_core.engine.sides.flows import add_up, route, scatter, sibling, transfer
from blotto_core.engine.sides.network import Network
from blotto_core.engine.sides.scoring import g_values, mean_outcome
from blotto_core.game.arrays import Floats, Ints


class Landscape(NamedTuple):
    """The opposing mix. Its single-precision copy is empty where that would be too coarse."""

    scoring: Floats
    weights: Floats
    scores: Floats
    probabilities: Floats
    single_scores: Singles
    single_probabilities: Singles


class Schedule(NamedTuple):
    """Temperature, and step length as a share of a node's range, at the first and last step."""

    steps: int
    first_heat: float
    last_heat: float
    first_stride: float
    last_stride: float


@inner
def _node_payoff(land: Landscape, node: int, u: float, v: float, w: float) -> float:
    g1, g2, g3 = g_values(land.scoring, u, v, w)
    if len(land.single_probabilities) == 0:
        return land.weights[node] * mean_outcome(land.scores, land.probabilities, node, g1, g2, g3)
    return land.weights[node] * mean_outcome(
        land.single_scores,
        land.single_probabilities,
        node,
        np.float32(g1),  # type: ignore[arg-type]
        np.float32(g2),  # type: ignore[arg-type]
        np.float32(g3),  # type: ignore[arg-type]
    )


@inner
def _shifted(land: Landscape, amounts: Floats, node: int, shift: Floats, sign: float) -> float:
    u = amounts[0, node] + sign * shift[0]
    v = amounts[1, node] + sign * shift[1]
    return _node_payoff(land, node, u, v, amounts[2, node] + sign * shift[2])


@inner
def _exchange(
    network: Network, flow: Floats, giver: int, taker: int, amount: float, trail: Ints
) -> float:
    """A transfer that runs backwards for a negative amount."""
    if amount > 0:
        return transfer(network, flow, giver, taker, amount, trail)
    return -transfer(network, flow, taker, giver, -amount, trail) if amount < 0 else 0.0


@kernel
def anneal(
    networks: tuple[Network, ...],
    links: Network,
    low: Floats,
    high: Floats,
    free_nodes: Ints,
    land: Landscape,
    allocations: Floats,
    given: int,
    schedule: Schedule,
    state: RandomState,
) -> None:
    """Improve each allocation in place. The first ``given`` start as they are, the rest anew."""
    size = low.shape[1]
    # No row has more moves than all rows together.
    flows, room = np.empty((3, len(links.sources))), np.empty(size)
    trail = np.empty((4, size), np.int64)
    scratch = np.empty(3)
    for index in range(len(allocations)):
        amounts = allocations[index]
        for row in range(3):
            if index < given:
                route(networks[row], amounts[row], flows[row], room, trail)
            else:
                scatter(networks[row], flows[row], uniform(state) < 0.3, state)
            add_up(networks[row], flows[row], amounts[row])
        _walk(
            networks,
            links,
            low,
            high,
            free_nodes,
            land,
            amounts,
            flows,
            schedule,
            state,
            room,
            scratch,
            trail,
        )
        for row in range(3):
            add_up(networks[row], flows[row], amounts[row])


@inner
def _walk(
    networks: tuple[Network, ...],
    links: Network,
    low: Floats,
    high: Floats,
    free_nodes: Ints,
    land: Landscape,
    amounts: Floats,
    flows: Floats,
    schedule: Schedule,
    state: RandomState,
    payoffs: Floats,
    shift: Floats,
    trail: Ints,
) -> None:
    for node in range(len(payoffs)):
        payoffs[node] = _node_payoff(
            land, node, amounts[0, node], amounts[1, node], amounts[2, node]
        )
    heat, stride = schedule.first_heat, schedule.first_stride
    cooling = (schedule.last_heat / heat) ** (1 / schedule.steps)
    shrinking = (schedule.last_stride / stride) ** (1 / schedule.steps)
    for _ in range(schedule.steps):
        heat *= cooling
        stride *= shrinking
        giver = free_nodes[below(state, len(free_nodes))]
        taker = sibling(links, giver, state)
        while taker == giver or uniform(state) < 0.15:
            taker = sibling(links, taker, state)
        # Mostly short steps, with a few of any length, to cross flat ground and to reach walls.
        length = stride * uniform(state) if uniform(state) < 0.85 else uniform(state) ** 2
        rows = 1 + below(state, 7)
        for row in range(3):
            shift[row] = 0.0
            if rows >> row & 1:
                span = min(high[row, giver] - low[row, giver], high[row, taker] - low[row, taker])
                most = min(
                    amounts[row, giver] - low[row, giver], high[row, taker] - amounts[row, taker]
                )
                least = max(
                    amounts[row, giver] - high[row, giver], low[row, taker] - amounts[row, taker]
                )
                shift[row] = max(least, min(most, span * length * (2 * uniform(state) - 1)))
        if shift[0] == 0 and shift[1] == 0 and shift[2] == 0:
            continue
        needed = payoffs[giver] + payoffs[taker] + heat * np.log(uniform(state) + 1e-12)
        given = _shifted(land, amounts, giver, shift, -1.0)
        taken = _shifted(land, amounts, taker, shift, 1.0)
        if given + taken < needed:
            continue
        # Most steps are refused, so the flows are only consulted now.
        cut_short = False
        for row in range(3):
            moved = _exchange(networks[row], flows[row], giver, taker, shift[row], trail)
            cut_short |= abs(moved - shift[row]) > 1e-12 * abs(moved)
            shift[row] = moved
        if cut_short:
            given = _shifted(land, amounts, giver, shift, -1.0)
            taken = _shifted(land, amounts, taker, shift, 1.0)
            if given + taken < needed:
                for row in range(3):
                    shift[row] -= _exchange(
                        networks[row], flows[row], taker, giver, shift[row], trail
                    )
                given, taken = payoffs[giver], payoffs[taker]
        for row in range(3):
            amounts[row, giver] -= shift[row]
            amounts[row, taker] += shift[row]
        payoffs[giver], payoffs[taker] = given, taken
