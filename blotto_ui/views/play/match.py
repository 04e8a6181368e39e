"""A student's rounds against an opponent who draws from a mix."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from blotto_core.game import validation
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import node_outcomes
from blotto_core.game.scenario import Scenario, moves
from blotto_core.game.validation import ScenarioError, shown

MAX_ROUNDS = 2000
_TOLERANCE = 1e-9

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
        self._played: Counter[bytes] = Counter()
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
        # Swapping the forces negates a node's score, so the student goes first on either side.
        outcomes = node_outcomes(self.scenario, own, opponent.allocations)
        scores = outcomes @ self.scenario.node_weights
        chances = opponent.probabilities / opponent.probabilities.sum()
        draws = self._rng.choice(len(opponent), rounds, p=chances)
        self.scores += scores[draws].tolist()
        self.expected += [float(scores @ chances)] * rounds
        self._played[own.tobytes()] += rounds
        drawn = draws[-1]
        self.last = Round(
            number=len(self.scores),
            plan=plan,
            own=own,
            opposing=opponent.allocations[drawn],
            chance=float(chances[drawn]),
            outcomes=outcomes[drawn],
            score=self.scores[-1],
        )

    def habits(self) -> Mix:
        """The student's moves so far, each as likely as it was frequent."""
        counts = np.array(list(self._played.values()))
        shape = self.scenario.player1.shape
        return Mix(
            counts / counts.sum(), [np.frombuffer(move).reshape(shape) for move in self._played]
        )


def allowed_moves(scenario: Scenario) -> np.ndarray:
    """Entry [i, j] says whether robots may go from node i to node j."""
    allowed = np.zeros((len(scenario.nodes),) * 2, dtype=bool)
    allowed[moves(scenario)] = True
    return allowed


def allocation_of(scenario: Scenario, player: int, plan: Plan) -> Floats:
    """Where a plan leaves the robots. One that breaks the rules is refused."""
    start, allowed, nodes = scenario.start(player), allowed_moves(scenario), scenario.nodes
    sent, arrived = np.zeros_like(start), np.zeros_like(start)
    for *indices, amount in plan:
        robot_type, source, target = map(int, indices)
        if min(indices) < 0 or robot_type >= len(start) or max(source, target) >= len(nodes):
            raise ScenarioError("That move belongs to another game.")
        if not allowed[source, target]:
            raise ScenarioError(
                f"Robots can't go from node {shown(nodes[source])} to node {shown(nodes[target])}."
            )
        if validation.check_number("amount", amount) < 0:
            raise ScenarioError(f"amount: must not be negative, got {amount:g}.")
        sent[robot_type, source] += amount
        arrived[robot_type, target] += amount
    for robot_type, node in np.argwhere(np.abs(sent - start) > _TOLERANCE * start):
        raise ScenarioError(
            f"Node {shown(nodes[node])} has {start[robot_type, node]:g} robots to place, "
            f"not {sent[robot_type, node]:g}."
        )
    return arrived
