"""The figures that a lesson's control moves along."""

from collections.abc import Collection, Sequence

import numpy as np

from blotto_core.engine.records import Iteration, Subgame
from blotto_ui.figures.convergence import convergence_figure
from blotto_ui.figures.parts import Figure, Trace
from blotto_ui.style import text, theme

_SMALLEST_TABLE = 4


def choices_figure(
    names: Sequence[str],
    heights: Sequence[float],
    chosen: int,
    *,
    titles: tuple[str, str],
    tried: Collection[int] | None = None,
    level: tuple[str, float] | None = None,
) -> Figure:
    """A bar per position of the control, in the colour of the player it favours.

    ``titles`` name the two axes, and ``level`` is a named line to compare the bars with. Given
    the positions ``tried``, the others get a question mark.
    """
    known = [tried is None or index in tried for index in range(len(heights))]
    heights = [height if seen else 0 for height, seen in zip(heights, known, strict=True)]
    labels = [
        text.number(each, 3) if seen else "?" for each, seen in zip(heights, known, strict=True)
    ]
    colours = [
        theme.rgba(theme.PLAYER_COLOURS[2 if height < 0 else 1], 1 if index == chosen else 0.35)
        for index, height in enumerate(heights)
    ]

    def emphasised(words: Sequence[str]) -> list[str]:
        return [f"<b>{word}</b>" if index == chosen else word for index, word in enumerate(words)]

    data: list[Trace] = [
        {
            "type": "bar",
            "x": list(range(len(names))),
            "y": list(heights),
            "marker": {"color": colours},
            "text": emphasised(labels),
            "textposition": "outside",
            "cliponaxis": False,
            "hovertext": [
                f"{titles[0]}: {name}<br>{titles[1]}: {label}"
                for name, label in zip(names, labels, strict=True)
            ],
            "hoverinfo": "text",
            "showlegend": False,
        }
    ]
    across = [-0.6, len(names) - 0.4]
    extremes = [0, *heights]
    if level is not None:
        name, height = level
        extremes.append(height)
        data.append(
            {
                "name": f"{name}: {text.number(height, 3)}",
                "x": across,
                "y": [height] * 2,
                "mode": "lines",
                "line": {"color": theme.ACCENT, "width": 3, "dash": "dash"},
                "hoverinfo": "name",
            }
        )
    low, high = min(extremes), max(extremes)
    room = 0.14 * (high - low) or 1.0
    x_axis = {
        "title": {"text": titles[0]},
        "tickvals": list(range(len(names))),
        "ticktext": emphasised(names),
        "tickangle": -45 if sum(map(len, names)) > 25 else 0,
        "range": across,
        "zeroline": False,
        "showgrid": False,
    }
    y_axis = {"title": {"text": titles[1]}, "range": [low - room if low else 0, high + room]}
    return {"data": data, "layout": {"xaxis": x_axis, "yaxis": y_axis, "showlegend": bool(level)}}


def growing_table_figure(subgame: Subgame, before: tuple[int, int]) -> Figure:
    """A small subgame with every payoff written in. Plans beyond the sizes ``before`` are new."""
    payoffs = subgame.payoffs
    rows, columns = payoffs.shape
    extent = [max(size, _SMALLEST_TABLE) + 0.6 for size in payoffs.shape]
    reach = 1.5 * float(np.abs(payoffs).max()) or 1.0  # Pale enough for the numbers to be read.
    cells = {
        "type": "heatmap",
        **{"z": payoffs, "x0": 1, "y0": 1, "zmin": -reach, "zmax": reach, "xgap": 1, "ygap": 1},
        "colorscale": theme.DIVERGING,
        "showscale": False,
        "text": [[text.number(round(payoff, 2), 2) for payoff in row] for row in payoffs],
        "texttemplate": "%{text}",
        "hovertemplate": "Plan %{y} against plan %{x}: %{text}<extra></extra>",
    }
    outlines = [
        {
            "type": "rect",
            **{"x0": left + 0.5, "x1": columns + 0.5, "y0": top + 0.5, "y1": rows + 0.5},
            "line": {"color": theme.PLAYER_COLOURS[player], "width": 3},
        }
        for player, top, left in ((1, before[0], 0), (2, 0, before[1]))
        if top < rows and left < columns
    ]

    def axis(player: int) -> dict[str, object]:
        return {
            "title": {"text": f"{theme.PLAYER_NAMES[player]}’s plans"},
            "tickvals": list(range(1, payoffs.shape[player - 1] + 1)),
            **{"tickangle": 0, "showgrid": False, "zeroline": False, "ticks": ""},
            "tickfont": {"size": 13},
        }

    layout = {
        "xaxis": axis(2) | {"range": [0.4, extent[1]], "side": "top"},
        "yaxis": axis(1) | {"range": [extent[0], 0.4]},
        "shapes": outlines,
        "margin": {"r": 0, "b": 0},
    }
    return {"data": [cells], "layout": layout}


def replies_figure(history: Sequence[Iteration], upto: int) -> Figure:
    """The plot of the bounds, cut down to the two best replies and the band."""
    figure = convergence_figure(history, upto=upto, symbols=False)
    floor, ceiling, first, second, *_ = figure["data"]
    return {
        "data": [floor, ceiling | {"showlegend": False}, first, second],
        "layout": figure["layout"] | {"legend": {"traceorder": "normal"}},
    }
