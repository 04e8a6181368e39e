from dataclasses import replace
from html import escape, unescape

import pytest

from blotto_core import preset
from blotto_ui.views.files import handout


@pytest.fixture(autouse=True)
def without_plotly_js(monkeypatch):
    monkeypatch.setattr(handout, "get_plotlyjs", str)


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
