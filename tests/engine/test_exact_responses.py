"""Every exact method, held against CBC."""

import networkx as nx
import numpy as np
import pytest

from blotto_core import Mix, Scenario, Solver, best_response, preset
from blotto_core.engine.proofs import nested
from blotto_core.engine.proofs.nested import NestedProver, nested_optimum
from blotto_core.engine.proofs.sharing import Sharing
from blotto_core.engine.proofs.spanning import SpanningProver
from blotto_core.engine.responses.exact.lattice import common_step, respond_on_lattice
from blotto_core.engine.responses.exact.listing import Listing
from blotto_core.engine.responses.exact.one_row import Branching, respond_exactly
from blotto_core.engine.responses.milp.cbc import respond_by_cbc
from blotto_core.engine.responses.milp.compact import compact_form
from blotto_core.engine.responses.milp.paper import paper_form
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.curves import Curves, payoff_curves
from blotto_core.engine.sides.side import Side


def assert_agrees_with_cbc(findings, side, mix, form=compact_form):
    reference = respond_by_cbc(form, side, mix, 600)
    assert reference.closed(side)
    assert findings.closed(side)
    assert reference.payoffs[0] <= findings.ceiling
    payoffs = side.payoffs(findings.allocations, mix)
    assert payoffs.max() == pytest.approx(reference.payoffs[0], abs=1e-7)
    for row, amounts in enumerate(side.unmerge(findings.allocations)[payoffs.argmax()]):
        assert side.scenario.reachable_set(side.player, row).contains(amounts)


def opposing(side, mix):
    return Mix(mix.probabilities, side.merge(mix.allocations))


@pytest.mark.parametrize("kind", ["homogeneous", "linear"])
@pytest.mark.parametrize("seed", range(12))
def test_branching_agrees_with_cbc(kind, seed, random_game, random_mix, with_travel):
    game = random_game(seed, kind, size=3 + seed // 2, scale=1000.0 if seed % 2 else 1.0)
    game = game.replace(C=game.C / (1 + seed % 4 * 3))
    side = Side(with_travel(game, seed) if seed % 3 else game, 1)
    mix = opposing(side, random_mix(game, 2, 6, seed))
    response = Branching(side, payoff_curves(side, mix))
    first = response.advance(-np.inf, 0, work=1)
    last = response.advance(-np.inf, 0, work=10**9)
    assert first.ceiling >= last.ceiling
    assert_agrees_with_cbc(last, side, mix)
    best = last.payoffs.max()
    curves = payoff_curves(side, mix)
    for prices in np.random.default_rng(seed).random((3, len(game.nodes))):
        assert best <= nested_optimum(side.links, curves, prices, 1e-9, Clock(600))[0] + 1e-12
    if len(side.free_nodes):
        spanning = SpanningProver(side, mix, Clock(600), {})
        ceilings = [spanning.advance(best, best + 1e-3).ceiling for _ in range(6)]
        assert best <= min(ceilings) <= best + 0.1 * side.total_weight


@pytest.mark.parametrize("seed", range(6))
def test_the_nested_proof_closes_on_the_best_response(seed, random_game, random_mix, monkeypatch):
    monkeypatch.setattr(nested, "_BRANCHING_WORK", 1)
    game = random_game(seed, "homogeneous", size=6).replace(C=0.05)
    side, mix = Side(game, 1), random_mix(game, 2, 12, seed)
    best = respond_by_cbc(compact_form, side, mix, 600).payoffs[0]
    prover = NestedProver(side, mix, Clock(600))
    ceilings = [prover.advance(best, best + 1e-4).ceiling for _ in range(200)]
    assert best <= min(ceilings) <= best + 1e-4


@pytest.mark.parametrize("seed", range(3))
def test_on_a_tree_of_moves_the_spanning_proof_is_exact(seed, random_mix):
    first, second = np.random.default_rng(seed).random((2, 20))
    road = nx.path_graph(20, nx.DiGraph)
    game = Scenario.from_graph(road, player1=first, player2=second, C=0.1)
    side, mix = Side(game, 1), random_mix(game, 2, 4, seed)
    best = respond_by_cbc(compact_form, side, mix, 600).payoffs[0]
    findings = SpanningProver(side, mix, Clock(600), {}).advance(best, best + 1e-7)
    assert_agrees_with_cbc(findings, side, mix)


@pytest.mark.parametrize("seed", range(3))
def test_prices_left_by_one_proof_give_a_true_ceiling_in_the_next(seed, random_game, random_mix):
    game = random_game(seed, "homogeneous", size=7).replace(C=0.1)
    side, known = Side(game, 1), {}
    for mix in (random_mix(game, 2, 5, draw) for draw in range(3)):
        best = respond_by_cbc(compact_form, side, mix, 600).payoffs[0]
        prover = SpanningProver(side, mix, Clock(600), known)
        ceilings = [prover.advance(best, best + 1e-3).ceiling for _ in range(8)]
        assert best <= min(ceilings) <= best + 0.1 * side.total_weight
    assert list(known) == [side]


@pytest.mark.parametrize("seed", range(3))
def test_mending_along_trees_never_loses_and_nears_the_best_response(seed, random_game, random_mix):
    game = random_game(seed, "homogeneous", size=7).replace(C=0.1)
    side, mix = Side(game, 1), random_mix(game, 2, 5, seed)
    best = respond_by_cbc(compact_form, side, mix, 600).payoffs[0]
    prover = SpanningProver(side, mix, Clock(600), {})
    points = [side.random_vertex(np.random.default_rng(seed))]
    for _ in range(16):
        points.append(side.nearest_reachable(prover._mended(points[-1][0], 1e-9)[None, None])[0])
    payoffs = side.payoffs(np.array(points), mix)
    assert np.diff(payoffs).min() > -1e-6
    assert best - payoffs[-1] < (best - payoffs[0]) / 4


@pytest.mark.parametrize("seed", range(20))
def test_a_convolution_is_the_best_split(seed):
    rng = np.random.default_rng(seed)
    # Whole amounts and flat stretches make corners and crossings coincide.
    first, second = (
        np.cumsum([rng.integers(1, 4, count), rng.integers(0, 3, count)], axis=1) / 10
        for count in rng.integers(1, 12, 2)
    )
    for total in np.linspace(first[0, 0] + second[0, 0], min(2.5, first[0, -1] + second[0, -1])):
        sharing = Sharing()
        sharing.given(sharing.joined(sharing.taker(0), sharing.taker(1), 2.5), total, 0)
        earned, amounts = sharing.optimum(Curves.together([first, second]), 0.0, Clock(600))
        shares = np.concatenate([first[0], total - second[0]])
        shares = shares[(shares >= first[0, 0] - 1e-12) & (total - shares >= second[0, 0] - 1e-12)]
        best = (np.interp(shares, *first) + np.interp(total - shares, *second)).max()
        assert earned == pytest.approx(best, abs=1e-11)
        assert amounts.sum() <= total + 1e-12
        assert sum(map(np.interp, amounts, *zip(first, second, strict=True))) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(8))
def test_the_dynamic_program_agrees_with_cbc(seed):
    rng = np.random.default_rng(seed)
    step, size = [1, 0.1, 250][seed % 3], 3 + seed % 4
    first, second = rng.integers(1, 5, (2, size)) * step
    game = Scenario.from_graph(
        nx.complete_graph(size),
        player1=first,
        player2=second,
        C=step * (1 + seed % 2),
        node_weights=rng.integers(0, 5, size),
    )
    side = Side(game, 1)
    lattice = common_step(side)
    plans = rng.multinomial(round(second.sum() / lattice), np.ones(size) / size, 7) * lattice
    mix = Mix(rng.dirichlet(np.ones(7)), plans[:, None])
    assert_agrees_with_cbc(respond_on_lattice(side, payoff_curves(side, mix)), side, mix)
    off = Mix(mix.probabilities, mix.allocations * 0.99)
    assert respond_on_lattice(side, payoff_curves(side, off)) is None


@pytest.mark.parametrize("kind", ["homogeneous", "linear", "cyclic"])
@pytest.mark.parametrize("seed", range(4))
def test_whole_responses_agree_with_cbc(kind, seed, whole_game, whole_mix):
    game = whole_game(seed, kind)
    side, mix = Side(game, 2), whole_mix(game, 1, 3, seed)
    if kind == "homogeneous":
        findings = respond_exactly(side, mix, -np.inf, 0, 10**9)
    else:
        findings = Listing.of(side).respond(mix)
    assert_agrees_with_cbc(findings, side, mix, paper_form if seed % 2 else compact_form)


@pytest.mark.parametrize("fractional", [False, True])
def test_a_response_to_a_crowd_is_exact_by_default(fractional):
    game, rng = preset("castles-100"), np.random.default_rng(0)
    shares = rng.dirichlet(np.arange(1, 11) / 3, 1000)
    plans = 100 * shares if fractional else rng.multinomial(100, shares)
    crowd = Mix(np.full(1000, 0.001), plans[:, None])
    response = best_response(game, 1, crowd, time_limit=600)
    assert response.exact
    assert 0 <= response.proved - response.utility < 1e-5


@pytest.mark.parametrize("name", ["one-10-weighted", "homemade/linear-04", "rules/whole-linear"])
def test_every_iteration_has_a_real_proved_band(name, case):
    game = case(name)
    for snapshot in Solver(game, gap=0.01):
        result = snapshot.result
        assert np.ptp(result.proved) <= np.ptp(result.found) + 0.03 * game.node_weights.sum() or (
            np.ptp(result.proved) <= 1.5 * np.ptp(result.found)
        )
