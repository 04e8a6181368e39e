"""The mix of a few strategies that guarantees most, as far as local search can tell.

Divisible strategies are moved, from many starts. Then strategies are exchanged for others, with a
linear program for the probabilities, which also suits whole robots and the corners of one type.
"""

from dataclasses import dataclass

import numpy as np

from blotto_core.engine.matrix.exact import solve_exactly
from blotto_core.engine.oracles.moving.mover import Mover, can_move
from blotto_core.engine.oracles.protocol import NEGLIGIBLE
from blotto_core.engine.responses.responder import responder_for
from blotto_core.engine.responses.search.searcher import best_of
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.scoring import fast_payoffs
from blotto_core.engine.sides.side import Side, divisible
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix

_MOVING_WORK = 6e9  # In outcomes; under a second.
_STEPS_PER_START = 60
_THREATS = 400
_WEIGHINGS = 5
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
        # What the opponent earns at the equilibrium.
        self._due = float(
            self._other.score(mixes[1].allocations, mixes[0]).payoffs @ mixes[1].probabilities
        )

    def best(self, plans: int) -> Guarantee:
        whole = self._mixes[0]
        likeliest = whole.allocations[np.argsort(-whole.probabilities, kind="stable")[:plans]]
        mixes = [Mix(np.full(plans, 1 / plans), likeliest), *self._moved(plans)]
        finalists = mixes[1:] + [self._tested(mix).mix for mix in mixes]
        leader = min(finalists, key=self._exposure)
        exchanged = self._exchanged(leader, plans)
        finalists = [leader] if exchanged is leader else [leader, exchanged]
        examined = [self.examined(mix) for mix in finalists]
        memory = self._other.memory
        examined = [each.learn(self._other.score(memory, each.mix)) for each in examined]
        return min(examined, key=lambda each: each.found)

    def _moved(self, plans: int) -> list[Mix]:
        """Successive halving: many starts get a few steps, and ever fewer get ever more."""
        sides, (whole, opposing) = self._sides, self._mixes
        if sides[0].whole:  # The divisible game suggests plans, which are then rounded.
            (own, opposing), (other, whole) = (
                divisible(sides[0], opposing),
                divisible(sides[1], whole),
            )
            sides = own, other
        if not can_move(sides):
            return []
        active = 64 if plans < 10 else 128 if plans < 40 else 256
        mover = Mover(sides, opposing.allocations[::-1], active, self._rng, self._clock)
        steps = int(_MOVING_WORK / mover.step_work(plans))
        starts = max(1, min(int(0.4 * steps) // _STEPS_PER_START, 80 // plans))
        field = [mover.resampled(self._shuffled(whole), plans) for _ in range(starts)]
        loss = 0.4 * sides[0].total_weight / plans**0.9
        for share, boldness, heat, kept in (0.4, 2, 1, 3), (0.35, 1.2, 0.7, 1), (0.25, 0.4, 0.3, 1):
            each = max(5, int(share * steps / len(field)))
            field = [mover.moved(mix, each, heat * loss, boldness) for mix in field]
            ranked = sorted((mover.strongest_rivals(mix, 1)[1], i) for i, mix in enumerate(field))
            field, loss = [field[i] for _, i in ranked[:kept]], ranked[0][0] - self._due
        if not self._sides[0].whole:
            self._other.remember(mover.strongest_rivals(field[0], _THREATS)[0])
            return field
        rounded = self._sides[0].nearest_reachable(sides[0].unmerge(field[0].allocations))
        return [Mix(field[0].probabilities, rounded)]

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
        return float(self._other.score(self._other.memory, mix).payoffs.max())

    def _loss(self, mix: Mix) -> float:
        return max(self._exposure(mix) - self._due, 1e-4 * self._sides[0].total_weight)

    def examined(self, mix: Mix) -> Guarantee:
        return Guarantee.assess(mix, self._sides[1], self._other.deep(mix, self._loss(mix)))


def _played(chances: Floats, allocations: Floats) -> Mix:
    used = chances > NEGLIGIBLE
    return Mix(chances[used] / chances[used].sum(), allocations[used])
