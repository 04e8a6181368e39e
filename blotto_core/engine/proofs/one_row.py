"""One row's branch and bound, continued for as long as a proof needs."""

from blotto_core.engine.responses.exact.one_row import Branching
from blotto_core.engine.sides.curves import payoff_curves
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.mix import Mix

_WORK_PER_SLICE = 8_000_000  # About a twentieth of a second.


class BranchingProver:
    def __init__(self, side: Side, opponent: Mix) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        self._branching = Branching(side, payoff_curves(side, opponent))

    def advance(self, found: float, goal: float) -> Findings:
        slack = max(0.0, 0.9 * (goal - found) - self._branching.margin)
        findings = self._branching.advance(found, slack, _WORK_PER_SLICE)
        self.exhausted = self._branching.exhausted
        payoffs = self._side.payoffs(findings.allocations, self._opponent)
        return Findings(findings.allocations, payoffs, findings.ceiling)
