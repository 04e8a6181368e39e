"""One lesson on the page: the prediction, and only then the answer."""

import streamlit as st

from blotto_core.files.links import LINK_PARAMETER, encode_link
from blotto_ui.frame import batch_view, shell, state
from blotto_ui.jobs.batch import Batch
from blotto_ui.style import text
from blotto_ui.views.lessons.lesson import Lesson
from blotto_ui.views.lessons.wording import Wording, fill

_HEIGHT = 400
_COLUMNS = (2, 3)


def show(lesson: Lesson, wording: Wording) -> None:
    # The answer is computed while the student is still thinking.
    batch = state.remembered(f"batch-{lesson.name}", None)
    if batch is None:
        batch = batch_view.start(lesson.name, lesson.works, None)
        state.remember(f"batch-{lesson.name}", batch)
    # Kept as words, since a teacher may reorder the choices meanwhile.
    prediction = state.remembered(f"prediction-{lesson.name}", None)
    if prediction in wording.choices:
        shell.poll(
            lambda: _answer(lesson, wording, batch, prediction), batch.active, version=batch.version
        )
    else:
        _ask(lesson, wording)


def _predict(lesson: Lesson, choice: str | None) -> None:
    state.remember(f"prediction-{lesson.name}", choice)


def _ask(lesson: Lesson, wording: Wording) -> None:
    words, figure = st.columns(_COLUMNS[::-1], gap="large")
    with words:
        st.markdown(fill(wording.introduction, lesson.givens))
        with st.container(border=True):
            st.markdown(fill(wording.question, lesson.givens))
            choice = st.radio(
                "Your prediction",
                wording.choices,
                index=None,
                format_func=lambda words: fill(words, lesson.givens),
                key=f"choice-{lesson.name}",
                label_visibility="collapsed",
            )
            st.button(
                "Show the answer",
                type="primary",
                disabled=choice is None,
                on_click=_predict,
                args=(lesson, choice),
            )
    with figure:
        batch_view.panels(
            [lesson.setting], f"setting-{lesson.name}", depends=(), height=_HEIGHT + 80
        )


def _answer(lesson: Lesson, wording: Wording, batch: Batch, prediction: str) -> None:
    if not batch.finished():
        batch_view.status(batch, lesson.name, {})
        return
    items = batch.items()
    words, figures = st.columns(_COLUMNS, gap="medium")
    with figures:
        positions = lesson.positions(items)
        position = positions.index(
            st.select_slider(
                lesson.control,
                positions,
                positions[lesson.first_position],
                key=f"control-{lesson.name}",
            )
        )
        panels = lesson.panels(items, position)
        batch_view.panels(panels, f"lesson-{lesson.name}", depends=position, height=_HEIGHT)
    numbers = {
        name: text.markdown(number) for name, number in lesson.numbers(items, position).items()
    }
    with words:
        right = wording.choices[wording.right]
        if prediction == right:
            st.success(fill(f"**You were right.** {right}", numbers), icon=":material/check:")
        else:
            verdict = f"You predicted: {prediction}  \n**The answer:** {right}"
            st.info(fill(verdict, numbers), icon=":material/lightbulb:")
        st.markdown(fill(wording.answer, numbers))
        with st.container(border=True, key="exploration"):
            st.markdown(fill(wording.exploration, numbers))
        with st.container(horizontal=True):
            if st.button("Predict again", icon=":material/replay:"):
                _predict(lesson, None)
                st.rerun()
            st.link_button(
                "Explore in a new tab",
                f"solve?{LINK_PARAMETER}={encode_link(lesson.game)}",
                icon=":material/open_in_new:",
                help="Opens this lesson's game. Your own game stays as it is in this tab.",
            )
