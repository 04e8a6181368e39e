"""Proof by CBC: exact for one robot type, and quickest for narrow cyclic mixes."""

from blotto_core.engine.responses.milp.loading import cbc_problem
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.mix import Mix

QUICK_NODES = 2000


def cbc_is_quick(side: Side, opponent: Mix) -> bool:
    """False too where CBC can't be loaded."""
    terms = len(opponent) * len(side.free_nodes)
    if len(side.links.sources) > 5000:
        return False
    # Large scores need large big-M constants, which make CBC's answers unreliable.
    is_small = terms <= 18 and side.largest_score < 1e4 if side.cyclic else terms <= 600
    return is_small and not side.swamped and cbc_problem() is None


class CbcProver:
    """CBC cannot resume, so each slice starts again with a larger share of branching."""

    def __init__(
        self, side: Side, opponent: Mix, clock: Clock, slices: int = 1, unlimited: bool = False
    ) -> None:
        self.exhausted = False
        self._side = side
        self._opponent = opponent
        self._clock = clock
        self._max_nodes = None if unlimited else QUICK_NODES
        self._slices_left = slices

    def advance(self, found: float, goal: float) -> Findings:
        # Imported here so that most runs never load CBC.
        from blotto_core.engine.responses.milp.cbc import respond_by_cbc
        from blotto_core.engine.responses.milp.compact import compact_form

        findings = respond_by_cbc(
            compact_form,
            self._side,
            self._opponent,
            self._clock.seconds_left,
            fair_share=self._clock.closing,
            max_nodes=self._max_nodes,
        )
        self._max_nodes = self._max_nodes and 8 * self._max_nodes
        self._slices_left -= 1
        self.exhausted = findings.closed(self._side) or self._slices_left == 0
        return findings
