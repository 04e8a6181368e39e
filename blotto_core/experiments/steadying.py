"""Among a game's equilibria, one that resembles another game's.

A solver returns whichever equilibrium it meets first, so the pictures of nearly equal games can
differ wildly. Each player's optimal mixes form a convex set, so each is moved on its own.
"""

from dataclasses import replace

import numpy as np

from blotto_core.engine.best_response import best_response
from blotto_core.engine.records import Response, Result
from blotto_core.engine.runtime.sleep import time_awake
from blotto_core.game.arrays import Floats
from blotto_core.game.linear_program import LinearProgram
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import payoff_matrix, type_values
from blotto_core.game.scenario import Scenario

_WIDEST_MIX = 80  # Wider ones are smears, which look alike anyway.
_MOST_CANDIDATES = 400
_BLENDS = np.linspace(0, 1, 11)[1:-1]
_LEVELS = 24
_ROUNDS = 12
_NEGLIGIBLE = 1e-12


def steadied(result: Result, like: Result, seconds: float = 0.5) -> Result:
    """``result`` with mixes nearer to those of ``like``, and proved to the same gap.

    The two games may differ only in C. The result comes back as it was if it is not proved, its
    robots are cyclic, or nothing nearer is proved in about so many ``seconds``.
    """
    if result.status != "proved" or result.scenario.kind == "cyclic":
        return result
    for player in (1, 2):
        if max(len(result.mix(player)), len(like.mix(player))) <= _WIDEST_MIX:
            result = _moved(result, player, like.mix(player), seconds / 2)
    return result


def _moved(result: Result, player: int, target: Mix, seconds: float) -> Result:
    """Choose probabilities by an LP, adding each reply that beats them as a constraint."""
    deadline = time_awake() + seconds
    scenario, opponent = result.scenario, result.mix(3 - player)
    sign = 1 if player == 1 else -1
    needed = sign * result.proved[player - 1]
    slack = (result.gap - (result.proved[1] - result.proved[0])) / 3

    candidates = _candidates(scenario, result.mix(player), target)
    # Only a best reply to the opponent's equilibrium mix can be part of an equilibrium.
    gains = _gains(scenario, player, candidates, opponent.allocations)
    useful = gains @ opponent.probabilities >= needed - slack
    useful[: len(result.mix(player))] = True
    chosen = np.flatnonzero(useful)[:_MOST_CANDIDATES]
    candidates, gains = candidates[chosen], gains[chosen]
    shapes, goal = _distributions(scenario, candidates, target)
    own = result.mix(player).probabilities
    distance = np.abs(own @ shapes[: len(own)] - goal).sum()
    if distance < _NEGLIGIBLE:
        return result

    # A pure plan is the plainer answer, so it never gives way to a mix.
    nearest = (_NearestPure if len(own) == 1 else _NearestMix)(shapes, goal)
    for _ in range(_ROUNDS):
        chances = nearest.that_gets(needed, gains)
        if chances is None or np.abs(chances @ shapes - goal).sum() > 0.98 * distance:
            break
        used = chances > _NEGLIGIBLE
        mix = Mix(chances[used] / chances[used].sum(), candidates[used])
        reply = best_response(scenario, 3 - player, mix, time_limit=seconds)
        if sign * reply.proved >= needed - slack:
            return _with_mix(result, player, mix, reply)
        if not reply.exact or time_awake() > deadline:
            break
        gains = _gains(scenario, player, candidates, reply.allocation[None])
    return result


def _candidates(scenario: Scenario, own: Mix, target: Mix) -> Floats:
    """The mix's own strategies first, then the target's, then points between the two."""
    parts = [own.allocations, target.allocations]
    if not scenario.whole_robots:
        apart = np.abs(own.allocations[:, None] - target.allocations).sum(axis=(2, 3))
        nearest = np.argsort(apart, axis=1)[:, :3]
        steps = target.allocations[nearest] - own.allocations[:, None]
        for share in _BLENDS[::-1]:
            blends = own.allocations[:, None] + share * steps
            parts.append(blends.reshape(-1, *own.allocations.shape[1:]))
    return np.concatenate(parts)


def _gains(scenario: Scenario, player: int, own: Floats, others: Floats) -> Floats:
    """The player's utility for each of its allocations (row) against each of the other's."""
    if player == 1:
        return payoff_matrix(scenario, own, others)
    return -payoff_matrix(scenario, others, own).T


def _distributions(scenario: Scenario, candidates: Floats, target: Mix) -> tuple[Floats, Floats]:
    """How far each candidate fills each level of each node, and the target's average of that.

    The L1 distance between two such averages is how far robots must move to turn one mix's
    amounts on each node into the other's.
    """
    worth = type_values(scenario.ratios)
    strengths = np.einsum("stn,t->sn", np.concatenate([candidates, target.allocations]), worth)
    low, span = strengths.min(axis=0), np.ptp(strengths, axis=0).max() or 1.0
    heights = _LEVELS * (strengths - low) / span
    filled = np.clip(heights[:, :, None] - np.arange(_LEVELS), 0, 1).reshape(len(strengths), -1)
    filled = filled[:, filled.any(axis=0)]
    return filled[: len(candidates)], target.probabilities @ filled[len(candidates) :]


class _NearestMix:
    """The candidates' probabilities whose average shape is nearest to the goal."""

    def __init__(self, shapes: Floats, goal: Floats) -> None:
        self._count, levels = shapes.shape
        # The variables are the probabilities, then each level's excess and its shortfall.
        costs = np.r_[np.zeros(self._count), np.ones(2 * levels)]
        self._program = LinearProgram(costs, presolve="off")
        balances = np.c_[shapes.T, -np.eye(levels), np.eye(levels), goal]
        # Most levels are as full as the one before, so their differences are sparse, and quicker.
        balances = np.diff(balances, axis=0, prepend=0)
        self._program.constrain(balances[:, :-1], balances[:, -1], balances[:, -1])
        self._program.constrain(np.ones((1, self._count)), 1, 1)

    def that_gets(self, needed: float, gains: Floats) -> Floats | None:
        """Against these replies (columns), and against those of the earlier calls."""
        self._program.constrain(gains.T, lower=needed)
        return self._program.solution[: self._count] if self._program.solve() else None


class _NearestPure:
    """The same, for one candidate alone."""

    def __init__(self, shapes: Floats, goal: Floats) -> None:
        self._distances = np.abs(shapes - goal).sum(axis=1)

    def that_gets(self, needed: float, gains: Floats) -> Floats | None:
        self._distances[gains.min(axis=1) < needed - _NEGLIGIBLE] = np.inf
        if np.isinf(self._distances).all():
            return None
        return (np.arange(len(gains)) == self._distances.argmin()).astype(np.float64)


def _with_mix(result: Result, player: int, mix: Mix, reply: Response) -> Result:
    first, second = (mix, result.player2) if player == 1 else (result.player1, mix)
    payoffs = payoff_matrix(result.scenario, first.allocations, second.allocations)

    def with_end(band: tuple[float, float], end: float) -> tuple[float, float]:
        return (min(end, band[1]), band[1]) if player == 1 else (band[0], max(end, band[0]))

    proved = with_end(result.proved, reply.proved)
    value = float(np.clip(first.probabilities @ payoffs @ second.probabilities, *proved))
    found = with_end(result.found, reply.utility)
    return replace(result, player1=first, player2=second, value=value, found=found, proved=proved)
