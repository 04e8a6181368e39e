"""Plans and battles in words. The sentences are plain text, and may hold users' names."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import type_values
from blotto_core.game.scenario import Scenario, type_names
from blotto_ui.figures.analysis.payoffs import node_chances

# As parts of a node's fair share of the army, which is in proportion to its worth.
_EMPTY, _LIGHT, _HEAVY = 0.02, 0.5, 1.25
_LOST = -0.5
_MOST_NAMED = 3


def strength(scenario: Scenario, allocations: Floats) -> Floats:
    """Robots per node: ranked types counted in the first, and cyclic ones added up."""
    worth = np.ones(3) if scenario.kind == "cyclic" else type_values(scenario.ratios)
    return worth @ allocations


def plan_sentences(scenario: Scenario, player: int, plans: Floats, opponent: Mix) -> list[str]:
    """A sentence per plan. Where several would read alike, each adds what sets it apart."""
    sentences = [_gist(scenario, player, plan, opponent) for plan in plans]
    alike = defaultdict(list)
    for index, sentence in enumerate(sentences):
        alike[sentence].append(index)
    for twins in (group for group in alike.values() if len(group) > 1):
        for index, extra in zip(twins, plans[twins] - plans[twins].mean(axis=0), strict=True):
            row, node = np.unravel_index(extra.argmax(), extra.shape)
            if extra[row, node] > 0:
                robots = f" {type_names(scenario)[row]}" * (scenario.type_count > 1)
                sentences[index] += f", with extra{robots} on {nodes_in_words(scenario, [node])}"
    return [f"{sentence[0].upper()}{sentence[1:]}." for sentence in sentences]


def _gist(scenario: Scenario, player: int, plan: Floats, opponent: Mix) -> str:
    held, weights = strength(scenario, plan), scenario.node_weights
    if not held.any():
        return "there are no robots to move"
    if np.allclose(plan, scenario.start(player), rtol=0, atol=1e-9 * held.sum()):
        return "keep the starting positions"
    share = held / held.sum()
    fair = weights / weights.sum() if weights.any() else np.full(len(held), 1 / len(held))
    rows = range(scenario.type_count)
    in_reach = np.any([scenario.reachable_set(player, row).high > 0 for row in rows], axis=0)
    light = in_reach & (share < _LIGHT * fair)
    outcomes = node_chances(scenario, Mix([1], plan[None]), opponent).outcomes
    given_up = light & ((share <= _EMPTY * fair) | (outcomes <= _LOST))
    heavy = (share >= _HEAVY * fair) & (share > 1 / len(held))

    order = np.argsort(share - fair, kind="stable")
    clauses: list[str] = []
    for words, chosen in (("give up", given_up), ("go light on", light)):
        if chosen.any() and not clauses:
            clauses.append(f"{words} {nodes_in_words(scenario, order[chosen[order]].tolist())}")
    if heavy.any():
        massed = order[heavy[order]][::-1].tolist()
        clauses.append(f"mass on {nodes_in_words(scenario, massed)}")
        if scenario.kind == "cyclic" and len(massed) == 1:
            there = plan[:, massed[0]]
            if there.max() > there.sum() / 2:
                clauses[-1] += f" (mostly {type_names(scenario)[there.argmax()]})"
    if not clauses and scenario.kind == "cyclic":
        clauses = [
            f"most {name} on {nodes_in_words(scenario, [int(row.argmax())])}"
            for name, row in zip(type_names(scenario), plan, strict=True)
            if row.max() > row.sum() / 2
        ]
    even = "spread out" if np.ptp(weights) == 0 else "spread out by the nodes' worth"
    return ", ".join(clauses) or even


def battle_sentences(scenario: Scenario, outcomes: Floats) -> dict[int, str]:
    """What each player wins, the richest nodes first. ``outcomes`` are player 1's."""
    points = outcomes * scenario.node_weights
    sentences = {}
    for player, own in ((1, points), (2, -points)):
        won = [node for node in np.argsort(-own, kind="stable").tolist() if own[node] > 1e-9]
        sentences[player] = f"Wins {nodes_in_words(scenario, won) if won else 'nothing'}"
    return sentences


def nodes_in_words(scenario: Scenario, nodes: Sequence[int | np.intp]) -> str:
    """Some nodes in the game's order, or the first two of many. Short names follow "node"."""
    listed = sorted(map(int, nodes)) if len(nodes) <= _MOST_NAMED else nodes
    names = [scenario.nodes[node] for node in listed]
    bare = all(len(name) > 2 and not name[0].isdigit() for name in names[:_MOST_NAMED])
    noun = "" if bare else "nodes " if len(names) > 1 else "node "
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} more"]
    return noun + " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
