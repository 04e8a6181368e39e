"""What Start says before a round, after it, and as the answer. All of it is HTML."""

from collections.abc import Sequence
from html import escape

import numpy as np

from blotto_core import Mix, Result, Scenario
from blotto_core.game.arrays import Floats
from blotto_core.game.scenario import type_names
from blotto_ui.figures.analysis.mixes import likeliest_first
from blotto_ui.figures.lettering import fitted, text_width
from blotto_ui.figures.parts import percent, rounded_alike
from blotto_ui.style import text, theme
from blotto_ui.views.play.match import Match
from blotto_ui.views.play.session import verdicts_of

INVITATION = '<h2 class="blotto-lead">You are blue. Move your robots, and play a round.</h2>'
_PLANS_OF_FEW_NODES, _PLANS_OF_MANY_NODES = 6, 3
_MOST_NUMBERS = 10
_MOST_BARS = 60
_TABLE_WIDTH, _UPRIGHT_LENGTH = 20, 8  # In font sizes.


def rules(scenario: Scenario) -> str:
    points = "The nodes differ in worth. " * bool(np.ptp(scenario.node_weights))
    steps = (
        f"You and your opponent move at the same moment. {text.movement(scenario)}",
        f"The stronger force wins a node: all of it with a lead of C = {text.exact(scenario.C)}, "
        f"and a part with less. {text.ratios(scenario)}",
        f"{points}You score what you win, minus what you lose.",
    )
    items = "".join(f"<li>{escape(step)}</li>" for step in steps)
    return _card(f"<h3>Can you outguess the computer?</h3><ol>{items}</ol>")


def score(match: Match) -> str:
    """The last round, and the question that the answer settles."""
    assert match.last is not None
    sides = [verdict.side for verdict in verdicts_of(match.scenario, match.last)]
    average = float(np.mean(match.scores))
    so_far = f"Your average over {len(match.scores)} rounds is {text.signed(average)}."
    return _card(
        f"{_figure(f'Round {match.last.number}: you score', text.signed(match.last.score))}"
        f"<p>You won {text.count(sides.count(1), 'node')}, and lost {sides.count(-1)}. "
        f"{so_far * (len(match.scores) > 1)}</p>"
        "<h3>Was that luck?</h3>"
        "<p>Try again, or take a guess: what would a perfect player average here?</p>"
    )


def answer(result: Result, match: Match, *, refining: bool) -> str:
    mix = likeliest_first(result.player1)
    value = text.figure(result)
    value = f"+{value}" if value[0].isdigit() and value != "0" else value
    known = {
        "proved": "Proved" if text.is_exact(result) else f"Proved to {text.margin(result)}",
        "estimated": f"Estimated by search, and proved to {text.margin(result)}",
        "stopped": f"Only proved to {text.margin(result)}",
    }[result.status] + (", still refining" if refining else "")
    own = ""
    if match.expected:
        own = f" Without luck, your last plan averages {text.signed(match.expected[-1])}."
    title, meaning = "With best play, you average", "That is the game’s <b>value</b>."
    how = f"<b>Be hard to guess.</b> Draw at random from {len(mix):,} plans"
    if result.status == "stopped":
        title, meaning = "The best play found averages", "The game’s <b>value</b> is not settled."
        how = f"The mix so far has {text.count(len(mix), 'plan')}"
    elif len(mix) == 1:
        how = "One plan is enough"
    count = _PLANS_OF_FEW_NODES if len(result.scenario.nodes) <= 5 else _PLANS_OF_MANY_NODES
    how += f". The likeliest {count}:" if len(mix) > count else ":"
    return _card(
        f"{_figure(title, value)}"
        f"<p>{meaning} <small>{known}.</small>{own}</p>"
        f"<p>{how}</p>{_plans(result.scenario, mix, count)}",
        announcement="" if refining else text.outcome(result),
    )


def _plans(scenario: Scenario, mix: Mix, count: int) -> str:
    """A row per plan, with a bar for each node, or for the fullest ones of a large graph."""
    shown = mix.allocations[:count]
    nodes = np.sort(np.argsort(-shown.sum(axis=(0, 1)), kind="stable")[:_MOST_BARS])
    tallest = float(shown.sum(axis=1).max()) or 1.0
    few, one_type = len(nodes) <= _MOST_NUMBERS, scenario.type_count == 1
    colours = [theme.PLAYER_COLOURS[1]] if one_type else theme.TYPE_COLOURS
    names = type_names(scenario)

    def cell(node: int, amounts: Floats) -> str:
        numbers = rounded_alike(amounts, tallest / 10 if len(nodes) > 5 else tallest)
        bars = "".join(
            f'<i style="height:{100 * amount / tallest:.0f}%;background:{colour}"></i>'
            for amount, colour in zip(amounts, colours, strict=False)
        )
        robots = numbers if one_type else map(" ".join, zip(numbers, names, strict=True))
        tip = escape(f"Node {scenario.nodes[node]}: {', '.join(robots)}")
        number = numbers[0] if few and one_type else ""
        return f'<td title="{tip}"><div>{bars}</div>{number}</td>'

    if few:
        heads = _headings(scenario.nodes)
    else:
        which = "All" if len(nodes) == len(scenario.nodes) else "The fullest"
        heads = f'<th colspan="{len(nodes)}">{which} {len(nodes)} nodes</th>'
    rows = "".join(
        f'<tr><th scope="row">{escape(percent(chance))}</th>'
        f"{''.join(cell(node, plan[:, node]) for node in nodes)}</tr>"
        for chance, plan in zip(mix.probabilities, shown, strict=False)
    )
    legend = " ".join(
        f'<span style="color:{colour}">■</span> {escape(name)}'
        for name, colour in zip(names, colours, strict=False)
    )
    return (
        f'<table class="blotto-plans" data-wide-cells="{len(nodes) <= 5}">'
        f"{'' if one_type else f'<caption>{legend}</caption>'}"
        f"<tr><th>{'Node' if few else 'Chance'}</th>{heads}</tr>{rows}</table>"
    )


def _headings(names: Sequence[str]) -> str:
    """The nodes' names, upright where many long ones would leave a few letters of each."""
    room, style = _TABLE_WIDTH / len(names), ""
    if len(names) <= 5:
        room *= 0.9  # Or cut names would touch.
    elif max(map(text_width, names)) > room:
        room, style = _UPRIGHT_LENGTH, ' class="upright"'
    return "".join(
        f'<th title="{escape(name)}"><span{style}>{escape(fitted(name, room, names))}</span></th>'
        for name in names
    )


def _figure(label: str, number: str) -> str:
    return f'<h3>{label} <b class="blotto-big">{number}</b></h3>'


def _card(body: str, announcement: str = "") -> str:
    return f'<div class="blotto-card" data-announcement="{escape(announcement)}">{body}</div>'
