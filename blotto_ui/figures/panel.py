"""A figure that is yet to be built, with its caption."""

from collections.abc import Callable
from dataclasses import dataclass

from blotto_ui.figures.parts import Figure


@dataclass(frozen=True)
class Panel:
    figure: Callable[[], Figure]
    caption: str
