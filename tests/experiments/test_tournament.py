import itertools
import json

import numpy as np
import pytest
from pytest import approx

from blotto_cli.main import main
from blotto_core import Mix, Scenario, ScenarioError, preset, solve, utility
from blotto_core.experiments import castles, play_tournament
from blotto_core.experiments import tournament as module
from blotto_core.experiments.tournament import best_reply, enter, equilibrium_mixes, pure, visit
from blotto_core.game.plans import Referee

EVEN = preset("one-6-against-5").replace(player2=[6, 0, 0])
# Each node alone could take 1 or more, but a and b together only 1.
FORK = Scenario(
    nodes=["a", "b", "c", "d"],
    edges=[("a", "b"), ("c", "d")],
    player1=[1, 0, 1, 0],
    player2=[1, 0, 1, 0],
    C=1,
)


def run(capsys, *arguments):
    code = main(["tournament", *map(str, arguments)])
    return code, *capsys.readouterr()


def test_the_castles_figures(capsys):
    code, out, _ = run(capsys, "castles-100", castles.PATH, "--json")
    entries = json.loads(out)["entries"]
    assert (code, len(entries)) == (0, 1349)
    most_wins = max(entries, key=lambda entry: entry["wins"])
    assert (most_wins["name"], most_wins["wins"], most_wins["ties"]) == ("Entry 286", 1132, 9)
    assert max(entries, key=lambda entry: entry["mean"]) is entries[517]
    assert entries[517]["mean"] == approx(11.884273, abs=5e-7)
    assert castles.riddler_castles().rows() == entries


def test_the_shipped_entries_come_with_their_credit(capsys):
    plan = "3,5,8,10,13,1,26,30,2,2"
    code, out, err = run(capsys, "castles-100", "riddler-castles", "--plan", plan)
    assert code == 0 and "FiveThirtyEight" in err and "CC BY 4.0" in err
    own = next(line for line in out.splitlines() if "Your plan" in line).split()
    assert (own[3:5], own[-1]) == (["1132", "10"], "1")


@pytest.mark.parametrize("kind", ["homogeneous", "linear", "cyclic"])
@pytest.mark.parametrize("sides", [1, 2])
def test_standings_are_those_of_every_meeting(
    random_game, sample_allocations, monkeypatch, kind, sides
):
    monkeypatch.setattr(module, "_BLOCK", 3)
    game = random_game(5, kind, size=4)
    game = game if sides == 2 else game.replace(player2=game.player1)
    plans = np.stack([sample_allocations(game, side + 1, 8) for side in range(sides)], axis=1)
    plans[6] = plans[2]
    own = [[] for _ in plans]
    pairs = itertools.permutations if sides == 2 else itertools.combinations
    for first, second in pairs(range(len(plans)), 2):
        gain = round(utility(game, plans[first, 0], plans[second, -1]), 11)
        own[first].append(gain)
        own[second].append(-gain)
    own = np.array(own)
    for played in (
        play_tournament(game, plans),
        enter(play_tournament(game, plans[:-1]), plans[-1], "Last"),
    ):
        assert played.means == approx(own.mean(axis=1))
        counts = [found.sum(axis=1) for found in (own > 0, own == 0, own < 0)]
        assert np.array_equal([played.wins, played.ties, played.losses], counts)
        assert played.rows()[6]["rank"] == played.rows()[2]["rank"]


def test_rounding_is_a_tie():
    game = EVEN.replace(player1=[1, 0, 0], player2=[1, 0, 0])
    played = play_tournament(game, [[0.1, 0.2, 0.7], [0.3, 0.3, 0.4]])
    assert [(row["ties"], row["rank"]) for row in played.rows()] == [(1, 1), (1, 1)]


@pytest.mark.parametrize(
    ("game", "sides"),
    [
        (EVEN.replace(player2=[1, 2, 3]), 1),
        (preset("one-6-against-5"), 2),
        (FORK.replace(player2=[0, 1, 1, 0]), 2),
        (FORK.replace(speeds={"player1": [1], "player2": [0]}), 2),
        (FORK.replace(closed=[{"edge": ["a", "b"], "player": 2}]), 2),
    ],
)
def test_sides_differ_when_the_options_do(game, sides):
    assert Referee(game).sides == sides


@pytest.mark.parametrize(
    ("game", "plan", "cause"),
    [
        (EVEN, [2, 2, 3], "places 7 in all, but must place 6"),
        (EVEN, [2, 2, 2.0000001], "places 6.0000001 in all"),
        (EVEN, [7, -1, 0], "node '2' gets -1"),
        (EVEN, [6, None, 0], "node '2' gets nan"),
        (EVEN, [6, 0], "expected 1 × 1 × 3 numbers"),
        (EVEN, [6, [0], 0], "expected 1 × 1 × 3 numbers"),
        (EVEN, [10**400, 0, 0], "expected 1 × 1 × 3 numbers"),
        (EVEN.replace(whole_robots=True), [2.5, 2.5, 1], "robots are whole"),
        (FORK, [2, 0, 0, 0], "only 1 can reach it"),
        (FORK, [1, 1, 0, 0], "can't get to all of those nodes at once"),
        (preset("one-6-against-5"), [[2, 2, 2], [2, 2, 2]], "Player 2: the plan places 6"),
    ],
)
def test_an_illegal_plan_is_refused_with_its_cause(game, plan, cause):
    with pytest.raises(ScenarioError, match=f"plan 1: .*{cause}"):
        play_tournament(game, [plan, plan])


def test_the_best_reply_is_the_best_of_all_plans():
    game = preset("one-6-against-5")
    plans = [[[2, 2, 2], [2, 2, 1]], [[3, 3, 0], [5, 0, 0]], [[4, 1, 1], [0, 2, 3]]]
    played = play_tournament(game, plans)

    def splits(total):
        return [[a, b, total - a - b] for a in range(total + 1) for b in range(total + 1 - a)]

    first = max(np.mean([utility(game, x, plan[1]) for plan in plans]) for x in splits(6))
    second = max(-np.mean([utility(game, plan[0], y) for plan in plans]) for y in splits(5))
    reply = best_reply(game, played.plans)
    assert reply.exact and reply.proved == approx((first + second) / 2, abs=1e-5)
    assert visit(played, pure(reply.plan)).mean == approx((first + second) / 2)
    assert visit(played, equilibrium_mixes(solve(game), 2)).mean >= -1e-6


def test_a_mix_is_placed_by_its_average():
    played = play_tournament(EVEN, [[2, 2, 2], [4, 1, 1], [6, 0, 0]])
    placed = visit(played, [Mix([0.75, 0.25], [[[2, 2, 2]], [[6, 0, 0]]])])
    assert (placed.mean, placed.won) == approx((1 / 3, 0.5))
    assert (placed.rank, placed.rank_by_wins) == (2, 2)


def test_the_command_names_a_bad_row_and_goes_on(tmp_path, capsys):
    path = tmp_path / "form.csv"
    path.write_text(
        "Timestamp,Name,Player 1: 1,Player 1: 2,Player 1: 3,Player 2: 1,Player 2: 2,Player 2: 3\n"
        "9:00,=A1,2,2,2,2,2,1\n9:01,Greedy,6,6,6,5,0,0\n9:02,Stack,6,0,0,5,0,0\n"
    )
    code, out, err = run(capsys, "one-6-against-5", path, "--json", "--theory")
    found = json.loads(out)
    assert code == 0 and "Line 3 ('Greedy') is left out" in err and "'Timestamp'" in err
    assert [(each["name"], each["mean"], each["wins"]) for each in found["entries"]] == [
        ("=A1", 1, 2),
        ("Stack", -1, 0),
    ]
    assert found["left_out"][0]["line"] == 3
    assert found["best_reply"]["mean"] >= found["equilibrium"]["mean"] >= 0
    assert "\n'=A1,1.0,2,0,0" in run(capsys, "one-6-against-5", path, "--csv", "-")[1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "give a table of entries"),
        (("missing.csv",), "missing.csv"),
        (("riddler-castles", "--plan", "50", "50"), "--plan: expected 10 numbers"),
    ],
)
def test_the_command_refuses_clearly(capsys, arguments, cause):
    code, out, err = run(capsys, "castles-100", *arguments)
    assert (code, out) == (2, "") and cause in err
