"""Class: a tournament from phones or from a table, or alone against real entries."""

import streamlit as st

from blotto_ui.frame import shell
from blotto_ui.views.classroom import panels

scenario = shell.page("Class")

room, table, alone = st.tabs(["With phones", "From a table", "1,349 real plans"])
with room:
    panels.desk(scenario)
with table:
    panels.table(scenario)
with alone:
    panels.practice()
