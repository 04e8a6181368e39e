import numpy as np
import pytest

from blotto_core import Mix, Scenario, ScenarioError, preset, solve, utility
from blotto_core.engine.records import Response
from blotto_ui.figures.match import match_figure
from blotto_ui.views.play.exploit import describe_exploit, find_exploit
from blotto_ui.views.play.match import MAX_ROUNDS, Match, allocation_of
from blotto_ui.views.play.verdicts import verdicts


def staying(scenario, player):
    start = scenario.start(player)
    return [[kind, node, node, start[kind, node]] for kind, node in np.argwhere(start > 0).tolist()]


def standing_round(scenario, player):
    match = Match(scenario, player, seed=0)
    match.play(staying(scenario, player), Mix([1], [scenario.start(3 - player)]))
    return match.last


def one_node(player1, player2, **rules):
    return Scenario(nodes=["n"], edges=[], player1=player1, player2=player2, **rules)


@pytest.fixture(scope="module")
def solved():
    return solve(preset("one-g2"), method="milp")


def test_a_plan_gives_its_arrivals():
    plan = [[0, 0, 0, 0.2], [0, 0, 1, 0.5], [0, 1, 1, 0.1], [0, 2, 0, 0.2]]
    assert allocation_of(preset("one-g2"), 1, plan)[0] == pytest.approx([0.4, 0.6, 0])


@pytest.mark.parametrize(
    ("first_move", "allow_stay", "message"),
    [
        ([0, 0, 2, 0.7], True, "can't go from node '1' to node '3'"),
        ([0, 0, 0, 0.7], False, "can't go from node '1' to node '1'"),
        ([0, 0, 1, 0.8], True, "has 0.7 robots to place, not 0.8"),
        ([0, 0, 1, 0.6], True, "has 0.7 robots to place, not 0.6"),
        ([0, 0, 1, -0.7], True, "negative"),
        ([1, 0, 1, 0.7], True, "another game"),
    ],
)
def test_illegal_plans_are_refused(first_move, allow_stay, message):
    game = preset("one-g2").replace(allow_stay=allow_stay)
    with pytest.raises(ScenarioError, match=message):
        allocation_of(game, 1, [first_move, [0, 1, 2, 0.1], [0, 2, 0, 0.2]])


@pytest.mark.parametrize("player", [1, 2])
@pytest.mark.parametrize("name", ["one-weighted-path", "linear-g2", "cyclic-g3"])
def test_verdicts_add_up_to_the_students_utility(name, player):
    game = preset(name)
    played = standing_round(game, player)
    expected = utility(game, game.player1, game.player2) * (1 if player == 1 else -1)
    assert played.score == pytest.approx(expected)
    assert sum(verdict.points for verdict in verdicts(game, played)) == pytest.approx(expected)


def test_a_cyclic_verdict_tells_the_elimination():
    game = one_node([[4], [2], [0]], [[0], [0], [7]], kind="cyclic", ratios=[2, 2, 2], C=4)
    (verdict,) = verdicts(game, standing_round(game, 2))
    assert (verdict.headline, verdict.points) == ("You win 50% of it", 0.5)
    assert verdict.reasons == (
        "Like types cancel, leaving your 7 R3 against their 4 R1 + 2 R2.",
        "Your 2 R3 cancel their 4 R1.",
        "Their 2 R2 cancel your 4 R3.",
        "Left standing: your 1 R3. That counts as a lead of 2, short of C = 4.",
    )


def test_rounding_noise_is_a_tie():
    game = one_node([0.1 + 0.2], [0.3], C=0.25)
    assert verdicts(game, standing_round(game, 1))[0].headline == "A tie"


@pytest.mark.parametrize("player", [1, 2])
def test_draws_follow_the_equilibrium_and_do_not_beat_its_value(solved, player):
    match = Match(solved.scenario, player, seed=3)
    match.play(staying(solved.scenario, player), solved.mix(3 - player), MAX_ROUNDS + 5)
    assert len(match.scores) == MAX_ROUNDS
    assert np.mean(match.scores) == pytest.approx(match.expected[0], abs=0.06)
    assert match.expected[0] <= match.for_student(-0.1) + 1e-6
    with pytest.raises(ScenarioError, match="Start again"):
        match.play(staying(solved.scenario, player), solved.mix(3 - player))


def test_habits_count_each_move_as_often_as_it_was_played(solved):
    match = Match(solved.scenario, 1)
    match.play(staying(solved.scenario, 1), solved.player2, 2)
    match.play([[0, 0, 1, 0.7], [0, 1, 1, 0.1], [0, 2, 2, 0.2]], solved.player2)
    match.play(staying(solved.scenario, 1), solved.player2)
    assert match.habits().probabilities.tolist() == [0.75, 0.25]


@pytest.mark.slow
def test_standing_still_is_exploited_exactly(solved):
    game = solved.scenario
    (exploit,) = find_exploit(game, 2, Mix([1], [game.player1]))
    # Player 2 gives up node 1, and can bring 0.4 against 0.1 and 0.6 against 0.2.
    assert exploit.response.utility == pytest.approx(-1)
    assert exploit.flows.sum(axis=1) == pytest.approx(exploit.response.allocation)
    words = describe_exploit(exploit.response, 1, solved)
    assert "**−1**, which is 0.9 below" in words and "Exact" in words


def test_a_searched_reply_is_labelled_so(solved):
    response = Response(solved.scenario.player1, utility=0.5, proved=0.75, exact=False)
    words = describe_exploit(response, 2, solved)
    assert "**−0.5**" in words and "Found by search" in words and "below −0.75" in words
    assert "Exact" not in words


def test_the_figure_plots_running_averages():
    figure = match_figure([1, -1, 0.6], [0, 0, -0.3], 1, -0.1, (-0.2, 0))
    series = {trace["name"]: trace["y"] for trace in figure["data"]}
    assert series["Your average"] == pytest.approx([1, 0, 0.2])
    assert series["Without luck"] == pytest.approx([0, 0, -0.1])
    assert set(series["Game's value"]) == {-0.1}
    assert set(series["Proved range"]) == {-0.2, 0}
