"""The "auto" method: many responses per iteration from compiled search, and proofs after."""

from dataclasses import replace
from weakref import WeakSet

import numpy as np

from blotto_core.engine.options import CLOSE_ENOUGH, Options
from blotto_core.engine.oracles.classic.opening import Opening
from blotto_core.engine.oracles.subgames import Subgames
from blotto_core.engine.oracles.thinning import thin
from blotto_core.engine.proofs.choice import choose_prover
from blotto_core.engine.proofs.protocol import Prover
from blotto_core.engine.proofs.spanning import Markets
from blotto_core.engine.responses.responder import MANY_NODES, responder_for
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee, found_gap, proved_gap
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.scoring import fast_payoffs
from blotto_core.engine.sides.side import Findings, Side, joined
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_QUICK_SLICES = 4
_FINE_GAP = 3e-4  # Of the total weight.
_FIRST_ROUGH_PROOF = 0.8 * CLOSE_ENOUGH  # A found gap. Its proof adds a tenth on either side.
_WIDEST_WORTH_THINNING = 700  # Nobody reads what is left of a wider mix, and it takes seconds.


class SearchOracle:
    def __init__(self, sides: Pair[Side], clock: Clock, options: Options) -> None:
        self.threads, seed = options.threads, options.seed
        self._options = options
        self.first_aim = 1.0
        self._one_row = len(sides[0].networks) == 1
        # Only a small one-row game's proofs need next to none of the gap.
        is_large = max(len(side.free_nodes) for side in sides) > MANY_NODES
        self._proves_at_once = options.proof and self._one_row and not is_large
        self.head_start = 0.22 if options.proof and self._one_row and is_large else 0.7
        if self._proves_at_once and options.gap <= _FINE_GAP * sides[0].total_weight:
            self.head_start = 0.9  # Mixes either land on an equilibrium, or are too wide to thin.
        self._sides = sides
        self._side = sides[0]
        self._clock = clock
        self._searchers = for_both(
            lambda i: responder_for(sides[i], np.random.default_rng([seed, i + 1]), clock)
        )
        self._markets: dict[Side, Markets] = {}
        self._opening = Opening(sides, clock, options)
        self._next_rough_proof = _FIRST_ROUGH_PROOF * sides[0].total_weight
        self._confirmed_mixes: WeakSet[Mix] = WeakSet()
        self._subgames = Subgames(sides[0], clock, options.gap)

    def payoff_matrix(self, first: Floats, second: Floats) -> Floats:
        return np.asarray(fast_payoffs(self._side, first, second), dtype=np.float64)

    def equilibrium(
        self, restricted: Restricted, gap: float, aim: float, leaders: Pair[Guarantee] | None
    ) -> tuple[Pair[Mix], float]:
        try:
            if mixes := self._opening.next_mixes(restricted):
                return self._adopted(restricted, mixes)
        except Interrupted:
            if leaders:  # Otherwise there is no result yet, and even a stopped run must give one.
                raise
        return self._subgames.solve(restricted, gap, leaders)

    def _adopted(self, restricted: Restricted, mixes: Pair[Mix]) -> tuple[Pair[Mix], float]:
        """Make the subgame that of these mixes, which were found in some other way."""
        for strategies, mix in zip(restricted, mixes, strict=True):
            strategies.start_from(mix)
        matrix = self.payoff_matrix(mixes[0].allocations, mixes[1].allocations)
        return mixes, float(mixes[0].probabilities @ matrix @ mixes[1].probabilities)

    def respond(self, mixes: Pair[Mix], gap: float) -> Pair[Findings]:
        threads = self._quick_threads(mixes[0])
        return for_both(lambda i: self._searchers[i].quick(mixes[1 - i], mixes[i], gap), threads)

    def _quick_threads(self, mix: Mix) -> int:
        return self.threads

    def is_news(self, pair: Pair[Guarantee]) -> bool:
        return True

    def bounded(self, pair: Pair[Guarantee]) -> Pair[Guarantee]:
        """Quick responses to wide mixes prove little, so each halving of a fine gap gets a proof.

        A caller who watches the band can then stop long before the mixes reach the gap asked for.
        """
        gap = found_gap(pair)
        if not self._options.gap < gap <= self._next_rough_proof or proved_gap(pair) <= 2 * gap:
            return pair
        self._next_rough_proof = gap / 2
        return for_both(
            lambda i: pair[i].learn(self._quick_proof(pair[i], pair[i].found + gap / 10)),
            self.threads,
        )

    def examine(self, pair: Pair[Guarantee]) -> tuple[Pair[Guarantee], Pair[Floats]]:
        def search(i: int) -> Findings:
            searcher, target = self._searchers[i], pair[1 - i]
            searcher.remember(target.response[None])
            if target.examined or target.exact:
                return searcher.score(target.response[None], target.mix)
            findings = searcher.deep(target.mix, found_gap(pair))
            return joined(findings, self._quick_proof(target.learn(findings)))

        findings = for_both(search, self.threads)
        examined = for_both(lambda i: replace(pair[i].learn(findings[1 - i]), examined=True))
        ranks = for_both(lambda i: np.argsort(-findings[i].payoffs, kind="stable")[:48])
        return examined, for_both(lambda i: findings[i].allocations[ranks[i]])

    def thin(self, pair: Pair[Guarantee], gap: float) -> Pair[Guarantee]:
        if self._one_row and self._options.proof:
            return self._thin_proved(pair, gap)
        room = 0.45 * (gap - found_gap(pair))  # Each; a little is left for the proofs' margins.

        def thin_one(i: int) -> Guarantee:
            return thin(pair[i], pair[i].found + room, self._searchers[1 - i], gap, self._clock)

        thinner = for_both(thin_one, self.threads)
        # These mixes were chosen because deep search missed their holes, if they have any.
        return self._confirmed(thinner, pair, gap)[0] if self._side.cyclic else thinner

    def _confirmed(
        self, pair: Pair[Guarantee], whole: Pair[Guarantee], gap: float
    ) -> tuple[Pair[Guarantee], Pair[Findings]]:
        """A broad second opinion, once for each mix. Its walks start from the ``whole`` mixes."""

        def search(i: int) -> Findings:
            if (mix := pair[1 - i].mix) in self._confirmed_mixes:
                return self._sides[i].no_findings()
            return self._searchers[i].broad(mix, whole[i].mix, gap)

        findings = for_both(search, self.threads)
        self._confirmed_mixes.update(each.mix for each in pair)
        return for_both(lambda i: pair[i].learn(findings[1 - i])), findings

    def _thin_proved(self, pair: Pair[Guarantee], gap: float) -> Pair[Guarantee]:
        """One row's proofs are quicker than thinning, which gets only the room that they leave."""
        room = (self._options.gap - proved_gap(pair)) / 2

        def thin_one(i: int) -> Guarantee:
            if room <= 0 or len(pair[i].mix) > _WIDEST_WORTH_THINNING:
                return pair[i]
            allowed = pair[i].ceiling + 0.999 * room
            aim = pair[i].found + 0.8 * (allowed - pair[i].found)
            thinner = thin(pair[i], aim, self._searchers[1 - i], gap, self._clock)
            thinner = thinner.learn(self._quick_proof(thinner, allowed))
            return thinner if thinner.ceiling <= allowed else pair[i]

        return for_both(thin_one, self.threads)

    def _quick_proof(self, guarantee: Guarantee, goal: float | None = None) -> Findings:
        findings = guarantee.responder.no_findings(guarantee.ceiling)
        slack = 0.1 * self._options.gap
        if self._proves_at_once and not guarantee.exact:
            prover = self.prover(guarantee)
            for _ in range(_QUICK_SLICES):
                found = findings.payoffs.max(initial=guarantee.found)
                aim = found + slack if goal is None else goal
                if prover.exhausted or not found < aim < findings.ceiling or self._clock.expired:
                    break
                findings = joined(findings, prover.advance(found, aim))
        return findings

    def remember(self, responses: Pair[Floats]) -> None:
        for searcher, allocations in zip(self._searchers, responses, strict=True):
            searcher.remember(allocations)

    def prover(self, guarantee: Guarantee) -> Prover:
        side, clock = guarantee.responder, self._clock
        return choose_prover(side, guarantee.mix, clock, self._markets, dashes=not clock.closing)
