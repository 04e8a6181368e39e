"""One lesson on the page: the question stays, the slider can be tried, the answer comes last."""

import streamlit as st

from blotto_core.files.links import LINK_PARAMETER, encode_link
from blotto_ui.frame import batch_view, shell, state
from blotto_ui.jobs.batch import Batch, Items
from blotto_ui.style import text
from blotto_ui.views.lessons.lesson import Lesson
from blotto_ui.views.lessons.wording import Wording, fill

_HEIGHT = 385
_ASKED = "**Move the slider** to try other cases. This one is the question’s, so it has to wait."


def show(lesson: Lesson, wording: Wording) -> None:
    batch = state.remembered(f"batch-{lesson.name}", None)
    if batch is None:
        batch = batch_view.start(lesson.name, lesson.works, None)
        state.remember(f"batch-{lesson.name}", batch)
    # Kept as words, since a teacher may reorder the choices meanwhile.
    prediction = state.remembered(f"prediction-{lesson.name}", None)
    if prediction not in wording.choices:
        prediction = None
    items = batch.items() if batch.finished() else None

    st.markdown(fill(wording.introduction, lesson.givens))
    words, figures = st.columns((1, 2), gap="medium")
    numbers = None
    with figures, st.container(gap="xxsmall"):
        if items is None:
            _wait(lesson, batch)
        else:
            numbers = _explore(lesson, wording, items, answered=prediction is not None)
    with words, st.container(border=True, gap="xsmall", key="question"):
        st.markdown(fill(wording.question, lesson.givens))
        if prediction is None:
            _ask(lesson, wording)
        else:
            _answer(lesson, wording, prediction, numbers)


def _wait(lesson: Lesson, batch: Batch) -> None:
    def progress() -> None:
        if batch.finished():  # It did so after the page had looked.
            st.rerun()
        batch_view.status(batch, lesson.name, {})

    shell.poll(progress, batch.active, version=batch.version)
    batch_view.panels([lesson.setting], f"setting-{lesson.name}", depends=(), height=_HEIGHT)


def _explore(lesson: Lesson, wording: Wording, items: Items, answered: bool) -> dict[str, str]:
    """The slider with its sentence and figures. Returns the numbers that may be quoted now."""
    preview = None if answered else lesson.preview
    positions = lesson.positions(items)[:preview]
    with st.container(key="lesson_slider"):
        first = positions[0 if preview else lesson.first_position]
        key = f"control-{lesson.name}-{preview}"
        position = positions.index(st.select_slider(lesson.control, positions, first, key=key))
    tried = (state.remembered(f"tried-{lesson.name}", set()) | {position}) - {lesson.asked}
    state.remember(f"tried-{lesson.name}", tried)

    known = lesson.numbers(items, position) if answered else lesson.early_numbers(items, position)
    numbers = {name: text.markdown(number) for name, number in known.items()}
    panels = list(lesson.panels(items, position, None if answered else tried))
    withheld = not answered and position == lesson.asked
    if withheld:
        panels[0] = lesson.setting
    with st.container(key="exploration"):
        st.markdown(_ASKED if withheld else fill(wording.exploration, numbers))
    batch_view.panels(
        panels, f"lesson-{lesson.name}", depends=(position, tried, answered), height=_HEIGHT
    )
    return numbers


def _predict(lesson: Lesson, choice: str | None) -> None:
    state.remember(f"prediction-{lesson.name}", choice)


def _ask(lesson: Lesson, wording: Wording) -> None:
    choice = st.radio(
        "Your prediction",
        wording.choices,
        index=None,
        format_func=lambda words: fill(words, lesson.givens),
        key=f"choice-{lesson.name}",
        label_visibility="collapsed",
    )
    # Both buttons have one key, so that the focus passes from each to the other.
    st.button(
        "Show the answer",
        key="lesson_step",
        type="primary",
        disabled=choice is None,
        on_click=_predict,
        args=(lesson, choice),
    )


def _answer(
    lesson: Lesson, wording: Wording, prediction: str, numbers: dict[str, str] | None
) -> None:
    right = wording.choices[wording.right]
    if prediction == right:
        st.success(fill(f"**You were right.** {right}", lesson.givens))
    else:
        st.info(fill(f"You predicted: {prediction}  \n**The answer:** {right}", lesson.givens))
    st.markdown(
        "The reasons are being worked out." if numbers is None else fill(wording.answer, numbers)
    )
    with st.container(horizontal=True):
        st.button("Predict again", key="lesson_step", on_click=_predict, args=(lesson, None))
        st.link_button(
            "Open this game",
            f"solve?{LINK_PARAMETER}={encode_link(lesson.game)}",
            icon=":material/open_in_new:",
            help="In a new tab. Your own game stays as it is in this one.",
        )
