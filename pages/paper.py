"""Each figure of the paper's evaluation, computed here, beside the numbers that it reports."""

import streamlit as st

from blotto_core.experiments.baselines import MAX_TRIALS
from blotto_ui.frame import shell
from blotto_ui.frame.sticky import sticky
from blotto_ui.views.paper import view
from blotto_ui.views.paper.reproductions import REPRODUCTIONS

shell.page("The paper", show_game=False)

by_label = {f"Fig. {figure.number} {figure.title}": figure for figure in REPRODUCTIONS}
with st.container(horizontal=True, vertical_alignment="center"):
    label = sticky(
        st.pills,
        "Figure",
        "figure",
        next(iter(by_label)),
        options=list(by_label),
        required=True,
        label_visibility="collapsed",
        width="stretch",
    )
    figure = by_label[label]
    with st.popover("Settings"):
        seed = sticky(st.number_input, "Seed", "paper-seed", 0, min_value=0, max_value=2**31 - 1)
        trials = figure.trials or 0
        if trials:
            name = f"paper-trials-{figure.number}"
            trials = sticky(
                st.number_input, "Trials", name, trials, min_value=1, max_value=MAX_TRIALS
            )

st.markdown(figure.description)
batch = view.batch_for(figure, seed, trials)
shell.poll(lambda: view.show(figure, batch), batch.active, every=1.0, version=batch.version)
