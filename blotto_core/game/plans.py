"""A person's plan for a game, and whether the rules allow it.

A plan is sides × types × nodes. It has one side where both players have the same options, and
otherwise player 1's allocation and then player 2's.
"""

from collections import defaultdict

import numpy as np
from numpy.typing import ArrayLike

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario, travel, type_names
from blotto_core.game.validation import ScenarioError, shown

_ROUNDING = 1e-9  # Of a type's total.

Supplies = dict[tuple[int, ...], float]


def supplies(scenario: Scenario, player: int, robot_type: int) -> Supplies:
    """How many robots have each set of destinations. Equal supplies are equal options."""
    allowed = travel(scenario, player, robot_type).allowed
    amounts: Supplies = defaultdict(float)
    for source, amount in enumerate(scenario.start(player)[robot_type].tolist()):
        if amount > 0:
            amounts[tuple(np.flatnonzero(allowed[source]).tolist())] += amount
    return dict(amounts)


def _are_equal(first: Supplies, second: Supplies) -> bool:
    rounding = _ROUNDING * sum(first.values())
    return first.keys() == second.keys() and all(
        abs(first[targets] - second[targets]) <= rounding for targets in first
    )


class Referee:
    """Checks plans for one game. ``supplies`` and ``reach`` go by side, then by type."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        types = range(scenario.type_count)
        both = [[supplies(scenario, player, row) for row in types] for player in (1, 2)]
        self.sides = 1 if all(map(_are_equal, *both)) else 2
        self.shape = (self.sides, *scenario.player1.shape)
        self.supplies = both[: self.sides]
        self.reach = [
            [scenario.reachable_set(side + 1, row) for row in types] for side in range(self.sides)
        ]

    def label(self, side: int, robot_type: int) -> list[str]:
        """What tells one row of a plan from the others: a player, a type's name, both or none."""
        player = [f"Player {side + 1}"] * (self.sides > 1)
        return player + [type_names(self.scenario)[robot_type]] * (self.scenario.type_count > 1)

    def check(self, plan: ArrayLike) -> Floats:
        """The plan in its full shape. Axes of length 1 may be left out of ``plan``."""
        try:
            amounts = np.asarray(plan, dtype=np.float64)
        except (TypeError, ValueError, OverflowError):
            amounts = np.empty(0)
        if amounts.squeeze().shape != tuple(size for size in self.shape if size > 1):
            size = " × ".join(map(str, self.shape))
            raise ScenarioError(f"expected {size} numbers (sides × types × nodes).")
        amounts = amounts.reshape(self.shape)
        for side, robot_type in np.ndindex(self.shape[:2]):
            if fault := self._fault(side, robot_type, amounts[side, robot_type]):
                raise ScenarioError(": ".join([*self.label(side, robot_type), fault]))
        return amounts + 0.0

    def _fault(self, side: int, robot_type: int, amounts: Floats) -> str:
        reach = self.reach[side][robot_type]
        total = reach.start.sum()
        rounding = _ROUNDING * total

        def on(nodes: np.ndarray) -> str:
            node = nodes.argmax()
            return f"node {shown(self.scenario.nodes[node])} gets {amounts[node]:.12g}"

        if (odd := ~np.isfinite(amounts) | (amounts < 0)).any():
            return f"{on(odd)}, which is not a number of robots."
        if self.scenario.whole_robots and (split := amounts % 1 != 0).any():
            return f"{on(split)}, but robots are whole in this game."
        if abs(amounts.sum() - total) > rounding:
            return f"the plan places {amounts.sum():.12g} in all, but must place {total:.12g}."
        if (over := amounts > reach.high + rounding).any():
            return f"{on(over)}, but only {reach.high[over.argmax()]:.12g} can reach it."
        if (under := amounts < reach.low - rounding).any():
            return f"{on(under)}, but {reach.low[under.argmax()]:.12g} can go nowhere else."
        # Where all robots have the same destinations, the checks above are the whole rule.
        if len(self.supplies[side][robot_type]) > 1 and not reach.contains(amounts):
            return "the robots can't get to all of those nodes at once, from where they start."
        return ""
