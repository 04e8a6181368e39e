"""The way of responding that suits a side. Where it can, a response comes with its proof."""

import numpy as np

from blotto_core.engine.responses.exact.listing import Listing
from blotto_core.engine.responses.exact.one_row import OneRowResponse
from blotto_core.engine.responses.search.searcher import Searcher
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Findings, Side, joined
from blotto_core.game.mix import Mix

# Up to this many nodes, branching meets as many good responses as climbing does, and sooner.
_MOST_NODES_WITHOUT_CLIMBING = 14
_QUICK_WORK = 300_000  # About two milliseconds.
_DEEP_WORK = 5_000_000
_QUICK_SLACK = 0.1  # Of the gap.


def responder_for(side: Side, rng: np.random.Generator, clock: Clock) -> Searcher:
    if len(side.networks) == 1:
        return _OneRowResponder(side, rng, clock)
    listing = Listing.of(side) if side.whole else None
    return _ListingResponder(side, rng, clock, listing) if listing else Searcher(side, rng, clock)


class _OneRowResponder(Searcher):
    def quick(self, opponent: Mix, own: Mix | None, gap: float) -> Findings:
        if len(self.side.free_nodes) <= _MOST_NODES_WITHOUT_CLIMBING:
            return self._branch(opponent, -np.inf, _QUICK_SLACK * gap, _QUICK_WORK)
        climbed = super().quick(opponent, own, gap)
        best = climbed.payoffs.max()
        return joined(climbed, self._branch(opponent, best, _QUICK_SLACK * gap, _QUICK_WORK // 3))

    def deep(self, opponent: Mix, gap: float) -> Findings:
        if len(self.side.free_nodes) <= _MOST_NODES_WITHOUT_CLIMBING:
            return self._branch(opponent, -np.inf, 0.0, _DEEP_WORK)
        climbed = super().deep(opponent, gap)
        return joined(climbed, self._branch(opponent, climbed.payoffs.max(), 0.0, _DEEP_WORK))

    def _branch(self, opponent: Mix, found: float, slack: float, work: int) -> Findings:
        findings = OneRowResponse(self.side, opponent, work).advance(found, slack, work)
        self.remember(findings.allocations)
        scored = self.score(findings.allocations, opponent)
        return Findings(scored.allocations, scored.payoffs, findings.ceiling)


class _ListingResponder(Searcher):
    def __init__(self, side: Side, rng: np.random.Generator, clock: Clock, listing: Listing):
        super().__init__(side, rng, clock)
        self._listing = listing

    def quick(self, opponent: Mix, own: Mix | None, gap: float) -> Findings:
        findings = self._listing.respond(opponent)
        self.remember(findings.allocations)
        return findings

    def deep(self, opponent: Mix, gap: float) -> Findings:
        return self.quick(opponent, None, gap)

    def broad(self, opponent: Mix, own: Mix, gap: float) -> Findings:
        return self.quick(opponent, None, gap)
