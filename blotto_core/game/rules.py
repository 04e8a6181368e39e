"""The fields that format 2 adds, validated. Each is None, or empty, where it changes nothing."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

from blotto_core.game.arrays import Floats
from blotto_core.game.validation import (
    MAX_NODES,
    ScenarioError,
    arrow,
    check_edge,
    check_keys,
    check_list,
    check_number,
    check_positive,
    check_text,
    shown,
)

DEFAULTS: Mapping[str, Any] = MappingProxyType(
    {
        "whole_robots": False,
        "edge_lengths": None,
        "speeds": None,
        "horizon": 1.0,
        "closed": (),
        "type_names": None,
    }
)
PLAYERS = ("player1", "player2")
CLOSURE_FIELDS = ("edge", "player", "type")
# Beyond this, rounding in the solver's sums could pass for a robot.
MAX_WHOLE_ROBOTS = 10**9

Edge = tuple[str, str]


class Fields(Mapping[str, Any]):
    """A dictionary that can't be changed and, unlike a mapping proxy, can be pickled."""

    def __init__(self, items: Mapping[str, Any]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> Any:
        return self._items[key]

    def __iter__(self) -> Any:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


def default_type_names(count: int) -> tuple[str, ...]:
    return tuple(f"R{number}" for number in range(1, count + 1))


def check_whole(field: str, amounts: Floats, nodes: Sequence[str]) -> None:
    for number, row in enumerate(amounts, 1):
        for node, amount in zip(nodes, row, strict=True):
            if amount % 1:
                raise ScenarioError(
                    f"{field}, row {number}, node {shown(node)}: {shown(amount)} is not a whole "
                    "number, and robots are whole (whole_robots). Round it, or let robots divide."
                )
        if row.sum() > MAX_WHOLE_ROBOTS:
            raise ScenarioError(
                f"{field}, row {number}: there are {row.sum():,.0f} robots, and the limit with "
                f"whole_robots is {MAX_WHOLE_ROBOTS:,}."
            )


def check_lengths(value: object, given: Sequence[Edge]) -> tuple[float, ...] | None:
    """A length per distinct edge, from one per edge as ``given``. Of repeats, the shortest."""
    if value is None:
        return None
    entries = _one_each("edge_lengths", value, len(given), "number", "edge")
    shortest: dict[Edge, float] = {}
    for (tail, head), entry in zip(given, entries, strict=True):
        length = check_positive(f"edge_lengths, edge {arrow(shown(tail), shown(head))}", entry)
        shortest[tail, head] = min(length, shortest.get((tail, head), length))
    lengths = tuple(shortest.values())
    return None if set(lengths) <= {1.0} else lengths


def check_speeds(value: object, type_count: int) -> Fields | None:
    """Both players' speeds. A player who is left out has speeds of 1."""
    if value is None:
        return None
    given, speeds = check_keys("speeds", value, (), PLAYERS), {}
    for player in PLAYERS:
        field, row = f"speeds.{player}", []
        entries = _one_each(field, given.get(player, [1] * type_count), type_count, "number")
        for number, entry in enumerate(entries, 1):
            row.append(check_number(f"{field}, type {number}", entry))
            if row[-1] < 0:
                raise ScenarioError(
                    f"{field}, type {number}: must not be negative, got {row[-1]:g}."
                )
        speeds[player] = tuple(row)
    return None if all(set(row) == {1.0} for row in speeds.values()) else Fields(speeds)


def check_closed(
    value: object, nodes: Sequence[str], edges: Sequence[Edge], type_count: int
) -> tuple[Fields, ...]:
    entries = [] if value is None else check_list("closed", value, "closed edges")
    if len(entries) > MAX_NODES**2:
        raise ScenarioError(f"closed: there are {len(entries):,}; the limit is {MAX_NODES**2:,}.")
    known, existing = set(nodes), set(edges if entries else ())
    closures: dict[Fields, None] = {}
    for number, entry in enumerate(entries, 1):
        field = f"closed, entry {number}"
        given = check_keys(field, entry, CLOSURE_FIELDS[:1], CLOSURE_FIELDS[1:])
        tail, head = edge = check_edge(field, given["edge"], known)
        if edge not in existing:
            hint = " Only the opposite direction exists." * ((head, tail) in existing)
            missing = arrow(shown(tail), shown(head))
            raise ScenarioError(f"{field}: there is no edge {missing}.{hint}")
        closure: dict[str, Any] = {"edge": edge}
        for key, most in (("player", 2), ("type", type_count)):
            if given.get(key) is not None:
                closure[key] = _counted_from_one(f"{field}, {key}", given[key], most)
        closures[Fields(closure)] = None
    return tuple(closures)


def check_type_names(value: object, type_count: int) -> tuple[str, ...] | None:
    if value is None:
        return None
    entries = _one_each("type_names", value, type_count, "name")
    names = tuple(check_text("type_names", entry) for entry in entries)
    for index, name in enumerate(names):
        if not name.strip():
            raise ScenarioError(f"type_names: the name of type {index + 1} is empty.")
        if name in names[:index]:
            raise ScenarioError(f"type_names: the name {shown(name)} is repeated.")
    return None if names == default_type_names(type_count) else names


def _one_each(field: str, value: object, count: int, of: str, per: str = "robot type") -> list[Any]:
    entries = check_list(field, value, f"{of}s, one per {per}")
    if len(entries) != count:
        raise ScenarioError(
            f"{field}: expected {count} {of}{'s' * (count != 1)}, one per {per}, "
            f"got {len(entries)}."
        )
    return entries


def _counted_from_one(field: str, value: object, most: int) -> int:
    number = check_number(field, value)
    if number % 1 or not 1 <= number <= most:
        choices = (
            "1" if most == 1 else "1 or 2" if most == 2 else f"a whole number from 1 to {most}"
        )
        raise ScenarioError(f"{field}: expected {choices}, got {shown(value)}.")
    return int(number)
