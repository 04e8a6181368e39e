"""Files and pasted text, and the preview that stands between them and the current game."""

from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from blotto_core import Scenario, ScenarioError
from blotto_core.files.choices import Choices, Notes, Preview, Refusal, Role, Source
from blotto_core.files.importing import MAX_SOURCES
from blotto_core.files.limits import MAX_FILE_MB
from blotto_core.files.summary import node_table
from blotto_ui.figures.graph import graph_figure
from blotto_ui.frame import shell, state
from blotto_ui.jobs import Job, pool
from blotto_ui.style import text
from blotto_ui.views.files import options, roles
from blotto_ui.views.files.reading import read_sources
from blotto_ui.widgets.chart import chart

_ROLES: dict[str, Role] = {
    "Automatic": "auto",
    "The graph": "graph",
    "Both players’ robots": "amounts",
    "Player 1’s robots": "player1",
    "Player 2’s robots": "player2",
    "Node weights": "weights",
}
_WAYS = {"rows": "Row → column (networkx)", "columns": "Column → row (the paper)"}
_PROMPT_SECONDS = 1.0
_QUICK_BYTES = 100_000
_MOST_TARGETS = 6
_TABLE_STYLE = """<style>
.blotto-nodes { max-height: 18rem; overflow: auto; }
.blotto-nodes table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
.blotto-nodes :is(th, td) { padding: 0.2rem 0.6rem; text-align: left; white-space: nowrap; }
.blotto-nodes td { border-top: 1px solid #8a919c44; }
</style>"""
_HELP = """
| To open | Give |
|---|---|
| A game or a result | A JSON file that this page downloads, or a pasted link |
| A graph | A table of edges, a matrix, lines like `A -> B`, GraphML, GML, GEXF, DOT, JSON, \
Mermaid, Pajek or TNTP |
| Robots and node weights | CSV, xlsx, ods or pasted cells, with a row or a column per node |

Head the numbers `Player 1`, `Player 2 R3` or `Weight`. `0,5`, `25%` and `1/3` are all understood.
You see a preview, and can say what each column means, before anything replaces the current game.
"""


def show() -> None:
    """The boxes for files and text, and under them the preview."""
    # Streamlit empties an uploader only when its key changes.
    prefix = f"open{state.remembered('open_round', 0)}"
    left, right = st.columns(2)
    uploads = left.file_uploader(
        "Open files", accept_multiple_files=True, max_upload_size=MAX_FILE_MB, key=f"{prefix}_files"
    )
    pasted = right.text_area(
        "Or paste from a spreadsheet",
        placeholder="Paste cells or a link, then click outside this box.",
        height=100,
        key=f"{prefix}_pasted",
    )
    inputs = {upload.file_id: Source(upload.name, upload.getvalue()) for upload in uploads}
    if pasted.strip():
        inputs["pasted"] = Source("Pasted text", pasted.encode(errors="replace"))
    if not inputs:
        _forget_job()
        _show_last_opened()
        st.markdown(_HELP)
        return

    sources = [
        replace(source, role=_ROLES[st.session_state.get(f"{prefix}_holds_{key}", "Automatic")])
        for key, source in list(inputs.items())[: MAX_SOURCES + 1]
    ]
    with st.container(border=True, key="preview"):
        remarks, every = _show_outcome(prefix, sources)
    with st.container(horizontal=True):
        for key, source in list(inputs.items())[:MAX_SOURCES]:
            label = f"{text.markdown(source.name)} holds"
            st.selectbox(
                label, list(_ROLES), key=f"{prefix}_holds_{key}", width=options.CONTROL_WIDTH
            )
    # A control that has been asked for stays in view, so that the answer can be changed.
    asked = state.remembered("open_asked", set()) | options.asked_for(remarks)
    state.remember("open_asked", asked)
    # A column that was given the role of the length needs no second menu.
    has_role = "length" in dict(roles.current()).values()
    lengths = [] if has_role else [name for notes in every for name in notes.lengths]
    options.show(prefix, asked, lengths)


def _show_outcome(prefix: str, sources: list[Source]) -> tuple[str, tuple[Notes, ...]]:
    """Show the preview, or why there is none. Returns its doubts and faults, and all its notes."""
    try:
        choices = options.chosen(prefix)
    except ScenarioError as error:
        return _show_problem(str(error)), ()
    layout = choices.graph_format, choices.nodes_in, choices.sheet
    layouts: dict[str, object] = {at.name: (hash(at.data), at.role, layout) for at in sources}
    roles.forget_if_changed(layouts)
    job = _job(sources, replace(choices, columns=roles.current()))
    view = job.join(_PROMPT_SECONDS)
    if view.active:
        shell.poll(lambda: _show_waiting(job), lambda: job.view().active)
        return "", ()
    if view.item is None:
        return _show_problem(view.message or "Reading was stopped."), ()
    every = view.item.notes
    if isinstance(view.item, Refusal):
        remarks = _show_problem(str(view.item))
    else:
        remarks = " ".join(line for notes in every for line in (*notes.assumed, *notes.ignored))
        _show_preview(view.item, prefix)
        st.html(_table_html(view.item.scenario))
    roles.show(every, prefix)
    return remarks, every


def _job(sources: list[Source], choices: Choices) -> Job:
    current = state.scenario()
    request = [(each.name, each.role, hash(each.data)) for each in sources], choices, current
    last, job = state.remembered("open_job", (None, None))
    if request != last:
        # A small workbook may unpack to a large one.
        is_slow = any(len(each.data) > _QUICK_BYTES or each.data[:2] == b"PK" for each in sources)
        arguments = {"sources": sources, "choices": choices, "current": current}
        job = pool().submit(
            state.user_id(), "files", read_sources, kwargs=arguments, blocking=is_slow
        )
        state.remember("open_job", (request, job))
    return job


def _forget_job() -> None:
    state.remember("open_asked", set())
    roles.forget()
    if job := state.remembered("open_job", (None, None))[1]:
        job.stop()
        state.remember("open_job", (None, None))


def _start_over() -> None:
    _forget_job()
    state.remember("open_round", state.remembered("open_round", 0) + 1)


def _show_waiting(job: Job) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"Reading… {text.markdown(job.view().message)}", width="stretch")
        if st.button("Cancel"):
            _start_over()
            st.rerun()


def _show_problem(message: str) -> str:
    st.error(text.markdown(options.for_the_page(message)), icon=":material/error:")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("The current game is unchanged.", width="stretch")
        st.button("Discard", on_click=_start_over)
    return message


def _show_preview(preview: Preview, prefix: str) -> None:
    scenario, result = preview.scenario, preview.result
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**Preview:** {text.markdown(scenario.name)}  \n{_facts(scenario)}",
            width="stretch",
        )
        label = "Open this result" if result else "Use this game"
        accept = partial(_accept, preview, prefix, st.session_state[f"{prefix}_pasted"])
        st.button(label, type="primary", icon=":material/check:", on_click=accept)
        st.button("Discard", on_click=_start_over)
    picture, words = st.columns([4, 5], gap="medium")
    with picture:
        chart(
            lambda: graph_figure(scenario, height=300),
            key="preview_graph",
            caption="Check the arrows, and where the robots start.",
            depends=scenario,
        )
    with words:
        if way := next((notes.matrix for notes in preview.notes if notes.matrix), None):
            st.segmented_control(
                "In the matrix, an edge goes from",
                list(_WAYS),
                format_func=_WAYS.__getitem__,
                default=way,
                required=True,
                key=f"{prefix}_way",
                on_change=_flip,
                args=[prefix],
            )
        if result:
            st.markdown(f"The file says: {text.markdown(text.outcome(result))}")
        for notes in preview.notes:
            st.markdown(_notes_markdown(notes))


def _table_html(scenario: Scenario) -> str:
    """Plain HTML, because the CSV export of Streamlit's own tables is outside our guard."""
    table = node_table(scenario, _MOST_TARGETS)
    header = "".join(f"<th>{escape(heading)}</th>" for heading in table)
    rows = "".join(
        f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>"
        for row in zip(*table.values(), strict=True)
    )
    return f'{_TABLE_STYLE}<div class="blotto-nodes"><table><tr>{header}</tr>{rows}</table></div>'


def _flip(prefix: str) -> None:
    st.session_state[f"{prefix}_matrix"] = st.session_state[f"{prefix}_way"]


def _facts(scenario: Scenario) -> str:
    facts = [text.summary(scenario), f"C = {text.exact(scenario.C)}"]
    if scenario.ratios:
        facts.insert(1, f"ratios {' '.join(map(text.exact, scenario.ratios))}")
    if scenario.horizon != 1:
        facts.append(f"time {text.exact(scenario.horizon)}")
    return ", ".join(facts + ["no staying"] * (not scenario.allow_stay))


def _notes_markdown(notes: Notes) -> str:
    groups = (
        (":green-badge[Read]", notes.read),
        (":violet-badge[Check]", notes.assumed),
        (":gray-badge[Ignored]", notes.ignored),
    )
    lines = [
        f"{badge} {text.markdown(options.for_the_page(sentence))}"
        for badge, sentences in groups
        for sentence in sentences
    ]
    return "  \n".join([f"**{text.markdown(notes.source)}**", *lines])


def _accept(preview: Preview, prefix: str, pasted: str) -> None:
    # The click that ends an edit of the pasted text comes before that text's preview.
    if st.session_state.get(f"{prefix}_pasted") != pasted:
        return
    before = state.scenario()
    if preview.result:
        state.adopt_result(preview.result)
    else:
        state.load_scenario(preview.scenario)
    state.remember("last_opened", (state.scenario(), preview.result is not None, before))
    _start_over()


def _show_last_opened() -> None:
    opened, has_result, before = state.remembered("last_opened", (None, False, None))
    if opened is not state.scenario():
        return
    words = f"Opened “{text.markdown(opened.name)}”."
    if has_result:
        words += " Its result was not solved again: the bounds are as stated in the file."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(words, icon=":material/check_circle:")
        if before != opened:
            st.button("Undo", icon=":material/undo:", on_click=state.load_scenario, args=[before])
