"""The linear program that finds good prices, by the revised simplex method.

Each node mixes the points that pricing has offered, and the mixes' mean amounts must arrive by a
flow. Its duals are the prices. Any prices give a valid bound, so nothing here needs to be exact.

Rows: one per place for arrivals, one per node for its mix's total, and one per source.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.proofs.cyclic.planes import PARTS, Triple, highest, larger, smaller
from blotto_core.engine.runtime.compiled import strict_inner, strict_shared
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

FLOW, ARTIFICIAL = -1, -2
_OFFERS_KEPT = 3 * PARTS
_MOST_PIVOTS = 200
_DUST = 1e-12
_MOST_DRIFT = 1e-4  # Of the penalty.


class Master(NamedTuple):
    inverse: Floats  # Of the basis, transposed: rows × slots of the basis.
    levels: Floats
    owners: Ints  # For each slot: a node, FLOW or ARTIFICIAL.
    points: Floats  # For a node's slot: three amounts and a payoff.
    costs: Floats
    duals: Floats
    column: Floats
    offers: Floats  # Nodes × 4 × offers: each node's latest points, which often serve again.
    offer_counts: Ints
    profits: Floats  # Room for a number per offer.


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
        np.full((size, 4, _OFFERS_KEPT), -1.0),  # No region holds negative amounts.
        np.zeros(size, dtype=np.int64),
        np.zeros(_OFFERS_KEPT),
    )
    restart(master, network)
    return master


def restart(master: Master, network: Network) -> None:
    """Go back to a basis of artificial columns, which also sheds rounding errors."""
    size, rows = len(master.offers), len(master.levels)
    master.inverse[:], master.owners[:] = np.eye(rows), ARTIFICIAL
    master.levels[:] = np.concatenate([np.zeros(3 * size), np.ones(size), network.supply])
    master.levels[:] += 1e-9 * (2 + np.sin(np.arange(rows)))  # Uneven, so that ties cannot cycle.


@strict_inner
def is_inside(point: Floats, regions: Floats, node: int) -> bool:
    inside, size = True, regions.shape[1] // 3
    for kind in range(3):
        inside &= point[kind] >= regions[0, kind * size + node] - _DUST
        inside &= point[kind] <= regions[1, kind * size + node] + _DUST
    return inside


@strict_inner
def keep_offer(master: Master, node: int, amounts: Triple, payoff: float) -> None:
    """Keep a point in place of the node's oldest."""
    master.offer_counts[node] += 1
    index = master.offer_counts[node] % _OFFERS_KEPT
    for kind in range(3):
        master.offers[node, kind, index] = amounts[kind]
    master.offers[node, 3, index] = payoff


@strict_inner
def _best_offer(master: Master, regions: Floats, node: int, least: float) -> tuple[int, float]:
    """The offer in the region that gains most, or -1 if none gains more than ``least``."""
    size, offers, duals = len(master.offers), master.offers[node], master.duals
    first, second, third = node, size + node, 2 * size + node
    low = regions[0, first] - _DUST, regions[0, second] - _DUST, regions[0, third] - _DUST
    high = regions[1, first] + _DUST, regions[1, second] + _DUST, regions[1, third] + _DUST
    price, rent = (duals[first], duals[second], duals[third]), duals[3 * size + node]
    profits, chosen = master.profits, -1
    for index in range(len(profits)):
        a, b, c = offers[0, index], offers[1, index], offers[2, index]
        inside = (a >= low[0]) & (b >= low[1]) & (c >= low[2])
        inside &= (a <= high[0]) & (b <= high[1]) & (c <= high[2])
        profit = offers[3, index] - rent - price[0] * a - price[1] * b - price[2] * c
        profits[index] = profit if inside else least
    most = larger(highest(profits), larger(highest(profits[PARTS:]), highest(profits[2 * PARTS :])))
    if most > least:
        for index in range(len(profits)):
            chosen = index if profits[index] >= most else chosen
    return chosen, larger(most, least)


@strict_inner
def _enter(master: Master, gain: float) -> int:
    """Bring ``master.column`` into the basis. Returns its slot, or -1 if nothing can leave."""
    column, levels = master.column, master.levels
    leaving, step = -1, np.inf
    for slot in range(len(column)):
        limit = levels[slot] / column[slot] if column[slot] > 1e-7 else np.inf
        leaving, step = slot if limit < step else leaving, smaller(limit, step)
    if leaving < 0:
        return -1
    pivot = column[leaving]
    column[leaving] = pivot - 1
    for slot in range(len(column)):
        levels[slot] = larger(0.0, levels[slot] - step * column[slot])
    levels[leaving] = step
    for row in range(len(column)):
        factor = master.inverse[row, leaving] / pivot
        if factor != 0:
            master.duals[row] += gain * factor
            for slot in range(len(column)):
                master.inverse[row, slot] -= factor * column[slot]
    return leaving


@strict_shared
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
            index, gain = _best_offer(master, regions, node, gain)
            if index >= 0:
                owner, chosen = node, index
        if owner == ARTIFICIAL:
            break
        if owner == FLOW:
            departure, arrival = 4 * size + network.sources[chosen], network.targets[chosen]
            for slot in range(len(duals)):
                master.column[slot] = inverse[departure, slot] - inverse[arrival, slot]
        else:
            kept = master.offers[owner]
            a, b, c = kept[0, chosen], kept[1, chosen], kept[2, chosen]
            for slot in range(len(duals)):
                entry = inverse[3 * size + owner, slot] + a * inverse[owner, slot]
                entry += b * inverse[size + owner, slot]
                master.column[slot] = entry + c * inverse[2 * size + owner, slot]
        slot = _enter(master, gain)
        if slot < 0:
            break
        master.owners[slot], master.costs[slot] = owner, 0.0
        if owner >= 0:
            for item in range(4):
                master.points[slot, item] = master.offers[owner, item, chosen]
            master.costs[slot] = master.points[slot, 3]
        pivots += 1
    objective = 0.0
    for slot in range(len(duals)):
        objective += master.levels[slot] * master.costs[slot]
    return objective, pivots


@strict_inner
def has_drifted(master: Master, network: Network, objective: float, penalty: float) -> bool:
    """Whether a tiny pivot has spoilt the levels, so that the duals give another objective."""
    size = len(master.offers)
    for node in range(size):
        objective -= master.duals[3 * size + node]
    for source in range(len(network.supply)):
        objective -= network.supply[source] * master.duals[4 * size + source]
    return abs(objective) > _MOST_DRIFT * penalty
