"""Proposes the roles of an edge list's columns, and asks whether it is an edge list at all."""

import itertools
import re

from blotto_core.files.choices import Column
from blotto_core.files.graphs.arrows import direction_of
from blotto_core.files.graphs.builder import EDGE_TYPES
from blotto_core.files.graphs.ends import MEASURE, NEIGHBOURS, are_twins, named_ends
from blotto_core.files.graphs.matrix_layout import are_generic, entry
from blotto_core.files.names import folded, keyword, listed
from blotto_core.files.numbers import is_missing, is_number
from blotto_core.files.tables.roles import Table, counts_up, holds_numbers, is_index, values
from blotto_core.game.validation import shown

# Headings under which true means one way, or both.
ONE_WAY = re.compile(r"(is)?(directed|oneway)")
TWO_WAY = re.compile(r"(is)?(undirected|bidirectional|twoway|bothways)")
_ROW_ID = re.compile(r"(edge|link|arc|road|row|f|object)?(id|no|nr|number|key)?")
_MARKUP = re.compile(r'[{}<>=\\|"]|^[@*$!/\[]|\w[(\[]|[:;]$')
_MOST_CANDIDATES = 12


def propose_list_roles(table: Table, is_neighbours: bool, is_certain: bool) -> None:
    """``is_certain`` says that the user calls this an edge list, so it needs no evidence."""
    columns = table.columns
    named = named_ends([column.heading for column in columns])
    if len(columns) < 2:
        table.fault = (
            "no edges were found. An edge list has two names on each line, separated by a comma, "
            "a tab or a space."
        )
        return
    has_arrows = len(columns) > 2 and all(map(direction_of, set(columns[1].cells) - {""}))
    if has_arrows:
        tail, head, columns[1].role = columns[0], columns[2], "direction"
    elif named:
        tail, head = columns[named[0]], columns[named[1]]
    elif is_neighbours or (not is_certain and _lists_neighbours(table)):
        tail, head, *others = columns[len(columns) > 2 and is_index(table, columns[0]) :]
        for column in others:
            column.role = "to"
        if not is_neighbours:
            tail.doubt = (
                "Each line is read as a node and all its neighbours. If only its first two names "
                "are an edge, say so (--graph-format edges)."
            )
    else:
        tail, head = _likely_ends(table)
        if tail.heading and not are_twins(tail.heading, head.heading) and not tail.doubt:
            tail.doubt = head.doubt = (
                "No heading says “from” or “to”, so the table was read as edges from "
                f"{shown(tail.name)} to {shown(head.name)}. If it is not, change the roles "
                "(--column), or say what the file holds."
            )
    tail.role, head.role = "from", "neighbours" if _holds_lists(tail, head) else "to"
    for column in table.having("skip"):
        if _is_direction(column) and not table.having("direction"):
            column.role = "direction"
    _find_entries(table, tail, head)
    _doubt_loose_ends(table, tail, head)
    if named or is_certain or is_neighbours:
        return
    if reason := _lack_of_evidence(table, tail, table.having("to", "neighbours")):
        table.fault = (
            f"this does not look like a graph, since {reason}. If it is an edge list, say so "
            "(--graph-format edges). From another program, export GraphML, or CSV with the header "
            "source, target."
        )


def split_list(cell: str, names: set[str]) -> list[str]:
    """The names in a cell like ``b; c`` or ``['b', 'c']``. ``names`` are known to be whole."""
    if cell in names:
        return [cell]
    pieces = re.split(r"[,;|]", re.sub(r"^(?:c?\(|[\[{])(.*)[\])}]$", r"\1", cell))
    if len(pieces) == 1 and not names.isdisjoint(pieces[0].split()):
        pieces = pieces[0].split()
    return [name for piece in pieces if (name := piece.strip().strip("'\""))]


def _holds_lists(tail: Column, head: Column) -> bool:
    names = values(tail)
    lists = [split_list(cell, names) for cell in values(head) - names]
    is_headed = NEIGHBOURS.fullmatch(keyword(head.heading)) and len(names) == len(tail.cells)
    return any(
        len(pieces) > 1 and (names.issuperset(pieces) or (is_headed and names & {*pieces}))
        for pieces in lists
    )


def _is_direction(column: Column) -> bool:
    word, cells = keyword(column.heading), values(column)
    is_flag = ONE_WAY.fullmatch(word) or TWO_WAY.fullmatch(word)
    return bool(cells) and bool(is_flag or any(cell.lower() in EDGE_TYPES for cell in cells))


def _overlap(first: Column, second: Column) -> float:
    """How much two columns look like the ends of edges: they share names, in distinct pairs."""
    tails, heads = (set(map(folded, values(column))) for column in (first, second))
    if not tails & heads:
        return 0
    pairs = {pair for pair in zip(first.cells, second.cells, strict=True) if pair[0] != pair[1]}
    return len(tails & heads) / len(tails | heads) * (len(pairs) / len(first.cells)) ** 2


def _could_name(column: Column) -> bool:
    """Measures, fractions and gaps rule a column out as an edge's end."""
    cells = values(column)
    has_fractions = any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*", cell) for cell in cells)
    is_measure = MEASURE.fullmatch(keyword(column.heading)) and holds_numbers(column)
    return bool(cells) and not has_fractions and not is_measure and not _is_direction(column)


def _likely_ends(table: Table) -> tuple[Column, Column]:
    """The first two columns, unless the first only tells the rows apart and others fit better."""
    columns = table.columns[:_MOST_CANDIDATES]
    if len(unindexed := [each for each in columns if not is_index(table, each)]) > 1:
        columns = unindexed
    usual = first, second = columns[0], columns[1]
    full = [each for each in columns if _could_name(each) and "" not in each.cells]
    for pair in itertools.pairwise(full):
        if are_twins(pair[0].heading, pair[1].heading):
            return pair
    fit, is_mixed = _overlap(*usual), holds_numbers(first) != holds_numbers(second)
    is_called_id = bool(first.heading and _ROW_ID.fullmatch(keyword(first.heading)))
    is_id = len(values(first)) == len(first.cells) and (
        is_called_id or counts_up(first.cells, "[A-Za-z_]*")
    )
    is_unfit = not (_could_name(first) and _could_name(second))
    is_unfit |= is_mixed and len(values(first)) == 1 and not holds_numbers(first)  # As in "e 1 2".
    rivals = [
        (tail, head)
        for tail, head in itertools.combinations(full, 2)
        if (tail is not first or head is not second) and holds_numbers(tail) == holds_numbers(head)
        # Weights may happen to be names of nodes, so numbers need a reason.
        if is_unfit
        or (is_id and tail is second and head.number == second.number + 1)
        or (not fit and not holds_numbers(tail))
        or (not fit and is_mixed and tail is first)
    ]
    if not rivals:
        return usual
    rival = max(rivals, key=lambda pair: _overlap(*pair))
    is_better = _overlap(*rival) > fit or (is_id and not fit and is_mixed)
    best, other = (rival, usual) if is_better else (usual, rival)
    if is_better or _overlap(*rival):
        best[0].doubt = best[1].doubt = (
            f"The edges might instead go from {shown(other[0].name)} to {shown(other[1].name)}. "
            "If so, change the roles (--column)."
        )
    return best


def _lists_neighbours(table: Table) -> bool:
    """Whether each line is a node with all its neighbours, and not one edge with its details."""
    first, second, *rest = table.columns
    stems = {re.sub(r"[\d ]+|s$", "", each.heading) for each in (second, *rest)} - {""}
    if len(values(first)) == 1 < len(first.cells):
        return False
    if not rest or not all(first.cells) or len(stems) > 1 or (stems and not second.heading):
        return False
    lines = zip(*(each.cells for each in table.columns), strict=True)
    rows = [[cell for cell in line if not is_missing(cell)] for line in lines]
    known, extras = values(first) | values(second), [cell for row in rows for cell in row[2:]]
    if not extras or any(cell.startswith("{") or cell.lower() in EDGE_TYPES for cell in extras):
        return False
    is_ragged = len({len(row) for row in rows if len(row) > 1}) > 1
    has_one_line_each, is_linked = len(values(first)) == len(rows), _overlap(first, second) > 0
    if table.grid.separator == ":" and has_one_line_each:
        return holds_numbers(first) or not any(map(is_number, extras))
    if not any(map(is_number, extras)):
        if not is_ragged and values(second).isdisjoint({*first.cells, *extras}):
            return False  # As in "a borders b".
        are_known = 2 * sum(cell in known for cell in extras) >= len(extras)
        return (has_one_line_each and is_ragged and is_linked) or are_known
    # Numbers may be weights, unless each could be a node and the lines differ in length.
    edges = [(row[0], head) for row in rows for head in row[1:]]
    distinct = set(edges)
    if not has_one_line_each or len(distinct) < len(edges):
        return False
    if not all(re.fullmatch("[0-9]{1,9}", name) for name in {*known, *extras}):
        return False
    if is_ragged:
        return len(rest) > 1 or max(map(int, extras)) <= len({*known, *extras})
    return {head for _, head in edges} <= values(first) and all(
        tail != head and (len(rest) > 1 or (head, tail) in distinct) for tail, head in edges
    )


def _find_entries(table: Table, tail: Column, head: Column) -> None:
    """A melted matrix lists every pair of nodes, and says in another column which are edges."""
    size, pairs = len(values(tail) | values(head)), list(zip(tail.cells, head.cells, strict=True))
    full_sizes = size**2, size * (size - 1), size * (size - 1) // 2 * (size > 3)
    is_every_pair = len(pairs) in full_sizes and len(set(pairs)) == len(pairs)
    for column in table.having("skip")[:_MOST_CANDIDATES]:
        numbers = {entry(cell) for cell in set(column.cells)}
        if column.number < tail.number or None in numbers or 0 not in numbers or len(numbers) < 2:
            continue
        if is_every_pair and not _ROW_ID.fullmatch(keyword(column.heading) or "-"):
            column.role = "entries"
            column.doubt = (
                f"Every pair of nodes is listed, so a pair with 0 or nothing under "
                f"{shown(column.name)} is no edge. If it is one, change the role (--column)."
            )
            return
        if numbers == {0, 1} and "" not in column.cells:
            column.doubt = (
                f"A row with 0 under {shown(column.name)} is an edge too. If it is none, change "
                "the role (--column)."
            )


def _doubt_loose_ends(table: Table, tail: Column, head: Column) -> None:
    """Names of nodes in an unused column, lines that add nothing, and a last line apart."""
    names = {*tail.cells[:-1], *head.cells[:-1]}
    for column in table.having("skip"):
        if values(column) & names and not holds_numbers(column):
            column.doubt = (
                f"{shown(column.name)} names nodes, but is not used. If edges go there too, "
                "change its role (--column)."
            )
    pairs = {pair for pair in zip(tail.cells, head.cells, strict=True) if pair[0] != pair[1]}
    if 2 * len(pairs) <= len(tail.cells) and not (tail.heading or table.having("entries")):
        tail.doubt = (
            "Most lines repeat another, or join a node to itself. Check the columns' roles "
            "(--column)."
        )
    last = tail.cells[-1:] + head.cells[-1:]
    if len(tail.cells) > 2 and not table.has_header and all(last) and names.isdisjoint(last):
        head.doubt = head.doubt or (
            f"Line {table.lines[-1]} ({listed(last)}) was read as an edge, though no other line "
            "has those names."
        )


def _lack_of_evidence(table: Table, tail: Column, heads: list[Column]) -> str:
    """Why this is no edge list. Without a header that says so, its words must act like nodes."""
    starts = set(map(folded, values(tail)))
    ends = {
        folded(name)
        for column in heads
        for cell in values(column)
        for name in (split_list(cell, starts) if column.role == "neighbours" else [cell])
    }
    shared, names, size = starts & ends, starts | ends, sum(map(bool, heads[0].cells))
    odd = [name for name in sorted(names - shared) if _MARKUP.search(name) or name.count(" ") > 4]
    if "{}" in ends or (4 * len(odd) > len(names) and (size > 2 or not shared)):
        return f"{listed(odd[:3])} hardly name nodes"
    is_twinned = are_twins(tail.heading, heads[0].heading) and not are_generic([tail.heading])
    if not ends or is_twinned or table.having("direction"):
        return ""
    others = [each for each in table.having("skip") if not each.heading and values(each) - {"{}"}]
    words = (
        len(heads)
        - 1
        + sum(not holds_numbers(each) and (size == 1 or len(values(each)) > 1) for each in others)
    )
    is_loose = 2 * len(shared) < len(names)
    if is_loose and (
        (table.grid.separator == " " and words > max(1, (len(heads) > 1) * size))
        or (size == 1 and words)
    ):
        return "its lines read like sentences"
    if is_loose and not (_could_name(tail) and _could_name(heads[0])):
        return "its columns hold measurements"
    if shared:
        return ""
    recurs = len(starts) < len(table.lines) or len(ends) < size
    is_mixed = table.has_header and holds_numbers(tail) != holds_numbers(heads[0])
    if (not recurs and (size > 2 or len(others) > 1)) or is_mixed or len(table.columns) > 5:
        return f"no name is both under {shown(tail.name)} and under {shown(heads[0].name)}"
    if size > 1 and not tail.doubt:
        tail.doubt = "No edge starts where another ends. Check the columns' roles (--column)."
    return ""
