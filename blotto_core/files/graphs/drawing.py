"""Where a file puts its nodes, on a page or on the globe."""

import math
from collections.abc import Collection
from typing import Any

from blotto_core.files.choices import Notes
from blotto_core.game.validation import MAX_NUMBER

Point = tuple[float, float]
COORDINATES = {
    **dict.fromkeys(("x", "posx", "positionx", "xcoord", "easting"), "x"),
    **dict.fromkeys(("y", "posy", "positiony", "ycoord", "northing"), "y"),
    **dict.fromkeys(("lon", "lng", "long", "longitude"), "longitude"),
    **dict.fromkeys(("lat", "latitude"), "latitude"),
}
_MARGIN = 0.1


class Drawing:
    def __init__(self) -> None:
        self.y_up = False
        self.in_degrees = False  # Whether x and y are longitude and latitude.
        self._page: dict[str, Point] = {}
        self._globe: dict[str, Point] = {}

    def place(self, key: str, attributes: dict[str, Any]) -> None:
        """Take a node's coordinates out of its attributes."""
        found = {
            COORDINATES[word]: coordinate(attributes.pop(name))
            for name in list(attributes)
            if (word := name.replace("_", "")) in COORDINATES
        }
        x, y, east, north = (found.get(at, math.nan) for at in ("x", "y", "longitude", "latitude"))
        if not math.isnan(x + y):
            self._page[key] = x, y
        if not math.isnan(east + north):
            self._globe[key] = east, north

    def positions(self, keys: Collection[str], notes: Notes) -> tuple[Point, ...] | None:
        """The drawing, scaled into the unit square with its proportions kept, and y downward."""
        page, globe = (
            [points[key] for key in keys if key in points] for points in (self._page, self._globe)
        )
        if self.in_degrees and len(page) == len(keys):
            globe = page
        is_drawn = len(page) == len(keys) and len(set(page)) > 1 and page != globe
        points = page if is_drawn or len(globe) < 2 else globe
        if len(set(points)) < 2:
            return None
        if len(points) < len(keys):
            notes.ignored.append("Node positions, because some nodes have none.")
            return None
        if points is globe:
            notes.read.append("Positions from latitude and longitude, with north on top.")
            points = _projected(globe)
        elif self.y_up:
            points = [(x, -y) for x, y in points]
        xs, ys = zip(*points, strict=True)
        span = max(max(xs) - min(xs), max(ys) - min(ys)) or 1

        def scaled(values: tuple[float, ...]) -> list[float]:
            middle = (max(values) + min(values)) / 2
            return [round(0.5 + (each - middle) / span * (1 - 2 * _MARGIN), 4) for each in values]

        return tuple(zip(scaled(xs), scaled(ys), strict=True))


def coordinate(value: Any) -> float:
    """The number in ``value``, or NaN: a bad position costs the drawing, and not the game."""
    try:
        number = float(value.replace(",", ".") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
    return number if abs(number) <= MAX_NUMBER else math.nan


def _projected(points: list[Point]) -> list[Point]:
    """A flat map that is true to scale at its middle latitude."""
    easts, norths = (list(values) for values in zip(*points, strict=True))
    if max(map(abs, norths)) > 90:  # Not degrees, whatever they are called.
        return [(east, -north) for east, north in points]
    across_date_line = [east % 360 for east in easts]
    if max(across_date_line) - min(across_date_line) < min(180, max(easts) - min(easts) - 1):
        easts = across_date_line
    shrink = math.cos(math.radians((max(norths) + min(norths)) / 2))
    return [(east * shrink, -north) for east, north in zip(easts, norths, strict=True)]
