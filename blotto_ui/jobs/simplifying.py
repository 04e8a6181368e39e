"""The best few plans for several numbers of them, as a job."""

from collections.abc import Iterator, Sequence

from blotto_core import Result, simplify
from blotto_core.engine.records import SimpleMix


def simple_mixes(
    result: Result, player: int, counts: Sequence[int]
) -> Iterator[dict[int, SimpleMix]]:
    """In a worker: one more mix with each item."""
    found: dict[int, SimpleMix] = {}
    for count in counts:
        found[count] = simplify(result, player, count)
        yield dict(found)
