"""The "auto" method: many responses per iteration from compiled search, and proofs after."""

from dataclasses import replace

import numpy as np

from blotto_core.engine.oracles.subgames import Subgames
from blotto_core.engine.oracles.thinning import thin
from blotto_core.engine.proofs.choice import choose_prover
from blotto_core.engine.proofs.protocol import Prover
from blotto_core.engine.responses.search.searcher import Searcher
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee, found_gap
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.scoring import fast_payoffs
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix


class SearchOracle:
    head_start = 0.7

    def __init__(self, sides: Pair[Side], clock: Clock, seed: int, threads: int) -> None:
        self.threads = threads
        self._side = sides[0]
        self._clock = clock
        self._searchers = for_both(
            lambda i: Searcher(sides[i], np.random.default_rng([seed, i + 1]), clock)
        )
        self._subgames = Subgames(sides[0], clock)

    def payoff_matrix(self, first: Floats, second: Floats) -> Floats:
        return np.asarray(fast_payoffs(self._side, first, second), dtype=np.float64)

    def equilibrium(
        self, restricted: Restricted, gap: float, leaders: Pair[Guarantee] | None
    ) -> tuple[Pair[Mix], float]:
        return self._subgames.solve(restricted, gap, leaders)

    def respond(self, mixes: Pair[Mix], gap: float) -> Pair[Findings]:
        return for_both(
            lambda i: self._searchers[i].quick(mixes[1 - i], mixes[i], gap), self.threads
        )

    def examine(self, pair: Pair[Guarantee]) -> tuple[Pair[Guarantee], Pair[Floats]]:
        def search(i: int) -> Findings:
            searcher, target = self._searchers[i], pair[1 - i]
            searcher.remember(target.response[None])
            if target.examined:
                return searcher.score(target.response[None], target.mix)
            return searcher.deep(target.mix, found_gap(pair))

        findings = for_both(search, self.threads)
        examined = for_both(lambda i: replace(pair[i].learn(findings[1 - i]), examined=True))
        ranks = for_both(lambda i: np.argsort(-findings[i].payoffs, kind="stable")[:48])
        return examined, for_both(lambda i: findings[i].allocations[ranks[i]])

    def thin(self, pair: Pair[Guarantee], gap: float) -> Pair[Guarantee]:
        room = 0.45 * (gap - found_gap(pair))  # Each; a little is left for the proofs' margins.

        def thin_one(i: int) -> Guarantee:
            return thin(pair[i], pair[i].found + room, self._searchers[1 - i], gap, self._clock)

        thinner = for_both(thin_one, self.threads)
        if not self._side.cyclic:
            return thinner

        # These mixes were chosen because deep search missed their holes, if they have any.
        def confirm(i: int) -> Guarantee:
            searcher, own = self._searchers[1 - i], pair[1 - i].mix
            return thinner[i].learn(searcher.broad(thinner[i].mix, own, gap))

        return for_both(confirm, self.threads)

    def remember(self, responses: Pair[Floats]) -> None:
        for searcher, allocations in zip(self._searchers, responses, strict=True):
            searcher.remember(allocations)

    def prover(self, guarantee: Guarantee) -> Prover:
        return choose_prover(guarantee.responder, guarantee.mix, self._clock)
