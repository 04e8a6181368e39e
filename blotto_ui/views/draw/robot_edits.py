"""Edits to a draft's robots, node weights and rules."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from blotto_core.files.numbers import parse_number
from blotto_core.game import validation
from blotto_core.game.arrays import Floats
from blotto_core.game.rules import default_type_names
from blotto_core.game.validation import Kind, ScenarioError, shown
from blotto_ui.figures.analysis.shapes import nearest_whole
from blotto_ui.views.draw.draft import DEFAULT_RATIO, Draft
from blotto_ui.views.draw.graph_edits import index_of

WEIGHT_COLUMN = "weight"
_SMALLER_UNITS = range(1, 101)


def read_cell(node: str, column: str, text: str, whole_robots: bool) -> float:
    """What was typed in the table. A column is `WEIGHT_COLUMN` or "player:type", such as "2:0"."""
    if not text.strip():
        return 1.0 if column == WEIGHT_COLUMN else 0.0
    what = "Weight" if column == WEIGHT_COLUMN else f"Player {column[0]}"
    where = f"{what}, node {shown(node)}"
    try:
        number = parse_number(text, "point")  # As the table itself writes them.
    except ScenarioError as error:
        raise ScenarioError(f"{where}: {error}") from None
    if validation.check_number(where, number) < 0:
        raise ScenarioError(f"{where}: must not be negative, got {number:g}.")
    if whole_robots and column != WEIGHT_COLUMN and number % 1:
        raise ScenarioError(f"{where}: robots are whole in this game, and {number:.12g} is not.")
    return number


def set_cells(draft: Draft, cells: Mapping[tuple[str, str], float]) -> Draft:
    """Write numbers by (node, column)."""
    amounts, weights = draft.amounts.copy(), draft.weights.copy()
    for (node, column), number in cells.items():
        if column == WEIGHT_COLUMN:
            weights[index_of(draft, node)] = number
            continue
        player, robot_type = map(int, column.split(":"))
        if robot_type >= draft.type_count:
            raise ScenarioError(f"There is no robot type {robot_type + 1} any more.")
        amounts[player - 1, robot_type, index_of(draft, node)] = number
    return replace(draft, amounts=amounts, weights=weights)


def uniform(draft: Draft, players: Sequence[int]) -> Draft:
    """Spread each type's total evenly. A type with no robots gets a total of 1."""
    amounts = draft.amounts.copy()
    for row in _rows(draft, amounts, players):
        row[:] = (row.sum() or 1.0) / len(row)
        if draft.whole_robots:
            row[:] = nearest_whole(row)
    return replace(draft, amounts=amounts)


def randomise(draft: Draft, players: Sequence[int], rng: np.random.Generator) -> Draft:
    """Scatter each type's total. Counts stay whole, and other totals split into round shares."""
    amounts = draft.amounts.copy()
    for row in _rows(draft, amounts, players):
        total = row.sum() or 1.0
        counted = draft.whole_robots or (total > 1 and not (row % 1).any())
        pieces = int(total) if counted else 100 if len(row) <= 20 else 10_000
        counts = rng.multinomial(pieces, rng.dirichlet(np.ones(len(row))))
        row[:] = counts if counted else _rounded(counts * total / pieces)
    return replace(draft, amounts=amounts)


def mirror(draft: Draft, player: int) -> Draft:
    """Give ``player`` the other player's robots."""
    amounts = draft.amounts.copy()
    amounts[player - 1, : draft.type_count] = draft.robots[2 - player]
    return replace(draft, amounts=amounts)


def normalise(draft: Draft, players: Sequence[int]) -> Draft:
    """Scale each type that has robots to a total of 1."""
    if draft.whole_robots:
        raise ScenarioError("Whole robots can't be scaled to a total of 1. Let them divide first.")
    amounts = draft.amounts.copy()
    for row in _rows(draft, amounts, players):
        row /= _rounded(row.sum(keepdims=True))[0] or 1.0
    return replace(draft, amounts=amounts)


def _rows(draft: Draft, amounts: Floats, players: Sequence[int]) -> list[Floats]:
    types = range(draft.type_count if draft.nodes else 0)
    return [amounts[player - 1, robot_type] for player in players for robot_type in types]


def _rounded(values: Floats) -> Floats:
    """Without the last digits' noise, such as 0.7 + 0.1 + 0.2 = 0.9999999999999999."""
    return np.array([float(f"{value:.14g}") for value in values])


def set_kind(draft: Draft, kind: Kind) -> Draft:
    return _with_enough_types(replace(draft, kind=kind))


def set_linear_types(draft: Draft, type_count: int) -> Draft:
    ratios = (*draft.linear_ratios, *[DEFAULT_RATIO] * type_count)[: type_count - 1]
    _, checked = validation.check_robots("linear", ratios)
    return _with_enough_types(replace(draft, linear_ratios=checked))


def set_ratio(draft: Draft, kind: Kind, index: int, ratio: float) -> Draft:
    before = draft.cyclic_ratios if kind == "cyclic" else draft.linear_ratios
    ratios = [ratio if position == index else old for position, old in enumerate(before)]
    _, checked = validation.check_robots(kind, ratios)
    if kind == "cyclic":
        return replace(draft, cyclic_ratios=checked)
    return replace(draft, linear_ratios=checked)


def set_staying(draft: Draft, allow_stay: bool) -> Draft:
    return replace(draft, allow_stay=allow_stay)


def set_whole(draft: Draft, whole_robots: bool) -> Draft:
    """Fractions are counted in a smaller unit, and C with them, or failing that are rounded."""
    if not whole_robots:
        return replace(draft, whole_robots=False)
    for factor in _SMALLER_UNITS:
        counts = draft.robots * factor
        if np.abs(counts - counts.round()).max(initial=0) < 1e-9:
            break
    else:
        factor = 1
    C = validation.check_positive("C", _rounded(np.array([draft.C * factor]))[0])
    amounts = nearest_whole(draft.amounts * factor)
    return replace(draft, whole_robots=True, amounts=amounts, C=C if factor > 1 else draft.C)


def set_type_name(draft: Draft, name: str, *, robot_type: int) -> Draft:
    """An empty name brings back the usual one."""
    names = list(draft.type_names)
    others = names[:robot_type] + names[robot_type + 1 :]
    name = validation.check_text("name", name.strip()) or _usual_name(robot_type, others)
    if name in others:
        raise ScenarioError(f"name: type {names.index(name) + 1} is already called {shown(name)}.")
    names[robot_type : robot_type + 1] = [name] if robot_type < len(names) else []
    return replace(draft, type_names=tuple(names))


def _usual_name(robot_type: int, taken: Sequence[str]) -> str:
    names = default_type_names(robot_type + len(taken) + 1)[robot_type:]
    return next(name for name in names if name not in taken)


def set_name(draft: Draft, name: str) -> Draft:
    return replace(draft, name=validation.check_text("name", name.strip() or draft.name))


def _with_enough_types(draft: Draft) -> Draft:
    """A type used for the first time starts as a copy of the first, so that it is in play."""
    names = list(draft.type_names)
    rows = list(range(len(names)))
    while len(names) < draft.type_count:
        names.append(_usual_name(len(names), names))
        rows.append(0)
    amounts, speeds = draft.amounts[:, rows], draft.speeds[:, rows]
    return replace(draft, amounts=amounts, speeds=speeds, type_names=tuple(names))
