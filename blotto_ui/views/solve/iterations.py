"""Looking at one iteration of a solve: the scrubber, the subgame and the best replies."""

from functools import partial

import streamlit as st

from blotto_core import Result
from blotto_ui.figures.convergence import convergence_figure
from blotto_ui.figures.parts import Figure
from blotto_ui.figures.subgame import payoff_figure, reply_figure
from blotto_ui.frame import state
from blotto_ui.style import text
from blotto_ui.widgets import slider
from blotto_ui.widgets.chart import chart

_KEY = "scrubber"
_MOST_STOPS = 300
_HEIGHT = 270


def chosen(result: Result) -> int | None:
    """The iteration, from 1, that the user has scrubbed back to. None follows the latest."""
    requests = state.run().requests
    for choice in slider.new_choice(_KEY):
        state.remember(_KEY, (requests, int(choice) if choice < len(result.history) else None))
    chosen_after, iteration = state.remembered(_KEY, (None, None))
    return iteration if chosen_after == requests else None


def scrubber(result: Result, iteration: int | None) -> None:
    last = len(result.history)
    slider.show(
        "Iteration",
        iteration or last,
        [*range(1, last, last // _MOST_STOPS + 1), last],
        key=_KEY,
        limits=(1, last),
        hint=f"of {last}",
        help="Drag back to see an earlier iteration.",
        whole=True,
    )


def details(result: Result, iteration: int | None) -> None:
    """The subgame and the two best replies of that iteration, or of the nearest one kept."""
    job = state.run().view()
    wanted = iteration or len(result.history)
    same_run = job.item is not None and job.item.result.scenario is result.scenario
    kept = [index for index in job.item.recorded if index < wanted] if same_run else []
    if job.active and iteration is None and not state.run().stepping:
        st.info("Pause, step or drag back to look inside an iteration.")
        return
    if not kept:
        if same_run:
            st.info("A saved result holds no subgames. Press Step to see them.")
        return
    index = kept[-1]
    row, subgame = result.history[index], job.item.subgame(index)
    note = ""
    if index + 1 != wanted and result.history[wanted - 1].phase == "proof":
        note = f" Iteration {wanted} only narrows the proved band."
    elif index + 1 != wanted:
        note = f" Iteration {wanted}’s own subgame was not kept."
    st.markdown(
        f"**Iteration {index + 1}** solves the {subgame.sizes[0]} × {subgame.sizes[1]} game of the "
        f"plans so far, worth {text.number(row.expected_utility)}. With a new plan, Player 1 could "
        f"get {text.number(row.U_u)}, and Player 2 could hold Player 1 to "
        f"{text.number(row.U_l)}.{note}"
    )
    depends = job.item.pickled_subgames[index], result.scenario
    bounds, matrix, *replies = st.columns([4, 4, 3, 3])
    with bounds:
        chart(
            lambda: _without_legend(convergence_figure(result.history, upto=wanted, symbols=False)),
            key="progress",
            caption="What Player 1’s (blue) and Player 2’s (orange) best replies have got.",
            height=_HEIGHT,
            depends=(result, wanted),
        )
    with matrix:
        chart(
            partial(payoff_figure, subgame),
            key="subgame",
            caption="The plans so far: blue cells favour Player 1, orange Player 2.",
            height=_HEIGHT,
            depends=depends,
        )
    for player, column in enumerate(replies, 1):
        with column:
            chart(
                partial(reply_figure, result.scenario, subgame, player),
                key=f"reply_{player}",
                caption=f"The best reply found to Player {3 - player}’s mix.",
                height=_HEIGHT,
                depends=depends,
            )


def _without_legend(figure: Figure) -> Figure:
    return figure | {"layout": figure["layout"] | {"showlegend": False}}
