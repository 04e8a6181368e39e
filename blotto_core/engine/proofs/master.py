"""The linear program that finds good prices, by the revised simplex method.

Each node mixes the points that pricing has offered, and the mixes' mean amounts must arrive by a
flow. Its duals are the prices. Any prices give a valid bound, so nothing here needs to be exact.

Rows: 3 per node for arrivals, 3 per node for departures, and 1 per node for the mix's total.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.proofs.box_tree import HIGH, LOW
from blotto_core.engine.runtime.compiled import inner, kernel
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

FLOW, ARTIFICIAL = -1, -2
_OFFERS_KEPT = 48


class Master(NamedTuple):
    inverse: Floats  # Of the basis, transposed: [row, place in the basis].
    levels: Floats
    owners: Ints  # For each place in the basis: a node, FLOW or ARTIFICIAL.
    points: Floats  # For a node's place: three amounts and a payoff.
    costs: Floats
    duals: Floats
    column: Floats
    offers: Floats  # Each node's latest offers, which often serve again.
    offer_counts: Ints


def new_master(size: int) -> Master:
    rows = 7 * size
    offers = np.zeros((size, _OFFERS_KEPT, 4))
    offers[:, :, 3] = -np.inf
    return Master(
        np.zeros((rows, rows)),
        np.zeros(rows),
        np.zeros(rows, dtype=np.int64),
        np.zeros((rows, 4)),
        np.zeros(rows),
        np.zeros(rows),
        np.zeros(rows),
        offers,
        np.zeros(size, dtype=np.int64),
    )


@kernel
def restart(master: Master, start: Floats) -> None:
    """Go back to a basis of artificial columns, which also sheds rounding errors."""
    size = start.shape[1]
    for row in range(7 * size):
        for place in range(7 * size):
            master.inverse[row, place] = 1.0 if row == place else 0.0
        master.owners[row] = ARTIFICIAL
        master.levels[row] = 1e-9 * (1 + row % 7)  # Uneven, so that ties cannot cycle.
    for node in range(size):
        master.levels[6 * size + node] += 1
        for kind in range(3):
            master.levels[3 * (size + node) + kind] += start[kind, node]


@inner
def _inside(point: Floats, region: Floats) -> bool:
    inside = True
    for kind in range(3):
        inside &= (point[kind] >= region[LOW + kind]) & (point[kind] <= region[HIGH + kind])
    return inside


@inner
def _update_duals(master: Master) -> None:
    for row in range(len(master.duals)):
        total = 0.0
        for place in range(len(master.duals)):
            total += master.inverse[row, place] * master.costs[place]
        master.duals[row] = total


@inner
def _enter(master: Master, owner: int, cost: float, gain: float) -> int:
    """Bring ``master.column`` into the basis. Returns its place, or -1 if nothing can leave."""
    column, levels = master.column, master.levels
    leaving, step = -1, np.inf
    for place in range(len(column)):
        if column[place] > 1e-7 and levels[place] < step * column[place]:
            leaving, step = place, levels[place] / column[place]
    if leaving < 0:
        return -1
    pivot = column[leaving]
    column[leaving] = pivot - 1
    for place in range(len(column)):
        levels[place] = max(0.0, levels[place] - step * column[place])
    levels[leaving] = step
    for row in range(len(column)):
        factor = master.inverse[row, leaving] / pivot
        if factor != 0:
            master.duals[row] += gain * factor
            for place in range(len(column)):
                master.inverse[row, place] -= factor * column[place]
    master.owners[leaving], master.costs[leaving] = owner, cost
    return leaving


@kernel
def optimise(
    master: Master,
    networks: tuple[Network, ...],
    regions: Floats,
    penalty: float,
    least_gain: float,
) -> int:
    """Pivot until no flow and no kept offer gains anything. Returns the number of pivots.

    Points left over from other regions stay in the basis at a penalty, so it is always feasible.
    """
    size, duals, inverse = len(regions), master.duals, master.inverse
    for place in range(7 * size):
        owner = master.owners[place]
        if owner >= 0 and _inside(master.points[place], regions[owner]):
            master.costs[place] = master.points[place, 3]
        else:
            master.costs[place] = 0.0 if owner == FLOW else -penalty
    _update_duals(master)
    for pivots in range(200):
        gain, owner, first, second = least_gain, ARTIFICIAL, 0, 0
        for kind in range(3):
            network = networks[kind]
            for move in range(len(network.targets)):
                arrival = 3 * network.targets[move] + kind
                departure = 3 * (size + network.sources[move]) + kind
                if duals[arrival] - duals[departure] > gain:
                    gain, owner = duals[arrival] - duals[departure], FLOW
                    first, second = arrival, departure
        for node in range(size):
            for slot in range(master.offers.shape[1]):
                offer = master.offers[node, slot]
                profit = offer[3] - duals[6 * size + node]
                for kind in range(3):
                    profit -= duals[3 * node + kind] * offer[kind]
                if profit > gain and _inside(offer, regions[node]):
                    gain, owner, first = profit, node, slot
        if owner == ARTIFICIAL:
            return pivots
        if owner == FLOW:
            for place in range(7 * size):
                master.column[place] = inverse[second, place] - inverse[first, place]
            place = _enter(master, FLOW, 0.0, gain)
        else:
            offer = master.offers[owner, first]
            for place in range(7 * size):
                entry = inverse[6 * size + owner, place]
                for kind in range(3):
                    entry += offer[kind] * inverse[3 * owner + kind, place]
                master.column[place] = entry
            place = _enter(master, owner, offer[3], gain)
            for item in range(4 if place >= 0 else 0):
                master.points[place, item] = offer[item]
        if place < 0:
            return pivots
    return 200


@inner
def keep_offers(master: Master, offers: Floats) -> None:
    for node in range(len(offers)):
        if offers[node, 3] > -np.inf:
            slot = master.offer_counts[node] % master.offers.shape[1]
            master.offer_counts[node] += 1
            for item in range(4):
                master.offers[node, slot, item] = offers[node, item]


@inner
def objective(master: Master) -> float:
    total = 0.0
    for place in range(len(master.levels)):
        total += master.levels[place] * master.costs[place]
    return total
