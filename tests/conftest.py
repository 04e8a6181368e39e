import json
import sys
from pathlib import Path

import numpy as np
import pytest

from blotto_core import Mix, Scenario, load_scenario

CASES = Path(__file__).parent / "cases"


@pytest.fixture(autouse=True)
def no_server_pool():
    """Its workers would outlive the test, and a later one would take them for its own."""
    yield
    service = sys.modules.get("blotto_ui.jobs.service")
    if service and (started := service._pool):
        service._pool = None
        started.close()
        pytest.fail("This test started the server's pool. Give it a pool of its own.")


@pytest.fixture(scope="session")
def case():
    return lambda name: load_scenario(CASES / f"{name}.json")


@pytest.fixture(scope="session")
def known_values():
    return json.loads((CASES / "values.json").read_text())


@pytest.fixture(scope="session")
def random_game():
    """Seeded games with weights, empty nodes, unequal totals, and sometimes no staying."""

    def make(seed, kind="cyclic", size=None, whole=False, ratios=None, scale=1.0):
        rng = np.random.default_rng(seed)
        size = size or int(rng.integers(2, 5))
        edges = [(a, b) for a in range(size) for b in range(size) if a != b and rng.random() < 0.5]
        allow_stay = bool(rng.random() < 0.7)
        if not allow_stay:
            edges += [(a, (a + 1) % size) for a in range(size)]
        if ratios is None:
            ratios = {
                "homogeneous": [],
                "linear": rng.choice([0.5, 2.0], 1),
                "cyclic": rng.choice([1.01, 1.5, 2, 5], 3),
            }[kind]
        shape = (2, 3 if kind == "cyclic" else len(ratios) + 1, size)
        if whole:
            amounts, width = rng.integers(0, 3, shape), int(rng.integers(1, 3))
        else:
            amounts = rng.random(shape) * (rng.random(shape) < 0.8) * scale
            width = rng.uniform(0.2, 0.8) * scale
        return Scenario(
            nodes=list(range(size)),
            edges=edges,
            kind=kind,
            ratios=ratios,
            player1=amounts[0],
            player2=amounts[1],
            C=width,
            allow_stay=allow_stay,
            node_weights=rng.choice([0, 1, 1, 2, 3.5], size) if rng.random() < 0.6 else None,
        )

    return make


@pytest.fixture(scope="session")
def sample_allocations():
    """Reachable allocations: inner points, vertices, and points between the two."""

    def sample(game, player, count, seed=0):
        rng = np.random.default_rng(seed)
        rows = []
        for robot_type in range(game.type_count):
            reach = game.reachable_set(player, robot_type)
            corners = np.array([reach.maximise(rng.random(len(game.nodes))) for _ in range(30)])
            first, second = (corners[rng.integers(30, size=count)] for _ in range(2))
            second = np.where(rng.random((count, 1)) < 0.5, second, reach.sample(rng, count))
            share = np.clip(rng.uniform(-0.2, 1.2, (count, 1)), 0, 1)
            rows.append(share * first + (1 - share) * second)
        return np.stack(rows, axis=1)

    return sample


@pytest.fixture(scope="session")
def random_mix(sample_allocations):
    def make(game, player, count, seed=0):
        chances = np.random.default_rng(seed).dirichlet(np.ones(count))
        return Mix(chances, sample_allocations(game, player, count, seed))

    return make
