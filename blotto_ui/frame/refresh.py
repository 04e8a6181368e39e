"""Parts of a page that refresh while something is being computed, and only then.

A tab asks from a tiny fragment whether there is news, and asks again only once it has the answer.
The part itself is drawn again only if there is, and the more seldom the busier the server.
"""

import sys
import time
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field

import streamlit as st

from blotto_ui.frame import state
from blotto_ui.hosting.turnstile import TURNSTILE
from blotto_ui.jobs import pool
from blotto_ui.widgets.ticker import bell, ticker

_LEAST_PAUSE = 0.1
_LONGEST_PAUSE = 3.0
_LONGEST_STILL = 15.0
_EASY_LOAD = 0.2
_HEAVY_BACKLOG = 8


@dataclass(frozen=True)
class Sight:
    """What a part would show now.

    A new ``stage`` or the end of being ``active`` reruns the whole page at once. A new
    ``version`` is mere progress, drawn at most ``every`` so many seconds. A part with nothing
    to show yet can ``wait`` for its answer within each question, which costs less than asking
    often. That returns whether it was in vain.
    """

    active: bool
    version: object
    every: float
    stage: object = None
    wait: Callable[[], bool] | None = None
    at: float = field(default_factory=time.monotonic)


def poll(
    draw: Callable[[], object],
    active: Callable[[], bool],
    every: float = 0.5,
    *,
    version: Callable[[], object] = time.monotonic,
    key: str = "",
) -> None:
    """Run ``draw`` in a fragment every so many seconds while ``active()``, then the whole page.

    While ``version()`` stays the same, nothing is drawn. Calls from a loop each need a ``key``.
    """
    caller = sys._getframe(1)
    name = str(zlib.crc32(f"{caller.f_code.co_filename}:{caller.f_lineno}:{key}".encode()))
    follow(name, draw, lambda: Sight(active(), version(), every))


def follow(
    name: str, draw: Callable[[], object], look: Callable[[], Sight], *, alone: bool = False
) -> None:
    """Draw a part, and keep it up to date. One that stands ``alone`` never reruns the page."""
    scenario = state.scenario()
    page_saw: Sight | None = None

    @st.fragment
    def part() -> None:
        nonlocal page_saw
        with TURNSTILE.turn():
            seen = look()
            ended_meanwhile = page_saw is not None and page_saw.active and not seen.active
            page_saw = page_saw or seen
            draw()
            # Only after drawing, or the part's own widgets would lose their clicks.
            if (ended_meanwhile and not alone) or state.scenario() is not scenario:
                _rerun_page()
            if seen.active or look().active:
                with st.container(key=f"watch_{name}"):
                    bell(name)
                    _watch(name, seen, look, alone)

    part()


def _watch(name: str, seen: Sight, look: Callable[[], Sight], alone: bool) -> None:
    asked = False

    @st.fragment
    def answer() -> None:
        nonlocal asked
        waits = seen.wait is not None and (not asked or seen.wait())
        now, interval = look(), redraw_interval(seen.every, _load())
        turned = (now.active, now.stage) != (seen.active, seen.stage)
        if turned and asked and not alone:
            _rerun_page()
        age = now.at - seen.at
        due = now.version != seen.version and age >= interval
        if asked and (turned or due):
            ticker(name, 0, ring=True)
        else:
            rest = seen.every if waits or now.wait is not None else pause(interval, age)
            ticker(name, 0 if turned else rest)
        asked = True

    answer()


def _rerun_page() -> None:
    # Our request would replace one that is waiting, which may be for another page.
    state.give_way_to_new_input()
    st.rerun()


def _load() -> float:
    """From 0 to 1. Drawing also takes its time from the workers, so their queue counts too."""
    backlog = pool().backlog()
    return max(TURNSTILE.load, backlog / (backlog + _HEAVY_BACKLOG))


def redraw_interval(every: float, load: float) -> float:
    """Progress is drawn half as often for each tenth of load beyond an easy one.

    >>> redraw_interval(0.5, load=0.1), round(redraw_interval(0.5, load=0.5))
    (0.5, 4)
    """
    return max(every, min(every * 2 ** (10 * (load - _EASY_LOAD)), _LONGEST_STILL))


def pause(interval: float, age: float) -> float:
    """Seconds until the next question: until a redraw is due, or more if nothing has come for long.

    >>> pause(0.5, age=0), pause(0.5, age=8), pause(15, age=0)
    (0.5, 2.0, 3.0)
    """
    return min(max(_LEAST_PAUSE, interval - age, age / 4), _LONGEST_PAUSE)
