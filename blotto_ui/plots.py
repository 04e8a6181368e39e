"""The dashboard's figures as Plotly objects, for notebooks and slides. It needs no Streamlit.

The names in ``__all__`` are public. Players count from 1, and nodes and types go by name.
"""

from collections.abc import Sequence

import plotly.graph_objects as go

from blotto_core import Result, Scenario, ScenarioError
from blotto_core.engine.options import check_count
from blotto_core.game.scenario import type_names
from blotto_core.game.validation import shown
from blotto_ui.figures.analysis.focus import lively_part
from blotto_ui.figures.analysis.mixes import likeliest_first
from blotto_ui.figures.analysis.moves import strategy_flows
from blotto_ui.figures.analysis.payoffs import node_chances
from blotto_ui.figures.convergence import convergence_figure
from blotto_ui.figures.graph import chances_figure, graph_figure
from blotto_ui.figures.interface import interface_figure
from blotto_ui.figures.mix import amounts_figure, mix_figure
from blotto_ui.figures.parts import Figure
from blotto_ui.figures.ramp import ramp_figure
from blotto_ui.figures.reachable import reachable_figure
from blotto_ui.figures.responses import responses_figure
from blotto_ui.style import theme

__all__ = [
    "amounts",
    "convergence",
    "graph",
    "mix",
    "moves",
    "outcome",
    "reachable_set",
    "responses",
    "who_wins",
]


def graph(game: Scenario | Result) -> go.Figure:
    """The graph, with both players' starting robots."""
    return _plotly(graph_figure(_scenario(game)))


def outcome(game: Scenario | Result) -> go.Figure:
    """The rule that decides a node: a ramp, or for cyclic types the surface π_oi = 0."""
    scenario = _scenario(game)
    if scenario.kind != "cyclic":
        return _plotly(ramp_figure(scenario.C))
    battle = tuple((scenario.player1 - scenario.player2)[:, 0].tolist())
    names = type_names(scenario)
    return _plotly(interface_figure(scenario.ratios, scenario.C, battle, names=names))


def who_wins(result: Result) -> go.Figure:
    """How often each player wins each node."""
    scenario = _checked(result).scenario
    chances = node_chances(scenario, result.player1, result.player2)
    return _plotly(chances_figure(scenario, chances.shares))


def convergence(result: Result) -> go.Figure:
    """The bounds on the value, by iteration."""
    return _plotly(convergence_figure(_checked(result).history))


def mix(result: Result, player: int) -> go.Figure:
    """A player's strategies × nodes. A row's height is its probability."""
    return _plotly(mix_figure(_checked(result, player).scenario, result.mix(player), player))


def amounts(result: Result, player: int) -> go.Figure:
    """How likely each amount is on each node."""
    return _plotly(amounts_figure(_checked(result, player).scenario, result.mix(player), player))


def responses(result: Result, player: int) -> go.Figure:
    """What a player's own strategies, and random ones, get against the opponent's mix."""
    return _plotly(responses_figure(_checked(result, player), player))


def moves(result: Result, player: int, strategy: int = 1) -> go.Figure:
    """One strategy as arrows on the graph. Strategy 1 is the likeliest."""
    scenario, own = _checked(result, player).scenario, likeliest_first(result.mix(player))
    if check_count("strategy", strategy, 1) > len(own):
        raise ScenarioError(f"strategy: player {player} has only {len(own)}, got {strategy}.")
    allocation = own.allocations[strategy - 1]
    if (flows := strategy_flows(scenario, player, allocation)) is None:
        raise ScenarioError(f"strategy: no legal move leads to strategy {strategy}.")
    return _plotly(graph_figure(scenario, amounts={player: allocation}, flows={player: flows}))


def reachable_set(
    game: Scenario | Result,
    player: int,
    *,
    robot_type: str | None = None,
    nodes: Sequence[str | int] = (),
) -> go.Figure:
    """Where one type can be after the move, on up to three nodes, with a result's mix as dots.

    By default, the type and nodes in which the player has most choice.
    """
    scenario = _scenario(game)
    scenario.start(player)
    row = None if robot_type is None else _index("robot_type", robot_type, type_names(scenario))
    listed = [nodes] if isinstance(nodes, str | int) else nodes
    chosen = list(dict.fromkeys(_index("nodes", name, scenario.nodes) for name in listed))
    row, chosen = lively_part(scenario, player, 3, row, chosen)
    own = game.mix(player) if isinstance(game, Result) else None
    return _plotly(reachable_figure(scenario, player, row, own, nodes=chosen))


def _plotly(figure: Figure) -> go.Figure:
    # On the page the background shows through, but a notebook's may be dark.
    paper = {"template": theme.template(dark=False), "paper_bgcolor": "white"}
    return go.Figure(figure["data"], figure["layout"] | paper)


def _scenario(game: object) -> Scenario:
    if not isinstance(game, Scenario | Result):
        raise ScenarioError(f"game: expected a Scenario or a Result, got {shown(game)}.")
    return game.scenario if isinstance(game, Result) else game


def _checked(result: object, player: int = 1) -> Result:
    if not isinstance(result, Result):
        raise ScenarioError(f"result: expected what solve() returns, got {shown(result)}.")
    result.scenario.start(player)
    return result


def _index(field: str, name: str | int, names: Sequence[str]) -> int:
    if str(name) not in names:
        raise ScenarioError(f"{field}: {shown(name)} is not one of {shown(list(names))}.")
    return names.index(str(name))
