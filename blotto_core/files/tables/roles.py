"""A table whose columns have roles: proposed from its content, then overruled by the user."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from blotto_core.files.choices import Choices, Column, Notes, TableKind, TableSample
from blotto_core.files.limits import MAX_ITEMS, too_many
from blotto_core.files.names import base_name, folded, keyword, listed
from blotto_core.files.numbers import is_missing, is_number
from blotto_core.files.tables.grid import TOP_ROWS, Grid, Row
from blotto_core.game.validation import ScenarioError, shown

# Each kind of table's roles, by the flag's word and the page's. "player1:2" adds a robot type.
ROLES: dict[TableKind, dict[str, str]] = {
    "edges": {
        **{"from": "From", "to": "To", "neighbours": "To (a list)", "length": "Length"},
        **{"direction": "Direction", "entries": "Edge if not 0", "skip": "Not used"},
    },
    "matrix": {"node": "Node", "entries": "Entries", "skip": "Not used"},
    "nodes": {
        **{"node": "Node", "player1": "Player 1", "player2": "Player 2", "weight": "Node weight"},
        **{"player": "Which player", "type": "Which type", "amount": "How many"},
        **{"label": "New name", "x": "x", "y": "y", "longitude": "Longitude"},
        **{"latitude": "Latitude", "skip": "Not used"},
    },
}
_SHARED_ROLES = {"to", "neighbours", "entries", "player1", "player2", "amount", "skip"}
_INDEX_HEADING = re.compile(r"|unnamed0\d?|index|idx|level0|rows?(id|names?)?|no|nr")
_SAMPLE_ROWS = 4
_SAMPLE_COLUMNS = 24


@dataclass
class Table:
    """``lines`` places each row in the file. A table that ``is_turned`` has them in its columns.

    ``fault`` is a reason to refuse the proposal, which the user's own roles answer.
    """

    grid: Grid
    kind: TableKind
    columns: list[Column]
    lines: list[int]
    is_turned: bool = False
    origins: list[int] | None = None  # Each column's place in the grid, if they are not in order.
    fault: str = ""

    @classmethod
    def of(cls, grid: Grid, kind: TableKind, header: Row | None, rows: Sequence[Row]) -> "Table":
        width = max((len(row.cells) for row in (*rows, header) if row), default=0)
        if width * len(rows) > MAX_ITEMS:
            raise too_many("cells", MAX_ITEMS)
        padded = (row.cells + [""] * (width - len(row.cells)) for row in rows)
        cells = zip(*padded, strict=True) if rows else [()] * width
        columns = [
            Column(at + grid.margin + 1, header[at] if header else "", list(column))
            for at, column in enumerate(cells)
        ]
        return cls(grid, kind, columns, [row.line for row in rows])

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role.partition(":")[0] in roles]

    def one(self, role: str) -> Column | None:
        columns = self.having(role)
        if len(columns) > 1:
            names = listed(column.name for column in columns)
            raise ScenarioError(
                f"only one column can be {shown(role)}, but {names} are (--column)."
            )
        return columns[0] if columns else None

    def place(self, row: int, column: Column) -> str:
        """A cell's address in the file, for a message."""
        at = column.number - self.columns[0].number
        at = self.origins[at] if self.origins else at
        if self.is_turned:
            return self.grid.place(self.grid.rows[at].line, self.lines[row])
        return self.grid.place(self.lines[row], at)

    @property
    def comma_hint(self) -> str:
        hint = " If the numbers have decimal commas, separate the cells with semicolons."
        return hint if self.grid.separator == "," else ""

    @property
    def has_header(self) -> bool:
        return any(column.heading for column in self.columns)


def values(column: Column) -> set[str]:
    return {cell for cell in set(column.cells) if not is_missing(cell)}


def holds_numbers(column: Column) -> bool:
    sample = [cell for cell in dict.fromkeys(column.cells) if not is_missing(cell)][:100]
    return 2 * sum(map(is_number, sample)) > len(sample)


def counts_up(cells: Sequence[str], prefix: str = "") -> bool:
    """Whether the cells count from 0 or from 1, each after a ``prefix`` (a pattern)."""
    numbers = (re.sub(f"^(?:{prefix})", "", cell) for cell in cells) if prefix else iter(cells)
    first = next(numbers, "")
    return first in ("0", "1") and all(
        cell == str(at) for at, cell in enumerate(numbers, int(first) + 1)
    )


def is_index(table: Table, column: Column) -> bool:
    """Whether a column is pandas' index or R's row names: whole numbers, under no real heading."""
    word = keyword(column.heading)
    if not table.has_header or not all(cell.isdigit() for cell in column.cells if cell):
        return False
    if not word and not column.heading:
        is_before_heading = any(each.heading for each in table.columns[1:2])
        return column is table.columns[0] and any(column.cells) and is_before_heading
    # R reads an index back as X, and readr as ...1.
    is_renamed = column.heading in ("X", "X.1", "...1") and counts_up(column.cells)
    is_distinct = len(set(column.cells)) == len(column.cells)
    return is_distinct and (is_renamed or bool(_INDEX_HEADING.fullmatch(word)))


def title_of(file_name: str, grid: Grid) -> str:
    return f"{file_name}:{grid.sheet}" if grid.sheet else file_name


def roles_asked(file_name: str, grid: Grid, choices: Choices) -> set[str]:
    """The roles that the user gives to columns which are surely this grid's."""
    header = next((row.cells for row in grid.rows[:TOP_ROWS] if len(row.cells) > 1), [])
    cells = set(map(folded, header))
    return {
        role.partition(":")[0]
        for spec, role in choices.columns
        if (own := _own_part(spec, file_name, grid)) != spec
        or (folded(own) in cells and not own.isdigit())
    }


def settle(table: Table, file_name: str, choices: Choices, notes: Notes) -> None:
    """Apply the user's roles, and say what is in doubt and what is left out."""
    for spec, role in choices.columns:
        column = find_column(table, _own_part(spec, file_name, table.grid))
        if column and role.partition(":")[0] in ROLES[table.kind]:
            choose(table, column, role)
            notes.answered.append(spec)
    notes.tables.append(_sample(table, title_of(file_name, table.grid)))
    if table.fault and not any(column.is_chosen for column in table.columns):
        raise ScenarioError(table.fault)
    doubts = (column.doubt for column in table.columns if column.doubt and not column.is_chosen)
    notes.assumed += dict.fromkeys(doubts)
    unused = [column for column in table.having("skip") if set(column.cells) - {"", "{}"}]
    if unused:
        names = [
            f"{each.name} (row numbers)" if is_index(table, each) else each.name for each in unused
        ]
        notes.ignored.append(f"Columns: {listed(names)}.")


def check_answered(choices: Choices, every: Sequence[Notes]) -> None:
    """Refuse a role for a column that no table has, or that two have by number."""
    for spec, role in choices.columns:
        count = sum(notes.answered.count(spec) for notes in every)
        if count > 1 and spec.lstrip("#").isdigit():
            raise ScenarioError(
                f"several tables have a column {spec}. Put the file's name before it: FILE:{spec}."
            )
        if not count:
            names = [each.name for notes in every for at in notes.tables for each in at.columns]
            known = f" The columns are {listed(names, 12)}." if names else ""
            wanted = shown(spec.rpartition(":")[2])
            raise ScenarioError(f"no table has a column {wanted} that could be {role}.{known}")


def choose(table: Table, column: Column, role: str) -> None:
    """Give a column its role, and take that from any other to which it was only proposed."""
    column.role, column.is_chosen = role, True
    if role not in _SHARED_ROLES or role in ("to", "player1", "player2"):
        holders = [other for other in table.columns if other.role == role and not other.is_chosen]
        if len(holders) == 1:
            holders[0].role, holders[0].doubt = "skip", ""


def find_column(table: Table, spec: str) -> Column | None:
    """A column by its heading, or else by its number. ``#2`` is always a number."""
    if not re.fullmatch(r"#\d+", spec):
        for column in table.columns:
            if column.heading and folded(column.heading) == folded(spec):
                return column
    number = re.fullmatch(r"(?i)(?:#|column ?)?([0-9]{1,9})", spec.strip())
    return next((each for each in table.columns if number and each.number == int(number[1])), None)


def parse_choices(texts: Iterable[str]) -> tuple[tuple[str, str], ...]:
    """Typed choices of roles.

    >>> parse_choices(["km=Length", "starts.csv:2=Player 1:3"])
    (('km', 'length'), ('starts.csv:2', 'player1:3'))
    """
    known = list(dict.fromkeys(role for roles in ROLES.values() for role in roles))
    others = {"source": "from", "target": "to", "weights": "weight", "neighbors": "neighbours"}
    pairs = []
    for text in texts:
        spec, _, typed = text.rpartition("=")
        role, colon, robot_type = typed.lower().replace(" ", "").partition(":")
        role = others.get(role, role)
        is_typed = role in ("player1", "player2") and re.fullmatch("[1-9][0-9]?", robot_type)
        if not spec or role not in known or (colon and not is_typed):
            raise ScenarioError(
                f"expected COLUMN=ROLE, got {shown(text)}. The roles are {', '.join(known)}, and "
                "player1:2 for a player's second type."
            )
        pairs.append((spec, role + colon + robot_type))
    return tuple(pairs)


def _own_part(spec: str, file_name: str, grid: Grid) -> str:
    """A column's heading or number, without this table's name before it."""
    short = file_name.replace("\\", "/").rpartition("/")[2]
    for name in (title_of(file_name, grid), file_name, short, base_name(short), grid.sheet):
        if name and spec.startswith(f"{name}:"):
            return spec[len(name) + 1 :]
    return spec


def _sample(table: Table, title: str) -> TableSample:
    # Of a wide table the telling columns are shown, and of stacked tables each one's first row.
    usual, most = ("entries", 10) if table.kind == "matrix" else ("skip", _SAMPLE_COLUMNS)
    ranked = sorted(table.columns, key=lambda each: each.role == usual and not each.is_chosen)
    columns = sorted(ranked[:most], key=lambda each: each.number)
    firsts = {next((at for at, cell in enumerate(each.cells) if cell), 0) for each in columns}
    rows = sorted({*range(_SAMPLE_ROWS), *(firsts if table.origins else ())})
    rows = [row for row in rows[: 2 * _SAMPLE_ROWS] if row < len(table.lines)]
    cut = [replace(each, cells=[each.cells[row][:80] for row in rows]) for each in columns]
    size = len(table.lines), len(table.columns)
    return TableSample(title, table.kind, tuple(cut), size, table.is_turned)
