"""What the user should know about an edit: why it was refused, or what else it changed."""

import re
from dataclasses import dataclass

import numpy as np

from blotto_core.game.rules import default_type_names
from blotto_core.game.validation import ScenarioError
from blotto_ui.style import text
from blotto_ui.views.draw.draft import Draft, listed

CANVAS = "canvas"
_FIELD_OF_A_FILE = re.compile(r"^[a-z][a-z_.]*: ")


@dataclass(frozen=True)
class Notice:
    """It is shown at the ``place`` where the edit was made."""

    text: str
    refused: bool
    place: str


def refusal(error: ScenarioError, place: str, label: str) -> Notice:
    """The error, with the control's ``label`` where it names a field of the scenario file."""
    cause = _FIELD_OF_A_FILE.sub("", str(error))
    return Notice(f"{label}: {cause}" if label else cause[0].upper() + cause[1:], True, place)


def remark(before: Draft, after: Draft, place: str) -> Notice | None:
    sentences = [*_removals(before, after), *_counting(before, after), *_idle_types(before, after)]
    return Notice(" ".join(sentences), False, place) if sentences else None


def _removals(before: Draft, after: Draft) -> list[str]:
    if before.links is after.links:  # As after a renaming.
        return []
    remaining = set(after.nodes)
    occupied = np.flatnonzero(before.robots.any(axis=(0, 1)))
    nodes = [before.nodes[i] for i in occupied if before.nodes[i] not in remaining]
    lost = [f"{listed(nodes)}, robots included"] if nodes else []
    if (roads := len(before.roads) - len(after.roads)) > 0:
        lost.append(f"{text.count(roads, 'edge')} with a length or a closure")
    return [f"Removed {', and '.join(lost)}. Undo brings them back."] if lost else []


def _counting(before: Draft, after: Draft) -> list[str]:
    if before.whole_robots or not after.whole_robots:
        return []
    if before.C != after.C:
        factor = text.number(after.C / before.C)
        return [f"To make the robots whole, every amount and C were multiplied by {factor}."]
    if not np.array_equal(before.amounts, after.amounts):
        return ["The amounts were rounded to whole robots. Undo brings the fractions back."]
    return []


def _idle_types(before: Draft, after: Draft) -> list[str]:
    rows = range(after.type_count, before.type_count)
    usual = default_type_names(before.type_count)
    closed = {row for road in before.roads.values() for _, row in road.closed} if rows else set()
    if any(
        before.type_names[row] != usual[row] or (before.speeds[:, row] != 1).any() or row in closed
        for row in rows
    ):
        names = ", ".join(before.type_names[row] for row in rows)
        return [
            f"Out of the game now: {names}. Their names, speeds and closed edges come back with "
            "them, until you reload the page or open another game."
        ]
    return []
