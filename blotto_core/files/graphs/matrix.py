"""A graph from an adjacency matrix, read one way or the other."""

import itertools

from blotto_core.files.choices import Axis, Choices, Column, Notes
from blotto_core.files.graphs.builder import GraphBuilder
from blotto_core.files.graphs.matrix_layout import Matrix, are_generic, entry, is_crosstab
from blotto_core.files.names import NameIndex, counted, keyword, listed, tidy
from blotto_core.files.numbers import decimal_mark, is_number
from blotto_core.files.tables.grid import Grid, quoted_rows
from blotto_core.files.tables.roles import Table, settle
from blotto_core.game.validation import ScenarioError, shown

_Sides = tuple[dict[str, int], dict[str, Column]]
ENTRIES = "entries"  # What the sizes of the entries are called, to be asked for as lengths.
_WAYS = {
    "rows": "Read from row to column, as networkx does: an entry in row i, column j is an edge "
    "from i to j. The paper's matrices are the transpose (--matrix columns).",
    "columns": "Read from column to row, as the paper does: an entry in row i, column j is an edge "
    "from j to i. networkx's matrices are the transpose (--matrix rows).",
}


def read_matrix(
    grid: Grid, matrix: Matrix, file_name: str, graph: GraphBuilder, choices: Choices
) -> None:
    notes = graph.notes
    table = _proposed(grid, matrix, choices.graph_format is not None)
    settle(table, file_name, choices, notes)
    used = {row.line for row in (*matrix.rows, matrix.header) if row}
    if others := [row for row in grid.rows if row.line not in used]:
        notes.ignored.append(f"Rows outside the matrix: {quoted_rows(others)}.")

    labels = table.one("node")
    corner = keyword(labels.heading) if labels else ""
    way: Axis = choices.matrix or ("columns" if corner in ("tofrom", "targetsource") else "rows")
    rows, columns = _nodes(table, labels, notes)
    names = list(rows | columns)
    for name in names:
        graph.node(name)
    entries = {
        (i, j) if way == "rows" else (j, i): columns[head].cells[rows[tail]]
        for (i, tail), (j, head) in itertools.product(enumerate(names), repeat=2)
        if tail in rows and head in columns and is_edge(table, rows[tail], columns[head])
    }
    has_sizes = any(entry(cell) != 1 for cell in set(entries.values()))
    graph.lengths.decimal = choices.decimal or decimal_mark(entries.values())
    for (tail, head), cell in sorted(entries.items()):
        size = {ENTRIES: cell if is_number(cell) else 1} if has_sizes or choices.length else None
        graph.edge(names[tail], names[head], False, size)

    notes.matrix = way
    if all(place[::-1] in entries for place in entries):
        notes.read.append("The matrix is symmetric, so it reads the same from rows or columns.")
    else:
        (notes.read if choices.matrix else notes.assumed).append(_WAYS[way])


def is_edge(table: Table, row: int, column: Column) -> bool:
    number = entry(column.cells[row])
    if number is None or number < 0:
        raise ScenarioError(
            f"{table.place(row, column)}: expected 0 or a blank for no edge, or a positive number "
            f"for an edge, got {shown(column.cells[row])}."
        )
    return number > 0


def _proposed(grid: Grid, matrix: Matrix, is_certain: bool) -> Table:
    table = Table.of(grid, "matrix", matrix.header, matrix.rows)
    table.fault, wanted = matrix.fault, set(matrix.columns)
    for at, column in enumerate(table.columns):
        column.role = "node" if at == matrix.label_column else "entries" if at in wanted else "skip"
        if (
            column.role == "skip"
            and any(map(is_number, column.cells))
            and at > min(wanted, default=0)
        ):
            column.doubt = f"The numbers under {shown(column.name)} are no part of the matrix."
    is_sure = matrix.is_labelled and (len(wanted) > 4 or not is_number(matrix.rows[0][0]))
    if wanted and not (is_sure or matrix.is_binary or matrix.has_empty_diagonal or is_certain):
        table.columns[min(wanted)].doubt = (
            "These numbers were read as a matrix. If they are robots, say what the file holds. If "
            "each line is an edge, say so (--graph-format edges)."
        )
    return table


def _nodes(table: Table, labels: Column | None, notes: Notes) -> _Sides:
    """Each node's row and column, in the order of the rows."""
    columns = table.having("entries")
    headings = [tidy(column.heading) for column in columns]
    names = list(map(tidy, labels.cells)) if labels else []
    for side in (headings, names):
        if twice := [name for at, name in enumerate(side) if name and name in side[:at]]:
            raise ScenarioError(f"the matrix has two rows or columns named {shown(twice[0])}.")
    if names and all(headings):
        index = NameIndex(names)
        matched = set(map(index.find, headings))
        numbered = are_generic(headings) + are_generic(names)
        is_made_up = numbered == 2 or (numbered == 1 and matched == {None})
        if len(names) != len(columns) or not is_made_up or matched == {*names}:
            return _paired_by_name(
                table, index, bool(labels and is_crosstab(labels.heading)), notes
            )
        notes.read.append("Rows and columns are named differently, so they are paired in order.")
        if are_generic(names) and (
            not are_generic(headings) or names[0] == "0" != headings[0] == "1"
        ):
            names = headings
    elif len(columns) != len(table.lines):
        raise ScenarioError(
            f"a matrix is square, but this has {counted(len(table.lines), 'row')} and "
            f"{counted(len(columns), 'column')} of numbers. If it is an edge list, say so "
            "(--graph-format)."
        )
    elif not names and not all(headings):
        notes.read.append("The matrix has no labels, so its nodes are numbered from 1.")
        names = [str(number) for number in range(1, len(columns) + 1)]
    names = names or headings
    return {name: at for at, name in enumerate(names)}, dict(zip(names, columns, strict=True))


def _paired_by_name(table: Table, index: NameIndex, may_differ: bool, notes: Notes) -> _Sides:
    """A node whose column is not used loses its row too."""
    columns: dict[str, Column] = {}
    for column in table.having("entries"):
        name = index.find(column.heading) or tidy(column.heading)
        columns[name if name not in columns else column.heading] = column
    left_out = {index.find(column.heading) for column in table.having("skip") if column.heading}
    rows = {
        name: at for at, name in enumerate(index.names) if name in columns or name not in left_out
    }
    sides = (rows, columns, "a row but no column"), (columns, rows, "a column but no row")
    faults = ", and ".join(
        f"{listed(lone)} has {what}"
        for names, others, what in sides
        if (lone := [name for name in names if name not in others])
    )
    if faults and not may_differ:
        raise ScenarioError(f"a matrix needs the same names on both sides, but {faults}.")
    if faults:
        notes.assumed.append(f"Each is a node, though {faults}.")
    return rows, columns
