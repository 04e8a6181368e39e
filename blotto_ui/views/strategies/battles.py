"""Sample battles: each player draws a plan from their mix, and the robots play it out."""

from dataclasses import dataclass, field
from html import escape

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from blotto_core import Result, Scenario
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import draws
from blotto_core.game.payoff import node_outcomes
from blotto_ui.figures.analysis.sentences import battle_sentences, plan_sentences
from blotto_ui.figures.sketch import Sketch
from blotto_ui.style import text
from blotto_ui.views.strategies import choices, pictures
from blotto_ui.views.strategies.panels import kept

_MANY = 100


@dataclass
class Series:
    """The battles fought in one game. ``plans`` are both players' in the last one."""

    rng: np.random.Generator = field(default_factory=np.random.default_rng)
    count: int = 0
    total: float = 0.0
    plans: tuple[Floats, ...] = ()

    def fight(self, result: Result, battles: int = 1) -> None:
        first, second = (draws(result.mix(player), self.rng, battles) for player in (1, 2))
        scenario = result.scenario
        self.total += float((node_outcomes(scenario, first, second) @ scenario.node_weights).sum())
        self.count += battles
        self.plans = (first[-1], second[-1])


def show(result: Result, toolbar: DeltaGenerator) -> None:
    series = kept("battles", (result.scenario, result.status == "stopped"), Series)
    with toolbar:
        one = st.button("Play a battle", type="primary", icon=":material/swords:")
        many = st.button(f"Play {_MANY}", icon=":material/fast_forward:")
    if one or many or not series.count:
        series.fight(result, _MANY if many else 1)
    flows = {
        player: choices.flows(result.scenario, player, plan, player)
        for player, plan in enumerate(series.plans, 1)
    }
    found = {player: moved for player, moved in flows.items() if moved is not None}
    if len(found) == 2:
        # A result that is still being refined must not begin the battle again.
        shown = (series.rng, series.count)
        pictures.show(kept("battle", shown, lambda: _battle(result, series, found)), "battle")


def _battle(result: Result, series: Series, flows: dict[int, Floats]) -> str:
    scenario = result.scenario
    outcomes = node_outcomes(scenario, *series.plans)
    wins, sides = battle_sentences(scenario, outcomes), []
    for player, plan in enumerate(series.plans, 1):
        (sentence,) = plan_sentences(scenario, player, plan[None], result.mix(3 - player))
        points = np.maximum(outcomes * (3 - 2 * player), 0) @ scenario.node_weights
        sides.append(
            f'<p><b class="player-{player}">Player {player} draws:</b> {escape(sentence)}<br>'
            f'<span class="verdict">{escape(wins[player])}, for a score of '
            f"<b>{text.number(float(points), 3)}</b>.</span></p>"
        )
    sketch, verdict = Sketch(scenario, 720, 440), _verdict(scenario, outcomes)
    average = text.number(series.total / series.count, 2)
    return (
        f'<div class="battle"><div tabindex="0">{sketch.battle(flows, outcomes, verdict)}</div>'
        f"<div><h2>Battle {series.count:,}</h2>{''.join(sides)}"
        f'<p class="verdict score">{verdict}</p>'
        f'<p class="verdict">Player 1’s average lead so far is <b>{average}</b>. Over many battles '
        f"it nears the value, <b>{text.figure(result)}</b>.</p>"
        f'<p class="note">{sketch.key} A lead of less than C wins part of a node.</p></div></div>'
    )


def _verdict(scenario: Scenario, outcomes: Floats) -> str:
    lead = float(outcomes @ scenario.node_weights)
    if abs(lead) <= 1e-6 * scenario.node_weights.sum():
        return "A draw"
    return f"Player {1 if lead > 0 else 2} wins by {text.number(abs(lead), 3)}"
