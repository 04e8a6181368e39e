"""The double-oracle loop (An and Zhou, Algorithm 1), with the oracle passed in.

It searches until the mixes are within the gap, and then proves. A proof that needs better mixes,
or turns up a better response, sends it back to searching.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from blotto_core.game.mix import Mix
from blotto_core.solve.clock import Interrupted
from blotto_core.solve.guarantee import Guarantee, found_gap, proved_gap
from blotto_core.solve.options import Options
from blotto_core.solve.oracle import Oracle
from blotto_core.solve.pairs import Pair, for_both
from blotto_core.solve.proving import Proof
from blotto_core.solve.restricted import Restricted, Strategies
from blotto_core.solve.side import Findings, Side

# Searching on is of no use after this many iterations without a new strategy.
_PATIENCE = 3


@dataclass(frozen=True)
class Round:
    """One iteration of the search: its mixes with their responses, and their expected utility."""

    pair: Pair[Guarantee]
    value: float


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
        self._latest_gap = 0.05 * sides[0].total_weight
        self._barren_rounds = 0

    def step(self) -> Round | None:
        """One iteration of search, or one slice of proof, for which there is no round."""
        if self._proof is None:
            return self._search()
        self._prove(self._proof)
        return None

    def _search(self) -> Round:
        mixes, value = self._oracle.equilibrium(self.restricted, self._latest_gap)
        findings = self._oracle.respond(mixes, self._latest_gap)
        pair = for_both(lambda i: Guarantee.assess(mixes[i], self._sides[1 - i], findings[1 - i]))
        self._latest_gap = max(found_gap(pair), self._aim / 2)
        gains = for_both(lambda i: findings[i].payoffs > (value, -value)[i])
        added = sum(for_both(lambda i: self._add(i, findings[i].allocations[gains[i]])))
        self._barren_rounds = 0 if added else self._barren_rounds + 1
        leaders = self._leaders = for_both(lambda i: self._leader(i, pair[i], findings[1 - i]))
        if self.reported is None and found_gap(leaders) <= self._options.gap:
            self.reported = leaders
        stuck = self._barren_rounds >= _PATIENCE
        if stuck or found_gap(leaders) <= self._oracle.head_start * self._aim:
            self._settle(leaders, stuck)
        elif found_gap(leaders) > self._options.gap:
            # Quick search flatters, so mixes that seem within the gap wait to be examined.
            self._offer(leaders)
        return Round(pair, value)

    def _leader(self, i: int, challenger: Guarantee, responses: Findings) -> Guarantee:
        if self._leaders is None:
            return challenger
        mix, allocations = self._leaders[i].mix, responses.allocations
        payoffs = self._oracle.payoff_matrix(allocations, mix.allocations) @ mix.probabilities
        leader = self._leaders[i].learn(Findings(allocations, payoffs))
        return challenger if challenger.found <= leader.found else leader

    def _settle(self, leaders: Pair[Guarantee], stuck: bool) -> None:
        """Examine mixes that seem good enough, and go on to the proof if they are."""
        examined, responses = self._oracle.examine(leaders)
        self._leaders = examined
        if sum(for_both(lambda i: self._add(i, responses[i]))) and found_gap(examined) > self._aim:
            self._barren_rounds = 0
        self._offer(examined)
        if found_gap(examined) > self._aim and not stuck:
            return
        if found_gap(examined) <= self._aim:
            examined = self._oracle.thin(examined, self._aim)
            self._offer(examined, prefer=True)
        gap = self._options.gap
        if proved_gap(examined) <= gap or (not self._options.proof and found_gap(examined) <= gap):
            self.finished = True
        else:
            self._proof = Proof(examined, self._oracle, gap)

    def _prove(self, proof: Proof) -> None:
        responses = proof.advance()
        for_both(lambda i: self._add(i, responses[i]))
        self._offer(proof.pair)
        if proved_gap(proof.pair) <= self._options.gap:
            self.finished = True
        elif proof.over:
            self._proof, self._leaders = None, proof.pair
            improvable = found_gap(proof.pair) > 0.05 * self._options.gap
            self.finished = not improvable or self._barren_rounds >= 2 * _PATIENCE
            self._aim = min(self._aim, proof.next_aim)

    @property
    def needs_wrap_up(self) -> bool:
        return self._proof is None and self._oracle.head_start < 1

    def wrap_up(self) -> None:
        """Spend the last moments of a run on what is known about the mixes it will return."""
        if not self.needs_wrap_up or self.reported is None:
            return
        if self._options.proof:
            proof = Proof(self.reported, self._oracle, self._options.gap)
            proof.advance()
            self.reported = proof.pair
        with suppress(Interrupted):
            self.reported, _ = self._oracle.examine(self.reported)

    def _offer(self, pair: Pair[Guarantee], prefer: bool = False) -> None:
        """Report ``pair`` from now on, unless what is reported already says more."""
        held = self.reported
        if held is None or all(old.mix is new.mix for old, new in zip(held, pair, strict=True)):
            self.reported = pair if held is None else for_both(lambda i: _merged(held[i], pair[i]))
        elif found_gap(held) > self._options.gap:
            self.reported = pair
        elif found_gap(pair) <= self._options.gap:
            unproved = prefer and self._aim == self._options.gap
            if unproved or proved_gap(pair) < proved_gap(held):
                self.reported = pair

    def _add(self, i: int, allocations: np.ndarray) -> int:
        return self.restricted[i].add(allocations, self._sides[i].resolution)


def _merged(old: Guarantee, new: Guarantee) -> Guarantee:
    return new.learn(Findings(old.response[None], np.array([old.found]), old.ceiling))
