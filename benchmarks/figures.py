"""What each figure costs the server: processor time to build and encode it, and its size."""

import argparse
import time
from collections.abc import Callable

import networkx as nx
import numpy as np
from plotly.io.json import to_json_plotly

from blotto_core import Mix, Result, Scenario, preset
from blotto_ui.figures import graph, interface, mix, reachable, responses, simplex
from blotto_ui.figures.analysis.focus import linked_nodes
from blotto_ui.figures.analysis.moves import strategy_flows
from blotto_ui.figures.analysis.payoffs import node_chances, random_responses
from blotto_ui.figures.analysis.sentences import plan_sentences
from blotto_ui.figures.sketch import Sketch
from blotto_ui.views.files.handout import handout_html


def random_result(scenario: Scenario, strategies: int) -> Result:
    """Equally likely random strategies: a figure's cost depends only on how many there are."""
    first, second = (random_responses(scenario, player, strategies) for player in (1, 2))
    mixes = [Mix(np.full(len(each), 1 / len(each)), each) for each in (first, second)]
    return Result(scenario, 0.0, mixes[0], mixes[1], (-1, 1), (-1, 1), (), 0.0, 0.02, "auto", 0)


def builders(result: Result) -> dict[str, Callable[[], object]]:
    scenario, own, nodes = result.scenario, result.player1, linked_nodes(result.scenario, 3)
    flows = strategy_flows(scenario, 1, own.allocations[0])
    assert flows is not None
    return {
        "reachable set": lambda: reachable.reachable_figure(scenario, 1, 0, own, nodes=nodes),
        "mix": lambda: mix.mix_figure(scenario, own, 1),
        "amounts": lambda: mix.amounts_figure(scenario, own, 1),
        "density": lambda: simplex.density_figure(scenario, own, 1),
        "landscape": lambda: responses.landscape_figure(result, 1, flows, 0, nodes),
        "responses": lambda: responses.responses_figure(result, 1),
        "who wins": lambda: graph.chances_figure(
            scenario, node_chances(scenario, own, result.player2).shares
        ),
        "moves": lambda: graph.graph_figure(scenario, flows={1: flows}),
        "three plans": lambda: "".join(
            Sketch(scenario, 180, 200).plans(
                1, own.allocations[:3], plan_sentences(scenario, 1, own.allocations[:3], own)
            )
        ),
        "battle": lambda: Sketch(scenario, 720, 440).battle(
            {1: flows, 2: flows}, np.ones(len(scenario.nodes)), ""
        ),
        "interface": lambda: interface.interface_figure((2, 2, 2), scenario.C, (4, 2, -7)),
        "slice": lambda: interface.slice_figure((2, 2, 2), scenario.C, (4, 2, -7)),
        "handout": lambda: handout_html(result),
    }


def cost(build: Callable[[], object], repeats: int) -> str:
    times = []
    for _ in range(repeats):
        began = time.process_time()
        built = build()
        encoded = built if isinstance(built, str) else to_json_plotly(built)
        times.append(time.process_time() - began)
    return f"{1000 * np.median(times):.0f} ms, {len(encoded) / 1000:.0f} kB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    repeats = parser.parse_args().repeats
    ones = np.ones(500)
    large = Scenario.from_graph(nx.gnm_random_graph(500, 800, 0), player1=ones, player2=ones, C=1)
    cases = {
        "one-g2, 5 strategies": builders(random_result(preset("one-g2"), 5)),
        "cyclic-g3, 1000 strategies": builders(random_result(preset("cyclic-g3"), 1000)),
        "500 nodes, 200 strategies": builders(random_result(large, 200)),
    }
    print("| Figure |", " | ".join(cases), "|\n|" + "---|" * (len(cases) + 1))
    for name in next(iter(cases.values())):
        print(f"| {name} |", " | ".join(cost(case[name], repeats) for case in cases.values()), "|")


if __name__ == "__main__":
    main()
