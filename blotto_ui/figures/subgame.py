"""One iteration of the double oracle: its small matrix game, and the two best replies."""

import numpy as np

from blotto_core import Scenario
from blotto_core.engine.records import Subgame
from blotto_core.game.arrays import Floats
from blotto_ui.figures.parts import Figure, colour_bar, node_labels, percent, type_labels
from blotto_ui.style import text, theme

_MOST_LABELLED = 7
_LONGEST_TICK = 8
_MOST_BARS = 24


def payoff_figure(subgame: Subgame) -> Figure:
    """The subgame's payoff matrix, with each strategy's probability in its equilibrium."""
    payoffs = subgame.payoffs
    names = [
        [f"{index} ({percent(chance)})" for index, chance in enumerate(chances, 1)]
        for chances in subgame.probabilities
    ]
    reach = float(np.abs(payoffs).max()) or 1.0
    trace = {
        "type": "heatmap",
        "x": names[1],
        "y": names[0],
        "z": payoffs,
        "zmin": -reach,
        "zmax": reach,
        "colorscale": theme.DIVERGING,
        "colorbar": colour_bar("Utility"),
        "hovertemplate": "Player 1’s strategy %{y}<br>Player 2’s strategy %{x}<br>"
        "Utility for Player 1: %{z:.4~g}<extra></extra>",
    }
    if max(payoffs.shape) <= _MOST_LABELLED:
        numbers = [[text.number(payoff, 2) for payoff in row] for row in payoffs]
        trace |= {"text": numbers, "texttemplate": "%{text}", "xgap": 2, "ygap": 2}

    def axis(player: int) -> dict[str, object]:
        shown, size = len(names[player - 1]), subgame.sizes[player - 1]
        which = "’s strategies" if shown == size else f" (top {shown} of {size})"
        return {
            "type": "category",
            "title": {"text": f"Player {player}{which}"},
            "showgrid": False,
            "ticks": "",
            "showticklabels": shown <= _MOST_LABELLED,
            "tickfont": {"size": 13},
        }

    layout = {"xaxis": axis(2), "yaxis": axis(1) | {"autorange": "reversed"}, "margin": {"t": 10}}
    return {"data": [trace], "layout": layout}


def reply_figure(scenario: Scenario, subgame: Subgame, player: int) -> Figure:
    """A player's best reply, node by node, against what the opponent puts there on average."""
    opponent = 3 - player
    reply = subgame.responses[player - 1]
    chances = subgame.probabilities[opponent - 1]
    average = np.tensordot(chances / chances.sum(), subgame.allocations[opponent - 1], axes=1)
    fullest = np.argsort(-(reply + average).sum(axis=0), kind="stable")
    nodes = np.sort(fullest[: _MOST_BARS // scenario.type_count])
    labels = node_labels(scenario)
    types = type_labels(scenario)
    ticks: list[str] | list[list[str]]
    if len(types) > 1:
        places = [f"{labels[node]}, {kind}" for node in nodes for kind in types]
        # Two rows of long names would leave no room for the bars.
        brief, kinds = node_labels(scenario, _LONGEST_TICK), type_labels(scenario, _LONGEST_TICK)
        ticks = [[brief[node] for node in nodes for _ in types], kinds * len(nodes)]
        title, axis = "Node and robot type", {"type": "multicategory", "tickfont": {"size": 12}}
    else:
        places = ticks = [labels[node] for node in nodes]
        title, axis = "Node", {"type": "category"}

    def amounts(allocation: Floats, name: str) -> dict[str, object]:
        return {
            "x": ticks,
            "hovertext": places,
            "y": allocation[:, nodes].T.ravel(),
            "name": name,
            "hovertemplate": f"{name}<br>Node %{{hovertext}}: %{{y:.4~g}} robots<extra></extra>",
        }

    bars = {"type": "bar", "marker": {"color": theme.PLAYER_COLOURS[player]}}
    marks = {
        "mode": "markers",
        "marker": {
            "color": theme.PLAYER_COLOURS[opponent],
            "symbol": "diamond",
            "size": 11 if len(places) <= 12 else 7,
        },
    }
    if len(nodes) < len(labels):
        title += f" ({len(nodes)} of {len(labels)} shown)"
    return {
        "data": [
            amounts(reply, f"Player {player}’s reply") | bars,
            amounts(average, f"Player {opponent}’s average") | marks,
        ],
        "layout": {
            "xaxis": axis | {"title": {"text": title}},
            "yaxis": {"title": {"text": "Robots"}, "rangemode": "tozero"},
        },
    }
