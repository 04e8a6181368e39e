"""The status line: the value, the outcome in a sentence, and what the solver is doing."""

from html import escape

from blotto_core import Result, Scenario
from blotto_core.game.scenario import game_key
from blotto_ui.jobs import JobView
from blotto_ui.style import text


def status_html(
    scenario: Scenario,
    view: JobView,
    *,
    pinned: Result | None,
    outdated: Result | None,
    sentence: bool,
) -> str:
    """``outdated`` is the result of another C whose figures are still on the page."""
    result: Result | None = view.item.result if view.item else None
    if result is None:
        figure, words = "<b>…</b>", _without_result(scenario, view, outdated)
    else:
        about = "" if text.is_exact(result) else "≈ "
        figure = f'<b>{about}<span class="blotto-value">{text.value(result)}</span></b>'
        words = text.outcome(result) if sentence else result.status.capitalize()
        if not sentence and result.status == "stopped":
            words = "Not settled"
    notes = " ".join(filter(None, [_activity(view, result), view.message]))
    return (
        f'<div class="blotto-status" data-game="{game_key(scenario)}" data-state="{view.state}" '
        f'data-status="{result.status if result else "none"}" '
        f'data-seconds="{result.seconds if result else 0:.2f}" '
        f'data-busy="{str(view.active).lower()}" data-outdated="{str(bool(outdated)).lower()}">'
        f'<div class="blotto-figure"><small>Value for Player 1</small>{figure}</div>'
        f"{_comparison(scenario, result, pinned) if pinned else ''}"
        f'<p><span class="blotto-outcome">{escape(words)}</span> '
        f'<small class="blotto-activity">{escape(notes)}</small></p></div>'
    )


def _without_result(scenario: Scenario, view: JobView, outdated: Result | None) -> str:
    if view.active:
        words = f"Solving for C = {text.exact(scenario.C)}."
    else:
        words = "There is no result yet. Press Run."
    if outdated is not None:
        words += f" The faded figures are still those of C = {text.exact(outdated.scenario.C)}."
    return words


def _activity(view: JobView, result: Result | None) -> str:
    if result is None or not result.history:
        return "Stopped." if view.state == "stopped" else ""
    work = f"{text.count(len(result.history), 'iteration')}, {text.number(result.seconds, 2)} s."
    if view.active:
        return f"{'Proving' if result.history[-1].phase == 'proof' else 'Solving'}: {work}"
    if view.state == "done":
        return f"Ended short of the target gap after {work}" if result.status == "stopped" else work
    return f"{view.state.capitalize()} after {work}"


def _comparison(scenario: Scenario, result: Result | None, pinned: Result) -> str:
    other_game = "" if pinned.scenario.name == scenario.name else "other game, "
    about = "" if text.is_exact(pinned) else "≈ "
    change = ""
    if result is not None and result is not pinned:
        difference = round(result.value - pinned.value, min(map(text.places, (result, pinned))))
        change = f" <small>(now {'+' * (difference >= 0)}{text.number(difference, 3)})</small>"
    return (
        f'<div class="blotto-figure blotto-pinned" title="{escape(pinned.scenario.name)}">'
        f"<small>Pinned: {other_game}C = {text.exact(pinned.scenario.C)}</small>"
        f"<span><b>{about}{text.value(pinned)}</b>{change}</span></div>"
    )
