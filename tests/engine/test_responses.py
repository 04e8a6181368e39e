import numpy as np
import pytest

from blotto_core import Mix, ScenarioError, Solver, best_response, expected_utility, preset, solve
from blotto_core.engine.responses.exact.one_row import respond_exactly
from blotto_core.engine.responses.milp.cbc import CBC_MARGIN, respond_by_cbc
from blotto_core.engine.responses.milp.compact import compact_form
from blotto_core.engine.responses.milp.paper import paper_form
from blotto_core.engine.sides.side import Side


@pytest.mark.parametrize(("kind", "count"), [("homogeneous", 4), ("cyclic", 2)])
@pytest.mark.parametrize("seed", range(6))
def test_paper_and_compact_responses_agree_and_no_sample_beats_them(
    kind, count, seed, random_game, random_mix, sample_allocations
):
    game, player = random_game(seed, kind, size=3), 1 + seed % 2
    side, mix = Side(game, player), random_mix(game, 3 - player, count, seed)
    compact, paper = (respond_by_cbc(form, side, mix, 600) for form in (compact_form, paper_form))
    assert compact.closed(side)
    assert paper.closed(side)
    assert compact.payoffs[0] == pytest.approx(paper.payoffs[0], abs=1e-6)
    sampled = side.payoffs(sample_allocations(game, player, 2000), mix).max()
    assert sampled <= min(compact.ceiling, paper.ceiling)


@pytest.mark.parametrize("blur", [1e-5, 1e-7, 1e-9, 1e-11])
def test_cbc_stays_well_within_its_margin_among_near_ties(blur, case):
    """Against an equilibrium many responses tie, which is where tolerances could hide one."""
    result = solve(case("one-g1-c0.0625"))
    side = Side(result.scenario, 1)
    lattice = np.array([[[a, b, 16 - a - b]] for a in range(17) for b in range(17 - a)]) / 16
    chances = result.player2.probabilities
    chances = chances + blur * np.random.default_rng(0).random(len(chances))
    mix = Mix(chances / chances.sum(), result.player2.allocations)
    findings = respond_by_cbc(compact_form, side, mix, 600)
    assert findings.closed(side)
    assert side.payoffs(lattice, mix).max() <= findings.ceiling - 0.9 * CBC_MARGIN * 3


@pytest.mark.parametrize("steps", [-2, -1, 0, 1, 2])
def test_a_node_that_is_lost_but_for_rounding_does_not_mislead_cbc(steps):
    """Player 1's most on node 3 is short by exactly C, give or take the last digit."""
    game, rounded = preset("cyclic-g3"), 0.35 + steps * np.spacing(0.35)
    plan = [[0, 0.1, 0.6, 0, 0.3], [1 - rounded, 0, rounded, 0, 0], [0, 0, 0.65, 0, 0.35]]
    findings = respond_by_cbc(compact_form, Side(game, 1), Mix([1], [plan]), 600)
    assert (findings.payoffs[0], findings.ceiling) == pytest.approx((3, 3), abs=1e-6)


@pytest.mark.parametrize("name", ["one-g2", "one-weighted-path", "linear-g2"])
def test_the_papers_method_gives_true_ceilings_against_amounts_that_nearly_tie(name):
    rng, sides = np.random.default_rng(0), (Side(preset(name), 1), Side(preset(name), 2))
    oracle = Solver(preset(name), method="paper", time_limit=600)._loop._oracle
    for _ in range(8):
        near, far = np.array([sides[1].random_vertex(rng) for _ in range(8)]).reshape(2, 4, 1, -1)
        mix = Mix(rng.dirichlet(np.ones(4)), near + 1e-7 * (far - near))
        best = respond_exactly(sides[0], mix, -np.inf, 0.0, 1_000_000).payoffs.max()
        findings = oracle._respond(sides[0], mix)
        assert best <= findings.ceiling <= findings.payoffs.max() + 1e-5


@pytest.mark.parametrize("max_nodes", [1, 30])
def test_an_unfinished_call_gives_a_valid_ceiling(max_nodes, random_mix):
    game = preset("cyclic-g2")
    side, mix = Side(game, 1), random_mix(game, 2, 12)
    findings = respond_by_cbc(compact_form, side, mix, 600, max_nodes=max_nodes)
    assert not findings.closed(side)
    assert best_response(game, 1, mix, exact=False).utility <= findings.ceiling < np.inf


@pytest.mark.parametrize("kind", ["homogeneous", "linear", "cyclic"])
@pytest.mark.parametrize("seed", range(3))
def test_search_finds_what_cbc_proves(kind, seed, random_game, random_mix):
    game = random_game(seed, kind, size=3)
    mix = random_mix(game, 1, 4, seed)
    searched, exact = (best_response(game, 2, mix, exact=flag) for flag in (False, True))
    assert exact.exact
    assert searched.proved <= exact.proved <= exact.utility
    assert searched.utility == pytest.approx(exact.utility, abs=0.01)
    assert expected_utility(game, mix, Mix([1], [exact.allocation])) == pytest.approx(exact.utility)
    assert all(game.reachable_set(2, i).contains(row) for i, row in enumerate(exact.allocation))


def test_a_response_to_a_wide_mix_is_not_called_exact(random_mix):
    game = preset("cyclic-g2")
    response = best_response(game, 1, random_mix(game, 2, 80))
    assert not response.exact
    assert response.proved > response.utility


def test_a_mix_of_another_game_is_refused():
    with pytest.raises(ScenarioError, match="opponent: expected a Mix of 3 × 3"):
        best_response(preset("cyclic-g2"), 1, Mix([1], [[[1, 0, 0]]]))
