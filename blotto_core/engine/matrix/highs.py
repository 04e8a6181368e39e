"""An exact equilibrium from one linear program. It needs no compilation."""

import highspy
import numpy as np

from blotto_core.game.arrays import Floats


def solve_by_highs(matrix: Floats, seconds: float = np.inf) -> tuple[Floats, Floats] | None:
    """Both players' probabilities, or None if time ran out or HiGHS gave up."""
    rows, columns = matrix.shape
    # With payoffs in [1, 2], the column player maximises Σ y subject to payoffs · y ≤ 1.
    positive = 1 + (matrix - matrix.min()) / (np.ptp(matrix) or 1)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("primal_feasibility_tolerance", 1e-10)
    highs.setOptionValue("dual_feasibility_tolerance", 1e-10)
    highs.setOptionValue("time_limit", max(seconds, 0.05))
    every_column = np.arange(columns, dtype=np.int32)
    highs.addVars(columns, np.zeros(columns), np.ones(columns) * 2)
    highs.changeColsCost(columns, every_column, -np.ones(columns))
    highs.addRows(
        rows,
        np.full(rows, -highspy.kHighsInf),
        np.ones(rows),
        matrix.size,
        np.arange(rows, dtype=np.int32) * columns,
        np.tile(every_column, rows),
        positive.ravel(),
    )
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    solution = highs.getSolution()
    first, second = np.abs(solution.row_dual), np.maximum(solution.col_value, 0)
    return first / first.sum(), second / second.sum()
