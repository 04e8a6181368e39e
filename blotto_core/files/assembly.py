"""One scenario from the game so far, a new graph, tables of amounts and the user's settings."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from blotto_core.files.choices import Choices, Notes
from blotto_core.files.graphs.builder import Graph
from blotto_core.files.names import NameIndex, counted, folded, listed
from blotto_core.files.tables.amounts import Amounts
from blotto_core.files.tables.headings import OWNER_NAMES
from blotto_core.game.arrays import Floats
from blotto_core.game.rules import PLAYERS
from blotto_core.game.scenario import Scenario, rules_in_use
from blotto_core.game.validation import ScenarioError, check_robots

_DEFAULT_C = 0.25
_DEFAULT_RATIO = 2.0


def assemble(
    base: Scenario | None,
    graph: Graph,
    former_names: Sequence[str],
    amounts: Amounts,
    name: str,
    choices: Choices,
    notes: Notes,
) -> Scenario:
    """Whatever the files leave open comes from ``base``, or else is a default, and is noted.

    ``former_names`` are what ``base`` may call the graph's nodes.
    """
    kind, ratios = _robots(base, amounts, choices, notes)
    type_count = _type_count(kind, ratios)
    index = NameIndex(base.nodes if base else ())
    before = [
        index.names.index(old) if (old := index.find(node)) else None for node in former_names
    ]
    fields: dict[str, Any] = {"edge_lengths": graph.lengths}
    if base:
        fields["whole_robots"] = _stays_whole(base, amounts, notes)
        fields |= _kept_for_edges(base, graph, before, type_count, notes)
        fields |= _kept_for_types(base, amounts.type_names, type_count, notes)
    for number, owner in enumerate(PLAYERS, 1):
        if owner in amounts.rows:
            fields[owner] = amounts.rows[owner]
        else:
            start, is_whole = base.start(number) if base else None, bool(fields.get("whole_robots"))
            fields[owner] = _carried_over(owner, start, before, type_count, is_whole, notes)
    if "weights" in amounts.rows:
        fields["node_weights"] = amounts.rows["weights"][0]
    elif base:
        fields["node_weights"] = [1 if old is None else base.node_weights[old] for old in before]
    positions = graph.positions
    if positions is None and base and base.positions and None not in before:
        positions = tuple(base.positions[old] for old in before if old is not None)
    if positions and choices.flip_y:
        positions = tuple((x, round(1 - y, 4)) for x, y in positions)
    if choices.C is None and base is None:
        notes.assumed.append(f"C is {_DEFAULT_C}, since none was given (-C).")
    scenario = Scenario(
        name=name if choices.name is None else choices.name,
        nodes=graph.nodes,
        edges=graph.edges,
        positions=positions,
        kind=kind,
        ratios=ratios,
        C=_first_given(choices.C, base and base.C, _DEFAULT_C),
        allow_stay=_first_given(choices.allow_stay, base and base.allow_stay, True),
        horizon=_first_given(choices.horizon, base and base.horizon, 1),
        **fields,
    )
    if graph.lengths and graph.lengths != (base and base.edge_lengths):
        _check_reach(scenario, notes)
    return _with_type_names(scenario, amounts.type_names, choices, notes)


def _stays_whole(base: Scenario, amounts: Amounts, notes: Notes) -> bool:
    rows = (row for owner in PLAYERS for row in amounts.rows.get(owner, ()))
    if base.whole_robots and any(amount % 1 for row in rows for amount in row):
        notes.assumed.append("Robots are no longer whole, because the table has fractions.")
        return False
    return base.whole_robots


def _kept_for_edges(
    base: Scenario, graph: Graph, before: list[int | None], type_count: int, notes: Notes
) -> dict[str, Any]:
    """The lengths and the closures of those edges that the new graph has too."""
    if not base.edge_lengths and not base.closed:
        return {}
    old_names = {
        new: base.nodes[old]
        for new, old in zip(graph.nodes, before, strict=True)
        if old is not None
    }
    renamed = {
        (old_names.get(tail), old_names.get(head)): (tail, head) for tail, head in graph.edges
    }
    fields: dict[str, Any] = {}
    if base.edge_lengths and graph.lengths is None:
        old = zip(base.edges, base.edge_lengths, strict=True)
        kept = {renamed[edge]: length for edge, length in old if edge in renamed}
        fields["edge_lengths"] = [kept.get(edge, 1) for edge in graph.edges]
        if len(kept) == len(graph.edges):
            notes.read.append("The edges keep their lengths.")
        elif kept:
            notes.assumed.append(
                f"The game's lengths stay on {counted(len(kept), 'edge')} that it already had. "
                f"The other {len(graph.edges) - len(kept):,} have length 1."
            )
        else:
            notes.assumed.append("The game's edge lengths are dropped, since its edges are gone.")
    fields["closed"] = [
        {**closure, "edge": renamed[closure["edge"]]}
        for closure in base.closed
        if closure["edge"] in renamed and ("type" not in closure or type_count == base.type_count)
    ]
    if dropped := len(base.closed) - len(fields["closed"]):
        notes.assumed.append(
            f"Closed edges are dropped where the edge or the robot type is gone: {dropped:,} of "
            f"{len(base.closed):,}."
        )
    return fields


def _kept_for_types(
    base: Scenario, names: tuple[str, ...], type_count: int, notes: Notes
) -> dict[str, Any]:
    """The speeds and the names of the types, if there are as many as before."""
    if type_count == base.type_count:
        return {"speeds": base.speeds, "type_names": base.type_names}
    lost = ["speeds"] * bool(base.speeds) + ["names"] * bool(base.type_names and not names)
    if lost:
        notes.assumed.append(
            f"The types' {' and '.join(lost)} are dropped, since the game had "
            f"{counted(base.type_count, 'type')} and now has {type_count}."
        )
    return {}


def _check_reach(scenario: Scenario, notes: Notes) -> None:
    """Lengths in metres, with the usual speed and horizon of 1, would leave every robot stuck."""
    fastest = max(map(max, scenario.speeds.values())) if scenario.speeds else 1
    lengths, reach = scenario.edge_lengths or (), fastest * scenario.horizon
    if too_long := sum(length > reach * (1 + 1e-9) for length in lengths):
        notes.assumed.append(
            f"Robots travel {reach:g} at most, and {too_long:,} of the {len(lengths):,} edges are "
            "longer. They can be given more time (--horizon)."
        )


def _with_type_names(
    scenario: Scenario, names: tuple[str, ...], choices: Choices, notes: Notes
) -> Scenario:
    """Names alone would make the file one that the first release cannot open, so they wait."""
    if not names or list(map(folded, names)) == list(map(folded, scenario.type_names or ())):
        return scenario
    if choices.keep_type_names or rules_in_use(scenario):
        notes.read.append(f"The robot types are called {listed(names, len(names))}.")
        return scenario.replace(type_names=names)
    notes.ignored.append(
        f"The types' names, {listed(names)}. They can be kept (--keep-type-names)."
    )
    return scenario


def _first_given(*values: Any) -> Any:
    return next(value for value in values if value is not None)


def _robots(
    base: Scenario | None, amounts: Amounts, choices: Choices, notes: Notes
) -> tuple[str, tuple[float, ...]]:
    """The kind and the ratios, which must fit the number of types in the tables."""
    counts = [len(amounts.rows[owner]) for owner in PLAYERS if owner in amounts.rows]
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
    owner: str,
    old: Floats | None,
    before: list[int | None],
    type_count: int,
    is_whole: bool,
    notes: Notes,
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
    if is_whole:
        return totals[:, None] // size + (np.arange(size) < totals[:, None] % size)
    return np.repeat(totals[:, None] / size, size, axis=1)
