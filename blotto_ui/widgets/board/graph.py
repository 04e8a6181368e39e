"""A game's graph, robots and rules of travel, in the form that the board draws."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario, edge_lengths, speeds, type_names
from blotto_core.game.validation import MAX_LINEAR_TYPES
from blotto_ui.figures.analysis.layout import links, node_positions

Force = tuple[int, int]  # A player (1 or 2) and a robot type (a row, from 0).
_FEW_NODES = 6
_MARGIN = 0.07


class Road(NamedTuple):
    """What sets an edge apart from the paper's: its length, and whom it is closed to."""

    length: float = 1.0
    closed: frozenset[Force] = frozenset()


def forces(player: int | None = None, robot_type: int | None = None) -> frozenset[Force]:
    """Without a type, every type that a game can have: closed to all stays so as types come."""
    rows = range(MAX_LINEAR_TYPES) if robot_type is None else (robot_type,)
    return frozenset((each, row) for each in ((player,) if player else (1, 2)) for row in rows)


@dataclass(frozen=True, eq=False)
class BoardGraph:
    """``links[i, j]`` is the edge from node i to node j, and ``roads`` holds the unusual ones.

    ``amounts`` is players × types × nodes, and ``speeds`` players × types.
    """

    nodes: tuple[str, ...]
    positions: Floats
    links: NDArray[np.bool_]
    roads: Mapping[tuple[int, int], Road]
    amounts: Floats
    weights: Floats
    type_names: tuple[str, ...]
    speeds: Floats
    horizon: float
    allow_stay: bool
    whole_robots: bool

    @staticmethod
    def of(scenario: Scenario) -> BoardGraph:
        linked = links(scenario)
        return BoardGraph(
            nodes=scenario.nodes,
            positions=_drawing(scenario, linked),
            links=linked,
            roads=_roads(scenario),
            amounts=np.stack([scenario.player1, scenario.player2]),
            weights=scenario.node_weights,
            type_names=type_names(scenario),
            speeds=np.array([speeds(scenario, player) for player in (1, 2)]),
            horizon=scenario.horizon,
            allow_stay=scenario.allow_stay,
            whole_robots=scenario.whole_robots,
        )

    @property
    def type_count(self) -> int:
        """How many of the types are in play."""
        return len(self.type_names)

    @property
    def robots(self) -> Floats:
        """The amounts of the types in play."""
        return self.amounts[:, : self.type_count]

    def data(self) -> dict[str, Any]:
        """What `nodesOf` and `Travel` read in the browser."""
        count = self.type_count
        return {
            "names": list(self.nodes),
            "positions": self.positions.round(4).tolist(),
            "out": [np.flatnonzero(row).tolist() for row in self.links],
            "roads": [
                [*ends, road.length, sorted(force for force in road.closed if force[1] < count)]
                for ends, road in self.roads.items()
            ],
            "robots": self.robots.tolist(),
            "weights": self.weights.tolist(),
            "types": list(self.type_names[:count]),
            "ranges": (self.speeds[:, :count] * self.horizon).tolist(),
            "allowStay": self.allow_stay,
            "whole": self.whole_robots,
        }


def _roads(scenario: Scenario) -> dict[tuple[int, int], Road]:
    index = {node: position for position, node in enumerate(scenario.nodes)}

    def ends(edge: Sequence[str]) -> tuple[int, int]:
        return index[edge[0]], index[edge[1]]

    lengths = zip(scenario.edges, edge_lengths(scenario), strict=True)
    roads = {ends(edge): Road(length) for edge, length in lengths if length != 1}
    for closure in scenario.closed:
        road = roads.get(ends(closure["edge"]), Road())
        shut = forces(closure.get("player"), closure["type"] - 1 if "type" in closure else None)
        roads[ends(closure["edge"])] = road._replace(closed=road.closed | shut)
    return roads


def _drawing(scenario: Scenario, linked: NDArray[np.bool_]) -> Floats:
    """Positions that fit the canvas stay exactly where they were drawn."""
    if scenario.positions is not None:
        given = np.array(scenario.positions)
        apart = len(given) == 1 or np.ptp(given, axis=0).max() > 0
        if apart and given.min() >= 0 and given.max() <= 1:
            return given
    placed = node_positions(scenario)
    if len(placed) <= _FEW_NODES or linked.mean() < 0.5 or not np.ptp(placed, axis=0).all():
        return placed
    # So dense a graph has no shape to keep, and its nodes need all the room there is.
    return _MARGIN + (1 - 2 * _MARGIN) * (placed - placed.min(axis=0)) / np.ptp(placed, axis=0)
