"""Finds an edge list in a grid: the comments and titles around it, its header and its rows."""

import re
from collections import Counter
from collections.abc import Sequence

from blotto_core.files.choices import Notes
from blotto_core.files.graphs.arrows import arrow_rows, has_arrows
from blotto_core.files.graphs.ends import are_twins, named_ends
from blotto_core.files.names import keyword, listed, tidy
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.delimited import COMMENT
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row, quoted_rows
from blotto_core.files.tables.roles import Table, counts_up
from blotto_core.game.validation import MAX_NODES

_SURE_HEADERS = {("source", "target"), ("from", "to")}
_WEIGHTED = re.compile(r"([^\s,:=()\[\]][^,:=()\[\]]{0,60}?)[ ,:=(]++(\d[\d.]*+)(?=[,)\]]|$)")
_ATTRIBUTE = re.compile(r"'([^']{1,40})': ('[^']*'|[^,}]*)")


def find_header(rows: Sequence[Row]) -> int | None:
    """The index of a row like ``source, target``."""
    for index, row in enumerate(rows[:TOP_ROWS]):
        if ends := named_ends(row.cells):
            # A graph may well have nodes called "start" and "end", and so may a matrix.
            pair = [row[at] for at in ends]
            others = [other for other in rows if other.cells != row.cells]
            is_sure = index == 0 and tuple(map(keyword, pair)) in _SURE_HEADERS
            is_sure = is_sure and not any([other[at] for at in ends] == pair for other in others)
            if is_sure and not {*pair} <= {other[0] for other in others}:
                return index
            below = rows[index + 1 :]
            if len(below) == len(row.cells) > 2 and all(
                each[at] in ("0", "0.0") for at, each in enumerate(below)
            ):
                continue
            if not any(pair[0] in other.cells or pair[1] in other.cells for other in others):
                return index
    return None


def list_table(grid: Grid, has_header: bool | None, notes: Notes) -> tuple[Table, list[str]]:
    """The list as a table without roles yet, and the nodes that a line of counts announces."""
    rows = _without_comments(grid.rows, grid.separator, notes)
    named = None if has_header is False else find_header(rows)
    if named is None and rows and has_arrows(rows[bool(has_header) :]):
        return Table.of(grid, "edges", None, arrow_rows(grid, rows[bool(has_header) :], notes)), []
    if named is None and not has_header:
        rows = _with_weighted_neighbours_apart(rows, notes)
    first = _count_titles(rows, grid.separator) if named is None else named
    counted = None
    if named is None and has_header is not False:
        for at in range(min(first, len(rows) - 1) + 1 if rows else 0):
            if (counted := _counted_nodes(rows[at], rows[at + 1 :], has_header, notes)) is not None:
                first, has_header = at + 1, False
                break
    if titles := rows[: first - (counted is not None)]:
        notes.ignored.append(f"Above the list: {quoted_rows(titles)}.")
    rows = rows[first:]
    if has_header is None:
        has_header = named is not None or _starts_with_header(rows, grid.separator, notes)
    header = rows[0] if has_header and rows else None
    if header:
        # Files that were joined repeat their header.
        rows = [row for row in rows[1:] if row.cells != header.cells]
        if _lacks_corner(header, rows):
            header = Row(header.line, ["", *header.cells])
    table = Table.of(grid, "edges", *_with_attributes_apart(header, rows))
    if len(titles) > max(6, len(rows)):
        table.fault = f"most lines are no edges, such as line {titles[-1].line}."
    return table, counted or []


def _without_comments(rows: list[Row], separator: str, notes: Notes) -> list[Row]:
    """``#north`` is a name if the list uses it as one. ``#a,b`` is an edge switched off."""
    marked = [row for row in rows if row[0].startswith(("#", "%", "//"))]
    if not marked:
        return [_before_comment(row) for row in rows]
    kept = [row for row in rows if not row[0].startswith(("#", "%", "//"))]
    names = {cell for row in kept for cell in row.cells[:3]}
    heads = {row[1] for row in (*kept, *marked) if row[1] and not row[0].startswith(("# ", "% "))}
    heads -= {row[1] for row in marked if len(row[0]) == 1}
    widths = {len(row.cells) for row in kept or marked}

    def is_comment(row: Row) -> bool:
        is_header = (
            row is rows[0] and row[0] == "#" and separator != " " and len(row.cells) in widths
        )
        if is_header or (row[0] in heads and len(row[0]) > 1):
            return False
        is_edge = re.match(r"#\w", row[0]) and len(row.cells) in widths and row[1] in names
        return row[0][1:] in names or (bool(COMMENT.match(row[0])) and not is_edge)

    comments = {row.line: row for row in marked if is_comment(row)}
    if doubtful := [
        row[0]
        for row in marked
        if row.line not in comments and row[0] not in heads and row[0] != "#"
    ]:
        notes.assumed.append(f"These are names, not comments: {listed(dict.fromkeys(doubtful))}.")
    body = [_before_comment(row) for row in rows if row.line not in comments]
    # numpy.savetxt, and the networks of SNAP, have their header in the last comment.
    above = [row for row in comments.values() if body and row.line < body[0].line]
    if above and find_header(body) is None:
        words = [above[-1][0].lstrip("#%/ "), *above[-1].cells[1:]]
        words = words[1:] if words[0] == "" else words
        if len(words) == len(body[0].cells) and named_ends(words):
            body.insert(0, Row(comments.pop(above[-1].line).line, words))
    if comments:
        notes.ignored.append(f"Comments: {quoted_rows(comments.values())}.")
    return body


def _before_comment(row: Row) -> Row:
    if len(row.cells) > 2:
        for at, cell in enumerate(row.cells[2:], 2):
            if cell in ("#", "//") and at < len(row.cells) - 1:
                return Row(row.line, row.cells[:at])
    return row


def _with_weighted_neighbours_apart(rows: list[Row], notes: Notes) -> list[Row]:
    """A row per edge from lines like ``a b 4 c 2`` and ``a: b(4), c(2)``, if these are such."""
    if not 0 < len(rows) <= MAX_NODES + 1:
        return rows
    tails, edges = {row[0] for row in rows}, []
    for row in rows:
        rest = ", ".join(row.cells[1:])
        if len(rest) > 20_000 or _WEIGHTED.sub("", rest).strip("[]() ,"):
            return rows
        edges += [Row(row.line, [row[0], *pair]) for pair in _WEIGHTED.findall(rest)] or [row]
    pairs = [edge for edge in edges if edge[1]]
    are_weights = any(edge[2] not in tails for edge in pairs) and len(tails) == len(rows)
    is_ragged = len({len(row.cells) for row in rows}) > 1 or not is_number(rows[-1][0])
    is_known = 2 * sum(edge[1] in tails for edge in pairs) > len(pairs)
    if not (len(edges) > len(rows) and are_weights and is_ragged and is_known):
        return rows
    notes.assumed.append("Each line is read as a node and its neighbours, each with a number.")
    return edges


def _count_titles(rows: list[Row], separator: str) -> int:
    """How many of the first rows are prose: unlike the rows below, and naming none of the nodes."""
    lower = [row for row in rows[len(rows) // 2 :][:1000] if len(row.cells) > 1]
    if not lower or separator == ":":
        return 0
    usual_width = Counter(len(row.cells) for row in lower).most_common(1)[0][0]
    names_have_spaces = any(" " in row[0] + row[1] for row in lower)
    uses = Counter(cell for row in rows for cell in row.cells[:2])
    everywhere = Counter(cell for row in rows[:MAX_NODES] for cell in set(row.cells))
    titles = 0
    for index, row in enumerate(rows[: min(TOP_ROWS, len(rows) - 1)]):
        names_a_node = any(uses[cell] > 1 for cell in row.cells[:2] if cell)
        names_a_node |= bool(row[2]) and row[2] in uses and not is_number(row[2])
        if names_a_node and len(row.filled) > 1 and (len(row.cells) <= 3 or separator != " "):
            break
        is_known = 2 * sum(everywhere[cell] > 1 for cell in row.filled) > len(row.filled)
        if is_known and (len(row.filled) > 1 or not is_number(row[0]) or row[0] == "0"):
            break
        if len(row.cells) == usual_width - 1 > 1 and counts_up(
            [each[0] for each in rows[index + 1 :]]
        ):
            break
        only_weight_differs = len(row.cells) == 2 or all(map(is_number, row.cells[2:]))
        is_unlike = len(row.cells) != usual_width and not only_weight_differs
        has_words = separator == " " or (" " in row[0] + row[1] and not names_have_spaces)
        is_set_apart = rows[index + 1].line > row.line + 1 and rows[-1].line == rows[-2].line + 1
        is_heading = is_set_apart and has_words and not is_number(row[0]) and len(row[0]) > 1
        if len(row.filled) < 2 or row[0].endswith(":") or is_unlike or is_heading:
            titles = index + 1
    return titles


def _counted_nodes(
    first: Row, rest: list[Row], is_certain: bool | None, notes: Notes
) -> list[str] | None:
    """If the first row gives the numbers of nodes and edges, the nodes that it implies."""
    if not rest or not re.fullmatch(
        "[0-9]{1,6}(\n[0-9]{1,6}){1,2}", "\n".join(map(tidy, first.cells))
    ):
        return None
    numbers, is_like_edge = list(map(int, first.cells)), len(first.cells) == len(rest[0].cells)
    if numbers[2:] == [len(rest)] and numbers[0] == numbers[1]:  # A sparse matrix's size.
        numbers, is_like_edge = numbers[1:], False
    size, edge_count = numbers[:2] if is_like_edge or numbers[1] == len(rest) else numbers[1::-1]
    names = {cell for row in rest for cell in row.cells[:2]}
    are_numbers = all(re.fullmatch("[0-9]{1,6}", name) for name in names)
    if edge_count != len(rest) or size < len(names) or (is_like_edge and len(numbers) > 2):
        return None
    if max(map(int, names)) > size if are_numbers else names & {*first.cells}:
        return None
    counts = f"Line {first.line} ({listed(first.cells)})"
    if is_like_edge and not is_certain and {*first.cells} <= names and size != edge_count:
        tails = [int(row[0]) for row in rest] if are_numbers else []
        if tails != sorted(tails) or len(rest) < 3:
            notes.assumed.append(
                f"{counts} was read as an edge. If it counts nodes and edges, say so (--header)."
            )
            return None
    (notes.read if is_certain else notes.assumed).append(
        f"{counts} gives the numbers of nodes and edges."
        + " If it is an edge, say so (--no-header)." * (not is_certain)
    )
    start = 0 if "0" in names else 1
    is_plain = are_numbers and max(map(int, names)) < start + size
    return [str(start + at) for at in range(min(size, MAX_NODES + 1))] if is_plain else []


def _starts_with_header(rows: list[Row], separator: str, notes: Notes) -> bool:
    if len(rows) < 2 or separator == ":":
        return False
    first, *rest = rows
    top = rest[:TOP_ROWS]
    if not first[0] and all(row[0] for row in top[1:] or top):
        return True
    pair = first[0], first[1]
    names_return = any(pair[0] in row.cells or pair[1] in row.cells for row in rest)
    if counts_up(first.cells) and first[0] == "1" and _lacks_corner(first, rest):
        return True  # R's [,1] [,2].
    if counts_up(first.cells) and first[0] == "0" and separator in ",\t":
        # pandas numbers the columns that have no names.
        if not any(map(is_number, top[0].cells[:2])) and not names_return:
            return True
        is_used = any("0" in row.cells[:2] for row in rest) and top[0].cells != first.cells
        if len(first.cells) > 2 or not is_used:
            notes.assumed.append(
                f"Line {first.line} ({listed(first.cells)}) was read as an edge. If it only "
                "numbers the columns, say so (--header)."
            )
    if any(map(is_number, pair)) or any(row[0] in pair or row[1] in pair for row in rest):
        return False
    if _lacks_corner(first, rest) and not names_return:
        return True
    for column, cell in enumerate(first.cells):
        if cell and not is_number(cell) and all(is_number(row[column]) for row in top):
            return True
    if are_twins(*pair) and not any(are_twins(pair[0], row[at]) for row in top for at in (0, 1)):
        notes.assumed.append(
            f"Line {first.line} ({listed(pair)}) was read as a header. If it is an edge, say so "
            "(--no-header)."
        )
        return True
    if not names_return:
        notes.assumed.append(
            f"Line {first.line} ({listed(pair)}) was read as an edge, though no other line has "
            "those names. If it is a header, say so (--header)."
        )
    return False


def _lacks_corner(header: Row, rows: list[Row]) -> bool:
    """Whether the rows start with names or numbers over which R or pandas print no heading."""
    widths = {len(row.cells) for row in rows}
    if widths != {len(header.cells) + 1} or not header[0] or not header[1]:
        return False
    first, second, third = ({row[at] for row in rows} for at in range(3))
    if len(first) < len(rows) or not all(map(str.isdigit, first)):
        return False
    if not any(map(is_number, second)):
        return not any(map(is_number, third))
    shifted, unshifted = (len(second & other) / len(second | other) for other in (third, first))
    return shifted > unshifted or any(row[0] == row[1] for row in rows)


def _with_attributes_apart(header: Row | None, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """A column for each key of the ``{'weight': 2}`` with which networkx ends a line."""
    if header or not any(row[2].startswith("{'") for row in rows):
        return header, rows
    found = [dict(_ATTRIBUTE.findall(", ".join(row.cells[2:]))) for row in rows]
    keys = list(dict.fromkeys(key for attributes in found for key in attributes))[:TOP_ROWS]
    return Row(0, ["", "", *keys]), [
        Row(row.line, [row[0], row[1], *(attributes.get(key, "").strip("'") for key in keys)])
        for row, attributes in zip(rows, found, strict=True)
    ]
