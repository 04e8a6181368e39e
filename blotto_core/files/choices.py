"""What goes into an import, and what it reports."""

from dataclasses import dataclass, field
from typing import Literal

from blotto_core.engine.records import Result
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError

# "game" is a scenario or result file, and "amounts" a table that says whose each amount is.
Role = Literal["auto", "game", "graph", "amounts", "player1", "player2", "weights"]
Axis = Literal["rows", "columns"]
DecimalMark = Literal["point", "comma"]
TableKind = Literal["edges", "matrix", "nodes"]


@dataclass(frozen=True)
class Source:
    """A file or pasted text, and what it is said to hold."""

    name: str
    data: bytes = field(repr=False)
    role: Role = "auto"


@dataclass(frozen=True)
class Choices:
    """How to read the sources, and what to set in the game. None leaves it to the files."""

    matrix: Axis | None = None  # Where a matrix has the node that an edge leaves.
    graph_format: Literal["edges", "neighbours", "matrix"] | None = None
    header: bool | None = None  # Whether an edge list's first row is one.
    undirected: bool = False
    match_case: bool = False
    nodes_in: Axis | None = None  # "rows": a table of amounts has a row per node.
    decimal: DecimalMark | None = None
    encoding: str | None = None
    sheet: str | None = None
    # Pairs like ("km", "length") or ("starts.csv:2", "skip"), which overrule what is proposed.
    columns: tuple[tuple[str, str], ...] = ()
    length: str | None = None  # The edge attribute or column that holds the edges' lengths.
    keep_type_names: bool = False
    flip_y: bool = False

    name: str | None = None
    C: float | None = None
    kind: str | None = None
    ratios: tuple[float, ...] | None = None
    allow_stay: bool | None = None
    horizon: float | None = None


@dataclass
class Column:
    """A table's column and its role. ``doubt`` is said unless the user has chosen the role."""

    number: int  # As the user counts, from 1.
    heading: str
    cells: list[str] = field(repr=False)
    role: str = "skip"
    type_name: str = ""  # What the heading calls its robots.
    doubt: str = ""
    is_chosen: bool = False

    @property
    def name(self) -> str:
        return self.heading or f"column {self.number}"


@dataclass(frozen=True)
class TableSample:
    """The first rows of a table under the roles that its columns were given."""

    title: str
    kind: TableKind
    columns: tuple[Column, ...]
    size: tuple[int, int]  # All its rows and columns.
    is_turned: bool  # Whether its columns are rows in the file.


@dataclass
class Notes:
    """Sentences on one source: what was understood, left out, and guessed."""

    source: str
    read: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    matrix: Axis | None = None  # Which way a matrix was read, if there was one.
    tables: list[TableSample] = field(default_factory=list)
    lengths: list[str] = field(default_factory=list)  # What ``Choices.length`` could name.
    answered: list[str] = field(default_factory=list)  # Those of ``Choices.columns`` it has.


@dataclass(frozen=True)
class Preview:
    """The game that the sources describe, with its result if a result file was left unchanged."""

    scenario: Scenario
    result: Result | None
    notes: tuple[Notes, ...]


class Refusal(ScenarioError):
    """An import that failed, with how far it got: other roles may be all that it needs."""

    notes: tuple[Notes, ...] = ()
