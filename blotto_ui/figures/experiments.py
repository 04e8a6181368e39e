"""Figures of the experiments: baselines, sweeps, and runs laid over each other."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from blotto_core import Result
from blotto_core.engine.records import Iteration
from blotto_core.experiments import Baselines, Sweep
from blotto_core.experiments.baselines import DEVIATORS
from blotto_core.experiments.deviations import BASELINE_NAMES
from blotto_ui.figures.parts import Figure, Trace
from blotto_ui.style import text, theme

_UTILITY = "Utility for Player 1"
_MOST_POINTS = 300
_MOST_TICKS = 8
_DASHES = ("solid", "dash", "dot")


def baselines_figure(records: Sequence[Baselines], *, answered: bool = True) -> Figure:
    """Paired boxes around the equilibrium value.

    Several games are pooled, each trial as its distance from its own game's value. Unless
    ``answered``, the opponent keeps her equilibrium mix.
    """
    pooled = len(records) > 1
    across = [0.5, len(BASELINE_NAMES) + 0.5]
    data: list[Trace] = []
    for deviator, shift in zip(DEVIATORS, (-0.19, 0.19), strict=True):
        trials = [
            (trial, record.equilibrium.value if pooled else 0.0)
            for record in records
            for trial in record.trials
            if trial.deviator == deviator
        ]
        colour = theme.PLAYER_COLOURS[deviator]
        data.append(
            {
                "type": "box",
                "name": f"{theme.PLAYER_NAMES[deviator]} deviates",
                "x": [trial.baseline + shift for trial, _ in trials],
                "y": [
                    (trial.utility if answered else trial.utility_unanswered) - origin
                    for trial, origin in trials
                ],
                "width": 0.32,
                "line": {"color": colour, "width": 2},
                "marker": {"color": colour, "size": 5},
                # As in the paper, the first scheme has the darker shade.
                "fillcolor": theme.rgba(colour, 0.6 if deviator == DEVIATORS[0] else 0.2),
                "yhoverformat": ".4~g",
                "hoverinfo": "y+name",
            }
        )
    equilibrium = records[0].equilibrium
    level = 0.0 if pooled else equilibrium.value
    name = "Each game’s value" if pooled else f"Value {text.value(equilibrium)}"
    data.append(_level(across, level, name, theme.ACCENT))
    shapes = []
    low, high = equilibrium.proved
    if not pooled and high - low > 1e-5 * equilibrium.scenario.node_weights.sum():
        shapes.append(
            {
                "type": "rect",
                **{"x0": across[0], "x1": across[1], "y0": low, "y1": high},
                "fillcolor": theme.rgba(theme.PROVED, 0.2),
                "line": {"width": 0},
                "layer": "below",
                "name": "Proved band",
                "showlegend": True,
            }
        )
    x_axis = {
        "title": {"text": "Baseline: what the deviator plays"},
        "tickvals": list(BASELINE_NAMES),
        "ticktext": [
            f"<b>{baseline}:</b> {name.replace(' ', '<br>')}"
            for baseline, name in BASELINE_NAMES.items()
        ],
        "tickangle": 0,
        "range": across,
        "showgrid": False,
    }
    y_axis = {"title": {"text": "Utility minus the game’s value" if pooled else _UTILITY}}
    return {"data": data, "layout": {"xaxis": x_axis, "yaxis": y_axis, "shapes": shapes}}


def parameter_name(parameter: str) -> str:
    """A swept parameter in words."""
    return {"I": "All I-ratios", "horizon": "Horizon"}.get(parameter, parameter)


def sweep_figure(sweep: Sweep) -> Figure:
    """The value with its bounds, beside the support sizes and the solving time."""
    values = [value for value, _ in sweep.points]
    results = [result for _, result in sweep.points]
    symbols = ["circle-open" if result.status == "stopped" else "circle" for result in results]

    def bars(band: str, name: str, colour: str, thickness: int) -> Trace:
        return {
            "name": name,
            "x": [x for value in values for x in (value, value, None)],
            "y": [y for result in results for y in (*getattr(result, band), None)],
            "mode": "lines",
            "line": {"color": colour, "width": thickness},
            "hoverinfo": "skip",
        }

    def line(name: str, heights: Sequence[float], colour: str, panel: str = "") -> Trace:
        return {
            "name": name,
            **{"x": values, "y": list(heights), "xaxis": f"x{panel}", "yaxis": f"y{panel}"},
            "mode": "lines+markers",
            "line": {"color": colour, "width": 2.5},
            "marker": {"size": 10, "symbol": symbols},
            "cliponaxis": False,
            "hovertemplate": "%{y:.4~g}",
        }

    data = [
        bars("proved", "Proved", theme.rgba(theme.PROVED, 0.4), 16),
        bars("found", "Found", theme.NEUTRAL, 4),
        line("Value", [round(result.value, 9) for result in results], theme.ACCENT)
        | {
            "text": [
                f"{text.value(result)} ({result.status})<br>Found {text.interval(*result.found)}"
                f"<br>Proved {text.interval(*result.proved)}"
                for result in results
            ],
            "hovertemplate": "%{text}",
        },
        *[
            line(name, [len(r.mix(player)) for r in results], theme.PLAYER_COLOURS[player], "2")
            for player, name in theme.PLAYER_NAMES.items()
        ],
        line("Seconds", [result.seconds for result in results], theme.NEUTRAL, "3")
        | {"showlegend": False},
    ]
    axis = _parameter_axis(sweep.values)
    title = {"title": {"text": f"{parameter_name(sweep.parameter)} (log scale)"}}
    # On a phone, the gap between the panels has no room for an axis.
    small = {"rangemode": "tozero", "nticks": 5, "side": "right"}
    sparse = axis | {ticks: axis[ticks][::2] for ticks in ("tickvals", "ticktext") if ticks in axis}
    layout = {
        "xaxis": axis | title | {"domain": [0, 0.52]},
        "yaxis": {"title": {"text": "Value of the game"}, "range": _value_range(results)},
        "xaxis2": sparse | {"domain": [0.58, 1], "anchor": "y2", "showticklabels": False},
        "yaxis2": small | {"title": {"text": "Strategies"}, "domain": [0.55, 1], "anchor": "x2"},
        "xaxis3": sparse | title | {"domain": [0.58, 1], "anchor": "y3"},
        "yaxis3": small | {"title": {"text": "Seconds"}, "domain": [0, 0.45], "anchor": "x3"},
        "hovermode": "x unified",
    }
    return {"data": data, "layout": layout}


def curves_figure(
    histories: Mapping[str, Sequence[Iteration]],
    *,
    by_time: bool = False,
    target_gap: float | None = None,
) -> Figure:
    """U_u and U_l of several runs, a colour each, or their gaps if a target is given."""
    data: list[Trace] = []
    for index, (name, history) in enumerate(histories.items()):
        turn, colour = divmod(index, len(theme.TYPE_COLOURS))
        steps = _spread(len(history))
        rows = [history[step - 1] for step in steps]
        trace = {
            "name": name,
            "legendgroup": name,
            "x": [max(row.seconds, 1e-4) for row in rows] if by_time else steps,
            "mode": "lines+markers" if len(rows) == 1 else "lines",
            "line": {"color": theme.TYPE_COLOURS[colour], "width": 2.5, "dash": _DASHES[turn % 3]},
        }
        where = "%{x:.3~g} s" if by_time else "iteration %{x}"
        if target_gap is None:
            for bound, label in (("U_u", "U<sub>u</sub>"), ("U_l", "U<sub>l</sub>")):
                data.append(
                    trace
                    | {
                        "y": [getattr(row, bound) for row in rows],
                        "showlegend": bound == "U_u",
                        "hovertemplate": f"{label} = %{{y:.4~g}}, {where}",
                    }
                )
        else:
            gaps = [row.U_u - row.U_l for row in rows]
            data.append(
                trace
                | {
                    # A closed gap has no logarithm, so it rests below the target.
                    "y": [max(gap, target_gap / 10) for gap in gaps],
                    "text": [text.number(gap, 3) for gap in gaps],
                    "hovertemplate": f"Gap %{{text}}, {where}",
                }
            )
    places = [x for trace in data for x in trace["x"]]
    y_axis: dict[str, Any] = {"title": {"text": f"{_UTILITY}: U<sub>u</sub> and U<sub>l</sub>"}}
    if target_gap is not None:
        y_axis = {"title": {"text": "Gap (log scale)"}, "type": "log", "exponentformat": "power"}
        y_axis["minorloglabels"] = "none"
        if places:
            data.append(_level([min(places), max(places)], target_gap, "Target", theme.NEUTRAL))
    x_axis: dict[str, Any] = {"title": {"text": "Iteration"}}
    lengths = [len(history) for history in histories.values() if history]
    if by_time or (lengths and max(lengths) > 5 * min(lengths) + 20):
        title = "Seconds" if by_time else "Iteration"
        x_axis = {"title": {"text": f"{title} (log scale)"}, "type": "log", "dtick": 1}
    return {"data": data, "layout": {"xaxis": x_axis, "yaxis": y_axis, "showlegend": True}}


def bands_figure(results: Mapping[str, Result], mark: float, mark_name: str) -> Figure:
    """Each game's value inside its proved band, and one value to hold against them."""
    names = list(results)
    bands = [result.proved for result in results.values()]
    data = [
        {
            "name": "Proved band",
            "x": [end for band in bands for end in (*band, None)],
            "y": [name for name in names for _ in range(3)],
            "mode": "lines",
            "line": {"color": theme.rgba(theme.PROVED, 0.45), "width": 22},
            "hovertemplate": "%{x:.4~g}",
        },
        {
            "name": "Our value",
            "x": [result.value for result in results.values()],
            "y": names,
            "mode": "markers+text",
            "marker": {"color": theme.ACCENT, "size": 11},
            "text": [text.number(result.value, 2) for result in results.values()],
            "textposition": "top center",
            "hovertext": [f"Proved to lie in {text.interval(*band)}" for band in bands],
            "hoverinfo": "text",
        },
        {
            "name": mark_name,
            "x": [mark] * len(names),
            "y": names,
            "mode": "lines+markers",
            "line": {"color": theme.NEUTRAL, "width": 2, "dash": "dash"},
            "marker": {"symbol": "x", "size": 11},
            "hovertemplate": "%{x}",
        },
    ]
    y_axis = {"title": {"text": "Reading"}, "type": "category", "range": [len(names) - 0.5, -0.8]}
    return {
        "data": data,
        "layout": {"xaxis": {"title": {"text": "Value of the game"}}, "yaxis": y_axis},
    }


def _level(across: Sequence[float], height: float, name: str, colour: str) -> Trace:
    return {
        "name": name,
        "x": list(across),
        "y": [height] * 2,
        "mode": "lines",
        "line": {"color": colour, "width": 2.5, "dash": "dash"},
        "hovertemplate": "%{y:.4~g}",
    }


def _spread(length: int) -> list[int]:
    """Iteration numbers to draw: all the early ones, where most happens, and the last."""
    stride = length // _MOST_POINTS + 1
    return [n for n in range(1, length + 1) if n <= 50 or n % stride == 0 or n == length]


def _parameter_axis(values: Sequence[float]) -> dict[str, Any]:
    """A log axis that holds every value from the start, so that it stands still as they fill in."""
    low, high = math.log10(min(values)), math.log10(max(values))
    margin = 0.06 * (high - low) or 0.3
    axis: dict[str, Any] = {"type": "log", "range": [low - margin, high + margin]}
    if len(values) <= _MOST_TICKS:
        axis |= {"tickvals": list(values), "ticktext": [text.number(value, 3) for value in values]}
    return axis | {"hoverformat": ".6~g"}


def _value_range(results: Sequence[Result]) -> list[float] | None:
    """Wide enough for the found bounds; a loose proof may run off it, but can't flatten it."""
    if not results:
        return None
    low = min(result.found[0] for result in results)
    high = max(result.found[1] for result in results)
    least = 0.01 * float(results[0].scenario.node_weights.sum()) or 1.0
    margin = max(0.3 * (high - low), least)
    return [low - margin, high + margin]
