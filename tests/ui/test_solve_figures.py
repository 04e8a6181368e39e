import math
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest

from blotto_core import PRESETS, preset, solve
from blotto_core.engine.records import Iteration, Subgame
from blotto_ui.figures.convergence import convergence_figure, gap_figure
from blotto_ui.figures.subgame import payoff_figure, reply_figure
from blotto_ui.frame import sliders
from blotto_ui.style import theme


def history(length):
    widths = [*(1 / step for step in range(1, length)), 0.0][:length]
    return [Iteration(-w, w, 0.0, 0.1, (1, 1), (-3.0, 3.0), "search") for w in widths]


@pytest.mark.parametrize("length", [0, 1, 5, 5000])
def test_convergence_figures_are_small_and_end_on_the_last_iteration(length):
    for figure in (convergence_figure(history(length)), gap_figure(history(length), 1e-6)):
        checked = go.Figure(figure).update_layout(template=theme.template(dark=True))
        assert checked.layout.xaxis.title.text and checked.layout.yaxis.title.text
        assert len(checked.data[0].x) <= 401
        assert list(checked.data[0].x[-1:]) == [length][:length]


def test_scrubbing_shortens_the_lines_but_not_the_axes():
    whole, early = convergence_figure(history(9)), convergence_figure(history(9), upto=2)
    assert early["layout"] == whole["layout"]
    assert [trace["y"] for trace in early["data"][2:4]] == [[1, 0.5], [-1, -0.5]]


def test_a_closed_gap_stays_on_the_log_scale():
    found = gap_figure(history(3), 1e-6)["data"][0]
    assert 0 < found["y"][-1] < 1e-6
    assert found["text"][-1] == "0"


@pytest.mark.parametrize("name", ["one-g2", "cyclic-g3"])
def test_subgame_figures_show_the_matrix_and_each_reply(name):
    game = preset(name)
    x, y = game.player1, game.player2
    chances = (np.array([0.25, 0.75]), np.array([1.0]))
    subgame = Subgame(
        np.array([[1.0], [-1.0]]), (np.stack([x, y]), y[None]), chances, (y, x), (9, 1)
    )
    matrix = go.Figure(payoff_figure(subgame))
    assert matrix.data[0].y == ("1 (25%)", "2 (75%)")
    assert "2 of 9" in matrix.layout.yaxis.title.text
    reply, average = go.Figure(reply_figure(game, subgame, 2)).data
    assert reply.y == pytest.approx(x.T.ravel())
    assert average.y == pytest.approx((0.25 * x + 0.75 * y).T.ravel())
    long_names = ["Helicopter", "Tank", "Infantry"], ["Helicopter A", "Helicopter B", "Tank"]
    for names in long_names if game.type_count == 3 else ():
        bars = go.Figure(reply_figure(game.replace(type_names=names), subgame, 2)).data[0]
        assert len(set(bars.x[1])) == 3 and max(map(len, bars.x[1])) <= 9
        assert bars.hovertext[0] == f"1, {names[0]}"


@pytest.mark.parametrize("name", PRESETS)
@pytest.mark.parametrize("factor", [0, 1e-14, 1, 5000, 1e12])
def test_the_c_slider_suits_any_amounts(name, factor):
    game = preset(name)
    game = game.replace(
        whole_robots=False,
        player1=game.player1 * factor,
        player2=game.player2 * factor,
        C=game.C * (factor or 1),
    )
    stops = sliders.c_stops(game)
    assert stops == sorted(set(stops))
    assert len(stops) >= 25
    assert min(abs(math.log(stop / game.C)) for stop in stops) < 0.1
    assert [game.replace(C=stop).C for stop in (stops[0], stops[-1])] == [stops[0], stops[-1]]


@pytest.mark.parametrize(("lead", "side"), [(0.1, "top"), (-0.1, "bottom")])
def test_a_pinned_values_label_is_on_the_side_away_from_where_the_curves_end(lead, side):
    result = solve(preset("one-g2"))
    pinned = replace(result, value=result.value + lead)
    label = convergence_figure(result.history, pinned=pinned)["data"][-1]
    assert label["textposition"] == f"{side} left"
