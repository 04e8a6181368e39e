"""Which of a classic game's iterations take their mixes from a General Lotto game.

A fine lattice takes seconds to solve, so something quicker goes first and gives a band meanwhile:
a rough lattice where the mixes must be wide, and otherwise search, which may find that a few do.
"""

import numpy as np

from blotto_core.engine.options import Options
from blotto_core.engine.oracles.classic.lotto import Lotto, lotto_game
from blotto_core.engine.responses.exact.lattice import common_step, is_classic
from blotto_core.engine.runtime.clock import Clock, preparing
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.side import Side
from blotto_core.game.mix import Mix

_LEAST_LEADS = 12  # Shorter ladders of amounts settle at once, with mixes that are easier to read.
_LEAST_ROUGH_STEPS, _ROUGH_STEPS_PER_NODE = 120, 10  # In the larger army.
_MOST_ROUGH_NODES = 30  # On more, even a rough lattice can take seconds.
_LEAST_COARSENING = 2.5  # With less, a rough lattice is hardly quicker than the true one.
_SEARCHES, _WIDEST_SEARCHED = 40, 100  # Iterations and strategies: a fifth of a second or so.


class Opening:
    def __init__(self, sides: Pair[Side], clock: Clock, options: Options) -> None:
        self._sides = sides
        self._clock = clock
        self._options = options
        self._games: list[Pair[Lotto]] | None = None
        self._searches_left = 0

    def next_mixes(self, restricted: Restricted) -> Pair[Mix] | None:
        """None leaves the iteration to search. What is interrupted is tried again next time."""
        width = max(int(np.count_nonzero(each.probabilities)) for each in restricted)
        if self._games is None:
            self._games = self._plan(is_warm=width > 1)
        if self._searches_left and width <= _WIDEST_SEARCHED:
            self._searches_left -= 1
            return None
        mixes, self._searches_left = None, 0
        while self._games and not mixes:
            mixes = self._solve(self._games[0])
            del self._games[0]
        return mixes

    def _plan(self, is_warm: bool) -> list[Pair[Lotto]]:
        sides, side = self._sides, self._sides[0]
        if not all(map(is_classic, sides)) or side.most_robots < _LEAST_LEADS * side.C:
            return []
        step, size = common_step(side), len(side.links.targets)
        exact = self._in_steps(step, is_rough=False) if step else []
        finest = exact[0][0].step if exact else max(side.C, float(side.whole))
        rough_step = side.most_robots / max(_LEAST_ROUGH_STEPS, _ROUGH_STEPS_PER_NODE * size)
        if rough_step < _LEAST_COARSENING * finest:
            return exact
        # A warm start is not given up for a rough mix alone.
        if size <= _MOST_ROUGH_NODES and _needs_wide_mixes(sides) and (exact or not is_warm):
            return self._in_steps(rough_step, is_rough=True) + exact
        self._searches_left = _SEARCHES
        return exact

    def _in_steps(self, step: float, is_rough: bool) -> list[Pair[Lotto]]:
        first, second = (lotto_game(side, step, is_rough) for side in self._sides)
        return [(first, second)] if first and second else []

    def _solve(self, games: Pair[Lotto]) -> Pair[Mix] | None:
        with preparing():
            from blotto_core.engine.oracles.classic.first_mix import first_mix

        def solve(i: int) -> Mix | None:
            rng = np.random.default_rng([self._options.seed, i + 3])
            return first_mix(self._sides[i], games[i], rng, self._clock)

        alike = np.array_equal(self._sides[0].high, self._sides[1].high)
        first, second = [solve(0)] * 2 if alike else for_both(solve, self._options.threads)
        return (first, second) if first and second else None


def _needs_wide_mixes(sides: Pair[Side]) -> bool:
    """Whether both armies can afford every Lotto bid, up to twice a node's share of the larger."""
    first, second = (side.links.targets for side in sides)
    weaker, stronger = sorted(side.links.supply[0] for side in sides)
    weights = sides[0].weights[first]
    return np.array_equal(first, second) and 2 * weights.max() * stronger < weights.sum() * weaker
