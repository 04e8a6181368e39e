"""Play: move the robots yourself, against one of three opponents."""

import streamlit as st

from blotto_core import Result
from blotto_ui.frame import shell, state
from blotto_ui.views.play import panels, session

scenario = shell.page("Play", c_control=True)
state.run().ensure_started()
state.run().wait_briefly()
result = session.opponent()

with st.container(key="play"):
    board, report = st.columns([3, 2], gap="medium")
with report, st.container(key="play_report", gap="xsmall"):
    with st.container(key="play_choices", gap="xxsmall"):
        match = panels.choose_match(scenario)
    with board:
        session.board(scenario, match, result, session.seat().character)
    with st.container(key="play_score", gap="xxsmall"):
        panels.scoreboard(match, result)
        if match.scores and result is not None:
            panels.running_average(match, result)
    with st.container(key="play_round", gap="xxsmall"):
        panels.caveat(result)
        panels.last_round(match)

with st.container():
    if match.scores and result is not None:
        panels.exploitation(scenario, match, result)


def begin_once_solved(_: Result) -> None:
    if result is None and session.opponent() is not None:
        st.rerun()


shell.live_result(begin_once_solved, final=True)
