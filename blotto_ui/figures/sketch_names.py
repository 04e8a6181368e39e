"""Where a sketch's names go, so that each stays in the picture, off other nodes and other names."""

from collections.abc import Sequence

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_ui.figures.lettering import fitted, text_width

_GAP = 0.3  # Between a name and what is beside it, in font sizes.


def placed_names(
    names: Sequence[str], centres: Floats, radius: float, font: float, width: float, is_grid: bool
) -> list[tuple[Floats, str]]:
    """The middle of each name, and as much of the name as fits there.

    A name faces outward, unless it is too long there and the node's other side has more room.
    In a grid it is always above, or it would seem to be the next row's. ``width`` is the picture's.
    """
    xs, ys = centres.T
    rows = ys + np.where(is_grid | (ys <= ys.mean() + 1e-6), -1, 1) * (radius + 0.62 * font)
    lengths = font * np.array([text_width(name) for name in names])
    lefts, rights = xs - lengths / 2, xs + lengths / 2

    def room(node: int, row: float) -> tuple[float, float]:
        # A name that has no place yet may claim half of the way to this one.
        halfway = np.where(np.arange(len(xs)) > node, (xs + xs[node]) / 2, np.nan)
        apart = np.maximum(np.abs(ys - row) - 0.3 * font, 0)
        chords = np.sqrt(np.where(apart < radius, radius**2 - apart**2, np.nan))
        is_level = np.abs(rows - row) < font
        is_level[node] = False
        starts = np.fmin(xs - chords, np.where(is_level, np.fmax(lefts, halfway), np.nan))
        ends = np.fmax(xs + chords, np.where(is_level, np.fmin(rights, halfway), np.nan))
        return (
            np.nanmax([0, *(ends[xs <= xs[node]] + _GAP * font)]),
            np.nanmin([width, *(starts[xs > xs[node]] - _GAP * font)]),
        )

    placed = []
    for node, name in enumerate(names):
        sides = [rows[node]] if is_grid else [rows[node], 2 * ys[node] - rows[node]]
        options = {row: room(node, row) for row in sides}
        row = max(options, key=lambda row: min(lengths[node], np.diff(options[row])[0]))
        left, right = options[row]
        shown = fitted(name, (right - left) / font, names)
        half = font * text_width(shown) / 2
        x = np.clip(xs[node], left + half, right - half) if 2 * half <= right - left else xs[node]
        rows[node], lefts[node], rights[node] = row, x - half, x + half
        placed.append((np.array([x, row]), shown))
    return placed
