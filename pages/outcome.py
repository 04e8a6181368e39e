"""Who wins a node, and by how much."""

import streamlit as st

from blotto_ui.frame import shell
from blotto_ui.views.outcome import ratios, views

RULES = {
    "One type, or ranked types": views.ramp,
    "Three cyclic types": views.cyclic,
    "Why not four?": views.four_types,
}

scenario = shell.page("Outcome", c_control=True, apply_choices=ratios.apply_choices)

cyclic = scenario.kind == "cyclic"
with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
    rule = st.segmented_control(
        "Rule",
        list(RULES),
        default=list(RULES)[1 if cyclic else 0],
        required=True,
        key=f"outcome_rule_{cyclic}",
        label_visibility="collapsed",
        persist_state="session",
    )
    symbols = RULES[rule] is not views.four_types and st.toggle(
        "In the paper's symbols", key="outcome_symbols", persist_state="session"
    )
st.html(views.STYLE)
with st.container(key="outcome"):
    RULES[rule](scenario, symbols)
