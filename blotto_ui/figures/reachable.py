"""A reachable set with its start and a mix, as in An and Zhou's figure of mixed strategies."""

from collections.abc import Sequence

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario
from blotto_ui.figures.analysis.mixes import busiest_nodes, likeliest_first, merged_points
from blotto_ui.figures.analysis.shapes import faces
from blotto_ui.figures.parts import (
    Figure,
    Trace,
    colour_bar,
    joined,
    mesh,
    node_labels,
    percent,
    robots_label,
    space_lines,
)
from blotto_ui.style import text, theme

# Above the scene, not beside it, where it would crowd out the axis titles on a narrow screen.
_BAR_ABOVE = {"orientation": "h", "len": 0.8, "thickness": 10, "ypad": 0, "nticks": 5}
_BLUE_TO_YELLOW = ("#4a4fa8", "#2a788e", "#22a884", "#7ad151", "#fde725")
_MOST_POINTS = 6000  # More whole allocations than this would only fill the shape in.

REACHABLE_CAPTION = "From the start (★), one move reaches the shaded shape. Each dot is a strategy."


def reachable_figure(
    scenario: Scenario,
    player: int,
    robot_type: int = 0,
    mix: Mix | None = None,
    *,
    nodes: Sequence[int] | None = None,
    height: int = 440,
) -> Figure:
    """One type's reachable set, projected exactly on up to three ``nodes``.

    Three nodes give a 3D scene, and fewer a flat plot. A dot's customdata is its strategy's number.
    """
    if nodes is None:
        nodes = busiest_nodes(3, mix) if mix else range(min(3, len(scenario.nodes)))
    nodes = list(nodes)
    reachable = scenario.reachable_set(player, robot_type)
    colour, spatial = theme.PLAYER_COLOURS[player], len(nodes) == 3
    names = [node_labels(scenario)[node] for node in nodes]
    where = "<br>".join(
        f"Node {name}: %{{{axis}:.4~g}}" for name, axis in zip(names, "xyz", strict=False)
    )

    def trace(points: Floats, heading: str, **settings: object) -> Trace:
        return {
            "type": "scatter3d" if spatial else "scatter",
            **dict(zip("xyz" if spatial else "xy", _in_space(points).T, strict=False)),
            "hovertemplate": f"{heading}<br>{where}<extra></extra>",
            "showlegend": False,
        } | settings

    corners = reachable.projection(nodes)
    sides = faces(_in_space(corners))
    start = reachable.start[None, nodes]
    whole = len(nodes) == len(scenario.nodes)
    top = float(reachable.start.sum() if whole else max(corners.max(), start.max())) or 1.0
    solid = [side for side in sides if len(side) >= 3]
    traces = []
    if spatial:
        if whole:
            simplex = np.eye(3) * reachable.start.sum()
            traces.append(space_lines([simplex], theme.NEUTRAL, 2, closed=True, name="Simplex"))
        if solid:
            opacity = 0.3 if len(solid) == 1 else 0.14
            traces.append(mesh(solid, colour, opacity, hoverinfo="skip", name="Reachable set"))
        traces.append(space_lines(sides, colour, 4 if solid else 9, closed=True, name="Edges"))
    else:
        outline = joined(sides, closed=True, width=3).T
        line = {"color": colour, "width": 3 if solid else 6}
        fill = {"fill": "toself", "fillcolor": theme.rgba(colour, 0.2)}
        traces.append(trace(outline, "", mode="lines", line=line, hovertemplate=None, **fill))
        traces[-1]["hoverinfo"] = "skip"
    marker = {"color": colour, "size": 2 if spatial else 7}
    traces.append(
        trace(corners, "Corner of the set", mode="markers", marker=marker, name="Corners")
    )
    if (listed := reachable.points(_MOST_POINTS)) is not None:
        tokens = marker | {"size": 4 if spatial else 8, "opacity": 0.6}
        places = np.unique(listed[:, nodes], axis=0)
        traces.append(trace(places, "Whole robots", mode="markers", marker=tokens, name="Points"))
    if mix is not None:
        mix = likeliest_first(mix)
        points, chances, firsts, counts = merged_points(
            mix.probabilities, mix.allocations[:, robot_type][:, nodes]
        )
        few = len(points) <= 30
        smallest, largest = (9, 20) if few else (5, 18)
        # Most of a wide mix is far less likely than its peak, so low values get more colours.
        stops = np.linspace(0, 1, len(_BLUE_TO_YELLOW)) ** (1 if few else 2.5)
        dots = {
            "color": chances,
            "size": smallest + (largest - smallest) * np.sqrt(chances / chances.max()),
            "colorscale": list(zip(stops.tolist(), _BLUE_TO_YELLOW, strict=True)),
            **{"cmin": 0, "cmax": float(chances.max()), "opacity": 1},
            "line": {"color": theme.NEUTRAL, "width": 1 if few else 0},
            "colorbar": colour_bar("Probability", tickformat=".2~%", **_BAR_ABOVE),
        }
        hover = [
            f"Strategy {first + 1}{f' and {count - 1} more' if count > 1 else ''}: "
            f"{percent(chance)}"
            for first, count, chance in zip(firsts, counts, chances, strict=True)
        ]
        labels = {"name": "Strategies", "hovertext": hover, "customdata": (firsts + 1).tolist()}
        traces.append(trace(points, "%{hovertext}", mode="markers", marker=dots, **labels))
    # Scenes have no star among their markers, so it is a character.
    star = {"mode": "text", "text": ["★"], "textposition": "middle center", "name": "Start"}
    traces.append(trace(start, "Start", textfont={"color": colour, "size": 36}, **star))

    robots = robots_label(scenario, robot_type)
    axes = {
        f"{axis}axis": {
            "title": {"text": _axis_title(robots, name, spatial)},
            "range": [-0.05 * top, 1.05 * top],
            "nticks": 5,
        }
        for axis, name in zip("xyz", names, strict=False)
    }
    layout: dict[str, object] = {"height": height, "hovermode": "closest"}
    if spatial:
        camera = {"eye": {"x": 1.6, "y": 1.25, "z": 0.85}, "center": {"x": 0, "y": 0, "z": -0.22}}
        layout["scene"] = axes | {"aspectmode": "cube", "camera": camera}
        layout["margin"] = {"l": 0, "r": 0, "t": 0, "b": 0}
    else:
        layout |= {"yaxis": {"visible": False, "range": [-1, 1]}} | axes
    return {"data": traces, "layout": layout}


def _in_space(points: Floats) -> Floats:
    return np.pad(points, ((0, 0), (0, 3 - points.shape[1])))


def _axis_title(robots: str, name: str, spatial: bool) -> str:
    """A scene cuts long titles off, so it gets the longest wording that fits."""
    if not spatial:
        return f"{robots} on node {name}"
    robots, name = text.scene(robots), text.scene(name)
    wordings = (f"{robots} on node {name}", f"{robots} on {name}")
    return next((title for title in wordings if len(title) <= 17), name)
