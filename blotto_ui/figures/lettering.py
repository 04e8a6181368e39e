"""Users' names, shortened to fit and still told apart."""

import re
from collections.abc import Sequence
from unicodedata import east_asian_width

_BEGUN = re.compile(r"((?<!\d)\d{1,3}|(?<= )\S{1,3})$")  # A number's or a word's start.
_FEWEST_LETTERS = 3


def cut(name: str, longest: int, among: Sequence[str]) -> str:
    """A name in few letters, with what tells it from the others. `dom.js` follows the same rule.

    >>> names = ["North Harbour", "North Hospital", "Northampton", "Depot no. 7", "Depot no. 12"]
    >>> [cut(name, 8, names) for name in names]
    ['No…Harb…', 'No…Hosp…', 'Northam…', 'Depot…7', 'Depot…12']
    """
    if len(name) <= longest or longest < 3:
        return name[:longest]
    start = name[: longest - 1]
    alike = [other for other in among if other.startswith(start)]
    shared = name
    while not all(other.startswith(shared) for other in alike):
        shared = shared[:-1]
    if shared == name:
        return f"{start.rstrip()}…"
    skipped = len(_BEGUN.sub("", shared) or shared)
    rests = [other[skipped:].lstrip() for other in alike]
    end = cut(name[skipped:].lstrip(), longest - 1 - max(1, longest // 4), rests)
    return f"{name[: min(skipped, longest - 1 - len(end))].rstrip()}…{end}"


def fitted(name: str, room: float, among: Sequence[str]) -> str:
    """As much of a name as fits in ``room``, which is in font sizes."""
    for letters in range(min(len(name), int(2.5 * room)), _FEWEST_LETTERS, -1):
        if text_width(shown := cut(name, letters, among)) <= room:
            return shown
    return cut(name, _FEWEST_LETTERS, among)


def text_width(words: str) -> float:
    """An estimate in font sizes, since only the browser can measure."""
    return sum(map(_letter_width, words))


def _letter_width(letter: str) -> float:
    if letter in "…mwMW" or east_asian_width(letter) in "WF":
        return 0.82 if letter.isascii() else 1
    return 0.3 if letter in " .,'-()fijlrtI" else 0.65 if letter.isupper() else 0.55
