"""Why a pair of mixes is an equilibrium: what other responses would earn."""

from collections.abc import Sequence

import numpy as np

from blotto_core.engine.records import Result
from blotto_core.game.arrays import Floats
from blotto_ui.figures import simplex
from blotto_ui.figures.analysis.landscape import landscape
from blotto_ui.figures.analysis.mixes import likeliest_first, merged_points
from blotto_ui.figures.analysis.payoffs import affordable, payoffs_against, random_responses
from blotto_ui.figures.parts import (
    LEGEND_ABOVE,
    Figure,
    Trace,
    colour_bar,
    node_labels,
    percent,
    robots_label,
)
from blotto_ui.style import text, theme

_RANDOM_RESPONSES = 400
_MOST_STRATEGIES = 1000
_UTILITY = "Utility for player 1"
# Lightness rises all the way, so the best responses shine whichever colours a viewer can see.
_DARK_TO_BRIGHT = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")

RESPONSES_CAPTION = (
    "Each dot is a response. In an equilibrium none beats the value by more than the gap."
)


def responses_figure(result: Result, player: int, *, height: int = 380) -> Figure:
    """The exact payoffs of the player's own strategies and of random legal ones, as two strips."""
    scenario, opponent = result.scenario, result.mix(3 - player)
    own, budget = likeliest_first(result.mix(player)), affordable(scenario, opponent)
    count = min(len(own), _MOST_STRATEGIES, budget * 2 // 3)
    played = payoffs_against(scenario, player, own.allocations[:count], opponent)
    others = random_responses(scenario, player, min(_RANDOM_RESPONSES, budget // 3))
    tried = payoffs_against(scenario, player, others, opponent)
    chances = own.probabilities[:count]

    def strip(
        payoffs: Floats, row: int, name: str, marker: Trace, labels: str | list[str]
    ) -> Trace:
        spread = (np.arange(len(payoffs)) * 0.618034 + 0.5) % 1 - 0.5
        return {
            "type": "scatter",
            **{"x": payoffs, "y": row + 0.75 * spread, "name": name},
            **{"mode": "markers", "marker": marker, "hovertext": labels},
            "hovertemplate": f"%{{hovertext}}<br>{_UTILITY}: %{{x:.4f}}<extra></extra>",
            "showlegend": False,
        }

    def rule(x: float, name: str, colour: str, dash: str) -> Trace:
        return {
            "type": "scatter",
            **{"x": [x, x], "y": [-0.5, 1.5], "name": name},
            **{"mode": "lines", "line": {"color": colour, "width": 2.5, "dash": dash}},
            "hovertemplate": f"{name}<extra></extra>",
        }

    side = 1 if player == 1 else 0
    sizes = (7 if count <= 30 else 4) + 10 * np.sqrt(chances / chances.max())
    traces = [
        rule(result.value, f"Value {text.value(result)}", theme.ACCENT, "solid"),
        rule(
            result.found[side],
            f"Best found {text.number(result.found[side])}",
            theme.NEUTRAL,
            "dot",
        ),
        rule(
            result.proved[side],
            f"Proved limit {text.bounds(*result.proved)[side]}",
            theme.PROVED,
            "dash",
        ),
        strip(tried, 0, "Random", {"color": theme.NEUTRAL, "opacity": 0.55}, "A random legal move"),
        strip(
            played,
            1,
            "Played",
            {"color": theme.PLAYER_COLOURS[player], "size": sizes, "line": {"width": 0}},
            [f"Strategy {rank} ({percent(chance)})" for rank, chance in enumerate(chances, 1)],
        ),
    ]
    # A loose proof would squeeze the dots into a corner; its figure is in the legend regardless.
    shown = np.concatenate([played, tried, [result.value, result.found[side]]])
    span = max(float(np.ptp(shown)), 0.02 * float(scenario.node_weights.sum())) or 1.0
    if abs(result.proved[side] - result.value) <= span:
        shown = np.append(shown, result.proved[side])
    better = "better for player 1 →" if player == 1 else "← better for player 2"
    part = f"all {count:,}" if count == len(own) else f"top {count:,}"
    return {
        "data": traces,
        "layout": {
            "height": height,
            "xaxis": {
                "title": {"text": f"{_UTILITY} ({better})"},
                "range": [shown.min() - 0.08 * span, shown.max() + 0.08 * span],
                "zeroline": False,
            },
            "yaxis": {
                "title": {"text": f"Player {player}'s responses"},
                "tickvals": [0, 1],
                "ticktext": [f"Random<br>({len(tried)})", f"Played<br>({part})"],
                **{"range": [-0.5, 1.5], "showgrid": False, "zeroline": False},
            },
            "legend": LEGEND_ABOVE | {"font": {"size": 13}},
            "hovermode": "closest",
        },
    }


def landscape_figure(
    result: Result,
    player: int,
    flows: Floats,
    robot_type: int,
    nodes: Sequence[int],
    *,
    height: int = 420,
) -> Figure:
    """The payoff of every rearrangement of a strategy (see `landscape`) against the other mix.

    It is a heatmap on the simplex, or a curve where the choices lie along a line.
    """
    scenario, nodes = result.scenario, list(nodes)
    ground = landscape(scenario, player, result.mix(3 - player), flows, robot_type, nodes)
    names = [f"Node {node_labels(scenario)[node]}" for node in nodes]
    where = simplex.amounts_hover(names)

    # The strategies in this picture are those that agree with the chosen one everywhere else.
    own, allocation = likeliest_first(result.mix(player)), flows.sum(axis=1)
    differences = np.abs(own.allocations - allocation)
    differences[:, robot_type, nodes] = 0
    ranks = np.flatnonzero((differences <= 1e-6 * allocation.sum(axis=1)[:, None]).all(axis=(1, 2)))
    ranks = ranks[: affordable(scenario, result.mix(3 - player)) // 4]
    points, chances, firsts, _ = merged_points(
        own.probabilities[ranks], own.allocations[ranks, robot_type][:, nodes]
    )
    ranks = ranks[firsts]
    earned = payoffs_against(scenario, player, own.allocations[ranks], result.mix(3 - player))
    labels = [
        f"Strategy {rank + 1} ({percent(chance)})<br>{_UTILITY}: {text.number(float(payoff))}"
        for rank, chance, payoff in zip(ranks, chances, earned, strict=True)
    ]
    colour = theme.PLAYER_COLOURS[player]
    marker = {"color": colour, "size": 13, "line": {"color": "white", "width": 2}}
    everything = np.concatenate([ground.payoffs, earned])
    low, high = float(everything.min()), float(everything.max())
    # Level ground is shown as level, and as the best there is, rather than as rounding noise.
    least = 0.02 * float(scenario.node_weights[nodes].sum()) or 1.0
    low, high = (min(low, high - least), high) if player == 1 else (low, max(high, low + least))

    if len(ground.cells):
        ramp = _DARK_TO_BRIGHT if player == 1 else _DARK_TO_BRIGHT[::-1]
        traces = simplex.shaded_cells(
            ground.cells,
            ground.payoffs,
            (low, high),
            [[index / (len(ramp) - 1), theme.rgba(shade, 1)] for index, shade in enumerate(ramp)],
            hover=f"{_UTILITY}: %{{marker.color:.4f}}<br>{where}",
            bar=colour_bar(_UTILITY),
            seamless=True,
        )
        traces.append(simplex.outline(ground.outline, colour))
        hover = f"%{{hovertext}}<br>{where}"
        traces.append(simplex.dots(points, marker, hover, hovertext=labels, name="Played"))
        return simplex.triangle_figure(traces, names, float(ground.outline[0].sum()), height)

    across = int(np.ptp(ground.outline, axis=0).argmax())
    robots = robots_label(scenario, robot_type)
    curve = {
        **{"type": "scatter", "mode": "lines", "name": "Every response"},
        **{"x": ground.points[:, across], "y": ground.payoffs, "customdata": ground.points},
        "line": {"color": theme.NEUTRAL, "width": 3},
        "hovertemplate": f"{_UTILITY}: %{{y:.4f}}<br>{where}<extra></extra>",
    }
    played = {
        **{"type": "scatter", "mode": "markers", "name": "Played", "marker": marker},
        **{"x": points[:, across], "y": earned, "customdata": points, "hovertext": labels},
        "hovertemplate": f"%{{hovertext}}<br>{where}<extra></extra>",
    }
    margin = 0.1 * (high - low)
    return {
        "data": [curve, played],
        "layout": {
            "height": height,
            "xaxis": {
                "title": {"text": f"{robots} on node {node_labels(scenario)[nodes[across]]}"}
            },
            "yaxis": {"title": {"text": _UTILITY}, "range": [low - margin, high + margin]},
            "legend": LEGEND_ABOVE,
            "hovermode": "closest",
        },
    }


def landscape_hint(figure: Figure, player: int) -> str | None:
    """What to look at in a `landscape_figure`, whichever form it took. None for a mere point."""
    if "ternary" in figure["layout"]:
        return "what is played (dots) sits on the brightest ground."
    if len(figure["data"][0]["x"]) == 1:
        return None
    best = "highest" if player == 1 else "lowest"
    return f"what is played (dots) sits where the curve is {best}."
