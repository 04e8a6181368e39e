"""One HTML file with tables and interactive figures, which needs no network."""

from collections.abc import Iterable, Sequence
from html import escape

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from blotto_ui.figures.parts import Figure
from blotto_ui.hosting.assets import beside
from blotto_ui.style import theme
from blotto_ui.widgets.chart_script import drawing_script

# The browser itself then refuses any request, whatever a figure or a name may hold.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'unsafe-inline'; img-src data: blob:"
)


class Sheet:
    """Collects the figures while the page is written."""

    def __init__(self) -> None:
        self.figures: dict[str, Sequence[Figure]] = {}

    def figure(self, name: str, *variants: Figure, caption: str = "") -> str:
        self.figures[name] = variants
        height = variants[0]["layout"].setdefault("height", 360)
        below = f"<figcaption>{escape(caption)}</figcaption>" if caption else ""
        return f'<figure><div id="{name}" style="height:{height}px"></div>{below}</figure>'

    def pair(self, name: str, variants: Iterable[Sequence[Figure]], caption: str) -> str:
        halves = (
            f"<div>{heading(player)}{self.figure(f'{name}-{player}', *figures)}</div>"
            for player, figures in enumerate(variants, 1)
        )
        return f'<div class="pair">{"".join(halves)}<p class="quiet">{escape(caption)}</p></div>'

    def page(self, title: str, parts: Iterable[str]) -> str:
        body = "\n".join(parts)
        figures = to_json_plotly({"template": theme.template(dark=False), "figures": self.figures})
        figures = figures.replace("<", "\\u003c")  # So that no name can end the script element.
        return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=1060">
<title>{escape(title)} · Blotto Lab</title>
<style>{beside(__file__, "handout.css")}</style>
</head>
<body>
<main>
<noscript><p>The figures need JavaScript. The text and tables do not.</p></noscript>
<h1>{escape(title)}</h1>
{body}
<p class="quiet">Made with Blotto Lab. The game and the double-oracle method are An and Zhou's.</p>
</main>
<script type="application/json" id="figures">{figures}</script>
<script>{get_plotlyjs()}</script>
<script>{drawing_script()}{beside(__file__, "handout.js")}</script>
</body>
</html>
"""


def heading(player: int) -> str:
    return f'<h3 style="color:{theme.PLAYER_COLOURS[player]}">{theme.PLAYER_NAMES[player]}</h3>'


def table(header: Sequence[str], rows: Iterable[Sequence[str]], note: str) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    return (
        f"<table><caption>{escape(note)}</caption><thead>{row(header, 'th')}</thead>"
        f"<tbody>{''.join(row(cells, 'td') for cells in rows)}</tbody></table>"
    )
