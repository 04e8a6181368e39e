"""Charts of a result: its convergence and its mixes."""

import math
import time
from functools import partial

import streamlit as st

from blotto_core import Result
from blotto_ui.figures.convergence import convergence_figure
from blotto_ui.figures.mix import MIX_CAPTION, mix_figure
from blotto_ui.frame import state
from blotto_ui.style import text
from blotto_ui.widgets.chart import chart

_HEATMAP_SECONDS = 2.5
_IN_WORDS = (
    "In each iteration, each player adds the best reply to the other’s mix of plans. "
    "When the lines meet, neither can do better: that is the game’s value."
)
_AT_ONCE = (
    "The very first mixes were already the best: no reply gains against them. "
    "To watch two lines close in, choose Exact (milp)."
)
_IN_SYMBOLS = (
    "The paper’s upper bound is the utility of Player 1’s best reply to Player 2’s mix, and its "
    "lower bound the reverse. The proved band also allows for replies that search missed."
)


def convergence(
    result: Result | None, *, key: str, height: int, upto: int | None = None, symbols: bool = False
) -> None:
    """The best replies closing on the value, beside the pinned one. Without a result, the axes."""
    pinned, history = state.pinned(), result.history if result else ()
    at_once = result is not None and result.status == "proved" and len(history) == 1
    chart(
        lambda: convergence_figure(history, upto=upto, pinned=pinned, symbols=symbols),
        key=key,
        caption=_IN_SYMBOLS if symbols else _AT_ONCE if at_once else _IN_WORDS,
        height=height,
        depends=(result, upto, pinned),
        # A small game is solved before the eye arrives, so its run is shown as it went.
        draw_in=state.run().beginnings if result else None,
    )


def mixes(result: Result) -> None:
    """A heatmap of each player's mix, and below it the pinned result's."""
    _mix_row(_held_back(result), "mix", "mix")
    if (pinned := state.pinned()) is not None and pinned is not result:
        _mix_row(pinned, "pinned_mix", f"pinned mix (C = {text.exact(pinned.scenario.C)})")


def _held_back(result: Result) -> Result:
    """Heatmaps of wide mixes cost more than the rest of a page, so in a run they follow slowly."""
    shown, since = state.remembered("heatmap_result", (result, -math.inf))
    recent = time.monotonic() - since < _HEATMAP_SECONDS
    if recent and shown.scenario is result.scenario and state.run().view().active:
        return shown
    state.remember("heatmap_result", (result, time.monotonic()))
    return result


def _mix_row(result: Result, key: str, title: str) -> None:
    for player, column in enumerate(st.columns(2, gap="medium"), 1):
        mix = result.mix(player)
        with column:
            st.markdown(f"**Player {player}’s {title}**: {text.count(len(mix), 'strategy')}")
            chart(
                partial(mix_figure, result.scenario, mix, player),
                key=f"{key}_{player}",
                caption=MIX_CAPTION,
                height=290,
                depends=result,
            )
