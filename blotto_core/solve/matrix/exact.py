"""An exact equilibrium by the quickest means that works."""

from blotto_core.game.arrays import Floats
from blotto_core.solve.clock import Clock
from blotto_core.solve.matrix.highs import solve_by_highs
from blotto_core.solve.matrix.simplex import solve_by_simplex


def solve_exactly(matrix: Floats, clock: Clock) -> tuple[Floats, Floats] | None:
    return solve_by_simplex(matrix, clock) or solve_by_highs(matrix, clock.seconds_left)
