"""The status line says how well the value is known, and why a run ended."""

import re
from dataclasses import replace

import pytest

from blotto_core import Mix, Result, preset
from blotto_core.engine.records import Iteration
from blotto_ui.frame.run import Settings
from blotto_ui.frame.status import status_html
from blotto_ui.jobs import JobView, SolveProgress

GAME = preset("one-g2")
STAY, BAND = Mix([1], [GAME.player1]), (-0.1028, -0.0975)
ROW = Iteration(*BAND, -0.1, 1.0, (1, 1), BAND, "search")
ROUGH = Result(GAME, -0.1, STAY, STAY, BAND, BAND, (ROW,), 1.0, 1e-6, "auto", 0)


def line(state, settings=None, **changes):
    view = JobView(state, SolveProgress(replace(ROUGH, **changes)))
    return status_html(
        GAME, view, settings or Settings(), pinned=None, outdated=None, sentence=True
    )


def announced(html):
    return re.search('data-announcement="(.*?)"', html)[1]


def test_a_run_under_way_gives_its_margin_and_is_not_read_out():
    assert "Proved to ±0.0028, still refining" in line("running")
    assert announced(line("running")) == ""


@pytest.mark.parametrize(
    ("state", "settings", "changes", "words"),
    [
        ("done", Settings(time_limit=1), {}, "because the time limit of 1 s ran out"),
        ("done", None, {}, "because the bounds could not be narrowed"),
        ("done", None, {"gap": 0.01}, "because further digits would hardly show"),
        ("done", Settings(proof=False), {"found": (-0.1, -0.1)}, "because no proof was asked for"),
        ("stopped", None, {}, "Stopped after 1 iteration"),
    ],
)
def test_a_run_that_ends_short_says_why(state, settings, changes, words):
    html = line(state, settings, **changes)
    assert words in html
    assert "still refining" not in html
    assert announced(html).startswith("C = 0.25. ")


def test_a_game_that_cannot_be_settled_says_so_and_does_not_offer_to_go_on():
    html = line("done", scenario=GAME.replace(C=1e-12))
    assert "lost in rounding" in html
    assert "Run goes on" not in html


def test_an_exact_value_is_explained_in_the_games_terms():
    html = line("done", found=(-0.1, -0.1), proved=(-0.1, -0.1))
    assert "favours Player 2. With best play, they lead by 0.1 nodes on average." in html
