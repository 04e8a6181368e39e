"""The words of each lesson must be true of the numbers that it computes."""

import json
import re
from functools import cache

import pytest
from plotly import graph_objects as go

from blotto_ui.views.lessons import wording
from blotto_ui.views.lessons.catalogue import LESSONS


@cache
def solved(index):
    return {label: list(work.steps())[-1] for label, work in LESSONS[index].works.items()}


def original(index):
    return wording.read(wording.ORIGINALS / f"{LESSONS[index].name}.md", LESSONS[index])


def facts(index):
    words, lesson = original(index), LESSONS[index]
    return words.choices[words.right], lesson.numbers(solved(index), lesson.first_position)


def number(shown):
    return float(shown.split()[0].replace("−", "-"))


@pytest.mark.parametrize("index", range(5))
def test_every_position_of_the_control_has_its_text_and_figures(index):
    lesson, items, words = LESSONS[index], solved(index), original(index)
    positions = range(len(lesson.positions(items)))
    texts = {wording.fill(words.exploration, lesson.numbers(items, at)) for at in positions}
    assert len(texts) == len(positions) > 2
    assert "{{" not in wording.fill(words.answer, lesson.numbers(items, 0))
    for panel in (
        lesson.setting,
        *lesson.panels(items, 0, {0}),
        *lesson.panels(items, positions[-1], None),
    ):
        assert go.Figure(panel.figure()).data


@pytest.mark.parametrize("index", range(5))
def test_no_number_is_typed_into_the_text_and_its_comment_lists_every_name(index):
    lesson = LESSONS[index]
    source = (wording.ORIGINALS / f"{lesson.name}.md").read_text(encoding="utf-8")
    comment = re.search(r"<!--.*?-->", source, re.DOTALL)[0]
    assert {*lesson.givens, *lesson.results, *lesson.live} <= set(re.findall(r"\w+", comment))
    prose = re.sub(r"\{\{\w+\}\}|Player\s[12]|R[123]", "", source.replace(comment, ""))
    assert not re.search(r"\d", prose)


def test_a_fixed_plan_gains_nothing_and_a_mix_does():
    right, numbers = facts(0)
    assert right.startswith("Nobody")
    assert (numbers["best_fixed"], numbers["value"]) == ("0", "0.444")


def test_the_smaller_army_wins_until_the_roads_are_built():
    right, numbers = facts(1)
    assert right.startswith("Player 1")
    assert number(numbers["robots_1"]) < number(numbers["robots_2"])
    assert number(numbers["value"]) > 0 > number(numbers["value_with_all_roads"])


def test_the_gap_closes_in_a_few_dozen_iterations_though_not_steadily():
    right, numbers = facts(2)
    assert right.startswith("A few dozen")
    assert number(numbers["iterations"]) <= 36
    assert (numbers["value"], numbers["gap"]) == ("−0.1", "0")
    assert numbers["widenings"] == "once" or number(numbers["widenings"]) > 1


def test_a_smaller_c_needs_more_plans_for_the_same_value():
    right, numbers = facts(3)
    assert right == "It grows."
    assert number(numbers["plans_at_small_c"]) > 3 * number(numbers["plans_at_large_c"])
    assert numbers["value_at_large_c"] == numbers["value_at_small_c"] == "0"


def test_the_larger_army_of_the_wrong_type_loses():
    right, numbers = facts(4)
    assert right.startswith("Player 2")
    assert (numbers["ending"], numbers["r2_to_win"]) == ("Player 2 wins with 1 R3 left", "2")


@pytest.mark.parametrize("index", range(5))
def test_trying_the_control_gives_no_result_away(index):
    lesson, items = LESSONS[index], solved(index)
    early = lesson.early_numbers(items, 0)
    assert {early[name] for name in lesson.results} == {"?"}
    figure = lesson.panels(items, 2, {2})[-1].figure()
    if index == 2:
        assert figure["layout"]["xaxis"]["range"][1] < lesson.preview + 1
    else:
        (bars,) = figure["data"]
        assert [place for place, label in enumerate(bars["text"]) if label != "?"] == [2]
        assert not any(bars["y"][:2] + bars["y"][3:])
        assert json.dumps(bars["hovertext"]).count("?") == len(bars["y"]) - 1


def test_lesson_three_says_what_its_band_shows_and_its_table_grows():
    lesson, items, before = LESSONS[2], solved(2), [[]]
    for position in range(len(lesson.positions(items))):
        numbers = lesson.numbers(items, position)
        table, plot = (panel.figure()["data"] for panel in lesson.panels(items, position, None))
        drawn = [trace["y"][-1] for trace in plot]
        quoted = [number(numbers[name]) for name in ("lower", "upper", "reply_1", "reply_2")]
        assert quoted == pytest.approx(drawn, abs=1e-3)

        cells = table[0]["text"]
        assert numbers["table"] == f"{len(cells)} × {len(cells[0])}"
        assert cells != before
        assert [row[: len(before[0])] for row in cells[: len(before)]] == before
        before = cells
