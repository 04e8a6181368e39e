"""What each player does at equilibrium, and why neither can do better."""

import streamlit as st

from blotto_ui.frame import shell
from blotto_ui.views.strategies import views

shell.page("Strategies", c_control=True)
st.html(views.STYLE)
shell.live_result(views.show)
