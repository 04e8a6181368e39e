"""The figure that a lesson's control moves along."""

from collections.abc import Sequence

from blotto_ui.figures.parts import Figure, Trace
from blotto_ui.style import text, theme


def choices_figure(
    names: Sequence[str],
    heights: Sequence[float],
    chosen: int,
    *,
    titles: tuple[str, str],
    level: tuple[str, float] | None = None,
) -> Figure:
    """A bar per position of the control, in the colour of the player it favours.

    ``titles`` name the two axes, and ``level`` is a named line to compare the bars with.
    """
    labels = [text.number(height, 3) for height in heights]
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
    room = 0.14 * (high - low)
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
