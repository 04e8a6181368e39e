"""What goes into an import, and what it reports."""

from dataclasses import dataclass, field
from typing import Literal

from blotto_core.engine.records import Result
from blotto_core.game.scenario import Scenario

# "game" is a scenario or result file, and "amounts" a table that says whose each amount is.
Role = Literal["auto", "game", "graph", "amounts", "player1", "player2", "weights"]
Axis = Literal["rows", "columns"]
DecimalMark = Literal["point", "comma"]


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
    graph_format: Literal["edges", "matrix"] | None = None
    header: bool | None = None  # Whether an edge list's first row is one.
    undirected: bool = False
    match_case: bool = False
    nodes_in: Axis | None = None  # "rows": a table of amounts has a row per node.
    decimal: DecimalMark | None = None
    encoding: str | None = None
    sheet: str | None = None

    name: str | None = None
    C: float | None = None
    kind: str | None = None
    ratios: tuple[float, ...] | None = None
    allow_stay: bool | None = None


@dataclass
class Notes:
    """Sentences on one source: what was understood, left out, and guessed."""

    source: str
    read: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    matrix: Axis | None = None  # Which way a matrix was read, if there was one.


@dataclass(frozen=True)
class Preview:
    """The game that the sources describe, with its result if a result file was left unchanged."""

    scenario: Scenario
    result: Result | None
    notes: tuple[Notes, ...]
