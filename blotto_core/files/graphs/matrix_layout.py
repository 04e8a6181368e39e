"""Finds an adjacency matrix in a grid: with labels on both sides, one side or neither."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from blotto_core.files.graphs.arrows import has_arrows
from blotto_core.files.graphs.ends import are_twins
from blotto_core.files.limits import too_many
from blotto_core.files.names import NameIndex, keyword, tidy
from blotto_core.files.numbers import DASHES, is_missing, is_number, parse_number
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row
from blotto_core.files.tables.headings import is_total
from blotto_core.files.tables.roles import counts_up
from blotto_core.game.validation import MAX_NODES, ScenarioError

_YES = {"x", "yes", "y", "true", "✓", "✔", "wahr", "vrai"}
_NO = {".", "·", "⋅", "no", "n", "false", "falsch", "faux", "inf", "infinity", "∞"}
# What R, MATLAB and spreadsheets put before the numbers of columns that have no names.
_GENERIC = r"(?:V|X|x|Var|[Cc]ol(?:umn)? ?|A_?)?"


@dataclass(frozen=True)
class Matrix:
    """The rows and columns of entries. ``is_whole`` says that they pair up, in this order."""

    rows: list[Row]
    columns: list[int]
    header: Row | None = None
    label_column: int | None = None
    is_labelled: bool = False  # Whether the same names stand on both sides.
    is_whole: bool = True
    fault: str = ""

    @property
    def is_binary(self) -> bool:
        return _is_binary(self.rows, self.columns)

    @property
    def has_empty_diagonal(self) -> bool:
        return not any(entry(row[at]) for row, at in zip(self.rows, self.columns, strict=False))


def find_matrix(grid: Grid, is_certain: bool = False) -> Matrix | None:
    """The grid's matrix, or None if it looks like an edge list. ``is_certain`` rules that out."""
    if len(grid.rows) > MAX_NODES + TOP_ROWS:
        if is_certain or grid.width > MAX_NODES:
            raise too_many("nodes", MAX_NODES)
        return None
    if has_arrows(grid.rows, blanks=DASHES) and not is_certain:
        return None
    matrix = _labelled(grid, is_certain) or _unlabelled(grid, is_certain)
    if matrix is None and is_certain:
        raise ScenarioError("no matrix was found: expected as many rows of numbers as columns.")
    return matrix


def are_generic(names: Sequence[str]) -> bool:
    """Whether names only number the rows or columns, as 0, 1, 2 and V1, V2, V3 do."""
    return counts_up(names, _GENERIC)


def is_crosstab(corner: str) -> bool:
    """pandas counts an edge list into a matrix with no row for a node that no edge leaves."""
    return keyword(corner) in ("source", "from", "src", "origin")


def entry(cell: str) -> float | None:
    """A cell's number, with ticks and blanks as 1 and 0, or None for other text."""
    return _short_entry(cell) if len(cell) < 100 else None


@functools.lru_cache(maxsize=1024)
def _short_entry(cell: str) -> float | None:
    if cell.lower() in _YES or cell.lower() in _NO or is_missing(cell):
        return float(cell.lower() in _YES)
    return parse_number(cell, "point") if is_number(cell) else None


def _is_binary(rows: Sequence[Row], columns: Sequence[int]) -> bool:
    return all(entry(row[column]) in (0, 1) for row in rows for column in columns)


def _labelled(grid: Grid, is_certain: bool) -> Matrix | None:
    """A matrix under a row of names, with names down its first, second or last column."""
    for index, header in enumerate(grid.rows[: min(TOP_ROWS, len(grid.rows) - 1)]):
        body = grid.rows[index + 1 :]
        if index and is_number(header[0]) and len(grid.rows[index - 1].cells) == len(header.cells):
            break  # This is a row of numbers like any other.
        if len(body) > 1 and _is_total_row(body[-1]):
            body = body[:-1]
        # pandas prints the name of its index on a line of its own.
        if len(body) > 2 and len(body[0].cells) == 1 and body[0][0] not in header.cells:
            body = body[1:]
        width = max(len(row.cells) for row in body)
        # R, and text separated by spaces, leave the corner cell out altogether.
        is_short = len(header.cells) == len(set(header.cells)) == width - 1
        labels = [row[0] for row in body]
        if is_short and (
            NameIndex(labels).find(header[0]) or are_generic(header.cells) or counts_up(labels)
        ):
            header = Row(header.line, ["", *header.cells])
        found = [
            _with_strays(matrix, header, body)
            for at in dict.fromkeys((0, width - 1, *[1] * counts_up(labels)))
            if (matrix := _match_labels(header, body, at))
            and _is_convincing(matrix, header, body, is_certain)
        ]
        found += filter(None, [_numbered_on_one_side(header, body, is_certain)])
        # pandas and R number the rows and the columns of an edge list too.
        is_list = are_generic(header.cells[1:]) and len(body) >= width <= 4 and not is_certain
        if whole := [matrix for matrix in found if matrix.is_whole] or (not is_list and found):
            return whole[0]
    return None


def _is_total_row(row: Row) -> bool:
    """A node may be called "All", but only a total has a number where it meets its own column."""
    return is_total(row[0]) and (keyword(row[0]) != "all" or bool(entry(row.cells[-1])))


def _headings(header: Row, label_column: int | None) -> list[tuple[str, int]]:
    return [(tidy(cell), at) for at, cell in enumerate(header.cells) if cell and at != label_column]


def _match_labels(header: Row, body: list[Row], label_column: int) -> Matrix | None:
    index = NameIndex([tidy(row[label_column]) for row in body if row[label_column]])
    column_of = {index.find(name): at for name, at in _headings(header, label_column)}
    rows = [row for row in body if row[label_column] and tidy(row[label_column]) in column_of]
    columns = [column_of[tidy(row[label_column])] for row in rows]
    return Matrix(rows, columns, header, label_column, is_labelled=True) if rows else None


def _numbered_on_one_side(header: Row, body: list[Row], is_certain: bool) -> Matrix | None:
    """Names that differ between the sides, because R or pandas made one side's up."""
    headings, labels = header.cells[1:], [row[0] for row in body]
    is_indexed = header[0] in ("", "X", "Unnamed: 0")
    if not is_indexed or not len(headings) == len(body) > 1 or not all(headings + labels):
        return None
    matrix = Matrix(body, list(range(1, len(body) + 1)), header, 0)
    if any(entry(row[at]) is None for row in body[:TOP_ROWS] for at in matrix.columns[:TOP_ROWS]):
        return None
    is_like_one = matrix.is_binary or (len(body) > 2 and matrix.has_empty_diagonal)
    is_likely = is_certain or is_like_one or (len(body) > 4 and are_generic(headings))
    is_short_list = are_twins(*headings[:2]) and len(body) < 4 and not matrix.is_binary
    is_numbered = are_generic(headings) or (are_generic(labels) and not is_short_list)
    return matrix if is_likely and is_numbered else None


def _is_convincing(matrix: Matrix, header: Row, body: list[Row], is_certain: bool) -> bool:
    """Whether the names that both sides share are labels, and not a coincidence."""
    size, headings = len(set(matrix.columns)), _headings(header, matrix.label_column)
    sample = [entry(row[at]) for row in matrix.rows[:TOP_ROWS] for at in matrix.columns[:TOP_ROWS]]
    if is_crosstab(header[0]) and len(headings) > 1 and None not in sample:
        return True
    if 2 * sample.count(None) >= len(sample) or 2 * size < len(headings) - 1:
        return False
    if len(headings) > 2 and all(entry(name) in (0, 1) and is_number(name) for name, _ in headings):
        return False
    corner = header[matrix.label_column or 0]
    if is_number(corner):
        # With numbers all round, labels must count the nodes, and be too large for entries.
        counts = {str(number) for number in range(1, len(body) + 1)}
        names = {row[matrix.label_column or 0] for row in matrix.rows}
        counts_nodes = names == counts and len(headings) == len(body) > 1
        return counts_nodes and entry(corner) == 0 and matrix.is_binary
    if not corner or is_certain:
        return size > 1 or (matrix.label_column == 0 and len(body) <= 2)
    # The first line of an edge list also shares a name or two with its first column.
    return size > 2 or size == len(headings) == len(body) == 2


def _with_strays(matrix: Matrix, header: Row, body: list[Row]) -> Matrix:
    """The matrix with the rows and columns of entries whose names are on one side only."""

    def are_entries(label: str, cells: list[str]) -> bool:
        has_entry = any(entry(cell) or is_number(cell) for cell in cells)
        return not is_total(label) and has_entry and None not in map(entry, cells)

    lines = {row.line for row in matrix.rows}
    lone_rows = [
        row
        for row in body
        if row.line not in lines
        and are_entries(" ".join(row.filled), [row[at] for at in matrix.columns])
    ]
    # A column of other numbers, such as sizes, is no node unless a row is astray as well.
    lone_columns = [
        at
        for name, at in _headings(header, matrix.label_column)
        if at not in matrix.columns
        and are_entries(name, [row[at] for row in matrix.rows])
        and (lone_rows or is_crosstab(header[0]) or _is_binary(matrix.rows, [at]))
    ]
    width = max(len(header.cells), (matrix.label_column or 0) + 1)
    long = [row for row in matrix.rows if len(row.cells) > width and is_number(row.cells[-1])]
    return replace(
        matrix,
        rows=matrix.rows + lone_rows,
        columns=matrix.columns + lone_columns,
        is_whole=not long and (is_crosstab(header[0]) or not (lone_rows or lone_columns)),
        fault=f"line {long[0].line} has more entries than the matrix has columns." if long else "",
    )


def _unlabelled(grid: Grid, is_certain: bool) -> Matrix | None:
    """A block of numbers, with names above it, or to its left, or nowhere."""
    body = [row for row in grid.rows if _is_mostly_entries(row) and not is_total(row[0])]
    # An export's details, such as "Rows, 3", and a line with the size are narrower.
    while body and len(body[0].cells) < len(body[-1].cells):
        is_size = set(body[0].cells) == {str(len(body) - 1)} == {str(len(body[-1].cells))}
        if is_number(body[0][0]) and not is_size:
            break
        body.pop(0)
    labels = sum(entry(row[0]) is None or (row[0].isalpha() and len(row[0]) == 1) for row in body)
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
        is_ragged = odd and sum(len(row.cells) != width for row in body) > 1
        if (
            is_like_a_list
            and not is_certain
            and (width <= 4 or above or is_ragged or len(body) > width + 2)
        ):
            return None
        fault = odd and (
            f"line {odd.line} has {len(odd.cells)} entries, but line {body[-1].line} has {width}."
        )
        return replace(matrix, is_whole=False, fault=fault or "")
    if matrix.label_column is not None and above:
        if len(body) < 3 and above[-1][0] and not is_certain:
            return None
        return replace(matrix, header=above[-1], is_whole=False)
    if (
        len(matrix.rows) == 2
        and matrix.is_binary
        and matrix.label_column is None
        and not is_certain
    ):
        fault = (
            "two rows of 0s and 1s could be a matrix or an edge list. Say which (--graph-format)."
        )
        return replace(matrix, is_whole=False, fault=fault)
    # A few short rows of numbers may just as well be edges, with or without weights.
    size, is_like_one = len(matrix.rows), matrix.has_empty_diagonal
    is_large = size > 3 and not (above and not is_like_one and counts_up([row[0] for row in body]))
    return (
        matrix
        if is_certain or is_large or matrix.is_binary or (size == 3 and is_like_one)
        else None
    )


def _is_mostly_entries(row: Row) -> bool:
    cells = (row.cells[1:] or row.cells)[:TOP_ROWS]
    words = ("true", "false", "na", "nan", "inf", "∞")
    return 2 * sum(is_number(cell) or cell.lower() in words for cell in cells) > len(cells)


def _block(body: list[Row], above: Row | None, has_labels: bool) -> Matrix:
    width = len(body[-1].cells)
    columns = list(range(has_labels, width))
    if has_labels:
        return Matrix(body, columns, label_column=0)
    if above and all(above.cells):
        return Matrix(body, columns, above if len(body) == width else None)
    first, *rest = body
    headed = Matrix(rest, columns, first)
    if len(rest) == len(set(first.cells)) == width > 2 and (
        headed.is_binary or headed.has_empty_diagonal or (width > 4 and counts_up(first.cells))
    ):
        return headed
    return Matrix(body, columns)
