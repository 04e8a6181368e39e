"""The two halves of the page: both players, or one player now and in the pinned result."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import streamlit as st

from blotto_core import Mix, Result, Scenario
from blotto_ui.figures.analysis.focus import pooled
from blotto_ui.figures.analysis.mixes import likeliest_first
from blotto_ui.figures.parts import Figure
from blotto_ui.frame import state
from blotto_ui.style import text, theme
from blotto_ui.widgets.chart import chart

T = TypeVar("T")

HEIGHT = 410


def kept(name: str, depends: object, compute: Callable[[], T]) -> T:
    """``compute()``, done again only when ``depends`` changes. One value is kept per name."""
    before: tuple[object, Any] | None = state.remembered(f"strategies_{name}", None)
    if before is None or before[0] != depends:
        before = (depends, compute())
        state.remember(f"strategies_{name}", before)
    return before[1]


@dataclass(frozen=True)
class Panel:
    """One player's side of one result. ``place`` is 1 on the left and 2 on the right."""

    result: Result
    player: int
    place: int
    label: str = ""

    @property
    def scenario(self) -> Scenario:
        return self.result.scenario

    @property
    def mix(self) -> Mix:
        """The player's mix, in the order in which its strategies are numbered."""
        mix = self.result.mix(self.player)
        return kept(f"mix_{self.place}", mix, lambda: likeliest_first(mix))

    def pooled(self) -> "Panel":
        """The same with ranked robots counted in the first type."""
        result = kept(
            f"pooled_{self.label and self.place}", self.result, lambda: pooled(self.result)
        )
        return replace(self, result=result)

    def chart(
        self,
        name: str,
        build: Callable[[], Figure],
        caption: str,
        *choices: object,
        on_click: Callable[[dict[str, Any]], None] | None = None,
    ) -> None:
        """Show a figure, built again only for a new result or new ``choices``."""
        chart(
            build,
            key=f"{name}_{self.place}",
            caption=caption,
            depends=(self, *choices),
            on_click=on_click,
        )


def choose(result: Result) -> list[Panel]:
    """Both players, unless the user asks to compare one with the pinned result."""
    both = [Panel(result, player, player) for player in (1, 2)]
    pinned = state.pinned()
    if pinned is None:
        return both
    now, then = result.scenario, pinned.scenario
    if now.nodes != then.nodes or now.kind != then.kind or now.type_count != then.type_count:
        st.caption("The pinned game has other nodes or robots, so only its value is compared.")
        return both
    labels = {0: "Both players", 1: "Player 1 and pinned", 2: "Player 2 and pinned"}
    player = st.selectbox(
        "Compare",
        list(labels),
        index=1,
        format_func=labels.__getitem__,
        key="strategies_compare",
        label_visibility="collapsed",
        width=210,
        persist_state="session",
    )
    if not player:
        return both
    return [
        Panel(result, player, 1, f"Now, C = {text.exact(now.C)}"),
        Panel(pinned, player, 2, f"Pinned, C = {text.exact(then.C)}"),
    ]


def side_by_side(panels: list[Panel], show: Callable[[Panel], None]) -> None:
    """Show each panel in a column of its own, below its heading."""
    for panel, column in zip(panels, st.columns(len(panels), gap="medium"), strict=True):
        with column, st.container(gap="xsmall"):
            strategies = text.count(len(panel.result.mix(panel.player)), "strategy")
            st.html(
                f'<b style="color:{theme.PLAYER_COLOURS[panel.player]};font-size:1.15rem">'
                f"{theme.PLAYER_NAMES[panel.player]}</b> · "
                + " · ".join(filter(None, [panel.label, strategies]))
            )
            show(panel)
