"""An import as a job, so that no file can tie up the server. Workers import this module."""

from collections.abc import Iterator, Sequence

from blotto_core import Scenario
from blotto_core.files.choices import Choices, Preview, Refusal, Source
from blotto_core.files.importing import import_game


def read_sources(
    sources: Sequence[Source], choices: Choices, current: Scenario
) -> Iterator[Preview | Refusal]:
    try:
        yield import_game(sources, choices, current)
    except Refusal as refusal:
        yield refusal.with_traceback(None)
