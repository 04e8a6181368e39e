"""The part of a lesson that is computed."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from blotto_core import Scenario
from blotto_ui.figures.panel import Panel
from blotto_ui.jobs.batch import Items, Work

# The positions of the control whose results a student has earned so far, or None for all.
Tried = Collection[int] | None


@dataclass(frozen=True)
class Lesson:
    """A lesson's games, its control, its figures and the numbers that its text may quote.

    ``givens`` describe the game, and ``results`` come from the finished ``works``. ``live``
    numbers, and the ``panels``, also follow the control, whose position is an index into
    ``positions`` and starts at ``first_position``. ``setting`` illustrates the question.

    The control can be tried before the answer, but must not give that away: it then has only
    its first ``preview`` positions, and the one that the question has ``asked`` shows no result.
    """

    name: str
    game: Scenario
    setting: Panel
    works: Mapping[Any, Work]
    givens: Mapping[str, str]
    results: Mapping[str, Callable[[Items], str]]
    control: str
    positions: Callable[[Items], Sequence[str]]
    live: Mapping[str, Callable[[Items, int], str]]
    panels: Callable[[Items, int, Tried], Sequence[Panel]]
    first_position: int = 0
    preview: int | None = None
    asked: int | None = None
    polls_with_a_map: bool = True

    def numbers(self, items: Items, position: int) -> dict[str, str]:
        """Everything that the text may quote, by name."""
        return (
            dict(self.givens)
            | {name: compute(items) for name, compute in self.results.items()}
            | {name: compute(items, position) for name, compute in self.live.items()}
        )

    def early_numbers(self, items: Items, position: int) -> dict[str, str]:
        """The same before the answer, when a teacher's text may quote results that must wait."""
        return self.numbers(items, position) | dict.fromkeys(self.results, "?")
