"""The players' starting amounts and the node weights in one table, going by its columns' roles."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from blotto_core.files.choices import Choices, Column, DecimalMark, Notes, Role
from blotto_core.files.names import NameIndex, counted, folded, listed
from blotto_core.files.numbers import decimal_mark, is_missing, is_number, parse_number
from blotto_core.files.tables import headings
from blotto_core.files.tables.headings import OWNER_NAMES, read_heading
from blotto_core.files.tables.node_roles import type_order
from blotto_core.files.tables.roles import Table
from blotto_core.game.validation import MAX_LINEAR_TYPES, ScenarioError, check_number, shown

AMOUNT_ROLES = ("player1", "player2", "amount", "weight")
WHOSE = (
    "the table does not say whose robots these are. Put “Player 1” or “Player 2” in its headings, "
    "or give its columns their roles (--column)."
)


@dataclass
class Amounts:
    """For "player1", "player2" and "weights", a row per robot type with a number per node."""

    rows: dict[str, list[list[float]]] = field(default_factory=dict)
    type_names: tuple[str, ...] = ()


@dataclass
class _Series:
    """One player's robots of one type, or the weights."""

    label: str
    number: int | None
    name: str
    numbers: dict[str, float] = field(default_factory=dict)
    percentages: set[bool] = field(default_factory=set)


class _Key(NamedTuple):
    """What a row's cells under "player" and "type" say."""

    owner: str = ""
    number: int | None = None
    name: str = ""
    label: str = ""


def read_amounts(
    table: Table,
    row_nodes: list[str],
    nodes: list[str],
    given: Role,
    type_names: Sequence[str],
    choices: Choices,
    notes: Notes,
) -> Amounts:
    """``type_names`` are those known so far, whose order a table with the same names follows."""
    owned = _series(table, row_nodes, _row_keys(table, notes), choices.decimal or _mark(table))
    if given in OWNER_NAMES and table.having("player"):
        if given not in owned:
            raise ScenarioError(f"no row of the table is for {OWNER_NAMES[given].lower()}.")
        owned = {given: owned[given]}
    if not any(each.numbers for group in owned.values() for each in group):
        raise ScenarioError("the table names nodes, but has no numbers for them except totals.")
    if table.having("player", "type"):
        _match_types(owned, type_names)
    groups = {owner: _in_type_order(owner, group) for owner, group in sorted(owned.items())}
    rows = {owner: _rows(owner, group, nodes, notes) for owner, group in groups.items()}
    names = {tuple(each.name for each in groups[at]) for at in groups if at != "weights"}
    shared = min(names) if len({tuple(map(folded, each)) for each in names}) == 1 else ()
    return Amounts(rows, shared if all(shared) and len(set(shared)) == len(shared) > 1 else ())


def nodes_of_rows(table: Table, nodes: NameIndex, notes: Notes) -> list[str]:
    """The node of each row: by name, or else by the nodes' order."""
    key, line = table.one("node"), "column" if table.is_turned else "row"
    found = [nodes.find(cell) if cell else None for cell in key.cells] if key else []
    if key is None and len(table.lines) == len(nodes.names):
        notes.assumed.append(
            f"The table has no node names, so its {line}s are taken in the nodes' order: "
            f"{listed(nodes.names)}."
        )
        return nodes.names
    if key is None or not any(found):
        got = f" (it has {listed(dict.fromkeys(key.cells))})" if key else ""
        raise ScenarioError(
            f"the table names none of the game's nodes{got}, which are {listed(nodes.names)}. "
            f"Without names it needs {counted(len(nodes.names), 'row')} or columns of numbers, "
            "one per node."
        )
    if None in found:
        row = found.index(None)
        fault = (
            f"{shown(name)} is not a node of the game. {nodes.hint(name)}"
            if (name := key.cells[row])
            else f"there are amounts, but no node's name.{table.comma_hint}"
        )
        raise ScenarioError(f"{table.place(row, key)}: {fault}")
    notes.read.append(f"A table with a {line} per node, matched by name.")
    return [node for node in found if node]


def _mark(table: Table) -> DecimalMark | None:
    cells = {cell for column in table.having(*AMOUNT_ROLES) for cell in column.cells}
    has_commas = any("," in cell and is_number(cell) for cell in cells)
    # Those who write decimal commas separate their cells with semicolons or tabs.
    return "point" if table.grid.separator in (",", " ") and not has_commas else decimal_mark(cells)


def _row_keys(table: Table, notes: Notes) -> list[_Key]:
    """A blank cell under "player" or "type" repeats the one above."""
    players, types = table.one("player"), table.one("type")
    owners = _owners(players, notes) if players else {}
    keys, player, robot_type = [], _Key(), _Key()
    for row in range(len(table.lines)):
        if players and players.cells[row]:
            player = owners[folded(players.cells[row])]
        if types and (cell := types.cells[row]):
            number = read_heading(f"type {folded(cell)}").robot_type
            robot_type = _Key("", number, headings.type_name(f"type {cell}"), cell)
        keys.append(robot_type._replace(owner=player.owner) if types else player)
    return keys


def _owners(column: Column, notes: Notes) -> dict[str, _Key]:
    """What each cell of the column that names the players means."""
    cells = list({folded(cell): cell for cell in column.cells if cell}.values())
    counts_from_zero = set(map(folded, cells)) == {"0", "1"}
    owners, unnamed = {}, []
    for cell in cells:
        meaning = read_heading(cell)
        player = meaning.player or read_heading(f"player {folded(cell)}").player
        if player is not None and player + counts_from_zero not in (1, 2):
            raise ScenarioError(f"{shown(cell)}: the game has players 1 and 2 only.")
        if player is not None:
            name = headings.type_name(cell) if meaning.player else ""
            owner = f"player{player + counts_from_zero}"
            owners[folded(cell)] = _Key(owner, meaning.robot_type, name, cell if meaning else "")
        elif headings.not_weights([cell]):
            unnamed.append(cell)
        else:
            owners[folded(cell)] = _Key("weights", label=cell)
    if unnamed:
        sides = headings.sides_of(unnamed)
        if sides is None or any(key.owner != "weights" for key in owners.values()):
            raise ScenarioError(
                f"{shown(column.name)} should name two players, but has {listed(cells)}."
            )
        for cell, (player, name) in zip(unnamed, sides, strict=True):
            owners[folded(cell)] = _Key(
                f"player{player}", read_heading(cell).robot_type, name, cell
            )
        notes.assumed.append(f"Player 1 is taken to be {shown(unnamed[0])}, which comes first.")
    return owners


def _series(
    table: Table, row_nodes: list[str], keys: list[_Key], decimal: DecimalMark | None
) -> dict[str, list[_Series]]:
    found: dict[tuple[str, int, int | None, str], _Series] = {}
    for column in table.having(*AMOUNT_ROLES):
        role, _, typed = column.role.partition(":")
        own_number = int(typed) if typed else None
        if role == "amount":
            own_number = read_heading(column.heading).robot_type
        for row, (node, key, text) in enumerate(zip(row_nodes, keys, column.cells, strict=True)):
            owner = {"weight": "weights", "amount": key.owner}.get(role, role)
            if not owner:
                raise ScenarioError(WHOSE)
            key = _Key() if role == "weight" else key
            number, name = own_number if key.number is None else key.number, key.name
            series = found.get(place := (owner, column.number, number, folded(name)))
            if series is None:
                label = f"{key.label} {column.heading}".strip()
                series = found[place] = _Series(label, number, name or column.type_name)
            if is_missing(text):
                continue
            amount = _amount(f"{table.place(row, column)} (node {shown(node)})", text, decimal)
            # A long table repeats each node's weight on all its rows.
            if node in series.numbers and (role != "weight" or series.numbers[node] != amount):
                where = table.place(row, table.one("node") or column)
                raise ScenarioError(f"{where}: the node {shown(node)} is listed twice.")
            series.numbers[node] = amount
            series.percentages |= {"%" in text} if amount else set()
    owned: dict[str, list[_Series]] = {}
    for (owner, *_), series in found.items():
        owned.setdefault(owner, []).append(series)
    return owned


def _amount(where: str, text: str, decimal: DecimalMark | None) -> float:
    try:
        number = parse_number(text, decimal)
    except ScenarioError as error:
        raise ScenarioError(f"{where}: {error}") from None
    if check_number(where, number) < 0:
        raise ScenarioError(f"{where}: must not be negative, got {shown(text)}.")
    return number


def _match_types(owned: dict[str, list[_Series]], known: Sequence[str]) -> None:
    """Number the types that a long table only names. One that a player lacks has no robots."""
    groups = [group for owner, group in owned.items() if owner != "weights"]
    names = {folded(each.name): each.name for group in groups for each in group}
    order = type_order([[each.name for each in group] for group in groups], known)
    if order and all(each.number is None for group in groups for each in group):
        names |= {folded(name): name for name in known}
        for group in groups:
            own = {folded(each.name): each for each in group}
            group[:] = [own.get(name) or _Series("", None, names[name]) for name in order]


def _in_type_order(owner: str, group: list[_Series]) -> list[_Series]:
    labels = listed(each.label or "no heading" for each in group)
    if owner == "weights" and len(group) > 1:
        raise ScenarioError(f"expected one weight per node, got {len(group)}: {labels} (--column).")
    if len(group) > MAX_LINEAR_TYPES:
        raise ScenarioError(
            f"{OWNER_NAMES[owner]} has {len(group)} robot types, and the limit is "
            f"{MAX_LINEAR_TYPES}."
        )
    numbers = {each.number for each in group}
    if numbers != {None} and not any(numbers == {*range(at, at + len(group))} for at in (0, 1)):
        raise ScenarioError(
            f"{OWNER_NAMES[owner]}'s robot types must be numbered from 1, each once; got {labels}."
        )
    return sorted(group, key=lambda each: each.number or 0)


def _rows(owner: str, group: list[_Series], nodes: list[str], notes: Notes) -> list[list[float]]:
    name, default = OWNER_NAMES[owner], float(owner == "weights")
    rows = [[each.numbers.get(node, default) for node in nodes] for each in group]
    labels = [each.label for each in group if each.label not in ("", name)]
    origin = f" from {listed(labels, MAX_LINEAR_TYPES)}" if labels else ""
    notes.read.append(f"{name}{origin}: {', '.join(f'{sum(row):g}' for row in rows)} in all.")
    if absent := [node for node in nodes if any(node not in each.numbers for each in group)]:
        notes.assumed.append(
            f"{name}: {default:g} where the table has no number, on {listed(absent)}."
        )
    if any(
        False in each.percentages and (True in each.percentages or "%" in each.label)
        for each in group
    ):
        notes.assumed.append(f"{name}: only numbers with a % of their own are divided by 100.")
    return rows
