"""A result as one HTML file, with interactive figures that need no network."""

import math
from collections.abc import Mapping, Sequence
from html import escape

from blotto_core import Result, Scenario
from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import type_names
from blotto_core.game.validation import arrow
from blotto_ui.figures.analysis.focus import linked_nodes, pooled
from blotto_ui.figures.analysis.layout import is_complete
from blotto_ui.figures.analysis.mixes import likeliest_first
from blotto_ui.figures.analysis.payoffs import node_chances
from blotto_ui.figures.convergence import convergence_figure
from blotto_ui.figures.graph import chances_caption, chances_figure, graph_figure
from blotto_ui.figures.interface import interface_caption, interface_figure, view_extent
from blotto_ui.figures.mix import MIX_CAPTION, mix_figure
from blotto_ui.figures.parts import percent
from blotto_ui.figures.ramp import RAMP_CAPTION, ramp_figure
from blotto_ui.figures.reachable import REACHABLE_CAPTION, reachable_figure
from blotto_ui.figures.responses import RESPONSES_CAPTION, responses_figure
from blotto_ui.style import text, theme
from blotto_ui.views.files.sheet import Sheet, heading, table

_PLAYERS = (1, 2)
_LISTED_EDGES = 200
_LISTED_STRATEGIES = 8
_PAGE_LETTERS = 88
_LONGEST_NAME_LINE = 24


def handout_html(result: Result) -> str:
    """The game, its value, what is proved of it, and both mixes, as a self-contained page."""
    scenario, sheet = result.scenario, Sheet()
    return sheet.page(
        scenario.name,
        [
            f'<p class="quiet">A Colonel Blotto game: {escape(text.summary(scenario))}.</p>',
            f'<p class="verdict {result.status}">{escape(text.outcome(result))}</p>',
            *game_section(sheet, scenario),
            *solution_sections(sheet, result),
        ],
    )


def solution_sections(sheet: Sheet, result: Result) -> list[str]:
    return [
        *_value(sheet, result),
        *_mixes(sheet, result),
        *_equilibrium(sheet, result),
        *_rule(sheet, result.scenario),
    ]


def game_section(sheet: Sheet, scenario: Scenario) -> list[str]:
    rules = (
        f"Both players move at once. {text.movement(scenario)} "
        f"A lead of C = {text.exact(scenario.C)} wins a node's whole worth, and a smaller lead "
        "wins part of it. The utility is what player 1 wins minus what player 2 wins. "
        f"{text.ratios(scenario)}"
    )
    columns = {"Worth": [text.exact(worth) for worth in scenario.node_weights]} | {
        name: [
            " / ".join(text.number(each, 6) for each in node) for node in scenario.start(player).T
        ]
        for player, name in theme.PLAYER_NAMES.items()
    }
    picture = sheet.figure(
        "game", graph_figure(scenario), caption="The bars in each node are the robots at the start."
    )
    starts = node_table(scenario, columns, f"Robots at the start{per_type(scenario)}.")
    is_short = len(scenario.nodes) <= 10 and scenario.type_count <= 3
    narrow = is_short and _letters(scenario, columns) <= _PAGE_LETTERS / 2
    return [
        "<h2>The game</h2>",
        f"<p>{escape(rules)}</p>",
        f'<div class="pair">{picture}<div>{starts}</div></div>' if narrow else picture + starts,
        f'<p class="quiet">Edges: {escape(_edges(scenario))}.</p>',
    ]


def _edges(scenario: Scenario) -> str:
    """Two edges that differ only in direction are listed as one."""
    if is_complete(scenario) and not (scenario.edge_lengths or scenario.closed):
        return "from every node to every other"
    places = {edge: index for index, edge in enumerate(scenario.edges)}
    listed: list[str] = []
    while places and len(listed) < _LISTED_EDGES:
        tail, head = edge = next(iter(places))
        notes, back = _edge_notes(scenario, places.pop(edge)), places.get((head, tail))
        if both_ways := back is not None and _edge_notes(scenario, back) == notes:
            del places[head, tail]
        listed.append(arrow(tail, head, both_ways=both_ways) + notes)
    return ", ".join(listed or ["none"]) + (f", and {len(places):,} more" if places else "")


def _edge_notes(scenario: Scenario, index: int) -> str:
    notes = [f"length {text.exact(scenario.edge_lengths[index])}"] if scenario.edge_lengths else []
    notes += [
        f"closed to {text.closure(closed, type_names(scenario))}"
        for closed in scenario.closed
        if closed["edge"] == scenario.edges[index]
    ]
    return f" ({'; '.join(notes)})" if notes else ""


def _value(sheet: Sheet, result: Result) -> list[str]:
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
    parts = ["<h2>The value</h2>", table(["What", "Utility", "Meaning"], rows, run)]
    if result.history:
        caption = "Each iteration adds best replies to both mixes, until the two curves meet."
        parts.append(
            sheet.figure("convergence", convergence_figure(result.history), caption=caption)
        )
    return parts


def _mixes(sheet: Sheet, result: Result) -> list[str]:
    scenario = result.scenario
    parts = ["<h2>How each player mixes</h2>"]
    for player in _PLAYERS:
        mix = likeliest_first(result.mix(player))
        figure = mix_figure(scenario, mix, player, height=320)
        parts += [heading(player), sheet.figure(f"mix-{player}", figure, caption=MIX_CAPTION)]
        most = max(2, min(_LISTED_STRATEGIES, 12 // scenario.type_count))
        columns = {
            f"No. {rank + 1} ({percent(chance)})": robots_by_node(mix.allocations[rank])
            for rank, chance in enumerate(mix.probabilities[:most])
        }
        while len(columns) > 2 and _letters(scenario, columns) > _PAGE_LETTERS:
            columns.popitem()
        listed = mix.probabilities[: len(columns)]
        note = f"Robots after the move in each strategy{per_type(scenario)}."
        if len(listed) < len(mix):
            share = percent(float(listed.sum()))
            note += f" The likeliest {len(listed)} of {len(mix):,} strategies, {share} of the mix."
        parts.append(node_table(scenario, columns, note))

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


def _equilibrium(sheet: Sheet, result: Result) -> list[str]:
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


def _rule(sheet: Sheet, scenario: Scenario) -> list[str]:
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


def per_type(scenario: Scenario) -> str:
    names = " / ".join(type_names(scenario))
    return f", as {names}" if scenario.type_count > 1 else ""


def as_printed(allocation: Floats) -> Floats:
    """Amounts to the place that gives the largest three digits."""
    return allocation.round(max(0, 2 - math.floor(math.log10(allocation.max() or 1.0))))


def robots_by_node(allocation: Floats) -> list[str]:
    return [" / ".join(text.number(each, 12) for each in node) for node in as_printed(allocation).T]


def _letters(scenario: Scenario, columns: Mapping[str, Sequence[str]]) -> int:
    """The width that a `node_table` needs, with its headings and amounts broken at spaces."""
    words = (" ".join([title, *cells]).split() for title, cells in columns.items())
    names = min(max(map(len, scenario.nodes)), _LONGEST_NAME_LINE)
    return names + 2 + sum(max(map(len, column)) + 2 for column in words)


def node_table(scenario: Scenario, columns: Mapping[str, Sequence[str]], note: str) -> str:
    """A row for every node, since a page can be long but not wide."""
    return table(["Node", *columns], zip(scenario.nodes, *columns.values(), strict=True), note)
