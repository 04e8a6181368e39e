"""The one validation of a scenario's fields, behind pages, files and the API alike."""

import difflib
import functools
import math
import numbers
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal

import numpy as np

from blotto_core.game.arrays import Floats, frozen

Kind = Literal["homogeneous", "linear", "cyclic"]
KINDS: tuple[Kind, ...] = ("homogeneous", "linear", "cyclic")

MAX_NODES = 500
MAX_LINEAR_TYPES = 10
MAX_NAME_LENGTH = 200
# Products of two ratios, an amount and 1/C must stay far from overflow.
MAX_NUMBER = 1e15
MAX_RATIO = 1e6


class ScenarioError(ValueError):
    """Bad input. The message names the field and the cause."""


def shown(value: object) -> str:
    """A value as it is quoted in a message: short, whatever its size."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and abs(value) > 10**30:
        return "a number of more than 30 digits"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def arrow(tail: str, head: str, *, both_ways: bool = False) -> str:
    """An edge in writing.

    Names in Arabic or Hebrew would be displayed in the other order, with the arrow unturned. An
    invisible left-to-right mark after each prevents that.
    """
    mark = "\u200e" * (_is_leftward(tail) or _is_leftward(head))
    return f"{tail}{mark} {'↔' if both_ways else '→'} {head}{mark}"


@functools.lru_cache(maxsize=MAX_NODES)  # A name recurs in each of its edges.
def _is_leftward(name: str) -> bool:
    return any(unicodedata.bidirectional(letter) in ("R", "AL", "AN") for letter in name)


def check_keys(
    field: str, data: object, required: Collection[str], optional: Collection[str] = ()
) -> Mapping[str, Any]:
    """Refuse a mapping with a missing or unknown key, suggesting the nearest spelling."""
    if not isinstance(data, Mapping):
        raise ScenarioError(f"{field}: expected an object with named fields, got {shown(data)}.")
    known = {key.casefold(): key for key in (*required, *optional)}
    for key in data:
        if key not in known.values():
            nearest = difflib.get_close_matches(str(key).casefold(), known, n=1)
            hint = (
                f"Did you mean {known[nearest[0]]!r}?"
                if nearest
                else f"The fields are: {', '.join(known.values())}."
            )
            raise ScenarioError(f"{field}: unknown field {shown(key)}. {hint}")
    for key in required:
        if key not in data:
            raise ScenarioError(f"{field}: the field {key!r} is missing.")
    return data


def check_format(version: object, newest: int) -> None:
    if isinstance(version, bool) or not isinstance(version, int | float) or version % 1 != 0:
        raise ScenarioError(
            f"format: expected a whole number up to {newest}, got {shown(version)}."
        )
    if version > newest:
        raise ScenarioError(
            f"format: version {shown(version)} is newer than this Blotto Lab, which reads "
            f"up to version {newest}. Update Blotto Lab to open it."
        )
    if version < 1:
        raise ScenarioError(f"format: there is no version {shown(version)}; use {newest}.")


def check_number(field: str, value: object) -> float:
    if isinstance(value, bool | np.bool_) or not isinstance(value, numbers.Real):
        raise ScenarioError(f"{field}: expected a number, got {shown(value)}.")
    number: Any = value
    if number != number or abs(number) == math.inf:
        raise ScenarioError(f"{field}: expected a finite number, got {shown(value)}.")
    if abs(number) > MAX_NUMBER:
        raise ScenarioError(f"{field}: {shown(value)} is too large; the limit is {MAX_NUMBER:g}.")
    return float(number) + 0.0  # Adding zero turns -0.0 into 0.0, so equal games hash alike.


def check_positive(field: str, value: object) -> float:
    number = check_number(field, value)
    if number <= 0:
        raise ScenarioError(f"{field}: must be greater than 0, got {number:g}.")
    if number < 1 / MAX_NUMBER:
        raise ScenarioError(f"{field}: {number:g} is too small; the limit is {1 / MAX_NUMBER:g}.")
    return number


def _is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def check_list(field: str, value: Any, of: str) -> list[Any]:
    if not _is_list(value):
        raise ScenarioError(f"{field}: expected a list of {of}, got {shown(value)}.")
    return list(value)


def check_text(field: str, value: object) -> str:
    if not isinstance(value, str):
        raise ScenarioError(f"{field}: expected text, got {shown(value)}.")
    if len(value) > MAX_NAME_LENGTH:
        raise ScenarioError(f"{field}: {shown(value)} is longer than {MAX_NAME_LENGTH} characters.")
    if any("\ud800" <= character <= "\udfff" or character == "\0" for character in value):
        raise ScenarioError(f"{field}: {shown(value)} holds a character that is not valid text.")
    return str(value)


def _node_name(field: str, value: object) -> str:
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        check_number(field, value)
        return str(value)
    name = check_text(field, value)
    if not name.strip():
        raise ScenarioError(f"{field}: a node's name is empty.")
    return name


def check_nodes(value: object) -> tuple[str, ...]:
    entries = check_list("nodes", value, "names")
    if not entries:
        raise ScenarioError("nodes: a game needs at least one node.")
    if len(entries) > MAX_NODES:
        raise ScenarioError(f"nodes: there are {len(entries)}, and the limit is {MAX_NODES}.")
    names: dict[str, None] = {}
    for entry in entries:
        name = _node_name("nodes", entry)
        if name in names:
            raise ScenarioError(f"nodes: the name {shown(name)} is repeated.")
        names[name] = None
    return tuple(names)


def check_edges(value: object, nodes: Sequence[str]) -> list[tuple[str, str]]:
    known = set(nodes)
    return [
        check_edge("edges", edge, known) for edge in check_list("edges", value, "[from, to] pairs")
    ]


def check_edge(field: str, edge: object, known: Collection[str]) -> tuple[str, str]:
    if not isinstance(edge, tuple | list | np.ndarray) or len(edge) != 2:
        raise ScenarioError(f"{field}: expected a [from, to] pair, got {shown(edge)}.")
    ends = []
    for end in edge:
        name = end if type(end) is str and end in known else _node_name(field, end)
        if name not in known:
            raise ScenarioError(f"{field}: {shown(edge)} names the unknown node {shown(name)}.")
        ends.append(name)
    return ends[0], ends[1]


def check_robots(kind: object, ratios: object) -> tuple[Kind, tuple[float, ...]]:
    if not isinstance(kind, str) or kind not in KINDS:
        raise ScenarioError(f"robots.kind: expected one of {', '.join(KINDS)}, got {shown(kind)}.")
    field = "robots.ratios"
    entries = [] if ratios is None else check_list(field, ratios, "numbers")
    if kind == "homogeneous" and entries:
        raise ScenarioError(f"{field}: homogeneous robots are of one type, so they have no ratios.")
    if kind == "linear" and not entries:
        raise ScenarioError(f"{field}: linear robots need at least one ratio (I12, I23, ...).")
    if kind == "linear" and len(entries) >= MAX_LINEAR_TYPES:
        raise ScenarioError(
            f"{field}: {len(entries)} ratios make {len(entries) + 1} linear types, "
            f"and the limit is {MAX_LINEAR_TYPES}."
        )
    if kind == "cyclic" and len(entries) > 3:
        raise _too_many_cyclic_types(field, len(entries))
    if kind == "cyclic" and len(entries) < 3:
        raise ScenarioError(
            f"{field}: cyclic robots need three ratios (I12, I23, I31), got {len(entries)}."
        )
    values = tuple(check_number(field, entry) for entry in entries)
    for ratio in values:
        if kind == "cyclic" and ratio <= 1:
            raise ScenarioError(
                f"{field}: a cyclic ratio must be greater than 1, so that each type beats "
                f"the next; got {ratio:g}."
            )
        if not 1 / MAX_RATIO <= check_positive(field, ratio) <= MAX_RATIO:
            raise ScenarioError(
                f"{field}: {ratio:g} is outside the limits, {1 / MAX_RATIO:g} to {MAX_RATIO:g}."
            )
    return kind, values


def _too_many_cyclic_types(field: str, count: int) -> ScenarioError:
    return ScenarioError(
        f"{field}: cyclic dominance of four or more types (here {count}) has no defined winner, "
        "because the outcome depends on which types fight first. Use three types."
    )


def _per_node(field: str, value: object, nodes: Sequence[str]) -> list[float]:
    entries = check_list(field, value, "numbers, one per node")
    if len(entries) != len(nodes):
        raise ScenarioError(
            f"{field}: expected {len(nodes)} numbers, one per node, got {len(entries)}."
        )
    amounts = []
    for node, entry in zip(nodes, entries, strict=True):
        where = f"{field}, node {shown(node)}"
        amounts.append(check_number(where, entry))
        if amounts[-1] < 0:
            raise ScenarioError(f"{where}: must not be negative, got {amounts[-1]:g}.")
    return amounts


def check_amounts(
    field: str, value: object, nodes: Sequence[str], kind: Kind, type_count: int
) -> Floats:
    rows = check_list(field, value, "rows, one per robot type")
    if type_count == 1 and rows and not any(map(_is_list, rows)):
        rows = [rows]
    per_node = all(_is_list(row) and len(row) == len(nodes) for row in rows)
    if kind == "cyclic" and len(rows) > 3 and per_node:
        raise _too_many_cyclic_types(field, len(rows))
    if len(rows) != type_count:
        raise ScenarioError(
            f"{field}: expected {type_count} row{'s' * (type_count > 1)} (one per {kind} robot "
            f"type) of {len(nodes)} numbers (one per node), got {len(rows)} rows."
        )
    return frozen(
        [_per_node(f"{field}, row {index}", row, nodes) for index, row in enumerate(rows, 1)]
    )


def check_weights(value: object, nodes: Sequence[str]) -> Floats:
    if value is None:
        return frozen(np.ones(len(nodes)))
    return frozen(_per_node("node_weights", value, nodes))


def check_flag(field: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ScenarioError(f"{field}: expected true or false, got {shown(value)}.")
    return bool(value)


def check_positions(value: object, nodes: Sequence[str]) -> tuple[tuple[float, float], ...] | None:
    """One (x, y) per node, given in the nodes' order or by name."""
    if value is None:
        return None
    if isinstance(value, Mapping):
        by_name = check_keys("positions", {str(key): xy for key, xy in value.items()}, nodes)
        value = [by_name[node] for node in nodes]
    points = check_list("positions", value, "[x, y] pairs")
    if len(points) != len(nodes):
        raise ScenarioError(
            f"positions: expected {len(nodes)} pairs, one per node, got {len(points)}."
        )
    checked = []
    for node, point in zip(nodes, points, strict=True):
        where = f"positions, node {shown(node)}"
        if not _is_list(point) or len(point) != 2:
            raise ScenarioError(f"{where}: expected [x, y], got {shown(point)}.")
        checked.append((check_number(where, point[0]), check_number(where, point[1])))
    return tuple(checked)
