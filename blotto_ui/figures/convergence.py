"""How the double-oracle bounds close on a game's value."""

import math
from collections.abc import Sequence
from typing import Any

from blotto_core import Result
from blotto_core.engine.records import Iteration
from blotto_ui.figures.parts import Figure
from blotto_ui.style import text, theme

_MOST_POINTS = 400
_MOST_MARKERS = 40
_UPPER = "U<sub>u</sub>"
_LOWER = "U<sub>l</sub>"
_NAMES = {
    True: (
        f"{_UPPER}: Player 1’s best reply",
        f"{_LOWER}: Player 2’s best reply",
        "Expected utility",
        "Proved band",
        "Utility for Player 1",
    ),
    False: (
        "Player 1’s best reply",
        "Player 2’s best reply",
        "Both keep their mixes",
        "The value is surely in here",
        "Player 1’s lead",
    ),
}


def convergence_figure(
    history: Sequence[Iteration],
    *,
    upto: int | None = None,
    pinned: Result | None = None,
    symbols: bool = True,
) -> Figure:
    """U_u, U_l, the expected utility and the proved band, over the first ``upto`` iterations.

    The axes always fit the whole history, so that they stand still while ``upto`` moves.
    Without ``symbols``, everything is named in plain words.
    """
    steps, rows = _thinned(history[:upto])
    upper, lower, expected, proved, height = _NAMES[symbols]
    band = {"x": steps, "mode": "lines", "line": {"width": 0}, "legendgroup": "proved"}
    data: list[dict[str, Any]] = [
        band | {"y": [row.proved[0] for row in rows], "showlegend": False, "hoverinfo": "skip"},
        band
        | {
            "y": [row.proved[1] for row in rows],
            "name": proved,
            "fill": "tonexty",
            "fillcolor": theme.rgba(theme.PROVED, 0.16),
            "text": [text.interval(*row.proved) for row in rows],
            "hovertemplate": "%{text}",
            "legendrank": 1001,
        },
        _line(steps, [row.U_u for row in rows], upper, 1),
        _line(steps, [row.U_l for row in rows], lower, 2),
        _line(steps, [row.expected_utility for row in rows], expected, None),
    ]
    heights = [height for row in history for height in (row.U_l, row.U_u)]
    if pinned is not None:
        heights.append(pinned.value)
        label = f"Pinned (C = {text.exact(pinned.scenario.C)})"
        ends_above = bool(history) and history[-1].expected_utility > pinned.value
        data.append(
            {
                "x": [1, max(2, len(history))],
                "y": [pinned.value] * 2,
                "name": label,
                "text": ["", label],
                "textposition": "bottom left" if ends_above else "top left",
                "cliponaxis": False,
                "mode": "lines+markers+text",
                "marker": {"size": 7, "opacity": 0},  # It holds the label off the line.
                "line": {"color": theme.NEUTRAL, "width": 2, "dash": "dash"},
                "hovertemplate": "%{y:.4~g}",
                "showlegend": False,
            }
        )
    y_axis = {"title": {"text": height}, "range": _padded(heights)}
    return {"data": data, "layout": _layout(len(history), y_axis)}


def gap_figure(
    history: Sequence[Iteration], target_gap: float, *, upto: int | None = None
) -> Figure:
    """The found and the proved gap on a log scale, against the gap asked for."""
    steps, rows = _thinned(history[:upto])
    # A gap of 0 has no logarithm, so closed gaps rest on a floor below the target.
    floor = max(target_gap, 1e-12) / 10

    def gap_line(gaps: list[float], name: str, colour: str) -> dict[str, Any]:
        trace = _line(steps, [max(gap, floor) for gap in gaps], name, None)
        return trace | {
            "line": {"color": colour, "width": 3},
            "text": [text.number(gap, 3) for gap in gaps],
            "hovertemplate": "%{text}",
        }

    data = [
        gap_line([row.U_u - row.U_l for row in rows], f"{_UPPER} − {_LOWER}", theme.ACCENT),
        gap_line([row.proved[1] - row.proved[0] for row in rows], "Proved", theme.PROVED),
        {
            "x": [1, max(2, len(history))],
            "y": [max(target_gap, floor)] * 2,
            "name": "Target",
            "mode": "lines",
            "line": {"color": theme.NEUTRAL, "width": 2, "dash": "dash"},
            "hovertemplate": "%{y:.3~g}",
        },
    ]
    gaps = [gap for row in history for gap in (row.U_u - row.U_l, row.proved[1] - row.proved[0])]
    powers = [math.log10(max(gap, floor)) for gap in (*(gaps or [1]), target_gap)]
    low, high = min(powers) - 0.5, max(powers) + 0.5
    y_axis = {
        "title": {"text": "Gap (log scale)"},
        "type": "log",
        "range": [low, high],
        "dtick": math.ceil((high - low) / 5),
        "exponentformat": "power",
    }
    return {"data": data, "layout": _layout(len(history), y_axis)}


def _thinned(history: Sequence[Iteration]) -> tuple[list[int], list[Iteration]]:
    """Iteration numbers and their rows: evenly spaced ones and the last, if there are many."""
    stride = len(history) // _MOST_POINTS + 1
    steps = [*range(1, len(history), stride), len(history)] if history else []
    return steps, [history[step - 1] for step in steps]


def _line(steps: list[int], heights: list[float], name: str, player: int | None) -> dict[str, Any]:
    line: dict[str, Any] = {"color": theme.ACCENT, "width": 2.5, "dash": "dot"}
    if player is not None:
        line = {"color": theme.PLAYER_COLOURS[player], "width": 3}
    symbol = {1: "triangle-down", 2: "triangle-up", None: "circle"}[player]
    return {
        "x": steps,
        "y": heights,
        "name": name,
        "mode": "lines+markers" if len(steps) <= _MOST_MARKERS else "lines",
        "line": line,
        "marker": {"symbol": symbol, "size": 7 if player is None else 11},
        "hovertemplate": "%{y:.4~g}",
    }


def _padded(heights: list[float]) -> list[float]:
    low, high = min(heights, default=-1.0), max(heights, default=1.0)
    size = max(abs(high), 1.0)
    margin = 0.08 * (high - low) if high - low > 1e-8 * size else size / 2
    return [low - margin, high + margin]


def _layout(iterations: int, y_axis: dict[str, Any]) -> dict[str, Any]:
    last = max(2, iterations)
    x_axis: dict[str, Any] = {
        "title": {"text": "Iteration"},
        "range": [1 - 0.03 * last, 1.03 * last],
        "zeroline": False,
    }
    if last <= 10:
        x_axis["dtick"] = 1
    return {"xaxis": x_axis, "yaxis": y_axis, "hovermode": "x unified", "showlegend": True}
