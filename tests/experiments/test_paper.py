from dataclasses import replace

import numpy as np
import pytest
from plotly import graph_objects as go

from blotto_core import preset, solve, utility
from blotto_core.experiments.readings import asymmetry, other_readings, random_starts
from blotto_core.game.payoff import g_matrix
from blotto_ui.views.paper import findings
from blotto_ui.views.paper.reproductions import REPRODUCTIONS


@pytest.fixture(scope="module")
def g2():
    return solve(preset("cyclic-g2"), gap=0.3, time_limit=300)


def test_exchanging_two_types_is_the_game_with_g_transposed():
    printed = preset("cyclic-g2")
    reading = other_readings(printed)["g transposed"]
    printed, reading = printed.replace(C=10), reading.replace(C=10)
    scores = np.median(g_matrix(printed.ratios).T @ (printed.player1 - printed.player2), axis=0)
    assert utility(reading, reading.player1, reading.player2) == pytest.approx(scores.sum() / 10)
    assert utility(printed, printed.player1, printed.player2) != pytest.approx(scores.sum() / 10)


def test_only_g1_is_symmetric():
    assert asymmetry(preset("cyclic-g1")) < 1e-12
    assert asymmetry(preset("cyclic-g2")) > 0.1


def test_random_starts_repeat_from_their_seed():
    assert random_starts(3, seed=1) == random_starts(3, seed=1) != random_starts(3, seed=2)


def test_the_proof_rules_out_the_reported_value_on_g2(g2):
    finding = findings.reported_value(g2, -0.53)
    assert finding.verdict == "differs"
    assert "Player 1's mix gives at least" in finding.statement


def test_no_difference_is_claimed_without_a_proof_of_it(g2):
    unproved = replace(g2, proved=(-3.0, 3.0))
    assert findings.reported_value(unproved, -0.53).verdict == "open"
    assert findings.reported_value(g2, 0.06).verdict == "open"
    assert findings.readings({"a": g2}, -0.53).verdict == "differs"
    assert findings.readings({"a": g2, "b": unproved}, -0.53).statement.endswith("for: b.")
    assert findings.symmetry(g2).verdict == "open"


@pytest.mark.parametrize("reproduction", REPRODUCTIONS, ids=lambda figure: str(figure.number))
def test_each_figure_can_be_drawn_from_its_first_results_to_its_last(reproduction):
    first, last = {}, {}
    for label, work in list(reproduction.works(0, 1).items())[-2:]:
        steps = list(replace(work, options={**work.options, "gap": 3, "proof": False}).steps())
        first[label], last[label] = steps[0], steps[-1]
    for label in reproduction.works(0, 1).keys() - last.keys():
        first[label], last[label] = next(iter(first.values())), next(iter(last.values()))

    for items in (first, last, *({label: first[label]} for label in first)):
        report = reproduction.report(items)
        assert all(finding.statement for finding in report.findings())
    report = reproduction.report(last)
    assert report.figures
    for panel in (panel for row in report.figures for panel in row):
        assert go.Figure(panel.figure()).data
    assert not last or reproduction.csv(last).count(b"\n") > len(last)
