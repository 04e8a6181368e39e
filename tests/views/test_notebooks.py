"""The public plots, and how games and results display in a notebook."""

import subprocess
import sys
from html.parser import HTMLParser

import plotly.graph_objects as go
import pytest

from blotto_core import ScenarioError, preset
from blotto_ui import plots

OF_A_PLAYER = {"amounts", "mix", "moves", "reachable_set", "responses"}


class Parsed(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.words = set(), []
        self.feed(markup)

    def handle_starttag(self, tag, _):
        self.tags.add(tag)

    def handle_data(self, words):
        self.words.append(words)


@pytest.mark.slow
@pytest.mark.parametrize("name", plots.__all__)
def test_each_plot_is_a_plotly_figure(name, hostile_result, random_result):
    for result in (hostile_result, random_result(preset("castles-100"))):
        figure = getattr(plots, name)(result, *[2] * (name in OF_A_PLAYER))
        assert isinstance(figure, go.Figure) and figure.data
        assert "<img" not in figure.to_json().replace("\\u003c", "<")


def test_types_and_nodes_go_by_name():
    game = preset("cyclic-g3")
    figure = plots.reachable_set(game, 2, robot_type="R3", nodes=[5, "2"])
    (star,) = figure.select_traces({"name": "Start"})
    assert (star.x[0], star.y[0]) == (game.player2[2, 4], game.player2[2, 1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda result: plots.mix(result, 0), "player: expected 1 or 2"),
        (lambda result: plots.who_wins(result.scenario), "result: expected"),
        (lambda result: plots.graph("one-g2"), "game: expected"),
        (lambda result: plots.moves(result, 1, 7), "player 1 has only 6"),
        (lambda result: plots.reachable_set(result, 1, nodes=["9"]), "nodes: .9. is not one of"),
        (lambda result: plots.reachable_set(result, 1, nodes=[1, 2, 3, 4]), "one to three"),
    ],
)
def test_bad_arguments_are_named(call, message, random_result):
    with pytest.raises(ScenarioError, match=message):
        call(random_result(preset("cyclic-g3")))


@pytest.mark.slow
def test_neither_display_nor_plots_bring_in_more_than_they_need():
    script = """
import sys
from blotto_core import preset
preset("one-g2")._repr_html_()
assert not {"plotly", "blotto_ui"} & set(sys.modules)
from blotto_ui import plots
plots.graph(preset("one-g2"))
assert "streamlit" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_names_display_as_text(hostile_result):
    for shown in (hostile_result, hostile_result.scenario):
        page = Parsed(shown._repr_html_())
        assert not page.tags & {"img", "script"}
        assert set(hostile_result.scenario.nodes) <= set(page.words)


def test_a_display_is_short_and_says_what_it_leaves_out(random_result):
    result = random_result(preset("college-538"), 300)
    shown = result._repr_html_()
    assert "The first 12 of 300 strategies. The first 12 of 51 nodes." in shown
    assert "(not yet within the gap)" in shown and "[-538, 538]" in shown
    assert len(shown) < 8000 and len(result.scenario._repr_html_()) < 3000
