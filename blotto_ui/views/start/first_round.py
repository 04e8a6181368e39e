"""A round against the equilibrium, and only then what the equilibrium is."""

import streamlit as st

from blotto_core import Scenario
from blotto_ui.frame import shell, state
from blotto_ui.frame.run import same_but
from blotto_ui.style import text
from blotto_ui.views.play import session as play
from blotto_ui.views.play.match import Match
from blotto_ui.views.start import cards

_ANSWERED = "start_answered"
_FEW_NODES = 20


def show(scenario: Scenario) -> None:
    run = state.run()
    run.ensure_started()
    run.wait_briefly()
    result, match = play.opponent(), play.match_for(scenario, 1)
    # The answer stays open while the sliders move, but not for another game.
    answered = state.remembered(_ANSWERED, None)
    is_open = answered is not None and same_but(answered, scenario, "C", "horizon")

    has_many = len(scenario.nodes) > _FEW_NODES
    board, report = st.columns([7, 3] if has_many else [3, 2], gap="medium")
    with board, st.container(gap="xxsmall"):
        st.html(cards.INVITATION)
        play.board(scenario, match, result, compact=True)
    with report, st.container(border=True, gap="xsmall", key="start_report"):
        with st.container(gap="xsmall"):
            if not is_open:
                st.html(cards.score(match) if match.last else cards.rules(scenario))
            if result is None:
                shell.poll(_wait, _is_preparing, version=lambda: run.view().message)
            elif is_open:
                shell.poll(
                    lambda: _answer(match), _is_solving, 2, version=lambda: run.view().version
                )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "Hide the answer" if is_open else "Show the answer",
                key="start_answer",
                type="primary" if match.last and not is_open else "secondary",
                on_click=state.remember,
                args=(_ANSWERED, None if is_open else scenario),
            )
            if not _is_solving() and (result is None or result.status == "stopped"):
                hint = "The solve ended early, so your opponent is not yet at its best."
                st.button("Solve further", on_click=run.go, help=hint)
            elif is_open:
                st.page_link("pages/strategies.py", label="More in Strategies")


def _is_solving() -> bool:
    return state.run().view().active


def _is_preparing() -> bool:
    return _is_solving() and play.opponent() is None


def _wait() -> None:
    job = state.run().view()
    if play.opponent() is not None:  # It turned up after the page had looked.
        st.rerun()
    usual = "Your opponent is studying the game…" if job.active else "The game is not solved yet."
    st.caption(text.markdown(job.message or usual))


def _answer(match: Match) -> None:
    if (result := state.result()) is not None:
        st.html(cards.answer(result, match, refining=_is_solving()))
