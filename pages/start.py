"""The first screen: play a round, then see the answer."""

import streamlit as st

from blotto_ui.frame import shell
from blotto_ui.views.start import first_round, gallery

DOORS = {
    "play": ("Play a match", "Three opponents to outwit", "casino"),
    "lessons": ("Take a lesson", "Predict first, then see", "school"),
    "class": ("Run a class", "Everyone plays, by phone", "groups"),
}

# Whole soldiers who can go anywhere need the least explaining.
scenario = shell.page("Blotto Lab", c_control=True, first_game="one-6-against-5")
with st.container(key="start"):
    presets, game = st.columns([2, 7], gap="medium")

with presets:
    gallery.show()

with game:
    first_round.show(scenario)
    with st.container(horizontal=True, key="doors"):
        for stem, (title, line, icon) in DOORS.items():
            label = f"**{title}** :small[{line}]"
            st.page_link(
                f"pages/{stem}.py", label=label, icon=f":material/{icon}:", width="stretch"
            )
