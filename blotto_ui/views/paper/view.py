"""One reproduction on the page."""

from functools import partial

import streamlit as st

from blotto_ui.frame import batch_view, state
from blotto_ui.jobs.batch import Batch
from blotto_ui.style import text
from blotto_ui.views.paper.reproductions import Report, Reproduction

_VERDICTS = {
    "agrees": (st.success, "As in the paper.", ":material/check_circle:"),
    "differs": (st.warning, "We differ from the paper.", ":material/difference:"),
    "open": (st.info, "Not settled by this run.", ":material/help:"),
}


def batch_for(reproduction: Reproduction, seed: int, trials: int) -> Batch:
    """The batch of the chosen figure, which takes the place of any other figure's."""
    request = (reproduction.number, seed, trials)
    last_request, batch = state.remembered("paper-batch", (None, None))
    if request != last_request:
        batch = batch_view.start("paper", reproduction.works(seed, trials), batch)
        state.remember("paper-batch", (request, batch))
    return batch


def show(reproduction: Reproduction, batch: Batch) -> None:
    ended = not batch.active()
    items = batch.items()
    key = f"figure-{reproduction.number}"
    if batch.works:
        downloads = {"Data": partial(reproduction.csv, items)} if items else {}
        batch_view.status(batch, key, downloads)
        if not items:
            return
    report = reproduction.report(items)
    wide = any(len(row) > 1 for row in report.figures)
    figures, numbers = (
        (st.container(), st.container()) if wide else st.columns([3, 2], gap="medium")
    )
    with figures:
        for index, row in enumerate(report.figures):
            batch_view.panels(
                row, f"{key}-{index}", depends=list(items.items()), height=report.height
            )
    with numbers:
        _show_numbers(report, ended)


def _show_numbers(report: Report, ended: bool) -> None:
    batch_view.table(
        [{"": what, "the paper": theirs, "ours": ours} for what, theirs, ours in report.comparisons]
    )
    if ended:
        for finding in report.findings():
            box, heading, icon = _VERDICTS[finding.verdict]
            box(f"**{heading}** {text.markdown(finding.statement)}", icon=icon)
    notes = list(report.notes)
    if any(what.startswith("Time") for what, _, _ in report.comparisons):
        notes.append("The paper's times are Gurobi's, on other hardware, to an unstated gap.")
    for note in notes:
        st.caption(text.markdown(note))
