"""Finds the nodes in a table of amounts, and turns it so that each has a row."""

import itertools
from dataclasses import dataclass, replace

from blotto_core.files.choices import Axis, Choices, Notes
from blotto_core.files.graphs.drawing import COORDINATES
from blotto_core.files.limits import MAX_AMOUNT_CELLS, too_many
from blotto_core.files.names import NameIndex, keyword
from blotto_core.files.numbers import is_missing, is_number
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row, quoted_rows
from blotto_core.files.tables.headings import (
    LABEL_WORDS,
    SURE,
    is_total,
    key_word,
    node_word,
    read_heading,
)
from blotto_core.files.tables.roles import counts_up
from blotto_core.game.validation import ScenarioError

_Lines = list[list[str]]  # A grid's rows, or its columns, all of one length.
_Score = tuple[bool, int, int]
_NO_NAMES = (False, 0, 0)
_NO_NUMBERS = "the table has headings, but no numbers under them."


@dataclass(frozen=True)
class NodeLines:
    """A grid's rows, or if it ``is_turned`` its columns. ``title`` is text above them all."""

    grid: Grid
    is_turned: bool
    cells: _Lines
    node_column: int | None
    is_node: list[bool]
    title: str = ""


def node_list_header(grid: Grid) -> int | None:
    """The index of a header like ``id, label`` or ``name, lat, lon`` that names no robots."""
    for index, row in enumerate(grid.rows[: min(3, len(grid.rows) - 1)]):
        words = list(map(keyword, row.cells[:TOP_ROWS]))
        places = {COORDINATES.get(word) for word in words}
        has_place = {"x", "y"} <= places or {"longitude", "latitude"} <= places
        has_label = {"id", "nodeid"} & {*words} and {*LABEL_WORDS} & {*words}
        is_about_more = any(read_heading(cell) or key_word(cell) == "player" for cell in words)
        if (has_label or (has_place and any(map(node_word, words)))) and not is_about_more:
            return index
    return None


def orient(grid: Grid, nodes: NameIndex, choices: Choices, notes: Notes) -> NodeLines:
    if len(grid.rows) == 1 and not any(map(is_number, grid.rows[0].cells)):
        raise ScenarioError(_NO_NUMBERS)
    grid = _with_corner(grid, nodes)
    width = grid.width
    if len(grid.rows) * width > MAX_AMOUNT_CELLS:
        raise too_many("cells in a table of amounts", MAX_AMOUNT_CELLS)
    rows = [[row[column] for column in range(width)] for row in grid.rows]
    columns = [list(column) for column in zip(*rows, strict=True)]
    is_bare = all(rows[0]) and all(is_number(cell) for row in grid.rows for cell in row.filled)

    def best(lines: _Lines, count: int, axis: Axis) -> tuple[_Score, int]:
        if choices.nodes_in not in (None, axis) or len(lines) == 1:
            return _NO_NAMES, 0
        scores = [_score(lines, at, axis, nodes, is_bare) for at in range(min(count, len(lines)))]
        return max(scores), scores.index(max(scores))

    down, column = best(columns, width, "rows")
    across, row = best(rows, TOP_ROWS, "columns")
    if (header := node_list_header(grid)) is not None:
        if down == _NO_NAMES:
            column = next(at for at, cell in enumerate(rows[header]) if node_word(cell))
        names = enumerate(columns[column])
        is_node = [
            at > header and bool(nodes.find(name) or not is_total(name)) for at, name in names
        ]
        return NodeLines(grid, False, rows, column, is_node)
    if down == across == _NO_NAMES:
        return _without_names(grid, rows, columns, len(nodes.names), choices)
    if down == across and node_word(rows[row][column]) < 2:
        raise ScenarioError(
            "the nodes' names head both the rows and the columns. Write “node” or “type” in the "
            "corner to say what the rows are, or choose where the nodes are (--nodes-in)."
        )
    if down >= across:
        is_node = [bool(name and nodes.find(name)) for name in columns[column]]
        # pandas heads its columns 0, 1, 2, and a node may be called 0.
        is_node[0] &= not (
            width > 2 and counts_up(rows[0]) and rows[0][column] in columns[column][1:]
        )
        return NodeLines(grid, False, rows, column, is_node)
    if titles := grid.rows[:row]:
        notes.ignored.append(f"Above the table: {quoted_rows(titles)}.")
    return NodeLines(
        replace(grid, rows=grid.rows[row:]),
        True,
        [line[row:] for line in columns],
        0,
        [bool(name and nodes.find(name)) for name in rows[row]],
        " ".join(cell for title in titles for cell in title.filled),
    )


def _with_corner(grid: Grid, nodes: NameIndex) -> Grid:
    """R and pandas print no heading over the rows' names, which shifts the others to the left."""
    for index, header in enumerate(grid.rows[:-1][:3]):
        body = [row for row in grid.rows[index + 1 :] if len(row.cells) > 1]
        if {len(row.cells) for row in body} != {len(header.cells) + 1} or not header[0]:
            continue
        are_names = all(map(nodes.find, header.cells)) or counts_up(header.cells)
        are_names &= all(len(row.cells) == 1 for row in grid.rows[:index])
        if len(header.cells) == 1 or (any(map(is_number, header.cells)) and not are_names):
            continue
        starts_with_nodes = any(nodes.find(row[0]) for row in body)
        is_numbered = all(row[0].isdigit() and nodes.find(row[1]) for row in body)
        # A decimal comma makes a row longer too, so between commas the signs must be plain.
        signs = (
            is_numbered and (grid.separator != "," or not is_number(body[0][1])),
            read_heading(header[0]) and not is_number(header[1]),
            nodes.find(header[0]) and not starts_with_nodes,
            grid.separator == " " and not nodes.find(header[0]) and not node_word(header[0]),
        )
        if any(signs):
            rows = list(grid.rows)
            rows[index] = Row(header.line, ["", *header.cells])
            return replace(grid, rows=rows)
    return grid


def _score(lines: _Lines, index: int, axis: Axis, nodes: NameIndex, is_bare: bool) -> _Score:
    """Whether a line is headed as nodes, how many it names, and how surely those are names."""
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
    # A misspelt first node stands between the heading and the first that was found.
    word = max(map(node_word, [heading, *line[:1]]))
    is_headed = word > 1 or (word == 1 and not other_numbers and axis == "rows")
    are_words = not all(map(is_number, distinct))
    score = is_headed or are_words, len(distinct), word - doubts
    if word == SURE or are_words or (is_headed and not other_numbers):
        return score
    # Nodes called 1, 2, 3 look like amounts, so their line must also stand where names would.
    if is_bare:
        is_complete = len(distinct) == len(line) == len(nodes.names)
        return score if index == 0 and is_complete else _NO_NAMES
    comes_first = not any(
        is_number(before[first]) and is_number(before[last]) for before in lines[:index]
    )
    # "Type" or "player" in a corner is about the column under it, and not about the row.
    is_labelled = (
        any(read_heading(cell).player for cell in line[first:last])
        or read_heading(heading)
        or (key_word(heading) if axis == "rows" else read_heading(line[0]))
    )
    is_mostly_nodes = 3 * len(distinct) >= 2 * (len(found) + other_numbers) or _repeats(found)
    return score if comes_first and is_mostly_nodes and not is_labelled else _NO_NAMES


def _repeats(found: dict[int, str]) -> bool:
    """Whether the names come round again in order, as they do in tables that are stacked."""
    names = list(found.values())
    size = len(set(names))
    return size > 1 and names == names[:size] * (len(names) // size)


def _without_names(
    grid: Grid, rows: _Lines, columns: _Lines, size: int, choices: Choices
) -> NodeLines:
    """A table that names no node. It needs exactly one row or column of numbers per node."""
    ways = []
    for is_turned, lines in ((False, rows), (True, columns)):
        is_node = list(map(_holds_amounts, lines))
        if sum(is_node) == size + 1:  # pandas' numbers for the columns, or for the rows.
            first = is_node.index(True)
            is_node[first] = not counts_up([cell for cell in lines[first] if cell])
        labelled = (
            at
            for line in itertools.compress(lines, is_node)
            for at, cell in enumerate(line)
            if not (is_missing(cell) or is_number(cell))
        )
        headed = (
            at
            for line in lines[:TOP_ROWS]
            for at, cell in enumerate(line)
            if node_word(cell) == SURE
        )
        key = next(itertools.chain(labelled, headed), None)
        if choices.nodes_in in (None, "columns" if is_turned else "rows"):
            ways.append(NodeLines(grid, is_turned, lines, key, is_node))
    fits = [way for way in ways if way.node_column is None and sum(way.is_node) == size]
    if len(fits) == 2 and size > 1:
        raise ScenarioError(
            "the table has no node names, and as many rows as columns. Add the names, or choose "
            "where the nodes are (--nodes-in)."
        )
    is_split = grid.separator == "," and all(map(_may_be_one_number, grid.rows))
    if fits and is_split and not choices.decimal:
        raise ScenarioError(
            f"line {grid.rows[0].line}: {','.join(rows[0])} could be two numbers, or one with a "
            "decimal comma. Choose the decimal mark (--decimal)."
        )
    if not any(ways[0].is_node) and not fits:
        raise ScenarioError(_NO_NUMBERS)
    return (fits or ways)[0]


def _holds_amounts(line: list[str]) -> bool:
    return any(map(is_number, line)) and not any(is_total(cell) or key_word(cell) for cell in line)


def _may_be_one_number(row: Row) -> bool:
    return len(row.cells) == 2 and row[0].isdigit() and row[1].rstrip("% ").isdigit()
