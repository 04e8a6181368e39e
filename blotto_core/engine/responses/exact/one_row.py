"""The best response of one row of robots: one type, or divisible linear types."""

import numpy as np

from blotto_core.engine.responses.exact import envelopes
from blotto_core.engine.responses.exact.envelopes import BEST, OPEN, SET_ASIDE, WORK_LEFT
from blotto_core.engine.responses.exact.lattice import respond_on_lattice
from blotto_core.engine.sides.curves import Curves, payoff_curves
from blotto_core.engine.sides.side import Findings, Side, joined
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_NUMBERS_FOR_BOXES = 8_000_000  # 64 MB, which is touched only as it is needed.
_RESPONSES_KEPT = 24
_WORK_FOR_VARIETY = 100_000
_MOST_WORK_FOR_DIVING = 1_000_000  # A short run is for responses, and a long one for the ceiling.


def respond_exactly(side: Side, opponent: Mix, found: float, slack: float, work: int) -> Findings:
    """Good responses, and a ceiling within ``slack`` of the best unless ``work`` runs out."""
    curves = payoff_curves(side, opponent)
    branching, best = Branching(side, curves, work), respond_on_lattice(side, curves)
    if best is None:
        return branching.advance(found, slack, work)
    return joined(best, branching.advance(-np.inf, slack, min(work, _WORK_FOR_VARIETY)))


class Branching:
    """Branch and bound that can be resumed, and has a valid ceiling whenever it pauses."""

    def __init__(self, side: Side, curves: Curves, most_work: float = np.inf) -> None:
        self.exhausted = False
        self.margin = side.rounding_margin + curves.error
        self._side = side
        self._curves = curves
        size = len(side.weights)
        capacity = 8 + int(min(_NUMBERS_FOR_BOXES / (2 * size + 4), most_work / (20 + 4 * size)))
        self._tree = envelopes.new_tree(curves, capacity, _RESPONSES_KEPT)
        self._workspace = envelopes.new_workspace(side.links, curves)

    def begin(self) -> tuple[Floats, tuple[int, int] | None]:
        """Bound the whole game. Returns its prices, and any node and corner to split it at."""
        self.advance(-np.inf, 0.0, work=1)
        tree, prices = self._tree, self._workspace.prices.copy()
        if not tree.counts[OPEN]:
            return prices, None
        node, corner = tree.boxes[tree.heap[0], -2:]
        return prices, (int(node), int(corner - self._curves.first[node]))

    def advance(self, found: float, slack: float, work: int) -> Findings:
        """Work towards a ceiling within ``slack`` of the best response, ``found`` or better."""
        tree, side = self._tree, self._side
        tree.levels[BEST] = max(tree.levels[BEST], found)
        tree.counts[WORK_LEFT] = work
        dive_every = 1 if work <= _MOST_WORK_FOR_DIVING else 32
        envelopes.branch(side.links, self._curves, self._workspace, tree, float(slack), dive_every)
        highest_open = tree.bounds[tree.heap[0]] if tree.counts[OPEN] else -np.inf
        is_full = tree.counts[OPEN] >= len(tree.heap) - envelopes.SPARE_ROWS
        self.exhausted = is_full or highest_open <= tree.levels[BEST] or side.swamped
        ceiling = max(highest_open, tree.levels[SET_ASIDE]) + self.margin
        met = tree.payoffs > -np.inf
        return Findings(tree.responses[met, None], tree.payoffs[met], ceiling)
