"""Both players' proofs for one pair of mixes, and how far they are taken."""

from blotto_core.engine.oracles.protocol import Oracle
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee, found_gap, proved_gap
from blotto_core.engine.sides.side import Findings
from blotto_core.game.arrays import Floats

# Shares of the gap. A proof's cost soars as its slack shrinks, so with less room than
# _LEAST_ROOM it only gives a first band, of slack _FIRST_SLACK, and asks for better mixes.
_LEAST_ROOM = 0.16
_FIRST_SLACK = 2.0
_STALLED_SLICES = 2


class Proof:
    def __init__(self, pair: Pair[Guarantee], oracle: Oracle, gap: float) -> None:
        self.pair = pair
        self.over = False
        self._gap = gap
        self._widths: list[float] = []
        self._threads = oracle.threads
        self._provers = for_both(lambda i: oracle.prover(pair[i]))

    @property
    def next_aim(self) -> float:
        """The found gap to reach before proving again."""
        return min(0.6 * self._gap, 0.8 * found_gap(self.pair))

    @property
    def can_advance(self) -> bool:
        return self._is_open(0) or self._is_open(1)

    @property
    def mixes_can_help(self) -> bool:
        """Whether mixes nearer to an equilibrium would leave the proofs noticeably more room."""
        margins = sum(guarantee.responder.rounding_margin for guarantee in self.pair)
        return found_gap(self.pair) > max(0.05 * self._gap, margins)

    def advance(self) -> Pair[Floats]:
        """One slice of each proof. Returns each player's responses that turned up."""
        findings = for_both(self._advance, self._threads)
        self.pair = for_both(lambda i: self.pair[i].learn(findings[i]))
        reached = proved_gap(self.pair) <= found_gap(self.pair) + self._slack()
        refuted = found_gap(self.pair) > self._gap
        self.over = reached or refuted or self._has_stalled() or not self.can_advance
        return findings[1].allocations, findings[0].allocations

    def _has_stalled(self) -> bool:
        """Whether better mixes would close it sooner. One row's proofs gain early, if ever."""
        self._widths.append(proved_gap(self.pair))
        if len(self.pair[0].responder.networks) > 1 or len(self._widths) <= _STALLED_SLICES:
            return False
        lacking = self._widths[-1] - self._gap
        gained = self._widths[-1 - _STALLED_SLICES] - self._widths[-1]
        return gained < lacking < 2 * found_gap(self.pair)  # Search flatters.

    def _slack(self) -> float:
        room = self._gap - found_gap(self.pair)
        nearly_done = 0 < proved_gap(self.pair) - self._gap < room
        return room if nearly_done or room >= _LEAST_ROOM * self._gap else _FIRST_SLACK * self._gap

    def _goal(self, i: int) -> float:
        slack = 0.999 * self._slack()
        own, others = (each.ceiling - each.found for each in (self.pair[i], self.pair[1 - i]))
        # One proof is often far harder than the other, and gets more of the slack.
        share = others / (own + others + 1e-300)
        return self.pair[i].found + slack - min(slack * min(max(share, 0.2), 0.8), others)

    def _is_open(self, i: int) -> bool:
        prover = self._provers[i]
        return prover is not None and not prover.exhausted and self.pair[i].ceiling > self._goal(i)

    def _advance(self, i: int) -> Findings:
        prover, guarantee = self._provers[i], self.pair[i]
        if prover is None or not self._is_open(i):
            return guarantee.responder.no_findings()
        return prover.advance(guarantee.found, self._goal(i))
