"""A game's complete description."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from blotto_core.game import notebook, rules, validation
from blotto_core.game.arrays import Floats
from blotto_core.game.reachable import ReachableSet
from blotto_core.game.travel import Moves, Travel, any_moves
from blotto_core.game.validation import Kind, ScenarioError

if TYPE_CHECKING:
    import networkx as nx

FORMAT = 2
_UNTITLED = "Untitled game"


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Scenario:
    """A Colonel Blotto game on a digraph: validated when made, and unchangeable after.

    ``player1`` and ``player2`` hold the starting amounts, a row per robot type and a column
    per node. Bad input raises `ScenarioError`. ``edge_lengths``, ``speeds`` and ``type_names``
    read None where they hold their defaults.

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
    whole_robots: bool
    edge_lengths: tuple[float, ...] | None
    speeds: Mapping[str, tuple[float, ...]] | None
    horizon: float
    closed: tuple[Mapping[str, Any], ...]
    type_names: tuple[str, ...] | None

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
        whole_robots: bool = False,
        edge_lengths: ArrayLike | None = None,
        speeds: Mapping[str, Sequence[float]] | None = None,
        horizon: float = 1,
        closed: Sequence[Mapping[str, Any]] | None = None,
        type_names: Sequence[str] | None = None,
    ) -> None:
        state = vars(self)  # The record is frozen, so its fields are written directly.
        state["name"] = validation.check_text("name", name)
        state["nodes"] = validation.check_nodes(nodes)
        given_edges = validation.check_edges(edges, self.nodes)
        state["edges"] = tuple(dict.fromkeys(given_edges))  # A repeat allows nothing new.
        state["kind"], state["ratios"] = validation.check_robots(kind, ratios)
        state["C"] = validation.check_positive("C", C)
        state["allow_stay"] = validation.check_flag("allow_stay", allow_stay)
        state["node_weights"] = validation.check_weights(node_weights, self.nodes)
        state["positions"] = validation.check_positions(positions, self.nodes)
        state["whole_robots"] = validation.check_flag("whole_robots", whole_robots)
        state["edge_lengths"] = rules.check_lengths(edge_lengths, given_edges)
        state["speeds"] = rules.check_speeds(speeds, self.type_count)
        state["horizon"] = validation.check_positive("horizon", horizon)
        state["closed"] = rules.check_closed(closed, self.nodes, self.edges, self.type_count)
        state["type_names"] = rules.check_type_names(type_names, self.type_count)
        for player, amounts in enumerate((player1, player2), 1):
            field = f"player{player}"
            state[field] = validation.check_amounts(
                field, amounts, self.nodes, self.kind, self.type_count
            )
            if self.whole_robots:
                rules.check_whole(field, state[field], self.nodes)
            if not self.allow_stay:
                self._check_way_out(player)

    @classmethod
    def from_graph(cls, graph: nx.Graph, **settings: Any) -> Scenario:
        """A scenario on a networkx graph. Undirected edges go both ways.

        ``settings`` are the constructor's other arguments. Amounts and node weights follow the
        order of ``graph.nodes``, or are mappings from node to number (a list of them for
        several types), in which a node left out has no robots, or weight 1.
        ``edge_lengths`` may name the edge attribute that holds them; otherwise none is read.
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
        links = list(graph.to_directed(as_view=True).edges(data=True))
        edges = [(str(tail), str(head)) for tail, head, _ in links]
        if isinstance(attribute := settings.get("edge_lengths"), str):
            for tail, head, data in links:
                if attribute not in data:
                    edge = validation.arrow(validation.shown(tail), validation.shown(head))
                    raise ScenarioError(
                        f"edge_lengths: the edge {edge} has no attribute {attribute!r}."
                    )
            settings["edge_lengths"] = [data[attribute] for _, _, data in links]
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
            optional=("format", "name", "allow_stay", "node_weights", "positions", *rules.DEFAULTS),
        )
        robots = validation.check_keys("robots", data["robots"], ("kind",), ("ratios",))
        return cls(**{key: data[key] for key in data if key not in ("format", "robots")}, **robots)

    def to_dict(self) -> dict[str, Any]:
        """The content of a scenario file, ready for `json.dump`, in the oldest format that fits."""
        robots: dict[str, Any] = {"kind": self.kind}
        if self.ratios:
            robots["ratios"] = list(self.ratios)
        data: dict[str, Any] = {
            "format": format_of(self),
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
        return data | {field: _plain(getattr(self, field)) for field in rules_in_use(self)}

    def replace(self, **changes: Any) -> Scenario:
        """A validated copy with some of the constructor's arguments changed.

        Where ``edges`` change, those that remain keep their lengths and stay closed.
        """
        if "edges" in changes and (self.edge_lengths or self.closed):
            nodes = validation.check_nodes(changes.get("nodes", self.nodes))
            edges = validation.check_edges(changes["edges"], nodes)
            lengths, remaining = dict(zip(self.edges, edge_lengths(self), strict=True)), set(edges)
            changes = {
                "edge_lengths": [lengths.get(edge, 1) for edge in edges],
                "closed": [closure for closure in self.closed if closure["edge"] in remaining],
            } | changes
        return Scenario(
            **{field.name: getattr(self, field.name) for field in fields(self)} | changes
        )

    @property
    def type_count(self) -> int:
        """How many robot types each player has."""
        return 3 if self.kind == "cyclic" else len(self.ratios) + 1

    def reachable_set(self, player: int, robot_type: int = 0) -> ReachableSet:
        """Where player 1's or 2's robots of one type (a row, from 0) can be after the move."""
        start = self.start(player)[robot_type]
        return ReachableSet(start, *moves(self, player, robot_type), whole=self.whole_robots)

    def start(self, player: int) -> Floats:
        """Player 1's or 2's starting amounts."""
        if player not in (1, 2):
            raise ScenarioError(f"player: expected 1 or 2, got {validation.shown(player)}.")
        return self.player1 if player == 1 else self.player2

    def _check_way_out(self, player: int) -> None:
        for robot_type, start in enumerate(self.start(player)):
            stuck = (start > 0) & ~travel(self, player, robot_type).allowed.any(axis=1)
            if not stuck.any():
                continue
            node = self.nodes[stuck.argmax()]
            robots, cure = "the robots", "Add an edge from that node"
            if any(tail == node for tail, _ in self.edges):
                robots += f" of type {robot_type + 1}" * (self.type_count > 1)
                cure = (
                    "Every edge from there is closed to them (closed) or longer than their "
                    "speed × horizon. Change that"
                )
            raise ScenarioError(
                f"player{player}: {robots} on node {validation.shown(node)} have no way out, and "
                f"staying is switched off (allow_stay). {cure}, or allow staying."
            )

    @cached_property
    def _travels(self) -> list[list[Travel]]:
        """Per player and type. Robots that move alike share one, so it is worked out once."""
        index = {node: position for position, node in enumerate(self.nodes)}
        ends = np.array([index[end] for edge in self.edges for end in edge], dtype=np.int64)
        lengths = np.array(edge_lengths(self))

        @cache
        def made(shut: frozenset[rules.Edge], reach: float) -> Travel:
            is_open = np.array([edge not in shut for edge in self.edges], dtype=bool)
            tails, heads = ends.reshape(-1, 2)[is_open].T
            return Travel(len(index), tails, heads, lengths[is_open], reach, self.allow_stay)

        return [
            [
                made(closed_edges(self, player, robot_type), speed * self.horizon)
                for robot_type, speed in enumerate(speeds(self, player))
            ]
            for player in (1, 2)
        ]

    @cached_property
    def _game_key(self) -> str:
        game: dict[str, Any] = self.to_dict() | {"name": None, "positions": None, "format": None}
        game["edges"] = sorted(zip(self.edges, edge_lengths(self), strict=True))
        game["closed"] = sorted(json.dumps(closure) for closure in _plain(self.closed))
        game["edge_lengths"] = game["type_names"] = None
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

    def _repr_html_(self) -> str:
        largest, rows = max(self.player1.max(), self.player2.max()), []
        for index, node in enumerate(self.nodes[: notebook.MOST_ROWS]):
            heads = [head for tail, head in self.edges if tail == node]
            starts = (notebook.amounts(self.start(side)[:, index], largest) for side in (1, 2))
            ways = ", ".join(heads) if len(heads) <= 6 else f"{len(heads)} nodes"
            rows.append([node, f"{self.node_weights[index]:g}", *starts, ways])
        facts = [f"{len(self.nodes)} nodes, {len(self.edges):,} edges, C = {self.C:g}."]
        if self.ratios:
            facts.append(
                f"{self.kind.capitalize()} types {' / '.join(type_names(self))}, "
                f"with ratios {', '.join(f'{ratio:g}' for ratio in self.ratios)}."
            )
        if others := rules_in_use(self) + ["allow_stay"] * (not self.allow_stay):
            facts.append(f"Also set: {', '.join(others)}.")
        header = ["Node", "Worth", "Player 1", "Player 2", "Edges to"]
        caption = notebook.part(len(self.nodes), "nodes")
        return notebook.card(self.name, facts, notebook.table(header, rows, caption))


def travel(scenario: Scenario, player: int, robot_type: int) -> Travel:
    """How player 1's or 2's robots of one type (a row, from 0) can move."""
    return scenario._travels[player - 1][robot_type]


def moves(scenario: Scenario, player: int | None = None, robot_type: int | None = None) -> Moves:
    """Source and target indices of every allowed move, staying included, sorted by source.

    Without a player or a type, the moves that any of them can make.
    """
    players = (1, 2) if player is None else (player,)
    types = range(scenario.type_count) if robot_type is None else (robot_type,)
    return any_moves([travel(scenario, each, row) for each in players for row in types])


def edge_lengths(scenario: Scenario) -> tuple[float, ...]:
    return scenario.edge_lengths or (1.0,) * len(scenario.edges)


def speeds(scenario: Scenario, player: int) -> tuple[float, ...]:
    return scenario.speeds[f"player{player}"] if scenario.speeds else (1.0,) * scenario.type_count


def type_names(scenario: Scenario) -> tuple[str, ...]:
    return scenario.type_names or rules.default_type_names(scenario.type_count)


def closed_edges(scenario: Scenario, player: int, robot_type: int) -> frozenset[rules.Edge]:
    return frozenset(
        closure["edge"]
        for closure in scenario.closed
        if closure.get("player", player) == player
        and closure.get("type", robot_type + 1) == robot_type + 1
    )


def rules_in_use(scenario: Scenario) -> list[str]:
    """The fields of format 2 that differ from their defaults."""
    return [field for field, usual in rules.DEFAULTS.items() if getattr(scenario, field) != usual]


def format_of(scenario: Scenario) -> int:
    """The oldest format that holds the game, for its files and links alike."""
    return 2 if rules_in_use(scenario) else 1


def game_key(scenario: Scenario) -> str:
    """Equal for two scenarios that differ at most in title, type names, drawing and order."""
    return scenario._game_key


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value
