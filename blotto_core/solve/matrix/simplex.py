"""The simplex method on a dense tableau, which suits payoff matrices: they have no zeros."""

import numpy as np

from blotto_core.game.arrays import Floats, Ints
from blotto_core.solve.clock import Clock
from blotto_core.solve.compiled import inner, kernel

_TOLERANCE = 1e-11
_LEAST_PIVOT = 1e-8


def solve_by_simplex(matrix: Floats, clock: Clock) -> tuple[Floats, Floats] | None:
    """Both players' probabilities, or None if rounding errors spoilt them."""
    rows, columns = matrix.shape
    spread = np.ptp(matrix) or 1
    # With payoffs in [1, 2], the column player maximises Σ y subject to payoffs · y ≤ 1.
    tableau = np.zeros((rows + 1, columns + 1))
    tableau[:-1, :-1] = 1 + (matrix - matrix.min()) / spread
    tableau[:-1, -1] = 1 + 1e-13 * np.sin(np.arange(rows))  # Uneven, so that ties cannot cycle.
    tableau[-1, :-1] = -1
    basic, outside = np.arange(rows, dtype=np.int64), rows + np.arange(columns, dtype=np.int64)
    lengths, batch = np.ones(columns + 1), 1 + 10**8 // tableau.size
    for _ in range(0, 10 * (rows + columns), batch):
        if _pivot(tableau, basic, outside, lengths, min(batch, 10 * (rows + columns))):
            break
        clock.check()
    primal, dual = np.zeros(rows + columns), np.zeros(rows + columns)
    primal[basic], dual[outside] = tableau[:-1, -1], tableau[-1, :-1]
    first, second = np.maximum(dual[:rows], 0), np.maximum(primal[rows:], 0)
    if not (first.sum() > 0 and second.sum() > 0):
        return None
    first, second = first / first.sum(), second / second.sum()
    error = (matrix @ second).max() - (first @ matrix).min()
    return (first, second) if error <= 1e-8 * spread else None


@inner
def _leaving_row(tableau: Floats, column: int) -> int:
    """Of the rows that limit the step almost equally, the one with the largest pivot."""
    longest = np.inf
    for row in range(len(tableau) - 1):
        if tableau[row, column] > _LEAST_PIVOT:
            longest = min(longest, (max(tableau[row, -1], 0.0) + 1e-13) / tableau[row, column])
    chosen, largest = -1, _LEAST_PIVOT
    for row in range(len(tableau) - 1):
        entry = tableau[row, column]
        if entry > largest and tableau[row, -1] <= longest * entry:
            chosen, largest = row, entry
    return chosen


@kernel
def _pivot(tableau: Floats, basic: Ints, outside: Ints, lengths: Floats, pivots: int) -> bool:
    """Take up to ``pivots`` steepest edges. Returns whether there is none left."""
    height, width = tableau.shape
    pivot_line = np.empty(width)
    for _ in range(pivots):
        entering, steepest = -1, 0.0
        for column in range(width - 1):
            cost = tableau[-1, column]
            if cost < -_TOLERANCE and cost * cost > steepest * lengths[column]:
                entering, steepest = column, cost * cost / lengths[column]
        leaving = _leaving_row(tableau, entering) if entering >= 0 else -1
        if leaving < 0:
            return True
        inverse = 1 / tableau[leaving, entering]
        tableau[leaving, entering] = 1.0
        for column in range(width):
            pivot_line[column] = tableau[leaving, column] * inverse
            tableau[leaving, column] = pivot_line[column]
            lengths[column] = 1 + pivot_line[column] ** 2
        for row in range(height):
            if row != leaving:
                line = tableau[row]
                factor = line[entering]
                line[entering] = 0.0
                for column in range(width):
                    entry = line[column] - factor * pivot_line[column]
                    line[column] = entry
                    lengths[column] += entry * entry
        basic[leaving], outside[entering] = outside[entering], basic[leaving]
    return False
