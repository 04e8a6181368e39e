"""Page parts for work in progress: its progress bar, its figures and its tables."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from blotto_core.experiments.table import Row, with_header
from blotto_ui.figures.panel import Panel
from blotto_ui.jobs import current_owner, pool
from blotto_ui.jobs.batch import Batch, Work
from blotto_ui.style import text
from blotto_ui.widgets.chart import chart

Downloads = Mapping[str, Callable[[], bytes]]  # CSV files by label, made only when clicked.


def start(name: str, works: Mapping[Any, Work], replacing: Batch | None) -> Batch:
    """Start this user's batch of that name. Work that the old one shares with it goes on."""
    batch = Batch(pool(), current_owner(), name, works)
    if replacing is not None:
        replacing.stop()
    return batch


def status(batch: Batch, key: str, downloads: Downloads) -> None:
    """One line: progress and Cancel while the batch runs, then how it ended and its CSV files."""
    done, total, noun = batch.progress()
    so_far = f"{done} of {text.count(total, noun)}"
    with st.container(horizontal=True, vertical_alignment="center", key=f"{key}-status"):
        if batch.active():
            solving = "Solving the game…" if noun != "solve" and not done else so_far
            st.progress(done / total, text.markdown(batch.waiting_message() or solving))
            st.button("Cancel", key=f"{key}-cancel", icon=":material/stop:", on_click=batch.stop)
        else:
            ending = f"Finished: {text.count(done, noun)}."
            st.markdown(ending if batch.finished() else f"Stopped after {so_far}.", width="stretch")
            if not batch.finished():
                retry_button(batch, key)
            for label, make in downloads.items():
                _download(label, make, key)
    for message in batch.failures():
        st.error(text.markdown(message))


def retry_button(batch: Batch, key: str) -> None:
    if st.button("Try again", key=f"{key}-retry", icon=":material/replay:"):
        batch.retry()
        st.rerun()  # The whole page, which is what starts the polling.


def _download(label: str, make: Callable[[], bytes], key: str) -> None:
    name = f"{key}-{label.lower().replace(' ', '-')}"
    st.download_button(
        f"{label} (CSV)",
        make,
        file_name=f"{name}.csv",
        mime="text/csv",
        key=f"{name}-csv",
        icon=":material/download:",
        on_click="ignore",
    )


def panels(row: Sequence[Panel], key: str, *, depends: object, height: int) -> None:
    """Figures side by side, built again only when ``depends`` changes."""
    for index, (column, panel) in enumerate(zip(st.columns(len(row)), row, strict=True)):
        with column:
            chart(
                panel.figure,
                key=f"{key}-{index}",
                caption=panel.caption,
                height=height,
                depends=depends,
            )


def table(rows: Sequence[Row]) -> None:
    """Rows whose first column names them, with numbers as the rest of the page writes them."""
    if not rows:
        return
    cells = [
        [text.number(cell) if isinstance(cell, float) else str(cell) for cell in row]
        for row in with_header(rows)
    ]
    header = [name if name.startswith(("U_", "I")) else name.capitalize() for name in cells[0]]
    lines = [header, *cells[1:]]
    marked = ["| " + " | ".join(map(text.markdown, line)) + " |" for line in lines]
    st.markdown("\n".join([marked[0], "|---" * len(header) + "|", *marked[1:]]))
