"""The proofs for divisible cyclic robots: the Lagrangian bound, with branching or without."""

import numpy as np

from blotto_core.engine.proofs.cyclic.box_tree import BLOCK_COUNT, WORK_LEFT, fell, plant
from blotto_core.engine.proofs.cyclic.branching import (
    FINISHED,
    PIVOTS,
    PRICE_ROUNDING,
    SET_ASIDE,
    WAITING,
    Levels,
    States,
    sweep,
)
from blotto_core.engine.proofs.cyclic.master import new_master, restart
from blotto_core.engine.proofs.cyclic.planes import terms_of
from blotto_core.engine.proofs.cyclic.pricing import most_profit
from blotto_core.engine.proofs.cyclic.regions import groups_of
from blotto_core.engine.proofs.protocol import Prover
from blotto_core.engine.sides.network import dearest_vertex
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.mix import Mix

WORK_PER_SLICE = 80_000_000  # About a tenth of a second.
_MOST_BLOCKS = 250_000  # 176 MB
_WORK_PER_BLOCK = 400  # At least.
_NUMBERS_FOR_STATES = 16_000_000  # 128 MB, of which only hard proofs touch much.
_NUMBERS_FOR_ROUGH_STATES = 160_000
_NARROWING = 0.5  # Each sweep's slack, as a share of the last one's.
_DASH = 6 * WORK_PER_SLICE
_SHORT_SLICE = WORK_PER_SLICE // 3  # In a dash, so that the two proofs share their slack out early.
_FLOOR = 0.25  # Of the slack. The rest allows for a goal that sinks later on.
_LEAST_MARGIN, _MOST_MARGIN = 0.15, 0.8  # Of a sweep's slack.
_FIRST_MARGIN_TIMES_NODES = 2.4  # States multiply with the nodes, and boxes do not.
_WORK_PER_STATE = 70_000  # Roughly, besides its blocks.
_PIVOTS_PER_ROW = 100  # Then the master program restarts.
# On larger graphs the master program is too slow, and branching would gain next to nothing.
_MOST_NODES_FOR_BRANCHING = 24


def lagrangian_prover(
    side: Side, opponent: Mix, work: int = WORK_PER_SLICE, dashes: bool = False
) -> Prover:
    if len(side.weights) > _MOST_NODES_FOR_BRANCHING:
        return DescendingProver(side, opponent, work)
    return CuttingProver(side, opponent, work, dashes)


class _Lagrangian:
    def __init__(self, side: Side, opponent: Mix, work: int = WORK_PER_SLICE) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        self._work = work
        self._size = len(side.weights)
        # Amounts are shares of each type's total here, which keeps the prices well scaled.
        totals = side.start.sum(axis=1)
        self._units = np.repeat(np.where(totals > 0, totals, 1.0), self._size)
        places = side.places
        supply = places.supply / self._units[places.targets[places.first_out[:-1]]]
        self._network = places._replace(supply=supply)
        self._ranges = np.array([side.low.ravel(), (side.high - side.low).ravel()]) / self._units
        self._terms = terms_of(side, opponent)
        blocks = _MOST_BLOCKS if work >= WORK_PER_SLICE else 1 + work // _WORK_PER_BLOCK
        self._forest = plant(side.weights, len(opponent), blocks)
        self._ceiling = side.simple_ceiling(opponent)


class CuttingProver(_Lagrangian):
    """Sweeps the states again and again, each time with less slack.

    One that ``dashes`` first goes straight for the goal. That halves the cost of a small proof, but
    gives no better ceiling on the way.
    """

    def __init__(
        self, side: Side, opponent: Mix, work: int = WORK_PER_SLICE, dashes: bool = False
    ) -> None:
        super().__init__(side, opponent, work)
        places = 3 * self._size
        numbers = _NUMBERS_FOR_STATES if work >= WORK_PER_SLICE else _NUMBERS_FOR_ROUGH_STATES
        capacity = numbers // (2 * places + 1)
        self._states = States(
            np.empty((capacity, 2, places)),
            np.empty(capacity),
            np.zeros(4, np.int64),
            self._ranges,
            np.zeros(places + 1),
        )
        self._master = new_master(self._network, self._size)
        self._groups = groups_of(self._network, self._size)
        self._finished_when_felled = -1
        self._margin = max(0.3, min(_MOST_MARGIN, _FIRST_MARGIN_TIMES_NODES / self._size))
        self._dash_left = _DASH if dashes else 0
        self._begin()

    def advance(self, found: float, goal: float) -> Findings:
        side, findings = self._side, self._side.no_findings()
        slack = max(0.0, goal - found - 1.01 * side.rounding_margin)
        if self._floor > found + slack:  # What was dropped matters after all.
            self._begin()
        work = _SHORT_SLICE if self._dash_left > 0 else self._work
        self._forest.counts[WORK_LEFT] = work
        before = self._forest.counts[BLOCK_COUNT], self._states.counts[FINISHED]
        while self._forest.counts[WORK_LEFT] > 0 and not self.exhausted:
            self.exhausted = self._ceiling <= found + side.rounding_margin
            if self._ceiling <= found + slack or self.exhausted:
                break
            self._sweep(found, slack)
            if self._states.best[-1] > found:
                amounts = self._states.best[:-1] * self._units
                trial = side.nearest_reachable(amounts.reshape(1, 3, -1))
                if (payoffs := side.payoffs(trial, self._opponent))[0] > found:
                    found, findings = float(payoffs[0]), Findings(trial, payoffs)
                self._forest.counts[WORK_LEFT] -= 200_000
        self._dash_left -= work - self._forest.counts[WORK_LEFT]
        if self._dash_left <= 0:
            self._balance(*before)
        return Findings(
            findings.allocations, findings.payoffs, self._ceiling + side.rounding_margin
        )

    def _balance(self, blocks_before: int, states_before: int) -> None:
        """A wider margin saves boxes and costs states, so it goes against whichever took longer."""
        blocks = (self._forest.counts[BLOCK_COUNT] - blocks_before) % len(self._forest.blocks)
        states = self._states.counts[FINISHED] - states_before
        more_on_boxes = blocks * (1500 + 8 * len(self._opponent)) > states * _WORK_PER_STATE
        margin = self._margin * (1.3 if more_on_boxes else 0.8)
        self._margin = max(_LEAST_MARGIN, min(_MOST_MARGIN, margin))

    def _begin(self) -> None:
        states = self._states
        states.regions[0], states.ceilings[0] = np.cumsum(self._ranges, axis=0), self._ceiling
        states.counts[WAITING], states.counts[SET_ASIDE] = 1, 0
        self._threshold, self._floor = np.inf, -np.inf

    def _sweep(self, found: float, slack: float) -> None:
        states, side = self._states, self._side
        if states.counts[WAITING] == 0:
            self._reopen()
        narrower = _NARROWING * (self._ceiling - found)
        is_last = narrower < 1.3 * slack or self._dash_left > 0
        wanted = slack if is_last else narrower
        # A sweep keeps its threshold, unless better responses have left it too little slack.
        if not found + max(slack, wanted / 2) <= self._threshold < self._ceiling:
            self._threshold = found + wanted
        self._floor = max(self._floor, found + _FLOOR * slack)
        levels = Levels(
            float(self._threshold),
            float(self._floor),
            float(min(self._threshold, found + slack) if is_last else self._floor),
            float(self._margin * (self._threshold - found)),
            side.total_weight * min(10 + 2 * side.largest_score, 1e5),
            _PIVOTS_PER_ROW * len(self._master.levels),
        )
        states.best[-1] = found
        sweep(self._forest, self._terms, self._master, states, self._network, self._groups, levels)
        self._forest.counts[WORK_LEFT] -= 50_000
        waiting, set_aside = states.counts[WAITING], states.counts[SET_ASIDE]
        ceilings = states.ceilings[:waiting], states.ceilings[len(states.ceilings) - set_aside :]
        highest = float(max(part.max(initial=self._floor) for part in ceilings))
        self._ceiling = min(self._ceiling, highest)
        self.exhausted = waiting + set_aside >= len(states.ceilings)
        if states.counts[PIVOTS] >= levels.most_pivots:
            restart(self._master, self._network)
            states.counts[PIVOTS] = 0
        if self._forest.counts[BLOCK_COUNT] == len(self._forest.blocks):
            # If one state alone needs more than the table, felling would go round for ever.
            self.exhausted |= states.counts[FINISHED] == self._finished_when_felled
            self._finished_when_felled = states.counts[FINISHED]
            self._margin = _MOST_MARGIN
            fell(self._forest, self._size + len(self._forest.blocks) // 8)

    def _reopen(self) -> None:
        """Stack the states set aside in their old order, in which neighbours share prices."""
        states = self._states
        count = states.counts[SET_ASIDE]
        for table in (states.regions, states.ceilings):
            table[:count] = table[len(table) - count :]
        states.counts[WAITING], states.counts[SET_ASIDE] = count, 0


class DescendingProver(_Lagrangian):
    """Subgradient steps on the prices, with momentum."""

    def __init__(self, side: Side, opponent: Mix, work: int = WORK_PER_SLICE) -> None:
        super().__init__(side, opponent, work)
        self._prices, self._heading, self._points = np.zeros((3, 3, self._size))
        self._payoffs = -side.weights
        self._descents = 0

    def advance(self, found: float, goal: float) -> Findings:
        counts, (low, span) = self._forest.counts, self._ranges.reshape(2, 3, -1)
        counts[WORK_LEFT] = self._work
        while self._ceiling > goal:
            dearest = dearest_vertex(self._network, self._prices.ravel()).reshape(3, -1)
            profit = self._most_profit(0.1 * max(self._ceiling - found, 0) / self._size)
            rounding = PRICE_ROUNDING * self._size * np.abs(self._prices).sum()
            bound = float(profit + (self._prices * (dearest - low)).sum() + rounding)
            self._ceiling = min(self._ceiling, bound + self._side.rounding_margin)
            if counts[WORK_LEFT] <= 0:
                break
            excess = low + span * self._points - dearest
            self._heading = 0.7 * self._heading + 0.3 * excess
            self._descents += 1
            length = (self._ceiling - found) / (1 + self._descents / 30)
            self._prices += length * self._heading / (np.square(excess).sum() + 1e-30)
            counts[WORK_LEFT] -= 50_000 + self._size * (10_000 + 10 * self._size)
        self.exhausted = self._descents > 2000
        return self._side.no_findings(self._ceiling)

    def _most_profit(self, tolerance: float) -> float:
        """The sum of the nodes' ceilings. Each node's best point is kept, to start from."""
        prices = self._prices * self._ranges[1].reshape(3, -1)
        known = self._payoffs - (prices * self._points).sum(axis=0)
        query, offer, total = np.array([[0.0] * 3, [1.0] * 3, [0.0] * 3]), np.zeros(4), 0.0
        for node in range(self._size):
            query[-1] = prices[:, node]
            total += most_profit(
                self._forest, self._terms, node, query, known[node], tolerance, offer
            )
            if offer[3] > -np.inf:
                self._points[:, node], self._payoffs[node] = offer[:3], offer[3]
        return total
