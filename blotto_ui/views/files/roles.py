"""A file's table, with a menu over each column that shows its role and changes it."""

from collections.abc import Sequence
from html import escape

import streamlit as st

from blotto_core.files.choices import Column, Notes, TableSample
from blotto_core.files.names import counted
from blotto_core.files.tables.roles import ROLES
from blotto_core.game.validation import MAX_LINEAR_TYPES
from blotto_ui.frame import state
from blotto_ui.style import text

_KINDS = {"edges": "an edge list", "matrix": "a matrix", "nodes": "a table of nodes"}
_COLUMN_WIDTH = 152  # Two fit on a phone.
_STYLE = """<style>
[class*="st-key-roles_"] { row-gap: 1rem; }
.blotto-column > * { padding: 0.15rem 0.6rem; border-bottom: 1px solid #8a919c44; height: 1.8rem;
  overflow: hidden; white-space: nowrap; text-overflow: ellipsis; font-size: 0.9rem; }
.blotto-column > :first-child { font-weight: 600; }
.blotto-column.unused { opacity: 0.65; font-style: italic; }
</style>"""


def current() -> tuple[tuple[str, str], ...]:
    """The roles that the user has set, as ``Choices.columns``."""
    _, roles = state.remembered("open_roles", ({}, {}))
    return tuple(pair for own in roles.values() for pair in own.items())


def forget_if_changed(layouts: dict[str, object]) -> None:
    """``layouts`` has, for each file, what decides its columns. If that changes, its roles go."""
    earlier, roles = state.remembered("open_roles", ({}, {}))
    kept = {name: roles[name] for name in roles if layouts.get(name) == earlier.get(name)}
    state.remember("open_roles", (layouts, kept))


def forget() -> None:
    state.remember("open_roles", ({}, {}))


def show(every: Sequence[Notes], prefix: str) -> None:
    tables = [(notes.source, table) for notes in every for table in notes.tables]
    if tables:
        st.html(_STYLE)
    for index, (source, table) in enumerate(tables):
        rows, columns = table.size
        facts = f"{_KINDS[table.kind]} with {counted(rows, 'row')}"
        facts += ", turned so that each node has a row" * table.is_turned
        if columns > len(table.columns):
            facts += f"; {len(table.columns)} of its {columns} columns are shown"
        st.markdown(
            f"**{text.markdown(table.title)}**, read as {facts}. The menus say what each column is."
        )
        with st.container(horizontal=True, gap="xsmall", key=f"roles_{index}"):
            for column in table.columns:
                with st.container(width=_COLUMN_WIDTH, gap=None):
                    _column(source, table, column, f"{prefix}_role_{index}_{column.number}")
    if current():
        st.button("Back to the proposed roles", icon=":material/undo:", on_click=forget)


def _column(source: str, table: TableSample, column: Column, key: str) -> None:
    menu = _menu(table)
    menu.setdefault(column.role, column.role)
    # A menu starts afresh when its column gets another role from elsewhere.
    key = f"{key}_{column.role}"
    st.selectbox(
        f"Role of {text.markdown(column.name)}",
        list(menu),
        index=list(menu).index(column.role),
        format_func=menu.__getitem__,
        key=key,
        label_visibility="collapsed",
        on_change=_choose,
        args=[source, f"{table.title}:#{column.number}", key],
    )
    cells = "".join(f"<div>{escape(cell)}</div>" for cell in (column.name, *column.cells))
    st.html(f'<div class="blotto-column{" unused" * (column.role == "skip")}">{cells}</div>')


def _menu(table: TableSample) -> dict[str, str]:
    menu = dict(ROLES[table.kind])
    types = range(1, min(MAX_LINEAR_TYPES, table.size[1] - 1) + 1) if table.size[1] > 2 else ()
    for player in (1, 2) if table.kind == "nodes" else ():
        menu |= {f"player{player}:{at}": f"P{player}, type {at}" for at in types}
    return menu


def _choose(source: str, spec: str, key: str) -> None:
    layouts, roles = state.remembered("open_roles", ({}, {}))
    own = {**roles.get(source, {}), spec: st.session_state[key]}
    state.remember("open_roles", (layouts, {**roles, source: own}))
