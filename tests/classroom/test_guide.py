"""What the teacher's guide promises can be done."""

import itertools
from pathlib import Path

import pytest

from blotto_core import preset, solve
from blotto_ui.style import text

GUIDE = " ".join((Path(__file__).parents[2] / "docs" / "teaching.md").read_text("utf-8").split())


@pytest.mark.slow
def test_one_edge_turns_the_draw_exercises_game():
    game = preset("one-weighted-path")
    values = {
        edge: round(solve(game.replace(edges=sorted({*game.edges} ^ {edge}))).value, 5)
        for edge in itertools.permutations(game.nodes, 2)
    }
    assert len(values) == 12
    assert [edge for edge, value in values.items() if value > 0] == [("1", "4")]
    assert [edge for edge, value in values.items() if value == 0] == [("1", "3"), ("2", "3")]
    assert f'"{game.name}", whose value is {text.number(solve(game).value, 3)}.' in GUIDE
    assert f"1 → 4 makes the value {values['1', '4']:.2f}," in GUIDE
