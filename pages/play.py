"""Play: move the robots yourself, against the equilibrium."""

import streamlit as st

from blotto_core import Result
from blotto_ui.frame import shell, state
from blotto_ui.views.play import panels, session

scenario = shell.page("Play", c_control=True)
state.run().ensure_started()
state.run().wait_briefly()
result = session.opponent()

board, report = st.columns([3, 2], gap="medium")
with report:
    match = panels.choose_side(scenario)
with board:
    session.board(scenario, match, result)
with report:
    panels.scoreboard(match, result)
    panels.last_round(match)

with st.container():
    if match.scores and result is not None:
        average, exploitation = st.columns(2, gap="large")
        with average:
            panels.running_average(match, result)
        with exploitation:
            panels.exploitation(scenario, match, result)


def begin_once_solved(_: Result) -> None:
    if result is None and session.opponent() is not None:
        st.rerun()


shell.live_result(begin_once_solved, final=True)
