"""How a player's amount on one node changes with C."""

from collections.abc import Sequence

import numpy as np

from blotto_core import Result, Scenario
from blotto_core.game.arrays import Floats
from blotto_core.game.payoff import type_values
from blotto_ui.figures.analysis.mixes import amount_chances, busiest_nodes
from blotto_ui.figures.parts import (
    Figure,
    colour_bar,
    node_labels,
    packed,
    robots_label,
    round_up,
)
from blotto_ui.style import text, theme

_ROWS = 40


def most_mixed_node(results: Sequence[Result]) -> int:
    """The node whose amounts vary most within the mixes."""
    return busiest_nodes(1, *(result.mix(player) for result in results for player in (1, 2)))[0]


def amount_across_figure(
    scenario: Scenario,
    stops: Sequence[float],
    results: Sequence[Result | None],
    player: int,
    node: int,
    robot_type: int | None = None,
) -> Figure:
    """The chance of each amount on a node, a column per stop, with a line at the scenario's C.

    Without a ``robot_type``, the types count together by their worth. A stop whose result is
    None stays empty. Both players' figures have the same scale. A cell's customdata is its C.
    """
    worth = (
        type_values(scenario.ratios)
        if robot_type is None
        else np.eye(scenario.type_count)[robot_type]
    )

    def amounts(result: Result, side: int) -> Floats:
        return result.mix(side).allocations[:, :, node] @ worth

    solved = {column: result for column, result in enumerate(results) if result is not None}
    top = max((amounts(one, side).max() for one in solved.values() for side in (1, 2)), default=0)
    step = round_up((top or 1.0) / _ROWS)
    if scenario.whole_robots and scenario.kind != "linear":
        step = max(step, 1.0)
    steps = max(1, int(np.ceil(top / step - 1e-9)))
    chances = np.full((steps + 1, len(stops)), np.nan)
    for column, result in solved.items():
        held = amounts(result, player)[:, None]
        probabilities = result.mix(player).probabilities
        chances[:, column] = amount_chances(probabilities, held, steps * step, steps)[:, 0]

    what = robots_label(scenario, robot_type or 0)
    if robot_type is None and scenario.type_count > 1:
        what = "Strength"
    colour = theme.PLAYER_COLOURS[player]
    edges = _edges(stops)
    heatmap = {
        "type": "heatmap",
        "x": edges,
        "y": np.arange(steps + 1) * step,
        "z": packed(chances),
        "customdata": [list(stops)] * (steps + 1),
        "zmin": 0,
        "zmax": 1,
        # A wide mix has only a few percent in each cell, which an even scale would hide.
        "colorscale": [[0, theme.rgba(theme.NEUTRAL, 0.07)]]
        + [[chance, theme.rgba(colour, chance**0.4)] for chance in (0.002, 0.02, 0.1, 0.4, 1)],
        "colorbar": colour_bar("Probability", tickformat=".0%"),
        "hoverongaps": False,
        "hovertemplate": f"C = %{{customdata}}<br>%{{y:.4~g}} ± {text.number(step / 2)}"
        " with probability %{z:.1%}<extra></extra>",
    }
    marker = {
        **{"type": "line", "x0": scenario.C, "x1": scenario.C, "y0": 0, "y1": 1, "yref": "paper"},
        "line": {"color": theme.ACCENT, "width": 2, "dash": "dot"},
    }
    ticks = [C for C in stops if f"{C:e}"[:4] in ("1.00", "2.00", "5.00")]
    if len(ticks) > 9:
        ticks = [C for C in ticks if f"{C:e}"[0] == "1"]
    layout = {
        "xaxis": {
            "title": {"text": "C: the lead that wins a node outright"},
            "type": "log",
            "range": np.log10(edges[[0, -1]]),
            "tickvals": ticks,
            "ticktext": [text.exact(C) for C in ticks],
            "showgrid": False,
        },
        "yaxis": {
            "title": {"text": f"{what} on node {node_labels(scenario)[node]}"},
            "showgrid": False,
            "zeroline": False,
        },
        "shapes": [marker],
        "margin": {"t": 10},
    }
    return {"data": [heatmap], "layout": layout}


def _edges(stops: Sequence[float]) -> Floats:
    """Halfway between the stops on a log scale."""
    padded = np.array([stops[0] / 1.12, *stops, stops[-1] * 1.12])
    return np.sqrt(padded[:-1] * padded[1:])
