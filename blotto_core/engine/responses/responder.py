"""The way of responding that suits a side. Where it can, a response comes with its proof."""

from dataclasses import replace

import numpy as np

from blotto_core.engine.responses.exact.listing import Listing
from blotto_core.engine.responses.exact.one_row import respond_exactly
from blotto_core.engine.responses.exact.spreading import spread
from blotto_core.engine.responses.search.cyclic import CyclicSearcher
from blotto_core.engine.responses.search.searcher import Searcher, best_of
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.side import Findings, Side, divisible, joined
from blotto_core.game.mix import Mix

MANY_NODES = 14
_MANY_STRATEGIES = 120
_STRATEGIES_PER_WALK = 20
_QUICK_WORK = 300_000  # About two milliseconds.
_DEEP_WORK = 3_000_000
TOO_MANY_NODES = 30  # On so many, branching closes only against a narrow mix.
_QUICK_SLACK = 0.1  # Of the gap.


def responder_for(side: Side, rng: np.random.Generator, clock: Clock) -> Searcher:
    if len(side.networks) == 1:
        return _OneRowResponder(side, rng, clock)
    if not side.whole:
        return CyclicSearcher(side, rng, clock)
    if listing := Listing.of(side):
        return _ListingResponder(side, rng, clock, listing)
    return (Searcher if side.cyclic else _RoundingResponder)(side, rng, clock)


class _OneRowResponder(Searcher):
    def quick(self, opponent: Mix, own: Mix | None, gap: float) -> Findings:
        climbed, work = self.side.no_findings(), _QUICK_WORK
        if self._climbing_pays(opponent):
            count, effort = (32, 0.42) if len(self.side.free_nodes) > MANY_NODES else (48, 0.3)
            # A wide subgame is slow to solve, so it pays to find more at once.
            count = max(count, len(opponent) // _STRATEGIES_PER_WALK)
            starts = self._draw(own, 3 * count // 4)
            climbed, work = self._search(opponent, starts, count, gap, effort), work // 3
        return self._branch(opponent, climbed, _QUICK_SLACK * gap, work)

    def deep(self, opponent: Mix, gap: float) -> Findings:
        is_large = len(self.side.free_nodes) > TOO_MANY_NODES
        work, effort = (_DEEP_WORK // 4, 1.0) if is_large else (_DEEP_WORK, 2.0)
        first = self._branch(opponent, self.score(self.memory[-200:], opponent), 0.0, work)
        if first.closed(self.side) or not self._climbing_pays(opponent):
            return first
        self._clock.check()
        return joined(first, self._search(opponent, best_of(first, 20), 24, gap, effort))

    def _climbing_pays(self, opponent: Mix) -> bool:
        """In a small game, branching meets as many good responses as climbing does, and sooner."""
        return len(self.side.free_nodes) > MANY_NODES or len(opponent) > _MANY_STRATEGIES

    def _branch(self, opponent: Mix, known: Findings, slack: float, work: int) -> Findings:
        found = known.payoffs.max(initial=-np.inf)
        findings = respond_exactly(self.side, opponent, found, slack, work)
        responses = spread(self.side, opponent, findings.allocations)
        self.remember(responses)
        scored = self.score(responses, opponent)
        return joined(known, replace(scored, ceiling=findings.ceiling))


class _RoundingResponder(Searcher):
    """Many whole linear robots. Divisible ones give a ceiling and, rounded, a start."""

    def quick(self, opponent: Mix, own: Mix | None, gap: float) -> Findings:
        return self._round(opponent, gap, _QUICK_SLACK * gap, _QUICK_WORK, effort=0.15)

    def deep(self, opponent: Mix, gap: float) -> Findings:
        first = self._round(opponent, gap, 0.0, _DEEP_WORK, effort=1.0)
        return first if first.closed(self.side) else joined(first, super().deep(opponent, gap))

    def _round(self, opponent: Mix, gap: float, slack: float, work: int, effort: float) -> Findings:
        relaxed, merged = divisible(self.side, opponent)
        findings = respond_exactly(relaxed, merged, -np.inf, slack, work)
        amounts = relaxed.unmerge(findings.allocations)
        worth, lacking = self.side.scoring[0], np.zeros(amounts[:, 0].shape)
        for row in np.argsort(-worth):  # Lesser robots make up for the rounding of greater ones.
            wanted = amounts[:, row] + lacking / worth[row]
            running = np.rint(np.cumsum(np.maximum(wanted, 0), axis=1))
            amounts[:, row] = np.diff(running, axis=1, prepend=0)
            lacking = worth[row] * (wanted - amounts[:, row])
        rounded = self.score(self.side.nearest_reachable(amounts), opponent)
        searched = self._search(opponent, rounded.allocations, 32, gap, effort)
        return joined(replace(rounded, ceiling=findings.ceiling), searched)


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
