"""The Lagrangian bound, tightened by splitting the nodes' regions.

For any prices, payoff = Σ (node's payoff − cost of its amounts) + cost of the allocation. The box
trees bound each term of the sum, and the greedy rule gives the dearest reachable allocation.
A *state* is a region per node, with a proved ceiling. Amounts are shares of each type's total.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.proofs.cyclic.box_tree import BLOCK_COUNT, WORK_LEFT, Forest
from blotto_core.engine.proofs.cyclic.master import (
    Master,
    has_drifted,
    is_inside,
    keep_offer,
    optimise,
)
from blotto_core.engine.proofs.cyclic.planes import Terms, Triple, larger, node_payoff, smaller
from blotto_core.engine.proofs.cyclic.pricing import FROM, PRICE, TO, most_profit
from blotto_core.engine.proofs.cyclic.regions import Groups, narrow
from blotto_core.engine.runtime.compiled import strict_inner, strict_kernel, strict_shared
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

# Places in `States.counts`.
WAITING, SET_ASIDE, PIVOTS, FINISHED = range(4)
PRICE_ROUNDING = 1e-13  # Times the sum of the prices' sizes.
_MOST_ROUNDS = 40


class States(NamedTuple):
    """Waiting states are stacked from the front, and those set aside from the back."""

    regions: Floats  # States × 2 × places.
    ceilings: Floats
    counts: Ints
    ranges: Floats  # 2 × places: the amount at coordinate 0, and how much more there is at 1.
    best: Floats  # The best response met: an amount per place, and then its payoff.


class Levels(NamedTuple):
    """What a sweep works towards."""

    threshold: float  # States with a ceiling under this are set aside,
    floor: float  # and dropped for good if it is under this.
    enough: float  # No ceiling needs to be lower: the floor, or in a last sweep the threshold.
    margin: float  # A state whose relaxation comes this near the threshold is split.
    penalty: float
    most_pivots: int


@strict_inner
def _coordinate(ranges: Floats, place: int, amount: float) -> float:
    return smaller(1.0, larger(0.0, (amount - ranges[0, place]) / (ranges[1, place] + 1e-300)))


@strict_inner
def _ask(ranges: Floats, regions: Floats, prices: Floats, node: int, query: Floats) -> float:
    """Fill a node's query. Returns the cost of its amounts at coordinate 0."""
    cost, size = 0.0, ranges.shape[1] // 3
    for kind in range(3):
        place = kind * size + node
        query[FROM, kind] = _coordinate(ranges, place, regions[0, place])
        query[TO, kind] = _coordinate(ranges, place, regions[1, place])
        query[PRICE, kind] = prices[place] * ranges[1, place]
        cost += prices[place] * ranges[0, place]
    return cost


@strict_inner
def _payoff_at(terms: Terms, ranges: Floats, node: int, amounts: Triple) -> float:
    size = ranges.shape[1] // 3
    point = (
        _coordinate(ranges, node, amounts[0]),
        _coordinate(ranges, size + node, amounts[1]),
        _coordinate(ranges, 2 * size + node, amounts[2]),
    )
    return node_payoff(terms, node, point)


@strict_inner
def _dearest(network: Network, prices: Floats) -> float:
    """The most that a reachable allocation costs, and enough to cover the rounding of all costs."""
    cost = 0.0
    for source in range(len(network.supply)):
        price = -np.inf
        for move in range(network.first_out[source], network.first_out[source + 1]):
            price = larger(price, prices[network.targets[move]])
        cost += network.supply[source] * price
    for place in range(len(network.first_in) - 1):
        cost += PRICE_ROUNDING * abs(prices[place])
    return cost


@strict_inner
def _keep(master: Master, ranges: Floats, node: int, offer: Floats) -> None:
    """Hand the master program a point in coordinates, with its payoff."""
    first, second, third = node, len(master.offers) + node, 2 * len(master.offers) + node
    amounts = (
        ranges[0, first] + ranges[1, first] * offer[0],
        ranges[0, second] + ranges[1, second] * offer[1],
        ranges[0, third] + ranges[1, third] * offer[2],
    )
    keep_offer(master, node, amounts, offer[3])


@strict_inner
def _clipped(regions: Floats, place: int, amount: float) -> float:
    return larger(regions[0, place], smaller(regions[1, place], amount))


@strict_shared
def _offer_nearest(terms: Terms, master: Master, ranges: Floats, regions: Floats) -> None:
    """For each point of the basis that lies outside the regions, offer the nearest one inside."""
    size = len(master.offers)
    for slot in range(len(master.owners)):
        node = master.owners[slot]
        if node >= 0 and not is_inside(master.points[slot], regions, node):
            amounts = (
                _clipped(regions, node, master.points[slot, 0]),
                _clipped(regions, size + node, master.points[slot, 1]),
                _clipped(regions, 2 * size + node, master.points[slot, 2]),
            )
            keep_offer(master, node, amounts, _payoff_at(terms, ranges, node, amounts))


@strict_shared
def _choose_cut(
    terms: Terms, master: Master, regions: Floats, states: States, moments: Floats
) -> tuple[int, float]:
    """The place to cut, and where: where a node's mix of points earns much more than their mean,
    and they lie far apart. The means are also tried as a response.

    ``moments`` (nodes × 7) gets each mix's mean amounts, mean squares and mean payoff.
    """
    size = len(moments)
    for node in range(size):
        for item in range(7):
            moments[node, item] = 0.0
    for slot in range(len(master.owners)):
        node, level = master.owners[slot], master.levels[slot]
        if node >= 0:
            moments[node, 6] += level * master.points[slot, 3]
            for kind in range(3):
                moments[node, kind] += level * master.points[slot, kind]
                moments[node, 3 + kind] += (
                    level * master.points[slot, kind] * master.points[slot, kind]
                )
    chosen, most, payoff = 0, -np.inf, 0.0
    for node in range(size):
        means = moments[node, 0], moments[node, 1], moments[node, 2]
        earned = _payoff_at(terms, states.ranges, node, means)
        payoff += earned
        for kind in range(3):
            place = kind * size + node
            width, mean = regions[1, place] - regions[0, place], moments[node, kind]
            variance = smaller(width * width, larger(0.0, moments[node, 3 + kind] - mean * mean))
            # Measured against the place's own range, so that scarce types are cut too.
            spread = np.sqrt(variance + 0.003 * width * width) / (states.ranges[1, place] + 1e-9)
            urgency = larger(1e-9, moments[node, 6] - earned) * np.sqrt(spread)
            if urgency > most:
                chosen, most = place, urgency
    if payoff > states.best[3 * size]:
        states.best[3 * size] = payoff
        for place in range(3 * size):
            states.best[place] = moments[place % size, place // size]
    low, high = regions[0, chosen], regions[1, chosen]
    mean, edge = moments[chosen % size, chosen // size], 0.2 * (high - low)
    return chosen, larger(low + edge, smaller(high - edge, mean))


@strict_inner
def _copy_state(states: States, source: int, target: int) -> None:
    states.ceilings[target] = states.ceilings[source]
    for place in range(states.regions.shape[2]):
        states.regions[target, 0, place] = states.regions[source, 0, place]
        states.regions[target, 1, place] = states.regions[source, 1, place]


@strict_kernel
def sweep(
    forest: Forest,
    terms: Terms,
    master: Master,
    states: States,
    network: Network,
    groups: Groups,
    levels: Levels,
) -> None:
    """Split waiting states, depth first, until each has a ceiling under the threshold.

    The call ends early when work or room runs out, when the master program is due for a restart,
    and on a better response, since the threshold may lie below its payoff.
    """
    size, counts, ranges, prices = len(master.offers), states.counts, states.ranges, master.duals
    notable = states.best[3 * size] + 0.2 * levels.margin
    query, moments = np.empty((3, 3)), np.empty((size, 7))
    offer = np.empty((1, 4))[0]  # Each number of dimensions is compiled anew.
    pivot_work = 150 * size + len(prices) * len(prices) // 5
    while 0 < counts[WAITING] < len(states.ceilings) - counts[SET_ASIDE]:
        top = counts[WAITING] - 1
        regions = states.regions[top]
        if counts[PIVOTS] >= levels.most_pivots or states.best[3 * size] > notable:
            return
        if states.ceilings[top] > levels.threshold:
            forest.counts[WORK_LEFT] -= 2000 + 4 * len(groups.members)
            if not narrow(groups, regions):
                states.ceilings[top] = -np.inf
            _offer_nearest(terms, master, ranges, regions)
        # Column generation: the master program proposes prices, and the nodes offer points.
        for turn in range(_MOST_ROUNDS):
            if states.ceilings[top] <= levels.threshold:
                break
            least_gain = 0.1 * levels.margin / size
            relaxed, pivots = optimise(master, network, regions, levels.penalty, least_gain)
            counts[PIVOTS] += pivots
            forest.counts[WORK_LEFT] -= (pivots + 2) * pivot_work
            if has_drifted(master, network, relaxed, levels.penalty):
                counts[PIVOTS] += levels.most_pivots  # It restarts, once this state is done with.
            # A state that must be split anyway needs only a rough bound, and in a last sweep none.
            excess = relaxed - (levels.threshold - levels.margin)
            if excess > 0 and levels.enough >= levels.threshold:
                break
            tolerance = larger(levels.margin + 0.4 * larger(0.0, excess), levels.enough - relaxed)
            bound, each = _dearest(network, prices), 0.95 * tolerance / size
            for node in range(size):
                cost = _ask(ranges, regions, prices, node, query)
                known = prices[3 * size + node] + cost
                bound += most_profit(forest, terms, node, query, known, each, offer) - cost
                if offer[3] > -np.inf:
                    _keep(master, ranges, node, offer)
            states.ceilings[top] = smaller(bound, states.ceilings[top])
            if forest.counts[WORK_LEFT] <= 0 or forest.counts[BLOCK_COUNT] == len(forest.blocks):
                return
            if (excess > 0 and bound - relaxed < tolerance + excess) or (turn and not pivots):
                break
        counts[FINISHED] += 1
        if states.ceilings[top] <= levels.threshold:
            counts[WAITING] -= 1
            if states.ceilings[top] > levels.floor:
                counts[SET_ASIDE] += 1
                _copy_state(states, top, len(states.ceilings) - counts[SET_ASIDE])
            continue
        place, cut = _choose_cut(terms, master, regions, states, moments)
        _copy_state(states, top, top + 1)
        states.regions[top, 1, place] = states.regions[top + 1, 0, place] = cut
        counts[WAITING] += 1
