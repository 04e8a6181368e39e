"""Whether a table is a graph or describes nodes, when nobody has said."""

import itertools
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from blotto_core.files.graphs.arrows import has_arrows
from blotto_core.files.graphs.ends import are_twins
from blotto_core.files.graphs.list_layout import find_header
from blotto_core.files.graphs.matrix_layout import find_matrix
from blotto_core.files.names import NameIndex, base_name, keyword
from blotto_core.files.numbers import DASHES, is_missing, is_number, is_whole
from blotto_core.files.tables import headings
from blotto_core.files.tables.delimited import COMMENT
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row
from blotto_core.files.tables.orientation import node_list_header
from blotto_core.game.validation import MAX_NODES

GRAPH_NAME = re.compile(r"(?i)edge|graph|link|adjacen|matrix|network")


class Contents(NamedTuple):
    what: Literal["graph", "amounts"]
    is_clear: bool


def table_holds(grid: Grid, file_name: str, nodes: Sequence[str]) -> Contents:
    index, header = NameIndex(nodes), find_header(grid.rows)
    # The game may have nodes called "start" and "end".
    if header is not None and sum(bool(index.find(cell)) for cell in grid.rows[header].cells) < 2:
        return Contents("graph", True)
    last = grid.rows[-1]
    if has_arrows(grid.rows, blanks=DASHES) and not (index.find(last[0]) and is_number(last[1])):
        return Contents("graph", False)
    if grid.width > MAX_NODES + TOP_ROWS:  # Too wide for either, which a matrix says best.
        return Contents("graph", False)
    matrix = find_matrix(grid)
    whole = matrix if matrix and matrix.is_whole else None
    # Numbers on both sides may also count a game's nodes and its robot types.
    if whole and whole.is_labelled and (whole.is_binary or not is_number(whole.rows[0][0])):
        return Contents("graph", True)
    if node_list_header(grid) is not None:
        return Contents("amounts", True)

    sample, name = _Sample(grid), grid.sheet or base_name(file_name)
    if sample.has_edge_headings(index) or (not matrix and sample.has_pairs()):
        return Contents("graph", False)
    if sample.has_key_headings() and (sample.numbers or len(grid.rows) == 1):
        return Contents("amounts", bool(sample.numbers))
    is_owned = headings.owner_named(name) and not GRAPH_NAME.search(name)
    is_headed = (is_owned or sample.names_robots()) and not sample.starts_with_two_names()
    if sample.numbers and (is_headed or sample.is_long(index) or sample.has_node_column(index)):
        return Contents("amounts", True)
    if (whole and whole.is_labelled) or (GRAPH_NAME.search(grid.sheet) and grid.width > 1):
        return Contents("graph", True)
    if sample.starts_with_two_names() or not sample.numbers:
        return Contents("graph", False)
    if whole and (whole.is_binary or whole.has_empty_diagonal):
        return Contents("graph", False)

    firsts = [row[0] for row in sample.rows[1:]]
    is_likely = (
        any(is_number(row[at]) and not is_whole(row[at]) for row in sample.lower for at in (0, 1))
        or (any(map(index.find, sample.texts)) and not sample.numbers <= {"0", "1"})
        or (
            not matrix
            and len({*firsts} & sample.texts - {grid.rows[0][0]}) == len(firsts)
            and not is_number(grid.rows[0][0])
        )
        or (len(grid.rows) <= 2 and grid.width == len(nodes) > 3)
    )
    return Contents("amounts" if is_likely else "graph", False)


def _is_comment(row: Row, grid: Grid) -> bool:
    """A row as wide as the table may be its header, whatever it starts with."""
    return bool(COMMENT.match(row[0])) and len(row.cells) != len(grid.rows[-1].cells)


class _Sample:
    """The top of a table. Its ``lower`` half is surely below any title or header."""

    def __init__(self, grid: Grid) -> None:
        top = grid.rows[:TOP_ROWS]
        self.rows = [row for row in top if not _is_comment(row, grid)] or top
        self.lower = self.rows[len(self.rows) // 2 :]
        cells = {cell for row in self.rows for cell in row.cells[:TOP_ROWS] if not is_missing(cell)}
        self.numbers = set(filter(is_number, cells))
        self.texts = cells - self.numbers

    def _words(self, column: int) -> set[str]:
        return {row[column] for row in self.rows} & self.texts

    def _shared(self, one: int, other: int) -> set[str]:
        rows = [row for row in self.rows if row[one] != row[other]]
        return {row[one] for row in rows} & {row[other] for row in rows} & self.texts

    def has_edge_headings(self, nodes: NameIndex) -> bool:
        """As in ``node 1, node 2``, or ``u, v``, or ``link, a, b``."""
        header = self.rows[0].cells[:TOP_ROWS]
        return bool(re.fullmatch("(edge|link|arc|road)(id|no)?", keyword(header[0]))) or any(
            are_twins(*pair) and (headings.node_word(pair[0][:-1]) or len(pair[0]) == 1)
            for pair in itertools.pairwise(header)
            if not nodes.find(pair[0])
        )

    def has_pairs(self) -> bool:
        """Whether two columns share names, as an edge's ends do. Headings that recur are none."""
        worded = [at for at in range(3) if any(row[at] in self.texts for row in self.lower)]
        return any(
            (shared := self._shared(one, other))
            and not any(headings.node_word(text) == headings.SURE for text in shared)
            and not any(headings.read_heading(text).player and " " in text for text in shared)
            for one, other in itertools.combinations(worded, 2)
        )

    def has_key_headings(self) -> bool:
        return any(
            headings.node_word(text) == headings.SURE or headings.key_word(text)
            for text in self.texts
        )

    def names_robots(self) -> bool:
        meanings = map(headings.read_heading, self.texts)
        top = [cell for cell in self.rows[0].cells[:TOP_ROWS] if cell in self.texts]
        teams = headings.not_weights([cell for cell in top if " " in cell or "_" in cell])
        return (
            any(each.player or each.robot_type or each.is_amount for each in meanings)
            or sum(map(headings.is_side, self.texts - self._words(0) | {*top})) > 1
            or (len(teams) > 2 and headings.sides_of(teams) is not None)
        )

    def starts_with_two_names(self) -> bool:
        return all({row[0], row[1]} <= self.texts and len(row.cells) <= 3 for row in self.lower)

    def is_long(self, nodes: NameIndex) -> bool:
        """Whether each row has a node and a player, as a melted table does."""
        if not self.starts_with_two_names():
            return False
        for node, side in ((0, 1), (1, 0)):
            are_sides = len(self._words(side)) <= 3 < len(self.rows) > len(self._words(node))
            if are_sides and all(
                nodes.find(row[node]) and not nodes.find(row[side]) for row in self.lower
            ):
                return True
        return all(headings.read_heading(row[1]).player for row in self.lower)

    def has_node_column(self, nodes: NameIndex) -> bool:
        """Whether a heading such as "city" stands over nodes, with other numbers beside them."""
        header, *body = self.rows
        at = next((at for at in (0, 1) if headings.node_word(header[at]) > 1), None)
        if at is None or not body or not all(is_number(row[at + 1]) for row in body):
            return False
        if any(headings.is_side(cell) or headings.is_value(cell) for cell in header.cells):
            return True
        names, beside = ({nodes.find(row[column]) for row in body} for column in (at, at + 1))
        return None not in names and len(names) == len(body) and None in beside
