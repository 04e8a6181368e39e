"""The mix of a few strategies that guarantees most, as far as local search can tell.

Divisible strategies are moved, from many starts. Then strategies are exchanged for others, with a
linear program for the probabilities, which also suits whole robots and the corners of one type.
"""

from dataclasses import dataclass

import numpy as np

from blotto_core.engine.matrix.exact import solve_exactly
from blotto_core.engine.oracles.moving.halving import successive_halving
from blotto_core.engine.oracles.moving.mover import EXPLORING, WARY, Mover, can_move
from blotto_core.engine.oracles.protocol import NEGLIGIBLE
from blotto_core.engine.proofs.by_cbc import CbcProver, cbc_is_quick
from blotto_core.engine.responses.responder import responder_for
from blotto_core.engine.responses.search.searcher import best_of
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.scoring import fast_payoffs
from blotto_core.engine.sides.side import Findings, Side, divisible, joined
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_MOVING_WORK = 5.5e9  # In outcomes; about a second.
_THREATS = 400
_WEIGHINGS = 5
_MOST_TERMS_FOR_CBC = 9  # Plans times nodes. It then takes under a tenth of a second.
_MOST_TERMS_ON_FLAT_GROUND = 12  # With more, steps gain more than a wary search does.
_ROUNDINGS = 1, 1 / 2, 1 / 10  # Of C.
_EXCHANGES = 40  # For a small game and one plan. Larger ones get fewer.


@dataclass(frozen=True)
class _Weighed:
    """Strategies with the best probabilities against the threats, and the threats' best mix."""

    mix: Mix
    exposure: float  # What the best of the threats earns.
    attack: Mix


class FewPlans:
    def __init__(self, sides: Pair[Side], mixes: Pair[Mix], rng: np.random.Generator, clock: Clock):
        """``mixes`` are near an equilibrium. The first of each pair is the simplifying player's."""
        self._sides = sides
        self._mixes = mixes
        self._rng = rng
        self._clock = clock
        self._own, self._other = for_both(lambda i: responder_for(sides[i], rng, clock))
        self._other.remember(mixes[1].allocations[::-1])
        self._searched: dict[Mix, Guarantee] = {}
        # What the opponent earns at the equilibrium.
        self._due = float(
            self._other.score(mixes[1].allocations, mixes[0]).payoffs @ mixes[1].probabilities
        )

    def best(self, plans: int) -> Guarantee:
        whole = self._mixes[0]
        likeliest = whole.allocations[np.argsort(-whole.probabilities, kind="stable")[:plans]]
        mixes = [Mix(np.full(plans, 1 / plans), likeliest), *self._moved(plans)]
        leader = self._soundest(mixes + [self._tested(mix).mix for mix in mixes])
        return self.examined(self._soundest([leader, self._exchanged(leader, plans)]))

    def _soundest(self, mixes: list[Mix]) -> Mix:
        """The least exposed mix, once it has stayed so through a deep search."""
        while (leader := min(mixes, key=self._exposure)) not in self._searched:
            self.examined(leader)
        return leader

    def _moved(self, plans: int) -> list[Mix]:
        sides, (whole, opposing) = self._sides, self._mixes
        if sides[0].whole:  # The divisible game suggests plans, which are then rounded.
            own, opposing = divisible(sides[0], opposing)
            other, whole = divisible(sides[1], whole)
            sides = own, other
        if not can_move(sides):
            return []
        active, manner = 64 if plans < 10 else 128 if plans < 40 else 256, EXPLORING
        work = _MOVING_WORK / (1 if sides[0].cyclic else 2)
        if self._has_narrow_holes(plans):
            active, manner, work = 256, WARY, 1.1 * work
        mover = Mover(sides, opposing.allocations[::-1], active, self._rng, self._clock, manner)
        mix = successive_halving(
            mover,
            lambda: mover.resampled(self._shuffled(whole), plans),
            int(work / mover.step_work(plans)),
            0.4 * sides[0].total_weight / plans**0.9,
            self._due,
            self._holes,
        )
        if self._sides[0].whole:
            return [self._reachable(mix, sides[0].unmerge(mix.allocations))]
        self._other.remember(mover.strongest_rivals(mix, _THREATS)[0])
        # Steps only hover around the corners of one row's payoffs, which are often round amounts.
        steps = np.array(_ROUNDINGS if len(sides[0].networks) == 1 else []) * sides[0].C
        return [mix, *(self._reachable(mix, np.rint(mix.allocations / s) * s) for s in steps)]

    def _reachable(self, mix: Mix, allocations: Floats) -> Mix:
        return Mix(mix.probabilities, self._sides[0].nearest_reachable(allocations))

    def _holes(self, mix: Mix, loss: float, thorough: bool) -> Floats:
        if self._sides[0].whole:  # Its search does not suit the divisible game.
            return self._sides[1].no_findings().allocations
        responses = [best_of(self._other.quick(mix, None, loss), 8)]
        if self._has_narrow_holes(len(mix)):
            responses.append(best_of(self._other.broad(mix, self._mixes[1], loss), 16))
        if thorough:
            responses.append(best_of(self._narrow_holes(mix, loss), 4))
        return np.concatenate(responses)

    def _has_narrow_holes(self, plans: int) -> bool:
        side = self._sides[0]
        return side.cyclic and plans > 1 and plans * len(side.weights) <= _MOST_TERMS_ON_FLAT_GROUND

    def _narrow_holes(self, mix: Mix, loss: float) -> Findings:
        """Moving closes every hole that search finds, so cyclic mixes need a second opinion."""
        other = self._other
        if not other.side.cyclic:
            return other.side.no_findings()
        if mix.allocations[:, 0].size > _MOST_TERMS_FOR_CBC or not cbc_is_quick(other.side, mix):
            return other.broad(mix, self._mixes[1], loss)
        found = self._exposure(mix)
        findings = CbcProver(other.side, mix, self._clock, slices=1).advance(found, found)
        other.remember(findings.allocations)
        return findings

    def _shuffled(self, mix: Mix) -> Mix:
        order = self._rng.permutation(len(mix))
        return Mix(mix.probabilities[order], mix.allocations[order])

    def _exchanged(self, mix: Mix, plans: int) -> Mix:
        """Bring in a strategy that does well against the attack, and drop the one least missed."""
        whole, size = self._mixes[0], len(self._sides[0].weights)
        rounds = _EXCHANGES // (1 + plans // 6 + size // 8)
        leader, held = mix, self._weighed(mix.allocations, self._threats(mix))
        for turn in range(
            rounds // 4 if self._sides[0].cyclic and not self._sides[0].whole else rounds
        ):
            threats = self._threats(held.mix)
            if turn % 3 == 0:
                offers = self._own.quick(held.attack, held.mix, self._loss(held.mix))
            else:
                offers = self._own.score(whole.allocations, held.attack)
            newcomer = self._rng.choice(best_of(offers, 1 + turn))
            wider = self._weighed(np.concatenate([held.mix.allocations, [newcomer]]), threats)
            trials = [wider]
            if len(wider.mix) > plans:
                spare = np.argsort(wider.mix.probabilities[:-1], kind="stable")[:4]
                narrower = (np.delete(wider.mix.allocations, k, axis=0) for k in spare)
                trials = [self._weighed(allocations, threats) for allocations in narrower]
            trial = min(trials, key=lambda each: each.exposure)
            if trial.exposure < self._exposure(leader) - NEGLIGIBLE:
                trial = self._tested(trial.mix)
                if self._exposure(trial.mix) < self._exposure(leader) - NEGLIGIBLE:
                    leader, held = trial.mix, trial
        return leader

    def _tested(self, mix: Mix) -> _Weighed:
        """The same strategies, weighed against new responses until none gains."""
        self._other.quick(mix, None, self._loss(mix))
        threats = self._threats(mix)
        for _ in range(_WEIGHINGS):
            weighed = self._weighed(mix.allocations, threats)
            findings = self._other.quick(weighed.mix, weighed.attack, self._loss(weighed.mix))
            if findings.payoffs.max() <= weighed.exposure + NEGLIGIBLE:
                break
            threats = np.concatenate([threats, findings.allocations])
        return weighed

    def _weighed(self, allocations: Floats, threats: Floats) -> _Weighed:
        matrix = fast_payoffs(self._sides[1], threats, allocations)
        even = for_both(lambda i: np.full(matrix.shape[i], 1 / matrix.shape[i]))
        attack, chances = solve_exactly(matrix, self._clock) or even
        exposure = float((matrix @ chances).max())
        return _Weighed(_played(chances, allocations), exposure, _played(attack, threats))

    def _threats(self, mix: Mix) -> Floats:
        return best_of(self._other.score(self._other.memory, mix), _THREATS)

    def _exposure(self, mix: Mix) -> float:
        known = self._searched[mix].found if mix in self._searched else -np.inf
        return float(self._other.score(self._other.memory, mix).payoffs.max(initial=known))

    def _loss(self, mix: Mix) -> float:
        return max(self._exposure(mix) - self._due, 1e-4 * self._sides[0].total_weight)

    def examined(self, mix: Mix) -> Guarantee:
        other, loss = self._other, self._loss(mix)
        if mix not in self._searched:
            findings = joined(other.deep(mix, loss), self._narrow_holes(mix, loss))
            self._searched[mix] = Guarantee.assess(mix, other.side, findings)
        return self._searched[mix].learn(other.score(other.memory, mix))


def _played(chances: Floats, allocations: Floats) -> Mix:
    used = chances > NEGLIGIBLE
    return Mix(chances[used] / chances[used].sum(), allocations[used])
