"""Every call that a release accepted is still accepted, with the same defaults.

Programs depend on all that this folder pins. Add to it, and change nothing that is there.
"""

import inspect
from operator import attrgetter

import pytest

import blotto_core
import blotto_core.experiments
import blotto_ui.plots

SOLVING = "gap=None, time_limit=60, method='auto', seed=0, proof=True, warm_start=None, threads=2"
EXPERIMENT = "seed=0, gap=None, time_limit=10, progress=None, cancel=None"
CORE = {
    "Mix": "probabilities, allocations",
    "Result": "scenario, value, player1, player2, found, proved, history, seconds, gap, method,"
    "seed",
    "Result.mix": "self, player",
    "Result.to_dict": "self",
    "Scenario": "*, nodes, edges, player1, player2, C, kind='homogeneous', ratios=None,"
    "allow_stay=True, node_weights=None, positions=None, name='Untitled game'",
    "Scenario.from_dict": "data",
    "Scenario.from_graph": "graph",
    "Scenario.reachable_set": "self, player, robot_type=0",
    "Scenario.replace": "self",
    "Scenario.start": "self, player",
    "Scenario.to_dict": "self",
    "Solver": f"scenario, *, {SOLVING}",
    "Solver.run": "self, time_limit=None",
    "Solver.stop": "self",
    "best_response": "scenario, player, opponent, *, seed=0, exact=None, time_limit=10",
    "eliminate": "difference, ratios",
    "expected_utility": "scenario, player1, player2",
    "load_result": "path, *, encoding=None",
    "load_scenario": "path, *, encoding=None",
    "pi_oi": "difference, ratios",
    "preset": "name",
    "save": "document, path",
    "solve": f"scenario, *, {SOLVING}",
    "utility": "scenario, x, y",
}
EXPERIMENTS = {
    "Baselines": "equilibrium, trials, total, seed",
    "Baselines.to_csv": "self, path",
    "Baselines.utilities": "self, baseline, deviator",
    "Race": "double_oracle, fictitious_play, exact_responses, total",
    "Race.to_csv": "self, path",
    "Sweep": "parameter, values, results",
    "Sweep.to_csv": "self, path",
    "run_baselines": f"game, *, trials=30, proof=True, {EXPERIMENT}",
    "run_fictitious_play": f"scenario, *, iterations=200, method='auto', {EXPERIMENT}",
    "run_sweep": "scenario, parameter='C', values=None, *, method='auto', proof=True, workers=2,"
    + EXPERIMENT,
}
REACHABLE_SET = {
    "contains": "amounts",
    "flows": "amounts",
    "maximise": "direction",
    "projection": "nodes",
    "sample": "rng, count",
    "vertices": "limit=10_000",
}
LATER_CORE = {
    "Scenario": "*, nodes, edges, player1, player2, C, whole_robots=False, edge_lengths=None,"
    "speeds=None, horizon=1, closed=None, type_names=None",
    "simplify": "result, player, plans, *, seed=0",
    "to_nfg": "result",
}
LATER_EXPERIMENTS = {
    "Race": "double_oracle, fictitious_play, exact_responses, total, time_limit=10",
    "Tournament": "scenario, names, plans, means, wins, ties, losses",
    "Tournament.rows": "self",
    "play_tournament": "scenario, plans, names=None",
}
PLOTS = {
    "amounts": "result, player",
    "convergence": "result",
    "graph": "game",
    "mix": "result, player",
    "moves": "result, player, strategy=1",
    "outcome": "game",
    "reachable_set": "game, player, *, robot_type=None, nodes=()",
    "responses": "result, player",
    "who_wins": "result",
}
OWNERS = [
    (blotto_core, CORE),
    (blotto_core.experiments, EXPERIMENTS),
    (blotto_core.preset("one-g2").reachable_set(1), REACHABLE_SET),
    (blotto_core, LATER_CORE),
    (blotto_core.experiments, LATER_EXPERIMENTS),
    (blotto_ui.plots, PLOTS),
]


@pytest.mark.parametrize(
    ("owner", "name", "parameters"),
    [pytest.param(owner, *call, id=call[0]) for owner, calls in OWNERS for call in calls.items()],
)
def test_a_released_call_still_fits(owner, name, parameters):
    then = inspect.signature(eval(f"lambda {parameters}: None")).parameters.values()
    now = inspect.signature(attrgetter(name)(owner))

    positional = [each.name for each in then if each.kind is not each.KEYWORD_ONLY]
    assert list(now.parameters)[: len(positional)] == positional
    now.bind_partial(*positional)
    now.bind(**{each.name: None for each in then})
    now.bind(**{each.name: None for each in then if each.default is each.empty})
    for each in then:
        if each.default is not each.empty:
            assert now.parameters[each.name].default == each.default, each.name


def test_a_star_import_gives_every_released_name():
    for module, names in [
        (blotto_core, [*CORE, "PRESETS", "ScenarioError"]),
        (blotto_core.experiments, EXPERIMENTS),
        *OWNERS[3:],
    ]:
        assert {name.split(".")[0] for name in names} <= set(module.__all__)
