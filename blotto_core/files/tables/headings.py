"""What the headings of a table mean."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from blotto_core.files.names import base_name, folded, keyword

OWNER_NAMES = {"player1": "Player 1", "player2": "Player 2", "weights": "Node weights"}
LABEL_WORDS = ("label", "name", "nodename", "title")
SURE = 3
# How surely each heading stands over the nodes' names. An id may only number the rows.
_NODE_WORDS = {
    **dict.fromkeys(("node", "nodes", "nodename", "nodeid", "name", "vertex", "label"), SURE),
    **dict.fromkeys(("battlefield", "location", "place", "site"), SURE),
    **dict.fromkeys(("knoten", "nodo", "noeud", "nœud"), SURE),
    **dict.fromkeys(("city", "town", "castle", "field", "front", "region", "zone", "state"), 2),
    **dict.fromkeys(("station", "district", "country", "territory", "stop", "room"), 2),
    **dict.fromkeys(("id", "key", "osmid", "index"), 1),
}
# What Blotto texts call a node's weight, though a melted table calls any number a value.
_VALUE = re.compile(
    r"(node|battlefield|castle|victory|electoral)?"
    r"(values?|points|score|importance|priority|reward|payoff|votes|wert|valeur|valor)"
)
_SIDE = re.compile(
    r"\b(blue|red|green|orange|white|black|attack(er)?s?|defen(der|[cs]e)s?|us|them|ours|theirs"
    r"|me|you|home|away|blotto|enemy|opponent|allies|axis|blau|rot|bleu|rouge|azul|rojo)\b"
)
_STATISTIC = re.compile(r".*(area|pop|size|elev|height|degree|year|central|rank|class|capacity).*")
_TOTAL_WORDS = {
    *("total", "totals", "sum", "grandtotal", "subtotal", "summe", "gesamt", "somme", "suma", "σ")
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
_AMOUNT = re.compile(
    r"\b(amounts?|robots|count|shares?|fractions?|troops|soldiers|distribution|quantity)\b"
)


@dataclass(frozen=True)
class Heading:
    """What a heading says about the numbers under it."""

    player: int | None = None
    robot_type: int | None = None
    is_weight: bool = False
    is_amount: bool = False

    def __bool__(self) -> bool:
        return self != Heading()


def read_heading(text: str) -> Heading:
    """The player and the robot type that a heading names, each if it names only one.

    >>> read_heading("Player 2, type 3") == read_heading("p2_R3") == Heading(2, 3)
    True
    """
    words = _words(text)
    players = {_NUMBERS.get(long) or int(long or short) for long, short in _PLAYER.findall(words)}
    types = set(map(int, _TYPE.findall(words)))
    return Heading(
        player=players.pop() if len(players) == 1 else None,
        robot_type=types.pop() if len(types) == 1 else None,
        is_weight=bool(_WEIGHT.search(words)),
        is_amount=bool(_AMOUNT.search(words)),
    )


def _words(text: str) -> str:
    return re.sub(r"[\W_]+", " ", folded(text))


def type_name(heading: str) -> str:
    """What is left of a heading without the player and the type's number.

    >>> type_name("Player 2: Fast drones"), type_name("p1_r2"), type_name("P1 troops")
    ('Fast drones', '', '')
    """
    words = re.sub(r"[_.:,;()\[\]/]+", " ", heading[:200])
    for pattern in (_PLAYER.pattern, _TYPE.pattern, r"\b(type|player)\b"):
        words = re.sub(pattern, " ", words, flags=re.IGNORECASE)
    name = " ".join(words.split()).strip("-– ")
    return "" if _AMOUNT.fullmatch(name.lower()) or is_value(name) or name.isdigit() else name


def sides_of(labels: Sequence[str]) -> list[tuple[int, str]] | None:
    """Each label's player and type, if the labels fall into two sides. The first is player 1.

    >>> sides_of(["Blue rock", "Blue paper", "Red rock", "Red paper"])
    [(1, 'rock'), (1, 'paper'), (2, 'rock'), (2, 'paper')]
    """
    if len(labels) == 2:
        are_types = len({read_heading(label).robot_type for label in labels}) > 1
        return None if are_types else [(1, ""), (2, "")]
    words = [
        re.sub(r"(?i)\b(player|team|type) (?!\d)|[_.:/-]+", " ", each).split() for each in labels
    ]
    if not labels or min(map(len, words)) < 2:
        return None
    splits = (
        [(each[0], " ".join(each[1:])) for each in words],
        [(each[-1], " ".join(each[:-1])) for each in words],
    )
    for split in sorted(splits, key=lambda split: not is_side(split[0][0])):
        sides = list(dict.fromkeys(side for side, _ in split))
        if len(sides) == 2 and len(set(split)) == 2 * len({name for _, name in split}) == len(
            split
        ):
            return [(sides.index(side) + 1, type_name(name)) for side, name in split]
    return None


def owner_named(name: str) -> str | None:
    """Whose numbers a file or sheet holds, going by its name."""
    heading = read_heading(base_name(name))
    if heading.player in (1, 2):
        return f"player{heading.player}"
    return "weights" if heading.is_weight else None


def node_word(text: str) -> int:
    """How surely a heading stands over the nodes' names, from 0 to `SURE`."""
    return _NODE_WORDS.get(keyword(text), 0)


def is_value(text: str) -> bool:
    return bool(_VALUE.fullmatch(keyword(text)))


def not_weights(labels: Sequence[str]) -> list[str]:
    return [label for label in labels if not (read_heading(label).is_weight or is_value(label))]


def is_side(text: str) -> bool:
    return bool(_SIDE.search(_words(text)))


def is_statistic(text: str) -> bool:
    return bool(_STATISTIC.fullmatch(keyword(text)))


def is_total(text: str) -> bool:
    text = text.removeprefix("Sum of ")  # A pivot table calls every column so.
    return keyword(text) == "all" or not _TOTAL_WORDS.isdisjoint(re.findall(r"\w+", folded(text)))


def key_word(text: str) -> str | None:
    """For the heading of a column that says whose each row is: "player" or "type"."""
    word = keyword(text)
    return "player" if word in _PLAYER_WORDS else "type" if word in _TYPE_WORDS else None
