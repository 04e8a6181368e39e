"""Finds an adjacency matrix in a grid: with labels on both sides, one side or neither."""

import functools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from blotto_core.files.limits import too_many
from blotto_core.files.names import NameIndex, counted, listed, tidy
from blotto_core.files.numbers import is_number, parse_number
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row
from blotto_core.files.tables.headings import is_total
from blotto_core.game.validation import MAX_NODES, ScenarioError, shown

_YES = {"x", "yes", "y", "true", "✓", "✔", "wahr", "vrai"}
_NO = {"", "-", "–", "—", ".", "no", "n", "false", "falsch", "faux"}


@dataclass(frozen=True)
class Matrix:
    """Each node's name, row and column, in the order of the rows."""

    names: list[str]
    rows: list[Row]
    columns: list[int]
    header: Row | None = None
    label_column: int | None = None

    @property
    def is_labelled(self) -> bool:
        return self.header is not None and self.label_column is not None

    @property
    def is_binary(self) -> bool:
        return _is_binary(self.rows, self.columns)

    @property
    def has_empty_diagonal(self) -> bool:
        return not any(entry(row[at]) for row, at in zip(self.rows, self.columns, strict=True))


def find_matrix(grid: Grid, is_certain: bool = False) -> Matrix | None:
    """The grid's matrix, or None if it looks like an edge list. ``is_certain`` rules that out."""
    if len(grid.rows) > MAX_NODES + TOP_ROWS:
        if is_certain or grid.width > MAX_NODES:
            raise too_many("nodes", MAX_NODES)
        return None
    matrix = _labelled(grid, is_certain) or _unlabelled(grid, is_certain)
    if matrix is None and is_certain:
        raise ScenarioError("no matrix was found: expected as many rows of numbers as columns.")
    return matrix


def entry(cell: str) -> float | None:
    """A cell's number, with ticks and blanks as 1 and 0, or None for other text."""
    return _short_entry(cell) if len(cell) < 100 else None


@functools.lru_cache(maxsize=1024)
def _short_entry(cell: str) -> float | None:
    if cell.lower() in _YES or cell.lower() in _NO:
        return float(cell.lower() in _YES)
    return parse_number(cell, "point") if is_number(cell) else None


def named_twice(name: str) -> ScenarioError:
    return ScenarioError(f"the matrix has two rows or columns named {shown(name)}.")


def _is_binary(rows: Sequence[Row], columns: Sequence[int]) -> bool:
    return all(entry(row[column]) in (0, 1) for row in rows for column in columns)


def _labelled(grid: Grid, is_certain: bool) -> Matrix | None:
    """A matrix under a row of names, with the same names down its first or last column."""
    for index, header in enumerate(grid.rows[: min(TOP_ROWS, len(grid.rows) - 1)]):
        body = grid.rows[index + 1 :]
        if len(body) > 1 and is_total(body[-1][0]):
            body = body[:-1]
        width = max(len(row.cells) for row in body)
        # R, and text separated by spaces, leave the corner cell out altogether.
        is_short = len(header.cells) == len(set(header.cells)) == width - 1
        if is_short and NameIndex(row[0] for row in body).find(header[0]):
            header = Row(header.line, ["", *header.cells])
        for label_column in dict.fromkeys((0, width - 1)):
            matrix = _match_labels(header, body, label_column)
            if matrix and _is_convincing(matrix, header, body, is_certain):
                _check_both_sides(matrix, header, body)
                return matrix
    return None


def _headings(header: Row, label_column: int | None) -> list[tuple[str, int]]:
    return [(tidy(cell), at) for at, cell in enumerate(header.cells) if cell and at != label_column]


def _match_labels(header: Row, body: list[Row], label_column: int) -> Matrix | None:
    column_of = dict(_headings(header, label_column))
    index = NameIndex(column_of)
    matched = [(row, name) for row in body if (name := index.find(row[label_column]))]
    if not matched:
        return None
    return Matrix(
        [tidy(row[label_column]) for row, _ in matched],
        [row for row, _ in matched],
        [column_of[name] for _, name in matched],
        header,
        label_column,
    )


def _is_convincing(matrix: Matrix, header: Row, body: list[Row], is_certain: bool) -> bool:
    """Whether the names that both sides share are labels, and not a coincidence."""
    size, headings = len(set(matrix.columns)), _headings(header, matrix.label_column)
    sample = [entry(row[at]) for row in matrix.rows[:TOP_ROWS] for at in matrix.columns[:TOP_ROWS]]
    if 2 * sample.count(None) >= len(sample) or 2 * size < len(headings) - 1:
        return False
    if len(headings) > 2 and all(entry(name) in (0, 1) and is_number(name) for name, _ in headings):
        return False
    corner = header[matrix.label_column or 0]
    if is_number(corner):
        # With numbers all round, labels must count the nodes, and be too large for entries.
        counts = {str(number) for number in range(1, len(body) + 1)}
        counts_nodes = set(matrix.names) == counts and len(headings) == len(body) > 1
        return counts_nodes and entry(corner) == 0 and matrix.is_binary
    if not corner or is_certain:
        return size > 1 or (matrix.label_column == 0 and len(body) <= 2)
    # The first line of an edge list also shares a name or two with its first column.
    return size > 2 or size == len(headings) == len(body) == 2


def _check_both_sides(matrix: Matrix, header: Row, body: list[Row]) -> None:
    headings = _headings(header, matrix.label_column)
    for names in ([name for name, _ in headings], [header[at] for at in matrix.columns]):
        name, uses = Counter(names).most_common(1)[0]
        if uses > 1:
            raise named_twice(name)

    def are_entries(label: str, cells: list[str]) -> bool:
        has_entry = any(entry(cell) or is_number(cell) for cell in cells)
        return not is_total(label) and has_entry and None not in map(entry, cells)

    lines = {row.line for row in matrix.rows}
    lone_rows = [
        row[matrix.label_column or 0]
        for row in body
        if row.line not in lines
        and are_entries(" ".join(row.filled), [row[at] for at in matrix.columns])
    ]
    # A column of other numbers, such as sizes, is no node unless a row is astray as well.
    lone_columns = [
        name
        for name, at in headings
        if at not in matrix.columns
        and are_entries(name, [row[at] for row in matrix.rows])
        and (lone_rows or _is_binary(matrix.rows, [at]))
    ]
    if lone_rows or lone_columns:
        raise _sides_differ(lone_rows, lone_columns)
    width = max(len(header.cells), (matrix.label_column or 0) + 1)
    for row in matrix.rows:
        if len(row.cells) > width and is_number(row.cells[-1]):
            raise ScenarioError(f"line {row.line} has more entries than the matrix has columns.")


def _sides_differ(lone_rows: list[str], lone_columns: list[str]) -> ScenarioError:
    sides = (lone_rows, "a row but no column"), (lone_columns, "a column but no row")
    faults = ", and ".join(f"{listed(names)} has {what}" for names, what in sides if names)
    return ScenarioError(f"a matrix needs the same names on both sides, but {faults}.")


def _unlabelled(grid: Grid, is_certain: bool) -> Matrix | None:
    """A block of numbers, with names above it, or to its left, or nowhere."""
    body = [row for row in grid.rows if _is_mostly_numbers(row) and not is_total(row[0])]
    # An export's details, such as "Rows, 3", are narrower than what follows.
    while body and len(body[0].cells) < len(body[-1].cells) and not is_number(body[0][0]):
        body.pop(0)
    labels = sum(entry(row[0]) is None or row[0].isalpha() for row in body)
    if not body or (0 < labels < len(body) and len(body[-1].cells) <= 3 and not is_certain):
        return None
    width, lines = len(body[-1].cells), {row.line for row in body}
    others = [row for row in grid.rows if row.line not in lines and not is_total(row[0])]
    # In an edge list, only some lines may happen to be numbers.
    if width <= 3 and not is_certain and sum(len(row.filled) == width for row in others) > 1:
        return None
    above = [row for row in grid.rows if row.line < body[0].line and len(row.cells) == width]
    matrix = _block(body, above[-1] if above else None, has_labels=2 * labels > len(body))

    odd = next((row for row in body if len(row.cells) != width), None)
    if odd or len(matrix.rows) != len(matrix.columns):
        is_like_a_list = len(matrix.columns) <= 2 or len(body) == 1 or not matrix.is_binary
        if is_like_a_list and not is_certain and (width <= 4 or above):
            return None
        raise ScenarioError(
            f"line {odd.line} has {len(odd.cells)} entries, but line {body[-1].line} has {width}."
            if odd
            else f"a matrix is square, but this has {counted(len(matrix.rows), 'row')} and "
            f"{counted(len(matrix.columns), 'column')} of numbers. If it is an edge list, say "
            "so (--graph-format)."
        )
    if matrix.label_column is not None and above:
        if len(body) < 3 and above[-1][0] and not is_certain:
            return None
        raise _sides_differ(matrix.names, above[-1].cells[1:])
    return matrix if is_certain or _outweighs_an_edge_list(matrix) else None


def _is_mostly_numbers(row: Row) -> bool:
    cells = (row.cells[1:] or row.cells)[:TOP_ROWS]
    return 2 * sum(map(is_number, cells)) > len(cells)


def _block(body: list[Row], above: Row | None, has_labels: bool) -> Matrix:
    width = len(body[-1].cells)
    columns = list(range(has_labels, width))
    if has_labels:
        return Matrix([tidy(row[0]) for row in body], body, columns, label_column=0)
    if above and all(above.cells) and len(body) == width:
        return Matrix(list(map(tidy, above.cells)), body, columns, above)
    first, *rest = body
    if len(rest) == len(set(first.cells)) == width > 2 and _is_binary(rest, columns):
        return Matrix(list(map(tidy, first.cells)), rest, columns, first)
    return Matrix([str(number) for number in range(1, len(body) + 1)], body, columns)


def _outweighs_an_edge_list(matrix: Matrix) -> bool:
    """Two or three short rows of numbers may just as well be edges, with or without weights."""
    size = len(matrix.names)
    if size == 2 and matrix.is_binary and matrix.label_column is None:
        raise ScenarioError(
            "two rows of 0s and 1s could be a matrix or an edge list. Say which (--graph-format)."
        )
    return size > 3 or matrix.is_binary or (size == 3 and matrix.has_empty_diagonal)
