"""A table's cells as text, wherever they came from."""

from collections.abc import Iterable
from dataclasses import dataclass

from blotto_core.files.limits import MAX_COLUMNS, MAX_ITEMS, MAX_ROWS, too_many
from blotto_core.files.names import listed

TOP_ROWS = 30  # Titles and headers are looked for this far down.


@dataclass(frozen=True, slots=True)
class Row:
    """A row that is not blank, without its trailing blank cells."""

    line: int
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    """Rows of cells. ``margin`` counts the blank columns that were cut from the left.

    ``separator`` is empty for a sheet, and for text with a single column.
    """

    rows: list[Row]
    separator: str = ""
    sheet: str = ""
    margin: int = 0

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    def column_names(self, columns: Iterable[int], header: Row | None) -> list[str]:
        return [(header and header[at]) or f"column {at + self.margin + 1}" for at in columns]

    def place(self, line: int, column: int) -> str:
        """A cell's address for a message."""
        number, letters = column + self.margin + 1, ""
        if not self.sheet:
            return f"line {line}, column {number}"
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"cell {letters}{line}"


def make_grid(lines: Iterable[tuple[int, list[str]]], separator: str = "", sheet: str = "") -> Grid:
    rows: list[Row] = []
    count = 0
    for line, cells in lines:
        count += len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise too_many("columns", MAX_COLUMNS)
        if count > MAX_ITEMS:
            raise too_many("cells", MAX_ITEMS)
        if cells:
            rows.append(Row(line, cells))
            if len(rows) > MAX_ROWS:
                raise too_many("rows", MAX_ROWS)
    margin = 0
    while rows and not any(row.cells[margin] for row in rows):
        margin += 1
    if margin:
        rows = [Row(row.line, row.cells[margin:]) for row in rows]
    return Grid(rows, separator, sheet, margin)


def quoted_rows(rows: Iterable[Row]) -> str:
    return listed((" ".join(row.filled) for row in rows), most=3)
