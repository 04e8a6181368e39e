"""Whether a table is a graph or amounts, when nobody has said."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from blotto_core.files.graphs.list_layout import find_header
from blotto_core.files.graphs.matrix_layout import find_matrix
from blotto_core.files.names import NameIndex, base_name
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.amounts import owner_named
from blotto_core.files.tables.grid import TOP_ROWS, Grid
from blotto_core.files.tables.headings import key_word, names_nodes, read_heading
from blotto_core.game.validation import ScenarioError

GRAPH_NAME = re.compile(r"(?i)edge|graph|link|adjacen|matrix|network")


class Contents(NamedTuple):
    what: Literal["graph", "amounts"]
    is_clear: bool


def table_holds(grid: Grid, file_name: str, nodes: Sequence[str]) -> Contents:
    if find_header(grid.rows):
        return Contents("graph", True)
    try:
        matrix, is_like_matrix = find_matrix(grid), False
    except ScenarioError:
        matrix, is_like_matrix = None, True
    # Numbers on both sides may also count a game's nodes and its robot types.
    if matrix and matrix.is_labelled and (matrix.is_binary or not is_number(matrix.names[0])):
        return Contents("graph", True)

    sample = grid.rows[:TOP_ROWS]
    lower = sample[len(sample) // 2 :]
    cells = {cell for row in sample for cell in row.filled[:TOP_ROWS]}
    texts = [cell for cell in cells if not is_number(cell)]
    headings = list(map(read_heading, texts))
    name = grid.sheet or base_name(file_name)
    # An edge names two nodes on a line, where amounts have one name and then numbers.
    tails, heads = ({row[at] for row in sample} & {*texts} for at in (0, 1))
    has_pairs = all(row[0] in tails and row[1] in heads and len(row.cells) <= 3 for row in lower)
    has_pairs |= bool(tails & heads) and not matrix and not is_like_matrix
    has_numbers = len(texts) < len(cells)
    if any(key_word(text) or names_nodes(text) for text in texts) and (
        has_numbers or len(sample) == 1
    ):
        return Contents("amounts", has_numbers)
    if has_numbers:
        is_owned = owner_named(name) and not GRAPH_NAME.search(name)
        is_headed = any(each.player or each.robot_type or each.is_amount for each in headings)
        if (is_owned or is_headed) and not has_pairs:
            return Contents("amounts", True)
    if (matrix and matrix.is_labelled) or (GRAPH_NAME.search(grid.sheet) and grid.width > 1):
        return Contents("graph", True)
    if has_pairs or not has_numbers:
        return Contents("graph", False)

    if matrix and (matrix.is_binary or matrix.has_empty_diagonal):
        return Contents("graph", False)
    has_fractions = any(
        is_number(row[at]) and not row[at].isdigit() for row in lower for at in (0, 1)
    )
    names_a_node = any(map(NameIndex(nodes).find, texts)) and not cells - {*texts} <= {"0", "1"}
    has_names = not (matrix or is_like_matrix) and len(tails) == len(sample)
    return Contents("amounts" if has_fractions or names_a_node or has_names else "graph", False)
