"""The labelled runs of numbers, one number per node, in a table of amounts."""

from dataclasses import dataclass, field, replace

from blotto_core.files.choices import Choices, DecimalMark, Notes
from blotto_core.files.names import NameIndex, listed
from blotto_core.files.numbers import decimal_mark, is_number, parse_number
from blotto_core.files.tables.blocks import Block, comma_hint, find_blocks, keyed
from blotto_core.files.tables.headings import Heading, is_total, key_word, names_nodes, read_heading
from blotto_core.files.tables.orientation import BLANKS, NodeTable
from blotto_core.game.validation import ScenarioError, check_number, shown


@dataclass
class Series:
    """One player's robots of one type, or the weights: the row and column of each node's cell."""

    label: str
    heading: Heading
    cells: dict[str, tuple[int, int]] = field(default_factory=dict)


class SeriesReader:
    def __init__(self, table: NodeTable, nodes: NameIndex, choices: Choices, notes: Notes) -> None:
        self.table, self.nodes, self.notes = table, nodes, notes
        self._unused: list[str] = []
        self._blocks = find_blocks(table, nodes, self._unused)
        self._decimal = choices.decimal or self._decimal_mark()

    def series(self) -> list[Series]:
        found: dict[tuple[int, str, Heading], Series] = {}
        for block in self._blocks:
            row_labels = self._row_labels(block)
            row_headings = {label: read_heading(label) for label in set(row_labels.values())}
            for column, heading in self._column_headings(block).items():
                for row, node in block.nodes.items():
                    label = f"{row_labels[row]} {block.labels[column]}".strip()
                    whole = heading.within(row_headings[row_labels[row]])
                    series = found.setdefault((column, label, whole), Series(label, whole))
                    if node in series.cells:
                        raise ScenarioError(
                            f"{self.table.place(row)}: the node {shown(node)} is listed twice."
                        )
                    series.cells[node] = row, column
        if self._unused:
            self.notes.ignored.append(f"Around the amounts: {listed(dict.fromkeys(self._unused))}.")
        return list(found.values())

    def numbers(self, series: Series) -> dict[str, float]:
        """The series' numbers by node, without its blank cells."""
        numbers = {}
        for node, (row, column) in series.cells.items():
            text = self.table.cells[row][column]
            if text in BLANKS:
                continue
            where = f"{self.table.place(row, column)} (node {shown(node)})"
            try:
                number = parse_number(text, self._decimal)
            except ScenarioError as error:
                raise ScenarioError(f"{where}: {error}") from None
            if check_number(where, number) < 0:
                raise ScenarioError(f"{where}: must not be negative, got {shown(text)}.")
            numbers[node] = number
        return numbers

    def texts(self, series: Series) -> list[str]:
        cells = (self.table.cells[row][column] for row, column in series.cells.values())
        return [cell for cell in cells if cell not in BLANKS]

    def _decimal_mark(self) -> DecimalMark | None:
        cells = [
            self.table.cells[row][column]
            for block in self._blocks
            for row in block.nodes
            for column in block.labels
        ]
        has_commas = any("," in cell and is_number(cell) for cell in cells)
        # Those who write decimal commas separate their cells with semicolons or tabs.
        if self.table.grid.separator in (",", " ") and not has_commas:
            return "point"
        return decimal_mark(cells)

    def _texts_in(self, block: Block, column: int) -> list[str]:
        return [self.table.cells[row][column] for row in block.nodes]

    def _row_labels(self, block: Block) -> dict[int, str]:
        """What the columns headed "player" and "type" say about each row. A blank repeats."""
        keys = {column: word for column, label in block.labels.items() if (word := key_word(label))}
        current: dict[int, str] = {}
        labels = {}
        for row in block.nodes:
            cells = self.table.cells[row]
            current |= {at: keyed(word, cells[at]) for at, word in keys.items() if cells[at]}
            labels[row] = " ".join(current.values())
        return labels

    def _column_headings(self, block: Block) -> dict[int, Heading]:
        """The columns that hold amounts, and whose those are."""
        headings = {}
        # A player named in a title, in a merged cell or on a line alone also heads what follows.
        player, heads_all, depth = read_heading(block.title).player, True, 0
        last_labelled = max((at for at, label in block.labels.items() if label), default=None)
        for column, label in block.labels.items():
            texts = [text for text in self._texts_in(block, column) if text not in BLANKS]
            heading = read_heading(label)
            if heading.player:
                player, heads_all, depth = heading.player, not texts, block.depths[column]
            if key_word(label) or self._repeats_names(block, column):
                continue
            if is_total(label) or not (heading or any(map(is_number, texts))):
                self._unused += [label or texts[0]] if texts else []
                continue
            if self.table.axis == "rows" and last_labelled is not None and column > last_labelled:
                row = next(row for row in block.nodes if self.table.cells[row][column])
                raise ScenarioError(
                    f"{self.table.place(row, column)}: this number has no heading."
                    + comma_hint(self.table)
                )
            is_merged = 0 < block.depths[column] < depth
            if (heads_all or is_merged or heading.robot_type) and not heading.is_weight:
                heading = replace(heading, player=player)
            headings[column] = heading
        return headings

    def _repeats_names(self, block: Block, column: int) -> bool:
        """Whether a column names the nodes again, as when two tables stand side by side."""
        texts, label = self._texts_in(block, column), block.labels[column]
        named = [self.nodes.find(text) if text else None for text in texts]
        if self.table.node_column is None or not all(named):
            return False
        is_same = named == list(block.nodes.values())
        is_second_header = self.table.axis == "columns" and is_same and not read_heading(label)
        if all(map(is_number, texts)) and not (names_nodes(label) or is_second_header):
            return False
        if not is_same:
            raise ScenarioError(
                f"{self.table.place(min(block.nodes), column)}: the nodes are named again here, "
                "in another order. Use one order, or a table for each player."
            )
        return True
