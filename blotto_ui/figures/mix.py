"""Heatmaps of one player's mix."""

from collections.abc import Mapping, Sequence

import numpy as np

from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario
from blotto_ui.figures.analysis.mixes import amount_chances, bands, busiest_nodes, likeliest_first
from blotto_ui.figures.parts import (
    LONGEST_LABEL,
    Figure,
    Trace,
    colour_bar,
    node_labels,
    percent,
    robots_label,
    round_up,
    rounded_alike,
    type_labels,
)
from blotto_ui.style import text, theme

MOST_NODES = 30
MOST_NUMBERED = 24  # Strategies that can be told apart as rows.
_MOST_ROWS = 160
_MOST_CELLS = 4000

MIX_CAPTION = "Each row is one placement of the robots. Taller rows are likelier."
AMOUNTS_CAPTION = "One strong cell is a sure amount. A long smear keeps the opponent guessing."


def mix_figure(
    scenario: Scenario,
    mix: Mix,
    player: int,
    *,
    nodes: Sequence[int] | None = None,
    types: Sequence[int] | None = None,
    by_likeness: bool | None = None,
    height: int = 380,
) -> Figure:
    """Strategies × nodes, a panel per robot type. A row's height is its probability.

    Rows too thin to see are averaged with their neighbours, and wide mixes are ordered by
    likeness. ``nodes`` defaults to all of them, or in a large game those that vary most.
    A cell's customdata is the number of its row's likeliest strategy.
    """
    mix = likeliest_first(mix)
    nodes = busiest_nodes(MOST_NODES, mix) if nodes is None else list(nodes)
    types = list(types or range(scenario.type_count))
    amounts = mix.allocations[:, :, nodes][:, types].reshape(len(mix), -1)
    rows = bands(
        mix.probabilities,
        amounts,
        min(_MOST_ROWS, max(MOST_NUMBERED, _MOST_CELLS // amounts.shape[1])),
        by_likeness=len(mix) > MOST_NUMBERED if by_likeness is None else by_likeness,
    )
    edges = np.concatenate([[0], np.cumsum(rows.probabilities)])
    names = [
        f"Strategy {first + 1}" if size == 1 else f"Mean of {size} strategies, such as {first + 1}"
        for first, size in zip(rows.likeliest, rows.sizes, strict=True)
    ]
    hover = [
        [f"{name}<br>Probability {percent(chance)}"] * len(nodes)
        for name, chance in zip(names, rows.probabilities, strict=True)
    ]
    numbered = len(mix) <= MOST_NUMBERED
    longest = min(max(len(scenario.nodes[node]) for node in nodes), LONGEST_LABEL)
    below = 7 * max(0, longest - 3)  # Long names stand upright, and take that from the rows.
    tall = rows.probabilities * (height - below) >= 26
    panels = {}
    for index, panel in zip(types, np.split(rows.amounts, len(types), axis=1), strict=True):
        panels[index] = {
            "y": edges,
            "z": panel,
            "hovertext": hover,
            "customdata": [[int(first) + 1] * len(nodes) for first in rows.likeliest],
            "hovertemplate": "%{hovertext}<br>Node %{x}: %{z:.4~g} "
            f"{robots_label(scenario, index, 'robots')}<extra></extra>",
            "xgap": 1 if len(nodes) <= 12 else 0,
            "ygap": 1 if numbered else 0,
        }
    axis = {"range": [1, 0], "showgrid": False, "zeroline": False}
    if numbered:
        rows_axis = axis | {
            "title": {"text": "Strategy (probability)"},
            "tickvals": ((edges[:-1] + edges[1:]) / 2)[tall],
            "ticktext": [
                f"{first + 1} ({percent(chance)})"
                for first, chance in zip(
                    rows.likeliest[tall], rows.probabilities[tall], strict=True
                )
            ],
        }
    if not numbered or not tall.any():
        title = {"text": f"{len(mix):,} strategies, stacked"}
        rows_axis = axis | {"title": title, "tickformat": ".0%"}
    colours = {
        "colorscale": theme.player_scale(player),
        "cmin": 0,
        "cmax": float(amounts.max()) or 1.0,
        "colorbar": colour_bar("Robots"),
    }
    figure = _side_by_side(scenario, nodes, panels, rows_axis, colours, height)
    if numbered and amounts.shape[1] <= 9:
        figure["data"] += [_cell_numbers(heatmap, tall) for heatmap in figure["data"]]
    return figure


def _cell_numbers(heatmap: Trace, tall: np.ndarray) -> Trace:
    # A heatmap's own labels choose their colour as if the cells were opaque.
    middles = ((heatmap["y"][:-1] + heatmap["y"][1:]) / 2)[tall]
    return {
        **{"type": "scatter", "mode": "text", "xaxis": heatmap["xaxis"]},
        **{"x": heatmap["x"] * len(middles), "y": np.repeat(middles, len(heatmap["x"]))},
        "text": rounded_alike(heatmap["z"][tall].ravel(), float(heatmap["z"].max())),
        **{"hoverinfo": "skip", "showlegend": False},
    }


def amounts_figure(
    scenario: Scenario,
    mix: Mix,
    player: int,
    *,
    nodes: Sequence[int] | None = None,
    types: Sequence[int] | None = None,
    top: float | None = None,
    height: int = 380,
) -> Figure:
    """How likely each amount is on each node, a panel per robot type, up to ``top`` robots."""
    nodes = busiest_nodes(MOST_NODES, mix) if nodes is None else list(nodes)
    types = list(types or range(scenario.type_count))
    amounts = mix.allocations[:, :, nodes]
    top = max(top or 0.0, float(amounts[:, types].max())) or 1.0
    # Round steps, so that whole numbers of robots fall in the middle of a cell.
    step = round_up(top / 24)
    steps = int(np.ceil(top / step - 1e-9))
    panels: dict[int, Trace] = {}
    for index in types:
        panels[index] = {
            "y": np.arange(steps + 1) * step,
            "z": amount_chances(mix.probabilities, amounts[:, index], steps * step, steps),
            "hovertemplate": f"Node %{{x}} holds %{{y:.4~g}} ± {text.number(step / 2)} "
            f"{robots_label(scenario, index, 'robots')}"
            "<br>with probability %{z:.1%}<extra></extra>",
            "xgap": 2 if len(nodes) <= 12 else 0,
        }
    # A certain amount on one node would otherwise leave every spread-out node pale.
    chances = np.concatenate([panel["z"] for panel in panels.values()])
    strongest = float(np.quantile(chances[chances > 0], 0.95, method="higher"))
    scale = [[0, theme.rgba(theme.NEUTRAL, 0.04)], [1e-9, theme.player_scale(player)[0][1]]]
    colours = {
        "colorscale": scale + list(theme.player_scale(player)[1:]),
        "cmin": 0,
        "cmax": strongest,
        "colorbar": colour_bar(
            "Probability" + (" (top colour: or more)" if strongest < chances.max() else ""),
            tickformat=".0%",
        ),
    }
    axis = {"title": {"text": "Robots on the node"}, "showgrid": False, "zeroline": False}
    return _side_by_side(scenario, nodes, panels, axis, colours, height)


def _side_by_side(
    scenario: Scenario,
    nodes: Sequence[int],
    panels: Mapping[int, Trace],
    yaxis: dict[str, object],
    colours: dict[str, object],
    height: int,
) -> Figure:
    labels = node_labels(scenario)
    count, total = len(panels), len(scenario.nodes)
    title = "Node" if len(nodes) == total else f"Node ({len(nodes)} of {total} shown)"
    layout: dict[str, object] = {
        "height": height,
        "margin": {"t": 30 if scenario.type_count > 1 else 10},
        "yaxis": yaxis,
        "coloraxis": colours,
    }
    traces, headings = [], []
    for index, (robot_type, panel) in enumerate(panels.items()):
        suffix = str(index + 1) if index else ""
        left, right = (index + 0.03) / count, (index + 0.97) / count
        layout[f"xaxis{suffix}"] = {
            "type": "category",
            "range": [-0.5, len(nodes) - 0.5],
            "domain": [left, right] if count > 1 else [0, 1],
            "anchor": "y",
            **({"tickfont": {"size": 11}} if len(nodes) > 12 else {}),
            "showgrid": False,
            "title": {"text": title if index == count // 2 else ""},
        }
        place = {"xaxis": f"x{suffix}", "x": [labels[node] for node in nodes]}
        traces.append({"type": "heatmap", "coloraxis": "coloraxis"} | place | panel)
        headings.append(
            {
                "text": f"<b>{type_labels(scenario)[robot_type]}</b>",
                **{"x": (left + right) / 2, "xref": "paper", "xanchor": "center"},
                **{"y": 1, "yref": "paper", "yanchor": "bottom"},
                **{"showarrow": False, "name": "panel"},
            }
        )
    return {
        "data": traces,
        "layout": layout | {"annotations": headings if scenario.type_count > 1 else []},
    }
