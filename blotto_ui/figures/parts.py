"""Pieces shared by the figures of graphs, strategies and battles."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario, type_names
from blotto_ui.figures.lettering import cut
from blotto_ui.style import text

Figure = dict[str, Any]
Trace = dict[str, Any]

LONGEST_LABEL = 14
LEGEND_ABOVE = {"orientation": "h", "x": 0.5, "xanchor": "center", "y": 1.0, "yanchor": "bottom"}


def node_labels(scenario: Scenario, longest: int = LONGEST_LABEL) -> list[str]:
    return short_labels(scenario.nodes, longest)


def type_labels(scenario: Scenario, longest: int = LONGEST_LABEL) -> list[str]:
    return short_labels(type_names(scenario), longest)


def short_labels(names: Sequence[str], longest: int = LONGEST_LABEL) -> list[str]:
    """Users' names, safe for Plotly. It would merge any that are cut alike, so they get numbers."""
    return list(_short_labels(tuple(names), longest))


@lru_cache(maxsize=32)
def _short_labels(names: tuple[str, ...], longest: int) -> list[str]:
    labels = [cut(name, longest, names) for name in names]
    uses = Counter(labels)
    return [
        text.plotly(label if uses[label] == 1 else f"{label[: longest - 4]} ({place})")
        for place, label in enumerate(labels, 1)
    ]


def robots_label(scenario: Scenario, robot_type: int, alone: str = "Robots") -> str:
    """One type's name for Plotly. An only type that has no name is called ``alone``."""
    named = scenario.type_count > 1 or scenario.type_names
    return type_labels(scenario)[robot_type] if named else alone


def joined(paths: Iterable[Floats], *, closed: bool = False, width: int = 2) -> Floats:
    """Several paths as one, a row per coordinate, with the gaps at which Plotly lifts its pen."""
    gap = np.full((1, width), np.nan)
    if isinstance(paths, np.ndarray):
        gaps = np.broadcast_to(gap, (len(paths), 1, width))
        parts = [paths, paths[:, :1], gaps] if closed else [paths, gaps]
        return np.concatenate(parts, axis=1).reshape(-1, width).T
    rows = [part for path in paths for part in ((path, path[:1], gap) if closed else (path, gap))]
    return np.concatenate(rows).T if rows else np.empty((width, 0))


def packed(values: Floats) -> Floats | dict[str, str]:
    """Many numbers in Plotly's binary form: a quarter of the text, and far quicker to write."""
    if values.size < 200:
        return values
    bdata = b64encode(values.astype("<f4").tobytes()).decode()
    return {"dtype": "f4", "bdata": bdata, "shape": ",".join(map(str, values.shape))}


def filled(polygons: Iterable[Floats], colour: str, **settings: Any) -> Trace:
    """Flat shapes of one colour, as a single trace."""
    x, y = map(packed, joined(polygons, closed=True))
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "mode": "lines",
        "fill": "toself",
        "fillcolor": colour,
        "line": {"width": 0, "color": colour},
        "hoverinfo": "skip",
        "showlegend": "name" in settings,
    } | settings


def mesh(polygons: Sequence[Floats], colour: str, opacity: float, **settings: Any) -> Trace:
    """Convex polygons in space, as a single trace."""
    triangles, first = [], 0
    for polygon in polygons:
        triangles += [(first, first + k, first + k + 1) for k in range(1, len(polygon) - 1)]
        first += len(polygon)
    x, y, z = np.concatenate([np.empty((0, 3)), *polygons]).T
    i, j, k = np.array(triangles, dtype=int).reshape(-1, 3).T.tolist()
    return {
        "type": "mesh3d",
        **{"x": x, "y": y, "z": z, "i": i, "j": j, "k": k},
        "color": colour,
        "opacity": opacity,
        "flatshading": True,
        "lighting": {"ambient": 1, "diffuse": 0, "specular": 0},
    } | settings


def space_lines(
    paths: Iterable[Floats], colour: str, width: float, *, closed: bool = False, **settings: Any
) -> Trace:
    """Lines in space, as a single trace."""
    x, y, z = joined(paths, closed=closed, width=3)
    return {
        "type": "scatter3d",
        **{"x": x, "y": y, "z": z},
        "mode": "lines",
        "line": {"color": colour, "width": width},
        "hoverinfo": "skip",
        "showlegend": False,
    } | settings


def colour_bar(title: str, **settings: Any) -> dict[str, Any]:
    """A slim colour bar with its title alongside."""
    return {
        "title": {"text": title, "side": "right"},
        "thickness": 14,
        "outlinewidth": 0,
    } | settings


def percent(chance: float) -> str:
    """A probability for reading: never 0% or 100% unless it is."""
    if 0 < chance < 1e-4:
        return "<0.01%"
    if 0.9995 <= chance < 1 - 1e-9:
        return ">99.9%"
    return f"{100 * chance:.{2 if chance < 0.01 else 3}g}%"


def round_up(number: float, steps: Sequence[float] = (1, 2, 5)) -> float:
    """The least of ``steps`` times a power of ten that is not below a positive number."""
    power = 10.0 ** np.floor(np.log10(number))
    return next(float(step * power) for step in (*steps, 10) if step * power >= number * (1 - 1e-9))


def rounded_alike(amounts: Floats, largest: float) -> list[str]:
    """Amounts to the place that gives ``largest`` three digits, so that crumbs read as 0."""
    places = max(0, 2 - int(np.floor(np.log10(largest or 1.0))))
    return [brief(round(float(amount), places), 12) for amount in amounts]


def brief(amount: float, digits: int) -> str:
    """An amount for little room. From 10,000 it is abbreviated, as on the board.

    >>> brief(9999, 2), brief(375_000, 2), brief(2.5e9, 2)
    ('9999', '375k', '2.5G')
    """
    for unit, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if amount >= max(unit, 1e4):
            return text.number(amount / unit, 3) + suffix
    return text.number(amount, digits)
