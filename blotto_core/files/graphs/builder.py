"""Collects a file's nodes and edges, within the limits, and says what it made of them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from blotto_core.files.choices import Choices, Notes
from blotto_core.files.graphs.drawing import Drawing, Point
from blotto_core.files.graphs.lengths import Lengths
from blotto_core.files.limits import MAX_EDGE_ENTRIES, too_many
from blotto_core.files.names import counted, listed, tidy
from blotto_core.game import validation
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import MAX_NAME_LENGTH, MAX_NODES, ScenarioError, shown

EDGE_TYPES = ("directed", "undirected", "mutual")
_SHORTENED = 60


@dataclass(frozen=True)
class Graph:
    nodes: tuple[str, ...]
    edges: tuple[tuple[str, str], ...]
    positions: tuple[Point, ...] | None
    lengths: tuple[float, ...] | None = None


def graph_of(scenario: Scenario) -> Graph:
    return Graph(scenario.nodes, scenario.edges, scenario.positions, scenario.edge_lengths)


class GraphBuilder:
    """Nodes are known by the file's own ids until `finish` names them by their labels."""

    def __init__(self, notes: Notes, choices: Choices) -> None:
        self.notes, self.undirected = notes, choices.undirected
        self.labels: dict[str, str] = {}
        self.groups: list[str] = []  # Boxes around nodes. They are none, unless edges end there.
        self.drawing = Drawing()
        self.lengths = Lengths(choices.length, choices.decimal)
        self.edge_count = self._redrawn = 0
        self._edges: dict[tuple[str, str, bool], float] = {}
        self._unused: dict[str, set[str]] = {}

    def node(self, key: str, label: str = "", attributes: dict[str, Any] | None = None) -> None:
        """Add a node, or add to what is known about one. Attributes are named in lower case."""
        if key not in self.labels and len(self.labels) == MAX_NODES:
            raise too_many("nodes", MAX_NODES)
        if len(label) > MAX_NAME_LENGTH and len(tidy(label)) > MAX_NAME_LENGTH:
            label = label.strip().partition("\n")[0]
            label = label[:_SHORTENED] + "…" * (len(label) > _SHORTENED)
            self.unused("The ends of long labels", [label])
        self.labels[key] = tidy(label) or self.labels.get(key, "")
        if attributes:
            self.drawing.place(key, attributes)
            self.unused("Node attributes", attributes)

    def new_node(self, key: str | None, label: str, attributes: dict[str, Any]) -> None:
        """Add a node in a format that declares each one once."""
        if key is None:
            raise ScenarioError(f"node number {len(self.labels) + 1} has no id.")
        if key in self.labels:
            raise ScenarioError(f"two nodes have the id {shown(key)}.")
        self.node(key, label, attributes)

    def edge(
        self,
        tail: str | None,
        head: str | None,
        both_ways: bool = False,
        attributes: Mapping[str, object] | None = None,
    ) -> None:
        self.edge_count += 1
        if tail is None or head is None:
            raise ScenarioError(f"edge number {self.edge_count} lacks its source or its target.")
        if self.edge_count > MAX_EDGE_ENTRIES:
            raise too_many("edges, counting repeats,", MAX_EDGE_ENTRIES)
        length, key = self.lengths.of(tail, head, attributes or {}), (tail, head, both_ways)
        self._edges[key] = min(length, self._edges.get(key, length))
        if attributes:
            self.unused("Edge attributes", attributes)

    def as_drawn(
        self, tail: str | None, head: str | None, at_tail: object, at_head: object
    ) -> tuple[str | None, str | None, bool]:
        """An edge by its two arrowheads. yEd calls every edge directed, whatever was drawn."""
        back, forth = (arrow not in (None, "none") for arrow in (at_tail, at_head))
        self._redrawn += back or not forth
        return (head, tail, False) if back and not forth else (tail, head, back == forth)

    def is_map(self, crs: str) -> None:
        """With a coordinate reference system, y grows northward."""
        self.drawing.y_up = True
        self.drawing.in_degrees = "4326" in crs[-12:] or "longlat" in crs

    def unused(self, what: str, names: Iterable[str]) -> None:
        """Record what a game has no use for, such as "Edge attributes" named "weight"."""
        self._unused.setdefault(what, set()).update(names)

    def _drop_groups(self) -> None:
        ends = {end for tail, head, _ in self._edges for end in (tail, head)} if self.groups else ()
        groups = [key for key in dict.fromkeys(self.groups) if key in self.labels]
        boxes = [self.labels.pop(key) or key for key in groups if key not in ends]
        self.unused("Group boxes (their nodes are kept)", boxes)
        if joined := [self.labels[key] or key for key in groups if key in ends]:
            self.notes.assumed.append(
                f"A group that an edge ends at is a node of its own: {listed(joined)}."
            )

    def finish(self, format_name: str) -> Graph:
        self._drop_groups()
        if not self.labels:
            raise ScenarioError(f"no nodes were found in this {format_name}.")
        names = node_names(self.labels, self.notes)
        edges: dict[tuple[str, str], float] = {}
        two_way = 0
        for (tail, head, both_ways), length in self._edges.items():
            for end in (tail, head):
                if end not in names:
                    raise ScenarioError(
                        f"the edge from {shown(tail)} to {shown(head)} names {shown(end)}, "
                        "which is not the id of any node."
                    )
            pairs = [(names[tail], names[head])]
            if (both_ways or self.undirected) and tail != head:
                pairs.append(pairs[0][::-1])
                two_way += 1
            for pair in pairs:
                edges[pair] = min(length, edges.get(pair, length))
        size = f"{counted(len(names), 'node')} and {counted(len(edges), 'one-way edge')}"
        self.notes.read.insert(0, f"{format_name[0].upper()}{format_name[1:]}: {size}.")
        self._report(two_way, sum(tail == head for tail, head in edges))
        self.lengths.report(list(edges.values()), self.notes)
        return Graph(
            validation.check_nodes(list(names.values())),
            tuple(edges),
            self.drawing.positions(self.labels, self.notes),
            None if self.lengths.wanted is None else tuple(edges.values()),
        )

    def _report(self, two_way: int, loops: int) -> None:
        notes = self.notes
        if self._redrawn:
            notes.read.append(
                "Edges that follow their arrowheads as drawn in yEd (none or two mean both ways): "
                f"{self._redrawn:,}."
            )
        if two_way:
            notes.read.append(f"Undirected edges go both ways, and so count twice: {two_way:,}.")
        if loops:
            notes.read.append(
                f"Edges from a node to itself, which matter only when staying is off: {loops}."
            )
        if repeats := self.edge_count - len(self._edges):
            shortest = "" if self.lengths.wanted is None else ": the shortest counts"
            notes.ignored.append(f"{counted(repeats, 'repeated edge')}{shortest}.")
        if attributes := self._unused.get("Edge attributes"):
            attributes -= {name for name in attributes if self.lengths.is_wanted(name)}
        notes.ignored += [
            f"{what}: {listed(sorted(names))}." for what, names in self._unused.items() if names
        ]


def node_names(labels: Mapping[str, str], notes: Notes) -> dict[str, str]:
    """A distinct name for each id: its label, where it has one."""
    names = {key: label or tidy(key) for key, label in labels.items()}
    if any(labels.values()) and (bare := [key for key, label in labels.items() if not label]):
        notes.read.append(f"Nodes without a label are named by their id: {listed(bare)}.")
    uses = Counter(names.values())
    if shared := [name for name, count in uses.items() if count > 1]:
        notes.assumed.append(
            f"Several nodes have the label {listed(shared)}. They are kept apart, with "
            "their ids in brackets."
        )
    return {key: f"{name} ({key})" if uses[name] > 1 else name for key, name in names.items()}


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
