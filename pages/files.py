"""Open a game, a graph or tables; share the current game as a link or as files."""

import streamlit as st

from blotto_ui.frame import shell
from blotto_ui.views.files import opening, sharing

scenario = shell.page("Files")
incoming, outgoing = st.columns([9, 4], gap="medium")

with incoming:
    opening.show()

with outgoing:
    sharing.show_link(scenario)
    st.markdown("**Download**")
    sharing.show_scenario_download(scenario)
    shell.live_result(sharing.show_result_downloads, status=False)
