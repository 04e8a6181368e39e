"""Who beats whom: the robot types, and the I-ratios as arrows between them."""

from collections.abc import Sequence

import numpy as np

from blotto_core.game.payoff import type_values
from blotto_ui.figures.parts import Figure, short_labels
from blotto_ui.style import text, theme

_TRIANGLE = np.array([[0.0, 1.0], [1.0, 0.0], [-1.0, 0.0]])


def dominance_caption(kind: str) -> str:
    if kind == "cyclic":
        return "Follow the arrows: each type beats the next, so none is best."
    return "Every type has a fixed worth, so a force counts as one number."


def dominance_figure(kind: str, ratios: Sequence[float], names: Sequence[str]) -> Figure:
    """A cycle of three types, or what each of the ranked types is worth."""
    return (_cycle if kind == "cyclic" else _ranking)(ratios, short_labels(names, 10))


def _exchange(strong: str, weak: str, ratio: float) -> str:
    return f"1 {strong} cancels {text.number(ratio)} {weak}"


def _cycle(ratios: Sequence[float], names: list[str]) -> Figure:
    labels = [_exchange(names[i], names[(i + 1) % 3], ratio) for i, ratio in enumerate(ratios)]
    places = (
        {"xanchor": "left", "xshift": 10, "yshift": 10},
        {"yanchor": "top", "yshift": -6},
        {"xanchor": "right", "xshift": -10, "yshift": 10},
    )
    annotations = []
    for tail, head, label, place in zip(
        _TRIANGLE, np.roll(_TRIANGLE, -1, axis=0), labels, places, strict=True
    ):
        x, y = (tail + head) / 2
        annotations += [
            {"x": head[0], "y": head[1], "ax": tail[0], "ay": tail[1], "axref": "x", "ayref": "y"}
            | {"text": "", "arrowhead": 2, "arrowwidth": 2.5, "standoff": 31, "startstandoff": 31},
            {"x": x, "y": y, "text": label, "showarrow": False} | place,
        ]
    types = {
        "type": "scatter",
        "x": _TRIANGLE[:, 0],
        "y": _TRIANGLE[:, 1],
        "mode": "markers+text",
        "text": [f"<b>{name}</b>" for name in names],
        "textfont": {"size": 20 if max(map(len, names)) <= 3 else 13},
        "marker": {
            "size": 52,
            "color": [theme.rgba(colour, 0.3) for colour in theme.TYPE_COLOURS[:3]],
            "line": {"color": theme.TYPE_COLOURS[:3], "width": 3},
            "opacity": 1,
        },
        "hovertext": [f"{labels[index]}<br>{labels[index - 1]}" for index in range(3)],
        "hoverinfo": "text",
        "cliponaxis": False,
    }
    hidden = {"visible": False, "fixedrange": True}
    layout = {
        "height": 220,
        "margin": {"t": 0, "b": 0},
        "xaxis": hidden | {"range": [-1.9, 1.9]},
        "yaxis": hidden | {"range": [-0.25, 1.25]},
        "annotations": annotations,
    }
    return {"data": [types], "layout": layout}


def _ranking(ratios: Sequence[float], names: list[str]) -> Figure:
    worth = type_values(ratios)
    exchanges = [_exchange(names[i], names[i + 1], ratio) for i, ratio in enumerate(ratios)]
    bars = {
        "type": "bar",
        "x": names,
        "y": worth,
        "text": [f"{value:.3g}" for value in worth],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": theme.TYPE_COLOURS[: len(worth)]},
        "hovertext": ["<br>".join(exchanges[max(0, i - 1) : i + 1]) for i in range(len(worth))],
        "hoverinfo": "text",
    }
    layout = {
        "height": 220,
        "xaxis": {"title": {"text": "Robot type"}, "type": "category", "fixedrange": True},
        "yaxis": {"title": {"text": f"Worth in {names[0]}"}, "fixedrange": True},
    }
    return {"data": [bars], "layout": layout}
