"""The edges of an adjacency matrix, read one way or the other."""

from blotto_core.files.choices import Axis, Choices
from blotto_core.files.graphs.builder import GraphBuilder
from blotto_core.files.graphs.matrix_layout import Matrix, entry, named_twice
from blotto_core.files.names import keyword
from blotto_core.files.tables.grid import Grid, quoted_rows
from blotto_core.game.validation import ScenarioError, shown

_WAYS = {
    "rows": "Read from row to column, as networkx does: an entry in row i, column j is an edge "
    "from i to j. The paper's matrices are the transpose (--matrix columns).",
    "columns": "Read from column to row, as the paper does: an entry in row i, column j is an edge "
    "from j to i. networkx's matrices are the transpose (--matrix rows).",
}


def read_matrix(grid: Grid, matrix: Matrix, graph: GraphBuilder, choices: Choices) -> None:
    notes = graph.notes
    corner = keyword(matrix.header[matrix.label_column or 0]) if matrix.header else ""
    way: Axis = choices.matrix or ("columns" if corner in ("tofrom", "targetsource") else "rows")
    for name in matrix.names:
        if name in graph.labels:
            raise named_twice(name)
        graph.node(name)
    entries = _positive_entries(grid, matrix)
    for tail, head in sorted(place if way == "rows" else place[::-1] for place in entries):
        graph.edge(matrix.names[tail], matrix.names[head])

    notes.matrix = way
    if all(place[::-1] in entries for place in entries):
        notes.read.append("The matrix is symmetric, so it reads the same from rows or columns.")
    else:
        (notes.read if choices.matrix else notes.assumed).append(_WAYS[way])
    if matrix.header is None and matrix.label_column is None:
        notes.read.append("The matrix has no labels, so its nodes are numbered from 1.")
    if set(entries.values()) - {1}:
        notes.ignored.append("The sizes of the entries: every entry above 0 is an edge.")
    _report_surroundings(grid, matrix, graph)


def _positive_entries(grid: Grid, matrix: Matrix) -> dict[tuple[int, int], float]:
    entries = {}
    for i, row in enumerate(matrix.rows):
        for j, column in enumerate(matrix.columns):
            number = entry(row[column])
            if number is None or number < 0:
                raise ScenarioError(
                    f"{grid.place(row.line, column)}: expected 0 or a blank for no edge, or a "
                    f"positive number for an edge, got {shown(row[column])}."
                )
            if number:
                entries[i, j] = number
    return entries


def _report_surroundings(grid: Grid, matrix: Matrix, graph: GraphBuilder) -> None:
    used = {row.line for row in (*matrix.rows, matrix.header) if row}
    if others := [row for row in grid.rows if row.line not in used]:
        graph.notes.ignored.append(f"Rows outside the matrix: {quoted_rows(others)}.")
    filled = {column for row in matrix.rows for column, cell in enumerate(row.cells) if cell}
    spare = filled - {*matrix.columns, matrix.label_column}
    graph.unused("Columns outside the matrix", grid.column_names(spare, matrix.header))
