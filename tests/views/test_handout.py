import re
from dataclasses import replace
from html import escape, unescape

import pytest

from blotto_core import Mix, Scenario, preset
from blotto_ui.views.files import handout, sheet, worksheet


@pytest.fixture(autouse=True)
def without_plotly_js(monkeypatch):
    monkeypatch.setattr(sheet, "get_plotlyjs", str)


def test_every_game_has_a_handout(result):
    page = handout.handout_html(result)
    assert f"<h1>{escape(result.scenario.name)}</h1>" in page
    assert page.count("<figure>") == 9
    assert page.count("</script>") == 3 and "<img" not in page


@pytest.mark.parametrize(
    ("found", "proved", "opening"),
    [
        ((0.1, 0.11), (0.1, 0.11), "Proved:"),
        ((0.1, 0.11), (-1, 1), "Estimated:"),
        ((-1, 1), (-1, 1), "Only proved to ±"),
    ],
)
def test_it_says_how_sure_the_value_is(random_result, found, proved, opening):
    result = replace(random_result(preset("one-g2")), value=0.105, found=found, proved=proved)
    assert f'<p class="verdict {result.status}">{opening}' in handout.handout_html(result)


def test_it_tells_the_games_own_rules(random_result):
    game = preset("linear-g2").replace(
        type_names=["Tank", "Jeep", "Bike"],
        edge_lengths=[1, 2.5, 1],
        speeds={"player2": [1, 2, 3]},
        horizon=2,
        closed=[{"edge": [2, 3], "player": 1, "type": 3}],
    )
    page = unescape(handout.handout_html(random_result(game)))
    assert "Player 2's robots get as far as 2 (Tank), 4 (Jeep), 6 (Bike)." in page
    assert "2 → 3 (length 2.5; closed to Player 1's Bike)" in page
    assert " R1" not in page and ">R1" not in page


def test_edges_that_differ_only_in_direction_are_listed_once(random_result):
    edges = [(1, 2), (2, 3), (2, 1), (3, 2), (1, 3), (3, 1)]
    game = preset("one-g2").replace(
        edges=edges, edge_lengths=[1, 1, 1, 2, 1, 1], closed=[{"edge": [3, 1], "player": 2}]
    )
    assert (
        "Edges: 1 ↔ 2 (length 1), 2 → 3 (length 1), 3 → 2 (length 2), 1 → 3 (length 1), "
        "3 → 1 (length 1; closed to Player 2)."
    ) in handout.handout_html(random_result(game))


def test_tables_show_every_node(random_result):
    game = preset("college-538")
    tables = re.findall("<table>.*?</table>", worksheet.worksheet_html(random_result(game)))
    by_node = [table for table in tables if "<th>Node</th>" in table]
    assert len(by_node) == len(tables) - 1 == 6
    assert all(f"<td>{node}</td>" in table for table in by_node for node in game.nodes)


def test_a_worksheet_keeps_every_answer_out_of_its_questions(result):
    questions, answers = worksheet.worksheet_html(result).split("<details>")
    for exercise in worksheet.exercises(result):
        assert exercise.question in questions
        assert exercise.answer in answers and exercise.answer not in questions
    assert "roved" not in questions.split("<body>")[1] and "<img" not in questions + answers


def test_the_worksheets_answers_are_right(random_result):
    game = Scenario(
        nodes=["a", "b", "<c>"],
        edges=[("a", "b"), ("<c>", "a"), ("<c>", "b")],
        player1=[4, 0, 0],
        player2=[0, 0, 4],
        node_weights=[1, 2, 3],
        C=2,
    )
    result = replace(
        random_result(game),
        player1=Mix([0.25, 0.75], [[[4, 0, 0]], [[3, 1, 0]]]),
        player2=Mix([0.6, 0.4], [[[0, 0, 4]], [[0, 2, 2]]]),
        proved=(-1, -1),
    )
    reach, battle, reply, _, best = (task.answer for task in worksheet.exercises(result))
    assert "Player 1 can&#x27;t reach &lt;c&gt;. Player 2 can reach every node." in reach
    assert re.findall(r"<td>([^<]*)</td></tr>", battle) == ["+1", "+1", "−3"]
    assert "The utility is −1." in battle
    assert "holds Player 1 to −3." in reply and "predictable" in reply
    assert "most often on a: in 100% of rounds" in best
