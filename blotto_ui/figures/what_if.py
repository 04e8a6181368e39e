"""What small changes to a game are worth to a player, on the graph and in words."""

from collections.abc import Sequence

import numpy as np

from blotto_core.experiments.changes import Change, Question, new_length, reinforcement
from blotto_core.experiments.what_if import Effect
from blotto_core.game.scenario import Scenario, type_names
from blotto_core.game.validation import arrow
from blotto_ui.figures.analysis.layout import is_open_field
from blotto_ui.figures.analysis.sentences import nodes_in_words
from blotto_ui.figures.drawing import MOST_NUMBERS, Drawing, texts
from blotto_ui.figures.lettering import cut
from blotto_ui.figures.parts import Figure, Trace, filled, type_labels
from blotto_ui.figures.tiles import Tiles
from blotto_ui.style import text, theme

_FEW_EDGES = 8  # With more, those that are of no use get no label.
_MOST_EDGES = {"close": 14, "build": 5}
_NO_USE = {"close": "are worth 0", "build": "would not help"}


def change_in_words(scenario: Scenario, change: Change) -> str:
    """A change as an order, in plain text."""
    if change.tail is None:
        amount = reinforcement(scenario)
        robots = "robot" if amount == 1 else "robots"
        if scenario.type_count > 1:
            robots = type_names(scenario)[change.robot_type]
        return f"Add {text.exact(amount)} {robots} on {nodes_in_words(scenario, [change.node])}"
    edge = edge_in_words(scenario, change)
    if change.question == "close":
        return f"Close {edge} to Player {change.player}"
    if (scenario.nodes[change.tail], scenario.nodes[change.node]) in scenario.edges:
        return f"Open {edge} to all"
    length = new_length(scenario)
    return f"Build {edge}" + f" (length {text.exact(length)})" * bool(scenario.edge_lengths)


def edge_in_words(scenario: Scenario, change: Change) -> str:
    names = scenario.nodes
    return arrow(*(cut(names[end or 0], 16, names) for end in (change.tail, change.node)))


def size_in_words(effect: Effect) -> str:
    """An effect's size, without digits that its bounds leave open; "?" if it is unknown."""
    if effect.certainty == "unknown":
        return "?"
    exact = effect.proved[1] - effect.proved[0] <= 1e-3 * abs(effect.size)
    sign = "+" * (effect.size > 0 and effect.change.question != "close")
    if exact or effect.certainty == "none":
        return sign + text.number(effect.size, 3)
    return f"≈{sign}{text.number(effect.size, 2)}"


def certainty_in_words(effect: Effect) -> str:
    low, high = text.bounds(*effect.proved)
    return {
        "proved": f"Proved to lie between {low} and {high}.",
        "estimated": f"Estimated by search. Only proved to lie between {low} and {high}.",
        "none": "Proved to make no difference.",
        "unknown": f"Unknown: smaller than the bounds can tell. It lies between {low} and {high}.",
    }[effect.certainty]


def what_if_figure(
    scenario: Scenario,
    question: Question,
    player: int,
    effects: Sequence[Effect],
    *,
    height: int = 330,
) -> Figure:
    """The graph with the effects, which come best first, on its edges or nodes.

    A label's customdata is its change, as [player or 0, node, tail or -1, robot type].
    """
    on_edges = question != "reinforce"
    picture = Tiles(scenario) if is_open_field(scenario) else Drawing(scenario, airy=on_edges)
    hover = [""] * len(scenario.nodes)
    if isinstance(picture, Tiles):
        traces = [picture.backgrounds(), *_on_nodes(picture, player, effects, height)]
    elif on_edges:
        traces = [*picture.edges(faint=bool(effects)), picture.discs()]
        traces += _on_edges(picture, question, player, effects)
    else:
        traces = [*picture.edges(), picture.discs(), *_on_nodes(picture, player, effects, height)]
    figure = picture.figure(traces, hover, height)
    # The nodes' own hover text would take the clicks that are meant for the labels.
    figure["data"][-1]["hoverinfo"] = "skip" if effects else "text"
    return figure


def _on_edges(
    drawing: Drawing, question: Question, player: int, effects: Sequence[Effect]
) -> list[Trace]:
    shown, most = effects, _MOST_EDGES[question]
    if len(effects) > _FEW_EDGES:
        telling = [each for each in effects if _helps(each) or each.certainty == "unknown"]
        shown = telling[:most]
        drawing.note = f"The other edges that were tried {_NO_USE[question]}."
        if len(telling) > most:
            drawing.note = f"The best {most} of {len(effects)} are drawn."
    if not shown:
        return []
    tails = np.array([each.change.tail for each in shown])
    heads = np.array([each.change.node for each in shown])
    sizes = _strengths(shown)
    bends = np.full(len(shown), 0.14)
    arrows = drawing.arrows(tails, heads, bends, sizes)
    traces = []
    dash = "dot" if question == "build" else "solid"
    for chosen, colour in ((sizes == 0, theme.NEUTRAL), (sizes > 0, theme.PLAYER_COLOURS[player])):
        if (chosen := chosen & (tails != heads)).any():
            traces += arrows.some(chosen).traces(
                colour, 1.5 + np.ceil(5 * sizes[chosen]), dash=dash
            )
    font = {"size": 18 if len(shown) <= 8 else 14}
    captions = [_label(effect) for effect in shown]
    return [*traces, arrows.labels(captions, textfont=font, **_clickable(drawing.scenario, shown))]


def _on_nodes(
    picture: Drawing | Tiles, player: int, effects: Sequence[Effect], height: int
) -> list[Trace]:
    """On each node the best of its effects: of the types added there, or the edges into it."""
    scenario = picture.scenario
    shown = list({effect.change.node: effect for effect in reversed(effects)}.values())[::-1]
    if not shown:
        return []
    nodes, sizes = np.array([effect.change.node for effect in shown]), _strengths(shown)
    few = len(scenario.nodes) <= MOST_NUMBERS
    if isinstance(picture, Tiles):
        shapes, places, font = picture.outlines(), picture.at(0.5, 0.5), 16 if few else 11
    else:
        shapes, places = picture.circles(), picture.centres
        font = max(14, picture.font_size(height))
    shades = np.ceil(4 * sizes) / 8
    traces = [
        filled(shapes[nodes[shades == shade]], theme.rgba(theme.PLAYER_COLOURS[player], shade))
        for shade in np.unique(shades[shades > 0])
    ]
    captions = [_label(effect) for effect in shown]
    if few and scenario.type_count > 1 and shown[0].change.tail is None:
        names = type_labels(scenario, 8)
        captions = [
            caption + f"<br>{names[effect.change.robot_type]}" * effect.known
            for caption, effect in zip(captions, shown, strict=True)
        ]
    if not few and isinstance(picture, Drawing):
        captions[MOST_NUMBERS:] = [""] * len(captions[MOST_NUMBERS:])
    settings = _clickable(scenario, shown)
    return [*traces, texts(places[nodes], captions, textfont={"size": font}, **settings)]


def _helps(effect: Effect) -> bool:
    return effect.known and effect.size > 0


def _strengths(effects: Sequence[Effect]) -> np.ndarray:
    sizes = np.array([effect.size * _helps(effect) for effect in effects])
    return sizes / (sizes.max() or 1.0)


def _label(effect: Effect) -> str:
    return f"<b>{size_in_words(effect)}</b>" if _helps(effect) else size_in_words(effect)


def _clickable(scenario: Scenario, effects: Sequence[Effect]) -> Trace:
    changes = [effect.change for effect in effects]
    return {
        # Plotly finds a point by its marker, so an unseen one makes the whole label a target.
        **{"mode": "markers+text", "marker": {"size": 1, "opacity": 0}, "meta": "effects"},
        "customdata": [
            [each.player or 0, each.node, -1 if each.tail is None else each.tail, each.robot_type]
            for each in changes
        ],
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{text.plotly(change_in_words(scenario, effect.change))}</b><br>"
            + certainty_in_words(effect).replace(". ", ".<br>")
            for effect in effects
        ],
    }
