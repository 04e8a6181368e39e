"""What allocations earn against a mix, within a fixed budget of work."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix, narrowed
from blotto_core.game.payoff import g_matrix, type_values
from blotto_core.game.scenario import Scenario, moves

# Battles (one strategy against another on one node) that one summary may fight out.
BATTLE_BUDGET = 8_000_000
_BLOCK_SIZE = 1 << 14  # Battles at a time, so that the work stays in the processor's cache.
_TIE = 1e-6  # Of C: solvers leave dust where they mean equal amounts.


@dataclass(frozen=True, eq=False)
class NodeChances:
    """How each node ends when both players draw from their mixes.

    ``shares`` has a row per node: player 1 wins by C or more, by less, a tie, player 2 wins by
    less than C, and by C or more. ``outcomes`` is each node's mean result for player 1, from -1
    to 1. ``exact`` is false when the mixes were too wide, and samples stood in for them.
    """

    shares: Floats
    outcomes: Floats
    exact: bool


def node_chances(scenario: Scenario, player1: Mix, player2: Mix) -> NodeChances:
    """Each node's chances of being won."""
    size = len(scenario.nodes)
    pairs = BATTLE_BUDGET // size
    first = narrowed(player1, max(int(pairs**0.5), pairs // len(player2)))
    second = narrowed(player2, pairs // len(first))
    thresholds = (1 - _TIE, _TIE, -_TIE, _TIE - 1)
    above, outcomes = np.zeros((size, len(thresholds))), np.zeros(size)
    battles = _battles(scenario, first.allocations, second.allocations, range(size))
    for node, rows, results in battles:
        chances = first.probabilities[rows]
        above[node] += [chances @ (results > least) @ second.probabilities for least in thresholds]
        outcomes[node] += chances @ results @ second.probabilities
    shares = np.maximum(np.diff(above, prepend=0, append=1, axis=1), 0)
    shares[shares < 1e-12] = 0
    return NodeChances(shares, outcomes, first is player1 and second is player2)


def payoffs_against(
    scenario: Scenario,
    player: int,
    allocations: Floats,
    opponent: Mix,
    nodes: Sequence[int] | None = None,
) -> Floats:
    """Player 1's expected utility when ``player`` plays each allocation against ``opponent``.

    With ``nodes``, the allocations have a column for each of those, and the rest are left out.
    """
    nodes = range(len(scenario.nodes)) if nodes is None else nodes
    payoffs = np.zeros(len(allocations))
    for node, rows, results in _battles(
        scenario, allocations, opponent.allocations[:, :, nodes], nodes
    ):
        payoffs[rows] += scenario.node_weights[node] * (results @ opponent.probabilities)
    return payoffs if player == 1 else -payoffs


def affordable(scenario: Scenario, opponent: Mix) -> int:
    """How many allocations can be played against the whole mix within the budget."""
    return max(4, BATTLE_BUDGET // (len(opponent) * len(scenario.nodes)))


def random_responses(scenario: Scenario, player: int, count: int) -> Floats:
    """Legal allocations, the same each time: from each node going all one way to evenly spread."""
    types = range(scenario.type_count)
    options = [moves(scenario, player, robot_type) for robot_type in types]
    move_count = sum(len(sources) for sources, _ in options)
    count = min(count, max(4, BATTLE_BUDGET // 16 // max(1, move_count)))
    size, rng = len(scenario.nodes), np.random.default_rng(0)
    allocations = np.zeros((count, len(types), size))
    sharpness = rng.uniform(0, 3, (count, 1)) ** 2
    for robot_type, (sources, targets) in enumerate(options):
        if scenario.whole_robots:
            reachable = scenario.reachable_set(player, robot_type)
            allocations[:, robot_type] = reachable.sample(rng, count)
        elif len(sources):
            start = scenario.start(player)[robot_type]
            shares = np.exp(sharpness * rng.standard_normal((count, len(sources))))
            shares *= start[sources] / _summed(shares, sources, size)[:, sources]
            allocations[:, robot_type] = _summed(shares, targets, size)
    return allocations


def _summed(values: Floats, groups: Ints, size: int) -> Floats:
    rows = values.reshape(-1, len(groups))
    cells = (size * np.arange(len(rows))[:, None] + groups).ravel()
    sums = np.bincount(cells, rows.ravel(), len(rows) * size)
    return sums.reshape(*values.shape[:-1], size).astype(np.float64)


def _battles(
    scenario: Scenario, ours: Floats, theirs: Floats, nodes: Sequence[int]
) -> Iterator[tuple[int, slice, Floats]]:
    """Each node's results (-1 to 1) for blocks of our allocations (rows) against all of theirs."""
    cyclic = scenario.kind == "cyclic"
    forms = g_matrix(scenario.ratios) if cyclic else type_values(scenario.ratios)[None]
    step = max(1, _BLOCK_SIZE // len(theirs))
    for column, node in enumerate(nodes):
        own, other = (forms @ side[:, :, column].T / scenario.C for side in (ours, theirs))
        for first in range(0, len(ours), step):
            rows = slice(first, first + step)
            g = own[:, rows, None] - other[:, None]
            score = g[0]
            if cyclic:
                score = np.maximum(np.minimum(g[0], g[1]), np.minimum(np.maximum(g[0], g[1]), g[2]))
            yield node, rows, score.clip(-1, 1, out=score)
