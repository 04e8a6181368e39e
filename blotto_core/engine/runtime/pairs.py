"""Doing the same work for both players, on two cores if allowed."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_Item = TypeVar("_Item")
Pair = tuple[_Item, _Item]


def for_both(work: Callable[[int], _Item], threads: int = 1) -> Pair[_Item]:
    """``work(0)`` and ``work(1)``. They share nothing, so threads leave the outcome as it is."""
    if threads < 2:
        return work(0), work(1)
    with ThreadPoolExecutor(1) as executor:
        second = executor.submit(work, 1)
        return work(0), second.result()
