"""The opening view: a few plans in pictures and words, what that costs, and who wins where."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from blotto_core import Mix, Result
from blotto_core.engine.records import SimpleMix
from blotto_ui.figures import graph
from blotto_ui.figures.analysis.mixes import likeliest_first
from blotto_ui.figures.analysis.payoffs import node_chances
from blotto_ui.figures.analysis.sentences import plan_sentences
from blotto_ui.figures.parts import percent
from blotto_ui.figures.simplicity import COST_CAPTION, cost_figure
from blotto_ui.figures.sketch import Sketch
from blotto_ui.frame import state
from blotto_ui.frame.sticky import sticky
from blotto_ui.jobs import JobView
from blotto_ui.jobs.simplifying import simple_mixes
from blotto_ui.style import text, theme
from blotto_ui.views.strategies import errand, pictures
from blotto_ui.views.strategies.panels import kept
from blotto_ui.widgets import slider
from blotto_ui.widgets.chart import chart

_COUNTS = (1, 2, 3, 4, 6, 8, 12, 24)
_USUAL_COUNT = 3
_COUNT_KEY = "plan_count"
_HEIGHT = 400
_MOST_LARGE_CARDS = 3


@dataclass
class Search:
    """One player's simple mixes so far, and the counts that were last asked for."""

    found: dict[int, SimpleMix] = field(default_factory=dict)
    order: tuple[int, ...] = ()

    def aim(self, chosen: int, counts: Sequence[int]) -> None:
        """Put the chosen count first. A search that is under way changes only if it must."""
        missing = [count for count in counts if count not in self.found]
        under_way = [count for count in self.order if count in missing]
        if set(missing) - set(under_way) or chosen in under_way[1:]:
            self.order = tuple(sorted(missing, key=lambda count: count != chosen))


def show(result: Result, toolbar: DeltaGenerator) -> None:
    with toolbar:
        player = sticky(
            st.segmented_control,
            "Whose plans",
            "plans-player",
            1,
            options=[1, 2],
            format_func=theme.PLAYER_NAMES.get,
            required=True,
            label_visibility="collapsed",
        )
        place = st.container(key="plan_slider")
    plans, winners = st.columns([9, 3.6], gap="medium")
    with winners:
        _winners(result)
    size = len(result.mix(player))
    count = _choose_count(place, size)
    search = kept(f"search_{player}", (result.scenario, result.status == "stopped"), Search)
    search.aim(count, [each for each in _COUNTS if each < size])

    def draw(job: JobView) -> None:
        search.found |= job.item or {}
        _plans(result, player, count, search.found, job)

    with plans:
        if search.order:
            wanted = {"player": player, "counts": search.order}
            errand.show("plans", result, simple_mixes, wanted, draw, unasked=True)
        else:
            draw(JobView("done"))


def _counts(size: int) -> list[int]:
    """The slider's stops for a mix of that size. The whole mix is one, if it can be shown."""
    return [count for count in _COUNTS if count < size] + [size] * (size <= _COUNTS[-1])


def _choose_count(place: DeltaGenerator, size: int) -> int:
    for choice in slider.new_choice(_COUNT_KEY):
        state.remember(_COUNT_KEY, choice)
    counts, wanted = _counts(size), state.remembered(_COUNT_KEY, _USUAL_COUNT)
    count = max(count for count in counts if count <= wanted)
    if len(counts) > 1:
        with place:
            slider.show(
                "Plans",
                count,
                counts,
                key=_COUNT_KEY,
                limits=(1, counts[-1]),
                whole=True,
                help=f"The most plans to choose from. The full mix has {size:,}.",
            )
    return count


def _winners(result: Result) -> None:
    compute = partial(node_chances, result.scenario, result.player1, result.player2)
    chances = kept("chances_1", result, compute)
    chart(
        partial(graph.chances_figure, result.scenario, chances.shares, height=_HEIGHT),
        key="who_wins",
        caption=graph.chances_caption(chances.exact),
        depends=result,
    )


def _plans(
    result: Result, player: int, count: int, found: Mapping[int, SimpleMix], job: JobView
) -> None:
    whole = result.mix(player)
    best = best_so_far(result, player, found)
    simple = best.get(count) if count < len(whole) else None
    cards, curve = st.columns([6.3, 2.7], gap="small") if len(whole) > 1 else (st.container(), None)
    with cards:
        mix = simple.mix if simple else whole
        body = kept(
            "cards", (result.scenario, mix, count), partial(_cards, result, player, mix, count)
        )
        pictures.show(_headline(result, player, count, simple, job) + body, "plans")
    if curve is not None:
        costs: dict[int, float | None] = dict.fromkeys(_counts(len(whole)))
        costs |= {size: cost(result, player, each.found) for size, each in best.items()}
        costs[len(whole)] = cost(result, player, result.found[player - 1])
        with curve:
            chart(
                partial(cost_figure, costs, player, count, height=_HEIGHT),
                key="simplicity",
                caption=COST_CAPTION,
                depends=(costs, player, count),
            )


def cost(result: Result, player: int, utility: float) -> float:
    """How far player 1's ``utility`` falls short of the value, for that player."""
    short = (result.value - utility) * (1 if player == 1 else -1)
    return max(0.0, round(short, text.places(result) - 1 if text.is_exact(result) else 9))


def best_so_far(
    result: Result, player: int, found: Mapping[int, SimpleMix]
) -> dict[int, SimpleMix]:
    """For each count, the best mix found of at most that many plans."""
    counts = sorted(count for count in found if count < len(result.mix(player)))
    return {
        count: min(
            (found[fewer] for fewer in counts if fewer <= count),
            key=lambda simple: cost(result, player, simple.found),
        )
        for count in counts
    }


def _headline(
    result: Result, player: int, count: int, simple: SimpleMix | None, job: JobView
) -> str:
    size, who = len(result.mix(player)), f'<b class="player-{player}">Player {player}</b>'
    if count >= size:
        title = (
            f"{who} picks one of {size} plans at random" if size > 1 else f"{who} needs one plan"
        )
        note = "This is the whole mix" + (", so far." if result.status == "stopped" else ".")
    elif simple is None:
        title = f"The likeliest {count} of {who}’s {size:,} plans"
        busy = "Looking for the best few…" if job.active else "No better few could be found."
        note = escape(f"{busy} {job.message}")
    else:
        lost, most = (cost(result, player, each) for each in (simple.found, simple.proved))
        plans = text.count(len(simple.mix), "plan")
        points = text.number(lost, 2)
        loss = {"0": "nothing", "1": "1 point a battle"}.get(points, f"{points} points a battle")
        title = f"With {plans}, {who} gives up {loss}"
        reply = "the best reply"
        if most - lost > 1e-5 * result.scenario.node_weights.sum():
            reply += f" found (proved: at most {text.bounds(0, most)[1]})"
        note = f"The best few found, in place of all {size:,}, against {reply}."
    return f'<h2>{title}</h2><p class="note">{note}</p>'


def _cards(result: Result, player: int, mix: Mix, count: int) -> str:
    scenario, mix = result.scenario, likeliest_first(mix)
    plans = mix.allocations[:count]
    small = len(plans) > _MOST_LARGE_CARDS
    width = 180 if small else {1: 420, 2: 270}.get(len(plans), 180)
    sketch = Sketch(scenario, width, 105 if small else 200)
    sentences = plan_sentences(scenario, player, plans, result.mix(3 - player))
    cards = []
    for chance, sentence, picture in zip(
        mix.probabilities, sentences, sketch.plans(player, plans, sentences), strict=False
    ):
        words = f'<b class="player-{player}">{escape(percent(chance))}</b> {escape(sentence)}'
        cards.append(f"<li>{picture}<p>{words}</p></li>")
    return (
        f'<ol class="plans{" small" * small}" tabindex="0" aria-label="Plans, likeliest first">'
        f'{"".join(cards)}</ol><p class="note">{sketch.key}</p>'
    )
