"""Plans and battles as SVG, light enough for two dozen at once. `sketch.css` animates it."""

from collections.abc import Mapping, Sequence
from html import escape

import numpy as np

from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import Scenario, travel, type_names
from blotto_ui.figures.analysis import layout
from blotto_ui.figures.analysis.sentences import strength
from blotto_ui.figures.drawing import MOST_NUMBERS, arrowheads, on_circle, unit
from blotto_ui.figures.lettering import text_width
from blotto_ui.figures.parts import rounded_alike
from blotto_ui.figures.sketch_names import placed_names
from blotto_ui.style import theme

_MOST_EDGES = 150
_MOST_MOVERS = 150
_ROOMY = 400
_WIDEST_OF_FEW = 480  # So that a phone can shrink it to fit.


class Sketch:
    """A game's nodes fitted into a box of pixels. Robots are discs whose area is their amount."""

    def __init__(self, scenario: Scenario, width: float, height: float) -> None:
        self.scenario = scenario
        count, roomy = len(scenario.nodes), width >= _ROOMY
        self._few = count <= MOST_NUMBERS
        self._open = layout.is_open_field(scenario)
        width = min(width, _WIDEST_OF_FEW) if self._few else width
        if self._open:
            # Rows have room for names, and so do columns where many names will be shown.
            cell = (1.75 if roomy and not self._few else 1, 1.4 if roomy or self._few else 1)
            across = round((count * width / height * cell[1] / cell[0]) ** 0.5)
            points, radius = layout.grid(count, across) * cell, 0.44
        else:
            points = layout.node_positions(scenario)
            radius = (1.7 if count <= 3 else 1.25 if self._few else 1) * layout.node_radius(points)
        extent = np.ptp(points, axis=0) + 2.1 * radius
        scale = min(width / extent[0], height / (extent[1] + 1.2 * radius))
        self._radius = radius * scale
        font = float(np.clip(0.5 * self._radius, 12, 22))
        room = (2.1 if self._open and self._few else 3) * self._radius
        fitting = room / max(map(text_width, scenario.nodes))
        self._font = round(min(font, max(fitting, 0.75 * font, 12)))
        self._named = self._few or (roomy and self._radius >= 12 and count <= 72)
        margin = np.array([0.5, 1.25]) * self._font * self._named
        self._size = extent * scale + 2 * margin
        self._centres = (points - points.min(axis=0) + 1.05 * radius) * scale + margin
        self._by_type = scenario.kind == "cyclic" and self._few

    @property
    def key(self) -> str:
        """What the discs' colours or sizes stand for, as HTML, if there are several types."""
        names = type_names(self.scenario)
        if self._by_type:
            return " ".join(
                f'<span class="type"><i style="background:{colour}"></i>{escape(name)}</span>'
                for name, colour in zip(names, theme.TYPE_COLOURS, strict=False)
            )
        counted = "together" if self.scenario.kind == "cyclic" else f"in {escape(names[0])}"
        return f"All types are counted {counted}." * (len(names) > 1)

    def plans(self, player: int, plans: Floats, descriptions: Sequence[str]) -> list[str]:
        """A picture per allocation, all on one scale."""
        rows = [self._rows(plan) for plan in plans]
        most, ground = float(np.max(rows)), self._ground()
        return [
            self._svg(ground + self._discs({player: each}, most), description)
            for each, description in zip(rows, descriptions, strict=True)
        ]

    def battle(self, flows: Mapping[int, Floats], outcomes: Floats, description: str) -> str:
        """Both players' robots moving (types × from × to), and then the nodes falling in turn."""
        moved = {
            player: np.moveaxis(self._rows(each.swapaxes(0, 1)), 0, 1)
            for player, each in flows.items()
        }
        ends = {player: each.sum(axis=1) for player, each in moved.items()}
        most = float(np.max(list(ends.values())))
        falls = [
            self._circle(
                self._centres[node],
                self._radius,
                f'class="fall" style="--turn:{node / len(outcomes):.2f};'
                f"color:{theme.PLAYER_COLOURS[1 if outcome > 0 else 2]};"
                f'--margin:{abs(outcome):.2f}"',
            )
            for node, outcome in enumerate(outcomes)
            if abs(outcome) > 1e-9
        ]
        movers = [self._movers(player, each, most) for player, each in moved.items()]
        arrived = f'<g class="arrived">{self._discs(ends, most)}</g>'
        return self._svg("".join([self._ground(), *falls, *movers, arrived]), description)

    def _rows(self, amounts: Floats) -> Floats:
        """The last axis but one is the types, which stay apart only where they can be seen."""
        return amounts if self._by_type else strength(self.scenario, amounts)[..., None, :]

    def _slot(self, player: int, row: int, both: bool) -> tuple[Floats, float]:
        """Where in a node a disc lies, and its largest radius."""
        side = -1 if player == 1 else 1
        if both and self._by_type:
            offset, most = np.array([(0.52 if row == 1 else 0.32) * side, 0.54 * (row - 1)]), 0.32
        elif both:
            offset, most = np.array([0.48 * side, 0]), 0.46
        elif self._by_type:
            offset, most = -0.5 * on_circle(np.array(row / 3)), 0.47
        else:
            offset, most = np.zeros(2), 0.92
        return offset * self._radius, most * self._radius

    def _paint(self, player: int, row: int, both: bool) -> str:
        own = theme.PLAYER_COLOURS[player]
        if not self._by_type:
            return f'fill="{own}"'
        return f'fill="{theme.TYPE_COLOURS[row]}"' + f' stroke="{own}" stroke-width="3"' * both

    def _discs(self, amounts: Mapping[int, Floats], most: float) -> str:
        discs, numbers, both = [], [], len(amounts) > 1
        for player, rows in amounts.items():
            for row, held in enumerate(rows):
                offset, largest = self._slot(player, row, both)
                font = min(22, max(12, 0.6 * largest))
                for node in np.flatnonzero(held > 1e-6 * most):
                    place, size = self._centres[node] + offset, largest * (held[node] / most) ** 0.5
                    discs.append(self._circle(place, size, self._paint(player, row, both)))
                    if self._few and largest >= (17 if self._by_type else 11):
                        (amount,) = rounded_alike(held[[node]], 10 * most)
                        fitting = max(10, 2.1 * largest / text_width(amount))
                        numbers.append(self._text(place, amount, min(font, fitting), "amount"))
        pale = ' fill-opacity="0.6"' * bool(numbers)
        return f"<g{pale}>{''.join(discs)}</g>{''.join(numbers)}"

    def _movers(self, player: int, flows: Floats, most: float) -> str:
        movers = []
        for cell in np.argsort(-flows, axis=None)[:_MOST_MOVERS]:
            row, source, target = map(int, np.unravel_index(cell, flows.shape))
            if (amount := flows[row, source, target]) <= 1e-6 * most:
                break
            offset, largest = self._slot(player, row, True)
            types = [row] if self._by_type else range(self.scenario.type_count)
            ways = (travel(self.scenario, player, each) for each in types)
            way = next(way for way in ways if way.allowed[source, target])
            stops = self._centres[[source, *way.path(source, target)]] + offset
            path = "M" + "L".join(map(_pair, stops)) + "h.01"
            style = f'class="mover" style="offset-path:path(\'{path}\')"'
            paint = self._paint(player, row, True)
            size = largest * (amount / most) ** 0.5
            movers.append(self._circle(np.zeros(2), size, f"{paint} {style}"))
        return "".join(movers)

    def _ground(self) -> str:
        """The edges, the nodes and their names."""
        scenario, centres, radius = self.scenario, self._centres, self._radius
        parts = []
        if len(scenario.edges) <= _MOST_EDGES and not layout.is_complete(scenario):
            linked = layout.links(scenario) & ~np.eye(len(centres), dtype=bool)
            tails, heads = centres[np.argwhere(linked).T]
            along = unit(heads - tails)
            tails, heads = tails + radius * along, heads - radius * along
            tips = arrowheads(heads, along, min(12, 0.2 * radius + 2))
            lines = (
                f"M{_pair(tail)}L{_pair(tip[0])}M{'L'.join(map(_pair, tip))}z"
                for tail, tip in zip(tails, tips, strict=True)
            )
            parts.append(f'<path class="edges" d="{"".join(lines)}"/>')
        for name, centre in zip(scenario.nodes, centres, strict=True):
            circle = self._circle(centre, radius, 'class="node"')
            parts.append(f"<g><title>{escape(name)}</title>{circle}</g>")
        if self._named:
            names = placed_names(
                scenario.nodes, centres, radius, self._font, self._size[0], self._open
            )
            parts += [self._text(place, name, self._font, "name") for place, name in names]
        return "".join(parts)

    def _svg(self, content: str, description: str) -> str:
        width, height = self._size
        many = "" if self._few else 'class="many" '
        return (
            f'<svg viewBox="0 0 {width:.0f} {height:.0f}" style="--width:{width:.0f}px" role="img" '
            f'{many}aria-label="{escape(description)}">{content}</svg>'
        )

    @staticmethod
    def _circle(centre: Floats, radius: float, attributes: str) -> str:
        return f'<circle cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius:.1f}" {attributes}/>'

    @staticmethod
    def _text(place: Floats, words: str, size: float, kind: str) -> str:
        where = f'x="{place[0]:.1f}" y="{place[1]:.1f}" font-size="{size:.0f}"'
        return f'<text class="{kind}" {where}>{escape(words)}</text>'


def _pair(point: Floats) -> str:
    return f"{point[0]:.1f} {point[1]:.1f}"
