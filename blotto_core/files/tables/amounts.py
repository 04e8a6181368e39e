"""The players' starting amounts and the node weights in one table."""

from collections.abc import Sequence
from typing import Literal

from blotto_core.files.choices import Choices, Notes, Role
from blotto_core.files.names import NameIndex, base_name, listed
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.grid import Grid
from blotto_core.files.tables.headings import read_heading
from blotto_core.files.tables.orientation import orient
from blotto_core.files.tables.series import Series, SeriesReader
from blotto_core.game.validation import MAX_LINEAR_TYPES, ScenarioError

Owner = Literal["player1", "player2", "weights"]
Amounts = dict[Owner, list[list[float]]]  # A row per robot type, and a column per node.
OWNER_NAMES = {"player1": "Player 1", "player2": "Player 2", "weights": "Node weights"}
_PLAYERS: dict[int | None, Owner] = {1: "player1", 2: "player2"}


def read_amounts(
    grid: Grid, nodes: Sequence[str], role: Role, file_name: str, choices: Choices, notes: Notes
) -> Amounts:
    if len(grid.rows) == 1 and not any(map(is_number, grid.rows[0].cells)):
        raise ScenarioError("the table has headings, but no numbers under them.")
    index = NameIndex(nodes)
    table = orient(grid, index, choices, notes)
    reader = SeriesReader(table, index, choices, notes)
    found = reader.series()
    # A player's name on a line of its own is a title, if that player has numbers elsewhere.
    players = {each.heading.player for each in found if reader.texts(each)}
    found = [
        each
        for each in found
        if reader.texts(each)
        or each.heading.robot_type is not None
        or each.heading.player not in {*players, None}
    ]
    if not players:
        raise ScenarioError("the table names nodes, but has no numbers for them except totals.")
    owned = _owners(found, role, owner_named(grid.sheet) or owner_named(file_name), notes)
    used = {id(each) for group in owned.values() for each in group}
    if unused := [each.label or "no heading" for each in found if id(each) not in used]:
        notes.ignored.append(f"Numbers under {listed(unused)}.")

    if table.node_column is not None:
        notes.read.append(f"A table with a {table.axis[:-1]} per node, matched by name.")
    return {
        owner: _rows(owner, _in_type_order(owner, group), reader)
        for owner, group in sorted(owned.items())
    }


def _rows(owner: Owner, group: list[Series], reader: SeriesReader) -> list[list[float]]:
    nodes, notes, name = reader.nodes.names, reader.notes, OWNER_NAMES[owner]
    numbers = [reader.numbers(each) for each in group]
    default = float(owner == "weights")
    rows = [[row.get(node, default) for node in nodes] for row in numbers]
    labels = listed(
        (each.label for each in group if each.label not in ("", name)), MAX_LINEAR_TYPES
    )
    totals = ", ".join(f"{sum(row):g}" for row in rows)
    notes.read.append(f"{name}{labels and f' from {labels}'}: {totals} in all.")
    if absent := [node for node in nodes if any(node not in row for row in numbers)]:
        notes.assumed.append(
            f"{name}: {default:g} where the table has no number, on {listed(absent)}."
        )
    for each in group:
        texts = [text for text in reader.texts(each) if text != "0"]
        if "%" in "".join([each.label, *texts]) and not all("%" in text for text in texts):
            notes.assumed.append(f"{name}: only numbers with a % of their own are divided by 100.")
            break
    return rows


def owner_named(name: str) -> Owner | None:
    """Whose numbers a file or sheet holds, going by its name."""
    heading = read_heading(base_name(name))
    return _PLAYERS.get(heading.player) or ("weights" if heading.is_weight else None)


def _owners(
    found: list[Series], role: Role, named: Owner | None, notes: Notes
) -> dict[Owner, list[Series]]:
    owned: dict[Owner, list[Series]] = {}
    rest = []
    for each in found:
        if each.heading.player is not None:
            if each.heading.player not in _PLAYERS:
                raise ScenarioError(f"{listed([each.label])}: the game has players 1 and 2 only.")
            owned.setdefault(_PLAYERS[each.heading.player], []).append(each)
        elif each.heading.is_weight:
            owned.setdefault("weights", []).append(each)
        else:
            rest.append(each)
    rest = (
        [each for each in rest if each.heading.robot_type is not None]
        or [each for each in rest if each.heading.is_amount]
        or [each for each in rest if each.label]
        or rest
    )
    has_players = bool(owned.keys() - {"weights"})
    if role in ("player1", "player2", "weights"):
        if role in owned:
            return {role: owned[role]}
        if not rest or (has_players and role != "weights"):
            raise ScenarioError(
                f"the table was given for {OWNER_NAMES[role].lower()}, but its headings are "
                f"{listed(each.label for each in found)}."
            )
        return {role: rest}
    is_meant = any(each.heading for each in rest)
    if not rest or (owned and not is_meant):
        return owned
    if named and named not in owned and not has_players:
        notes.assumed.append(f"Going by its name, the table is for {OWNER_NAMES[named].lower()}.")
        return owned | {named: rest}
    if has_players and all(each.heading.robot_type is None for each in rest):
        return owned
    if len(rest) == 2 and not has_players and all(each.heading.robot_type is None for each in rest):
        notes.assumed.append("No heading names a player, so player 1 is taken to come first.")
        return owned | {"player1": rest[:1], "player2": rest[1:]}
    raise ScenarioError(
        "the table does not say whose robots these are. Put “Player 1” or “Player 2” in its "
        "headings, or say what it holds (--player1, --player2 or --weights)."
    )


def _in_type_order(owner: Owner, group: list[Series]) -> list[Series]:
    labels = listed(each.label or "no heading" for each in group)
    if owner == "weights" and len(group) > 1:
        raise ScenarioError(f"expected one weight per node, got {len(group)}: {labels}.")
    if len(group) > MAX_LINEAR_TYPES:
        raise ScenarioError(
            f"{OWNER_NAMES[owner]} has {len(group)} robot types, and the limit is "
            f"{MAX_LINEAR_TYPES}."
        )
    types = [each.heading.robot_type for each in group]
    if set(types) == {None}:
        if (
            group[0].label
            and len({each.label for each in group}) < len(group)
            and any(read_heading(each.label).player for each in group)
        ):
            raise ScenarioError(f"{OWNER_NAMES[owner]} has the same heading twice: {labels}.")
        return group
    if not any(set(types) == set(range(first, first + len(group))) for first in (0, 1)):
        raise ScenarioError(
            f"{OWNER_NAMES[owner]}'s robot types must be numbered from 1, each once; got {labels}."
        )
    return sorted(group, key=lambda each: each.heading.robot_type or 0)
