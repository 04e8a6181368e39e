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
from blotto_ui.widgets.ticker import bell, ticker

_LEAST_PAUSE = 0.1
_LONGEST_PAUSE = 3.0
_LONGEST_STILL = 15.0
_EASY_LOAD = 0.2


@dataclass(frozen=True)
class Sight:
    """What a part would show now.

    A new ``stage`` or the end of being ``active`` reruns the whole page at once. A new
    ``version`` is mere progress, drawn at most ``every`` so many seconds.
    """

    active: bool
    version: object
    every: float
    stage: object = None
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
                st.rerun()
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
        now, load = look(), TURNSTILE.load
        turned = (now.active, now.stage) != (seen.active, seen.stage)
        if turned and asked and not alone:
            st.rerun()
        age = now.at - seen.at
        due = now.version != seen.version and age >= redraw_interval(seen.every, load)
        if asked and (turned or due):
            ticker(name, 0, ring=True)
        else:
            ticker(name, 0 if turned else pause(seen.every, age, load))
        asked = True

    answer()


def redraw_interval(every: float, load: float) -> float:
    """Progress is drawn half as often for each tenth of the server's time beyond an easy load.

    >>> redraw_interval(0.5, load=0.1), round(redraw_interval(0.5, load=0.5))
    (0.5, 4)
    """
    return max(every, min(every * 2 ** (10 * (load - _EASY_LOAD)), _LONGEST_STILL))


def pause(every: float, age: float, load: float) -> float:
    """Seconds until the next question: more on a busy server, and the longer nothing has come.

    >>> pause(0.5, age=0, load=0), pause(0.5, age=8, load=0), pause(0.1, age=0, load=0.9)
    (0.5, 2.0, 0.9)
    """
    return max(_LEAST_PAUSE, every - age, min(max(age / 4, load), _LONGEST_PAUSE))
