"""Splits a table of amounts into runs of nodes, each under its own headings."""

from dataclasses import dataclass, field

from blotto_core.files.names import NameIndex
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.headings import is_total, key_word, names_nodes, read_heading
from blotto_core.files.tables.orientation import NodeTable
from blotto_core.game.validation import ScenarioError, shown


@dataclass
class Block:
    """Nodes by row, and each column's heading, which is joined from ``depths`` cells."""

    title: str
    labels: dict[int, str]
    depths: dict[int, int]
    nodes: dict[int, str] = field(default_factory=dict)


def find_blocks(table: NodeTable, nodes: NameIndex, unused: list[str]) -> list[Block]:
    """A table's blocks, from the top. Text that belongs to none is added to ``unused``."""
    return _Finder(table, nodes, unused).blocks()


def keyed(word: str | None, cell: str) -> str:
    """A cell under the heading "player" or "type", as a heading in its own right."""
    return f"{word} {cell}" if word and not read_heading(cell) else str(cell)


def comma_hint(table: NodeTable) -> str:
    if table.grid.separator != ",":
        return ""
    return " If the numbers have decimal commas, separate the cells with semicolons."


class _Finder:
    def __init__(self, table: NodeTable, nodes: NameIndex, unused: list[str]) -> None:
        self.table, self.nodes, self.unused = table, nodes, unused
        self.columns = [at for at in range(len(table.cells[0])) if at != table.node_column]

    def blocks(self) -> list[Block]:
        blocks: list[Block] = []
        above: list[int] = []
        for row, name in enumerate(self.table.names):
            node = self.nodes.find(name) if name else None
            if node is None:
                above.append(row)
                continue
            if not blocks or any(map(self._is_heading, above)):
                blocks.append(self._block(self._header_rows(above, row, is_first=not blocks)))
            else:
                self._skip(above)
            blocks[-1].nodes[row] = node
            above = []
        self._skip(above)
        return blocks

    def _filled(self, row: int) -> list[str]:
        return [cell for cell in self.table.cells[row] if cell]

    def _has_numbers(self, row: int) -> bool:
        return any(is_number(self.table.cells[row][column]) for column in self.columns)

    def _is_heading(self, row: int) -> bool:
        name = self.table.names[row]
        if names_nodes(name) or key_word(name):
            return True
        return not self._has_numbers(row) and any(map(read_heading, self._filled(row)))

    def _header_rows(self, rows: list[int], first_node: int, is_first: bool) -> list[int]:
        """Those of the rows above a node that head it. A misspelt node must not pass for one."""
        headers = [
            row
            for row in rows
            if self._is_heading(row) or self._counts_types(row) or not self._has_numbers(row)
        ]
        last = max((row for row in headers if len(self._filled(row)) > 1), default=-1)
        for row in sorted({*rows} - {*headers}):
            is_above_table = row < last or self._is_set_apart(row, first_node)
            if is_first and self.table.axis == "rows" and is_above_table:
                self.unused.append(" ".join(self._filled(row)))
            else:
                self._skip([row])
        return headers

    def _counts_types(self, row: int) -> bool:
        cells = self._filled(row)
        counts = [str(number) for number in range(1, len(cells) + 1)]
        return not self.table.names[row] and cells == counts

    def _is_set_apart(self, row: int, first_node: int) -> bool:
        """Whether a row is narrower than the nodes' rows, with a blank line between."""
        lines = self.table.grid.rows
        if self.table.axis != "rows" or len(self._filled(row)) >= len(self._filled(first_node)):
            return False
        return lines[first_node].line - lines[row].line > first_node - row

    def _skip(self, rows: list[int]) -> None:
        """Pass over rows that are not nodes, unless their amounts would be lost."""
        for row in rows:
            name, cells = self.table.names[row], self._filled(row)
            if self._has_numbers(row) and not any(map(is_total, cells)):
                fault = (
                    f"{shown(name)} is not a node of the game. {self.nodes.hint(name)}"
                    if name
                    else f"there are amounts, but no node's name.{comma_hint(self.table)}"
                )
                raise ScenarioError(f"{self.table.place(row)}: {fault}")
            if cells:
                self.unused.append(name or " ".join(cells))

    def _block(self, headers: list[int]) -> Block:
        parts: dict[int, list[str]] = {column: [] for column in self.columns}
        titles = [self.table.title]
        wide = [row for row in headers if len(self._filled(row)) > 1]
        first_heading = next(
            (row for row in wide if self._is_heading(row)), wide[-1] if wide else -1
        )
        for row in headers:
            name, text = self.table.names[row], " ".join(self._filled(row))
            is_alone = len(self._filled(row)) == 1
            names_player = read_heading(text).player
            # A player's name alone above other headings is a merged cell, and no title.
            if (is_alone and name) or (row < first_heading and not (is_alone and names_player)):
                titles.append(text)
                if text and not names_player and not names_nodes(text):
                    self.unused.append(text)
                continue
            for column in self.columns:
                if cell := self.table.cells[row][column]:
                    parts[column].append(keyed(key_word(name), cell))
        return Block(
            " ".join(titles),
            {column: " ".join(words) for column, words in parts.items()},
            {column: len(words) for column, words in parts.items()},
        )
