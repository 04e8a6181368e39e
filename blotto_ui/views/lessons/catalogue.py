"""The lessons, in teaching order."""

from blotto_ui.views.lessons import cyclic, double_oracle, graph, randomise, threshold

LESSONS = (
    randomise.LESSON,
    graph.LESSON,
    double_oracle.LESSON,
    threshold.LESSON,
    cyclic.LESSON,
)
