"""Small files as pandas, R and drawing programs write them, with the right answers beside them."""

import json
from pathlib import Path

import pytest

from blotto_core import ScenarioError
from blotto_core.files.choices import Source
from blotto_core.files.importing import import_game

FOLDER = Path(__file__).parent / "samples" / "ordinary"
EXPECTED = json.loads((FOLDER / "expected.json").read_bytes())
REFUSED = {"gephi_nodes.csv": "a table of nodes", "sketch.drawio": "draw.io", "yard.gdf": "GDF"}


def source(name, role):
    return Source(name, (FOLDER / name).read_bytes(), role)


@pytest.mark.parametrize("is_said", [False, True])
@pytest.mark.parametrize("name", EXPECTED)
def test_file(name, is_said, cities):
    right = EXPECTED[name]
    sources = [source(name, right.get("role", "graph") if is_said else "auto")]
    if name in REFUSED:
        with pytest.raises(ScenarioError, match=f"this is .*{REFUSED[name]}"):
            import_game(sources, current=cities)
        return
    if "graph" in right:
        sources.append(source(right["graph"], "auto"))
    game = import_game(sources, current=cities).scenario
    heights = dict(zip(game.nodes, (y for _, y in game.positions or ()), strict=False))
    found = {
        "nodes": len(game.nodes),
        "edges": len(game.edges),
        "names": list(game.nodes),
        "player1": game.player1.tolist(),
        "player2": game.player2.tolist(),
        "weights": game.node_weights.tolist(),
        "top_node": min(heights, key=heights.get, default=None),
    }
    asked = found.keys() & right.keys()
    assert asked
    assert {key: found[key] for key in asked} == {key: right[key] for key in asked}
