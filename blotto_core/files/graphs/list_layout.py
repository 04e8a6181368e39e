"""Finds an edge list in a grid: the titles above it, its header and its two columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from blotto_core.files.choices import Notes
from blotto_core.files.names import keyword, listed
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.grid import TOP_ROWS, Row, quoted_rows

_TAIL = re.compile(r"(node)?(source|from|src|tail|origin|start|von|quelle|origen)(node)?(id|name)?")
_HEAD = re.compile(r"(node)?(target|to|dst|dest(ination|ino)?|head|end|nach|ziel)(node)?(id|name)?")
_SURE_HEADERS = {("source", "target"), ("from", "to")}
_LIKELY_HEADERS = {("u", "v"), ("i", "j"), ("node1", "node2"), ("nodea", "nodeb"), ("id1", "id2")}


@dataclass(frozen=True)
class ListLayout:
    header: Row | None
    rows: list[Row]
    tail: int = 0
    head: int = 1


def find_header(rows: Sequence[Row]) -> tuple[int, int, int] | None:
    """The index of a row like ``source, target``, and those two columns."""
    for index, row in enumerate(rows[:TOP_ROWS]):
        words = [keyword(cell) for cell in row.cells]
        tail = next((at for at, word in enumerate(words) if _TAIL.fullmatch(word)), None)
        head = next((at for at, word in enumerate(words) if _HEAD.fullmatch(word)), None)
        if words[:1] == ["node"] and words[1:2] in (["node"], ["neighbour"], ["neighbor"]):
            tail, head = 0, 1
        if tail is None or head is None:
            continue
        # A graph may well have nodes called "start" and "end".
        pair = row[tail], row[head]
        uses = sum(other[tail] in pair or other[head] in pair for other in rows)
        if uses == 1 or (index == 0 and (words[tail], words[head]) in _SURE_HEADERS):
            return index, tail, head
    return None


def find_list(rows: list[Row], separator: str, has_header: bool | None, notes: Notes) -> ListLayout:
    named = None if has_header is False else find_header(rows)
    first, tail, head = named or (_count_titles(rows, separator), 0, 1)
    if first:
        notes.ignored.append(f"Above the list: {quoted_rows(rows[:first])}.")
    rows = rows[first:]
    if has_header is None:
        has_header = bool(named) or _starts_with_header(rows, notes)
    if has_header and rows:
        return ListLayout(rows[0], rows[1:], tail, head)
    return ListLayout(None, rows)


def _count_titles(rows: list[Row], separator: str) -> int:
    """How many of the first rows are prose: unlike the rows below, and naming none of the nodes."""
    lower = [row for row in rows[len(rows) // 2 :][:1000] if len(row.cells) > 1]
    if not lower:
        return 0
    usual_width = Counter(len(row.cells) for row in lower).most_common(1)[0][0]
    names_have_spaces = any(" " in row[0] + row[1] for row in lower)
    uses = Counter(cell for row in rows for cell in row.cells[:2])
    titles = 0
    for index, row in enumerate(rows[: min(TOP_ROWS, len(rows) - 1)]):
        names_a_node = any(uses[cell] > 1 for cell in row.cells[:2] if cell)
        names_a_node |= bool(row[2]) and row[2] in uses and not is_number(row[2])
        if names_a_node and len(row.filled) > 1 and (len(row.cells) <= 3 or separator != " "):
            break
        only_weight_differs = len(row.cells) == 2 or all(map(is_number, row.cells[2:]))
        is_unlike = len(row.cells) != usual_width and not only_weight_differs
        has_words = separator == " " or (" " in row[0] + row[1] and not names_have_spaces)
        is_set_apart = rows[index + 1].line > row.line + 1 and rows[-1].line == rows[-2].line + 1
        is_heading = is_set_apart and has_words and not is_number(row[0]) and len(row[0]) > 1
        if len(row.filled) < 2 or row[0].endswith(":") or is_unlike or is_heading:
            titles = index + 1
    return titles


def _starts_with_header(rows: list[Row], notes: Notes) -> bool:
    if len(rows) < 2:
        return False
    first, *rest = rows
    pair = first[0], first[1]
    if any(map(is_number, pair)) or any(row[0] in pair or row[1] in pair for row in rest):
        return False
    if (keyword(pair[0]), keyword(pair[1])) in _LIKELY_HEADERS:
        return True
    for column, cell in enumerate(first.cells):
        if cell and not is_number(cell) and all(is_number(row[column]) for row in rest[:TOP_ROWS]):
            return True
    notes.assumed.append(
        f"Line {first.line} ({listed(pair)}) was read as an edge, though no other line has those "
        "names. If it is a header, say so (--header)."
    )
    return False
