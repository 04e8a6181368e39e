"""Finds the nodes in a table of amounts, and turns it so that each has a row."""

from dataclasses import dataclass, replace

from blotto_core.files.choices import Axis, Choices, Notes
from blotto_core.files.limits import MAX_AMOUNT_CELLS, too_many
from blotto_core.files.names import NameIndex, counted, listed
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row, quoted_rows
from blotto_core.files.tables.headings import is_total, key_word, names_nodes, read_heading
from blotto_core.game.validation import ScenarioError

BLANKS = ("", "-", "–", "—")

_Lines = list[list[str]]  # A grid's rows, or its columns, all of one length.
_NO_NAMES = (0, 0)


@dataclass(frozen=True)
class NodeTable:
    """A grid with a row per node. ``names`` has, for each row, what stands in the nodes' place.

    ``axis`` says what those rows are in the file, and ``title`` is text above them all.
    """

    grid: Grid
    axis: Axis
    names: list[str]
    cells: _Lines
    node_column: int | None
    title: str = ""

    def place(self, row: int, column: int | None = None) -> str:
        """The address in the file of a cell, by default the one with the row's name."""
        if column is None:
            column = self.node_column or 0
        if self.axis == "columns":
            row, column = column, row
        return self.grid.place(self.grid.rows[row].line, column)


def orient(grid: Grid, nodes: NameIndex, choices: Choices, notes: Notes) -> NodeTable:
    width = grid.width
    if len(grid.rows) * width > MAX_AMOUNT_CELLS:
        raise too_many("cells in a table of amounts", MAX_AMOUNT_CELLS)
    rows = [[row[column] for column in range(width)] for row in grid.rows]
    columns = [list(column) for column in zip(*rows, strict=True)]
    is_bare = all(rows[0]) and all(is_number(cell) for row in grid.rows for cell in row.filled)

    def best(lines: _Lines, count: int, axis: Axis) -> tuple[tuple[int, int], int]:
        if choices.nodes_in not in (None, axis) or len(lines) == 1:
            return _NO_NAMES, 0
        scores = [_score(lines, at, axis, nodes, is_bare) for at in range(min(count, len(lines)))]
        return max(scores), scores.index(max(scores))

    down, column = best(columns, width, "rows")
    across, row = best(rows, TOP_ROWS, "columns")
    if down == across == _NO_NAMES:
        return _in_node_order(grid, rows, columns, nodes, choices, notes)
    if down == across and not names_nodes(rows[row][column]):
        raise ScenarioError(
            "the nodes' names head both the rows and the columns. Write “node” or “type” in the "
            "corner to say what the rows are, or choose where the nodes are (--nodes-in)."
        )
    if down >= across:
        return NodeTable(grid, "rows", columns[column], rows, column)
    if titles := grid.rows[:row]:
        notes.ignored.append(f"Above the table: {quoted_rows(titles)}.")
    return NodeTable(
        replace(grid, rows=grid.rows[row:]),
        "columns",
        rows[row],
        [line[row:] for line in columns],
        node_column=0,
        title=" ".join(cell for title in titles for cell in title.filled),
    )


def _score(
    lines: _Lines, index: int, axis: Axis, nodes: NameIndex, is_bare: bool
) -> tuple[int, int]:
    """How many nodes a row or column names, and how sure it is that those are names."""
    line = lines[index]
    found = {place: node for place, cell in enumerate(line) if cell and (node := nodes.find(cell))}
    if not found:
        return _NO_NAMES
    first, last, distinct = min(found), max(found), set(found.values())
    heading = next((cell for cell in reversed(line[:first]) if cell), "")
    other_numbers = sum(is_number(cell) for place, cell in enumerate(line) if place not in found)
    names_each_once = len(found) == len(distinct) or _repeats(found)
    is_under_heading = any(
        read_heading(before[last]) for before in lines[max(0, index - 3) : index]
    )
    doubts = bool(other_numbers) + (not names_each_once) + is_under_heading
    score = len(distinct), 2 * names_nodes(heading) - doubts
    if names_nodes(heading) or not all(map(is_number, distinct)):
        return score
    # Nodes called 1, 2, 3 look like amounts, so their line must also stand where names would.
    if is_bare:
        is_complete = len(distinct) == len(line) == len(nodes.names)
        return score if index == 0 and is_complete else _NO_NAMES
    comes_first = not any(
        is_number(before[first]) and is_number(before[last]) for before in lines[:index]
    )
    # "Type" or "player" in a corner is about the column under it, and not about the row.
    is_labelled = read_heading(heading) or (axis == "rows" and key_word(heading))
    is_mostly_nodes = 3 * len(distinct) >= 2 * (len(found) + other_numbers) or _repeats(found)
    return score if comes_first and is_mostly_nodes and not is_labelled else _NO_NAMES


def _repeats(found: dict[int, str]) -> bool:
    """Whether the names come round again in order, as they do in tables that are stacked."""
    names = list(found.values())
    size = len(set(names))
    return size > 1 and names == names[:size] * (len(names) // size)


def _in_node_order(
    grid: Grid, rows: _Lines, columns: _Lines, nodes: NameIndex, choices: Choices, notes: Notes
) -> NodeTable:
    """A table without names, which must have exactly one row or column of numbers per node."""
    fits: list[NodeTable] = []
    strangers: list[str] = []
    axes: dict[Axis, _Lines] = {"rows": rows, "columns": columns}
    for axis, lines in axes.items():
        numeric = [index for index, line in enumerate(lines) if _holds_amounts(line)]
        cells = (cell for index in numeric for cell in lines[index])
        labels = [cell for cell in cells if cell not in BLANKS and not is_number(cell)]
        strangers += [label for label in labels if not read_heading(label)]
        if len(numeric) == len(nodes.names) and not labels and choices.nodes_in in (None, axis):
            name_of = dict(zip(numeric, nodes.names, strict=True))
            names = [name_of.get(index, "") for index in range(len(lines))]
            fits.append(NodeTable(grid, axis, names, lines, None))
    if not fits or any(names_nodes(cell) for row in rows[:TOP_ROWS] for cell in row):
        got = f" (it has {listed(strangers)})" if strangers else ""
        raise ScenarioError(
            f"the table names none of the game's nodes{got}, which are {listed(nodes.names)}. "
            f"Without names it needs {counted(len(nodes.names), 'row')} or columns of numbers, "
            "one per node."
        )
    if len(fits) == 2 and len(nodes.names) > 1:
        raise ScenarioError(
            "the table has no node names, and as many rows as columns. Add the names, or choose "
            "where the nodes are (--nodes-in)."
        )
    if not choices.decimal and grid.separator == "," and all(map(_may_be_one_number, grid.rows)):
        raise ScenarioError(
            f"line {grid.rows[0].line}: {','.join(rows[0])} could be two numbers, or one with a "
            "decimal comma. Choose the decimal mark (--decimal)."
        )
    notes.assumed.append(
        f"The table has no node names, so its {fits[0].axis} are taken in the nodes' order: "
        f"{listed(nodes.names)}."
    )
    return fits[0]


def _holds_amounts(line: list[str]) -> bool:
    return any(map(is_number, line)) and not any(is_total(cell) or key_word(cell) for cell in line)


def _may_be_one_number(row: Row) -> bool:
    return len(row.cells) == 2 and row[0].isdigit() and row[1].rstrip("% ").isdigit()
