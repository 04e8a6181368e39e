"""Five short lessons, each on a game of its own: predict first, then see."""

import streamlit as st

from blotto_ui.frame import shell
from blotto_ui.frame.sticky import sticky
from blotto_ui.style import text
from blotto_ui.views.lessons import view, wording
from blotto_ui.views.lessons.catalogue import LESSONS

shell.page("Lessons", show_game=False)

try:
    wordings = [wording.load(lesson) for lesson in LESSONS]
except wording.LessonError as error:
    st.error(f"A lesson's text is broken. {text.markdown(str(error))}")
    st.stop()

index = sticky(
    st.pills,
    "Lesson",
    "lesson",
    0,
    options=range(len(LESSONS)),
    format_func=lambda index: f"**{index + 1}** {wordings[index][0].title}",
    required=True,
    label_visibility="collapsed",
)
words, problem = wordings[index]
if problem:
    st.warning(f"The edited text can't be used, so this is the original. {text.markdown(problem)}")
view.show(LESSONS[index], words)
