"""An exact equilibrium by the quickest means that works."""

from blotto_core.engine.matrix.highs import solve_by_highs
from blotto_core.engine.matrix.simplex import Basis, solve_by_simplex
from blotto_core.engine.runtime.clock import Clock
from blotto_core.game.arrays import Floats


def solve_exactly(
    matrix: Floats, clock: Clock, basis: Basis | None = None, error: float = 0.0
) -> tuple[Floats, Floats] | None:
    """Starts from the ``basis`` if one is given, and leaves the final one in it."""
    warm = basis is not None and basis[0].any()
    return (
        solve_by_simplex(matrix, clock, basis, error)
        # A failure clears the basis.
        or (solve_by_simplex(matrix, clock, basis, error) if warm else None)
        or solve_by_highs(matrix, clock.seconds_left)
    )
