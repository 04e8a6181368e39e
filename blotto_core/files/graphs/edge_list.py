"""A graph from a table with a row per edge, or per node and its neighbours."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from blotto_core.files.choices import Choices, Column, Notes
from blotto_core.files.graphs.arrows import direction_of
from blotto_core.files.graphs.builder import GraphBuilder, flag, is_two_way
from blotto_core.files.graphs.list_layout import list_table
from blotto_core.files.graphs.list_roles import ONE_WAY, TWO_WAY, propose_list_roles, split_list
from blotto_core.files.graphs.matrix import is_edge
from blotto_core.files.limits import MAX_EDGE_ENTRIES, too_many
from blotto_core.files.names import folded, keyword, listed, tidy
from blotto_core.files.numbers import decimal_mark, is_missing, is_whole
from blotto_core.files.tables.grid import Grid
from blotto_core.files.tables.headings import is_total
from blotto_core.files.tables.roles import Table, choose, find_column, is_index, settle, values
from blotto_core.game.validation import MAX_NODES, ScenarioError, shown


class _Edge(NamedTuple):
    tail: str
    head: str  # Empty for a node alone.
    row: int


def read_edge_list(grid: Grid, file_name: str, graph: GraphBuilder, choices: Choices) -> None:
    notes, said = graph.notes, choices.graph_format
    table, counted = list_table(grid, choices.header, notes)
    is_neighbours = said == "neighbours" or (not said and file_name.lower().endswith(".adjlist"))
    propose_list_roles(table, is_neighbours, is_certain=said is not None)
    asked = choices.length and find_column(table, choices.length)
    if asked and asked.role == "skip":
        choose(table, asked, "length")
        asked.is_chosen = False  # A length is no evidence that the other roles are right.
    settle(table, file_name, choices, notes)

    edges = _edges(table, notes)
    if not any(edge.head for edge in edges):
        raise ScenarioError("no edges were found in the table.")
    names = _spellings(edges, counted, choices.match_case, notes)
    order = list(dict.fromkeys(names.values()))
    if all(re.fullmatch("[0-9]{1,15}", name) for name in order):
        order.sort(key=int)
    for name in order:
        graph.node(name)
    length = _length_column(table, choices, graph)
    direction = table.one("direction")
    ways: dict[str, str] = {}
    for tail, head, row in edges:
        if head:
            cell = direction.cells[row] if direction else ""
            if direction and cell not in ways:
                ways[cell] = _way(table, direction, row)
            way = ways.get(cell, "forth")
            ends = (names[head], names[tail]) if way == "back" else (names[tail], names[head])
            graph.edge(*ends, way == "both", {length.name: length.cells[row]} if length else None)


def _edges(table: Table, notes: Notes) -> list[_Edge]:
    tails, heads = table.one("from"), table.having("to", "neighbours")
    if tails is None or not heads:
        raise ScenarioError("an edge list needs a column “from” and a column “to” (--column).")
    ends = listed(column.name for column in heads)
    notes.read.append(f"Edges go from {shown(tails.name)} to {ends}.")
    entries, known = table.one("entries"), set(tails.cells) - {""}
    edges: list[_Edge] = []
    alone, skipped = [], []
    for row, tail in enumerate(tails.cells):
        names = [
            name
            for column in heads
            if (cell := column.cells[row]) in known or not is_missing(cell)
            for name in (split_list(cell, known) if column.role == "neighbours" else [cell])
        ]
        if not (tail and names):
            cells = [column.cells[row] for column in table.columns if column.cells[row]]
            if not (tail or names) or is_total(" ".join(cells)):
                skipped.append(" ".join(cells))
                continue
            _check_lone_name(table, row, tails, heads)
            alone.append(tail)
        if entries and not is_edge(table, row, entries):
            edges += [_Edge(name, "", row) for name in (tail, *names)]
        else:
            edges += [_Edge(tail, name, row) for name in names or [""]]
        if len(edges) > MAX_EDGE_ENTRIES:
            raise too_many("edges, counting repeats,", MAX_EDGE_ENTRIES)
    if skipped:
        notes.ignored.append(f"Rows that hold no edge: {listed(skipped, 3)}.")
    if alone:
        notes.assumed.append(f"A name alone on its line is a node: {listed(alone)}.")
    return edges


def _check_lone_name(table: Table, row: int, tails: Column, heads: list[Column]) -> None:
    """A name alone is a node without edges, unless it looks like an edge gone wrong."""
    name = tails.cells[row]
    has_details = any(
        not is_missing(column.cells[row]) and column.number > tails.number
        for column in table.having("skip", "length", "direction")
    )
    if not name or has_details:
        raise ScenarioError(
            f"{table.place(row, heads[0] if name else tails)}: the edge lacks a node."
        )
    if marks := set(name) & set(" \t,;"):
        pairs = zip(tails.cells[:1000], heads[0].cells, strict=False)
        marks -= set("".join(tail + head for tail, head in pairs if head))
    if marks and table.grid.separator != ":":
        line = table.lines[row]
        raise ScenarioError(f"line {line}: {shown(name)} is not separated as the others are.")


def _way(table: Table, direction: Column, row: int) -> str:
    cell, word = direction.cells[row], keyword(direction.heading)
    if is_missing(cell) and not direction_of(cell):
        return "forth"
    if way := direction_of(cell):
        return way
    where = table.place(row, direction)
    if (ONE_WAY.fullmatch(word) or TWO_WAY.fullmatch(word)) and len(cell) < 6:
        return "both" if flag(where, cell) == bool(TWO_WAY.fullmatch(word)) else "forth"
    return "both" if is_two_way(where, cell) else "forth"


def _length_column(table: Table, choices: Choices, graph: GraphBuilder) -> Column | None:
    """The column of lengths. The others' numbers are shown to the graph, which offers them."""
    for column in table.having("skip", "entries"):
        if not is_index(table, column) and len(values(column)) and column is not table.columns[0]:
            for cell in list(dict.fromkeys(column.cells))[:50]:
                graph.lengths.see(column.name, cell)
    asked = find_column(table, choices.length) if choices.length else None
    length = table.one("length") or (asked if asked and asked.role == "entries" else None)
    if length:
        graph.lengths.wanted = length.name
        graph.lengths.decimal = choices.decimal or decimal_mark(length.cells)
    return length


def _plain(name: str) -> str:
    """numpy.savetxt writes the node 3 as 3.000000000000000000e+00."""
    return str(int(float(name))) if "e+" in name and is_whole(name) else tidy(name)


def _spellings(
    edges: list[_Edge], counted: Sequence[str], match_case: bool, notes: Notes
) -> dict[str, str]:
    """Each spelling's node, in order of appearance. The commonest spelling is its name."""
    uses = Counter(end for tail, head, _ in edges for end in (tail, head) if end)
    uses.update(counted)
    groups: dict[str, list[str]] = {}
    for spelling in uses:
        groups.setdefault(_plain(spelling) if match_case else folded(_plain(spelling)), []).append(
            spelling
        )
        if len(groups) > MAX_NODES:
            raise too_many("nodes", MAX_NODES)
    names: dict[str, str] = {}
    merged = []
    for spellings in groups.values():
        name = _plain(max(spellings, key=uses.__getitem__))
        names |= dict.fromkeys(spellings, name)
        merged += [f"{tidy(other)} = {name}" for other in spellings if _plain(other) != name]
    if merged:
        notes.assumed.append(
            f"Names that differ only in letter case or form are one node: {listed(merged)}. "
            "They can be kept apart (--match-case)."
        )
    by_letters: dict[str, list[str]] = {}
    for name in dict.fromkeys(names.values()):
        by_letters.setdefault(name.strip(".,;:!?'\" "), []).append(name)
    if alike := [name for group in by_letters.values() if len(group) > 1 for name in group]:
        notes.assumed.append(
            f"These differ only in punctuation, and are kept apart: {listed(alike)}."
        )
    return names
