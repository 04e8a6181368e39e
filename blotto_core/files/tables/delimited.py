"""CSV and pasted text, separated by tabs, semicolons, bars, commas or spaces."""

import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence

from blotto_core.files.choices import DecimalMark
from blotto_core.files.limits import MAX_COLUMNS, MAX_ROWS, too_many
from blotto_core.files.names import NameIndex
from blotto_core.files.numbers import is_number
from blotto_core.files.tables.grid import Grid, make_grid
from blotto_core.files.tables.printed import plain_table
from blotto_core.game.validation import ScenarioError

# A mark earlier in this list is less likely to be part of a cell.
_SEPARATORS = "\t;|, "
_SAMPLE_LINES = 200
_QUOTED = re.compile(r'"[^"]*"')
_UNBROKEN = (
    r"\{'.*|(?i:player|type) \d+\b(?: [RT]\d\b)?|[\d.,]++ %"  # Their spaces do not separate cells.
)
_TRUE_COMMA = re.compile(r"(?<!\d),|,(?!\d)|,\d++[,.]|\.\d++,")  # Not a decimal comma.
_KEYED = re.compile(r"(?m)^[ \t]*+(?:- )?([^:\n\t,;\"]{1,200}+):(.*)")
_WIDE_GAP = re.compile(" {2,}+")
COMMENT = re.compile(r"#(?![\w]{1,3}\b)|%[ %]|%$|//")


def read_delimited(
    text: str, decimal: DecimalMark | None = None, names: Sequence[str] = ()
) -> Grid:
    """``decimal`` and the nodes' ``names`` help to tell a decimal comma from a separator."""
    if text.count("\n") > 4 * MAX_ROWS:
        raise too_many("rows", MAX_ROWS)
    text = plain_table(text)
    sample = _sample(text)
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
        if separator not in _SEPARATORS + ":":
            raise ScenarioError(f"line 1: {separator!r} cannot separate cells.")
    elif _is_keyed(sample):
        return make_grid(_split_keyed(text, names), ":")
    else:
        separator = _separator(sample, decimal, NameIndex(names))
    if separator != " ":
        return make_grid(_split(text, separator), separator)
    return make_grid(_split_on_spaces(text, names, _is_aligned(sample)), separator)


def _sample(text: str) -> list[str]:
    every_line = (found[0][:20_000].strip(" ") for found in re.finditer(r"[^\n]+", text))
    top = list(itertools.islice(filter(str.strip, every_line), 10 * _SAMPLE_LINES))
    lines = [line for line in top if not COMMENT.match(line)] or top
    # networkx ends each line of an edge list with the edge's attributes: {'weight': 2, ...}.
    return [_QUOTED.sub("q", line).partition("{'")[0].strip(" ") for line in lines[:_SAMPLE_LINES]]


def _is_keyed(sample: list[str]) -> bool:
    """Whether each line, but perhaps a title, starts with a name and its only colon."""
    has_title = len(sample) > 2 and not re.search("[\t,;|]", sample[0])
    pairs = [found.groups() for line in sample[has_title:] if (found := _KEYED.match(line))]
    if not pairs or len(pairs) < len(sample) - has_title:
        return False
    if any(": " in rest or re.search("->|→|↔| --? ", key) for key, rest in pairs):
        return False
    # Without a space after it, a colon may be a part of a name or of a time.
    keys, words = {key for key, _ in pairs}, {at for _, rest in pairs for at in rest.split(",")}
    return all(rest[:1] in " \t" for _, rest in pairs) or (
        bool(keys & words) and ":" not in "".join(words)
    )


def _is_aligned(sample: list[str]) -> bool:
    """Whether wide gaps make even rows where single spaces, being inside names, do not."""
    body = sample[1:] if len(sample) > 2 else []
    widths = {len(_WIDE_GAP.split(line)) for line in body[1:] + body[:1] if _WIDE_GAP.search(line)}
    is_even = len(widths) == 1 and all(map(_WIDE_GAP.search, body[1:]))
    return is_even and any(
        " " in cell and not any(map(is_number, cell.split()[:1]))
        for line in body
        for cell in _WIDE_GAP.split(line)
    )


def _separator(sample: list[str], decimal: DecimalMark | None, names: NameIndex) -> str:
    # A title is at the top, so the later lines say more about the table.
    lower = sample[len(sample) // 2 :] if len(sample) > 2 else sample
    with_true_commas = sum(bool(_TRUE_COMMA.search(line)) for line in sample)
    for separator in _SEPARATORS:
        holding = [line for line in lower if separator in line.removesuffix(";")]
        if not holding or 2 * len(holding) < len(lower):
            continue
        is_in_fewer_lines = sum(separator in line for line in sample) < with_true_commas
        if separator in "\t;|" and is_in_fewer_lines and all("," in line for line in lower):
            continue
        if separator == "," and all(_has_decimal_commas(line, decimal, names) for line in holding):
            is_prose = (", " in line or not _TRUE_COMMA.search(line) for line in sample)
            if all(is_prose):
                continue
        return separator
    # A list with many single names still has a separator on its other lines.
    rare = re.search(r"[\t;]|\D,|,\D|\S \S", "\n".join(lower))
    return next(mark for mark in _SEPARATORS if mark in rare[0]) if rare else ""


def _has_decimal_commas(line: str, decimal: DecimalMark | None, names: NameIndex) -> bool:
    """Whether the line reads better as ``a 0,5`` than as the cells ``a 0`` and ``5``."""
    before = line.partition(",")[0]
    if _TRUE_COMMA.search(line):
        return False
    if " " not in before:
        return decimal == "comma"
    is_label = names.find(before) or re.search(r"(?i)(player|type|robot) \d+$", before)
    return before.rpartition(" ")[2].isdigit() and not is_label


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(
        io.StringIO(text + "\n"), delimiter=separator or "\t", skipinitialspace=True
    )
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and cells[-1].endswith("\n") and text.count('"') % 2:
                raise ScenarioError(f"line {line}: a quotation mark is never closed.")
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise ScenarioError(
            f"line {line}: a cell is far too long, or a quotation mark is never closed."
        ) from None


def _split_on_spaces(
    text: str, names: Sequence[str], is_aligned: bool = False
) -> Iterator[tuple[int, list[str]]]:
    spaced = sorted((name for name in names if " " in name.strip()), key=len, reverse=True)
    known = "".join(rf"(?i:{re.escape(name)})(?!\S)|" for name in spaced)
    word = re.compile(rf'"([^"]*)"|({known}{_UNBROKEN}|[^ \t]+)')
    for line, content in enumerate(io.StringIO(text), 1):
        content = content.strip().removesuffix(";")
        if is_aligned and _WIDE_GAP.search(content):
            yield line, [cell.strip('"') for cell in _WIDE_GAP.split(content, MAX_COLUMNS)]
        else:
            words = itertools.islice(word.finditer(content), MAX_COLUMNS + 1)
            yield line, [found[2] or found[1].strip() for found in words]


def _split_keyed(text: str, names: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    """Lines like ``Mill: Dock, Gate`` and ``Player 1: 5 4 3``."""
    keys = [found[1].strip() for found in itertools.islice(_KEYED.finditer(text), MAX_COLUMNS)]
    rests = _KEYED.sub(lambda found: re.sub(r"[\[\]]|\B'|'\B", "", found[2]), text)
    separator = ";" if ";" in rests else "," if _TRUE_COMMA.search(rests) else None
    split = _split(rests, separator) if separator else _split_on_spaces(rests, [*names, *keys])
    lines = text.split("\n")
    for line, cells in split:
        key = _KEYED.match(lines[line - 1]) if line <= len(lines) else None
        yield line, [key[1].strip(), *cells] if key else cells
