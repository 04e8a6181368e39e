"""Every entry against every other, and what theory would have done in their place."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from blotto_core.engine.best_response import best_response
from blotto_core.engine.options import check_scenario
from blotto_core.engine.records import Result
from blotto_core.experiments.table import Row, Table
from blotto_core.files.documents import about
from blotto_core.game.arrays import Floats, Ints, frozen
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import payoff_matrix
from blotto_core.game.plans import Referee
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError

_TIE = 1e-9  # Of the nodes' total weight: less is rounding.
_BLOCK = 256  # Entries scored at a time, so that memory grows only with their number.


@dataclass(frozen=True, eq=False, repr=False)
class Tournament(Table):
    """The standings, with an item per entry in the order given.

    ``plans`` is entries × sides × types × nodes. ``means`` are each entry's own utility per
    meeting; ``wins``, ``ties`` and ``losses`` count meetings with a utility above, at and below 0.
    """

    scenario: Scenario
    names: tuple[str, ...]
    plans: Floats
    means: Floats
    wins: Ints
    ties: Ints
    losses: Ints

    def rows(self) -> list[Row]:
        """``rank`` goes by the mean. Equal entries share a rank."""
        columns = {
            "name": self.names,
            "mean": self.means.tolist(),
            "wins": self.wins.tolist(),
            "ties": self.ties.tolist(),
            "losses": self.losses.tolist(),
            "rank": _ranks(self.means, _rounding(self.scenario)),
            "rank_by_wins": _ranks(self.wins, 0),
        }
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def __repr__(self) -> str:
        return f"<Tournament of {len(self.names)} entries>"


@dataclass(frozen=True)
class Visitor:
    """How a strategy from outside would have fared against the entries, on average."""

    mean: float
    won: float  # The share of its meetings.
    rank: int
    rank_by_wins: int


@dataclass(frozen=True, eq=False)
class Reply:
    """The best plan found against the entries. No plan's mean exceeds ``proved``."""

    plan: Floats
    proved: float
    exact: bool


def play_tournament(
    scenario: Scenario, plans: Iterable[ArrayLike], names: Sequence[str] | None = None
) -> Tournament:
    """Let every plan meet every other. An illegal plan raises `ScenarioError`.

    A plan is an allocation. Where the players' options differ it is a pair of them, player 1's
    and player 2's, and each two entries meet twice.

    >>> from blotto_core import preset
    >>> game = preset("one-6-against-5").replace(player2=[6, 0, 0])
    >>> play_tournament(game, [[2, 2, 2], [4, 1, 1], [6, 0, 0]]).wins.tolist()
    [2, 1, 0]
    """
    check_scenario(scenario)
    referee, checked = Referee(scenario), []
    for number, plan in enumerate(plans, 1):
        with about(f"plan {number}"):
            checked.append(referee.check(plan))
    if len(checked) < 2:
        raise ScenarioError(f"plans: a tournament needs at least 2, got {len(checked)}.")
    if names is None:
        names = [f"Entry {number + 1}" for number in range(len(checked))]
    if len(names) != len(checked):
        raise ScenarioError(f"names: expected {len(checked)}, one per plan, got {len(names)}.")
    return standings(scenario, np.array(checked), names)


def standings(scenario: Scenario, plans: Floats, names: Sequence[str]) -> Tournament:
    """`play_tournament` for plans that a `Referee` has passed."""
    count, sides = plans.shape[:2]
    sums = np.zeros(count)
    wins, losses = np.zeros((2, count), dtype=np.int64)
    for first in range(0, count, _BLOCK):
        # With one side, the later entries are enough: the earlier ones have met these already.
        rows, columns = slice(first, first + _BLOCK), slice(first if sides == 1 else 0, None)
        utilities = _utilities(scenario, plans[rows, 0], plans[columns, -1])
        if sides == 1:
            utilities = np.triu(utilities, 1)
        else:
            np.fill_diagonal(utilities[:, rows], 0)
        for entries, own in ((rows, utilities), (columns, -utilities.T)):
            sums[entries] += own.sum(axis=1)
            wins[entries] += (own > 0).sum(axis=1)
            losses[entries] += (own < 0).sum(axis=1)
    return _record(scenario, names, plans, sums, wins, losses)


def _record(
    scenario: Scenario, names: Sequence[str], plans: Floats, sums: Floats, wins: Ints, losses: Ints
) -> Tournament:
    played = plans.shape[1] * (len(plans) - 1)
    means, ties = frozen(sums / max(played, 1) + 0.0), played - wins - losses
    return Tournament(scenario, tuple(names), frozen(plans), means, wins, ties, losses)


def meetings(scenario: Scenario, plan: Floats, others: Floats) -> Floats:
    """One plan's own utility against each of the others: sides × others."""
    return np.concatenate(list(_against(scenario, plan[:, None], others)))


def enter(tournament: Tournament, plan: Floats, name: str) -> Tournament:
    """The tournament with one more entry, at the end. Only its own meetings are played."""
    own = meetings(tournament.scenario, plan, tournament.plans)
    sides, count = own.shape
    sums = np.append(tournament.means * sides * (count - 1) - own.sum(axis=0), own.sum())
    wins = np.append(tournament.wins + (own < 0).sum(axis=0), (own > 0).sum())
    losses = np.append(tournament.losses + (own > 0).sum(axis=0), (own < 0).sum())
    plans = np.concatenate([tournament.plans, plan[None]])
    return _record(tournament.scenario, [*tournament.names, name], plans, sums, wins, losses)


def visit(tournament: Tournament, mixes: Sequence[Mix]) -> Visitor:
    """Place a mix for each side among the entries, whose own results stay as they are."""
    scenario, plans = tournament.scenario, tournament.plans
    played = _against(scenario, [mix.allocations for mix in mixes], plans)
    by_side = [
        (mix.probabilities @ own.mean(axis=1), mix.probabilities @ (own > 0).mean(axis=1))
        for mix, own in zip(mixes, played, strict=True)
    ]
    mean, won = np.mean(by_side, axis=0).tolist()
    shares = tournament.wins / max(1, plans.shape[1] * (len(plans) - 1))
    return Visitor(
        mean,
        won,
        rank=1 + int((tournament.means > mean + _rounding(scenario)).sum()),
        rank_by_wins=1 + int((shares > won + _TIE).sum()),
    )


def pure(plan: Floats) -> list[Mix]:
    """A plan as the mixes that `visit` takes."""
    return [Mix([1], [allocation]) for allocation in plan]


def equilibrium_mixes(result: Result, sides: int) -> list[Mix]:
    return [result.mix(side + 1) for side in range(sides)]


def best_reply(scenario: Scenario, plans: Floats, time_limit: float = 10.0) -> Reply:
    """Its mean is how far the entries can be exploited: 0 if together they are an equilibrium."""
    responses, proved = [], []
    for side in range(plans.shape[1]):
        distinct, counts = np.unique(plans[:, -1 - side], axis=0, return_counts=True)
        field = Mix(counts / len(plans), distinct)
        responses.append(best_response(scenario, side + 1, field, time_limit=time_limit))
        proved.append(-responses[-1].proved if side else responses[-1].proved)
    return Reply(
        frozen([response.allocation for response in responses]),
        float(np.mean(proved)),
        all(response.exact for response in responses),
    )


def _against(scenario: Scenario, sides: Iterable[Floats], others: Floats) -> Iterator[Floats]:
    """For each side, its allocations' own utilities (rows) against the others' opposite side."""
    for side, allocations in enumerate(sides):
        # Exchanging the players changes only the utility's sign.
        yield _utilities(scenario, allocations, others[:, -1 - side])


def _utilities(scenario: Scenario, rows: Floats, columns: Floats) -> Floats:
    utilities = payoff_matrix(scenario, rows, columns)
    utilities[np.abs(utilities) <= _rounding(scenario)] = 0
    return utilities


def _rounding(scenario: Scenario) -> float:
    return _TIE * float(scenario.node_weights.sum())


def _ranks(scores: Floats | Ints, rounding: float) -> list[int]:
    not_better = np.searchsorted(np.sort(scores), scores + rounding, side="right")
    return (1 + len(scores) - not_better).tolist()
