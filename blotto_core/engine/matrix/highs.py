"""An exact equilibrium from one linear program. It needs no compilation."""

import numpy as np

from blotto_core.engine.runtime.sleep import repeated_after_sleep
from blotto_core.game.arrays import Floats
from blotto_core.game.linear_program import LinearProgram


@repeated_after_sleep
def solve_by_highs(matrix: Floats, seconds: float = np.inf) -> tuple[Floats, Floats] | None:
    """Both players' probabilities, or None if time ran out or HiGHS gave up."""
    # With payoffs in [1, 2], the column player maximises Σ y subject to payoffs · y ≤ 1.
    positive = 1 + (matrix - matrix.min()) / (np.ptp(matrix) or 1)
    program = LinearProgram(
        -np.ones(matrix.shape[1]),
        most=2,
        presolve="off",
        primal_feasibility_tolerance=1e-10,
        dual_feasibility_tolerance=1e-10,
        time_limit=max(seconds, 0.05),
    )
    program.constrain(positive, upper=1)
    if not program.solve():
        return None
    first, second = np.abs(program.prices), np.maximum(program.solution, 0)
    return first / first.sum(), second / second.sum()
