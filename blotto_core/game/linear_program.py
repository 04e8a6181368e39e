"""Linear programs, solved by HiGHS.

SciPy's `linprog` is slow to import, takes longer to set a small program up than HiGHS takes to
solve it, and cannot go on from the last solution once a constraint has been added.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from blotto_core.game.arrays import Floats, Ints


class LinearProgram:
    """Minimise ``costs · x`` for ``least ≤ x ≤ most``. The ``options`` are those of HiGHS.

    >>> program = LinearProgram(np.array([1.0, 2.0]))
    >>> program.constrain(np.array([[1.0, 1.0]]), lower=3)
    >>> program.solve(), program.solution.tolist()
    (True, [3.0, 0.0])
    >>> program.constrain(np.array([[1.0, 0.0]]), upper=1)
    >>> program.solve(), program.solution.tolist()
    (True, [1.0, 2.0])
    """

    def __init__(
        self,
        costs: Floats,
        least: ArrayLike = 0.0,
        most: ArrayLike = np.inf,
        **options: float | str,
    ) -> None:
        import highspy  # Describing a game does not need it.

        self._highs, self._optimal = highspy.Highs(), highspy.HighsModelStatus.kOptimal
        for name, value in ({"output_flag": False} | options).items():
            self._highs.setOptionValue(name, value)
        count = len(costs)
        self._highs.addVars(count, _each(least, count), _each(most, count))
        self._highs.changeColsCost(count, np.arange(count, dtype=np.int32), costs)

    def constrain(
        self, matrix: Floats, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf
    ) -> None:
        """Require ``lower ≤ matrix · x ≤ upper``. Missing last columns are zero."""
        rows, columns = np.nonzero(matrix)
        self.constrain_sparse(len(matrix), rows, columns, matrix[rows, columns], lower, upper)

    def constrain_sparse(
        self,
        count: int,
        rows: Ints,
        columns: Ints,
        entries: Floats,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
    ) -> None:
        """The same for a matrix of ``count`` rows, given by its entries and their places."""
        order = np.argsort(rows, kind="stable")
        self._highs.addRows(
            count,
            _each(lower, count),
            _each(upper, count),
            len(entries),
            np.searchsorted(rows[order], np.arange(count)).astype(np.int32),
            columns[order].astype(np.int32),
            entries[order],
        )

    def give_up_when(self, is_too_late: Callable[[], bool]) -> None:
        """The interior-point method asks this as it goes."""
        self._highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(is_too_late()))

    def solve(self) -> bool:
        """Whether an optimum was found."""
        self._highs.run()
        return bool(self._highs.getModelStatus() == self._optimal)

    @property
    def has_solution(self) -> bool:
        """It may have one that is not quite optimal."""
        return bool(self._highs.getSolution().value_valid)

    @property
    def solution(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    @property
    def prices(self) -> Floats:
        """The constraints' dual values."""
        return np.array(self._highs.getSolution().row_dual)


def _each(limit: ArrayLike, count: int) -> Floats:
    return np.full(count, limit, dtype=np.float64)
