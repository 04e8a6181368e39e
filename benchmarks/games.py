"""The games that the solver is measured on."""

from pathlib import Path
from typing import Any

import numpy as np

from blotto_core import Scenario, load_scenario
from blotto_core.game.generators import random_graph

CASES = Path(__file__).resolve().parent.parent / "tests" / "cases"


def case(name: str) -> Scenario:
    return load_scenario(CASES / f"{name}.json")


def cases(pattern: str) -> list[Scenario]:
    return [load_scenario(path) for path in sorted(CASES.glob(f"{pattern}.json"))]


def sparse_game(kind: str, size: int, seed: int) -> Scenario:
    """Two edges out of a node on average. The paper's 1/3 per node and type, and its C of 1/4."""
    rng = np.random.default_rng([size, seed])
    cyclic = kind == "cyclic"
    starts = rng.dirichlet(np.ones(size), (2, 3 if cyclic else 1)) * size / 3
    return Scenario(
        name=f"{kind}, {size} nodes",
        nodes=range(size),
        edges=random_graph(size, out_degree=2, seed=seed).edges,
        kind=kind,
        ratios=[2, 2, 2] if cyclic else [],
        player1=starts[0],
        player2=starts[1],
        C=0.25,
    )


def complete_game(kind: str, size: int) -> Scenario:
    edges = [(tail, head) for tail in range(size) for head in range(size) if tail != head]
    return sparse_game(kind, size, 0).replace(edges=edges, name=f"{kind}, {size} nodes, complete")


def awkward_game(seed: int) -> Scenario:
    """A cyclic game with ratios from 1.01 to 500, uneven weights and totals, and whole counts."""
    rng = np.random.default_rng(seed)
    size = int(rng.integers(3, 7))
    mixed = np.exp(rng.uniform(np.log(1.01), np.log(500), 3)).round(2)
    ratios = [[1.01] * 3, [500] * 3, rng.uniform(1.1, 6, 3).round(2), mixed][seed % 4]
    total = int(rng.choice([30, 3000, 9000]))
    shares = rng.dirichlet(np.ones(size), (2, 3)) * rng.uniform(0.85, 1.15, (2, 3, 1))
    return Scenario(
        name=f"{size} nodes, ratios {'/'.join(f'{ratio:g}' for ratio in ratios)}, {total} a type",
        nodes=range(size),
        edges=random_graph(size, out_degree=float(rng.uniform(1.3, 2.5)), seed=seed).edges,
        kind="cyclic",
        ratios=list(ratios),
        player1=np.round(total * shares[0]),
        player2=np.round(total * shares[1]),
        C=round(total * rng.uniform(0.1, 0.5)),
        allow_stay=bool(rng.random() < 0.8),
        node_weights=rng.integers(1, 4, size) if rng.random() < 0.5 else None,
    )


def off_lattice_game(seed: int) -> Scenario:
    """One type, with amounts and a C under a tenth of the robots that share no common step."""
    rng = np.random.default_rng([seed, 7])
    size = int(rng.integers(3, 11))
    degree = min(size - 1, float(rng.uniform(1.2, 4)))
    starts = rng.dirichlet(np.ones(size), 2) * rng.uniform(0.8, 1.2, (2, 1))
    return Scenario(
        name=f"off any lattice, seed {seed}",
        nodes=range(size),
        edges=random_graph(size, out_degree=degree, seed=seed).edges,
        player1=starts[0],
        player2=starts[1],
        C=float(rng.uniform(0.03, 0.1)),
        node_weights=rng.integers(1, 6, size) if rng.random() < 0.4 else None,
    )


def classic_game(size: int, first: float, second: float, C: float = 1, **rules: Any) -> Scenario:
    """Both armies start on one field, from which they can reach every other."""
    return Scenario(
        name=f"{first} against {second} on {size} fields",
        nodes=range(size),
        edges=[(0, field) for field in range(1, size)],
        player1=first * np.eye(size)[0],
        player2=second * np.eye(size)[0],
        C=C,
        **rules,
    )


def lopsided_game(seed: int) -> Scenario:
    """Classic Blotto with a small C, where one army can outdo the other on nearly every field."""
    rng = np.random.default_rng([seed, 8])
    size, weaker = int(rng.integers(3, 9)), int(rng.integers(20, 1000))
    stronger = int(weaker * rng.uniform(size - 1, size + 1))
    C = 1 if seed % 3 else 1e-3
    return classic_game(size, stronger, weaker, C, whole_robots=seed % 3 == 1)


def large_classic_game(seed: int) -> Scenario:
    """Classic Blotto between similar armies of 500 to 10,000, with a C of 1."""
    rng = np.random.default_rng([seed, 9])
    size, stronger = int(rng.integers(3, 16)), int(500 * 20 ** rng.random())
    weaker = int(stronger * rng.uniform(0.6, 1))
    weights = rng.integers(1, 11, size) if seed % 2 else None
    return classic_game(size, stronger, weaker, node_weights=weights)


def whole_army_game(seed: int) -> Scenario:
    """One type, with armies of 75 to 300 whole robots, spread over a graph of 4 to 10 nodes."""
    rng = np.random.default_rng([seed, 10])
    size, stronger = int(rng.integers(4, 11)), int(rng.integers(100, 301))
    degree, shares = min(size - 1, float(rng.uniform(1.5, 4))), np.ones(size) / size
    return Scenario(
        name=f"whole armies, seed {seed}",
        nodes=range(size),
        edges=random_graph(size, out_degree=degree, seed=seed).edges,
        player1=rng.multinomial(stronger, shares),
        player2=rng.multinomial(int(stronger * rng.uniform(0.75, 1)), shares),
        C=1,
        node_weights=rng.integers(1, 6, size) if seed % 2 else None,
        whole_robots=True,
    )


def whole_game(size: int, robots: int, seed: int) -> Scenario:
    """So many whole cyclic robots of each type. With an even seed they can go anywhere."""
    rng = np.random.default_rng([size, robots, seed])
    starts = rng.multinomial(robots, np.ones(size) / size, (2, 3))
    return Scenario(
        name=f"{robots} whole robots a type, {size} nodes",
        nodes=range(size),
        edges=random_graph(size, out_degree=1.7 if seed % 2 else size - 1, seed=seed).edges,
        kind="cyclic",
        ratios=list(rng.choice([1.5, 2, 3, 5], 3)),
        player1=starts[0],
        player2=starts[1],
        C=float(rng.choice([0.5, 1, 2.5])),
        node_weights=rng.integers(1, 6, size) if seed % 3 else None,
        whole_robots=True,
    )
