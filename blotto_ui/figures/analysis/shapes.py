"""Faces and tilings of reachable sets in three coordinates."""

import itertools

import numpy as np

from blotto_core.game.arrays import Floats, Ints

# A reachable set's shadow is bounded only by limits on sums of coordinates, so these are all
# the directions that a face can have.
_SUMS = np.array(list(itertools.product((0.0, 1.0), repeat=3))[1:])
_TOLERANCE = 1e-9


def distinct(points: Floats) -> Floats:
    """The points without those that repeat another up to rounding."""
    scale = np.abs(points).max() or 1.0
    close = np.abs(points[:, None] - points).max(axis=2) <= _TOLERANCE * scale
    return points[~np.tril(close, -1).any(axis=1)]


def faces(vertices: Floats) -> list[Floats]:
    """The faces of a reachable set's shadow, each with its corners in order.

    A flat set is its own only face, and so is a segment (two corners) or a point (one).
    """
    corners = distinct(vertices)
    if len(corners) <= 2:
        return [corners]
    found = {}
    for normal in (*_SUMS, *-_SUMS):
        heights = corners @ normal
        on_face = heights >= heights.max() - _TOLERANCE * np.abs(corners).max()
        if on_face.sum() >= 3:
            found[on_face.tobytes()] = _in_order(corners[on_face], normal)
    return list(found.values()) or [corners]


def _in_order(corners: Floats, normal: Floats) -> Floats:
    offsets = corners - corners.mean(axis=0)
    sideways = np.cross(normal, offsets[0])
    return corners[np.argsort(np.arctan2(offsets @ sideways, offsets @ offsets[0]))]


def fan(polygon: Floats) -> Floats:
    """A convex polygon as triangles (count × 3 corners × coordinates)."""
    triangles = [polygon[[0, second, second + 1]] for second in range(1, len(polygon) - 1)]
    return np.array(triangles).reshape(-1, 3, polygon.shape[1])


def lattice(parts: int) -> Floats:
    """The ``parts``² equal triangles of the unit simplex (count × 3 corners × 3 shares)."""
    first, second = np.indices((parts, parts)).reshape(2, -1)
    cells = []
    for spare, offsets in ((1, np.eye(3)), (2, 1 - np.eye(3))):
        floors = np.column_stack([first, second, parts - spare - first - second])
        cells.append(floors[floors[:, 2] >= 0, None] + offsets)
    return np.concatenate(cells) / parts


def lattice_cells(shares: Floats, parts: int) -> Ints:
    """For each row of three shares, the index of a triangle of `lattice` that holds it."""
    centres = lattice(parts).mean(axis=1)
    # The triangles are equilateral, so a point lies in the one whose centre is nearest.
    return (2 * shares @ centres.T - (centres**2).sum(axis=1)).round(12).argmax(axis=1)


def nearest_whole(amounts: Floats) -> Floats:
    """Each row in whole numbers with the nearest total. The largest fractions are rounded up."""
    floors = np.floor(amounts + 1e-9)
    missing = np.rint(amounts.sum(axis=-1, keepdims=True)) - floors.sum(axis=-1, keepdims=True)
    ranks = np.argsort(floors - amounts, axis=-1, kind="stable").argsort(axis=-1)
    return floors + (ranks < missing)
