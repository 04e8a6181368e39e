"""The mixes that the "auto" method responds to next, from the strategies known so far."""

import numpy as np

from blotto_core.engine.matrix.exact import solve_exactly
from blotto_core.engine.matrix.smoothed import solve_to_gap
from blotto_core.engine.oracles.protocol import NEGLIGIBLE
from blotto_core.engine.oracles.smoothing import Smoothing
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.scoring import fast_payoffs, search_precision
from blotto_core.engine.sides.side import Side
from blotto_core.game.mix import Mix, merged

_UNSTEADIED_SOLVES = 12  # Small games are over by then, with mixes that are easier to read.
_STRONGEST_PULL = 0.9


class Subgames:
    def __init__(self, side: Side, clock: Clock, target: float) -> None:
        self._side = side
        self._clock = clock
        self._smoothing = Smoothing(side, target)
        self._exact_solves = 0
        self._pulls = [0.0, 0.0]
        self._latest: Pair[Mix] | None = None

    def solve(
        self, restricted: Restricted, gap: float, leaders: Pair[Guarantee] | None
    ) -> tuple[Pair[Mix], float]:
        grew = any(len(each.allocations) > each.solved_count for each in restricted)
        if self._latest and not grew:  # Every response is known, so only smoothing is in the way.
            self._smoothing.give_up()
        side, smooth = self._side, self._smoothing.suits(restricted, gap)
        if not smooth:
            self._smoothing.before_pivoting(restricted)
            self._exact_solves += 1
        # Exact mixes jump about, and forgetting too soon would let the loop go round for ever.
        patience = (3 if side.cyclic else 5) if smooth else 8 + self._exact_solves // 8
        for strategies in restricted:
            strategies.forget(patience)
        precision = search_precision(side) if smooth else np.float64
        matrix = fast_payoffs(side, restricted[0].allocations, restricted[1].allocations, precision)
        first, second = for_both(lambda i: restricted[i].probabilities)
        if smooth:
            for strategies in restricted:
                strategies.in_basis[:] = False
            chances = solve_to_gap(matrix, first, second, gap, side.total_weight)
            # Rare strategies are dropped, but hundreds of them must not add up to a fine gap.
            rare = 0.02 * gap / side.total_weight
            least = for_both(lambda i: min(0.02 * float(chances[i] @ chances[i]), rare))
        else:
            basis = for_both(lambda i: restricted[i].in_basis)
            chances = solve_exactly(matrix, self._clock, basis, gap / 20) or (first, second)
            least = NEGLIGIBLE, NEGLIGIBLE
        mixes = for_both(lambda i: restricted[i].adopt(chances[i], least[i]))
        # A pull towards smoothed leaders would only creep.
        steadies = self._exact_solves > _UNSTEADIED_SOLVES and not self._smoothing.has_handed_over
        if leaders and grew and not smooth and steadies:
            mixes = for_both(lambda i: self._steadied(i, mixes[i], leaders[i].mix))
        self._latest = mixes
        first, second = (each.probabilities.astype(matrix.dtype) for each in restricted)
        return mixes, float(first @ matrix @ second)

    def _steadied(self, i: int, mix: Mix, leader: Mix) -> Mix:
        """The mix, drawn towards the best one so far: the more, the longer that has stood.

        A subgame often has many equilibria, and the simplex method jumps between their extremes,
        each of which can be exploited from outside. This is known as in-out separation.
        """
        improved = self._latest is not None and leader is self._latest[i]
        pull = self._pulls[i]
        pull = max(0.0, pull - 0.1) if improved else min(_STRONGEST_PULL, pull + (1 - pull) / 4)
        self._pulls[i] = pull
        return _blend(leader, mix, pull) if pull else mix


def _blend(first: Mix, second: Mix, share: float) -> Mix:
    together = np.concatenate([first.allocations, second.allocations])
    chances = np.concatenate([share * first.probabilities, (1 - share) * second.probabilities])
    chances, distinct = merged(chances, together)
    kept = chances > NEGLIGIBLE
    return Mix(chances[kept] / chances[kept].sum(), distinct[kept])
