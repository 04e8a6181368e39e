"""A student's rounds against an opponent who draws from a mix."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from blotto_core.game import validation
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import node_outcomes
from blotto_core.game.scenario import Scenario, travel
from blotto_core.game.validation import ScenarioError, shown

MAX_ROUNDS = 2000
DUST = 1e-7
_TOLERANCE = 1e-9
_FORGOTTEN = 0.5 / MAX_ROUNDS

Plan = Sequence[Sequence[float]]  # Rows of robot type, from, to and amount; staying is a move too.


@dataclass(frozen=True, eq=False)
class Round:
    """``outcomes`` (per node, before weighting) and ``score`` count for the student."""

    number: int
    plan: Plan
    own: Floats
    opposing: Floats
    chance: float
    outcomes: Floats
    score: float


class Match:
    """``scores`` are the rounds' results; ``expected`` is what each move scores on average."""

    def __init__(self, scenario: Scenario, player: int, seed: int | None = None) -> None:
        self.scenario, self.player = scenario, player
        self.scores: list[float] = []
        self.expected: list[float] = []
        self.last: Round | None = None
        self._moves: dict[bytes, int] = {}  # Each distinct allocation, numbered.
        self._played: list[int] = []
        self._rng = np.random.default_rng(seed)

    def for_student(self, utility: float) -> float:
        """Player 1's utility as the student's score."""
        return utility if self.player == 1 else -utility

    def play(self, plan: Plan, opponent: Mix, rounds: int = 1) -> None:
        """Make the same move in some rounds, each against a fresh draw."""
        own = allocation_of(self.scenario, self.player, plan)
        rounds = min(rounds, MAX_ROUNDS - len(self.scores))
        if rounds < 1:
            raise ScenarioError(f"A match has at most {MAX_ROUNDS} rounds. Start again for more.")
        opposing = _without_dust(self.scenario, opponent.allocations)
        # Swapping the forces negates a node's score, so the student goes first on either side.
        outcomes = node_outcomes(self.scenario, own, opposing)
        scores = outcomes @ self.scenario.node_weights
        chances = opponent.probabilities / opponent.probabilities.sum()
        draws = self._rng.choice(len(opponent), rounds, p=chances)
        self.scores += scores[draws].tolist()
        self.expected += [float(scores @ chances)] * rounds
        self._played += [self._moves.setdefault(own.tobytes(), len(self._moves))] * rounds
        drawn = draws[-1]
        self.last = Round(
            number=len(self.scores),
            plan=plan,
            own=own,
            opposing=opposing[drawn],
            chance=float(chances[drawn]),
            outcomes=outcomes[drawn],
            score=self.scores[-1],
        )

    def habits(self, memory: float = 1.0) -> Mix:
        """The student's moves so far, by frequency. Each round weighs ``memory`` times the next."""
        weights = memory ** np.arange(len(self._played))[::-1]
        shares = np.bincount(self._played, weights) / weights.sum()
        kept = np.flatnonzero(shares > _FORGOTTEN)
        moves, shape = list(self._moves), self.scenario.player1.shape
        allocations = [np.frombuffer(moves[index]).reshape(shape) for index in kept]
        return Mix(shares[kept] / shares[kept].sum(), allocations)

    @property
    def size(self) -> int:
        """About how many numbers it keeps in memory."""
        moves = (len(self._moves) + 4) * self.scenario.player1.size
        return 8 * (len(self.scores) + len(self.scenario.edges)) + moves

    def __copy__(self) -> "Match":
        twin = Match(self.scenario, self.player)
        twin.scores, twin.expected, twin.last = [*self.scores], [*self.expected], self.last
        twin._moves, twin._played = {**self._moves}, [*self._played]
        return twin


def _without_dust(scenario: Scenario, allocations: Floats) -> Floats:
    """A solver leaves amounts such as 2e-17 where it means none."""
    scale = np.minimum(allocations.sum(axis=-1, keepdims=True), scenario.C)
    return np.where(allocations > DUST * scale, allocations, 0.0)


def allocation_of(scenario: Scenario, player: int, plan: Plan) -> Floats:
    """Where a plan leaves the robots. One that breaks the rules is refused."""
    start, nodes = scenario.start(player), scenario.nodes
    sent, arrived = np.zeros_like(start), np.zeros_like(start)
    for *indices, amount in plan:
        robot_type, source, target = map(int, indices)
        if min(indices) < 0 or robot_type >= len(start) or max(source, target) >= len(nodes):
            raise ScenarioError("That move belongs to another game.")
        if not travel(scenario, player, robot_type).allowed[source, target]:
            raise ScenarioError(
                f"Robots can't go from node {shown(nodes[source])} to node {shown(nodes[target])}."
            )
        if validation.check_number("amount", amount) < 0:
            raise ScenarioError(f"amount: must not be negative, got {amount:g}.")
        if scenario.whole_robots and amount % 1:
            raise ScenarioError(f"amount: robots are whole in this game, and {amount:g} is not.")
        sent[robot_type, source] += amount
        arrived[robot_type, target] += amount
    for robot_type, node in np.argwhere(np.abs(sent - start) > _TOLERANCE * start):
        raise ScenarioError(
            f"Node {shown(nodes[node])} has {start[robot_type, node]:g} robots to place, "
            f"not {sent[robot_type, node]:g}."
        )
    return arrived
