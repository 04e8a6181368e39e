"""The level surfaces of π_oi, as exact planar polygons.

The median of g1, g2 and g3 equals a level where one of them does and the other two lie on
opposite sides of it. So each plane g_i = level contributes two opposite wedges.
"""

from collections.abc import Sequence

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.payoff import g_matrix

_SQUARE = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])


def level_pieces(ratios: Sequence[float], level: float, extent: float) -> list[list[Floats]]:
    """For each of g1, g2 and g3, its convex polygons of π_oi = level inside the cube ±extent."""
    g = g_matrix(ratios)
    pieces = []
    for index, normal in enumerate(g):
        # Solving for the steepest coordinate keeps the plane accurate at any ratio.
        steepest = int(normal.argmax())
        plane = np.insert(_SQUARE * extent, steepest, 0.0, axis=1)
        plane[:, steepest] = (level - plane @ normal) / normal[steepest]
        axis = np.eye(3)[steepest]
        plane = _below(_below(plane, axis, extent), -axis, extent)
        first, second = np.delete(g, index, axis=0)
        wedges = (
            _below(_below(plane, low, level), -high, -level)
            for low, high in ((first, second), (second, first))
        )
        pieces.append([wedge for wedge in wedges if len(wedge) >= 3])
    return pieces


def tie_lines(ratios: Sequence[float], extent: float) -> Floats:
    """The two ends of l1, l2 and l3 in the cube ±extent: where two types cancel exactly."""
    ends = np.zeros((3, 3))
    for predator, ratio in enumerate(ratios):
        ends[predator, predator] = extent / ratio
        ends[predator, (predator + 1) % 3] = -extent
    return np.stack([ends, -ends], axis=1)


def slice_regions(
    ratios: Sequence[float], level: float, extent: float, w: float, *, above: bool
) -> list[Floats]:
    """Convex polygons in (δu, δv) that tile π_oi ≥ level (or ≤) in the square ±extent at δw = w."""
    side = -1.0 if above else 1.0
    g, bound = side * g_matrix(ratios), side * level
    square = np.insert(_SQUARE * extent, 2, w, axis=1)
    regions = []
    # At least two of the three must be on that side: g1 and g2, or g3 with just one of them.
    for signs in ((1, 1), (1, -1, 1), (-1, 1, 1)):
        polygon = square
        for sign, normal in zip(signs, g, strict=False):
            polygon = _below(polygon, sign * normal, sign * bound)
        if len(polygon) >= 3:
            regions.append(polygon[:, :2])
    return regions


def slice_segments(ratios: Sequence[float], level: float, extent: float, w: float) -> list[Floats]:
    """The straight pieces of π_oi = level in (δu, δv), at δw = w with |w| < extent."""
    segments = []
    for piece in level_pieces(ratios, level, extent):
        for wedge in piece:
            cut = _below(wedge, np.array([0.0, 0.0, 1.0]), w)
            ends = cut[np.abs(cut[:, 2] - w) <= 1e-12 * extent, :2]
            if len(ends) >= 2:
                segments.append(ends)
    return segments


def _below(polygon: Floats, normal: Floats, bound: float) -> Floats:
    """The part of a convex polygon where ``normal · x ≤ bound``."""
    excess = (polygon @ normal - bound).tolist()
    kept = []
    for index, (corner, here) in enumerate(zip(polygon, excess, strict=True)):
        previous, before = polygon[index - 1], excess[index - 1]
        if before * here < 0:
            kept.append((previous * here - corner * before) / (here - before))
        if here <= 0:
            kept.append(corner)
    return np.array(kept).reshape(-1, 3)
