"""Tests that would catch a false proof."""

import itertools

import numpy as np
import pytest

from blotto_core import best_response, preset
from blotto_core.engine.proofs import lagrangian, spatial
from blotto_core.engine.proofs.box_tree import BASE, CHILDREN, HIGH, LOW, SLOPE
from blotto_core.engine.proofs.lagrangian import LagrangianProver
from blotto_core.engine.proofs.spatial import SpatialProver
from blotto_core.engine.responses.milp.cbc import respond_by_cbc
from blotto_core.engine.responses.milp.compact import compact_form
from blotto_core.engine.sides.side import Side
from blotto_core.game.payoff import pi_oi

CORNERS = np.array(list(itertools.product([0, 1], repeat=3)))


def lagrangian_prover(side, mix):
    return LagrangianProver(side, mix, boxes=200_000)


def prove(prover, found, slack, slices=60):
    """Every ceiling that the prover gives on the way, and the best payoff that it knows."""
    ceilings = [np.inf]
    while min(ceilings) > found + slack and not prover.exhausted and len(ceilings) <= slices:
        findings = prover.advance(found, found + slack)
        found = findings.payoffs.max(initial=found)
        ceilings.append(findings.ceiling)
    return min(ceilings), found


@pytest.mark.parametrize("ratios", [(1.01, 1.01, 1.01), (2, 2, 2), (1.3, 7, 40), (500, 500, 500)])
@pytest.mark.parametrize("count", [1, 25])
def test_every_plane_is_above_the_payoff_on_its_box(ratios, count, random_mix):
    game = preset("cyclic-g1").replace(ratios=ratios, node_weights=[1, 2.5, 0.5])
    side, mix = Side(game, 1), random_mix(game, 2, count)
    prover = SpatialProver(side, mix)
    prove(prover, -4.0, 0.01, slices=1)
    rng = np.random.default_rng(0)
    checked = 0
    for node in range(3):
        # Random descents meet large boxes, whose planes were refitted, as well as small ones.
        for _ in range(25):
            row = node
            while True:
                box = prover._boxes[row]
                offsets = np.vstack([CORNERS, rng.random((20, 3))])
                offsets = offsets * (box[HIGH : HIGH + 3] - box[LOW : LOW + 3])
                leads = (box[LOW : LOW + 3] + offsets)[:, None] - mix.allocations[:, :, node]
                outcomes = np.clip(pi_oi(leads, ratios) / game.C, -1, 1)
                payoffs = game.node_weights[node] * outcomes @ mix.probabilities
                plane = box[BASE] + offsets @ box[SLOPE : SLOPE + 3]
                assert (payoffs <= plane + side.rounding_margin).all()
                checked += 1
                if not box[CHILDREN]:
                    break
                row = int(box[CHILDREN]) + rng.integers(2)
    assert checked > 150


@pytest.mark.parametrize("make", [SpatialProver, lagrangian_prover])
@pytest.mark.parametrize("seed", range(10))
def test_bounds_bracket_the_exact_optimum_on_small_supports(make, seed, random_game, random_mix):
    size = 2 + seed % 2 if make is SpatialProver else 3 + seed % 3
    game, player = random_game(seed, size=size), 1 + seed % 2
    side, mix = Side(game, player), random_mix(game, 3 - player, 4, seed)
    exact = respond_by_cbc(compact_form, side, mix, 600)
    assert exact.closed(side)
    # Told of no good response, the prover has to find one itself.
    slack = 0.02 * side.total_weight + 1e-6
    ceiling, found = prove(make(side, mix), -side.total_weight - 1, slack)
    assert found <= exact.ceiling
    assert exact.payoffs[0] <= ceiling <= exact.payoffs[0] + 1.001 * slack


@pytest.mark.parametrize("make", [SpatialProver, lagrangian_prover])
@pytest.mark.parametrize("ratios", [(1.01, 1.01, 1.01), (3, 1.5, 9), (500, 500, 500)])
def test_no_searched_response_beats_a_bound(make, ratios, random_game, random_mix):
    game = random_game(5, size=3, ratios=ratios, scale=3000.0)
    side, mix = Side(game, 1), random_mix(game, 2, 60)
    searched = best_response(game, 1, mix, exact=False).utility
    ceiling, _ = prove(make(side, mix), searched - 0.5, 0.01, slices=3)
    assert searched <= ceiling < side.simple_ceiling(mix)


def test_a_full_box_table_is_recycled_without_losing_states(monkeypatch, random_mix):
    game = preset("cyclic-g2")
    side, mix = Side(game, 1), random_mix(game, 2, 30)
    searched = best_response(game, 1, mix, exact=False).utility
    monkeypatch.setattr(spatial, "_MOST_BOXES", 1500)
    ceiling, _ = prove(SpatialProver(side, mix), -3.0, 0.01)
    assert searched <= ceiling <= searched + 0.011


def test_full_tables_leave_the_lagrangian_bound_valid(monkeypatch, random_mix):
    game = preset("cyclic-g3")
    side, mix = Side(game, 1), random_mix(game, 2, 30)
    searched = best_response(game, 1, mix, exact=False).utility
    monkeypatch.setattr(lagrangian, "_NUMBERS_FOR_STATES", 1000)
    prover = LagrangianProver(side, mix, boxes=300)
    ceiling, _ = prove(prover, searched, 0.001)
    assert prover.exhausted
    assert searched <= ceiling < side.simple_ceiling(mix)


def test_a_large_graph_gets_a_bound_without_branching(random_game, random_mix):
    game = random_game(3, size=30)
    side, mix = Side(game, 1), random_mix(game, 2, 10)
    searched = best_response(game, 1, mix, exact=False).utility
    ceiling, _ = prove(lagrangian_prover(side, mix), searched, 0.001, slices=3)
    assert searched <= ceiling < (searched + side.simple_ceiling(mix)) / 2
