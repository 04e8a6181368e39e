"""Proposes the roles of the columns in a table of nodes: whose robots, which type, what else."""

from collections.abc import Sequence

from blotto_core.files.choices import Column, Role
from blotto_core.files.graphs.drawing import COORDINATES
from blotto_core.files.names import NameIndex, folded, keyword, listed
from blotto_core.files.numbers import is_number
from blotto_core.files.tables import headings
from blotto_core.files.tables.headings import key_word, node_word, read_heading
from blotto_core.files.tables.roles import Table, counts_up, holds_numbers, is_index, values
from blotto_core.game.validation import shown

# The role of a column whose numbers a file is said to hold.
ROLE_OF = {"player1": "player1", "player2": "player2", "weights": "weight"}
_CHANGE = "If not, change the roles (--column)."


def propose_node_roles(
    table: Table, nodes: NameIndex, given: Role, named: str | None, type_names: Sequence[str]
) -> None:
    """``given`` is what the user says the table holds, and ``named`` what its name suggests."""
    key = _node_column(table, nodes)
    columns = [
        column
        for column in table.having("skip")
        if not headings.is_total(column.heading) and not _names_nodes(table, column, key, nodes)
    ]
    _find_coordinates(columns, given)
    _find_keys(columns, key, given in ROLE_OF or named is not None)
    numbers = [
        column
        for column in columns
        if column.role == "skip"
        and (read_heading(column.heading) or any(map(is_number, values(column))))
        and not key_word(column.heading)
    ]
    numbers = [each for each in numbers if not _numbers_rows(table, each, key)] or numbers[-1:] * (
        not table.has_header
    )
    _check_headings(table, numbers)
    rest = _take_named_owners(table, numbers)
    if given in ROLE_OF:
        _take_for(table, ROLE_OF[given], rest)
    elif given != "auto" or not _is_gephis(table):
        _take_unnamed(table, rest, named)
    _number_types(table, type_names)
    if not table.having("player1", "player2", "amount", "weight") and given == "auto":
        labels = [each for each in columns if keyword(each.heading) in headings.LABEL_WORDS]
        labels.sort(key=lambda each: keyword(each.heading) != "label")
        for column in labels[:1]:
            column.role = "label"
    dropped = [each for each in rest if each.role == "skip" and holds_numbers(each)]
    for column in dropped:
        column.doubt = (
            f"The numbers under {listed(each.name for each in dropped)} are not used. If they are "
            "robots or weights, give them that role (--column)."
        )


def type_order(groups: Sequence[Sequence[str]], known: Sequence[str]) -> list[str] | None:
    """The types' names, folded and in one order for both players, if they tell the types apart."""
    names = list(dict.fromkeys(folded(name) for group in groups for name in group))
    if not all(names) or any(len(set(map(folded, group))) < len(group) for group in groups):
        return None
    usual = list(map(folded, known))
    return usual if set(names) <= set(usual) else names


def _node_column(table: Table, nodes: NameIndex) -> Column | None:
    """Row numbers may happen to be names of nodes, but a column with a heading outranks them."""
    key = table.one("node")
    if key is None or not is_index(table, key):
        return key
    others = table.having("skip")
    # With these beside it, a column of numbers that are all nodes is hardly somebody's robots.
    has_owners = any(
        read_heading(text) or key_word(text)
        for each in others
        for text in (each.heading, *each.cells[:1])
    )
    for column in others:
        is_meant = (
            read_heading(column.heading)
            or key_word(column.heading)
            or headings.is_value(column.heading)
        )
        if not column.heading or is_meant or not all(map(nodes.find, column.cells)):
            continue
        if has_owners or not all(map(nodes.find, key.cells)):
            key.role, column.role = "skip", "node"
            column.doubt = f"{shown(column.name)} is taken to name the nodes. {_CHANGE}"
            return column
        if len(values(column)) == len(column.cells):
            key.doubt = f"The row numbers are taken to name the nodes. {_CHANGE}"
    return key


def _names_nodes(table: Table, column: Column, key: Column | None, nodes: NameIndex) -> bool:
    """Whether a column names the nodes again, as when two tables stand side by side."""
    if key is None or keyword(column.heading) in headings.LABEL_WORDS:
        return False
    named = [nodes.find(cell) if cell else None for cell in column.cells]
    if not all(named) or (keyword(column.heading) == "id" and column.number < key.number):
        return False
    is_same = named == list(map(nodes.find, key.cells))
    is_second_header = table.is_turned and is_same and not read_heading(column.heading)
    if holds_numbers(column) and not (node_word(column.heading) or is_second_header):
        return False
    if not is_same:
        table.fault = (
            f"{table.place(0, column)}: the nodes are named again here, in another order. Use one "
            "order, or a table for each player."
        )
    return True


def _find_coordinates(columns: list[Column], given: Role) -> None:
    found = {
        COORDINATES.get(keyword(each.heading)): each for each in columns if holds_numbers(each)
    }
    for pair in (("longitude", "latitude"), ("x", "y")):
        if not set(pair) <= found.keys():
            continue
        # The paper calls the players' robots x and y.
        is_alone = pair[0] == "x" and sum(map(holds_numbers, columns)) == 2
        if not is_alone or given == "auto":
            for role in pair:
                found[role].role = role
                found[role].doubt = f"x and y are taken for positions. {_CHANGE}" * is_alone


def _find_keys(columns: list[Column], key: Column | None, is_one_players: bool) -> None:
    """The columns of a long table that say which player and which type each row is."""
    has_player = any(read_heading(each.heading).player and holds_numbers(each) for each in columns)
    is_long = key is not None and len(values(key)) < len(key.cells)
    has_type, unnamed = False, []
    for column in sorted(columns, key=lambda each: not key_word(each.heading)):
        cells, word = values(column), key_word(column.heading)
        if column.role != "skip" or not cells or (not word and any(map(is_number, cells))):
            continue
        meanings = list(map(read_heading, cells))
        are_types = all(each.robot_type is not None for each in meanings)
        if word == "player" or (not word and any(each.player for each in meanings)):
            column.role, has_player = "skip" if has_player else "player", True
        elif not has_type and (
            are_types or (word and (is_long or holds_numbers(column) or len(cells) == 1))
        ):
            column.role, has_type = "type", True
        elif word:
            column.doubt = (
                f"Each node has one row, so {shown(column.name)} is taken to describe the nodes, "
                f"and not the robots. {_CHANGE}"
            )
        elif (
            is_long and key and len({*zip(key.cells, column.cells, strict=True)}) > len(values(key))
        ):
            unnamed.append(column)
    for column in unnamed:
        labels = [cell for cell in dict.fromkeys(column.cells) if cell in values(column)]
        if (
            not has_player
            and not is_one_players
            and headings.sides_of(headings.not_weights(labels))
        ):
            column.role, has_player = "player", True
        elif not has_type and len(labels) < len(column.cells):
            column.role, has_type = "type", True
            column.doubt = f"{shown(column.name)} is taken to name the robot types. {_CHANGE}"


def _numbers_rows(table: Table, column: Column, key: Column | None) -> bool:
    if is_index(table, column) or (node_word(column.heading) and not read_heading(column.heading)):
        return True
    is_before = key is not None and column.number < key.number
    if is_before and not column.heading and counts_up(column.cells) and len(column.cells) > 1:
        column.doubt = f"{shown(column.name)} is taken to number the rows. {_CHANGE}"
        return True
    return False


def _check_headings(table: Table, numbers: list[Column]) -> None:
    """Numbers past the last heading mostly come from decimal commas, or from a shifted row."""
    last = max((each.number for each in table.having("skip") if each.heading), default=None)
    for column in numbers if last and not table.is_turned and not table.origins else ():
        if last and column.number > last:
            row = next(row for row, cell in enumerate(column.cells) if cell)
            table.fault = f"{table.place(row, column)}: this number has no heading."
            table.fault += table.comma_hint
            return


def _is_gephis(table: Table) -> bool:
    """Gephi's node table has statistics, which are nobody's robots."""
    words = [keyword(column.heading) for column in table.columns]
    if words[:2] != ["id", "label"] or any(map(headings.is_side, words)):
        return False
    return table.columns[0].heading == "Id" or any(map(headings.is_statistic, words))


def _take_named_owners(table: Table, numbers: list[Column]) -> list[Column]:
    """Give their roles to the columns whose headings say whose they are, and return the others."""
    rest = []
    players = {read_heading(each.heading).player for each in numbers if values(each)}
    for column in numbers:
        meaning = read_heading(column.heading)
        column.type_name = headings.type_name(column.heading)
        # A player's name on a line of its own is a title, if that player has numbers elsewhere.
        if not values(column) and meaning.robot_type is None and meaning.player in (*players, None):
            continue
        if meaning.player in (1, 2):
            column.role = f"player{meaning.player}"
        elif meaning.player is not None:
            table.fault = f"{shown(column.name)}: the game has players 1 and 2 only."
        elif meaning.is_weight and not (table.having("player") and len(numbers) == 1):
            column.role = "weight"
        else:
            rest.append(column)
    return rest


def _likeliest(rest: list[Column]) -> list[Column]:
    """Those of the columns that are most like amounts."""
    valued = [each for each in rest if headings.is_value(each.heading)]
    return (
        [each for each in rest if read_heading(each.heading).robot_type is not None]
        or [each for each in rest if read_heading(each.heading).is_amount]
        or (
            valued
            if len(rest) <= 2
            else [each for each in rest if each.heading and each not in valued]
        )
        or [each for each in rest if each.heading]
        or rest
    )


def _take_for(table: Table, role: str, rest: list[Column]) -> None:
    """The user says what the table holds, so only that is taken from it."""
    owned = table.having("player1", "player2", "weight")
    if not table.having(role) and (role == "weight" or not table.having("player1", "player2")):
        valued = [each for each in rest if headings.is_value(each.heading) and role == "weight"]
        is_long = table.having("player") and (role != "weight" or len(rest) == 1)
        for column in valued or _likeliest(rest):
            column.role = "amount" if is_long else role
    for column in owned:
        column.role = role if column.role == role else "skip"


def _take_unnamed(table: Table, rest: list[Column], named: str | None) -> None:
    """Roles for the columns whose headings name no player, from their number and their words."""
    others = [each for each in rest if not headings.is_value(each.heading)]
    if table.having("weight", "x", "latitude"):
        others = [each for each in others if not headings.is_statistic(each.heading)]
    teams = [each for each in others if headings.is_side(each.heading)]
    teams = teams if len(teams) > 1 else others and _likeliest(others)
    sides = headings.sides_of([each.heading for each in teams])
    if table.having("player"):
        for column in _likeliest(rest):
            column.role = "amount"
    elif table.having("player1", "player2"):
        pass
    elif named and not table.having(ROLE_OF[named]) and not (sides and named == "weights"):
        for column in _likeliest(rest):
            column.role = ROLE_OF[named]
            whose = headings.OWNER_NAMES[named].lower()
            column.doubt = f"Going by its name, the table is for {whose}."
    elif sides:
        for column, (player, name) in zip(teams, sides, strict=True):
            column.role, column.type_name = f"player{player}", name
        firsts = listed(each.name for each in table.having("player1"))
        for column in teams:
            column.doubt = (
                f"No heading names a player, so player 1 is taken to be {firsts}. {_CHANGE}"
            )
    for column in rest:
        if column.role != "skip":
            continue
        meaning = read_heading(column.heading)
        if headings.is_value(column.heading) and not table.having("weight"):
            column.role = "weight"
            column.doubt = f"{shown(column.name)} is taken for the nodes' weights. {_CHANGE}"
        elif meaning.robot_type is not None or (
            meaning.is_amount and not table.having("player1", "player2", "amount")
        ):
            column.role = "amount"  # Someone's robots: the user is asked whose.


def _number_types(table: Table, known: Sequence[str]) -> None:
    """Where a player has several columns, each is a type: by its number, name or place."""
    groups = [group for role in ("player1", "player2") if (group := table.having(role))]
    order = type_order([[each.type_name for each in group] for group in groups], known)
    for group in groups:
        numbers = [read_heading(each.heading).robot_type for each in group]
        if set(numbers) == {None} and len(group) > 1:
            is_matched = order and all(len(each) == len(order) for each in groups)
            numbers = [
                order.index(folded(each.type_name)) + 1 if order and is_matched else at
                for at, each in enumerate(group, 1)
            ]
            names = [
                each.name
                for _, each in sorted(
                    zip(numbers, group, strict=True), key=lambda pair: pair[0] or 0
                )
            ]
            for column in group:
                column.doubt = (
                    column.doubt
                    or f"{listed(names)} are taken for robot types 1 to {len(group)}. {_CHANGE}"
                )
        for column, number in zip(group, numbers, strict=True):
            column.role += "" if number is None else f":{number + (0 in numbers)}"
