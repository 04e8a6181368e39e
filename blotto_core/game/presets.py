"""Ready-made games: those of An and Zhou's evaluation, and a few classics."""

import itertools
from collections.abc import Mapping
from typing import Any

from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, shown

_TRIANGLE = {"nodes": [1, 2, 3], "positions": [(0.5, 0.15), (0.85, 0.8), (0.15, 0.8)]}
_G1 = _TRIANGLE | {"edges": [(1, 2), (1, 3), (2, 1), (2, 3), (3, 1), (3, 2)]}
_G2 = _TRIANGLE | {"edges": [(1, 2), (2, 3), (3, 1)]}
_G3 = {
    "nodes": [1, 2, 3, 4, 5],
    "edges": [(1, 2), (1, 5), (2, 3), (2, 4), (3, 4), (4, 3), (4, 5), (5, 1)],
    "positions": [(0.5, 0.12), (0.86, 0.42), (0.72, 0.86), (0.28, 0.86), (0.14, 0.42)],
}
_ONE_TYPE = {"player1": [0.7, 0.1, 0.2], "player2": [0.2, 0.2, 0.6], "C": 0.25}
_THREE_TYPES = {
    "player1": [[0.7, 0.1, 0.2], [0.4, 0.4, 0.2], [0.3, 0.1, 0.6]],
    "player2": [[0.2, 0.2, 0.6], [0.35, 0.15, 0.5], [0.4, 0.2, 0.4]],
    "C": 0.25,
}
_CYCLIC = {"kind": "cyclic", "ratios": [2, 2, 2]}

# Electoral votes in the United States' presidential elections of 2024 and 2028.
_ELECTORAL_VOTES = {
    "Alabama": 9,
    "Alaska": 3,
    "Arizona": 11,
    "Arkansas": 6,
    "California": 54,
    "Colorado": 10,
    "Connecticut": 7,
    "Delaware": 3,
    "District of Columbia": 3,
    "Florida": 30,
    "Georgia": 16,
    "Hawaii": 4,
    "Idaho": 4,
    "Illinois": 19,
    "Indiana": 11,
    "Iowa": 6,
    "Kansas": 6,
    "Kentucky": 8,
    "Louisiana": 8,
    "Maine": 4,
    "Maryland": 10,
    "Massachusetts": 11,
    "Michigan": 15,
    "Minnesota": 10,
    "Mississippi": 6,
    "Missouri": 10,
    "Montana": 4,
    "Nebraska": 5,
    "Nevada": 6,
    "New Hampshire": 4,
    "New Jersey": 14,
    "New Mexico": 5,
    "New York": 28,
    "North Carolina": 16,
    "North Dakota": 3,
    "Ohio": 17,
    "Oklahoma": 7,
    "Oregon": 8,
    "Pennsylvania": 19,
    "Rhode Island": 4,
    "South Carolina": 9,
    "South Dakota": 3,
    "Tennessee": 11,
    "Texas": 40,
    "Utah": 6,
    "Vermont": 3,
    "Virginia": 13,
    "Washington": 12,
    "West Virginia": 4,
    "Wisconsin": 10,
    "Wyoming": 3,
}


def _classic(prizes: Mapping[str, int], soldiers: int) -> dict[str, Any]:
    """Equal armies that can go anywhere, and a lead of one wins a field."""
    start = [soldiers] + [0] * (len(prizes) - 1)
    return {
        "nodes": list(prizes),
        "edges": list(itertools.permutations(prizes, 2)),
        "node_weights": list(prizes.values()),
        "player1": start,
        "player2": start,
        "C": 1,
    }


def _roads(lengths: Mapping[tuple[str, str], float]) -> dict[str, Any]:
    """Edges that go both ways."""
    both = {**lengths, **{(head, tail): length for (tail, head), length in lengths.items()}}
    return {"edges": list(both), "edge_lengths": list(both.values())}


_PRESETS: dict[str, dict[str, Any]] = {
    "one-g2": {"name": "One-way ring (G2), one robot type", **_G2, **_ONE_TYPE},
    "linear-g2": {
        "name": "One-way ring (G2), three ranked types",
        **_G2,
        **_THREE_TYPES,
        "kind": "linear",
        "ratios": [2, 2],
    },
    "cyclic-g1": {"name": "Open triangle (G1), cyclic robots", **_G1, **_THREE_TYPES, **_CYCLIC},
    "cyclic-g2": {"name": "One-way ring (G2), cyclic robots", **_G2, **_THREE_TYPES, **_CYCLIC},
    "cyclic-g3": {
        "name": "Five nodes (G3), cyclic robots",
        **_G3,
        **_CYCLIC,
        "player1": [
            [0.2, 0.3, 0.1, 0.1, 0.3],
            [0.3, 0.1, 0.4, 0.1, 0.1],
            [0.2, 0.1, 0.1, 0.1, 0.5],
        ],
        "player2": [
            [0.1, 0.2, 0.3, 0.1, 0.3],
            [0.35, 0.15, 0.1, 0.1, 0.3],
            [0.15, 0.2, 0.35, 0.1, 0.2],
        ],
        "C": 0.25,
    },
    "cyclic-g2-i500": {
        "name": "One-way ring (G2), ratios of 500",
        **_G2,
        **_THREE_TYPES,
        "kind": "cyclic",
        "ratios": [500, 500, 500],
    },
    "one-6-against-5": {
        "name": "Classic Blotto, 6 against 5",
        **_G1,
        "player1": [6, 0, 0],
        "player2": [5, 0, 0],
        "C": 1,
    },
    "one-weighted-path": {
        "name": "A road of rising prizes",
        "nodes": [1, 2, 3, 4],
        "edges": [(1, 2), (2, 3), (3, 4)],
        "positions": [(0.12, 0.75), (0.37, 0.35), (0.63, 0.65), (0.88, 0.25)],
        "player1": [5, 1, 2, 0],
        "player2": [2, 4, 1, 1],
        "C": 1,
        "node_weights": [1, 2, 3, 4],
    },
    "castles-100": {
        "name": "Ten castles, 100 soldiers",
        **_classic({str(prize): prize for prize in range(1, 11)}, 100),
    },
    "college-538": {"name": "The electoral college", **_classic(_ELECTORAL_VOTES, 538)},
    # Player 1 has a token more, but so many are rock that paper and scissors come out ahead.
    "tokens-rps": {
        "name": "Rock, paper and scissors tokens",
        **_G1,
        **_CYCLIC,
        "type_names": ["Rock", "Scissors", "Paper"],
        "whole_robots": True,
        "player1": [[2, 2, 1], [0, 1, 0], [0, 0, 1]],
        "player2": [[1, 0, 0], [0, 1, 0], [1, 1, 2]],
        "C": 1,
    },
    # Speed makes up for numbers, until the horizon gives the rovers time to arrive.
    "drones-and-rovers": {
        "name": "A few drones against many rovers",
        **_roads(
            {
                ("Airfield", "Mine"): 2,
                ("Airfield", "Farm"): 2,
                ("Mine", "Bridge"): 1,
                ("Farm", "Bridge"): 2,
                ("Bridge", "Depot"): 1,
                ("Depot", "Port"): 1,
                ("Farm", "Port"): 3,
            }
        ),
        "nodes": ["Airfield", "Mine", "Farm", "Bridge", "Depot", "Port"],
        "positions": [
            (0.1, 0.5),
            (0.36, 0.17),
            (0.36, 0.85),
            (0.63, 0.52),
            (0.9, 0.2),
            (0.88, 0.85),
        ],
        "whole_robots": True,
        "player1": [6, 0, 0, 0, 0, 0],
        "player2": [0, 0, 0, 0, 9, 0],
        "node_weights": [1, 3, 2, 3, 1, 2],
        "speeds": {"player1": [4], "player2": [1]},
        "C": 1,
    },
}

PRESETS = tuple(_PRESETS)


def preset(name: str) -> Scenario:
    """The ready-made game of that name; `PRESETS` lists the names."""
    if name not in _PRESETS:
        raise ScenarioError(f"preset: expected one of {', '.join(PRESETS)}, got {shown(name)}.")
    return Scenario(**_PRESETS[name])
