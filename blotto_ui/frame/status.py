"""The status line: the value, the outcome in a sentence, and what the solver is doing."""

from html import escape

from blotto_core import Result, Scenario
from blotto_core.experiments.endings import why_it_ended
from blotto_core.game.scenario import game_key
from blotto_ui.frame.run import Settings, target_gap
from blotto_ui.jobs import JobView
from blotto_ui.style import text

_VALUE_HELP = "How much more Player 1 wins than Player 2, on average, if both play their best."


def status_html(
    scenario: Scenario,
    view: JobView,
    settings: Settings,
    *,
    pinned: Result | None,
    outdated: Result | None,
    sentence: bool,
) -> str:
    """``outdated`` is the result of another C or horizon whose figures are still on the page."""
    result: Result | None = view.item.result if view.item else None
    if result is None:
        figure, words = "<span>…</span>", _without_result(scenario, view, outdated)
    else:
        about = "" if text.is_exact(result) else "≈ "
        figure = f'<span>{about}<span class="blotto-value">{text.value(result)}</span></span>'
        words = text.outcome(result, refining=view.active)
        words = " ".join([words, _meaning(result)]).strip() if sentence else words.split(":")[0]
    caveat = result.caveat if result else None
    notes = " ".join(filter(None, [_activity(view, result, settings), caveat, view.message]))
    data = {
        "game": game_key(scenario),
        "c": _as_javascript(scenario.C),
        "known": result is not None,
        "state": view.state,
        "status": result.status if result else "none",
        "seconds": f"{result.seconds if result else 0:.2f}",
        "busy": view.active,
        "outdated": outdated is not None,
        "announcement": _announcement(view, result, notes),
    }
    attributes = " ".join(
        f'data-{name}="{escape(value if isinstance(value, str) else str(value).lower())}"'
        for name, value in data.items()
    )
    return (
        f'<div class="blotto-status" {attributes}>'
        f'<div class="blotto-figure" title="{_VALUE_HELP}"><small>Value for Player 1</small>'
        f'<b class="blotto-number">{figure}</b></div>'
        f"{_comparison(scenario, result, pinned) if pinned else ''}"
        f'<p><span class="blotto-outcome">{escape(words)}</span> '
        f'<small class="blotto-activity">{escape(notes)}</small></p></div>'
    )


def _as_javascript(number: float) -> str:
    """As ``toExponential(11)`` writes it.

    >>> _as_javascript(0.25)
    '2.50000000000e-1'
    """
    digits, power = f"{number:.11e}".split("e")
    return f"{digits}e{int(power):+}"


def _meaning(result: Result) -> str:
    """What an exact value says in the game's own terms."""
    if not text.is_exact(result) or result.proved[0] <= 0 <= result.proved[1]:
        return ""
    lead = text.value(result).lstrip("−")
    unit = "node" if (result.scenario.node_weights == 1).all() else "point"
    return f"With best play, they lead by {lead} {unit}{'s' * (lead != '1')} on average."


def _announcement(view: JobView, result: Result | None, notes: str) -> str:
    """What a screen reader is told: no digits that are still changing."""
    if result is None:
        return view.message if view.ended else ""
    C = f"C = {text.exact(result.scenario.C)}."
    if view.active:
        return f"{C} Estimated, and now being proved." if result.status == "estimated" else ""
    return f"{C} {text.outcome(result)} {notes * (result.status != 'proved')}".strip()


def _without_result(scenario: Scenario, view: JobView, outdated: Result | None) -> str:
    old = outdated.scenario if outdated else None

    def place(game: Scenario) -> str:
        if old is not None and old.horizon != scenario.horizon:
            return f"a horizon of {text.exact(game.horizon)}"
        return f"C = {text.exact(game.C)}"

    words = (
        f"Solving for {place(scenario)}." if view.active else "There is no result yet. Press Run."
    )
    return f"{words} The faded figures are still those of {place(old)}." if old else words


def _activity(view: JobView, result: Result | None, settings: Settings) -> str:
    if result is None or not result.history:
        return "Stopped." if view.state == "stopped" else ""
    work = f"{text.count(len(result.history), 'iteration')}, {text.number(result.seconds, 2)} s"
    if view.active:
        return f"{'Proving' if result.history[-1].phase == 'proof' else 'Solving'}: {work}."
    if view.state != "done":
        return f"{view.state.capitalize()} after {work}."
    if view.message or result.caveat:
        return f"{work}."
    if result.gap > target_gap(result.scenario, settings):
        return f"Ended after {work}, because further digits would hardly show."
    if result.status == "proved":
        return f"{work}."
    if result.status == "estimated" and not settings.proof:
        return f"Ended after {work}, because no proof was asked for."
    reason = why_it_ended(result, settings.time_limit)
    return f"Ended after {work}, because {reason}. Run goes on from here."


def _comparison(scenario: Scenario, result: Result | None, pinned: Result) -> str:
    old = pinned.scenario
    label = f"{'' if old.name == scenario.name else 'other game, '}C = {text.exact(old.C)}"
    if old.horizon != scenario.horizon:
        label += f", horizon {text.exact(old.horizon)}"
    about = "" if text.is_exact(pinned) else "≈ "
    change = ""
    if result is pinned:
        change = " <small>Now change C.</small>"
    elif result is not None:
        difference = round(result.value - pinned.value, min(map(text.places, (result, pinned))))
        change = f" <small>(now {'+' * (difference >= 0)}{text.number(difference, 3)})</small>"
    return (
        f'<div class="blotto-figure blotto-pinned" title="{escape(old.name)}">'
        f"<small>Pinned: {label}</small>"
        f"<span><b>{about}{text.value(pinned)}</b>{change}</span></div>"
    )
