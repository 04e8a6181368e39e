"""The best response of one row of robots: one type, or divisible linear types."""

import numpy as np

from blotto_core.engine.responses.exact import envelopes
from blotto_core.engine.responses.exact.envelopes import BEST, OPEN, SET_ASIDE, WORK_LEFT
from blotto_core.engine.responses.exact.lattice import common_step, is_one_army, respond_on_lattice
from blotto_core.engine.sides.curves import payoff_curves
from blotto_core.engine.sides.side import Findings, Side, joined
from blotto_core.game.mix import Mix

_NUMBERS_FOR_BOXES = 8_000_000  # 64 MB, which is touched only as it is needed.
_RESPONSES_KEPT = 24
_WORK_FOR_VARIETY = 100_000


class OneRowResponse:
    """It can be resumed, and has a valid ceiling whenever it pauses."""

    def __init__(self, side: Side, opponent: Mix, most_work: int) -> None:
        self.exhausted = False
        self._side = side
        self._curves = payoff_curves(side, opponent)
        self.margin = side.rounding_margin + self._curves.error
        size = len(side.weights)
        capacity = 4 + min(_NUMBERS_FOR_BOXES // (2 * size + 4), most_work // (20 + 4 * size))
        self._tree = envelopes.new_tree(self._curves, capacity, _RESPONSES_KEPT)
        self._workspace = envelopes.new_workspace(side.links, self._curves)

    def advance(self, found: float, slack: float, work: int) -> Findings:
        """Work towards a ceiling within ``slack`` of the best response, ``found`` or better."""
        step = common_step(self._side) if is_one_army(self._side) else None
        best = respond_on_lattice(self._side, self._curves, step) if step else None
        if best is None:
            return self._branch(found, slack, work)
        others = self._branch(-np.inf, slack, min(work, _WORK_FOR_VARIETY))
        self.exhausted = True
        return joined(best, others)

    def _branch(self, found: float, slack: float, work: int) -> Findings:
        tree, side = self._tree, self._side
        tree.levels[BEST] = max(tree.levels[BEST], found)
        tree.counts[WORK_LEFT] = work
        envelopes.branch(side.links, self._curves, self._workspace, tree, float(slack))
        highest_open = tree.bounds[tree.heap[0]] if tree.counts[OPEN] else -np.inf
        is_full = tree.counts[OPEN] >= len(tree.heap) - envelopes.SPARE_ROWS
        self.exhausted = is_full or highest_open <= tree.levels[BEST] or side.swamped
        ceiling = max(highest_open, tree.levels[SET_ASIDE])
        met = tree.payoffs > -np.inf
        return Findings(tree.responses[met, None], tree.payoffs[met], ceiling + self.margin)
