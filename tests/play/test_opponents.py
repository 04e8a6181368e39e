from functools import cache

import numpy as np
import pytest

from blotto_core import Mix, Scenario, ScenarioError, best_response, preset, solve
from blotto_ui.figures.analysis.moves import strategy_flows
from blotto_ui.views.play import opponents, seat
from blotto_ui.views.play.exploit import find_reply
from blotto_ui.views.play.match import Match, allocation_of
from blotto_ui.views.play.opponents import LEARNER, NOVICE, THEORIST, play_rounds
from blotto_ui.views.play.seat import Seat
from blotto_ui.views.play.verdicts import verdicts

CLASSIC = preset("one-6-against-5")


@cache
def solved(name):
    return solve(preset(name))


def plan_for(game, player, allocation):
    flows = strategy_flows(game, player, np.array(allocation, dtype=float))
    return [[*place, flows[tuple(place)]] for place in np.argwhere(flows > 0).tolist()]


def play(match, character, allocation, rounds, result, reply_to=None):
    other = 3 - match.player
    plan = plan_for(match.scenario, match.player, allocation)
    reply_to = reply_to or (lambda habits: next(find_reply(match.scenario, other, habits)))
    play_rounds(match, character, plan, rounds, result.mix(other), reply_to)


@pytest.mark.parametrize(("player", "habit"), [(1, [[2, 2, 2]]), (2, [[2, 2, 1]])])
def test_the_learner_punishes_a_habit(player, habit):
    result, match = solved("one-6-against-5"), Match(CLASSIC, player, seed=0)
    play(match, LEARNER, habit, 8, result)
    worst = match.for_student(best_response(CLASSIC, 3 - player, Mix([1], [habit])).utility)
    assert match.scores[1:] == pytest.approx([worst] * 7, abs=1e-6)
    assert worst < match.for_student(result.value) - 0.3


def test_the_learner_never_sees_the_present_move_and_adapts_to_a_new_habit():
    result, replies = solved("one-6-against-5"), []
    for move in ([[6, 0, 0]], [[0, 3, 3]]):
        match = Match(CLASSIC, 1, seed=0)
        play(match, LEARNER, [[4, 1, 1]], 3, result)
        play(match, LEARNER, move, 1, result)
        replies.append(match.last.opposing)
    assert np.array_equal(*replies)
    play(match, LEARNER, [[0, 3, 3]], 20, result)
    assert match.last.score == pytest.approx(-1)


def test_without_a_worker_the_learner_takes_the_best_move_that_it_knows():
    result, match = solved("one-6-against-5"), Match(CLASSIC, 1, seed=0)
    play(match, LEARNER, [[6, 0, 0]], 3, result, reply_to=lambda _: None)
    assert match.last.score <= match.expected[0]


@pytest.mark.parametrize("player", [1, 2])
@pytest.mark.parametrize("name", ["one-g2", "one-6-against-5", "linear-g2"])
def test_the_novice_can_be_exploited(name, player):
    game, match = preset(name), Match(preset(name), player)
    spread = opponents.spread_by_worth(game, 3 - player)
    play(match, NOVICE, best_response(game, player, Mix([1], [spread])).allocation, 2, solved(name))
    assert min(match.scores) > match.for_student(solved(name).value) + 0.1


@pytest.mark.parametrize("player", [1, 2])
@pytest.mark.parametrize("name", ["tokens-rps", "drones-and-rovers", "college-538"])
def test_the_novice_obeys_the_rules(name, player):
    game = preset(name)
    assert strategy_flows(game, player, opponents.spread_by_worth(game, player)) is not None


def test_plans_obey_each_players_range_and_stay_whole():
    game = preset("drones-and-rovers")
    assert allocation_of(game, 1, [[0, 0, 4, 6]]).tolist() == [[0, 0, 0, 0, 6, 0]]
    with pytest.raises(ScenarioError, match="from node 'Depot' to node 'Airfield'"):
        allocation_of(game, 2, [[0, 4, 0, 9]])
    with pytest.raises(ScenarioError, match="robots are whole"):
        allocation_of(game, 1, [[0, 0, 0, 3.5], [0, 0, 1, 2.5]])


def test_a_solvers_dust_is_never_shown_as_robots():
    game = Scenario(
        nodes=["a", "b"],
        edges=[("a", "b")],
        kind="cyclic",
        ratios=[2, 2, 2],
        player1=[[0.3, 0], [0.1 + 0.2, 0], [0, 0]],
        player2=[[0.3, 0], [0.3, 0], [0.5, 0]],
        C=0.25,
    )
    match = Match(game, 1)
    dusty = Mix([1], [[[0.3 - 1e-11, 1e-11], [0.3, 2e-17], [0.5 - 3e-6, 3e-6]]])
    match.play([[0, 0, 0, 0.3], [1, 0, 0, 0.1 + 0.2]], dusty)
    assert match.last.opposing[:, 1].tolist() == [0, 0, 3e-6]
    first, second = (" ".join(verdict.reasons) for verdict in verdicts(game, match.last))
    assert first.startswith("Like types cancel, leaving their 0.5 R3. That counts")
    assert "under 0.0001 R3" in second and "e-" not in second


def played_seat():
    own = Seat()
    own.player, own.character = 2, NOVICE
    own.match(CLASSIC, 2, NOVICE).play([[0, 0, 0, 5]], Mix([1], [CLASSIC.player1]), 3)
    own.keep()
    return own


def test_a_ticket_brings_back_a_copy_of_the_matches():
    earlier, later = played_seat(), Seat()
    assert not later.resume("no such ticket") and not later.resume(["nor this"])
    assert later.resume(earlier.ticket) and (later.player, later.character) == (2, NOVICE)
    match = later.match(CLASSIC, 2, NOVICE)
    match.play([[0, 0, 1, 5]], Mix([1], [CLASSIC.player1]))
    assert match.habits().probabilities.tolist() == [0.75, 0.25]
    assert len(earlier.match(CLASSIC, 2, NOVICE).scores) == 3
    assert later.match(CLASSIC, 2, THEORIST).scores == []
    assert not played_seat().resume(earlier.ticket)


def test_the_seat_that_was_idle_longest_makes_room(monkeypatch):
    monkeypatch.setattr(seat, "_MOST_SEATS", 2)
    first, _, third = played_seat(), played_seat(), played_seat()
    assert not Seat().resume(first.ticket) and Seat().resume(third.ticket)
