"""Which part of a game to look at when it has more nodes or types than a figure can hold."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from blotto_core import Mix, Result, Scenario, ScenarioError
from blotto_core.game.arrays import Floats
from blotto_core.game.payoff import type_values
from blotto_core.game.scenario import closed_edges, speeds, travel, type_names


def linked_nodes(scenario: Scenario, count: int) -> list[int]:
    """Nodes among which many robots have a choice. They do not depend on C or on a result."""
    rows = range(scenario.type_count)
    choices = [_choices(scenario, player, row, None) for player in (1, 2) for row in rows]
    return _liveliest(np.sum(choices, axis=0), count)


def lively_part(
    scenario: Scenario,
    player: int,
    count: int,
    robot_type: int | None = None,
    nodes: Sequence[int] = (),
    flows: Floats | None = None,
) -> tuple[int, list[int]]:
    """The type and ``count`` nodes in which a player has most choice, as far as they aren't given.

    With ``flows``, only the robots that those bring to the nodes count.
    """
    parts = []
    for row in range(scenario.type_count) if robot_type is None else [robot_type]:
        choices = _choices(scenario, player, row, None if flows is None else flows[row])
        chosen = list(nodes) or _liveliest(choices, count)
        among, army = choices[np.ix_(chosen, chosen)], scenario.start(player)[row].sum()
        # An area to choose from comes before a line, and any robots before none.
        score = (among.any(axis=0).sum(), round(among.sum() / (army or 1), 6), army > 0)
        parts.append((score, row, chosen))
    return max(parts, key=lambda part: part[0])[1:]


def _choices(scenario: Scenario, player: int, robot_type: int, flows: Floats | None) -> Floats:
    """Entry [i, j]: the robots that end on one of the two nodes, and could end on the other."""
    start = scenario.start(player)[robot_type]
    allowed = travel(scenario, player, robot_type).allowed[start > 0].astype(float)
    if flows is None:
        arriving = allowed * (start[start > 0] / allowed.sum(axis=1))[:, None]
    else:
        arriving = (flows * (flows > 1e-6 * start.sum()))[start > 0]
    choices = arriving.T @ allowed
    np.fill_diagonal(choices, 0)
    return choices + choices.T


def _liveliest(choices: Floats, count: int) -> list[int]:
    chosen: list[int] = []
    while len(chosen) < min(len(choices), count):
        score = choices[chosen].sum(axis=0) + 1e-9 * choices.max(axis=0)
        score[chosen] = -1
        chosen.append(int(score.argmax()))
    return sorted(chosen)


def pooled(result: Result) -> Result:
    """A linear game's result with all robots counted in the first type, as its payoff does.

    Any other result comes back as it is. So does one whose robots are whole, or whose types move
    differently, or whose sums are too large for a game.
    """
    scenario = result.scenario
    types = range(scenario.type_count)
    alike = all(len({travel(scenario, player, row) for row in types}) == 1 for player in (1, 2))
    if scenario.kind != "linear" or scenario.whole_robots or not alike:
        return result
    worth = type_values(scenario.ratios)[None]
    try:
        one_type = scenario.replace(
            kind="homogeneous",
            ratios=None,
            player1=worth @ scenario.player1,
            player2=worth @ scenario.player2,
            speeds={f"player{player}": speeds(scenario, player)[:1] for player in (1, 2)},
            closed=[
                {"edge": edge, "player": player}
                for player in (1, 2)
                for edge in sorted(closed_edges(scenario, player, 0))
            ],
            type_names=type_names(scenario)[:1],
        )
    except ScenarioError:
        return result
    first, second = (
        Mix(mix.probabilities, worth @ mix.allocations) for mix in (result.player1, result.player2)
    )
    return replace(result, scenario=one_type, player1=first, player2=second)


def neighbourhood(
    scenario: Scenario, flows: Floats, node: int, most: int = 10
) -> tuple[Scenario, list[int]]:
    """The part of the graph that trades most robots with ``node``, and its nodes' indices.

    ``flows`` is the traffic on each edge, so in the part every edge is one open step.
    """
    traffic = flows[:, node].sum(axis=0) + flows[:, :, node].sum(axis=0)
    traffic[node] = np.inf
    kept = [other for other in np.argsort(-traffic).tolist()[:most] if traffic[other] > 0]
    inside = {scenario.nodes[index] for index in kept}
    part = scenario.replace(
        nodes=[scenario.nodes[index] for index in kept],
        edges=[edge for edge in scenario.edges if inside.issuperset(edge)],
        player1=scenario.player1[:, kept],
        player2=scenario.player2[:, kept],
        node_weights=scenario.node_weights[kept],
        allow_stay=True,
        positions=_around_the_first(len(kept)),
        edge_lengths=None,
        speeds=None,
        horizon=1,
        closed=None,
    )
    return part, kept


def _around_the_first(count: int) -> list[tuple[float, float]]:
    angles = 2 * np.pi * np.arange(count - 1) / max(1, count - 1)
    return [(0.0, 0.0), *zip(np.cos(angles).tolist(), np.sin(angles).tolist(), strict=True)]
