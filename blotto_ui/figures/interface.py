"""The outcome interface of cyclic robots: the surface between winning and losing a node."""

from collections.abc import Iterable, Sequence

import numpy as np

from blotto_core.game.payoff import g_matrix, pi_oi
from blotto_core.game.rules import default_type_names
from blotto_ui.figures.analysis.interface import (
    level_pieces,
    slice_regions,
    slice_segments,
    tie_lines,
)
from blotto_ui.figures.parts import (
    Figure,
    Trace,
    filled,
    joined,
    mesh,
    packed,
    round_up,
    short_labels,
    space_lines,
)
from blotto_ui.style import text, theme

PI = "π<sub>oi</sub>"
_UNNAMED = default_type_names(3)
_WHERE = "δu = %{x:.3~g}, δv = %{y:.3~g}, δw = %{z:.3~g}"
_OVERHANG = 1.2  # The lines stick out of the surface, so that they and their names show.
_LEGEND = {"font": {"size": 14}, "itemwidth": 30}

SLICE_CAPTION = "A cut through the battle (◆). Pale: partly won."


def view_extent(ratios: Sequence[float], C: float, battle: Sequence[float]) -> float:
    """Half the side of a cube that holds the battle and the ±C surfaces.

    It changes in jumps, so that the surfaces are seen to move as C does.
    """
    return round_up(1.2 * max(*map(abs, battle), 2 * _band(ratios, C)))


def interface_caption(ratios: Sequence[float], C: float, battle: Sequence[float]) -> str:
    """What to look at in `interface_figure`."""
    if _band(ratios, C) < 0.006 * view_extent(ratios, C, battle):
        return "Ties lie on the coloured surface. At this scale the ±C sheets almost touch it."
    return "Ties lie on the coloured surface. Past the blue or orange sheet, a win is whole."


def interface_figure(
    ratios: Sequence[float],
    C: float,
    battle: Sequence[float] | None = None,
    extent: float | None = None,
    *,
    names: Sequence[str] = _UNNAMED,
    height: int = 460,
) -> Figure:
    """π_oi = 0 as its three planar pieces, the lines l1 to l3, π_oi = ±C, and a battle's point."""
    extent = extent or view_extent(ratios, C, battle or (0.0,))
    traces = []
    for index, (wedges, g) in enumerate(
        zip(level_pieces(ratios, 0, extent), g_matrix(ratios), strict=True)
    ):
        name = f"g{index + 1} = 0"
        hover = f"A tie: {name}<br>g{index + 1} = {formula(g)}<br>{_WHERE}<extra></extra>"
        labels = {"name": name, "showlegend": True, "hovertemplate": hover}
        traces.append(mesh(wedges, theme.TYPE_COLOURS[index], 0.75, **labels))
    for player, level, name in ((1, C, "+C"), (2, -C, "−C")):
        wedges = [wedge for piece in level_pieces(ratios, level, extent) for wedge in piece]
        colour = theme.PLAYER_COLOURS[player]
        hover = f"{PI} = {name}: player {player} just wins outright<br>{_WHERE}<extra></extra>"
        labels = {"name": name, "legendgroup": name, "hovertemplate": hover}
        traces.append(mesh(wedges, colour, 0.14, **labels))
        edges = {"name": f"{name}: player {player} wins", "legendgroup": name, "showlegend": True}
        traces.append(space_lines(wedges, colour, 2.5, closed=True, **edges))
    for index, ends in enumerate(tie_lines(ratios, _OVERHANG * extent)):
        predator, prey = short_labels(names)[index], short_labels(names)[(index + 1) % 3]
        hover = f"ℓ{index + 1}: each {predator} cancels exactly {ratios[index]:g} {prey}"
        traces.append(
            space_lines([ends], theme.NEUTRAL, 7, name=f"l{index + 1}")
            | {"mode": "lines+text", "text": [f"ℓ{index + 1}"] * 2 + [""], "textfont": {"size": 18}}
            | {"hoverinfo": "text", "hovertext": hover}
        )
    if battle is not None:
        u, v, w = battle
        drop = np.array([[u, v, w], [u, v, -extent]], dtype=float)
        traces.append(space_lines([drop], theme.NEUTRAL, 2))
        traces.append(_battle(ratios, battle, 9) | {"type": "scatter3d", "z": [w]})
    axes = {
        f"{axis}axis": {
            "title": {"text": text.scene(title)},
            "range": [-1.02 * _OVERHANG * extent, 1.02 * _OVERHANG * extent],
            "nticks": 5,
        }
        for axis, title in zip("xyz", _axis_titles(names), strict=True)
    }
    camera = {"eye": {"x": 1.85, "y": 0.75, "z": 0.6}, "center": {"x": 0, "y": 0, "z": -0.2}}
    return {
        "data": traces,
        "layout": {
            "height": height,
            "margin": {"l": 0, "r": 0, "t": 30, "b": 0},
            "legend": _LEGEND,
            "scene": axes | {"aspectmode": "cube", "camera": camera},
        },
    }


def slice_figure(
    ratios: Sequence[float],
    C: float,
    battle: Sequence[float],
    extent: float | None = None,
    *,
    names: Sequence[str] = _UNNAMED,
    height: int = 460,
) -> Figure:
    """Who wins each battle that has the same δw as ``battle``, with exact borders."""
    extent, w = extent or view_extent(ratios, C, battle), battle[2]
    traces = []
    for player, sign in ((1, 1), (2, -1)):
        for level, alpha in ((0.0, 0.18), (sign * C, 0.45)):
            regions = slice_regions(ratios, level, extent, w, above=player == 1)
            traces.append(filled(regions, theme.rgba(theme.PLAYER_COLOURS[player], alpha)))
        traces[-1] |= {"name": f"Player {player} wins", "showlegend": True}
    borders = (
        (0.0, "Tie", {"color": theme.NEUTRAL, "width": 3}),
        (C, "+C", {"color": theme.PLAYER_COLOURS[1], "width": 2, "dash": "dash"}),
        (-C, "−C", {"color": theme.PLAYER_COLOURS[2], "width": 2, "dash": "dash"}),
    )
    for level, name, line in borders:
        x, y = joined(slice_segments(ratios, level, extent, w))
        traces.append(
            {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, "name": name}
            | {"hoverinfo": "skip", "showlegend": level == 0}
        )
    grid = np.arange(-20, 21) * extent / 20
    scores = pi_oi(np.stack([*np.meshgrid(grid, grid), np.full((41, 41), w)], axis=-1), ratios)
    traces.append(
        {
            **{"type": "heatmap", "x": grid, "y": grid, "z": packed(scores)},
            **{"opacity": 0, "showscale": False, "name": "Scores"},
            "hovertemplate": "δu = %{x:.3~g}, δv = %{y:.3~g}<br>"
            f"{PI} = %{{z:.4~g}}<extra></extra>",
        }
    )
    traces.append(_battle(ratios, battle, 16))
    axis = {"range": [-extent, extent], "showgrid": False}
    return {
        "data": traces,
        "layout": {
            "height": height,
            "xaxis": axis
            | {"title": {"text": f"{_axis_titles(names)[0]}, at δw = {text.number(w)}"}},
            "yaxis": axis | {"title": {"text": _axis_titles(names)[1]}},
            "legend": _LEGEND,
            "hovermode": "closest",
        },
    }


def _axis_titles(names: Sequence[str]) -> list[str]:
    leads = zip("uvw", short_labels(names, 10), strict=True)
    return [f"δ{lead} (lead in {name})" for lead, name in leads]


def _battle(ratios: Sequence[float], battle: Sequence[float], size: int) -> Trace:
    score = text.number(float(pi_oi(battle, ratios)))
    place = ", ".join(text.number(amount) for amount in battle)
    return {
        **{
            "type": "scatter",
            "mode": "markers",
            "name": "Battle",
            "x": [battle[0]],
            "y": [battle[1]],
        },
        "marker": {"symbol": "diamond", "size": size, "color": "#111111"}
        | {"line": {"color": "white", "width": 2}},
        "showlegend": False,
        "hovertemplate": f"The battle ({place})<br>{PI} = {score}<extra></extra>",
    }


def _band(ratios: Sequence[float], C: float) -> float:
    """The lead in every type at once that wins outright."""
    return C / float(pi_oi([1, 1, 1], ratios))


def formula(coefficients: Iterable[float]) -> str:
    """One g in words, from its row of coefficients."""
    return " + ".join(
        name if factor == 1 else f"{text.number(factor)}·{name}"
        for factor, name in zip(coefficients, ("δu", "δv", "δw"), strict=True)
    )
