"""Tightening the Lagrangian bound by splitting the nodes' regions.

A state is one region per node (nodes × 6: low ends, then high ends) with a proved ceiling.
"""

from typing import NamedTuple

import numpy as np

from blotto_core.engine.proofs.box_tree import HIGH, LOW
from blotto_core.engine.proofs.master import Master, keep_offers, objective, optimise, restart
from blotto_core.engine.proofs.planes import Terms, node_payoff
from blotto_core.engine.proofs.pricing import WORK_LEFT, Forest, lagrangian_bound
from blotto_core.engine.runtime.compiled import inner, kernel
from blotto_core.engine.sides.network import Network
from blotto_core.game.arrays import Floats, Ints

# Places in `States.counts`.
WAITING, SET_ASIDE, PIVOTS = 0, 1, 2
_PIVOTS_BEFORE_RESTART = 100  # Per row of the master program.


class States(NamedTuple):
    """Waiting states are stacked from the front, and those set aside from the back."""

    regions: Floats
    ceilings: Floats
    counts: Ints
    best_payoff: Floats  # Of one number: what `best_point` (types × nodes) earns.
    best_point: Floats


@inner
def _copy_state(states: States, source: int, target: int) -> None:
    states.ceilings[target] = states.ceilings[source]
    for node in range(states.regions.shape[1]):
        for end in range(6):
            states.regions[target, node, end] = states.regions[source, node, end]


@inner
def _choose_cut(
    terms: Terms, master: Master, regions: Floats, states: States, moments: Floats
) -> tuple[int, int, float]:
    """Cut the node whose mix of points earns most over their mean, where the points differ most."""
    size = len(regions)
    for node in range(size):
        for item in range(7):
            moments[node, item] = 0.0
    for place in range(7 * size):
        node, level = master.owners[place], master.levels[place]
        if node >= 0:
            moments[node, 6] += level * master.points[place, 3]
            for kind in range(3):
                moments[node, kind] += level * master.points[place, kind]
                moments[node, 3 + kind] += level * master.points[place, kind] ** 2
    chosen, across, largest, payoff = 0, 0, -np.inf, 0.0
    for node in range(size):
        earned = node_payoff(terms, node, moments[node, 0], moments[node, 1], moments[node, 2])
        payoff += earned
        widest, most = 0, 0.0
        for kind in range(3):
            effect = terms.scoring[0, kind] + terms.scoring[1, kind] + terms.scoring[2, kind]
            width = regions[node, HIGH + kind] - regions[node, LOW + kind]
            variance = max(0.0, moments[node, 3 + kind] - moments[node, kind] ** 2)
            spread = effect**2 * (min(variance, width**2) + 0.01 * width**2)
            if spread > most:
                widest, most = kind, spread
        if most > 0 and moments[node, 6] - earned > largest:
            chosen, across, largest = node, widest, moments[node, 6] - earned
    if payoff > states.best_payoff[0]:
        states.best_payoff[0] = payoff
        for node in range(size):
            for kind in range(3):
                states.best_point[kind, node] = moments[node, kind]
    low, high = regions[chosen, LOW + across], regions[chosen, HIGH + across]
    edge = 0.2 * (high - low)
    return chosen, across, max(low + edge, min(high - edge, moments[chosen, across]))


@kernel
def sweep(
    forest: Forest,
    master: Master,
    states: States,
    networks: tuple[Network, ...],
    start: Floats,
    threshold: float,
    tolerance: float,
    penalty: float,
) -> None:
    """Split waiting states until each has a ceiling under ``threshold``, or the work runs out.

    A better response ends the call too, since the threshold may lie below its payoff.
    """
    notable = states.best_payoff[0] + tolerance
    size, counts = start.shape[1], states.counts
    prices, known = np.empty((size, 3)), np.empty(size)
    offers, moments = np.empty((size, 4)), np.empty((size, 7))
    pivot_work = 8 * size + size * size
    while counts[WAITING] > 0 and counts[WAITING] + counts[SET_ASIDE] < len(states.ceilings):
        top = counts[WAITING] - 1
        regions = states.regions[top]
        if counts[PIVOTS] > _PIVOTS_BEFORE_RESTART * 7 * size:
            restart(master, start)
            counts[PIVOTS] = 0
        priced = False
        while states.ceilings[top] > threshold:
            if forest.counts[WORK_LEFT] <= 0:
                return
            pivots = optimise(master, networks, regions, penalty, 0.1 * tolerance)
            counts[PIVOTS] += pivots
            forest.counts[WORK_LEFT] -= (pivots + 2) * pivot_work
            reached = objective(master)
            if priced and (pivots == 0 or states.ceilings[top] - reached < reached - threshold):
                break
            for node in range(size):
                known[node] = master.duals[6 * size + node]
                for kind in range(3):
                    prices[node, kind] = master.duals[3 * node + kind]
            bound = lagrangian_bound(
                forest, networks, start, regions, prices, known, tolerance, offers
            )
            states.ceilings[top] = min(states.ceilings[top], bound)
            # Offers made after the work ran out come from boxes that are still loose.
            if forest.counts[WORK_LEFT] > 0:
                keep_offers(master, offers)
            priced = True
        if states.ceilings[top] <= threshold:
            counts[WAITING] -= 1
            counts[SET_ASIDE] += 1
            _copy_state(states, top, len(states.ceilings) - counts[SET_ASIDE])
        else:
            node, kind, cut = _choose_cut(forest.terms, master, regions, states, moments)
            _copy_state(states, top, top + 1)
            states.regions[top, node, HIGH + kind] = states.regions[top + 1, node, LOW + kind] = cut
            counts[WAITING] += 1
            if states.best_payoff[0] > notable:
                return
