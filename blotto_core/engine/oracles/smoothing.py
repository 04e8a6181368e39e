"""When a subgame is solved roughly, by smoothing, and when exactly, by the simplex method."""

import numpy as np

from blotto_core.engine.options import CLOSE_ENOUGH
from blotto_core.engine.responses.exact.lattice import common_step
from blotto_core.engine.sides.restricted import Restricted
from blotto_core.engine.sides.side import Side
from blotto_core.game.mix import Mix, narrowed

# Once the gap has been below this share of the total weight, subgames are solved exactly. A cyclic
# gap would be lost in single precision. Most one-type equilibria are narrow, and the simplex method
# ends on them at once; smoothing goes further only if it can finish, or if they prove to be wide.
_FINEST_CYCLIC = 1e-4
_FINEST_NARROW = 5e-3
_FINEST_WIDE = 2e-5
_WIDE_BASIS = 260
_WIDE_START = 500  # Strategies. Among more, a first pivoting takes seconds, even to a narrow basis.

# With finitely many plans the simplex method does end on a wide equilibrium, but late. So smoothing
# stands in until the band is close enough, unless it nearly is, or until the gap stops halving.
_WIDE_FINITE_BASIS = 300
_FINEST_FINITE = 0.7 * CLOSE_ENOUGH
_NEARLY_CLOSE_ENOUGH = 5 * CLOSE_ENOUGH
_MOST_SOLVES_A_HALVING = 40
_MOST_HANDED_OVER = 1100


class Smoothing:
    def __init__(self, side: Side, target: float) -> None:
        self._side = side
        self._is_finite = side.whole or common_step(side) is not None
        can_finish = target > 2 * _FINEST_WIDE * side.total_weight
        self._floor = _FINEST_WIDE if can_finish else _FINEST_NARROW
        self._finest_share = np.inf
        self._stand_in: _Halvings | None = None
        self._has_pivoted = False
        self.has_handed_over = False

    def give_up(self) -> None:
        self._finest_share = 0.0

    def suits(self, restricted: Restricted, gap: float) -> bool:
        side, width = self._side, min(len(each.allocations) for each in restricted)
        if width < (20 if side.cyclic else 150):
            return False
        share = self._finest_share = min(self._finest_share, gap / side.total_weight)
        if side.cyclic:
            return share > _FINEST_CYCLIC
        if self._has_pivoted:
            widest = _WIDE_FINITE_BASIS if self._is_finite else _WIDE_BASIS
            is_wide = int(restricted[0].in_basis.sum()) > widest
        else:
            is_wide = share <= self._floor and width > _WIDE_START
        if is_wide and not self._is_finite:
            self._floor = _FINEST_WIDE
        elif is_wide and share > _NEARLY_CLOSE_ENOUGH:
            self._floor, self._stand_in = _FINEST_FINITE, _Halvings()
        if self._stand_in and self._stand_in.have_stalled(share):
            return False
        return share > self._floor

    def before_pivoting(self, restricted: Restricted) -> None:
        """If smoothing stood in for the simplex method, leave it no more than it can bear."""
        self._has_pivoted = True
        if self._stand_in:
            self._stand_in, self.has_handed_over = None, True
            self.give_up()
            for each in restricted:
                mix = Mix(each.probabilities, each.allocations)
                each.start_from(narrowed(mix, _MOST_HANDED_OVER))


class _Halvings:
    def __init__(self) -> None:
        self._latest, self._solves_since = np.inf, 0

    def have_stalled(self, gap: float) -> bool:
        self._solves_since += 1
        if gap <= self._latest / 2:
            self._latest, self._solves_since = gap, 0
        return self._solves_since > _MOST_SOLVES_A_HALVING
