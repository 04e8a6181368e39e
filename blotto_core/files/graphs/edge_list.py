"""A table with an edge in each row."""

import re
from collections import Counter

from blotto_core.files.choices import Choices, Notes
from blotto_core.files.graphs.builder import EDGE_TYPES, GraphBuilder, is_two_way
from blotto_core.files.graphs.list_layout import ListLayout, find_list
from blotto_core.files.limits import MAX_EDGE_ENTRIES, too_many
from blotto_core.files.names import folded, listed, tidy
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.delimited import COMMENT
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row, quoted_rows
from blotto_core.files.tables.headings import is_total
from blotto_core.game.validation import MAX_NODES, ScenarioError, shown

_ARROW = re.compile(r"(<->|↔|-->|->|→|<-|←|\s--\s|\s-\s)")

_Edge = tuple[str, str, bool]  # Tail, head (empty for a node alone), and whether it is two-way.


def read_edge_list(grid: Grid, graph: GraphBuilder, choices: Choices) -> None:
    notes = graph.notes
    rows = _without_comments(grid.rows, notes)
    last_rows = rows[-TOP_ROWS:]
    if 2 * sum(map(_has_arrow, last_rows)) > len(last_rows):
        edges = _arrow_edges(rows, notes)
    else:
        edges = _column_edges(grid, find_list(rows, grid.separator, choices.header, notes), graph)
    if not any(head for _, head, _ in edges):
        raise ScenarioError(
            "no edges were found. An edge list has two names on each line, separated by a "
            "comma, a tab or a space."
        )
    names = _spellings(edges, choices.match_case, notes)
    order = list(dict.fromkeys(names.values()))
    if all(re.fullmatch("[0-9]{1,15}", name) for name in order):
        order.sort(key=int)
    for name in order:
        graph.node(name)
    for tail, head, both_ways in edges:
        if head:
            graph.edge(names[tail], names[head], both_ways)
    if alone := [tail for tail, head, _ in edges if not head]:
        notes.assumed.append(f"A name alone on its line is a node: {listed(alone)}.")


def _without_comments(rows: list[Row], notes: Notes) -> list[Row]:
    comments = {row.line: row for row in rows if COMMENT.match(row[0])}
    if comments:
        notes.ignored.append(f"Comments: {quoted_rows(comments.values())}.")
    return [row for row in rows if row.line not in comments]


def _has_arrow(row: Row) -> bool:
    """Whether an arrow joins the row's names. Inside one of several cells it is part of a name."""
    if len(row.cells) == 1:
        return bool(_ARROW.search(row[0]))
    return any(cell in ("-", "--") or _ARROW.fullmatch(cell) for cell in row.cells[1:-1])


def _arrow_edges(rows: list[Row], notes: Notes) -> list[_Edge]:
    """The edges of lines like ``a -> b -> c``."""
    edges: list[_Edge] = []
    titles = []
    for row in rows:
        parts = [part.strip() for part in _ARROW.split(" ".join(row.filled))]
        if not all(parts):
            raise ScenarioError(f"line {row.line}: an arrow needs a name at each end.")
        if len(parts) == 1 and edges:
            edges.append((parts[0], "", False))
        elif len(parts) == 1:
            titles.append(row)
        for tail, arrow, head in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            ends = (head, tail) if arrow in ("<-", "←") else (tail, head)
            edges.append((*ends, arrow in ("<->", "↔", "--", "-")))
        if len(edges) > MAX_EDGE_ENTRIES:
            raise too_many("edges, counting repeats,", MAX_EDGE_ENTRIES)
    if titles:
        notes.ignored.append(f"Above the list: {quoted_rows(titles)}.")
    return edges


def _column_edges(grid: Grid, layout: ListLayout, graph: GraphBuilder) -> list[_Edge]:
    notes, header, tail, head = graph.notes, layout.header, layout.tail, layout.head
    if header:
        notes.read.append(f"Edges go from {shown(header[tail])} to {shown(header[head])}.")
    else:
        notes.read.append("Edges go from the first name on a line to the second.")
        _refuse_adjacency_list(layout.rows)
    type_column = _type_column(layout)
    edges: list[_Edge] = []
    skipped = []
    filled: set[int] = set()
    for row in layout.rows:
        ends = row[tail], row[head]
        if not all(ends):
            if not any(ends) or is_total(" ".join(row.filled)):
                skipped.append(row)
                continue
            _check_lone_name(grid, layout, row)
        edge_type = "" if type_column is None else row[type_column]
        edges.append((*ends, bool(edge_type) and is_two_way(f"line {row.line}", edge_type)))
        if len(row.cells) > 2:
            filled.update(at for at, cell in enumerate(row.cells) if cell not in ("", "{}"))
    if skipped:
        notes.ignored.append(f"Rows that hold no edge: {quoted_rows(skipped)}.")
    spare = grid.column_names(filled - {tail, head, type_column}, header)
    graph.unused("Columns (an edge has no weight in this game)", spare)
    return edges


def _type_column(layout: ListLayout) -> int | None:
    """The column in which Gephi says whether each edge is directed."""
    for row in layout.rows[:TOP_ROWS]:
        for column, cell in enumerate(row.cells):
            if column not in (layout.tail, layout.head) and cell.lower() in EDGE_TYPES:
                return column
    return None


def _check_lone_name(grid: Grid, layout: ListLayout, row: Row) -> None:
    """A name alone is a node without edges, unless it looks like an edge gone wrong."""
    name = row[layout.tail]
    if not name or len(row.filled) > 1:
        missing = layout.head if name else layout.tail
        raise ScenarioError(f"{grid.place(row.line, missing)}: the edge lacks a node.")
    pairs = (each for each in layout.rows[:TOP_ROWS] if len(each.cells) > 1)
    if marks := set(name) & set(" \t,;"):
        marks -= set("".join(each[layout.tail] + each[layout.head] for each in pairs))
    if marks:
        raise ScenarioError(f"line {row.line}: {shown(name)} is not separated as the others are.")


def _refuse_adjacency_list(rows: list[Row]) -> None:
    names = {cell for row in rows for cell in row.cells[:2]} - {""}
    if len(rows) == 1:  # Perhaps a header alone, whose third name has had no chance to return.
        names |= {cell for cell in rows[0].cells if not cell.startswith("{")}
    is_ragged = len({len(row.cells) for row in rows if len(row.cells) > 1}) > 1
    for row in rows:
        third = next((cell for cell in row.cells[2:] if cell in names), None)
        # One number more is a weight, even if a node has that number for a name.
        could_be_weight = not is_ragged or len(row.cells) == 3
        if third and not (could_be_weight and is_number(third)) and not COMMENT.match(row[2]):
            raise ScenarioError(
                f"line {row.line} names more than two nodes. An edge list has one edge on each "
                "line: write a line for each neighbour, or add the header source, target."
            )


def _spellings(edges: list[_Edge], match_case: bool, notes: Notes) -> dict[str, str]:
    """Each spelling's node, in order of appearance. The commonest spelling is its name."""
    uses = Counter(end for tail, head, _ in edges for end in (tail, head) if end)
    groups: dict[str, list[str]] = {}
    for spelling in uses:
        groups.setdefault(tidy(spelling) if match_case else folded(spelling), []).append(spelling)
        if len(groups) > MAX_NODES:
            raise too_many("nodes", MAX_NODES)
    names: dict[str, str] = {}
    merged = []
    for spellings in groups.values():
        name = tidy(max(spellings, key=uses.__getitem__))
        names |= dict.fromkeys(spellings, name)
        merged += [f"{tidy(other)} = {name}" for other in spellings if tidy(other) != name]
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
