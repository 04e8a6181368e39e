"""Start's words, and the gallery's pictures."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from blotto_core import PRESETS, Mix, preset
from blotto_ui.views.play.match import Match
from blotto_ui.views.start import cards, gallery
from blotto_ui.views.start.thumbnail import thumbnail


def answer(result):
    return cards.answer(result, Match(result.scenario, 1), refining=False)


def test_every_game_has_rules_and_an_answer_with_names_as_text(result):
    shown = cards.rules(result.scenario) + answer(result)
    most = 6 if len(result.scenario.nodes) <= 5 else 3
    assert shown.count('<th scope="row">') == min(most, len(result.player1))
    assert "<img" not in shown and "<script" not in shown


def test_the_answer_tells_long_names_apart(random_result):
    names = [f"Warehouse in the old district {number}" for number in (7, 12, 3)]
    shown = answer(random_result(preset("one-g2").replace(nodes=names, edges=[])))
    assert re.findall(r">Ware[^<]*…(\d+)<", shown) == ["7", "12", "3"]


@pytest.mark.parametrize(
    ("found", "proved", "words"),
    [
        ((0.1, 0.1), (0.1, 0.1), ["best play, you average", ">+0.1<", "Proved.", "is enough"]),
        ((0.1, 0.1), (-1, 1), ["≈ 0.1", "Estimated by search, and proved to ±1.1"]),
        ((-1, 1), (-1, 1), ["best play found", "not settled", "so far has 1 plan"]),
    ],
)
def test_the_answer_claims_no_more_than_is_known(random_result, found, proved, words):
    game = preset("one-g2")
    result = replace(
        random_result(game), value=0.1, found=found, proved=proved, player1=Mix([1], [game.player1])
    )
    assert [each for each in words if each not in answer(result)] == []


def test_every_preset_has_a_card_and_a_picture_with_a_mark_for_each_node():
    assert set(gallery.CARDS) == set(PRESETS)
    for game in map(preset, PRESETS):
        marks = [shape for shape in ElementTree.fromstring(thumbnail(game)) if shape.get("fill")]
        assert len(marks) == len(game.nodes) * game.type_count
