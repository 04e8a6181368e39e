"""Algorithm 1 as printed: one exact response per player and iteration. Nothing is compiled."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from blotto_core.engine.matrix.highs import solve_by_highs
from blotto_core.engine.oracles.protocol import NEGLIGIBLE
from blotto_core.engine.responses.milp.cbc import Formulation, respond_by_cbc
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import payoff_matrix


class ExactOracle:
    """Each of the ``formulations`` after the first checks the first's ceilings."""

    threads = 1
    first_aim = head_start = 1.0

    def __init__(
        self, sides: Pair[Side], formulations: Sequence[Formulation], clock: Clock, seed: int
    ) -> None:
        self._sides = sides
        self._formulation, *self._checks = formulations
        self._clock = clock
        self._rng = np.random.default_rng([seed, 1])
        self._has_answered = False

    def payoff_matrix(self, first: Floats, second: Floats) -> Floats:
        return payoff_matrix(self._sides[0].game, first, second)

    def equilibrium(
        self, restricted: Restricted, gap: float, aim: float, leaders: Pair[Guarantee] | None
    ) -> tuple[Pair[Mix], float]:
        matrix = self.payoff_matrix(restricted[0].allocations, restricted[1].allocations)
        solved = solve_by_highs(matrix, self._clock.seconds_left)
        chances = solved or for_both(lambda i: restricted[i].probabilities)
        mixes = for_both(lambda i: restricted[i].adopt(chances[i], NEGLIGIBLE))
        return mixes, float(restricted[0].probabilities @ matrix @ restricted[1].probabilities)

    def respond(self, mixes: Pair[Mix], gap: float) -> Pair[Findings]:
        findings = for_both(lambda i: self._respond(self._sides[i], mixes[1 - i]))
        self._has_answered = True
        return findings

    def _respond(self, side: Side, opponent: Mix) -> Findings:
        findings = self._ask(self._formulation, side, opponent)
        for check in self._checks if findings.closed(side) else ():
            findings = _more_cautious(findings, self._ask(check, side, opponent))
        if findings.closed(side):
            return findings
        if not len(findings.payoffs) and findings.ceiling == np.inf:
            self._clock.limit = 0  # The time that is left is too short for CBC, so it is no use.
        if self._has_answered and self._clock.expired:
            raise Interrupted
        # Even a run that ends at once returns a result, which poor responses would flatter.
        vertices = [side.random_vertex(self._rng) for _ in range(16)]
        inner = side.random_points(self._rng, 64)
        tried = np.concatenate([findings.allocations, vertices, inner])
        payoffs = side.payoffs(tried, opponent)
        return Findings(tried[[payoffs.argmax()]], payoffs.max(keepdims=True), findings.ceiling)

    def _ask(self, formulation: Formulation, side: Side, opponent: Mix) -> Findings:
        seconds = max(self._clock.seconds_left, 0 if self._has_answered else 0.2)
        return respond_by_cbc(formulation, side, opponent, seconds)

    def is_news(self, pair: Pair[Guarantee]) -> bool:
        return True

    def bounded(self, pair: Pair[Guarantee]) -> Pair[Guarantee]:
        return pair

    def examine(self, pair: Pair[Guarantee]) -> tuple[Pair[Guarantee], Pair[Floats]]:
        examined = for_both(lambda i: replace(pair[i], examined=True))
        return examined, for_both(lambda i: pair[1 - i].response[None])

    def thin(self, pair: Pair[Guarantee], gap: float) -> Pair[Guarantee]:
        return pair

    def remember(self, responses: Pair[Floats]) -> None:
        return None

    def prover(self, guarantee: Guarantee) -> None:
        return None


def _more_cautious(first: Findings, second: Findings) -> Findings:
    """The higher ceiling, and the first's response unless the second's breaks its ceiling."""
    leader = second if second.payoffs.max(initial=-np.inf) > first.ceiling else first
    return replace(leader, ceiling=max(first.ceiling, second.ceiling))
