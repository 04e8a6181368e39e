"""One scenario from the game so far, a new graph, tables of amounts and the user's settings."""

from typing import Any

import numpy as np

from blotto_core.files.choices import Choices, Notes
from blotto_core.files.graphs.builder import Graph
from blotto_core.files.names import NameIndex, counted
from blotto_core.files.tables.amounts import OWNER_NAMES, Amounts, Owner
from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, check_robots

_DEFAULT_C = 0.25
_DEFAULT_RATIO = 2.0
_PLAYERS: tuple[Owner, ...] = ("player1", "player2")


def assemble(
    base: Scenario | None, graph: Graph, amounts: Amounts, name: str, choices: Choices, notes: Notes
) -> Scenario:
    """Whatever the files leave open comes from ``base``, or else is a default, and is noted."""
    kind, ratios = _robots(base, amounts, choices, notes)
    type_count = _type_count(kind, ratios)
    index = NameIndex(base.nodes if base else ())
    before = [index.names.index(old) if (old := index.find(node)) else None for node in graph.nodes]
    fields: dict[str, Any] = {}
    for number, owner in enumerate(_PLAYERS, 1):
        if owner in amounts:
            fields[owner] = amounts[owner]
        else:
            start = base.start(number) if base else None
            fields[owner] = _carried_over(owner, start, before, type_count, notes)
    if "weights" in amounts:
        fields["node_weights"] = amounts["weights"][0]
    elif base:
        fields["node_weights"] = [1 if old is None else base.node_weights[old] for old in before]
    positions = graph.positions
    if positions is None and base and base.positions and None not in before:
        positions = tuple(base.positions[old] for old in before if old is not None)
    if choices.C is None and base is None:
        notes.assumed.append(f"C is {_DEFAULT_C}, since none was given (-C).")
    return Scenario(
        name=name if choices.name is None else choices.name,
        nodes=graph.nodes,
        edges=graph.edges,
        positions=positions,
        kind=kind,
        ratios=ratios,
        C=_first_given(choices.C, base and base.C, _DEFAULT_C),
        allow_stay=_first_given(choices.allow_stay, base and base.allow_stay, True),
        **fields,
    )


def _first_given(*values: Any) -> Any:
    return next(value for value in values if value is not None)


def _robots(
    base: Scenario | None, amounts: Amounts, choices: Choices, notes: Notes
) -> tuple[str, tuple[float, ...]]:
    """The kind and the ratios, which must fit the number of types in the tables."""
    counts = [len(amounts[owner]) for owner in _PLAYERS if owner in amounts]
    if len(set(counts)) > 1:
        raise ScenarioError(
            f"player 1 has {counted(counts[0], 'robot type')} and player 2 has {counts[1]}, but "
            "both need the same types. Fill a missing one with zeros."
        )
    count = counts[0] if counts else base.type_count if base else 1
    kind = choices.kind or _likely_kind(base, count, choices.ratios, notes)
    ratios = choices.ratios
    if ratios is None:
        # More than three cyclic types are then refused, with the reason.
        cyclic = max(3, count) if counts else 3
        needed = {"cyclic": cyclic, "linear": max(1, count - 1)}.get(kind, 0)
        if base and base.kind == kind and len(base.ratios) == needed:
            ratios = base.ratios
        elif ratios := (_DEFAULT_RATIO,) * needed:
            notes.assumed.append(f"Each ratio is {_DEFAULT_RATIO:g}. Others can be set (--ratios).")
    kind, ratios = check_robots(kind, ratios)
    if counts and count != _type_count(kind, ratios):
        with_ratios = f" with {counted(len(ratios), 'ratio')}" if kind == "linear" else ""
        raise ScenarioError(
            f"the tables have {counted(count, 'robot type')}, but {kind} robots{with_ratios} "
            f"have {_type_count(kind, ratios)}. Change the tables, or the robots (--kind)."
        )
    return kind, ratios


def _likely_kind(
    base: Scenario | None, count: int, ratios: tuple[float, ...] | None, notes: Notes
) -> str:
    if base and count == base.type_count and len(ratios or base.ratios) == len(base.ratios):
        return base.kind
    if count == 1 and not ratios:
        return "homogeneous"
    is_cyclic = len(ratios) == 3 and count != 4 if ratios else count == 3
    kind = "cyclic" if is_cyclic else "linear"
    notes.assumed.append(f"The robots are {kind}. Another kind can be set (--kind).")
    return kind


def _type_count(kind: str, ratios: tuple[float, ...]) -> int:
    return 3 if kind == "cyclic" else len(ratios) + 1


def _carried_over(
    owner: Owner, old: Floats | None, before: list[int | None], type_count: int, notes: Notes
) -> Floats:
    """A player's old amounts, if every robot still has its node and type, or an even spread."""
    size, totals = len(before), np.ones(type_count)
    if old is not None and len(old) == type_count:
        known = [place for place in before if place is not None]
        if len(set(known)) == len(known) and not np.delete(old, known, axis=1).any():
            if before != list(range(old.shape[1])):
                notes.read.append(
                    f"{OWNER_NAMES[owner]}'s robots stay on the nodes of the same names."
                )
            return np.array(
                [[0 if place is None else row[place] for place in before] for row in old]
            )
        totals = old.sum(axis=1)
    notes.assumed.append(
        f"{OWNER_NAMES[owner]}'s robots are spread evenly, since no table gives amounts for "
        f"these nodes and types (--{owner})."
    )
    return np.repeat(totals[:, None] / size, size, axis=1)
