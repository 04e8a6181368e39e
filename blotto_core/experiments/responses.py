"""Best responses that are never worse than a strategy already known."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from blotto_core import best_response
from blotto_core.engine.records import Response
from blotto_core.engine.runtime.blas import single_threaded_blas
from blotto_core.engine.runtime.pairs import for_both
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import payoff_matrix
from blotto_core.game.scenario import Scenario

SECONDS_PER_RESPONSE = 3.0

_Answer = TypeVar("_Answer")


def load_search(scenario: Scenario) -> None:
    """Load or compile what `respond` needs, so that no clock or second thread sees that."""
    best_response(scenario, 1, Mix([1], [scenario.player2]), exact=False, time_limit=1e-3)


def for_both_players(scenario: Scenario, work: Callable[[int], _Answer]) -> tuple[_Answer, _Answer]:
    """``work(1)`` and ``work(2)``: at once if they only search, since CBC calls would queue."""
    with single_threaded_blas():
        return for_both(lambda index: work(index + 1), 2 if scenario.kind == "cyclic" else 1)


def utilities_against(scenario: Scenario, player: int, own: Floats, opponent: Mix) -> Floats:
    """Player 1's utility when ``player`` plays each of ``own`` against the opponent's mix."""
    if player == 1:
        return payoff_matrix(scenario, own, opponent.allocations) @ opponent.probabilities
    return opponent.probabilities @ payoff_matrix(scenario, opponent.allocations, own)


def respond(
    scenario: Scenario,
    player: int,
    opponent: Mix,
    known: Floats,
    known_utilities: Floats,
    rng: np.random.Generator,
    time_limit: float = SECONDS_PER_RESPONSE,
) -> Response:
    """The oracle's response, or the best of the ``known`` allocations if that does better.

    Search may miss. The best strategy of a mix earns at least what the mix does, so with a
    mix's strategies as ``known``, whatever is proved of that mix holds for the response too.
    """
    # CBC takes seconds per response in a cyclic game, and an experiment needs hundreds.
    response = best_response(
        scenario,
        player,
        opponent,
        seed=int(rng.integers(2**31)),
        exact=False if scenario.kind == "cyclic" else None,
        time_limit=time_limit,
    )
    sign = 1 if player == 1 else -1
    best = int(np.argmax(sign * known_utilities))
    if sign * known_utilities[best] > sign * response.utility:
        return replace(response, allocation=known[best], utility=float(known_utilities[best]))
    return response


def describe_responses(exact: int, total: int) -> str:
    """A sentence on how ``total`` responses were obtained, of which ``exact`` are proved best."""
    caveat = "so a better response may exist"
    if exact == total:
        return "Every response is proved to be a best response."
    if exact == 0:
        return f"Every response was found by search, {caveat}."
    return (
        f"{exact} of {total} responses are proved to be best responses. "
        f"The others were found by search, {caveat}."
    )
