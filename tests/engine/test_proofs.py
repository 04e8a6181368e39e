"""Tests that would catch a false proof."""

import itertools

import numpy as np
import pytest

from blotto_core import best_response, preset
from blotto_core.engine.proofs.cyclic import box_tree, lagrangian
from blotto_core.engine.proofs.cyclic.lagrangian import (
    CuttingProver,
    DescendingProver,
    lagrangian_prover,
)
from blotto_core.engine.proofs.cyclic.planes import PARTS
from blotto_core.engine.proofs.cyclic.regions import groups_of, narrow
from blotto_core.engine.responses.milp.cbc import respond_by_cbc
from blotto_core.engine.responses.milp.compact import compact_form
from blotto_core.engine.sides.side import Side
from blotto_core.game.payoff import pi_oi

CORNERS = np.array(list(itertools.product([0, 1], repeat=3)))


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
    prover = CuttingProver(side, mix)
    prove(prover, -4.0, 0.001, slices=1)
    blocks, patterns = prover._forest.blocks, prover._forest.patterns
    rng = np.random.default_rng(0)
    checked = 0
    for node in [0, 1, 2] * 25:
        # Random descents meet large boxes, whose planes were refitted, as well as small ones.
        block, part = blocks[node], 0
        while True:
            widths = block[box_tree.WIDTH :][:3]
            low = (
                block[box_tree.LOW :][:3] + patterns[int(block[box_tree.PATTERN]), :, part] * widths
            )
            offsets = np.vstack([CORNERS, rng.random((20, 3))]) * widths
            amounts = side.low[:, node] + (low + offsets) * (side.high - side.low)[:, node]
            leads = amounts[:, None] - mix.allocations[:, :, node]
            outcomes = np.clip(pi_oi(leads, ratios) / game.C, -1, 1)
            payoffs = game.node_weights[node] * outcomes @ mix.probabilities
            slopes = block[box_tree.SLOPE + part :: PARTS][:3]
            plane = block[box_tree.HEIGHT + part] + (offsets - widths / 2) @ slopes
            assert (payoffs <= plane + side.rounding_margin).all()
            checked += 1
            if not block[box_tree.CHILD + part]:
                break
            block = blocks[int(block[box_tree.CHILD + part])]
            # Parts that were split are the ones that matter.
            part = (block[box_tree.CHILD :][:PARTS].clip(0, 0.8) + rng.random(PARTS)).argmax()
    assert checked > 200


@pytest.mark.parametrize("seed", range(20))
def test_bounds_bracket_the_exact_optimum_on_small_supports(
    seed, random_game, with_travel, random_mix
):
    game, player = random_game(seed, size=2 + seed % 4), 1 + seed % 2
    game = with_travel(game, seed) if seed % 3 == 0 else game
    side, mix = Side(game, player), random_mix(game, 3 - player, 4, seed)
    exact = respond_by_cbc(compact_form, side, mix, 600)
    assert exact.closed(side)
    # Told of no good response, the prover has to find one itself.
    slack = 0.02 * side.total_weight + 1e-6
    for prover in (CuttingProver(side, mix), CuttingProver(side, mix, dashes=True)):
        ceiling, found = prove(prover, -side.total_weight - 1, slack)
        assert found <= exact.ceiling
        assert exact.payoffs[0] <= ceiling <= exact.payoffs[0] + 1.001 * slack
    rough = DescendingProver(side, mix, work=3_000_000).advance(found, found + slack)
    assert exact.payoffs[0] <= rough.ceiling


@pytest.mark.parametrize("size", [3, 5, 9])
@pytest.mark.parametrize("ratios", [(1.01, 1.01, 1.01), (3, 1.5, 9), (500, 500, 500)])
def test_no_searched_response_beats_a_bound(size, ratios, random_game, random_mix):
    game = random_game(5, size=size, ratios=ratios, scale=3000.0)
    side, mix = Side(game, 1), random_mix(game, 2, 60)
    searched = best_response(game, 1, mix, exact=False).utility
    ceiling, _ = prove(CuttingProver(side, mix), searched - 0.5, 0.01, slices=3)
    assert searched <= ceiling < side.simple_ceiling(mix)


@pytest.mark.parametrize("size", [2, 5, 10])
def test_narrowing_keeps_every_reachable_point(size, random_game, with_travel, sample_allocations):
    game = with_travel(random_game(size, size=size), size)
    side, rng = Side(game, 1), np.random.default_rng(0)
    groups, narrowed = groups_of(side.places, size), 0
    vertices = [side.random_vertex(rng) for _ in range(30)]
    for point in np.concatenate([sample_allocations(game, 1, 30), vertices]).reshape(-1, 3 * size):
        room = rng.random((2, 3 * size)) ** 4 * rng.integers(2, size=(2, 3 * size))
        regions = point + [[-1], [1]] * room
        before = regions.copy()
        assert narrow.py_func(groups, regions)
        assert (regions[0] <= point).all() and (point <= regions[1]).all()
        narrowed += (regions != before).any()
    assert narrowed > 10


def test_a_goal_that_sinks_below_what_was_dropped_is_still_reached(random_mix):
    game = preset("cyclic-g2")
    side, mix = Side(game, 1), random_mix(game, 2, 30)
    searched = best_response(game, 1, mix, exact=False).utility
    prover = CuttingProver(side, mix)
    for slack in (0.3, 0.005):
        assert searched <= prove(prover, searched, slack)[0] <= searched + slack + 1e-3


def test_a_full_box_table_is_recycled_without_losing_states(monkeypatch, random_mix):
    game = preset("cyclic-g3")
    side, mix = Side(game, 1), random_mix(game, 2, 30)
    searched = best_response(game, 1, mix, exact=False).utility
    monkeypatch.setattr(lagrangian, "_MOST_BLOCKS", 1500)
    prover = CuttingProver(side, mix)
    ceiling, _ = prove(prover, searched, 0.01)
    assert prover._finished_when_felled >= 0
    assert searched <= ceiling <= searched + 0.03


@pytest.mark.parametrize("limit", [("_NUMBERS_FOR_STATES", 100), ("_MOST_BLOCKS", 20)])
def test_tables_that_are_too_small_leave_the_bound_valid(limit, monkeypatch, random_mix):
    game = preset("cyclic-g3")
    side, mix = Side(game, 1), random_mix(game, 2, 30)
    searched = best_response(game, 1, mix, exact=False).utility
    monkeypatch.setattr(lagrangian, *limit)
    prover = CuttingProver(side, mix)
    ceiling, _ = prove(prover, searched, 0.001)
    assert prover.exhausted
    assert searched <= ceiling <= side.simple_ceiling(mix) + side.rounding_margin


def test_a_large_graph_gets_a_bound_without_branching(random_game, random_mix):
    game = random_game(3, size=30)
    side, mix = Side(game, 1), random_mix(game, 2, 10)
    searched = best_response(game, 1, mix, exact=False).utility
    ceiling, _ = prove(lagrangian_prover(side, mix), searched, 0.001, slices=3)
    assert searched <= ceiling < (searched + side.simple_ceiling(mix)) / 2


def test_a_proof_goes_on_after_rounding_has_spoilt_its_master_program(random_mix, monkeypatch):
    monkeypatch.setattr(lagrangian, "_PIVOTS_PER_ROW", 10**9)  # No restart comes by itself.
    game = preset("cyclic-g2")
    side, mix = Side(game, 1), random_mix(game, 2, 25)
    found = best_response(game, 1, mix, exact=False).utility
    prover = CuttingProver(side, mix)
    prove(prover, found, 0.1)
    prover._master.levels[:] += 3
    ceiling, found = prove(prover, found, 0.001, slices=10)
    assert ceiling <= found + 0.001
