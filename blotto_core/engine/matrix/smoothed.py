"""A near-equilibrium of a wide game that spreads its probability, by Douglas–Rachford splitting.

Each player pays ``spread`` / 2 times the sum of her squared probabilities. Such mixes are harder
to exploit from outside the subgame than its exact equilibrium is, and one Cholesky factor makes
the method indifferent to the poor conditioning that slows regret matching on these matrices.
"""

import numpy as np

from blotto_core.engine.runtime.compiled import Singles, inner, kernel
from blotto_core.engine.sides.scoring import Numbers
from blotto_core.game.arrays import Floats

_OVER_RELAXATION = np.float32(1.6)
# Of step × matrix. Longer steps converge more slowly, and past 700 single precision fails.
_LARGEST_NORM = 100.0
_LEAST_ROUNDS, _MOST_ROUNDS = 15, 80


def solve_to_gap(
    matrix: Numbers, first: Floats, second: Floats, gap: float, total_weight: float
) -> tuple[Floats, Floats]:
    """Improve on ``first`` and ``second``, with as much smoothing as ``gap`` leaves room for."""
    typical = float(first @ first + second @ second) / 2  # One over the mixes' width.
    scale = gap / typical
    rounds = int(np.clip(0.8 * np.sqrt(total_weight / gap), _LEAST_ROUNDS, _MOST_ROUNDS))
    return solve_smoothed(matrix, first, second, 1.5 / scale, 0.08 * scale, rounds)


def solve_smoothed(
    matrix: Numbers, first: Floats, second: Floats, step: float, spread: float, rounds: int
) -> tuple[Floats, Floats]:
    """Improve on the probabilities ``first`` and ``second``."""
    from scipy.linalg import blas, lapack  # Slow to import, and small games never come here.

    # The factor is as large as the rows, so the player with fewer strategies takes them.
    swapped = len(first) > len(second)
    first, second = (second, first) if swapped else (first, second)
    scaled = np.empty((len(first), len(second)), np.float32)
    mean = matrix[::8].mean()  # Any constant will do that leaves the entries small.
    signed_step = -step if swapped else step
    np.multiply(matrix.T if swapped else matrix, signed_step, out=scaled, casting="same_kind")
    scaled -= np.float32(signed_step * mean)
    if (excess := float(np.linalg.norm(scaled)) / _LARGEST_NORM) > 1:
        scaled /= np.float32(excess)
        step /= excess
    system = blas.ssyrk(1.0, scaled.T, trans=1)
    system[np.diag_indices(len(first))] += 1
    factor, _ = lapack.spotrf(system, overwrite_a=True, clean=False)
    rows, columns = first.astype(np.float32), second.astype(np.float32)
    _split(scaled, factor.T, rows, columns, np.float32(1 / (1 + step * spread)), rounds)
    first, second = rows.astype(np.float64), columns.astype(np.float64)
    first, second = (second, first) if swapped else (first, second)
    return first / first.sum(), second / second.sum()


@inner
def _project(point: Singles, shrink: np.float32, chances: Singles) -> None:
    """The probabilities nearest to ``shrink * point`` (Michelot's method)."""
    level, before = np.float32(-1e30), -1
    for _ in range(len(point)):
        total, count = 0.0, 0
        for i in range(len(point)):
            above = shrink * point[i] > level
            total += shrink * point[i] * above
            count += above
        if count == before or count == 0:
            break
        level, before = np.float32((total - 1) / count), count
    for i in range(len(point)):
        chances[i] = max(np.float32(0), shrink * point[i] - level)


@inner
def _dot(line: Singles, vector: Singles, count: int) -> np.float32:
    total = np.float32(0)
    for i in range(count):
        total += line[i] * vector[i]
    return total


@inner
def _subtract(vector: Singles, factor: np.float32, line: Singles, count: int) -> None:
    for i in range(count):
        vector[i] -= factor * line[i]


@kernel
def _split(
    matrix: Singles,
    lower: Singles,
    rows: Singles,
    columns: Singles,
    shrink: np.float32,
    rounds: int,
) -> None:
    height, width = matrix.shape
    row_point, column_point = rows.copy(), columns.copy()
    row_step, column_step = rows.copy(), columns.copy()
    for i in range(height):
        row_point[i] += _dot(matrix[i], columns, width)
        _subtract(column_point, rows[i], matrix[i], width)
    for turn in range(rounds + 1):
        _project(row_point, shrink, rows)
        _project(column_point, shrink, columns)
        if turn == rounds:
            return
        for j in range(width):
            column_step[j] = 2 * columns[j] - column_point[j]
        for i in range(height):
            known = 2 * rows[i] - row_point[i] + _dot(matrix[i], column_step, width)
            row_step[i] = (known - _dot(lower[i], row_step, i)) / lower[i, i]
        for i in range(height - 1, -1, -1):
            row_step[i] /= lower[i, i]
            _subtract(row_step, row_step[i], lower[i], i)
            _subtract(column_step, row_step[i], matrix[i], width)
            row_point[i] += _OVER_RELAXATION * (row_step[i] - rows[i])
        for j in range(width):
            column_point[j] += _OVER_RELAXATION * (column_step[j] - columns[j])
