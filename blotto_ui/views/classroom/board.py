"""A game as the class's pages get it: its rules in words, what a plan may do, and a small map."""

import math
from functools import cache, lru_cache
from typing import Any

import numpy as np

from blotto_core import PRESETS, Scenario, preset
from blotto_core.game.plans import Referee
from blotto_core.game.scenario import type_names
from blotto_ui.figures.analysis.layout import node_positions
from blotto_ui.figures.lettering import fitted
from blotto_ui.style import text, theme

# A map with more is no help on a phone.
_MOST_MAP_NODES = 16
_MOST_MAP_EDGES = 80
_LABEL_ROOM = 8  # Font sizes, for a name that stands upright under a chart.


@cache
def preset_titles() -> dict[str, str]:
    return {name: preset(name).name for name in PRESETS}


def board(referee: Referee) -> dict[str, Any]:
    """``forces`` goes by side, then by type, as a plan does."""
    scenario = referee.scenario
    forces = [
        [
            {
                "total": float(reach.start.sum()),
                "step": _step(scenario, reach.start),
                "low": reach.low.tolist(),
                "high": reach.high.tolist(),
                "supplies": [[amount, targets] for targets, amount in supplies.items()],
            }
            for reach, supplies in zip(*side, strict=True)
        ]
        for side in zip(referee.reach, referee.supplies, strict=True)
    ]
    is_free = all(
        len(targets) == len(scenario.nodes)
        for side in referee.supplies
        for supplies in side
        for targets in supplies
    )
    return {
        "name": scenario.name,
        "C": scenario.C,
        "nodes": scenario.nodes,
        "short_nodes": _shortened(tuple(scenario.nodes)),
        "weights": scenario.node_weights.tolist(),
        "types": type_names(scenario),
        "colours": theme.TYPE_COLOURS[: scenario.type_count],
        "whole": scenario.whole_robots,
        "free": is_free,
        "forces": forces,
        "rules": _rules(referee, is_free),
        "map": None if is_free else graph_map(scenario),
    }


def graph_map(scenario: Scenario) -> dict[str, Any] | None:
    if not 1 < len(scenario.nodes) <= _MOST_MAP_NODES or len(scenario.edges) > _MOST_MAP_EDGES:
        return None
    index = {node: position for position, node in enumerate(scenario.nodes)}
    return {
        "nodes": scenario.nodes,
        "positions": node_positions(scenario).round(3).tolist(),
        "edges": [[index[tail], index[head]] for tail, head in scenario.edges if tail != head],
        "lengths": scenario.edge_lengths
        and [
            length
            for (tail, head), length in zip(scenario.edges, scenario.edge_lengths, strict=True)
            if tail != head
        ],
        "starts": [scenario.start(player).sum(axis=0).tolist() for player in (1, 2)],
    }


def round_size(least: float) -> float:
    """The first of ..., 0.5, 1, 2, 5, 10, ... that is ``least`` or more.

    >>> round_size(0.03), round_size(1), round_size(11)
    (0.05, 1.0, 20.0)
    """
    power = math.floor(math.log10(least))
    sizes = (float(f"{digit}e{power}") for digit in (1, 2, 5, 10))
    return next(size for size in sizes if size >= least * (1 - 1e-9))


@lru_cache(16)
def _shortened(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(fitted(name, _LABEL_ROOM, names) for name in names)


def _step(scenario: Scenario, start: np.ndarray) -> float:
    """What one tap adds."""
    total = float(start.sum())
    counts_in_ones = scenario.C >= 1 and 3 <= total <= 1000 and not (start % 1).any()
    return 1.0 if scenario.whole_robots or counts_in_ones or not total else round_size(total / 40)


def _rules(referee: Referee, is_free: bool) -> list[str]:
    scenario = referee.scenario
    lead = text.exact(scenario.C)
    if scenario.whole_robots and scenario.type_count == 1 and scenario.C <= 1:
        winning = "Whoever has more robots on a node wins it."
    else:
        winning = f"A lead of {lead} wins a node, and a smaller lead wins that share of it."
    rules = [f"{winning} You score the worth of what you win, minus what you lose."]
    if not is_free:
        rules.append(text.movement(scenario))
    names = type_names(scenario)
    if rates := [
        f"one {names[row]} cancels {text.number(ratio)} {names[(row + 1) % len(names)]}"
        for row, ratio in enumerate(scenario.ratios)
    ]:
        rules.append(f"On a node, {', '.join(rates)}.")
    if referee.sides == 1:
        return [*rules, "Your plan meets everyone else's."]
    return [*rules, "The sides differ, so you make a plan for each, and meet everyone twice."]
