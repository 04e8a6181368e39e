"""Which part of a game to look at when it has more nodes or types than a figure can hold."""

from dataclasses import replace

import numpy as np

from blotto_core import Mix, Result, Scenario, ScenarioError
from blotto_core.game.arrays import Floats
from blotto_core.game.payoff import type_values
from blotto_core.game.scenario import moves


def linked_nodes(scenario: Scenario, count: int) -> list[int]:
    """Nodes among which many robots have a choice. They do not depend on C or on a result."""
    size = len(scenario.nodes)
    if size <= 3:
        return list(range(min(size, count)))
    options = np.zeros((size, size))
    options[moves(scenario)] = 1
    free = (scenario.player1 + scenario.player2).sum(axis=0) * (options.sum(axis=1) > 1)
    chosen: list[int] = []
    while len(chosen) < min(size, count):
        score = free * (options[:, chosen].sum(axis=1) + 1e-3) @ options
        score[chosen] = -1
        chosen.append(int(score.argmax()))
    return sorted(chosen)


def pooled(result: Result) -> Result:
    """A linear game's result with all robots counted in R1s, which is all that its payoff sees.

    Any other result comes back as it is, and so does one whose sums are too large for a game.
    """
    scenario = result.scenario
    if scenario.kind != "linear":
        return result
    worth = type_values(scenario.ratios)[None]
    try:
        one_type = scenario.replace(
            kind="homogeneous",
            ratios=None,
            player1=worth @ scenario.player1,
            player2=worth @ scenario.player2,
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
    """The part of the graph that trades most robots with ``node``, and its nodes' indices."""
    traffic = flows[:, node].sum(axis=0) + flows[:, :, node].sum(axis=0)
    traffic[node] = np.inf
    kept = [other for other in np.argsort(-traffic).tolist()[:most] if traffic[other] > 0]
    sources, targets = moves(scenario)
    inside = np.isin(sources, kept) & np.isin(targets, kept) & (sources != targets)
    part = scenario.replace(
        nodes=[scenario.nodes[index] for index in kept],
        edges=[
            (scenario.nodes[tail], scenario.nodes[head])
            for tail, head in zip(sources[inside], targets[inside], strict=True)
        ],
        player1=scenario.player1[:, kept],
        player2=scenario.player2[:, kept],
        node_weights=scenario.node_weights[kept],
        allow_stay=True,
        positions=_around_the_first(len(kept)),
    )
    return part, kept


def _around_the_first(count: int) -> list[tuple[float, float]]:
    angles = 2 * np.pi * np.arange(count - 1) / max(1, count - 1)
    return [(0.0, 0.0), *zip(np.cos(angles).tolist(), np.sin(angles).tolist(), strict=True)]
