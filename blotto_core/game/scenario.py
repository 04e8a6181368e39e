"""A game's complete description."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from blotto_core.game import validation
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.reachable import ReachableSet
from blotto_core.game.validation import Kind, ScenarioError

if TYPE_CHECKING:
    import networkx as nx

FORMAT = 1
_UNTITLED = "Untitled game"


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Scenario:
    """A Colonel Blotto game on a digraph: validated when made, and unchangeable after.

    ``player1`` and ``player2`` hold the starting amounts, a row per robot type and a column
    per node. Bad input raises `ScenarioError`.

    >>> Scenario(nodes=["a", "b"], edges=[("a", "b")], player1=[3, 0], player2=[1, 1], C=1)
    <Scenario 'Untitled game': homogeneous, 2 nodes, 1 edges, C=1>
    """

    name: str
    nodes: tuple[str, ...]
    edges: tuple[tuple[str, str], ...]
    kind: Kind
    ratios: tuple[float, ...]
    player1: Floats
    player2: Floats
    C: float
    allow_stay: bool
    node_weights: Floats
    positions: tuple[tuple[float, float], ...] | None

    def __init__(
        self,
        *,
        nodes: Sequence[str | int],
        edges: Sequence[Sequence[str | int]],
        player1: ArrayLike,
        player2: ArrayLike,
        C: float,
        kind: str = "homogeneous",
        ratios: Sequence[float] | None = None,
        allow_stay: bool = True,
        node_weights: ArrayLike | None = None,
        positions: Sequence[Sequence[float]] | Mapping[str, Sequence[float]] | None = None,
        name: str = _UNTITLED,
    ) -> None:
        state = vars(self)  # The record is frozen, so its fields are written directly.
        state["name"] = validation.check_text("name", name)
        state["nodes"] = validation.check_nodes(nodes)
        state["edges"] = validation.check_edges(edges, self.nodes)
        state["kind"], state["ratios"] = validation.check_robots(kind, ratios)
        state["C"] = validation.check_positive("C", C)
        state["allow_stay"] = validation.check_flag("allow_stay", allow_stay)
        state["node_weights"] = validation.check_weights(node_weights, self.nodes)
        state["positions"] = validation.check_positions(positions, self.nodes)
        for field, amounts in (("player1", player1), ("player2", player2)):
            state[field] = validation.check_amounts(
                field, amounts, self.nodes, self.kind, self.type_count
            )
            if not self.allow_stay:
                validation.check_way_out(field, state[field], self.nodes, self.edges)

    @classmethod
    def from_graph(cls, graph: nx.Graph, **settings: Any) -> Scenario:
        """A scenario on a networkx graph. Undirected edges go both ways.

        ``settings`` are the constructor's other arguments. Amounts and node weights follow the
        order of ``graph.nodes``, or are mappings from node to number (a list of them for
        several types), in which a node left out has no robots, or weight 1.
        """

        def in_order(field: str, value: Any, default: float) -> Any:
            if isinstance(value, list | tuple) and any(isinstance(row, Mapping) for row in value):
                return [in_order(field, row, default) for row in value]
            if not isinstance(value, Mapping):
                return value
            for node in value:
                if node not in graph:
                    raise ScenarioError(f"{field}: unknown node {validation.shown(node)}.")
            return [value.get(node, default) for node in graph]

        for field, default in (("player1", 0), ("player2", 0), ("node_weights", 1)):
            if field in settings:
                settings[field] = in_order(field, settings[field], default)
        edges = [(str(tail), str(head)) for tail, head in graph.to_directed(as_view=True).edges()]
        return cls(nodes=[str(node) for node in graph], edges=edges, **settings)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Scenario:
        """The scenario that a parsed scenario file describes."""
        # A newer file may have fields unknown here, and its version is the better message.
        if isinstance(data, Mapping) and "format" in data:
            validation.check_format(data["format"], FORMAT)
        validation.check_keys(
            "scenario",
            data,
            required=("nodes", "edges", "robots", "player1", "player2", "C"),
            optional=("format", "name", "allow_stay", "node_weights", "positions"),
        )
        robots = validation.check_keys("robots", data["robots"], ("kind",), ("ratios",))
        return cls(**{key: data[key] for key in data if key not in ("format", "robots")}, **robots)

    def to_dict(self) -> dict[str, Any]:
        """The content of a scenario file, ready for `json.dump`."""
        robots: dict[str, Any] = {"kind": self.kind}
        if self.ratios:
            robots["ratios"] = list(self.ratios)
        data = {
            "format": FORMAT,
            "name": self.name,
            "nodes": list(self.nodes),
            "edges": [list(edge) for edge in self.edges],
            "robots": robots,
            "player1": self.player1.tolist(),
            "player2": self.player2.tolist(),
            "C": self.C,
            "allow_stay": self.allow_stay,
            "node_weights": self.node_weights.tolist(),
        }
        if self.positions is not None:
            data["positions"] = [list(point) for point in self.positions]
        return data

    def replace(self, **changes: Any) -> Scenario:
        """A validated copy with some of the constructor's arguments changed."""
        return Scenario(
            **{field.name: getattr(self, field.name) for field in fields(self)} | changes
        )

    @property
    def type_count(self) -> int:
        """How many robot types each player has."""
        return 3 if self.kind == "cyclic" else len(self.ratios) + 1

    def reachable_set(self, player: int, robot_type: int = 0) -> ReachableSet:
        """Where player 1's or 2's robots of one type (a row, from 0) can be after the move."""
        return ReachableSet(self.start(player)[robot_type], *moves(self))

    def start(self, player: int) -> Floats:
        """Player 1's or 2's starting amounts."""
        if player not in (1, 2):
            raise ScenarioError(f"player: expected 1 or 2, got {validation.shown(player)}.")
        return self.player1 if player == 1 else self.player2

    @cached_property
    def _moves(self) -> tuple[Ints, Ints]:
        index = {node: position for position, node in enumerate(self.nodes)}
        allowed = np.eye(len(index), dtype=bool) & self.allow_stay
        for tail, head in self.edges:
            allowed[index[tail], index[head]] = True
        sources, targets = np.nonzero(allowed)
        return sources.astype(np.int64), targets.astype(np.int64)

    @cached_property
    def _game_key(self) -> str:
        game = self.to_dict() | {"name": None, "positions": None, "edges": sorted(self.edges)}
        return hashlib.sha256(json.dumps(game, sort_keys=True).encode()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(self._game_key)

    def __repr__(self) -> str:
        return (
            f"<Scenario {self.name!r}: {self.kind}, {len(self.nodes)} nodes, "
            f"{len(self.edges)} edges, C={self.C:g}>"
        )


def moves(scenario: Scenario) -> tuple[Ints, Ints]:
    """Source and target indices of every allowed move, staying included, sorted by source."""
    return scenario._moves


def game_key(scenario: Scenario) -> str:
    """Equal for two scenarios that differ at most in title, drawing and order of edges."""
    return scenario._game_key
