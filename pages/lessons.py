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

# The address holds the lesson's number, for a reload and for a teacher's link.
numbers = [str(number) for number in range(1, len(LESSONS) + 1)]
linked = st.query_params.get("lesson")
number = sticky(
    st.pills,
    "Lesson",
    "lesson",
    linked if linked in numbers else numbers[0],
    options=numbers,
    format_func=lambda number: f"**{number}** {wordings[int(number) - 1][0].title}",
    required=True,
    label_visibility="collapsed",
)
if number != linked:
    st.query_params["lesson"] = number
index = int(number) - 1
words, problem = wordings[index]
if problem:
    st.warning(f"The edited text can't be used, so this is the original. {text.markdown(problem)}")
view.show(LESSONS[index], words)
