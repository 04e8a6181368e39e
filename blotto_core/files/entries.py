"""A table of tournament entries, as a web form exports it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from blotto_core.files.choices import Choices, DecimalMark, Notes, Source
from blotto_core.files.csv_export import csv_bytes
from blotto_core.files.documents import about
from blotto_core.files.entry_columns import Headings, Slot
from blotto_core.files.limits import MAX_PAYOFF_TERMS
from blotto_core.files.names import folded, keyword, listed, tidy
from blotto_core.files.numbers import decimal_mark, is_number, parse_number
from blotto_core.files.tables.cells import read_grids
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row
from blotto_core.game.arrays import Floats
from blotto_core.game.plans import Referee
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import MAX_NAME_LENGTH, ScenarioError, shown

MAX_ENTRIES = 10_000
# A heading with one of these words is the name's. Those of an earlier group are preferred.
_NAME_WORDS = (
    {"nickname", "nick", "alias", "pseudonym", "handle"},
    {"name", "fullname", "firstname", "nom", "nombre", "nome", "naam", "navn", "namn", "имя"},
    {"username", "student", "team", "entrant", "participant", "player", "entry", "who"},
)
_FAMILY_NAME = {"lastname", "surname", "familyname"}


@dataclass(frozen=True)
class LeftOut:
    line: int
    name: str
    reason: str

    def __str__(self) -> str:
        return f"Line {self.line} ({shown(self.name)}) is left out: {self.reason}"


@dataclass(frozen=True, eq=False)
class Entries:
    """The legal entries in the file's order. ``plans`` is entries × sides × types × nodes."""

    names: list[str]
    plans: Floats
    left_out: list[LeftOut]
    notes: list[str]


@dataclass(frozen=True)
class _Layout:
    """Where a plan has several rows, ``side_column`` and ``type_column`` say which is which."""

    slots: dict[int, Slot]
    name_columns: list[int]
    side_column: int | None
    type_column: int | None


def template(scenario: Scenario) -> bytes:
    """A CSV file with the headings that a table of entries needs."""
    referee = Referee(scenario)
    return csv_bytes([["Name", *(_heading(referee, *slot) for slot in _needed(referee))]])


def read_entries(scenario: Scenario, source: Source, choices: Choices | None = None) -> Entries:
    """A row that is no legal plan is left out. A table that can't be read raises an error."""
    choices = choices or Choices()
    notes = Notes(source.name)
    with about(source.name):
        reader = _Reader(scenario, read_grids(source.data, notes, choices, scenario.nodes), notes)
        names, plans, left_out = reader.entries(choices.decimal)
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        notes.assumed.append(f"Each row counts, though some share a name: {listed(repeated)}.")
    return Entries(names, plans, left_out, [*notes.ignored, *notes.assumed])


def _possible_headers(grid: Grid) -> Iterator[Row]:
    """The entry 3, 2, 1 names nodes too, but it comes after a row that is at least as wide."""
    widest = 0
    for row in grid.rows[:TOP_ROWS]:
        if len(row.filled) > widest or not any(map(is_number, row.cells)):
            yield row
        widest = max(widest, len(row.filled))


def _needed(referee: Referee) -> list[tuple[int, int, int]]:
    """Side, type and node of each amount that can be more than 0."""
    return [
        (side, robot_type, node)
        for side, robot_type, node in np.ndindex(referee.shape)
        if referee.reach[side][robot_type].high[node] > 0
    ]


def _heading(referee: Referee, side: int, robot_type: int, node: int) -> str:
    name = referee.scenario.nodes[node]
    return ": ".join([*referee.label(side, robot_type), f"Node {name}" if name.isdigit() else name])


class _Reader:
    def __init__(self, scenario: Scenario, grids: Sequence[Grid], notes: Notes) -> None:
        self._referee, self._headings, self._notes = Referee(scenario), Headings(scenario), notes
        tops = [(grid, row) for grid in grids for row in _possible_headers(grid)]
        if not tops:
            raise ScenarioError("the table is empty.")
        self._grid, self._header = max(tops, key=lambda top: self._nodes_named(top[1]))
        if others := [grid.sheet for grid in grids if grid is not self._grid]:
            notes.ignored.append(f"Skipped sheets: {listed(others)}.")
        self._rows = [row for row in self._grid.rows if row.line > self._header.line]
        self._layout = self._find_layout()

    def _nodes_named(self, row: Row) -> int:
        return len({slot.node for slot in self._headings.slots(row.cells).values()})

    def _find_layout(self) -> _Layout:
        sides, types, _ = self._referee.shape
        slots = self._headings.slots(self._header.cells)
        if sides == 1:  # The players have the same options, so one plan serves for both.
            slots = {at: slot._replace(side=0) for at, slot in slots.items() if slot.side != 1}
        if types == 1:
            slots = {at: slot._replace(robot_type=0) for at, slot in slots.items()}
        rest = [column for column in range(self._grid.width) if column not in slots]
        side_column = type_column = None
        if any(slot.side is None for slot in slots.values()):
            side_column = self._label_column(rest, ("player", "side", "role"), self._headings.side)
        if any(slot.robot_type is None for slot in slots.values()):
            type_column = self._label_column(rest, ("type", "robot"), self._headings.robot_type)
        if side_column is None:
            slots = self._sides_by_order(slots)
        rest = [column for column in rest if column not in (side_column, type_column)]
        layout = _Layout(slots, self._name_columns(rest), side_column, type_column)
        self._check_complete(layout)
        if skipped := [column for column in rest if column not in layout.name_columns]:
            names = self._grid.column_names(skipped, self._header)
            self._notes.ignored.append(f"Skipped columns: {listed(names)}.")
        return layout

    def _label_column(
        self, columns: Iterable[int], words: Sequence[str], find: Callable[[str], tuple]
    ) -> int | None:
        """The column in which most rows say whose, or which type's, amounts they hold."""
        for column in columns:
            is_headed = any(word in keyword(self._header[column]) for word in words)
            labelled = sum(
                find(row[column])[0] is not None or (is_headed and row[column].isdecimal())
                for row in self._rows
            )
            if 2 * labelled > len(self._rows):
                return column
        return None

    def _sides_by_order(self, slots: dict[int, Slot]) -> dict[int, Slot]:
        """A form with a section for each side asks the same questions twice."""
        counts = Counter(slot for slot in slots.values() if slot.side is None)
        if set(counts.values()) != {2}:
            return slots
        self._notes.assumed.append(
            "A node's first column is read as Player 1's, its second as 2's."
        )
        last = {slot: column for column, slot in slots.items()}
        return {
            column: slot._replace(side=int(last[slot] == column)) if slot in counts else slot
            for column, slot in slots.items()
        }

    def _name_columns(self, columns: Sequence[int]) -> list[int]:
        # A form may export an empty "Name" of its own beside the one that it asked for.
        filled = [column for column in columns if any(row[column] for row in self._rows)]
        family = [column for column in filled if keyword(self._header[column]) in _FAMILY_NAME]
        for group in _NAME_WORDS:
            fitting = [
                (len(self._header[column]), column)
                for column in filled
                if group.intersection(map(keyword, self._header[column].replace("_", " ").split()))
                and column not in family
            ]
            if fitting:
                return [min(fitting)[1], *family[:1] * (group is not _NAME_WORDS[0])]
        return family[:1]

    def _check_complete(self, layout: _Layout) -> None:
        columns_of = defaultdict(list)
        for column, slot in layout.slots.items():
            columns_of[slot].append(column)
        for columns in columns_of.values():
            if len(columns) > 1:
                names = listed(self._grid.column_names(columns, self._header))
                raise ScenarioError(f"the columns {names} are for the same node. Keep one.")
        missing = [
            _heading(self._referee, side, robot_type, node)
            for side, robot_type, node in _needed(self._referee)
            if Slot(
                side if layout.side_column is None else None,
                robot_type if layout.type_column is None else None,
                node,
            )
            not in columns_of
        ]
        if missing:
            why = " The players' options differ, so an entry has a plan for each."
            raise ScenarioError(
                f"there is no column for {listed(missing)}.{why * (self._referee.sides > 1)} "
                f"Line {self._header.line} was read as the headings: {listed(self._header.filled)}."
            )
        if not layout.name_columns and (layout.side_column, layout.type_column) != (None, None):
            raise ScenarioError("an entry has several rows here, so a name column is needed.")

    def entries(self, decimal: DecimalMark | None) -> tuple[list[str], Floats, list[LeftOut]]:
        groups = self._groups()
        terms = int(np.prod(self._referee.shape))
        if len(groups) > (most := min(MAX_ENTRIES, int((MAX_PAYOFF_TERMS / terms) ** 0.5))):
            raise ScenarioError(
                f"there are {len(groups):,} entries; this game's limit is {most:,}."
            )
        cells = (row[column] for row in self._rows for column in self._layout.slots)
        decimal = decimal or decimal_mark(cells)
        names, plans, left_out = [], [], []
        for number, rows in enumerate(groups, 1):
            name = self._name(rows[0]) or f"Entry {number}"
            try:
                plans.append(self._referee.check(self._amounts(rows, decimal)))
                names.append(name)
            except ScenarioError as error:
                left_out.append(LeftOut(rows[0].line, name, str(error)))
        if not plans:
            raise ScenarioError(
                " ".join(["the table has no legal entry.", *map(str, left_out[:1])])
            )
        return names, np.array(plans), left_out

    def _groups(self) -> list[list[Row]]:
        """Each entry's rows."""
        if (self._layout.side_column, self._layout.type_column) == (None, None):
            return [[row] for row in self._rows]
        by_name = defaultdict(list)
        for row in self._rows:
            by_name[folded(self._name(row))].append(row)
        return list(by_name.values())

    def _name(self, row: Row) -> str:
        return tidy(" ".join(row[at] for at in self._layout.name_columns))[:MAX_NAME_LENGTH]

    def _amounts(self, rows: Iterable[Row], decimal: DecimalMark | None) -> Floats:
        sides, types, _ = self._referee.shape
        amounts, seen = np.zeros(self._referee.shape), set()
        for row in rows:
            labels = (
                _label(row, self._layout.side_column, self._headings.side, sides, "player"),
                _label(row, self._layout.type_column, self._headings.robot_type, types, "type"),
            )
            if labels in seen:
                raise ScenarioError(f"line {row.line} gives a part of this plan a second time.")
            seen.add(labels)
            for column, (side, robot_type, node) in self._layout.slots.items():
                if cell := row[column]:  # A question that was skipped is a node without robots.
                    at = side or labels[0], robot_type or labels[1], node
                    with about(shown(self._header[column])):
                        amounts[at] = parse_number(cell, decimal)
        return amounts


def _label(
    row: Row, column: int | None, find: Callable[[str], tuple], count: int, what: str
) -> int:
    """The side or type, from 0, that a row is labelled with."""
    if column is None:
        return 0
    numbers = {str(index + 1): index for index in range(count)}
    if (index := numbers.get(row[column], find(row[column])[0])) is None:
        raise ScenarioError(f"line {row.line}: {shown(row[column])} is no {what} of this game.")
    return index
