"""Small changes to a game, and a guess at which of them matter most."""

import math
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

import numpy as np

from blotto_core.engine.records import Result
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import draws
from blotto_core.game.payoff import node_outcomes
from blotto_core.game.scenario import Scenario, edge_lengths, travel

Question = Literal["close", "build", "reinforce"]

_MOST_CHANGES = 40  # For each player.
_DRAWS = 256


@dataclass(frozen=True)
class Change:
    """An edge closed to one player, an edge built or opened for both, or robots added.

    The edge leads from ``tail`` to ``node``. Nodes and types are indices.
    """

    question: Question
    player: int | None
    node: int
    tail: int | None = None
    robot_type: int = 0


def applied(scenario: Scenario, change: Change) -> Scenario:
    """The changed game. It raises `ScenarioError` if robots are left with no way out."""
    if change.tail is None:
        start = scenario.start(change.player or 1).copy()
        start[change.robot_type, change.node] += reinforcement(scenario)
        return scenario.replace(**{f"player{change.player}": start})
    edge = (scenario.nodes[change.tail], scenario.nodes[change.node])
    if change.question == "close":
        return scenario.replace(closed=[*scenario.closed, {"edge": edge, "player": change.player}])
    if edge in scenario.edges:
        return scenario.replace(closed=[each for each in scenario.closed if each["edge"] != edge])
    return scenario.replace(
        edges=[*scenario.edges, edge], edge_lengths=[*edge_lengths(scenario), new_length(scenario)]
    )


def reinforcement(scenario: Scenario) -> float:
    """One robot. Where amounts are shares of an army, a round amount that is small beside it."""
    starts = np.stack([scenario.player1, scenario.player2])
    army = float(starts.sum(axis=2).max())
    if army >= 5 or not (starts % 1).any():
        return 1.0
    return 10.0 ** math.floor(math.log10(army / 5))


def new_length(scenario: Scenario) -> float:
    """The length of an edge that is built: the median of the others, or the lower of two."""
    lengths = sorted(edge_lengths(scenario))
    return lengths[(len(lengths) - 1) // 2] if lengths else 1.0


def promising_changes(result: Result, question: Question) -> tuple[list[Change], int]:
    """Both players' most promising changes in turn, and how many others could matter too."""
    chosen, hopeful = [], []
    for player in (1, 2):
        promise = _promise(result, question, player)
        order = np.argsort(-promise, axis=None, kind="stable")[:_MOST_CHANGES]
        order = order[~np.isnan(promise.flat[order])]
        hopeful.append(np.isfinite(promise))
        hopeful[-1].flat[order] = False
        pairs = [divmod(int(cell), promise.shape[1]) for cell in order]
        chosen.append([_change(question, player, *pair) for pair in pairs])
    changes = list(dict.fromkeys(filter(None, sum(zip_longest(*chosen), ()))))
    if question != "build":
        return changes, int(np.sum(hopeful))
    either = hopeful[0] | hopeful[1]
    for change in changes:
        either[change.tail, change.node] = False
    return changes, int(either.sum())


def _change(question: Question, player: int, row: int, node: int) -> Change:
    if question == "reinforce":
        return Change(question, player, node, robot_type=row)
    return Change(question, player if question == "close" else None, node, tail=row)


def _promise(result: Result, question: Question, player: int) -> Floats:
    """A score per type and node, or per tail and head, which only orders the changes.

    It is nan where there is no such change, and -inf where no robot could use the edge.
    """
    scenario, wants = result.scenario, _wants(result, player)
    ways = [travel(scenario, player, row) for row in range(scenario.type_count)]
    if question == "reinforce":
        return np.array(
            [(way.allowed * want).max(axis=1) for way, want in zip(ways, wants, strict=True)]
        )

    size = len(scenario.nodes)
    index = {name: position for position, name in enumerate(scenario.nodes)}
    lengths, exists = np.full((size, size), new_length(scenario)), np.zeros((size, size), bool)
    for (tail, head), length in zip(scenario.edges, edge_lengths(scenario), strict=True):
        lengths[index[tail], index[head]], exists[index[tail], index[head]] = length, True
    missing = ~exists & ~np.eye(size, dtype=bool)
    for closure in scenario.closed:
        missing[index[closure["edge"][0]], index[closure["edge"][1]]] = True

    mix = result.mix(player)
    held = np.tensordot(mix.probabilities, mix.allocations, 1)
    promise = np.full((size, size), -np.inf)
    for way, start, want, usual in zip(ways, scenario.start(player), wants, held, strict=True):
        nearest = np.where(start > 0, 0, way.distances[start > 0].min(axis=0, initial=np.inf))
        usable = nearest[:, None] + lengths <= way.reach * (1 + 1e-9)
        at_hand = np.maximum(start, usual)[:, None]
        if question == "close":
            score = np.minimum(at_hand, usual) * scenario.node_weights
        else:
            score = at_hand * (want - want[:, None])
        promise = np.maximum(promise, np.where(usable, score, -np.inf))
    return np.where(exists if question == "close" else missing, promise, np.nan)


def _wants(result: Result, player: int) -> Floats:
    """What C more robots of each type would gain on each node, in battles drawn from the mixes."""
    scenario, rng = result.scenario, np.random.default_rng(0)
    own, other = (draws(result.mix(side), rng, _DRAWS) for side in (player, 3 - player))
    extras = scenario.C * np.eye(scenario.type_count)[:, :, None]
    gains = [node_outcomes(scenario, own + extra, other) for extra in extras]
    return (gains - node_outcomes(scenario, own, other)).mean(axis=1) * scenario.node_weights
