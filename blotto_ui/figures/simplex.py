"""Heatmaps on the triangle of ways to share robots among three places."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario
from blotto_ui.figures.analysis.mixes import busiest_nodes
from blotto_ui.figures.analysis.shapes import faces, lattice, lattice_cells
from blotto_ui.figures.parts import Figure, Trace, colour_bar, joined, node_labels, packed, round_up
from blotto_ui.style import text, theme

_SHADES = 32

DENSITY_CAPTION = (
    "Strong colour is where the mix plays most. A corner puts every robot on one node."
)


def density_figure(
    scenario: Scenario,
    mix: Mix,
    player: int,
    robot_type: int = 0,
    *,
    nodes: Sequence[int] | None = None,
    height: int = 420,
) -> Figure:
    """The mix's probability in small cells of the simplex, for a type that the player has.

    The corners are two ``nodes`` and all the others together, so the game needs three or more.
    """
    size, labels = len(scenario.nodes), node_labels(scenario)
    nodes = list(([0, 1] if size == 3 else busiest_nodes(2, mix)) if nodes is None else nodes)
    rest = [node for node in range(size) if node not in nodes]
    names = [f"Node {labels[node]}" for node in nodes]
    names.append(f"Node {labels[rest[0]]}" if len(rest) == 1 else "Other nodes")
    reachable = scenario.reachable_set(player, robot_type)
    total = float(reachable.start.sum())

    def with_rest(pairs: Floats) -> Floats:
        return np.column_stack([pairs, np.maximum(total - pairs.sum(axis=1), 0)])

    parts = 10 if len(mix) <= 60 else 20
    corners = max(faces(with_rest(reachable.projection(nodes))), key=len)
    points = with_rest(mix.allocations[:, robot_type][:, nodes])
    points += 1e-5 * (corners.mean(axis=0) - points)  # On a border, the inner cell counts.
    chances = np.bincount(lattice_cells(points / total, parts), mix.probabilities, parts**2)
    played = chances > 0
    colour = theme.PLAYER_COLOURS[player]
    traces = shaded_cells(
        lattice(parts)[played] * total,
        chances[played].astype(np.float64),
        (0.0, float(chances.max())),
        [[share, theme.rgba(colour, 0.15 + 0.85 * share**0.5)] for share in np.arange(17) / 16],
        hover=f"Probability %{{marker.color:.2%}} around<br>{amounts_hover(names)}",
        bar=colour_bar("Probability", tickformat=".1~%"),
    )
    traces.append(outline(corners, colour))
    star = {"symbol": "star", "size": 22, "color": colour, "line": {"color": "white", "width": 1.5}}
    hover = f"Start<br>{amounts_hover(names)}"
    traces.append(dots(with_rest(reachable.start[None, nodes]), star, hover, name="Start"))
    return triangle_figure(traces, names, total, height)


def amounts_hover(names: Sequence[str]) -> str:
    """Hover lines for a point made by `dots`."""
    return "<br>".join(f"{name}: %{{customdata[{i}]:.3~g}}" for i, name in enumerate(names))


def dots(points: Floats, marker: dict[str, Any], hover: str, **settings: Any) -> Trace:
    """Markers at rows of three amounts."""
    return {
        "type": "scatterternary",
        **dict(zip("abc", map(packed, points.T), strict=True)),
        "mode": "markers",
        "marker": marker,
        "customdata": packed(points),
        "hovertemplate": f"{hover}<extra></extra>",
        "cliponaxis": False,
        "showlegend": False,
    } | settings


def outline(corners: Floats, colour: str) -> Trace:
    """The edge of a polygon, a segment or a point."""
    return _paths(corners[None], line={"color": colour, "width": 2.5}, name="Reachable set")


def shaded_cells(
    cells: Floats,
    values: Floats,
    limits: tuple[float, float],
    scale: Sequence[Sequence[Any]],
    *,
    hover: str,
    bar: dict[str, Any],
    seamless: bool = False,
) -> list[Trace]:
    """Triangles coloured by value, then hidden markers that carry the hover text and colour bar.

    Plotly has no heatmap for ternary axes, so the cells of each shade are one filled trace.
    ``scale`` holds evenly spaced "rgba(…)" colours.
    """
    low, high = limits
    shades = np.rint((values - low) / (high - low) * _SHADES).clip(0, _SHADES)
    stops = np.array([[float(part) for part in rgba[5:-1].split(",")] for _, rgba in scale])
    traces = []
    for shade in np.unique(shades):
        place = shade / _SHADES * (len(stops) - 1)
        red, green, blue, alpha = (np.interp(place, range(len(stops)), part) for part in stops.T)
        colour = f"rgba({red:.0f},{green:.0f},{blue:.0f},{alpha:.3f})"
        line = {"color": colour, "width": 0.8 if seamless else 0}
        traces.append(_paths(cells[shades == shade], fill="toself", fillcolor=colour, line=line))
    marker = {"color": values, "cmin": low, "cmax": high, "colorscale": scale, "colorbar": bar}
    traces.append(dots(cells.mean(axis=1), marker | {"opacity": 0}, hover, name="Cells"))
    return traces


def triangle_figure(traces: list[Trace], names: Sequence[str], total: float, height: int) -> Figure:
    """Ternary axes on which the three amounts add up to ``total``."""
    step = round_up(total / 6)
    ticks = np.arange(step, 0.92 * total, step)
    axis = {
        "tickvals": ticks,
        "ticktext": [text.number(float(tick), 3) for tick in ticks],
        "tickangle": 0,
        "tickfont": {"size": 12},
        "linecolor": theme.NEUTRAL,
        "gridcolor": theme.rgba(theme.NEUTRAL, 0.25),
        "layer": "below traces",
    }
    axes = {
        f"{letter}axis": axis | {"title": {"text": name}}
        for letter, name in zip("abc", names, strict=True)
    }
    return {
        "data": traces,
        "layout": {
            "height": height,
            "margin": {"l": 50, "r": 50, "t": 44, "b": 50},
            "ternary": {"sum": total, "bgcolor": "rgba(0,0,0,0)"} | axes,
            "hovermode": "closest",
        },
    }


def _paths(polygons: Floats, **settings: Any) -> Trace:
    corners = map(packed, joined(polygons, closed=True, width=3))
    return {
        "type": "scatterternary",
        **dict(zip("abc", corners, strict=True)),
        "mode": "lines",
        "hoverinfo": "skip",
        "showlegend": False,
    } | settings
