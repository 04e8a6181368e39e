import html
import re
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blotto_core import Mix, Result, preset
from blotto_ui.style import text

GAME = preset("one-g2")
STAY = Mix([1], [GAME.player1])
RESULT = Result(GAME, -0.1, STAY, STAY, (-0.1, -0.1), (-0.1, -0.1), (), 0.1, 1e-6, "auto", 0)
BOUNDS = st.floats(-1e17, 1e17)


@settings(derandomize=True)
@given(BOUNDS, BOUNDS)
def test_bounds_are_rounded_outward(first, second):
    low, high = sorted([first, second])
    shown_low, shown_high = (Decimal(end.replace("−", "-")) for end in text.bounds(low, high))
    assert float(shown_low) <= low
    assert float(shown_high) >= high


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (-0.0, "0"),
        (-3e-12, "0"),
        (1 / 3, "0.3333"),
        (0.99999, "1"),
        (1000, "1000"),
        (2e-5, "0.00002"),
    ],
)
def test_number(value, shown):
    assert text.number(value) == shown


@settings(derandomize=True)
@given(st.text(alphabet="<>&*_$%{}[]()`:\\!#|~ax ", max_size=20))
def test_escaping_leaves_no_markup_and_loses_no_letter(name):
    assert html.unescape(text.plotly(name)) == name
    assert not re.search(r"[<>$]|%\{", text.plotly(name))
    escaped = text.markdown(name).replace("\u2060", "")
    assert re.sub(r"\\(.)", r"\1", escaped) == " ".join(name.split())
    assert set(re.sub(r"\\.", "", escaped)) <= set("ax ")


@pytest.mark.parametrize(
    ("changes", "start", "favoured"),
    [
        ({}, "Proved: the value is −0.1,", "Player 2"),
        ({"value": 1e-8, "proved": (-1e-7, 1e-7)}, "Proved: the value is 0,", None),
        (
            {"value": 0.06, "proved": (0.05146, 0.06711), "gap": 0.02},
            "Proved: the value lies between 0.0514 and 0.0672",
            "Player 1",
        ),
        ({"proved": (-3, 3)}, "Estimated: the value is about −0.1", None),
        (
            {"found": (-1, 1), "proved": (-3, 3)},
            "Only proved to ±3.1: the value lies between −3 and 3",
            None,
        ),
    ],
)
def test_outcome_claims_only_what_is_proved(changes, start, favoured):
    sentence = text.outcome(replace(RESULT, **changes))
    assert sentence.startswith(start)
    assert re.findall(r"favours (Player \d)", sentence) == ([favoured] if favoured else [])


def test_a_value_has_only_the_digits_that_its_gap_allows():
    assert text.value(replace(RESULT, value=0.059473, found=(0.05, 0.07))) == "0.059"
    assert text.value(replace(RESULT, value=4 / 9, found=(4 / 9, 4 / 9))) == "0.4444"
    assert text.value(replace(RESULT, value=-33500 / 3)) == "−11166.6667"
