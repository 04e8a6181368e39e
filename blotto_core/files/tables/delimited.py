"""CSV and pasted text, separated by tabs, semicolons, bars, commas or spaces."""

import csv
import io
import itertools
import re
from collections.abc import Iterator, Sequence

from blotto_core.files.choices import DecimalMark
from blotto_core.files.limits import MAX_COLUMNS, MAX_ROWS, too_many
from blotto_core.files.names import NameIndex
from blotto_core.files.tables.grid import Grid, make_grid
from blotto_core.game.validation import ScenarioError

# A mark earlier in this list is less likely to be part of a cell.
_SEPARATORS = "\t;|, "
_SAMPLE_LINES = 200
_QUOTED = re.compile(r'"[^"]*"')
_UNBROKEN = r"\{'.*|(?i:player|type) \d+\b|[\d.,]++ %"  # Their spaces do not separate cells.
_TRUE_COMMA = re.compile(r"(?<!\d),|,(?!\d)|,\d++[,.]|\.\d++,")  # Not a decimal comma.
_RULE = re.compile(r":?-{3,}:?")
# A matrix or a list of pairs as Python prints it, and a grid's nodes as networkx writes them.
BRACKETS = re.compile(r"""\s*+(\[\s*+[\[(]\s*+[\d'"]|\((\d++|'[^']*+'), )""")
_TUPLE_NAMES = re.compile(r"\s*+\([\d, ]++\)[ \t]\(")
COMMENT = re.compile(r"#(?![\w]{1,3}\b)|%[ %]|%$|//")


def read_delimited(
    text: str, decimal: DecimalMark | None = None, names: Sequence[str] = ()
) -> Grid:
    """``decimal`` and the nodes' ``names`` help to tell a decimal comma from a separator."""
    if text.count("\n") > 4 * MAX_ROWS:
        raise too_many("rows", MAX_ROWS)
    if _TUPLE_NAMES.match(text):
        text = re.sub(r"\([\d, ]++\)", r'"\g<0>"', text)
    elif BRACKETS.match(text):
        rows = re.sub(r"[\])],? *+(?=[\[(])", "\n", text)
        text = rows.translate(str.maketrans("[](),'", '     "'))
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
        if separator not in _SEPARATORS + ":":
            raise ScenarioError(f"line 1: {separator!r} cannot separate cells.")
    else:
        separator = _separator(text, decimal, NameIndex(names))
    lines = _split_on_spaces(text, names) if separator == " " else _split(text, separator)
    if separator == "|":  # A Markdown table has a rule under its header.
        lines = (row for row in lines if not any(map(_RULE.fullmatch, row[1])))
    return make_grid(lines, separator)


def _separator(text: str, decimal: DecimalMark | None, names: NameIndex) -> str:
    every_line = (found[0][:20_000].strip(" ") for found in re.finditer(r"[^\n]+", text))
    lines = (line for line in every_line if line.strip() and not COMMENT.match(line))
    # networkx ends each line of an edge list with the edge's attributes: {'weight': 2, ...}.
    sample = [
        _QUOTED.sub("q", line).partition("{'")[0].strip(" ")
        for line in itertools.islice(lines, _SAMPLE_LINES)
    ]
    # A title is at the top, so the later lines say more about the table.
    lower = sample[len(sample) // 2 :] if len(sample) > 2 else sample
    with_true_commas = sum(bool(_TRUE_COMMA.search(line)) for line in sample)
    for separator in _SEPARATORS:
        holding = [line for line in lower if separator in line]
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


def _split_on_spaces(text: str, names: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    spaced = sorted((name for name in names if " " in name.strip()), key=len, reverse=True)
    known = "".join(rf"(?i:{re.escape(name)})(?!\S)|" for name in spaced)
    word = re.compile(rf'"([^"]*)"|({known}{_UNBROKEN}|[^ \t]+)')
    for line, content in enumerate(io.StringIO(text), 1):
        words = itertools.islice(word.finditer(content.strip()), MAX_COLUMNS + 1)
        yield line, [found[2] or found[1].strip() for found in words]
