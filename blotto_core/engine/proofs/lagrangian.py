"""A proof for cyclic games on any graph: the Lagrangian bound, tightened by branching."""

import numpy as np

from blotto_core.engine.proofs.box_tree import COLUMNS, HIGH, LOW, fit_plane
from blotto_core.engine.proofs.branching import SET_ASIDE, WAITING, States, sweep
from blotto_core.engine.proofs.master import Master, new_master, restart
from blotto_core.engine.proofs.planes import terms_of
from blotto_core.engine.proofs.pricing import DEEPEST, WORK_LEFT, Forest, lagrangian_bound
from blotto_core.engine.sides.network import dearest_vertex
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_NUMBERS_FOR_STATES = 4_000_000  # 32 MB
_WORK_PER_SLICE = 3_000_000  # About a tenth of a second.
_NARROWING = 0.85  # Each sweep's slack, as a share of the last one's.
# On larger graphs the master program is too slow, and branching would gain next to nothing.
_MOST_NODES_FOR_BRANCHING = 24


class LagrangianProver:
    def __init__(self, side: Side, opponent: Mix, boxes: int) -> None:
        """``boxes`` is how many may be kept, at 96 bytes each."""
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        size = len(side.weights)
        # Amounts are shares of each type's total here, which keeps the master program well scaled.
        totals = side.start.sum(axis=1, keepdims=True)
        self._units = np.where(totals > 0, totals, 1.0)
        self._start = np.zeros((3, size))  # Each row's supply per source; the rest stay empty.
        for row, network in enumerate(side.networks):
            self._start[row, : len(network.supply)] = network.supply / self._units[row]
        terms = terms_of(side, opponent)._replace(scoring=side.scoring * self._units.T)
        table = np.zeros((boxes, COLUMNS))
        table[:size, LOW : LOW + 3] = (side.low / self._units).T
        table[:size, HIGH : HIGH + 3] = (side.high / self._units).T
        for node in range(size):
            fit_plane(terms, node, table, node)
        self._forest = Forest(
            terms, table, np.array([size, 0], np.int64), np.zeros(DEEPEST, np.int64)
        )
        self._whole = table[:size, :6].copy()
        self._ceiling = side.simple_ceiling(opponent)
        self._prices = np.zeros((size, 3))
        self._heading = np.zeros((size, 3))
        self._descents = 0
        self._master = None
        if size <= _MOST_NODES_FOR_BRANCHING:
            self._master = new_master(size)
            restart(self._master, self._start)
            capacity = _NUMBERS_FOR_STATES // (6 * size + 1)
            self._states = States(
                np.zeros((capacity, size, 6)),
                np.zeros(capacity),
                np.array([1, 0, 0], np.int64),
                np.zeros(1),
                np.zeros((3, size)),
            )
            self._states.regions[0], self._states.ceilings[0] = self._whole, self._ceiling
            self._threshold = np.inf

    def advance(self, found: float, goal: float) -> Findings:
        side = self._side
        self._forest.counts[WORK_LEFT] = _WORK_PER_SLICE
        if self._master is None:
            self._descend(found)
            responses = np.empty((0, *side.start.shape))
        else:
            responses = self._branch(self._master, found, goal - found - side.rounding_margin)
        payoffs = side.payoffs(responses, self._opponent)
        return Findings(responses, payoffs, self._ceiling + side.rounding_margin)

    def _tolerance(self, found: float) -> float:
        """Boxes need only be tight compared with the slack that is left."""
        return 0.1 * max(self._ceiling - found, 0) / len(self._whole)

    def _branch(self, master: Master, found: float, slack: float) -> Floats:
        """Work towards a ceiling within ``slack`` of the best response. Returns any better one."""
        states, side = self._states, self._side
        responses = np.empty((0, *side.start.shape))
        penalty = side.total_weight * min(10 + 2 * side.largest_score, 1e5)
        while self._forest.counts[WORK_LEFT] > 0 and not self.exhausted:
            if self._ceiling <= found + slack:
                break
            if states.counts[WAITING] == 0:
                self._reopen()
            wanted = found + max(slack, _NARROWING * (self._ceiling - found))
            # A sweep keeps its threshold, unless better responses have left it too little slack.
            if not found + max(slack, (wanted - found) / 2) <= self._threshold < self._ceiling:
                self._threshold = wanted
            states.best_payoff[0] = found
            sweep(
                self._forest,
                master,
                states,
                side.networks,
                self._start,
                self._threshold,
                self._tolerance(found),
                penalty,
            )
            waiting, set_aside = states.counts[WAITING], states.counts[SET_ASIDE]
            ceilings = (
                states.ceilings[:waiting],
                states.ceilings[len(states.ceilings) - set_aside :],
            )
            self._ceiling = float(max(part.max(initial=-np.inf) for part in ceilings))
            self.exhausted = waiting + set_aside >= len(states.ceilings)
            self._forest.counts[WORK_LEFT] -= 2000
            if states.best_payoff[0] > found:
                trial = side.nearest_reachable((states.best_point * self._units)[None])
                if (payoff := float(side.payoffs(trial, self._opponent)[0])) > found:
                    found, responses = payoff, trial
                self._forest.counts[WORK_LEFT] -= 10_000
        return responses

    def _reopen(self) -> None:
        """Stack the states set aside in their old order, in which neighbours share prices."""
        states = self._states
        count = states.counts[SET_ASIDE]
        for table in (states.regions, states.ceilings):
            table[:count] = table[len(table) - count :]
        states.counts[WAITING], states.counts[SET_ASIDE] = count, 0

    def _descend(self, found: float) -> None:
        """Subgradient steps on the prices, with momentum."""
        side, size = self._side, len(self._whole)
        offers, unknown = np.zeros((size, 4)), np.full(size, -np.inf)
        while self._forest.counts[WORK_LEFT] > 0:
            bound = lagrangian_bound(
                self._forest,
                side.networks,
                self._start,
                self._whole,
                self._prices,
                unknown,
                self._tolerance(found),
                offers,
            )
            self._ceiling = min(self._ceiling, bound)
            if self._forest.counts[WORK_LEFT] <= 0:
                return
            dearest = [
                dearest_vertex(network, row)
                for network, row in zip(side.networks, self._prices.T, strict=True)
            ]
            excess = offers[:, :3] - (np.array(dearest) / self._units).T
            self._heading = 0.7 * self._heading + 0.3 * excess
            self._descents += 1
            length = (self._ceiling - found) / (1 + self._descents / 30)
            self._prices += length * self._heading / (np.square(excess).sum() + 1e-30)
            self._forest.counts[WORK_LEFT] -= 5000 + size * size // 4
        self.exhausted = self._descents > 2000
