"""What a table of nodes adds to a graph: names, positions, and nodes without edges."""

from dataclasses import replace

from blotto_core.files.choices import Notes
from blotto_core.files.graphs.builder import Graph, node_names
from blotto_core.files.graphs.drawing import Drawing
from blotto_core.files.names import NameIndex, listed, tidy
from blotto_core.files.tables.roles import Table
from blotto_core.game.validation import check_nodes

DESCRIBING_ROLES = ("label", "x", "y", "longitude", "latitude")


def with_listed_nodes(graph: Graph, table: Table, notes: Notes) -> Graph:
    """An edge list cannot name the nodes that have no edges, so its table of nodes adds them."""
    key, index = table.one("node"), NameIndex(graph.nodes)
    new = [tidy(cell) for cell in dict.fromkeys(key.cells if key else ()) if not index.find(cell)]
    if not key or not any(new) or len(new) == len(set(key.cells)):
        return graph
    notes.assumed.append(f"Nodes that only this table has, without edges: {listed(new)}.")
    return replace(graph, nodes=check_nodes([*graph.nodes, *filter(None, new)]), positions=None)


def described(graph: Graph, table: Table, row_nodes: list[str], notes: Notes) -> Graph:
    drawing = Drawing()
    drawing.y_up = True
    places = [column for role in DESCRIBING_ROLES[1:] if (column := table.one(role))]
    for row, node in enumerate(row_nodes):
        drawing.place(node, {column.role: column.cells[row] for column in places})
    if positions := drawing.positions(graph.nodes, notes):
        graph = replace(graph, positions=positions)
    if labels := table.one("label"):
        given = dict(zip(row_nodes, map(tidy, labels.cells), strict=True))
        names = node_names({node: given.get(node, "") for node in graph.nodes}, notes)
        notes.read.append(f"The nodes' names, from {listed([labels.name])}.")
        edges = tuple((names[tail], names[head]) for tail, head in graph.edges)
        graph = replace(graph, nodes=check_nodes(list(names.values())), edges=edges)
    return graph
