"""What the headings of a table mean."""

import re
from dataclasses import dataclass, replace

from blotto_core.files.names import folded, keyword

_NODE_WORDS = {
    *("node", "nodes", "nodename", "nodeid", "name", "vertex", "label", "battlefield"),
    *("location", "place", "site", "knoten", "nodo", "noeud", "nœud"),
}
_TOTAL_WORDS = {
    "total",
    "totals",
    "sum",
    "grandtotal",
    "subtotal",
    "summe",
    "gesamt",
    "somme",
    "suma",
    "σ",
}
_PLAYER_WORDS = ("player", "spieler", "joueur", "jugador", "giocatore", "team", "side")
_TYPE_WORDS = ("robottype", "type", "typ", "tipo", "robot")
_NUMBERS = {"one": 1, "two": 2, "i": 1, "ii": 2, "a": 1, "b": 2}
_PLAYER = re.compile(
    rf"(?<![a-z])(?:(?:{'|'.join(_PLAYER_WORDS)}) ?(\d\d?(?!\d)|(?:{'|'.join(_NUMBERS)})\b)"
    r"|p ?([12])(?!\d))"
)
_TYPE = re.compile(rf"(?<![a-z])(?:{'|'.join(_TYPE_WORDS)}|r|t) ?(\d\d?)(?!\d)")
_WEIGHT = re.compile(
    r"\b(weights?|prizes?|worth|node ?weights?|node ?values?|gewicht|poids|peso)\b"
)
_AMOUNT = re.compile(r"\b(amounts?|robots|count|shares?|fractions?|troops|distribution|quantity)\b")


@dataclass(frozen=True)
class Heading:
    """What a heading says about the numbers under it."""

    player: int | None = None
    robot_type: int | None = None
    is_weight: bool = False
    is_amount: bool = False

    def __bool__(self) -> bool:
        return self != Heading()

    def within(self, row: "Heading") -> "Heading":
        """A column's heading, for a row that names its own player or type."""
        robot_type = self.robot_type if row.robot_type is None else row.robot_type
        return replace(self, player=row.player or self.player, robot_type=robot_type)


def read_heading(text: str) -> Heading:
    """The player and the robot type that a heading names, each if it names only one.

    >>> read_heading("Player 2, type 3") == read_heading("p2_R3") == Heading(2, 3)
    True
    """
    words = re.sub(r"[\W_]+", " ", folded(text))
    players = {_NUMBERS.get(long) or int(long or short) for long, short in _PLAYER.findall(words)}
    types = set(map(int, _TYPE.findall(words)))
    return Heading(
        player=players.pop() if len(players) == 1 else None,
        robot_type=types.pop() if len(types) == 1 else None,
        is_weight=bool(_WEIGHT.search(words)),
        is_amount=bool(_AMOUNT.search(words)),
    )


def names_nodes(text: str) -> bool:
    return keyword(text) in _NODE_WORDS


def is_total(text: str) -> bool:
    return not _TOTAL_WORDS.isdisjoint(re.findall(r"\w+", folded(text)))


def key_word(text: str) -> str | None:
    """For the heading of a column that says whose each row is: "player" or "type"."""
    word = keyword(text)
    return "player" if word in _PLAYER_WORDS else "type" if word in _TYPE_WORDS else None
