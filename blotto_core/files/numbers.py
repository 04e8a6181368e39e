"""Numbers as people type them: 0,5 and 1 234.5 and 25% and 1/3."""

import math
import re
import unicodedata
from collections.abc import Iterable

from blotto_core.files.choices import DecimalMark
from blotto_core.game.validation import ScenarioError, shown

_LONGEST = 80
DASHES = ("-", "–", "—")
_MISSING = {"", *DASHES, "NA", "<NA>", "NaN", "nan", "None", "null", "NULL"}
_PLAIN = {
    "point": re.compile(
        r"([1-9]\d{0,2}((,\d\d)*(,\d{3})+|([ ']\d{3})+)|\d+|(?=\.\d))(\.\d*)?(e[+-]?\d+)?"
    ),
    "comma": re.compile(r"([1-9]\d{0,2}((\.\d{3})+|([ ']\d{3})+)|\d+|(?=,\d))(,\d*)?(e[+-]?\d+)?"),
}
_FRACTION = re.compile(r"(?:(\d+) )?([\d.,]+) ?/ ?([\d.,]+)")
_DATE = re.compile(r"\d+([-/.])\d\d?\1\d+|\d\d?[-. ]+[^\W\d]{3,4}\.?|[^\W\d]{3}[- ]\d\d")


class StoredNumber(str):
    """A workbook's number as text. Unlike typed text, it has a decimal point for certain."""


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """The number in ``text``. ``decimal`` settles those, like 1,234, that read two ways.

    >>> [parse_number(text) for text in ("0,5", "25 %", "1/8", "1.234,5")]
    [0.5, 0.25, 0.125, 1234.5]
    """
    readings = _readings(text)
    if not readings:
        hint = ""
        if _DATE.fullmatch(text[:_LONGEST]):
            hint = " It looks like a date: spreadsheets turn 1/3 into one unless typed as =1/3."
        elif text.startswith("="):
            hint = " The formula has never been computed: open and save the file in a spreadsheet."
        raise ScenarioError(f"expected a number, got {shown(str(text))}.{hint}")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal is None:
        raise ScenarioError(
            f"{shown(text)} is {readings['point']:g} with a decimal point, and "
            f"{readings['comma']:g} with a decimal comma. Choose the decimal mark (--decimal)."
        )
    return readings[decimal]


def parse_typed(text: str, decimal: DecimalMark | None = None) -> float:
    """A number typed for a setting, where 1.250 has a decimal point but 1,250 is in doubt."""
    return parse_number(text, decimal or (None if "," in text else "point"))


def parse_numbers(text: str) -> tuple[float, ...]:
    """A typed list, such as the ratios. Commas separate it unless spaces or semicolons do.

    >>> parse_numbers("2,2,3"), parse_numbers("1,5 3/2"), parse_numbers("2, 2.5")
    ((2.0, 2.0, 3.0), (1.5, 1.5), (2.0, 2.5))
    """
    words = [word.strip(",") for word in text.replace(";", " ").split() if word.strip(",")]
    if len(words) == 1 and "," in words[0]:
        if is_number(words[0]) and words[0].count(",") == 1:
            raise ScenarioError(
                f"{shown(words[0])} could be one number or two. Use a decimal point, or a space."
            )
        words = words[0].split(",")
    return tuple(map(parse_typed, words))


def is_number(text: str) -> bool:
    return bool(_readings(text))


def is_whole(text: str) -> bool:
    """Whether text is a whole number, perhaps as a program prints a float: 3.0 or 3.000e+00."""
    return bool(re.fullmatch(r"[0-9]+(\.[0-9]+(e\+0[0-9])?)?", text)) and float(text).is_integer()


def is_missing(text: str) -> bool:
    """Whether a cell is blank, or is what R, pandas or a typist writes for a blank."""
    return text in _MISSING


def decimal_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The mark that the unambiguous numbers among ``cells`` agree on, if there is one."""
    marks = {mark for cell in set(cells) if len(found := _readings(cell)) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else None


def _readings(text: str) -> dict[DecimalMark, float]:
    """The text's value under each decimal mark with which it is a number."""
    if len(text) > _LONGEST:
        return {}
    if isinstance(text, StoredNumber) or (text.isascii() and text.isdigit()):
        return {"point": float(text), "comma": float(text)}
    if not text.isascii():
        if re.search("[²³¹⁰-⁹]", text):  # Normalising would turn 10² into 102.
            return {}
        text = unicodedata.normalize("NFKC", re.sub("(?=[¼-¾⅐-⅞])", " ", text))
        text = text.translate(str.maketrans("−⁄’\u066b", "-/'."))
    text = " ".join(text.lower().removeprefix("=").split())
    sign = -1 if text.startswith("-") else 1
    is_percentage = text.endswith("%")
    text = (text[1:] if text.startswith(("+", "-")) else text).removesuffix("%").strip()
    readings: dict[DecimalMark, float] = {}
    for mark in ("point", "comma"):
        value = _unsigned(text, mark)
        if value is not None and math.isfinite(value):
            # Through text, so that 0.7% is the same float as 0.007.
            readings[mark] = sign * (float(f"{value / 100:.15g}") if is_percentage else value)
    return readings


def _unsigned(text: str, mark: str) -> float | None:
    if fraction := _FRACTION.fullmatch(text):
        above, below = _unsigned(fraction[2], mark), _unsigned(fraction[3], mark)
        return None if above is None or not below else int(fraction[1] or 0) + above / below
    if not _PLAIN[mark].fullmatch(text):
        return None
    return float(re.sub("[ ',]" if mark == "point" else "[ '.]", "", text).replace(",", "."))
