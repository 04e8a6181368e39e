"""The double-oracle loop (An and Zhou, Algorithm 1), with the oracle passed in.

It searches until the mixes are within the gap, and then proves. A proof that needs better mixes,
or turns up a better response, sends it back to searching.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from blotto_core.engine.algorithm.proving import Proof
from blotto_core.engine.options import Options
from blotto_core.engine.oracles.protocol import Oracle
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee, found_gap, proved_gap
from blotto_core.engine.sides.restricted import Restricted, Strategies
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

# After this many iterations without a new strategy, only a proof can help.
_PATIENCE = 3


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
        self.reported: Pair[Guarantee] | None = None
        self.finished = False
        self._sides = sides
        self._oracle = oracle
        self._options = options
        self._leaders: Pair[Guarantee] | None = None  # Each player's best mix, as far as is known.
        self._proof: Proof | None = None
        self._aim = options.gap  # The found gap that the next mixes to be proved must have.
        self._head_start = oracle.head_start
        self._latest_gap = 0.05 * sides[0].total_weight
        self._barren_rounds = 0

    def step(self) -> Step:
        """One iteration of search, or one slice of proof."""
        return self._search() if self._proof is None else self._prove(self._proof)

    def _search(self) -> Step:
        mixes, value = self._oracle.equilibrium(self.restricted, self._latest_gap, self._leaders)
        findings = self._oracle.respond(mixes, self._latest_gap)
        pair = for_both(lambda i: Guarantee.assess(mixes[i], self._sides[1 - i], findings[1 - i]))
        self._latest_gap = max(found_gap(pair), self._aim / 2)
        gains = for_both(lambda i: findings[i].payoffs > (value, -value)[i])
        added = self._add(for_both(lambda i: findings[i].allocations[gains[i]]))
        self._barren_rounds = 0 if added else self._barren_rounds + 1
        held = self._tested(self._leaders or pair, for_both(lambda i: findings[i].allocations))
        leaders = for_both(lambda i: pair[i] if pair[i].found <= held[i].found else held[i])
        self._leaders = leaders
        # Quick search flatters, so mixes that seem within the gap wait to be examined.
        if self.reported is None or found_gap(leaders) > self._options.gap:
            self._offer(leaders)
        stuck = self._barren_rounds >= _PATIENCE
        if stuck or found_gap(leaders) <= self._head_start * self._aim:
            self._settle(leaders, stuck)
        return Step(pair, value)

    def _settle(self, leaders: Pair[Guarantee], stuck: bool) -> None:
        """Examine mixes that seem good enough, and go on to the proof if they are."""
        pair, responses = self._oracle.examine(leaders)
        self._add(responses)
        self._leaders = pair
        if found_gap(pair) > self._aim:
            # Examining is slow, so the next mixes must allow for as much flattery as these had.
            honest_share = max(found_gap(leaders), 0) / found_gap(pair)
            self._head_start = max(0.6, min(self._head_start, 0.85 * honest_share))
        else:
            try:
                pair = self._oracle.thin(pair, self._aim)
            except Interrupted:
                self._offer(pair)
                raise
            responses = pair[1].response[None], pair[0].response[None]
            self._add(responses)
            self._leaders = self._tested(self._leaders, responses)
        self._offer(pair)
        gap = self._options.gap
        if proved_gap(pair) <= gap or (found_gap(pair) <= gap and not self._options.proof):
            self.finished = True
        elif stuck or found_gap(pair) <= self._aim:
            self._proof = Proof(pair, self._oracle, gap)

    def _prove(self, proof: Proof) -> Step:
        responses = proof.advance()
        self._oracle.remember(responses)
        if self._add(responses) and found_gap(proof.pair) > self._options.gap:
            self._barren_rounds = 0
        self._offer(proof.pair)
        if proved_gap(proof.pair) <= self._options.gap:
            self.finished = True
        elif proof.over:
            self._proof, self._leaders = None, proof.pair
            self._aim = min(self._aim, proof.next_aim)
            self.finished = self._barren_rounds >= _PATIENCE or not proof.mixes_can_help
        return Step(proof.pair, None)

    @property
    def needs_wrap_up(self) -> bool:
        """Whether the reported mixes have had only a quick search, or no proof is under way."""
        if self._oracle.head_start == 1 or self.reported is None:
            return False
        awaits_proof = self._options.proof and self._proof is None
        return awaits_proof or not all(guarantee.examined for guarantee in self.reported)

    def examine_reported(self) -> None:
        """Before time ends a search: its quick responses flatter the mixes."""
        if self.reported is not None:
            with suppress(Interrupted):
                self.reported, _ = self._oracle.examine(self.reported)

    def prove_reported(self, clock: Clock) -> None:
        """Before time ends a search: prove what can be proved in the moments left."""
        if self._options.proof and self.reported is not None:
            proof = Proof(self.reported, self._oracle, self._options.gap)
            while proof.can_advance and not clock.expired:
                proof.advance()
            self.reported = proof.pair

    def _tested(self, pair: Pair[Guarantee], responses: Pair[Floats]) -> Pair[Guarantee]:
        """The guarantees, once each mix has met the other player's ``responses``."""

        def test(i: int) -> Guarantee:
            matrix = self._oracle.payoff_matrix(responses[1 - i], pair[i].mix.allocations)
            return pair[i].learn(Findings(responses[1 - i], matrix @ pair[i].mix.probabilities))

        return for_both(test)

    def _offer(self, pair: Pair[Guarantee]) -> None:
        """Report ``pair`` from now on, unless what is reported already says more."""
        held, gap = self.reported, self._options.gap
        if held is not None:
            pair = for_both(lambda i: _merged(held[i], pair[i]))
            same = all(old.mix is new.mix for old, new in zip(held, pair, strict=True))
            settled = found_gap(held) <= gap and all(old.examined for old in held)
            better = found_gap(pair) <= gap and proved_gap(pair) < proved_gap(held)
            if settled and not (same or better or self._aim == gap >= found_gap(pair)):
                return
        self.reported = pair

    def _add(self, allocations: Pair[Floats]) -> int:
        return sum(
            for_both(lambda i: self.restricted[i].add(allocations[i], self._sides[i].resolution))
        )


def _merged(old: Guarantee, new: Guarantee) -> Guarantee:
    """``new``, with what ``old`` knows if they are about the same mix."""
    if old.mix is not new.mix:
        return new
    return new.learn(Findings(old.response[None], np.array([old.found]), old.ceiling))
