"""Plans and battles, in sentences and sketches."""

import re
from dataclasses import replace
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest

from blotto_core import Mix, preset
from blotto_core.game.payoff import node_outcomes
from blotto_ui.figures.analysis.moves import strategy_flows
from blotto_ui.figures.analysis.sentences import battle_sentences, nodes_in_words, plan_sentences
from blotto_ui.figures.sketch import Sketch
from blotto_ui.views.strategies.plans import Search, best_so_far

CLASSIC = preset("one-6-against-5")


def said(game, *plans):
    plans = np.array(plans, dtype=float).reshape(len(plans), *game.player1.shape)
    even = np.repeat(game.player2.mean(axis=1, keepdims=True), len(game.nodes), axis=1)
    return plan_sentences(game, 1, plans, Mix([1], [even]))


@pytest.mark.parametrize(
    ("plan", "sentence"),
    [
        ([4, 0, 2], "Give up node 2, mass on node 1."),
        ([0, 3, 3], "Give up node 1, mass on nodes 2 and 3."),
        ([2, 2, 2], "Spread out."),
        ([6, 0, 0], "Keep the starting positions."),
    ],
)
def test_a_plan_in_words(plan, sentence):
    assert said(CLASSIC, plan) == [sentence]


def test_a_node_that_few_robots_hold_or_none_can_reach_is_not_given_up():
    weak = CLASSIC.replace(player2=[0, 0, 0])
    assert said(weak, [0.5, 2.2, 3.3]) == ["Go light on node 1, mass on node 3."]
    assert said(CLASSIC.replace(edges=[(1, 2)]), [2, 4, 0]) == ["Mass on node 2."]


def test_plans_that_would_read_alike_say_what_sets_them_apart():
    first, second = said(CLASSIC, [4, 0, 2], [3.7, 0, 2.3])
    assert first.endswith("with extra on node 1.") and second.endswith("with extra on node 3.")


def test_long_lists_are_cut_and_real_names_stand_alone():
    assert nodes_in_words(preset("college-538"), [4, 43, 9, 32]) == "California, Texas and 2 more"
    assert battle_sentences(CLASSIC, np.array([0.5, 1, 0])) == {
        1: "Wins nodes 1 and 2",
        2: "Wins nothing",
    }


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_every_game_has_plans_and_a_battle_whose_names_stay_text(result):
    game, plans = result.scenario, result.player1.allocations[:2]
    sentences = plan_sentences(game, 1, plans, result.player2)
    drawn = {player: result.mix(player).allocations[0] for player in (1, 2)}
    flows = {player: strategy_flows(game, player, plan) for player, plan in drawn.items()}
    outcomes = node_outcomes(game, *drawn.values())
    battle = Sketch(game, 720, 440).battle(flows, outcomes, game.name)
    for picture in [*Sketch(game, 180, 105).plans(1, plans, sentences), battle]:
        titles = [each.text for each in ElementTree.fromstring(picture).iter("title")]
        assert titles == list(game.nodes) and not re.search(r"\b(nan|inf)\b", picture)
    assert battle.count('class="fall"') == (np.abs(outcomes) > 1e-9).sum()


def test_a_discs_area_is_its_amount():
    (picture,) = Sketch(CLASSIC, 200, 200).plans(1, np.array([[[4.0, 1, 0]]]), [""])
    svg = ElementTree.fromstring(picture)
    large, small = (float(each.get("r")) for each in svg.findall("g/circle[@fill]"))
    assert large / small == pytest.approx(2, abs=0.02)
    assert [each.text for each in svg.findall("text[@class='amount']")] == ["4", "1"]


def test_the_search_starts_again_only_for_a_count_that_would_have_to_wait():
    search, counts = Search(), [1, 2, 3, 4]
    search.aim(3, counts)
    assert search.order == (3, 1, 2, 4)
    search.found[3] = None
    for chosen in (3, 1):
        search.aim(chosen, counts)
        assert search.order == (3, 1, 2, 4)
    search.aim(4, counts)
    assert search.order == (4, 1, 2)


def test_more_plans_never_cost_more(random_result):
    result = replace(random_result(CLASSIC), value=0.0)
    found = {count: SimpleNamespace(found=got) for count, got in {1: 1, 2: 0.4, 3: 0.5}.items()}
    assert [each.found for each in best_so_far(result, 2, found).values()] == [1, 0.4, 0.4]
