"""Tells from a file's content what it holds, and reads all but its tables of nodes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from blotto_core.engine.records import Result
from blotto_core.files.choices import Choices, Notes, Source
from blotto_core.files.contents import Contents, table_holds
from blotto_core.files.documents import about, from_json
from blotto_core.files.formats import format_of
from blotto_core.files.graphs import node_link
from blotto_core.files.graphs.builder import Graph, GraphBuilder, graph_of
from blotto_core.files.graphs.dot import read_dot
from blotto_core.files.graphs.edge_list import read_edge_list
from blotto_core.files.graphs.gexf import read_gexf
from blotto_core.files.graphs.gml import read_gml
from blotto_core.files.graphs.graphml import read_graphml
from blotto_core.files.graphs.list_layout import find_header
from blotto_core.files.graphs.matrix import read_matrix
from blotto_core.files.graphs.matrix_layout import find_matrix
from blotto_core.files.graphs.mermaid import read_mermaid
from blotto_core.files.graphs.pajek import read_pajek
from blotto_core.files.graphs.tntp import read_tntp
from blotto_core.files.json_text import parse_json
from blotto_core.files.links import LINK_PARAMETER, decode_link
from blotto_core.files.names import keyword, listed
from blotto_core.files.tables.cells import read_content
from blotto_core.files.tables.delimited import read_delimited
from blotto_core.files.tables.grid import Grid
from blotto_core.files.tables.orientation import node_list_header
from blotto_core.files.tables.printed import data_grid, python_value
from blotto_core.files.tables.roles import ROLES, roles_asked
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, shown

_LINK = re.compile(rf"https?://[^\s?]++\?(?:[^\s&]++&)*?{LINK_PARAMETER}=([^&#]*+)\S*+")
_READERS: dict[str, Callable[[str, GraphBuilder], None]] = {
    "GraphML": read_graphml,
    "GEXF": read_gexf,
    "GML": read_gml,
    "DOT": read_dot,
    "Mermaid": read_mermaid,
    "Pajek": read_pajek,
    "TNTP": read_tntp,
}
_GAME_FIELDS = {"robots", "player1", "player2", "c", "format", "scenario"}
_EDGE_ROLES = ROLES["edges"].keys() - ROLES["matrix"].keys()
_NODE_ROLES = ROLES["nodes"].keys() - ROLES["matrix"].keys()
NO_EDGES = (
    "this is a table of nodes, which has no edges. Open it together with its table of edges, and "
    "it will give the nodes their names and positions."
)


@dataclass
class Opened:
    """What one source holds. Its tables of nodes wait until the graph is known."""

    source: Source
    notes: Notes
    document: Scenario | Result | None = None
    graph: Graph | None = None
    tables: list[Grid] = field(default_factory=list)


def open_source(opened: Opened, choices: Choices, nodes: Sequence[str]) -> None:
    """``nodes`` are the names that a table of amounts is expected to have."""
    source = opened.source
    text = read_content(source.data, opened.notes, choices, nodes)
    if not isinstance(text, str):
        _check_role(source, "a workbook", "graph", "amounts")
        _sort_tables(text, opened, choices, nodes)
    elif link := _LINK.fullmatch(text.strip()):
        _read_document(decode_link(link[1]), opened)
    elif (kind := format_of(text, source.name)) in _READERS:
        _read_graph(f"{kind} graph", _READERS[kind], text, opened, choices)
    elif source.role == "game":
        if kind != "JSON" and not text.lstrip().startswith(("{", "[")):
            _check_role(source, "not JSON")
        _read_data(parse_json(text), opened, choices, nodes)
    elif (content := _data_in(text, kind)) is not None:
        _read_data(content, opened, choices, nodes)
    else:
        _sort_tables([read_delimited(text, choices.decimal, nodes)], opened, choices, nodes)


def _data_in(text: str, kind: str) -> Any:
    """JSON, or what Python prints for a dictionary. A game must be proper JSON."""
    try:
        return parse_json(text) if kind == "JSON" else python_value(text)
    except ScenarioError:
        content = python_value(text)
        if content is None or _is_game(content):
            raise
        return content


def _is_game(content: Any) -> bool:
    """Whether JSON is meant as a scenario or a result, even with some fields misspelt."""
    if not isinstance(content, dict):
        return False
    keys = {key if len(key) == 1 else keyword(key) for key in content}
    if keys & {"nodes", "edges", "links"}:
        return bool(set(map(keyword, content)) & _GAME_FIELDS)
    return bool(keys & {"robots", "format", "scenario"} or keys >= {"player1", "player2", "C"})


def _read_data(content: Any, opened: Opened, choices: Choices, nodes: Sequence[str]) -> None:
    if _is_game(content):
        _read_document(from_json(content), opened)
    elif node_link.is_node_link(content):
        _read_graph("JSON graph", node_link.read_node_link, content, opened, choices)
    elif opened.source.role == "game":
        _read_document(from_json(content), opened)
    elif node_link.is_neighbours(content):
        _read_graph("list of neighbours", node_link.read_neighbours, content, opened, choices)
    elif grid := data_grid(content):
        _sort_tables([grid], opened, choices, nodes)
    else:
        fields = f" Its fields are {listed(content)}." if isinstance(content, dict) else ""
        raise ScenarioError(
            "this JSON is neither a game, a table, nor a graph with “nodes” and “edges”."
            f"{fields} Export the graph as GraphML, or as CSV with the header source, target."
        )


def _read_graph(
    what: str,
    reader: Callable[[Any, GraphBuilder], None],
    content: Any,
    opened: Opened,
    choices: Choices,
) -> None:
    _check_role(opened.source, f"a {what}", "graph")
    builder = GraphBuilder(opened.notes, choices)
    reader(content, builder)
    opened.graph = builder.finish(what)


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
        opened.graph = graph_of(scenario)
        opened.notes.read.append(f"The graph of the game {shown(scenario.name)}.")
        opened.notes.ignored.append("All but its nodes, edges and lengths.")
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
            opened.graph = _table_graph(graphs[0], opened.source.name, choices, opened.notes)


def _choose_tables(
    grids: list[Grid], source: Source, choices: Choices, nodes: Sequence[str]
) -> dict[int, str]:
    """Which of the grids to read, and as "graph" or "amounts"."""
    wanted = {"auto": ("graph", "amounts"), "graph": ("graph",)}.get(source.role, ("amounts",))
    if len(grids) == len(wanted) == 1:
        return {0: wanted[0]}
    holds = [_holds(grid, source.name, choices, nodes) for grid in grids]
    # Sheets that clearly hold something wanted outrank those that might, such as notes.
    if clear := {at: what for at, (what, sure) in enumerate(holds) if sure and what in wanted}:
        return dict(clear)
    likeliest = max(
        range(len(grids)),
        key=lambda at: (holds[at].what in wanted, grids[at].width > 1, len(grids[at].rows)),
    )
    what = holds[likeliest].what
    return {likeliest: what if what in wanted and not choices.graph_format else wanted[0]}


def _holds(grid: Grid, file_name: str, choices: Choices, nodes: Sequence[str]) -> Contents:
    asked = roles_asked(file_name, grid, choices)
    if asked & (_EDGE_ROLES | _NODE_ROLES):
        return Contents("graph" if asked & _EDGE_ROLES else "amounts", True)
    return table_holds(grid, file_name, nodes)


def sheet_name(grid: Grid) -> str:
    return grid.sheet and f"sheet {shown(grid.sheet)}"


def _table_graph(grid: Grid, file_name: str, choices: Choices, notes: Notes) -> Graph:
    builder, said = GraphBuilder(notes, choices), choices.graph_format
    if not said and roles_asked(file_name, grid, choices) & {"from", "to", "neighbours"}:
        said = "edges"
    is_list = said or file_name.lower().endswith(".adjlist") or find_header(grid.rows) is not None
    matrix = find_matrix(grid, said == "matrix") if said == "matrix" or not is_list else None
    if matrix and (matrix.is_whole or node_list_header(grid) is None):
        read_matrix(grid, matrix, file_name, builder, choices)
    elif is_list or node_list_header(grid) is None:
        read_edge_list(grid, file_name, builder, choices)
    else:
        raise ScenarioError(NO_EDGES)
    where = f" on {sheet_name(grid)}" if grid.sheet else ""
    return builder.finish(("adjacency matrix" if matrix else "edge list") + where)
