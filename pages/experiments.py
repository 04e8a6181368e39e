"""Baselines, sweeps and fictitious play on the current game."""

import streamlit as st

from blotto_core import ScenarioError
from blotto_ui.figures.graph import graph_figure
from blotto_ui.frame import batch_view, shell
from blotto_ui.frame.sticky import sticky
from blotto_ui.style import text
from blotto_ui.views.experiments import runs
from blotto_ui.views.experiments.kinds import EXPERIMENTS
from blotto_ui.widgets.chart import chart

scenario = shell.page("Experiments", c_control=True)
controls, results = st.columns([1, 3.4], gap="medium")

with controls:
    by_title = {experiment.title: experiment for experiment in EXPERIMENTS}
    experiment = by_title[
        sticky(
            st.radio,
            "Experiment",
            "experiment",
            EXPERIMENTS[0].title,
            options=list(by_title),
            label_visibility="collapsed",
        )
    ]
    st.page_link("pages/paper.py", label="The paper’s figures", icon=":material/article:")
    clicked = st.button("Run", type="primary", icon=":material/play_arrow:", width="stretch")
    problem = st.empty()
    settings = {**experiment.ask(scenario), **runs.ask_solver_options()}
    if clicked:
        try:
            runs.start(experiment, scenario, settings)
        except ScenarioError as error:
            problem.error(text.markdown(str(error)))

with results:
    st.markdown(experiment.question)
    if run := runs.current(experiment, scenario):
        batch, used = run.batch, run.settings

        def draw() -> None:
            batch_view.status(batch, experiment.key, experiment.downloads(batch, used))
            if batch.items():
                experiment.show(batch, used)

        shell.poll(draw, batch.active, version=batch.version)
    else:
        st.info("Press **Run** to try it on this game.", icon=":material/science:")
        chart(
            lambda: graph_figure(scenario),
            key="game",
            caption="The game under test. The bars are where the robots start.",
            depends=scenario,
        )
