"""The simplex method on a dense tableau, which suits payoff matrices: they have no zeros."""

import numpy as np
from numpy.typing import NDArray

from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.compiled import strict_inner, strict_kernel
from blotto_core.game.arrays import Floats, Ints

_TOLERANCE = 1e-11
_LEAST_PIVOT = 1e-6
_OUT_OF_THE_WAY = 64.0  # No row's slack can fall by this much, as payoffs lie in [1, 2].
_LEAST_NUDGE, _MOST_NUDGE = 1e-13, 5e-9
_WIDE = 150  # Strategies on each side.

# Which rows and which columns are in the basis: equally many of each.
Basis = tuple[NDArray[np.bool_], NDArray[np.bool_]]


def solve_by_simplex(
    matrix: Floats, clock: Clock, basis: Basis | None = None, error: float = 0.0
) -> tuple[Floats, Floats] | None:
    """Both players' probabilities, or None if rounding left them a gap beyond ``error``.

    ``basis`` is that of the game before rows and columns were added, and is brought up to date.
    """
    rows, columns = matrix.shape
    spread = np.ptp(matrix) or 1
    # With payoffs in [1, 2], the column player maximises Σ y subject to payoffs · y ≤ 1.
    tableau = np.zeros((rows + 1, columns + 1))
    tableau[:-1, :-1] = 1 + (matrix - matrix.min()) / spread
    tableau[:-1, -1], tableau[-1, :-1] = 1, -1
    basic, outside = np.arange(rows, dtype=np.int64), rows + np.arange(columns, dtype=np.int64)
    nudge = _nudge(matrix.shape, error / spread)
    if basis is not None and basis[0].any():
        tableau = _resume(tableau, basic, outside, basis, nudge, clock)
    else:
        _optimise(tableau, basic, outside, nudge, clock)
    primal, dual = np.zeros(rows + columns), np.zeros(rows + columns)
    primal[basic], dual[outside] = tableau[:-1, -1], tableau[-1, :-1]
    first, second = np.maximum(dual[:rows], 0), np.maximum(primal[rows:], 0)
    solved = None
    if 0 < first.sum() < np.inf and 0 < second.sum() < np.inf:
        first, second = first / first.sum(), second / second.sum()
        if (matrix @ second).max() - (first @ matrix).min() <= max(error, 1e-8 * spread):
            solved = first, second
    if basis is not None:
        basis[0][:] = np.isin(np.arange(rows), outside) & bool(solved)
        basis[1][:] = np.isin(rows + np.arange(columns), basic) & bool(solved)
    return solved


def _nudge(shape: tuple[int, ...], error: float) -> float:
    """How far to move the limits apart, which costs that much accuracy.

    A wide game on a lattice has so many ties that pivoting stalls, unless the nudge stands well
    above rounding. In a narrow one, that would only add stray strategies to a readable mix.
    """
    if min(shape) < _WIDE:
        return _LEAST_NUDGE
    return float(np.clip(error / 100, _LEAST_NUDGE, _MOST_NUDGE))


def _optimise(tableau: Floats, basic: Ints, outside: Ints, nudge: float, clock: Clock) -> None:
    # Uneven, so that ties cannot cycle.
    tableau[:-1, -1] = np.maximum(tableau[:-1, -1], 0) + nudge * (2 + np.sin(np.arange(len(basic))))
    most = 100 + 3 * sum(tableau.shape)
    lengths, batch = 1 + np.einsum("ij,ij->j", tableau, tableau), 1 + 10**8 // tableau.size
    for _ in range(0, most, batch):
        if _pivot(tableau, basic, outside, lengths, min(batch, most)):
            break
        clock.check()


def _resume(
    tableau: Floats, basic: Ints, outside: Ints, basis: Basis, nudge: float, clock: Clock
) -> Floats:
    """The final tableau, by way of the old basis. If that is singular, the tableau as it is."""
    rows, columns = (np.flatnonzero(each) for each in basis)
    try:
        inverse = np.linalg.inv(tableau[np.ix_(rows, columns)])
    except np.linalg.LinAlgError:
        return tableau
    pivot_rows, pivot_columns = inverse @ tableau[rows], tableau[:, columns]
    if not np.abs(pivot_rows).max() < 1e9:
        return tableau
    tableau = tableau - pivot_columns @ pivot_rows
    tableau[:, columns], pivot_rows[:, columns] = -pivot_columns @ inverse, inverse
    tableau[rows] = pivot_rows
    basic[rows], outside[columns] = outside[columns], basic[rows]
    # The new columns come in while the violated rows are relaxed. Those then come in as columns
    # of the dual program, whose tableau is the negated transpose.
    violated = tableau[:-1, -1] < -1e-10
    violated[rows] = False
    tableau[:-1, -1] += _OUT_OF_THE_WAY * violated
    _optimise(tableau, basic, outside, nudge, clock)
    tableau[:-1, -1] -= _OUT_OF_THE_WAY * violated
    dual = _dual(tableau)
    _optimise(dual, outside, basic, nudge, clock)
    return _dual(dual)


def _dual(tableau: Floats) -> Floats:
    dual = np.negative(tableau.T, order="C")
    dual[-1] *= -1
    dual[:, -1] *= -1
    return dual


@strict_inner
def _leaving_row(tableau: Floats, column: int) -> int:
    """Of the rows that limit the step almost equally, the one with the largest pivot."""
    longest = np.inf
    for row in range(len(tableau) - 1):
        if tableau[row, column] > _LEAST_PIVOT:
            longest = min(longest, (max(tableau[row, -1], 0.0) + 1e-11) / tableau[row, column])
    chosen, largest = -1, _LEAST_PIVOT
    for row in range(len(tableau) - 1):
        entry = tableau[row, column]
        if entry > largest and tableau[row, -1] <= longest * entry:
            chosen, largest = row, entry
    return chosen


@strict_kernel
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
            lengths[column] = 1 + pivot_line[column] * pivot_line[column]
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
