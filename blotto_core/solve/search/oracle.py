"""The "auto" method: many responses per iteration from compiled search, and proofs after."""

from dataclasses import replace

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.solve.clock import Clock
from blotto_core.solve.guarantee import Guarantee, found_gap
from blotto_core.solve.matrix.exact import solve_exactly
from blotto_core.solve.matrix.smoothed import solve_to_gap
from blotto_core.solve.oracle import NEGLIGIBLE, Prover
from blotto_core.solve.pairs import Pair, for_both
from blotto_core.solve.proof.choice import choose_prover
from blotto_core.solve.restricted import Restricted
from blotto_core.solve.scoring import fast_payoffs, search_precision
from blotto_core.solve.search.searcher import Searcher
from blotto_core.solve.search.thinning import thin
from blotto_core.solve.side import Findings, Side

# Once the gap has been below this share of the total weight, subgames are solved exactly. A cyclic
# gap would be lost in single precision. One-type equilibria are narrow, and smoothing stalls early.
_FINEST_SMOOTHED_CYCLIC = 1e-4
_FINEST_SMOOTHED_ONE_TYPE = 5e-3


class SearchOracle:
    head_start = 0.7

    def __init__(self, sides: Pair[Side], clock: Clock, seed: int, threads: int) -> None:
        self.threads = threads
        self._side = sides[0]
        self._clock = clock
        self._searchers = for_both(
            lambda i: Searcher(sides[i], np.random.default_rng([seed, i + 1]), clock)
        )
        self._exact_solves = 0
        self._finest_gap = np.inf

    def payoff_matrix(self, first: Floats, second: Floats) -> Floats:
        return np.asarray(fast_payoffs(self._side, first, second), dtype=np.float64)

    def equilibrium(self, restricted: Restricted, gap: float) -> tuple[Pair[Mix], float]:
        side = self._side
        narrowest = min(len(each.allocations) for each in restricted)
        wide = narrowest >= (20 if side.cyclic else 150)
        if wide:
            self._finest_gap = min(self._finest_gap, gap)
        finest = _FINEST_SMOOTHED_CYCLIC if side.cyclic else _FINEST_SMOOTHED_ONE_TYPE
        smooth = wide and self._finest_gap > finest * side.total_weight
        self._exact_solves += not smooth
        for strategies in restricted:
            # Exact mixes jump about, and forgetting too soon would let the loop go round for ever.
            strategies.forget(patience=5 if smooth else 8 + self._exact_solves // 8)
        precision = search_precision(side) if smooth else np.float64
        matrix = fast_payoffs(side, restricted[0].allocations, restricted[1].allocations, precision)
        first, second = for_both(lambda i: restricted[i].probabilities)
        if smooth:
            chances = solve_to_gap(matrix, first, second, gap, side.total_weight)
            least = for_both(lambda i: 0.02 * float(chances[i] @ chances[i]))
        else:
            chances = solve_exactly(np.asarray(matrix, np.float64), self._clock) or (first, second)
            least = NEGLIGIBLE, NEGLIGIBLE
        mixes = for_both(lambda i: restricted[i].adopt(chances[i], least[i]))
        first, second = (each.probabilities.astype(matrix.dtype) for each in restricted)
        return mixes, float(first @ matrix @ second)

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

        return for_both(thin_one, self.threads)

    def remember(self, responses: Pair[Floats]) -> None:
        for searcher, allocations in zip(self._searchers, responses, strict=True):
            searcher.remember(allocations)

    def prover(self, guarantee: Guarantee) -> Prover:
        return choose_prover(guarantee.responder, guarantee.mix, self._clock)
