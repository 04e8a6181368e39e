"""What the "auto" method adds for divisible cyclic robots: moved mixes, and a band throughout."""

from weakref import WeakSet

import numpy as np

from blotto_core.engine.options import Options
from blotto_core.engine.oracles.auto import SearchOracle
from blotto_core.engine.oracles.moving.refining import NEAR, Refiner, can_refine
from blotto_core.engine.proofs.cyclic.lagrangian import lagrangian_prover
from blotto_core.engine.responses.search.cyclic import STEEP
from blotto_core.engine.responses.search.searcher import best_of
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee, found_gap
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.side import Findings, Side, joined
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix, narrowed

_AIM_BEFORE_PROOF = 0.62  # Of the gap. The rest is the proofs' slack.
_UNWIELDY = 1100  # Mixes so wide are moved even before they are near the aim.
_LEAST_WIDTH = 700  # Narrower mixes have rare but vital strategies, and are thinned instead.
_WIDEST_THINNED = 1000
_MOST_BORROWED = 600  # Strategies kept of another game's mix, unless it is near the aim here too.
_FINEST_AIM = 2e-4  # Of the total weight. Gradient steps do not end on exact corners.
_WIDEST_GAP_TO_PROVE = 0.3  # Of the total weight. From here, reported mixes have a rough proof.
# A leader gets one once the gap has fallen to this share, or after so many iterations without.
_NEWS, _MOST_UNREPORTED = 0.5, 9
_ROUGH_SLACK, _POOR_SLACK = 0.125, 0.2  # Of the total weight.
_ROUGH_SLICES, _ROUGH_TERMS = 6, 5000  # More slices, while the slack is poor and they are cheap.
_BRIEF_TERMS = 1200  # Strategies times nodes.
_ROUGH_WORK, _ROUGH_WORK_PER_STRATEGY = 1_500_000, 4000  # At most, per node.


class CyclicOracle(SearchOracle):
    def __init__(self, sides: Pair[Side], clock: Clock, options: Options, borrows: bool) -> None:
        """``borrows`` says that the first mixes are those of another game."""
        super().__init__(sides, clock, options)
        self._borrows = borrows
        self._refiner: Refiner | None = None
        self._can_refine = can_refine(sides)
        self._unwieldy = float(_UNWIELDY)
        self._latest: Pair[Mix] | None = None
        self._value = 0.0
        self._bounded: WeakSet[Mix] = WeakSet()
        self._unreported, self._reported_gap = 0, np.inf
        if options.proof and self._can_refine:
            self.first_aim = _AIM_BEFORE_PROOF

    def equilibrium(
        self, restricted: Restricted, gap: float, aim: float, leaders: Pair[Guarantee] | None
    ) -> tuple[Pair[Mix], float]:
        if self._refiner and self._refiner.has_stalled(aim):
            # Strategies are added again. Only mixes that were far off get another attempt.
            self._latest, self._value = self._adopted(restricted, self._refiner.origin)
            self._can_refine = not self._refiner.began_near
            self._refiner, self._unwieldy = None, 1.4 * self._unwieldy
            return self._latest, self._value
        if self._latest and self._borrows:
            self._borrows = False
            # Their width says nothing of this game, and moving would keep it for good.
            if gap > NEAR * aim and max(map(len, self._latest)) > _MOST_BORROWED:
                first, second = (narrowed(mix, _MOST_BORROWED) for mix in self._latest)
                self._latest, self._value = self._adopted(restricted, (first, second))
                return self._latest, self._value
        if self._latest and not self._refiner and self._is_ripe(self._latest, gap, aim):
            self._refiner = Refiner(
                self._latest, gap, aim, self._searchers, self._options, self._clock
            )
        self._latest, self._value = (
            self._adopted(restricted, self._refiner.moved(aim))
            if self._refiner
            else super().equilibrium(restricted, gap, aim, leaders)
        )
        return self._latest, self._value

    def _is_ripe(self, mixes: Pair[Mix], gap: float, aim: float) -> bool:
        if not self._can_refine or aim < _FINEST_AIM * self._side.total_weight:
            return False
        width = max(map(len, mixes))
        return width >= self._unwieldy or (width >= _LEAST_WIDTH and gap <= NEAR * aim)

    def respond(self, mixes: Pair[Mix], gap: float) -> Pair[Findings]:
        return self._refiner.respond(self._value) if self._refiner else super().respond(mixes, gap)

    def _quick_threads(self, mix: Mix) -> int:
        """Against a small mix most of the work is Python's, which a second thread slows down."""
        return 1 if len(mix) * len(self._side.weights) < _BRIEF_TERMS else self.threads

    def is_news(self, pair: Pair[Guarantee]) -> bool:
        gap, self._unreported = found_gap(pair), self._unreported + 1
        is_free = gap > _WIDEST_GAP_TO_PROVE * self._side.total_weight
        is_due = self._unreported > _MOST_UNREPORTED or gap < _NEWS * self._reported_gap
        if is_news := is_free or is_due or self._refiner is not None:
            self._unreported, self._reported_gap = 0, np.inf if is_free else gap
        return is_news

    def bounded(self, pair: Pair[Guarantee]) -> Pair[Guarantee]:
        if found_gap(pair) > _WIDEST_GAP_TO_PROVE * self._side.total_weight:
            return pair

        def bound(i: int) -> Guarantee:
            each = pair[i]
            if each.mix in self._bounded:
                return each
            self._bounded.add(each.mix)
            return each.learn(self._rough_proof(each.responder, each.mix, each.found))

        return for_both(bound, self._quick_threads(pair[0].mix))

    def examine(self, pair: Pair[Guarantee]) -> tuple[Pair[Guarantee], Pair[Floats]]:
        examined, responses = super().examine(pair)
        if self._side.largest_score <= STEEP or found_gap(examined) > self._options.gap:
            return examined, responses
        examined, findings = self._confirmed(examined, pair, self._options.gap)
        return examined, for_both(lambda i: np.vstack([responses[i], best_of(findings[i], 16)]))

    def thin(self, pair: Pair[Guarantee], gap: float) -> Pair[Guarantee]:
        # Unless much room is left, every moved strategy is needed. So is each of a very wide mix.
        are_needed = self._refiner is not None and found_gap(pair) > gap / 2
        if are_needed:
            return pair
        if min(len(each.mix) for each in pair) > _WIDEST_THINNED:
            return pair if self._refiner else self._confirmed(pair, pair, gap)[0]
        return self.bounded(super().thin(pair, gap))

    def _rough_proof(self, side: Side, opponent: Mix, found: float) -> Findings:
        goal = found + _ROUGH_SLACK * side.total_weight
        if side.swamped or self._clock.expired or side.simple_ceiling(opponent) <= goal:
            return side.no_findings()
        work = len(side.weights) * (_ROUGH_WORK + _ROUGH_WORK_PER_STRATEGY * len(opponent))
        prover, findings = lagrangian_prover(side, opponent, work), side.no_findings()
        for _ in range(min(_ROUGH_SLICES, 1 + _ROUGH_TERMS // (len(opponent) * len(side.weights)))):
            findings = joined(findings, prover.advance(findings.payoffs.max(initial=found), goal))
            is_useful = findings.ceiling <= found + _POOR_SLACK * side.total_weight
            if is_useful or prover.exhausted or self._clock.expired:
                break
        return findings

    def remember(self, responses: Pair[Floats]) -> None:
        super().remember(responses)
        if self._refiner:
            self._refiner.beware(responses)
