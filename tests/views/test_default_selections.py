"""No view of Strategies opens empty, on any of the cases."""

from pathlib import Path

import numpy as np
import pytest

from blotto_core import Mix, Result, load_scenario
from blotto_core.experiments.changes import promising_changes
from blotto_core.game.scenario import travel
from blotto_ui.figures.analysis.focus import lively_part
from blotto_ui.figures.analysis.landscape import landscape
from blotto_ui.figures.analysis.mixes import busiest_nodes
from blotto_ui.figures.analysis.sentences import plan_sentences
from blotto_ui.figures.mix import MOST_NODES
from blotto_ui.figures.sketch import Sketch

CASES = Path(__file__).parent.parent / "cases"
GAMES = sorted(path for path in CASES.rglob("*.json") if path.name != "values.json")


def extreme_flows(game, player, rng):
    """Each node sends all of a type one way, which leaves the most nodes empty."""
    flows = np.zeros((game.type_count, len(game.nodes), len(game.nodes)))
    for row, start in enumerate(game.start(player)):
        for node in np.flatnonzero(start):
            target = rng.choice(np.flatnonzero(travel(game, player, row).allowed[node]))
            flows[row, node, target] = start[node]
    return flows


@pytest.mark.parametrize("path", GAMES, ids=lambda path: path.stem)
def test_each_default_selection_has_something_to_show(path):
    game, rng = load_scenario(path), np.random.default_rng(0)
    flows = {player: extreme_flows(game, player, rng) for player in (1, 2)}
    mixes = {player: Mix([1], [each.sum(axis=1)]) for player, each in flows.items()}
    for player, mix in mixes.items():
        sets = [game.reachable_set(player, row) for row in range(game.type_count)]
        has_a_choice = any((each.high > each.low).any() for each in sets)

        row, nodes = lively_part(game, player, 3, flows=flows[player])
        ground = landscape(game, player, mixes[3 - player], flows[player], row, nodes)
        assert (len(ground.points) > 1) == has_a_choice, "Responses"
        for count, view in ((3, "Reachable sets"), (2, "Density")):
            row, nodes = lively_part(game, player, count)
            assert (len(sets[row].projection(nodes)) > 1) == has_a_choice, view
        assert mix.allocations[:, :, busiest_nodes(MOST_NODES, mix)].any(), "Mixes and Amounts"
        sentences = plan_sentences(game, player, mix.allocations, mixes[3 - player])
        (picture,) = Sketch(game, 180, 200).plans(player, mix.allocations, sentences)
        assert picture.count("<circle") > len(game.nodes), "A few plans"

    result = Result(game, 0, *mixes.values(), (-1, 1), (-1, 1), (), 0, 1, "auto", 0)
    assert promising_changes(result, "close")[0], "What if"
