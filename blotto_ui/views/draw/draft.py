"""A game while it is being edited, when it need not be a valid one."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property
from itertools import product

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.rules import MAX_WHOLE_ROBOTS, PLAYERS
from blotto_core.game.scenario import Scenario
from blotto_core.game.travel import Travel, as_moves
from blotto_core.game.validation import Kind, shown
from blotto_ui.widgets.board.graph import BoardGraph, Force, forces

DEFAULT_RATIO = 2.0
_NAMES_IN_A_MESSAGE = 5


@dataclass(frozen=True, eq=False)
class Draft(BoardGraph):
    """Never changed in place, so the undo history can share its arrays.

    Types and ratios that the present kind of robot doesn't use are kept for its return, with
    their names, speeds and closed edges.
    """

    name: str
    kind: Kind
    linear_ratios: tuple[float, ...]
    cyclic_ratios: tuple[float, ...]
    C: float

    @staticmethod
    def of(scenario: Scenario) -> Draft:
        return Draft(
            **vars(BoardGraph.of(scenario)),
            name=scenario.name,
            kind=scenario.kind,
            linear_ratios=scenario.ratios if scenario.kind == "linear" else (DEFAULT_RATIO,),
            cyclic_ratios=scenario.ratios if scenario.kind == "cyclic" else (DEFAULT_RATIO,) * 3,
            C=scenario.C,
        )

    @property
    def ratios(self) -> tuple[float, ...]:
        return {"linear": self.linear_ratios, "cyclic": self.cyclic_ratios}.get(self.kind, ())

    @property
    def type_count(self) -> int:
        return 3 if self.kind == "cyclic" else len(self.ratios) + 1

    @property
    def edges(self) -> list[tuple[str, str]]:
        return [(self.nodes[i], self.nodes[j]) for i, j in np.argwhere(self.links).tolist()]

    @property
    def lengths(self) -> Floats:
        """Entry [i, j] is the length of that edge, if there is one."""
        lengths = np.ones(self.links.shape)
        for ends, road in self.roads.items():
            lengths[ends] = road.length
        return lengths

    @cached_property
    def stranded(self) -> list[str]:
        """The nodes with robots that may neither stay nor leave."""
        if self.allow_stay:
            return []
        stuck, lengths = np.zeros(len(self.nodes), dtype=bool), self.lengths
        for side, row in np.argwhere(self.robots.any(axis=2)).tolist():
            usable = self.links.copy()
            for ends, road in self.roads.items():
                usable[ends] = (side + 1, row) not in road.closed
            reach = self.speeds[side, row] * self.horizon
            travel = Travel(len(stuck), *as_moves(usable), lengths[usable], reach, allow_stay=False)
            stuck |= (self.robots[side, row] > 0) & ~travel.allowed.any(axis=1)
        return [self.nodes[node] for node in np.flatnonzero(stuck)]

    @property
    def problem(self) -> str | None:
        """Why this isn't a game yet. Every other fault is refused by the edit that makes it."""
        if not self.nodes:
            return "A game needs at least one node. Click the canvas to add one."
        if self.stranded:
            return (
                f"The robots on {listed(self.stranded)} have no way out, and staying is off. "
                "Give them an open edge that is short enough, or allow staying."
            )
        if self.whole_robots and self.robots.sum(axis=2).max() > MAX_WHOLE_ROBOTS:
            return f"A player has at most {MAX_WHOLE_ROBOTS:,} whole robots of a type. Use fewer."
        return None

    def to_scenario(self) -> Scenario:
        return Scenario(
            name=self.name,
            nodes=self.nodes,
            edges=self.edges,
            positions=self.positions.round(4).tolist(),
            kind=self.kind,
            ratios=self.ratios,
            player1=self.robots[0],
            player2=self.robots[1],
            C=self.C,
            allow_stay=self.allow_stay,
            node_weights=self.weights,
            whole_robots=self.whole_robots,
            edge_lengths=self.lengths[self.links] if self.roads else None,
            speeds=dict(zip(PLAYERS, self.speeds[:, : self.type_count].tolist(), strict=True)),
            horizon=self.horizon,
            closed=[
                {"edge": (self.nodes[tail], self.nodes[head])} | whom
                for (tail, head), road in sorted(self.roads.items())
                for whom in _closures(road.closed, self.type_count)
            ],
            type_names=self.type_names[: self.type_count],
        )

    def same_as(self, other: Draft) -> bool:
        pairs = ((getattr(self, field.name), getattr(other, field.name)) for field in fields(self))
        return all(np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b for a, b in pairs)


def _closures(closed: frozenset[Force], type_count: int) -> list[dict[str, int]]:
    """Entries of a scenario's ``closed``, but for their edge, each as general as it can be."""
    left = {force for force in closed if force[1] < type_count}
    entries = []
    for row, player in product((None, *range(type_count)), (None, 1, 2)) if left else ():
        group = {force for force in forces(player, row) if force[1] < type_count}
        if group <= left:
            left -= group
            whom = {"player": player, "type": None if row is None else row + 1}
            entries.append({key: number for key, number in whom.items() if number})
    return entries


def listed(nodes: list[str]) -> str:
    """Some nodes, as a message names them."""
    names = ", ".join(shown(node) for node in nodes[:_NAMES_IN_A_MESSAGE])
    rest = len(nodes) - _NAMES_IN_A_MESSAGE
    return f"node{'s' * (len(nodes) > 1)} {names}" + (f" and {rest} more" if rest > 0 else "")
