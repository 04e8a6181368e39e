"""Collects a file's nodes and edges, within the limits, and says what it made of them."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from blotto_core.files.choices import Notes
from blotto_core.files.limits import MAX_EDGE_ENTRIES, too_many
from blotto_core.files.names import counted, listed, tidy
from blotto_core.game import validation
from blotto_core.game.validation import MAX_NODES, ScenarioError, shown

Point = tuple[float, float]
EDGE_TYPES = ("directed", "undirected", "mutual")
_MARGIN = 0.1


@dataclass(frozen=True)
class Graph:
    nodes: tuple[str, ...]
    edges: tuple[tuple[str, str], ...]
    positions: tuple[Point, ...] | None


class GraphBuilder:
    """Nodes are known by the file's own ids until `finish` names them by their labels."""

    def __init__(self, notes: Notes) -> None:
        self.notes = notes
        self.labels: dict[str, str] = {}
        self._points: dict[str, Point] = {}
        self._edges: dict[tuple[str, str, bool], None] = {}
        self._entries = 0
        self._unused: dict[str, set[str]] = {}

    def node(
        self, key: str, label: str = "", x: object = None, y: object = None, y_up: bool = False
    ) -> None:
        """Add a node, or add to what is known about one."""
        if key not in self.labels and len(self.labels) == MAX_NODES:
            raise too_many("nodes", MAX_NODES)
        self.labels[key] = tidy(label) or self.labels.get(key, "")
        if x is not None and (point := _point(x, y, y_up)):
            self._points[key] = point

    def new_node(
        self,
        key: str | None,
        label: str = "",
        x: object = None,
        y: object = None,
        y_up: bool = False,
    ) -> None:
        """Add a node in a format that declares each one once."""
        if key is None:
            raise ScenarioError(f"node number {len(self.labels) + 1} has no id.")
        if key in self.labels:
            raise ScenarioError(f"two nodes have the id {shown(key)}.")
        self.node(key, label, x, y, y_up)

    def edge(self, tail: str | None, head: str | None, both_ways: bool = False) -> None:
        self._entries += 1
        if tail is None or head is None:
            raise ScenarioError(f"edge number {self._entries} lacks its source or its target.")
        if self._entries > MAX_EDGE_ENTRIES:
            raise too_many("edges, counting repeats,", MAX_EDGE_ENTRIES)
        self._edges[tail, head, both_ways] = None

    def unused(self, what: str, names: Iterable[str]) -> None:
        """Record what a game has no use for, such as "Edge attributes" named "weight"."""
        self._unused.setdefault(what, set()).update(names)

    def drop_groups(self, groups: Iterable[str]) -> None:
        """Remove nodes that are only boxes around others, unless an edge ends at them."""
        ends = {end for tail, head, _ in self._edges for end in (tail, head)}
        boxes = [key for key in groups if key in self.labels and key not in ends]
        self.unused(
            "Group boxes (their nodes are kept)", [self.labels.pop(key) or key for key in boxes]
        )

    def finish(self, format_name: str, undirected: bool = False) -> Graph:
        if not self.labels:
            raise ScenarioError(f"no nodes were found in this {format_name}.")
        names = self._names()
        edges: dict[tuple[str, str], None] = {}
        two_way = 0
        for tail, head, both_ways in self._edges:
            for end in (tail, head):
                if end not in names:
                    raise ScenarioError(
                        f"the edge from {shown(tail)} to {shown(head)} names {shown(end)}, "
                        "which is not the id of any node."
                    )
            edges[names[tail], names[head]] = None
            if (both_ways or undirected) and tail != head:
                edges[names[head], names[tail]] = None
                two_way += 1
        size = f"{counted(len(names), 'node')} and {counted(len(edges), 'one-way edge')}"
        self.notes.read.insert(0, f"{format_name[0].upper()}{format_name[1:]}: {size}.")
        self._report(two_way, sum(tail == head for tail, head in edges))
        return Graph(validation.check_nodes(list(names.values())), tuple(edges), self._positions())

    def _report(self, two_way: int, loops: int) -> None:
        notes = self.notes
        if two_way:
            notes.read.append(f"Undirected edges go both ways, and so count twice: {two_way:,}.")
        if loops:
            notes.read.append(
                f"Edges from a node to itself, which matter only when staying is off: {loops}."
            )
        if repeats := self._entries - len(self._edges):
            notes.ignored.append(f"{counted(repeats, 'repeated edge')}.")
        notes.ignored += [
            f"{what}: {listed(sorted(names))}." for what, names in self._unused.items() if names
        ]

    def _names(self) -> dict[str, str]:
        names = {key: label or tidy(key) for key, label in self.labels.items()}
        if any(self.labels.values()) and (bare := [k for k, v in self.labels.items() if not v]):
            self.notes.read.append(f"Nodes without a label are named by their id: {listed(bare)}.")
        uses = Counter(names.values())
        if shared := [name for name, count in uses.items() if count > 1]:
            self.notes.assumed.append(
                f"Several nodes have the label {listed(shared)}. They are kept apart, with "
                "their ids in brackets."
            )
        return {key: f"{name} ({key})" if uses[name] > 1 else name for key, name in names.items()}

    def _positions(self) -> tuple[Point, ...] | None:
        """The file's drawing, scaled into the unit square with its proportions kept."""
        points = [self._points[key] for key in self.labels if key in self._points]
        if len(points) < len(self.labels) or len(set(points)) < 2:
            if len(set(points)) > 1:
                self.notes.ignored.append("Node positions, because some nodes have none.")
            return None
        xs, ys = zip(*points, strict=True)
        span = max(max(xs) - min(xs), max(ys) - min(ys))

        def scaled(values: tuple[float, ...]) -> list[float]:
            middle = (max(values) + min(values)) / 2
            return [round(0.5 + (each - middle) / span * (1 - 2 * _MARGIN), 4) for each in values]

        return tuple(zip(scaled(xs), scaled(ys), strict=True))


def coordinate(value: object) -> float:
    """The number in ``value``, or NaN: a bad position costs the drawing, and not the game."""
    try:
        number = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return math.nan
    return number if abs(number) <= validation.MAX_NUMBER else math.nan


def _point(x: object, y: object, y_up: bool) -> Point | None:
    point = coordinate(x), -coordinate(y) if y_up else coordinate(y)
    return None if math.isnan(sum(point)) else point


def flag(field: str, value: object) -> bool:
    """True or false, in any of the spellings that graph formats use."""
    text = str(value).strip().lower()
    if text not in ("true", "1", "yes", "false", "0", "no"):
        raise ScenarioError(f"{field}: expected true or false, got {shown(value)}.")
    return text in ("true", "1", "yes")


def is_two_way(field: str, value: str) -> bool:
    """Whether an edge type of GraphML, GEXF or Gephi's tables allows moves both ways."""
    text = value.strip().lower()
    if text not in EDGE_TYPES:
        raise ScenarioError(f"{field}: expected directed or undirected, got {shown(value)}.")
    return text != "directed"
