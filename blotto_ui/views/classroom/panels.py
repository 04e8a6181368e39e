"""The Class page's tabs. What they share with the rooms runs in the browser, from `web/`."""

import hashlib
import json
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.components.v2 import component

from blotto_core import Scenario, preset
from blotto_core.experiments.table import rows_csv
from blotto_core.files.choices import Choices, Source
from blotto_core.files.entries import Entries, template
from blotto_core.files.text import CODE_PAGES
from blotto_core.game.plans import Referee
from blotto_ui.frame import shell, state
from blotto_ui.frame.sticky import sticky
from blotto_ui.hosting.assets import beside
from blotto_ui.jobs import Job, JobView, pool
from blotto_ui.style import text
from blotto_ui.views.classroom import theory
from blotto_ui.views.classroom.board import board, preset_titles
from blotto_ui.views.classroom.reveal import Field

_MOST_NAMED_ROWS = 200
_mount = component("blotto_class", js=beside(__file__, "embed.js"))


def _embed(module: str, content: Any = None, retry: Callable[[], None] = lambda: None) -> None:
    data = {"module": module, "content": json.dumps(content)}
    _mount(key=f"class_{module}", data=data, on_retry_change=retry)


def desk(scenario: Scenario) -> None:
    """The teacher's key goes from the browser straight to the rooms, never through a session."""
    _embed("desk", {"game": scenario.to_dict()})


def practice() -> None:
    _embed("practice")


def table(own_game: Scenario) -> None:
    scenario, source, choices = _choose_table(own_game)
    if source is None:
        return
    owner = f"{state.user_id()} class"  # So that starting afresh spares the tab's other jobs.
    content = hashlib.sha256(
        repr((scenario.to_dict(), source.name, choices)).encode() + source.data
    )
    key = content.hexdigest()
    reading = theory.job(
        owner, theory.play_table, key, None, scenario=scenario, source=source, choices=choices
    )

    def views() -> list[JobView]:
        jobs = [reading]
        if field := _field(reading):
            jobs += [theory.start_equilibrium(owner, scenario), theory.start_reply(owner, field)]
        return [job.view() for job in jobs]

    shell.poll(
        lambda: _results(owner, reading),
        lambda: any(view.active for view in views()),
        version=lambda: [(view.ended, view.message) for view in views()],
    )


def _choose_table(own_game: Scenario) -> tuple[Scenario, Source | None, Choices]:
    """The table stays at hand while its owner visits other pages, to change the game."""

    def take(name: str, data: bytes | None) -> None:
        state.remember("entries", Source(name, data) if data else None)

    def uploaded() -> None:
        file = st.session_state["entries_file"]
        take(file.name if file else "", file and file.getvalue())

    def pasted() -> None:
        take("Pasted table", st.session_state["entries_text"].strip("\n").encode())

    source = state.remembered("entries", None)
    label = f"Entries: {text.markdown(source.name)}" if source else "Entries"
    with st.expander(label, expanded=source is None):
        st.markdown("A row per entry and a column per node, as a web form exports them.")
        titles = {"": f"This page's game: {own_game.name}"} | preset_titles()
        chosen = sticky(
            st.selectbox, "Game", "entries_game", "", options=titles, format_func=titles.get
        )
        scenario = preset(chosen) if chosen else own_game
        left, right = st.columns(2)
        left.file_uploader("A file (CSV or xlsx)", key="entries_file", on_change=uploaded)
        right.text_area("Or paste the table", key="entries_text", on_change=pasted)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            encoding = st.selectbox(
                "Encoding, if names look wrong",
                [None, *CODE_PAGES],
                format_func=lambda page: CODE_PAGES.get(page, "Automatic"),
                width=260,
            )
            _download("Empty table for this game", lambda: template(scenario), "entries.csv")
    return scenario, source, Choices(encoding=encoding)


def _download(label: str, content: Callable[[], bytes], name: str) -> None:
    st.download_button(
        label, content, name, "text/csv", icon=":material/download:", on_click="ignore"
    )


def _field(reading: Job) -> Field | None:
    played = reading.view().item
    if not isinstance(played, tuple):
        return None
    field = state.remembered("field", None)
    if field is None or field.tournament is not played[1]:
        state.remember("field", field := Field(played[1]))
    return field


def _results(owner: str, reading: Job) -> None:
    view = reading.view()
    if (field := _field(reading)) is None:
        if view.active:
            st.info(view.message or "Playing every meeting…")
        else:
            st.error(text.markdown(view.item or view.message))
        return
    scenario = field.tournament.scenario
    _notes(view.item[0])
    report = field.standings({}) | {name: part(owner, field) for name, part in theory.PARTS.items()}
    content = {"game": board(Referee(scenario)), "report": report, "digest": field.digest}
    _embed("reveal", content, retry=lambda: pool().release(owner))
    _download("Download the standings", lambda: rows_csv(field.tournament.rows()), "standings.csv")


def _notes(entries: Entries) -> None:
    with st.container():
        if entries.left_out:
            label = f"{text.count(len(entries.left_out), 'row')} left out"
            with st.expander(label, expanded=len(entries.left_out) <= 3, icon=":material/warning:"):
                st.text("\n".join(map(str, entries.left_out[:_MOST_NAMED_ROWS])))
        if entries.notes:
            st.caption(text.markdown(" ".join(entries.notes)))
