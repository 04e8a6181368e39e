"""Draw: make a game of your own."""

import streamlit as st

from blotto_ui.frame import shell
from blotto_ui.views.draw import panels, session

shell.page("Draw", c_control=True)
if session.catch_up():
    st.rerun()
draft = session.editor().draft

drawing, controls = st.columns([3, 2], gap="medium")
with drawing:
    session.canvas()
    outcome = st.container()
with controls:
    panels.game_settings(draft)
    robots, robot_types, edges, shapes, rules = st.tabs(
        ["Robots", "Robot types", "Edges", "Generate", "More rules"]
    )
    with robots:
        panels.robots(draft)
    with robot_types:
        panels.robot_types(draft)
    with edges:
        panels.typed_edges(draft)
    with shapes:
        panels.shapes()
    with rules:
        panels.more_rules(draft)
with outcome:
    panels.messages()
    if not draft.problem:
        shell.live_result(lambda result: None)
