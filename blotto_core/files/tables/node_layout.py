"""Finds a table of nodes in a grid: its rows, and one heading for each column.

Headings may be merged, or take several rows. Tables that stand under one another become one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from blotto_core.files.choices import Choices, Column, Notes
from blotto_core.files.limits import MAX_AMOUNT_CELLS, MAX_COLUMNS, too_many
from blotto_core.files.names import NameIndex, listed
from blotto_core.files.numbers import is_missing, is_number
from blotto_core.files.tables.grid import Grid
from blotto_core.files.tables.headings import is_total, key_word, node_word, read_heading
from blotto_core.files.tables.orientation import NodeLines, orient
from blotto_core.files.tables.roles import Table, counts_up


@dataclass
class _Block:
    """Rows of nodes under their headings, each of which is joined from ``depths`` cells."""

    title: str
    headings: list[str]
    depths: list[int]
    rows: list[int] = field(default_factory=list)


def node_table(grid: Grid, nodes: NameIndex, choices: Choices, notes: Notes) -> Table:
    """The table, in which only the column that names the nodes has its role yet."""
    lines = orient(grid, nodes, choices, notes)
    finder = _Finder(lines)
    blocks = finder.blocks()
    if finder.unused:
        notes.ignored.append(f"Around the table: {listed(dict.fromkeys(finder.unused))}.")
    rows = [row for block in blocks for row in block.rows]
    first_number = 1 if lines.is_turned else grid.margin + 1
    columns: dict[tuple[int, str], Column] = {}
    done = 0
    for block in blocks:
        for at, heading in enumerate(_with_players(block, lines)):
            key = at, "" if at == lines.node_column else heading
            if key not in columns:
                if len(columns) == MAX_COLUMNS or len(columns) * len(rows) > 10 * MAX_AMOUNT_CELLS:
                    raise too_many("cells in a table of amounts", MAX_AMOUNT_CELLS)
                role = "node" if at == lines.node_column else "skip"
                columns[key] = Column(first_number + len(columns), heading, [""] * len(rows), role)
            cells = [lines.cells[row][at] for row in block.rows]
            columns[key].cells[done : done + len(cells)] = cells
        done += len(block.rows)
    own = (
        [heading for heading in blocks[0].headings if read_heading(heading).player]
        if blocks
        else []
    )
    twice = [heading for heading in own if own.count(heading) > 1]
    fault = f"the table has the same heading twice: {listed(twice[:1])}." if twice else ""
    places = rows if lines.is_turned else [lines.grid.rows[row].line for row in rows]
    origins = [at for at, _ in columns] if len(blocks) > 1 else None
    return Table(
        lines.grid, "nodes", list(columns.values()), places, lines.is_turned, origins, fault
    )


def _with_players(block: _Block, lines: NodeLines) -> list[str]:
    """A player named in a title, in a merged cell or on a line alone also heads what follows."""
    headings = list(block.headings)
    player, heads_all, depth = read_heading(block.title).player, True, 0
    for at, heading in enumerate(headings):
        cells = [cell for row in block.rows if not is_missing(cell := lines.cells[row][at])]
        meaning = read_heading(heading)
        if meaning.player and at != lines.node_column:
            player, heads_all, depth = meaning.player, not cells, block.depths[at]
        elif player and (meaning or any(map(is_number, cells))) and at != lines.node_column:
            is_other = meaning.is_weight or key_word(heading) or node_word(heading)
            is_other = is_other or (at < (lines.node_column or 0) and counts_up(cells))
            if not is_other and (heads_all or meaning.robot_type or 0 < block.depths[at] < depth):
                headings[at] = f"Player {player} {heading}".strip()
    return headings


class _Finder:
    def __init__(self, lines: NodeLines) -> None:
        self.lines = lines
        self.unused: list[str] = []

    def blocks(self) -> list[_Block]:
        blocks: list[_Block] = []
        above: list[int] = []
        for row, is_node in enumerate(self.lines.is_node):
            if not is_node:
                above.append(row)
                continue
            if not blocks or any(map(self._is_heading, above)):
                headers, above = self._header_rows(above, row, is_first=not blocks)
                blocks.append(self._block(headers))
            blocks[-1].rows += [*self._strays(above), row]
            above = []
        if blocks:
            blocks[-1].rows += self._strays(above)
        return blocks

    def _name(self, row: int) -> str:
        at = self.lines.node_column
        return "" if at is None else self.lines.cells[row][at]

    def _filled(self, row: int) -> list[str]:
        return [cell for cell in self.lines.cells[row] if cell]

    def _has_numbers(self, row: int) -> bool:
        cells = enumerate(self.lines.cells[row])
        return any(is_number(cell) for at, cell in cells if at != self.lines.node_column)

    def _is_heading(self, row: int) -> bool:
        if node_word(self._name(row)) or key_word(self._name(row)):
            return True
        return not self._has_numbers(row) and any(map(read_heading, self._filled(row)))

    def _header_rows(
        self, rows: list[int], first_node: int, is_first: bool
    ) -> tuple[list[int], list[int]]:
        """The rows above a node that head it, and the others. A misspelt node is no heading."""
        headers = [row for row in rows if self._is_heading(row) or not self._has_numbers(row)]
        wide = [row for row in headers if len(self._filled(row)) > 1]
        others = []
        for row in sorted({*rows} - {*headers}):
            is_above_table = row < max(wide, default=-1) or self._is_set_apart(row, first_node)
            numbers_columns = counts_up(self._filled(row)) and self._name(row) in ("", "0")
            if numbers_columns and row < max(wide, default=-1):
                continue  # An index, in a table that is turned.
            if numbers_columns or (is_first and not wide and not self._name(row) and row == 0):
                headers.append(row)
            elif is_first and not self.lines.is_turned and is_above_table:
                self.unused.append(" ".join(self._filled(row)))
            else:
                others.append(row)
        return sorted(headers), others

    def _is_set_apart(self, row: int, first_node: int) -> bool:
        """Whether a row is narrower than the nodes' rows, with a blank line between."""
        if self.lines.is_turned or len(self._filled(row)) >= len(self._filled(first_node)):
            return False
        rows = self.lines.grid.rows
        return rows[first_node].line - rows[row].line > first_node - row

    def _strays(self, rows: list[int]) -> list[int]:
        """Those of the rows that name no node but must be kept, lest their amounts be lost."""
        kept = []
        for row in rows:
            if self._has_numbers(row) and not any(map(is_total, self._filled(row))):
                kept.append(row)
            elif self._filled(row):
                self.unused.append(self._name(row) or " ".join(self._filled(row)))
        return kept

    def _block(self, headers: list[int]) -> _Block:
        parts: list[list[str]] = [[] for _ in self.lines.cells[0]]
        titles = [self.lines.title]
        wide = [row for row in headers if len(self._filled(row)) > 1]
        first_heading = next(filter(self._is_heading, wide), wide[-1] if wide else -1)
        for row in headers:
            name, text = self._name(row), " ".join(self._filled(row))
            is_alone, names_player = len(self._filled(row)) == 1, read_heading(text).player
            cells = self.lines.cells[row]
            # A player's name alone above other headings is a merged cell, and no title.
            if row in wide[-2:-1] and _is_merged(cells, self.lines.cells[wide[-1]]):
                cells = _spread(cells, self.lines.cells[wide[-1]])
            elif (is_alone and name and not node_word(name)) or (
                row < first_heading and not (is_alone and names_player)
            ):
                titles.append(text)
                self.unused += [text] if text and not names_player else []
                continue
            word = key_word(name)
            for at, cell in enumerate(cells):
                if at == self.lines.node_column:
                    parts[at] = [cell] if cell and not word else parts[at]
                elif cell:
                    parts[at].append(
                        f"{word} {cell}"
                        if word and not (read_heading(cell) or key_word(cell))
                        else cell
                    )
        return _Block(" ".join(titles), list(map(" ".join, parts)), list(map(len, parts)))


def _is_merged(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether two names, such as Blue and Red, each stand over the same run of headings."""
    names = [at for at, cell in enumerate(upper) if cell]
    return len(names) == 2 and names[1] > names[0] + 1 and lower[names[0]] == lower[names[1]] != ""


def _spread(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    cells = list(upper)
    for at in range(1, len(cells)):
        if not cells[at] and lower[at] and lower.count(lower[at]) > 1:
            cells[at] = cells[at - 1]
    return cells
