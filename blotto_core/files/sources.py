"""Tells from a file's content what it holds, and reads all but its tables of amounts."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from blotto_core.engine.records import Result
from blotto_core.files.choices import Choices, Notes, Source
from blotto_core.files.documents import about, from_json
from blotto_core.files.graphs import dot
from blotto_core.files.graphs.builder import Graph, GraphBuilder
from blotto_core.files.graphs.edge_list import read_edge_list
from blotto_core.files.graphs.gexf import read_gexf
from blotto_core.files.graphs.gml import read_gml
from blotto_core.files.graphs.graphml import read_graphml
from blotto_core.files.graphs.list_layout import find_header
from blotto_core.files.graphs.matrix import read_matrix
from blotto_core.files.graphs.matrix_layout import find_matrix
from blotto_core.files.graphs.node_link import is_node_link, read_node_link
from blotto_core.files.json_text import parse_json
from blotto_core.files.limits import check_file_size
from blotto_core.files.links import LINK_PARAMETER, decode_link
from blotto_core.files.names import listed
from blotto_core.files.tables.contents import table_holds
from blotto_core.files.tables.delimited import BRACKETS, read_delimited
from blotto_core.files.tables.grid import Grid
from blotto_core.files.tables.workbook import read_workbook
from blotto_core.files.text import decode
from blotto_core.files.xml_text import declared_encoding
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, shown

_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "this is an xls file, or one with a password. Save it as xlsx or CSV.",
    b"\x1f\x8b": "this file is compressed (gzip). Unpack it first.",
    b"%PDF": "this is a PDF. Copy its table into a spreadsheet, and paste it from there.",
    b"\x89PNG": "this is a picture. Export the graph as GraphML, GML, GEXF or DOT.",
    b"\xff\xd8\xff": "this is a picture. Export the graph as GraphML, GML, GEXF or DOT.",
}
# These would pass for edge lists, with the wrong edges.
_LOOKALIKES = {
    "tgf": "Trivial Graph Format",
    "adjlist": "an adjacency list",
    "mtx": "Matrix Market",
    "net": "Pajek",
}
_LINK = re.compile(rf"https?://[^\s?]++\?(?:[^\s&]++&)*?{LINK_PARAMETER}=([^&#]*+)\S*+")
_READERS: dict[str, Callable[[str, GraphBuilder], None]] = {
    "GraphML": read_graphml,
    "GEXF": read_gexf,
    "GML": read_gml,
    "DOT": dot.read_dot,
}
_EXTENSIONS = {
    "json": "JSON",
    "gml": "GML",
    "dot": "DOT",
    "gv": "DOT",
    "graphml": "GraphML",
    "gexf": "GEXF",
}


@dataclass
class Opened:
    """What one source holds. Its tables of amounts wait until the nodes are known."""

    source: Source
    notes: Notes
    document: Scenario | Result | None = None
    graph: Graph | None = None
    tables: list[Grid] = field(default_factory=list)


def open_source(source: Source, choices: Choices, nodes: Sequence[str]) -> Opened:
    """``nodes`` are the names that a table of amounts is expected to have."""
    opened = Opened(source, Notes(source.name))
    data, notes = source.data, opened.notes
    check_file_size(len(data))
    for signature, message in _SIGNATURES.items():
        if data.startswith(signature):
            raise ScenarioError(message)
    if data.startswith(b"PK\x03\x04"):
        _check_role(source, "a workbook", "graph", "amounts")
        _sort_tables(read_workbook(data, notes, choices.sheet), opened, choices, nodes)
        return opened

    text = decode(data, notes.assumed, choices.encoding or declared_encoding(data), nodes)
    if link := _LINK.fullmatch(text.strip()):
        _read_document(decode_link(link[1]), opened)
        return opened
    kind = _format_of(text, source)
    builder = GraphBuilder(notes)
    if kind == "JSON":
        content = parse_json(text)
        if source.role == "game" or not is_node_link(content):
            _read_document(from_json(content), opened)
            return opened
        kind = "node-link JSON"
        _check_role(source, f"a graph ({kind})", "graph")
        read_node_link(content, builder)
    elif kind in _READERS:
        _check_role(source, f"a graph ({kind})", "graph")
        _READERS[kind](text, builder)
    else:
        _sort_tables([read_delimited(text, choices.decimal, nodes)], opened, choices, nodes)
        return opened
    opened.graph = builder.finish(f"{kind} graph", choices.undirected)
    return opened


def _format_of(text: str, source: Source) -> str:
    start = text.lstrip()[:100_000]
    extension = source.name.rpartition(".")[2].lower()
    if start.startswith("<") and (root := re.search(r"(?i)<(?:\w{1,20}:)?(graphml|gexf)\b", start)):
        return _EXTENSIONS[root[1].lower()]
    if re.match(r"(?i)<\?xml|<!doctype|<html|<svg", start) and extension not in _EXTENSIONS:
        raise ScenarioError("this is XML or HTML, but neither GraphML nor GEXF.")
    if re.match(r'\{\s*+["}\'“/]', start):
        return "JSON"
    if dot.START.match(text):
        return "DOT"
    if re.search(r"(?im)^[ \t]*+graph\s{0,80}+\[\s*+(#|\]|\w++\s)", start) and extension not in (
        "dot",
        "gv",
    ):
        return "GML"
    if extension in _EXTENSIONS and (source.role == "game" or not BRACKETS.match(start)):
        return _EXTENSIONS[extension]
    if source.role == "game":
        if start.startswith(("{", "[")):
            return "JSON"
        _check_role(source, "not JSON", "graph")
    if re.match(r"(?i)\*(vertices|network)|%%MatrixMarket", start):
        extension = "net" if start[0] == "*" else "mtx"
    if extension in _LOOKALIKES:
        raise ScenarioError(
            f"this is {_LOOKALIKES[extension]}, which is not read. Export the graph as GraphML, "
            "GML, GEXF, DOT or an edge list."
        )
    return "table"


def _check_role(source: Source, what: str, *roles: str) -> None:
    role = "amounts" if source.role in ("player1", "player2", "weights") else source.role
    if role == "game":
        raise ScenarioError(
            f"expected a scenario or result file, but this is {what}. Give a graph or a table "
            "as such (--graph, --amounts)."
        )
    if role != "auto" and role not in roles:
        raise ScenarioError(f"expected a table of amounts, but this is {what}.")


def _read_document(document: Scenario | Result, opened: Opened) -> None:
    scenario = document.scenario if isinstance(document, Result) else document
    if opened.source.role == "graph":
        opened.graph = Graph(scenario.nodes, scenario.edges, scenario.positions)
        opened.notes.read.append(f"The graph of the game {shown(scenario.name)}.")
        opened.notes.ignored.append("Its robots, weights and C.")
        return
    if opened.source.role != "game":
        _check_role(opened.source, "a whole game")
    opened.document = document
    if isinstance(document, Result):
        opened.notes.read.append(
            f"A result for the game {shown(scenario.name)}. Its moves and its value were "
            "checked; its bounds are as stated in the file."
        )
    else:
        opened.notes.read.append(f"The whole game {shown(scenario.name)}.")


def _sort_tables(grids: list[Grid], opened: Opened, choices: Choices, nodes: Sequence[str]) -> None:
    """Read the table that is a graph, and set aside those of amounts."""
    if not grids[0].rows:
        raise ScenarioError("the table is empty.")
    chosen = _choose_tables(grids, opened.source, choices, nodes)
    if others := [grid.sheet for index, grid in enumerate(grids) if index not in chosen]:
        opened.notes.ignored.append(f"Sheets: {listed(others)}. One can be chosen (--sheet).")
    opened.tables = [grids[index] for index, what in chosen.items() if what == "amounts"]
    graphs = [grids[index] for index, what in chosen.items() if what == "graph"]
    if len(graphs) > 1:
        sheets = listed(grid.sheet for grid in graphs)
        raise ScenarioError(f"the sheets {sheets} each hold a graph. Choose one (--sheet).")
    if graphs:
        with about(sheet_name(graphs[0])):
            opened.graph = _table_graph(graphs[0], choices, opened.notes)


def _choose_tables(
    grids: list[Grid], source: Source, choices: Choices, nodes: Sequence[str]
) -> dict[int, str]:
    """Which of the grids to read, and as "graph" or "amounts"."""
    wanted = {"auto": ("graph", "amounts"), "graph": ("graph",)}.get(source.role, ("amounts",))
    if len(grids) == len(wanted) == 1:
        return {0: wanted[0]}
    holds = [table_holds(grid, source.name, nodes) for grid in grids]
    # Sheets that clearly hold something wanted outrank those that might, such as notes.
    if clear := {at: what for at, (what, sure) in enumerate(holds) if sure and what in wanted}:
        return dict(clear)
    likeliest = max(
        range(len(grids)),
        key=lambda at: (holds[at].what in wanted, grids[at].width > 1, len(grids[at].rows)),
    )
    what = holds[likeliest].what
    return {likeliest: what if what in wanted and not choices.graph_format else wanted[0]}


def sheet_name(grid: Grid) -> str:
    return grid.sheet and f"sheet {shown(grid.sheet)}"


def _table_graph(grid: Grid, choices: Choices, notes: Notes) -> Graph:
    builder = GraphBuilder(notes)
    is_matrix = choices.graph_format == "matrix"
    is_list = choices.graph_format == "edges" or (not is_matrix and find_header(grid.rows))
    matrix = None if is_list else find_matrix(grid, is_matrix)
    if matrix:
        read_matrix(grid, matrix, builder, choices)
    else:
        read_edge_list(grid, builder, choices)
    where = f" on {sheet_name(grid)}" if grid.sheet else ""
    return builder.finish(
        ("adjacency matrix" if matrix else "edge list") + where, choices.undirected
    )
