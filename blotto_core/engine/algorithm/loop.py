"""The double-oracle loop (An and Zhou, Algorithm 1), with the oracle passed in.

It searches until the mixes are within the gap, and then proves. A proof that needs better mixes,
or turns up a better response, sends it back to searching.
"""

from dataclasses import dataclass

from blotto_core.engine.algorithm.leaders import challenged, tested
from blotto_core.engine.algorithm.pace import Pace
from blotto_core.engine.algorithm.proving import Proof
from blotto_core.engine.algorithm.report import Report
from blotto_core.engine.options import Options
from blotto_core.engine.oracles.protocol import Oracle
from blotto_core.engine.runtime.clock import Interrupted
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee, found_gap, proved_gap
from blotto_core.engine.sides.restricted import Restricted, Strategies
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix


@dataclass(frozen=True)
class Step:
    """The mixes that a step worked on, and their expected utility if it solved a subgame."""

    pair: Pair[Guarantee]
    subgame_value: float | None


class DoubleOracle:
    def __init__(
        self, sides: Pair[Side], first: Pair[Mix], oracle: Oracle, options: Options
    ) -> None:
        self.restricted: Restricted = for_both(lambda i: Strategies(first[i]))
        self.report = Report(oracle, options)
        self.finished = False
        self._sides = sides
        self._oracle = oracle
        self._options = options
        self._pace = Pace(options.gap, oracle.first_aim, oracle.head_start, sides[0].total_weight)
        self._leaders: Pair[Guarantee] | None = None
        self._proof: Proof | None = None

    def step(self) -> Step:
        """One iteration, or one slice of proof."""
        return self._iterate() if self._proof is None else self._prove(self._proof)

    def _iterate(self) -> Step:
        oracle, pace = self._oracle, self._pace
        # Solve the game between the strategies known so far.
        mixes, value = oracle.equilibrium(self.restricted, pace.latest_gap, pace.aim, self._leaders)
        # Each player responds to the other's mix, which gives U_l and U_u.
        findings = oracle.respond(mixes, pace.latest_gap)
        pair = for_both(lambda i: Guarantee.assess(mixes[i], self._sides[1 - i], findings[1 - i]))
        # Add the responses that gain.
        gains = for_both(lambda i: findings[i].payoffs > (value, -value)[i])
        pace.count_iteration(pair, self._add(for_both(lambda i: findings[i].allocations[gains[i]])))
        # Stop when U_u − U_l is small.
        responses = for_both(lambda i: findings[i].allocations)
        self._leaders = challenged(self._leaders, pair, responses, oracle)
        if oracle.is_news(self._leaders):
            self.report_leaders()
        if pace.is_time_to_settle(self._leaders):
            self._settle(self._leaders)
        elif not self.report.is_estimate and pace.is_time_to_estimate(self._leaders):
            self.report.offer(self._examined(self._leaders), pace.aim)
        return Step(pair, value)

    def report_leaders(self) -> None:
        if self._leaders is not None and self._proof is None:
            self._leaders = self._oracle.bounded(self._leaders)
            self.report.offer_unexamined(self._leaders, self._pace.aim)

    def _settle(self, leaders: Pair[Guarantee]) -> None:
        """Examine mixes that seem good enough, and go on to the proof if they are."""
        pace, gap = self._pace, self._options.gap
        pair, allowed = self._examined(leaders), pace.aim
        if found_gap(pair) > pace.aim:
            pace.allow_for_flattery(leaders, pair)
        else:
            pair, allowed = self._thinned(pair), pace.aim_when_thinned
        self.report.offer(pair, pace.aim)
        if proved_gap(pair) <= gap or (found_gap(pair) <= gap and not self._options.proof):
            self.finished = True
        elif pace.stuck or found_gap(pair) <= allowed:
            self._proof = Proof(pair, self._oracle, gap)

    def _examined(self, leaders: Pair[Guarantee]) -> Pair[Guarantee]:
        pair, responses = self._oracle.examine(self._oracle.bounded(leaders))
        if self._add(responses) and found_gap(pair) > found_gap(leaders) + self._options.gap:
            self._pace.take_heart()
        self._leaders = pair
        return pair

    def _thinned(self, pair: Pair[Guarantee]) -> Pair[Guarantee]:
        try:
            thinner = self._oracle.thin(pair, self._pace.aim_when_thinned)
        except Interrupted:
            self.report.offer(pair, self._pace.aim)
            raise
        responses = thinner[1].response[None], thinner[0].response[None]
        self._add(responses)
        self._leaders = tested(pair, responses, self._oracle)
        return thinner

    def _prove(self, proof: Proof) -> Step:
        pace, gap = self._pace, self._options.gap
        responses = proof.advance()
        self._oracle.remember(responses)
        if self._add(responses) and found_gap(proof.pair) > gap:
            pace.take_heart()
        self.report.offer(proof.pair, pace.aim)
        if proved_gap(proof.pair) <= gap:
            self.finished = True
        elif proof.over:
            self._proof, self._leaders = None, proof.pair
            pace.tighten(proof.next_aim)
            self.finished = pace.stuck or not proof.mixes_can_help
        return Step(proof.pair, None)

    @property
    def needs_wrap_up(self) -> bool:
        """Whether the reported mixes have had only a quick search, or no proof is under way."""
        reported = self.report.pair
        if self._oracle.head_start == 1 or reported is None or all(each.exact for each in reported):
            return False
        awaits_proof = self._options.proof and self._proof is None
        return awaits_proof or not all(guarantee.examined for guarantee in reported)

    def _add(self, allocations: Pair[Floats]) -> int:
        return sum(
            for_both(lambda i: self.restricted[i].add(allocations[i], self._sides[i].resolution))
        )
