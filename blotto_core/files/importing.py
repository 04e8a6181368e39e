"""The one import path, behind the dashboard and the command line."""

import re
from collections.abc import Sequence
from dataclasses import replace

from blotto_core.engine.records import Result
from blotto_core.files.assembly import assemble
from blotto_core.files.choices import Choices, Notes, Preview, Refusal, Source
from blotto_core.files.contents import GRAPH_NAME
from blotto_core.files.documents import about
from blotto_core.files.graphs.builder import Graph, graph_of
from blotto_core.files.graphs.node_list import DESCRIBING_ROLES, described, with_listed_nodes
from blotto_core.files.names import NameIndex, base_name, listed
from blotto_core.files.sources import NO_EDGES, Opened, open_source, sheet_name
from blotto_core.files.tables.amounts import (
    AMOUNT_ROLES,
    WHOSE,
    Amounts,
    nodes_of_rows,
    read_amounts,
)
from blotto_core.files.tables.grid import Grid
from blotto_core.files.tables.headings import OWNER_NAMES, owner_named
from blotto_core.files.tables.node_layout import node_table
from blotto_core.files.tables.node_roles import propose_node_roles
from blotto_core.files.tables.orientation import node_list_header
from blotto_core.files.tables.roles import check_answered, settle
from blotto_core.game.scenario import Scenario, game_key
from blotto_core.game.validation import MAX_NAME_LENGTH, ScenarioError

MAX_SOURCES = 8


def import_game(
    sources: Sequence[Source], choices: Choices | None = None, current: Scenario | None = None
) -> Preview:
    """The game that the sources describe, with notes on how each was read. Nothing is changed.

    A scenario or result file takes the place of ``current``, a graph replaces its graph, and
    tables replace its amounts or weights. Bad input raises `Refusal`, a `ScenarioError`.
    """
    opened = [Opened(source, Notes(source.name)) for source in sources]
    try:
        return _preview(opened, choices or Choices(), current)
    except ScenarioError as error:
        refusal = Refusal(str(error))
        refusal.notes = tuple(each.notes for each in opened)
        raise refusal from None


def _preview(opened: list[Opened], choices: Choices, current: Scenario | None) -> Preview:
    if len(opened) == 1:  # Then every column that the user names is this file's.
        name = opened[0].source.name
        own = [(spec if ":" in spec else f"{name}:{spec}", role) for spec, role in choices.columns]
        choices = replace(choices, columns=tuple(own))
    _open_all(opened, choices, current)
    whole = _only_one([each for each in opened if each.document], "a whole game")
    drawn = _only_one([each for each in opened if each.graph], "a graph")
    result = whole.document if whole and isinstance(whole.document, Result) else None
    base = _game_in(whole) or current
    if choices.length is not None and not (drawn and drawn.graph and drawn.graph.lengths):
        raise ScenarioError("lengths are taken from a graph file, and there is none (--length).")
    if drawn and drawn.graph:
        graph, name = drawn.graph, base.name if base and whole else _title(drawn.source.name)
    elif base:
        graph, name = graph_of(base), base.name
    else:
        tables = listed(each.source.name for each in opened)
        if all(node_list_header(grid) is not None for each in opened for grid in each.tables):
            raise ScenarioError(f"{opened[0].source.name}: {NO_EDGES}")
        raise ScenarioError(
            f"there is no graph, only amounts ({tables}). Give a graph (--graph) or a scenario."
        )

    reader = _NodeTables(graph, base, choices, is_new=drawn is not None)
    grids = [(each, grid) for each in opened for grid in each.tables]
    # Lists of nodes go first, since amounts may use the names that they give.
    for each, grid in sorted(grids, key=lambda pair: node_list_header(pair[1]) is None):
        reader.read(each.source, grid, each.notes)
    check_answered(choices, [each.notes for each in opened])
    notes = Notes("The game")
    scenario = assemble(
        base, reader.graph, reader.former_names, reader.amounts, name, choices, notes
    )
    if result and game_key(scenario) != game_key(result.scenario):
        notes.ignored.append("The result, because it belongs to the game before these changes.")
        result = None
    every = [*(each.notes for each in opened), notes]
    telling = tuple(each for each in every if each.read or each.ignored or each.assumed)
    return Preview(scenario, result and replace(result, scenario=scenario), telling)


def _open_all(opened: list[Opened], choices: Choices, current: Scenario | None) -> None:
    if len(opened) > MAX_SOURCES:
        raise ScenarioError(f"there are more files than the limit of {MAX_SOURCES} at a time.")
    nodes = current.nodes if current else ()
    # Graphs go first where that can be told, since their names help to read a table.
    for each in sorted(opened, key=lambda each: _is_likely_table(each.source)):
        # What the user says of a graph's table is not about the files after the graph.
        own = replace(choices, graph_format=None) if any(at.graph for at in opened) else choices
        with about(each.source.name):
            open_source(each, own, nodes)
        if holder := each.graph or _game_in(each):
            nodes = holder.nodes


def _is_likely_table(source: Source) -> bool:
    if source.role == "auto":
        is_graph_format = re.search(
            r"(?i)\.(json|cyjs|graphml|gml|gexf|dot|gv|mmd|net)$", source.name
        )
        return not (is_graph_format or GRAPH_NAME.search(base_name(source.name)))
    return source.role not in ("game", "graph")


def _game_in(opened: Opened | None) -> Scenario | None:
    document = opened.document if opened else None
    return document.scenario if isinstance(document, Result) else document


def _only_one(candidates: list[Opened], what: str) -> Opened | None:
    if len(candidates) > 1:
        first, second = (each.source.name for each in candidates[:2])
        raise ScenarioError(
            f"{first} and {second} were each read as {what}. Remove one, or say what it holds "
            "(--graph, --amounts, --player1, --player2)."
        )
    return candidates[0] if candidates else None


class _NodeTables:
    """Reads the tables of nodes one by one, into amounts and into the graph."""

    def __init__(self, graph: Graph, base: Scenario | None, choices: Choices, is_new: bool) -> None:
        self.graph, self.choices, self.is_new = graph, choices, is_new
        self.former_names = graph.nodes  # What the current game calls the nodes.
        self.amounts = Amounts()
        self._known_types = (base and base.type_names) or ()
        self._origins: dict[str, str] = {}

    def read(self, source: Source, grid: Grid, notes: Notes) -> None:
        origin = ", ".join(filter(None, (source.name, sheet_name(grid))))
        with about(origin):
            found = self._read(source, grid, notes)
        for owner in found.rows:
            if owner in self._origins:
                raise ScenarioError(
                    f"{OWNER_NAMES[owner]}: both {self._origins[owner]} and {origin} give these "
                    f"numbers. Keep one{', or choose a sheet (--sheet)' if grid.sheet else ''}."
                )
            self._origins[owner] = origin
        self.amounts = Amounts(
            self.amounts.rows | found.rows, self.amounts.type_names or found.type_names
        )

    def _read(self, source: Source, grid: Grid, notes: Notes) -> Amounts:
        nodes, types = NameIndex(self.graph.nodes), self.amounts.type_names or self._known_types
        table = node_table(grid, nodes, self.choices, notes)
        named = owner_named(grid.sheet) or owner_named(source.name)
        propose_node_roles(table, nodes, source.role, named, types)
        settle(table, source.name, self.choices, notes)
        if table.having(*AMOUNT_ROLES):
            row_nodes = nodes_of_rows(table, nodes, notes)
            found = read_amounts(
                table, row_nodes, nodes.names, source.role, types, self.choices, notes
            )
        elif table.having(*DESCRIBING_ROLES) and source.role in ("auto", "amounts"):
            key = table.one("node")
            if self.is_new:
                self.graph = with_listed_nodes(self.graph, table, notes)
            elif key and not all(map(nodes.find, key.cells)):
                raise ScenarioError(NO_EDGES)
            row_nodes, found = nodes_of_rows(table, NameIndex(self.graph.nodes), notes), Amounts()
        else:
            nodes_of_rows(table, nodes, notes)
            if source.role not in OWNER_NAMES:
                raise ScenarioError(WHOSE)
            raise ScenarioError(
                f"the table was given for {OWNER_NAMES[source.role].lower()}, but its headings are "
                f"{listed(column.name for column in table.columns)} (--column)."
            )
        self.graph = described(self.graph, table, row_nodes, notes)
        self.former_names = self.graph.nodes if self.is_new else self.former_names
        return found


def _title(file_name: str) -> str:
    # A name from the command line may hold bytes that are not text.
    stem = base_name(file_name).encode(errors="replace").decode()
    return stem[:MAX_NAME_LENGTH] or "Imported game"
