"""Keeping the game in the page's address, so that it survives a reload.

A game too large for an address stays on the server, and the address names it. Whoever opens
either kind of address gets a copy.
"""

import secrets
import threading
from collections import OrderedDict

import streamlit as st

from blotto_core import Scenario, ScenarioError
from blotto_core.files.links import LINK_PARAMETER, decode_link, encode_link

KEPT_PARAMETER = "kept"
# The address goes with every rerun, and proxies refuse long ones.
_LONGEST_LINK = 6000
_LARGEST_ENCODED = 5000
_MOST_KEPT_GAMES = 200
_MOST_KEPT_SIZE = 1_000_000

_kept: OrderedDict[str, Scenario] = OrderedDict()
_kept_lock = threading.Lock()


def read() -> Scenario | None:
    """The game in the address, if any. Raises `ScenarioError` if it cannot be opened."""
    if LINK_PARAMETER in st.query_params:
        return decode_link(st.query_params[LINK_PARAMETER])
    if KEPT_PARAMETER not in st.query_params:
        return None
    with _kept_lock:
        scenario = _kept.get(st.query_params[KEPT_PARAMETER])
    if scenario is None:
        raise ScenarioError(
            "This address names a game that was too large for a link, and the server no longer "
            "holds it. Open the game from its file."
        )
    return scenario


class Address:
    """One browser tab's address."""

    def __init__(self) -> None:
        self._slot = secrets.token_urlsafe(12)
        self._written: tuple[Scenario, dict[str, str]] | None = None

    def write(self, scenario: Scenario) -> None:
        """Put the game into the address. Streamlit empties that at each change of page."""
        before = self._written and self._written[1]
        if self._written is None or self._written[0] is not scenario:
            self._written = scenario, self._parameters(scenario)
        ours = self._written[1]
        if KEPT_PARAMETER in ours:
            _keep(self._slot, scenario)
        present = st.query_params.to_dict()
        others = {
            name: value
            for name, value in present.items()
            if name not in (LINK_PARAMETER, KEPT_PARAMETER)
        }
        # A quick next request still carries the address from before our last change of it.
        if present != others | ours or before not in (None, ours):
            st.query_params.from_dict(others | ours)

    def _parameters(self, scenario: Scenario) -> dict[str, str]:
        if _size(scenario) <= _LARGEST_ENCODED:
            try:
                link = encode_link(scenario)
            except ScenarioError:
                return {KEPT_PARAMETER: self._slot}
            if len(link) <= _LONGEST_LINK:
                return {LINK_PARAMETER: link}
        return {KEPT_PARAMETER: self._slot}


def _size(scenario: Scenario) -> int:
    return len(scenario.edges) + scenario.player1.size


def _keep(slot: str, scenario: Scenario) -> None:
    with _kept_lock:
        _kept[slot] = scenario
        _kept.move_to_end(slot)
        while len(_kept) > _MOST_KEPT_GAMES or _kept_size() > _MOST_KEPT_SIZE:
            _kept.popitem(last=False)


def _kept_size() -> int:
    # Reloads leave several slots with one and the same game, which takes its memory once.
    return sum({id(scenario): _size(scenario) for scenario in _kept.values()}.values())
