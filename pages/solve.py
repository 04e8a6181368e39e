"""Watch the double oracle close in on the value, or step through it."""

import streamlit as st

from blotto_ui.frame import shell
from blotto_ui.views.solve import solve_controls, views

shell.page("Solve", c_control=True)
controls = st.container(horizontal=True, vertical_alignment="center", key="solve_controls")
shell.live_result(views.show, every=0.5, run_button=False, meanwhile=views.show)

# Filled last, because a quick solve has ended by now.
with controls:
    solve_controls.show()
