from dataclasses import replace

import pytest
from plotly import graph_objects as go

from blotto_core import preset, solve
from blotto_core.experiments import Sweep, run_baselines
from blotto_ui.figures.experiments import baselines_figure, curves_figure, sweep_figure


@pytest.fixture(scope="module")
def ring():
    return solve(preset("one-g2"))


def traces(figure):
    return {trace.name: trace for trace in go.Figure(figure).data}


def test_the_boxes_are_paired_around_the_value(ring):
    record = run_baselines(ring, trials=1)
    drawn = traces(baselines_figure([record]))
    above, below = drawn["Player 2 deviates"], drawn["Player 1 deviates"]
    assert min(above.y) > drawn["Value −0.1"].y[0] > max(below.y)
    assert [(a + b) / 2 for a, b in zip(above.x, below.x, strict=True)] == [1, 2, 3, 4, 5, 6]
    pooled = traces(baselines_figure([record, record]))["Player 2 deviates"]
    assert pooled.y[:6] == pytest.approx([utility + 0.1 for utility in above.y], abs=1e-6)
    unanswered = traces(baselines_figure([record], answered=False))["Player 2 deviates"]
    assert sum(unanswered.y) < sum(above.y)


def test_a_sweep_is_drawn_while_it_fills_in(ring):
    unsettled = replace(ring, found=(-0.5, 0.5), proved=(-3.0, 3.0))
    figure = sweep_figure(Sweep("C", (0.1, 0.25, 1), (unsettled, ring, None)))
    drawn = traces(figure)
    assert drawn["Value"].x == (0.1, 0.25)
    assert drawn["Value"].marker.symbol == ("circle-open", "circle")
    assert drawn["Proved"].y[:2] == (-3, 3)
    assert drawn["Player 1"].y[1] == len(ring.player1)
    assert figure["layout"]["xaxis"]["range"][1] > 0
    assert traces(sweep_figure(Sweep("C", (1,), (None,))))["Value"].x == ()


def test_a_closed_gap_stays_on_the_log_scale_below_its_target(ring):
    figure = curves_figure({"run": ring.history, "not begun": ()}, target_gap=1e-6, by_time=True)
    assert 0 < traces(figure)["run"].y[-1] <= 1e-6
