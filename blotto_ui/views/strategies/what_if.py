"""What if an edge were closed, another built, or a robot added? One click tries it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from blotto_core import Result, Scenario, ScenarioError
from blotto_core.experiments.changes import Change, Question, applied
from blotto_core.experiments.what_if import Effect, Survey, effects, survey_steps
from blotto_ui.figures.what_if import (
    certainty_in_words,
    change_in_words,
    edge_in_words,
    size_in_words,
    what_if_figure,
)
from blotto_ui.frame import state
from blotto_ui.frame.run import same_but
from blotto_ui.frame.sticky import sticky
from blotto_ui.jobs import JobView
from blotto_ui.style import text
from blotto_ui.views.strategies import errand
from blotto_ui.widgets.chart import chart

_QUESTIONS: dict[Question, str] = {
    "close": "Close an edge",
    "build": "Build an edge",
    "reinforce": "Add a robot",
}
_CAPTIONS = {
    "close": "What Player {} would lose if each edge were closed to them alone.",
    "build": "What Player {} would gain from a new edge that both may take.",
    "reinforce": "What Player {} would gain from starting with more on a node.",
}
_HEIGHT = 305
_BUTTONS = 2
_UNDO = "what_if_undo"


def show(result: Result, toolbar: DeltaGenerator) -> None:
    with toolbar:
        question = sticky(
            st.segmented_control,
            "What if",
            "what-if",
            "close",
            options=list(_QUESTIONS),
            format_func=_QUESTIONS.get,
            required=True,
            label_visibility="collapsed",
        )
        steps = _undoable()
        st.button(
            "Undo",
            icon=":material/undo:",
            disabled=not steps,
            on_click=_undo,
            help=text.markdown(steps[-1][2]) if steps else None,
        )
    draw = partial(_answers, result, question)
    errand.show("what_if", result, survey_steps, {"question": question}, draw)


def _answers(result: Result, question: Question, job: JobView) -> None:
    scenario, survey = result.scenario, job.item or Survey({}, 0)
    for player, column in enumerate(st.columns(2, gap="medium"), 1):
        found = effects(result, survey, player)
        with column, st.container(gap="xsmall", key=f"what_if_side_{player}"):
            colour = "blue" if player == 1 else "orange"
            finding = text.markdown(headline(scenario, question, found, job.active, survey.untried))
            st.markdown(f":{colour}[**Player {player}:**] {finding}")
            chart(
                partial(what_if_figure, scenario, question, player, found, height=_HEIGHT),
                key=f"what_if_{player}",
                caption=_CAPTIONS[question].format(player),
                depends=(scenario, question, found),
                on_click=partial(_apply_clicked, scenario, question),
            )
            with st.container(horizontal=True, gap="xsmall"):
                for rank, effect in enumerate(found[:_BUTTONS]):
                    words = text.markdown(change_in_words(scenario, effect.change))
                    st.button(
                        f"{words}: **{size_in_words(effect)}**",
                        key=f"what_if_{player}_{effect.change}",
                        type="secondary" if rank or not effect.known else "primary",
                        help=certainty_in_words(effect),
                        on_click=_apply,
                        args=(scenario, effect.change),
                        wrap=True,
                    )
    st.caption(text.markdown(_progress(survey, job)))


def headline(
    scenario: Scenario, question: Question, found: Sequence[Effect], busy: bool, untried: int
) -> str:
    """The main finding for one player, in plain text."""
    best = next((effect for effect in found if effect.known and effect.size > 0), None)
    if best is None:
        if busy:
            return "working it out…"
        if not found:
            nothing = {"close": "no edge can be closed.", "build": "no edge is missing."}
            return nothing.get(question, "no robot can be added.")
        if untried or any(effect.certainty == "unknown" for effect in found):
            return "no difference stands out from the bounds."
        return {
            "close": "no single edge is needed.",
            "build": "no new edge would help.",
            "reinforce": "so few more would not help.",
        }[question]
    size, words = size_in_words(best), change_in_words(scenario, best.change)
    so_far = " so far" if busy or untried else ""
    if question == "close":
        return f"{edge_in_words(scenario, best.change)} is worth most{so_far}, {size}."
    return f"best{so_far} is to {words[0].lower()}{words[1:]}, for {size}."


def _progress(survey: Survey, job: JobView) -> str:
    words = ["Click a number to make the change. ≈ is rounded or estimated, and ? is unknown."]
    tried = len(survey.trials)
    if job.active and survey.untried:
        words.append(f"{survey.untried:,} still to try…")
    elif survey.untried:
        words.append(f"The {tried:,} most promising were tried, and {survey.untried:,} were not.")
    if "impossible" in survey.trials.values():
        words.append("Changes that leave robots with no way out are skipped.")
    return " ".join([*words, job.message])


def _apply_clicked(scenario: Scenario, question: Question, point: dict[str, Any]) -> None:
    match point["customdata"]:
        case [int(player), int(node), int(tail), int(row)]:
            _apply(
                scenario, Change(question, player or None, node, None if tail < 0 else tail, row)
            )


def _apply(scenario: Scenario, change: Change) -> None:
    # A second click may arrive after the first has changed the game.
    if scenario != state.scenario():
        return
    try:
        changed = applied(scenario, change)
    except (ScenarioError, IndexError):
        return
    state.remember(_UNDO, [*_undoable(), (scenario, changed, change_in_words(scenario, change))])
    state.set_scenario(changed)


def _undoable() -> list[tuple[Scenario, Scenario, str]]:
    """Each change made here as (before, after, words), unless the game was edited since."""
    steps, now = state.remembered(_UNDO, []), state.scenario()
    return steps if steps and same_but(steps[-1][1], now, "C", "horizon") else []


def _undo() -> None:
    if steps := _undoable():
        now = state.scenario()
        state.remember(_UNDO, steps[:-1])
        state.set_scenario(steps[-1][0].replace(C=now.C, horizon=now.horizon))
