"""The linear program that finds good prices, by the revised simplex method.

Each node mixes the points that pricing has offered, and the mixes' mean amounts must arrive by a
flow. Its duals are the prices. Any prices give a valid bound, so nothing here needs to be exact.

Rows: one per place for arrivals, one per node for its mix's total, and one per source.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.runtime.compiled import inner, shared
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

FLOW, ARTIFICIAL = -1, -2
_OFFERS_KEPT = 48
_MOST_PIVOTS = 200
_MOST_DRIFT = 1e-4  # Of the penalty.


class Master(NamedTuple):
    inverse: Floats  # Of the basis, transposed: rows × slots of the basis.
    levels: Floats
    owners: Ints  # For each slot: a node, FLOW or ARTIFICIAL.
    points: Floats  # For a node's slot: three amounts and a payoff.
    costs: Floats
    duals: Floats
    column: Floats
    offers: Floats  # Nodes × offers × 4: each node's latest points, which often serve again.
    offer_counts: Ints


def new_master(network: Network, size: int) -> Master:
    rows = 4 * size + len(network.supply)
    master = Master(
        np.zeros((rows, rows)),
        np.zeros(rows),
        np.zeros(rows, dtype=np.int64),
        np.zeros((rows, 4)),
        np.zeros(rows),
        np.zeros(rows),
        np.zeros(rows),
        np.full((size, _OFFERS_KEPT, 4), -1.0),  # No region holds negative amounts.
        np.zeros(size, dtype=np.int64),
    )
    restart(master, network)
    return master


def restart(master: Master, network: Network) -> None:
    """Go back to a basis of artificial columns, which also sheds rounding errors."""
    size, rows = len(master.offers), len(master.levels)
    master.inverse[:], master.owners[:] = np.eye(rows), ARTIFICIAL
    master.levels[:] = np.concatenate([np.zeros(3 * size), np.ones(size), network.supply])
    master.levels[:] += 1e-9 * (2 + np.sin(np.arange(rows)))  # Uneven, so that ties cannot cycle.


@inner
def is_inside(point: Floats, regions: Floats, node: int) -> bool:
    inside, size = True, regions.shape[1] // 3
    for kind in range(3):
        inside &= point[kind] >= regions[0, kind * size + node] - 1e-12
        inside &= point[kind] <= regions[1, kind * size + node] + 1e-12
    return inside


@inner
def next_offer(master: Master, node: int) -> int:
    """Where to write a new offer: in place of the node's oldest."""
    master.offer_counts[node] += 1
    return master.offer_counts[node] % _OFFERS_KEPT


@inner
def _enter(master: Master, gain: float) -> int:
    """Bring ``master.column`` into the basis. Returns its slot, or -1 if nothing can leave."""
    column, levels = master.column, master.levels
    leaving, step = -1, np.inf
    for slot in range(len(column)):
        if column[slot] > 1e-7 and levels[slot] < step * column[slot]:
            leaving, step = slot, levels[slot] / column[slot]
    if leaving < 0:
        return -1
    pivot = column[leaving]
    column[leaving] = pivot - 1
    for slot in range(len(column)):
        levels[slot] = max(0.0, levels[slot] - step * column[slot])
    levels[leaving] = step
    for row in range(len(column)):
        factor = master.inverse[row, leaving] / pivot
        if factor != 0:
            master.duals[row] += gain * factor
            for slot in range(len(column)):
                master.inverse[row, slot] -= factor * column[slot]
    return leaving


@shared
def optimise(
    master: Master, network: Network, regions: Floats, penalty: float, least_gain: float
) -> tuple[float, int]:
    """Pivot until no flow and no kept offer gains. Returns the objective, and counts the pivots.

    Points left over from other regions stay in the basis at a penalty, so it is always feasible.
    """
    size, duals, inverse = len(master.offers), master.duals, master.inverse
    for slot in range(len(duals)):
        owner = master.owners[slot]
        if owner >= 0 and is_inside(master.points[slot], regions, owner):
            master.costs[slot] = master.points[slot, 3]
        else:
            master.costs[slot] = 0.0 if owner == FLOW else -penalty
    for row in range(len(duals)):
        total = 0.0
        for slot in range(len(duals)):
            total += inverse[row, slot] * master.costs[slot]
        duals[row] = total
    pivots = 0
    while pivots < _MOST_PIVOTS:
        gain, owner, chosen = least_gain, ARTIFICIAL, 0
        for move in range(len(network.targets)):
            profit = duals[network.targets[move]] - duals[4 * size + network.sources[move]]
            if profit > gain:
                gain, owner, chosen = profit, FLOW, move
        for node in range(size):
            for index in range(_OFFERS_KEPT):
                offer = master.offers[node, index]
                profit = offer[3] - duals[3 * size + node] - duals[node] * offer[0]
                profit -= duals[size + node] * offer[1] + duals[2 * size + node] * offer[2]
                if profit > gain and is_inside(offer, regions, node):
                    gain, owner, chosen = profit, node, index
        if owner == ARTIFICIAL:
            break
        if owner == FLOW:
            departure, arrival = 4 * size + network.sources[chosen], network.targets[chosen]
            for slot in range(len(duals)):
                master.column[slot] = inverse[departure, slot] - inverse[arrival, slot]
        else:
            offer = master.offers[owner, chosen]
            for slot in range(len(duals)):
                entry = inverse[3 * size + owner, slot] + offer[0] * inverse[owner, slot]
                entry += offer[1] * inverse[size + owner, slot]
                master.column[slot] = entry + offer[2] * inverse[2 * size + owner, slot]
        slot = _enter(master, gain)
        if slot < 0:
            break
        master.owners[slot], master.costs[slot] = owner, 0.0
        if owner >= 0:
            for item in range(4):
                master.points[slot, item] = master.offers[owner, chosen, item]
            master.costs[slot] = master.points[slot, 3]
        pivots += 1
    objective = 0.0
    for slot in range(len(duals)):
        objective += master.levels[slot] * master.costs[slot]
    return objective, pivots


@inner
def has_drifted(master: Master, network: Network, objective: float, penalty: float) -> bool:
    """Whether a tiny pivot has spoilt the levels, so that the duals give another objective."""
    size = len(master.offers)
    for node in range(size):
        objective -= master.duals[3 * size + node]
    for source in range(len(network.supply)):
        objective -= network.supply[source] * master.duals[4 * size + source]
    return abs(objective) > _MOST_DRIFT * penalty
