"""The best few plans for each number of them, as a job."""

from collections.abc import Iterator

from blotto_core import Result, simplify
from blotto_core.engine.records import SimpleMix

COUNTS = (1, 2, 3, 4, 6, 8, 12, 24)
USUAL_COUNT = 3


def simple_mixes(result: Result, player: int, most: int) -> Iterator[dict[int, SimpleMix]]:
    """In a worker: one item per count up to ``most``, the usual one first."""
    found: dict[int, SimpleMix] = {}
    for count in sorted(COUNTS, key=lambda count: count != USUAL_COUNT):
        if count <= most:
            found[count] = simplify(result, player, count)
            yield dict(found)
