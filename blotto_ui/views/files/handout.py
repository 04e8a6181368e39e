"""A result as one HTML file, with interactive figures that need no network."""

from collections.abc import Iterable, Sequence
from html import escape

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from blotto_core import Result, Scenario
from blotto_core.game.scenario import type_names
from blotto_ui.figures.analysis.focus import linked_nodes, pooled
from blotto_ui.figures.analysis.mixes import likeliest_first
from blotto_ui.figures.analysis.payoffs import node_chances
from blotto_ui.figures.convergence import convergence_figure
from blotto_ui.figures.graph import chances_caption, chances_figure, graph_figure
from blotto_ui.figures.interface import interface_caption, interface_figure, view_extent
from blotto_ui.figures.mix import MIX_CAPTION, mix_figure
from blotto_ui.figures.parts import Figure, percent, rounded_alike
from blotto_ui.figures.ramp import RAMP_CAPTION, ramp_figure
from blotto_ui.figures.reachable import REACHABLE_CAPTION, reachable_figure
from blotto_ui.figures.responses import RESPONSES_CAPTION, responses_figure
from blotto_ui.style import text, theme
from blotto_ui.style.assets import beside

_PLAYERS = (1, 2)
_LISTED_NODES = 30
_LISTED_EDGES = 40
_LISTED_STRATEGIES = 8
_LISTED_COLUMNS = 6
# The browser itself then refuses any request, whatever a figure or a name may hold.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'unsafe-inline'; img-src data: blob:"
)


def handout_html(result: Result) -> str:
    """The game, its value, what is proved of it, and both mixes, as a self-contained page."""
    scenario, sheet = result.scenario, _Sheet()
    body = "\n".join(
        [
            f"<h1>{escape(scenario.name)}</h1>",
            f'<p class="quiet">A Colonel Blotto game: {escape(text.summary(scenario))}.</p>',
            f'<p class="verdict {result.status}">{escape(text.outcome(result))}</p>',
            *_game(sheet, scenario),
            *_value(sheet, result),
            *_mixes(sheet, result),
            *_equilibrium(sheet, result),
            *_rule(sheet, scenario),
        ]
    )
    figures = to_json_plotly({"template": theme.template(dark=False), "figures": sheet.figures})
    figures = figures.replace("<", "\\u003c")  # So that no name can end the script element.
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=1060">
<title>{escape(scenario.name)} · Blotto Lab</title>
<style>{beside(__file__, "handout.css")}</style>
</head>
<body>
<main>
<noscript><p>The figures need JavaScript. The text and tables do not.</p></noscript>
{body}
<p class="quiet">Made with Blotto Lab. The game and the double-oracle method are An and Zhou's.</p>
</main>
<script type="application/json" id="figures">{figures}</script>
<script>{get_plotlyjs()}</script>
<script>{beside(__file__, "handout.js")}</script>
</body>
</html>
"""


class _Sheet:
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
            f"<div>{_heading(player)}{self.figure(f'{name}-{player}', *figures)}</div>"
            for player, figures in zip(_PLAYERS, variants, strict=True)
        )
        return f'<div class="pair">{"".join(halves)}<p class="quiet">{escape(caption)}</p></div>'


def _game(sheet: _Sheet, scenario: Scenario) -> list[str]:
    rules = (
        f"Both players move at once. {text.movement(scenario)} "
        f"A lead of C = {text.exact(scenario.C)} wins a node's whole worth, and a smaller lead "
        "wins part of it. The utility is what player 1 wins minus what player 2 wins. "
        f"{_ratios(scenario)}"
    )
    rows = [
        [
            node,
            text.exact(scenario.node_weights[index]),
            *(
                " / ".join(text.number(amount, 6) for amount in scenario.start(player)[:, index])
                for player in _PLAYERS
            ),
        ]
        for index, node in enumerate(scenario.nodes[:_LISTED_NODES])
    ]
    note = f"Robots at the start{_per_type(scenario)}."
    if len(rows) < len(scenario.nodes):
        note += f" The first {len(rows)} of {len(scenario.nodes)} nodes."
    edges = ", ".join(
        _edge(scenario, index) for index in range(len(scenario.edges))[:_LISTED_EDGES]
    )
    if len(scenario.edges) > _LISTED_EDGES:
        edges += f", and {len(scenario.edges) - _LISTED_EDGES:,} more"
    picture = sheet.figure(
        "game", graph_figure(scenario), caption="The bars in each node are the robots at the start."
    )
    table = _table(["Node", "Worth", *theme.PLAYER_NAMES.values()], rows, note)
    narrow = len(rows) <= 10 and scenario.type_count <= 3
    return [
        "<h2>The game</h2>",
        f"<p>{escape(rules)}</p>",
        f'<div class="pair">{picture}<div>{table}</div></div>' if narrow else picture + table,
        f'<p class="quiet">Edges: {escape(edges or "none")}.</p>',
    ]


def _edge(scenario: Scenario, index: int) -> str:
    tail, head = edge = scenario.edges[index]
    notes = [f"length {text.exact(scenario.edge_lengths[index])}"] if scenario.edge_lengths else []
    notes += [
        f"closed to {text.closure(closed, type_names(scenario))}"
        for closed in scenario.closed
        if closed["edge"] == edge
    ]
    return f"{tail} → {head}" + (f" ({'; '.join(notes)})" if notes else "")


def _value(sheet: _Sheet, result: Result) -> list[str]:
    rows = [
        ["Played", text.value(result), "Player 1's average when both play the mixes below."],
        [
            "Proved",
            text.interval(*result.proved),
            "No response to these mixes does better, so the game's value lies inside.",
        ],
        [
            "Found",
            text.interval(*result.found),
            "The best responses that were found. Better ones may exist, up to the proved bounds.",
        ],
    ]
    run = (
        f"Status: {result.status}, for a target gap of {text.exact(result.gap)}. "
        f"Method {result.method}, seed {result.seed}, "
        f"{text.count(len(result.history), 'iteration')}, {result.seconds:.2f} s."
    )
    parts = ["<h2>The value</h2>", _table(["What", "Utility", "Meaning"], rows, run)]
    if result.history:
        caption = "Each iteration adds best replies to both mixes, until the two curves meet."
        parts.append(
            sheet.figure("convergence", convergence_figure(result.history), caption=caption)
        )
    return parts


def _mixes(sheet: _Sheet, result: Result) -> list[str]:
    scenario = result.scenario
    parts = ["<h2>How each player mixes</h2>"]
    for player in _PLAYERS:
        mix = likeliest_first(result.mix(player))
        figure = mix_figure(scenario, mix, player, height=320)
        parts += [_heading(player), sheet.figure(f"mix-{player}", figure, caption=MIX_CAPTION)]
        nodes = linked_nodes(scenario, _LISTED_COLUMNS if scenario.type_count == 1 else 3)
        rows = [
            [
                str(rank),
                percent(chance),
                *(" / ".join(rounded_alike(amounts[:, node], amounts.max())) for node in nodes),
            ]
            for rank, (chance, amounts) in enumerate(
                zip(mix.probabilities[:_LISTED_STRATEGIES], mix.allocations, strict=False), 1
            )
        ]
        note = f"Robots after the move{_per_type(scenario)}."
        if len(nodes) < len(scenario.nodes):
            note += f" {len(nodes)} of the {len(scenario.nodes)} nodes."
        if len(rows) < len(mix):
            share = percent(float(mix.probabilities[: len(rows)].sum()))
            note += f" The likeliest {len(rows)} of {len(mix):,} strategies, {share} of the mix."
        header = ["Strategy", "Probability", *(f"Node {scenario.nodes[node]}" for node in nodes)]
        parts.append(_table(header, rows, note))

    nodes, types = linked_nodes(scenario, 3), range(scenario.type_count)
    parts.append("<h2>Where the robots can go</h2>")
    if len(types) > 1:
        options = "".join(f"<option>{escape(name)}</option>" for name in type_names(scenario))
        select = f'<select autocomplete="off">{options}</select>'
        parts.append(f'<p class="screen-only"><label>Robot type {select}</label></p>')
    sets = (
        [
            reachable_figure(scenario, player, index, result.mix(player), nodes=nodes, height=380)
            for index in types
        ]
        for player in _PLAYERS
    )
    return [*parts, sheet.pair("reachable", sets, REACHABLE_CAPTION)]


def _equilibrium(sheet: _Sheet, result: Result) -> list[str]:
    chances = node_chances(result.scenario, result.player1, result.player2)
    simplest = pooled(result)
    responses = ([responses_figure(simplest, player)] for player in _PLAYERS)
    return [
        "<h2>Could a player do better?</h2>",
        sheet.pair("responses", responses, RESPONSES_CAPTION),
        "<h2>Who wins each node</h2>",
        sheet.figure(
            "chances",
            chances_figure(result.scenario, chances.shares),
            caption=chances_caption(chances.exact),
        ),
    ]


def _rule(sheet: _Sheet, scenario: Scenario) -> list[str]:
    if scenario.kind == "cyclic":
        lead = (float(max(scenario.player1.max(), scenario.player2.max())) / 2,)
        extent = view_extent(scenario.ratios, scenario.C, lead)
        figure = interface_figure(
            scenario.ratios, scenario.C, extent=extent, names=type_names(scenario), height=520
        )
        caption = interface_caption(scenario.ratios, scenario.C, lead)
    else:
        figure, caption = ramp_figure(scenario.C, height=340), RAMP_CAPTION
    return ["<h2>How a node is won</h2>", sheet.figure("rule", figure, caption=caption)]


def _ratios(scenario: Scenario) -> str:
    verb = "destroys" if scenario.kind == "cyclic" else "is worth"
    names = type_names(scenario)
    return " ".join(
        f"One {names[index]} {verb} {text.exact(ratio)} {names[(index + 1) % len(names)]}."
        for index, ratio in enumerate(scenario.ratios)
    )


def _per_type(scenario: Scenario) -> str:
    names = " / ".join(type_names(scenario))
    return f", as {names}" if scenario.type_count > 1 else ""


def _heading(player: int) -> str:
    return f'<h3 style="color:{theme.PLAYER_COLOURS[player]}">{theme.PLAYER_NAMES[player]}</h3>'


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], note: str) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    return (
        f"<table><caption>{escape(note)}</caption><thead>{row(header, 'th')}</thead>"
        f"<tbody>{''.join(row(cells, 'td') for cells in rows)}</tbody></table>"
    )
