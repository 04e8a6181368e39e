"""A game in which every robot can go anywhere, as named tiles that stretch to any width."""

from collections.abc import Sequence

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario
from blotto_ui.figures.analysis.layout import grid
from blotto_ui.figures.drawing import MOST_NUMBERS, bare_figure, boxes, node_hover, prizes, texts
from blotto_ui.figures.parts import Figure, Trace, filled, node_labels
from blotto_ui.style import theme

_MOST_NAMES = 72
_LETTERS_ACROSS = 70  # Of the smallest type, on a phone.
_GAP = 0.04
_PRIZE = '<br><span style="font-size:11px">{}</span>'  # It must not shrink with a long name.


class Tiles:
    """A unit square per node, in reading order. Its name is on top, and its ``body`` below."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        count = len(scenario.nodes)
        self.few, self._named = count <= MOST_NUMBERS, count <= _MOST_NAMES
        self._columns = -(-count // 2) if self.few else int(np.ceil(np.sqrt(1.5 * count)))
        if self._named and max(map(len, scenario.nodes)) > 6:
            self._columns = min(self._columns, 4 if self.few else 6)
        self._corners = grid(count, self._columns) * [1, -1] + _GAP
        self.width = 1 - 2 * _GAP
        self.body = self.width * (0.64 if self.few else 0.5 if self._named else 1)

    def outlines(self) -> Floats:
        return boxes(self._corners, self.width, self.width)

    def backgrounds(self) -> Trace:
        return filled(self.outlines(), theme.rgba(theme.NEUTRAL, 0.13))

    def at(self, right: Floats | float, up: float) -> Floats:
        """A point in each tile, by shares of its body's width and height."""
        offsets = np.broadcast_arrays(right * self.width, up * self.body)
        return self._corners + np.stack(offsets, axis=-1)

    def figure(self, traces: list[Trace], hover: Sequence[str], height: int) -> Figure:
        scenario = self.scenario
        if self._named:
            letters = _LETTERS_ACROSS // self._columns * (3 if self.few else 4) // 4
            names = node_labels(scenario, letters)
            if self.few:
                names = [
                    f"<b>{name}</b>" + _PRIZE.format(prize) * bool(prize)
                    for name, prize in zip(names, prizes(scenario, "worth {}"), strict=True)
                ]
            middle = (1 + self.width / self.body) / 2
            font = {"size": 16 if self.few else 11}
            traces.append(texts(self.at(0.5, middle), names, textfont=font, meta="tile names"))
        traces.append(node_hover(scenario, self.outlines().mean(axis=1), hover, 30))
        low, high = self._corners.min(axis=0) - _GAP, self._corners.max(axis=0) + 1 - _GAP
        return bare_figure(traces, low, high, "Robots can go from any node to any other.", height)
