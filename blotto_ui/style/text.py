"""Words and numbers as they appear on the page, and users' text made safe for it."""

import html
import math
import re
from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

from blotto_core import Result, Scenario
from blotto_core.game.scenario import rules_in_use, speeds, type_names

_MINUS = "−"
_NOISE = 1e-9
_MOST_PLACES = 6
_WORD_JOINER = "\u2060"
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit makes emoji, icons, links and arrows of these even when they are escaped.
_STILL_ACTIVE = re.compile(
    r"(?<=[:@])(?=\S)|(?<=www)(?=\.)|(?<=[<-])(?=-)|(?<=-)(?=>)|(?<=[<>~])(?==)", re.IGNORECASE
)


def markdown(user_text: str) -> str:
    """Text that Markdown, in a page or a widget's label, shows letter for letter."""
    one_line = " ".join(user_text.split())
    return _PUNCTUATION.sub(r"\\\g<0>", _STILL_ACTIVE.sub(_WORD_JOINER, one_line))


def plotly(user_text: str) -> str:
    """Text that Plotly shows letter for letter, even inside a hover template."""
    return html.escape(user_text, quote=False).replace("%{", "&#37;{").replace("$", "&#36;")


def scene(plotly_text: str) -> str:
    """Text from `plotly` for a 3D axis, which shows entities as they are but still obeys tags.

    >>> scene(plotly("R&D <b>"))
    'R&D ‹b>'
    """
    return html.unescape(plotly_text).replace("<", "‹")


def number(value: float, digits: int = 4) -> str:
    """A computed number to ``digits`` significant digits. Rounding noise shows as 0.

    >>> number(-0.09999999), number(-1e-17), number(123456.7)
    ('−0.1', '0', '123457')
    """
    if abs(value) < _NOISE:
        return "0"
    if not math.isfinite(value):
        return str(value).replace("inf", "∞").replace("-", _MINUS)
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return _plain(f"{value:.{decimals}f}")


def signed(score: float | None) -> str:
    """A score with its sign, or a dash for none yet."""
    if score is None:
        return "–"
    shown = number(round(score, 6), 3)
    return f"+{shown}" if score > 0 and shown != "0" else shown


def exact(value: float) -> str:
    """A number that the user chose, such as C, as they would type it."""
    return f"{value:.12g}"


def bounds(low: float, high: float) -> tuple[str, str]:
    """Two bounds rounded outward, so that what held of them holds of what is shown.

    >>> bounds(0.05146, 0.06711)
    ('0.0514', '0.0672')
    """
    width = max(high - low, 10.0**-_MOST_PLACES)
    decimals = min(_MOST_PLACES, max(0, 2 - math.floor(math.log10(width))))
    step, context = Decimal(1).scaleb(-decimals), Context(prec=60)
    below = Decimal(repr(float(low))).quantize(step, ROUND_FLOOR, context)
    above = Decimal(repr(float(high))).quantize(step, ROUND_CEILING, context)
    return _plain(f"{below:f}"), _plain(f"{above:f}")


def interval(low: float, high: float) -> str:
    """``[low, high]``, rounded outward."""
    return "[{}, {}]".format(*bounds(low, high))


def _plain(decimal: str) -> str:
    trimmed = decimal.rstrip("0").rstrip(".") if "." in decimal else decimal
    return "0" if trimmed == "-0" else trimmed.replace("-", _MINUS)


def count(amount: int, noun: str) -> str:
    """An amount with its noun: "1 node", "3 strategies"."""
    if amount == 1:
        return f"1 {noun}"
    return f"{amount} {noun[:-1]}ies" if re.search("[^aeiou]y$", noun) else f"{amount} {noun}s"


def movement(scenario: Scenario) -> str:
    """How robots move in this game, in plain sentences that may hold users' text."""
    staying = "or stay where they are" if scenario.allow_stay else "and none may stay"
    size = len(scenario.nodes)
    is_complete = sum(tail != head for tail, head in scenario.edges) == size * (size - 1) > 2
    where = "to any other node" if is_complete else "one step along an arrow"
    sentences = [f"Robots go {where}, {staying}."]
    if {"edge_lengths", "speeds", "horizon"} & set(rules_in_use(scenario)):
        sentences = [
            f"Robots follow the arrows for a time of up to {exact(scenario.horizon)}, {staying}."
        ]
        names = type_names(scenario) if scenario.type_count > 1 else ("",)
        for player in (1, 2):
            ranges = (
                f"{number(speed * scenario.horizon)}{f' ({name})' if name else ''}"
                for speed, name in zip(speeds(scenario, player), names, strict=True)
            )
            sentences.append(f"Player {player}'s robots get as far as {', '.join(ranges)}.")
    if scenario.closed:
        sentences.append("Some edges are closed.")
    if scenario.whole_robots:
        sentences.append("Robots are whole, and can't be divided.")
    return " ".join(sentences)


def ratios(scenario: Scenario) -> str:
    """What each type does to the next, in plain sentences that may hold users' text."""
    verb = "destroys" if scenario.kind == "cyclic" else "is worth"
    names = type_names(scenario)
    return " ".join(
        f"One {names[index]} {verb} {exact(ratio)} {names[(index + 1) % len(names)]}."
        for index, ratio in enumerate(scenario.ratios)
    )


def closure(closed: Mapping[str, Any], names: Sequence[str]) -> str:
    """Whom an entry of a scenario's ``closed`` keeps out. ``names`` are the types'."""
    player = f"Player {closed['player']}" if "player" in closed else ""
    robots = names[closed["type"] - 1] if "type" in closed else ""
    return f"{player}'s {robots}" if player and robots else player or robots or "all"


def summary(scenario: Scenario) -> str:
    """A game's size and kind in a few words."""
    robots = {
        "homogeneous": "one robot type",
        "linear": f"{scenario.type_count} ranked types",
        "cyclic": "3 cyclic types",
    }[scenario.kind] + ", whole robots" * scenario.whole_robots
    return f"{count(len(scenario.nodes), 'node')}, {count(len(scenario.edges), 'edge')}, {robots}"


def places(result: Result) -> int:
    """How many decimal places of a result's value mean something."""
    total_weight = float(result.scenario.node_weights.sum()) or 1.0
    finest = _MOST_PLACES - min(0, math.floor(math.log10(total_weight)))
    width = max(result.found[1] - result.found[0], 10.0**-finest)
    return min(finest, 1 - math.floor(math.log10(width)))


def value(result: Result) -> str:
    """A result's value, without the digits that its gap leaves open."""
    whole_digits = len(str(abs(int(result.value))).lstrip("0"))
    return number(round(result.value, places(result)), whole_digits + 4)


def is_exact(result: Result) -> bool:
    """Whether the value is proved to within the solver's own tolerance."""
    width = result.proved[1] - result.proved[0]
    scale = min(1.0, float(result.scenario.node_weights.sum()))
    return result.status == "proved" and width <= 10.0**-_MOST_PLACES * scale


def figure(result: Result) -> str:
    """A result's value, marked as approximate unless it is exact."""
    return value(result) if is_exact(result) else f"≈ {value(result)}"


def margin(result: Result) -> str:
    """How far the true value can be from the one shown, rounded up to two digits."""
    shown = float(value(result).replace(_MINUS, "-"))
    reach = max(shown - result.proved[0], result.proved[1] - shown, 0.0)
    rounded = Context(prec=2, rounding=ROUND_CEILING).create_decimal(f"{reach:.12g}")
    return f"±{_plain(f'{rounded:f}')}"


def outcome(result: Result, *, refining: bool = False) -> str:
    """What a result says about its game, and whether that is proved or estimated."""
    low, high = result.proved
    between = "between {} and {}".format(*bounds(low, high))
    favoured = "Player 1" if low > 0 else "Player 2" if high < 0 else None
    favours = f", so the game favours {favoured}" if favoured else ""
    if result.status == "estimated":
        return (
            f"Estimated: the value is about {value(result)}, going by search. "
            f"It is only proved to lie {between}{favours}."
        )
    if result.status == "stopped":
        known = (
            f"Proved to {margin(result)}, still refining"
            if refining
            else f"Only proved to {margin(result)}"
        )
        return f"{known}: the value lies {between}{favours}. The mixes so far give {value(result)}."
    if not is_exact(result):
        return f"Proved: the value lies {between}{favours}. These mixes give {value(result)}."
    if favoured is None:
        return "Proved: the value is 0, so the game is fair: neither player can expect to gain."
    return f"Proved: the value is {value(result)}{favours}."
