"""Tables as programs print them or take them: Python, R, MATLAB, LaTeX, and text with rules."""

import ast
import re
import warnings
from typing import Any

from blotto_core.files.limits import MAX_ITEMS, MAX_NESTING, too_deep, too_many
from blotto_core.files.tables.grid import Grid, make_grid
from blotto_core.game.validation import ScenarioError

_MAX_PYTHON_LENGTH = 200_000  # Its syntax tree takes some hundred times the memory.
# What stands before a value: a prompt, "A =", and calls such as "np.array(".
_OPENING = re.compile(
    r"\s*+(?:(?:>{1,3}|Out\[\d++\]:) *+)?(?:[\w.]++\s*+(?:=|<-)\s*+)?"
    r"(?>[\w.]++\(\s*+(?:<class '\w++'>, )?)*+(?=[\[{(])"
)
_CLOSING = re.compile(r"(?:,\s*+dtype=[\w.']++)?\)*+;?\s*+\Z")
_ROWS = re.compile(
    r"""[\[{]\s*+([\[({]\s*+\(?)?(-?[\d.]|['"]|True|False)|\((\d++|'[^']*+'), ?"""
    r"|[\[{]?\(\w++, ?\w++[,)]"
)
_TUPLE = re.compile(r"\([\d, ]++\)")
_TUPLE_NAMES = re.compile(rf"\s*+{_TUPLE.pattern}[ \t]\(|\[\({_TUPLE.pattern}")
_ATTRIBUTES = r"\{(?:'[^{}]*+)?\}"
_CUT_SHORT = re.compile(
    r"(?m)^ *+(Columns \d++ (through|and) \d++:?|# (ℹ|i|…|\.\.\.).{0,9} [\d,]++ more .*)$"
    r"|^ *+\.\.\.?(?> ++\.\.\.)++$|^[ \w(]*+\[++[-\d., ]*? \.\.\.|\d ++\.\.\. {2,}+\d"
)
_RULE = "[-=_+|:─-╿ ]"
# Lines that only decorate: rules, a tibble's types, and what is printed above and below.
_DECORATION = re.compile(
    rf"(?m)^ *+(?:(?={_RULE}*+$).*?(?:[-=_─━═]{{3}}|\|:?-++:?\|).*|(?><[a-z]{{3,4}}> *+)++"
    r"|<\w[\w ]*? sparse \w++ of .*|\twith \d++ stored elements.*|Coords\tValues"
    r"|# A tibble.*|(?:Name: .*, )?dtype: \w++|\[\d++ rows x \d++ columns\]|\w++ ="
    r"|\d++[×x]\d++ (?:table|logical|double|cell|\w*(?:Matrix|Array|DataFrame))\b.*"
    r"|\\(?:begin|end|hline|[a-z]+rule|centering|caption|label)\b[^&\n]*+)$"
)


def bare_literal(text: str) -> str | None:
    """Rows of values in brackets, without the code around them. None for any other text."""
    opening = _OPENING.match(text)
    if not opening or not _ROWS.match(text, opening.end()) or _TUPLE_NAMES.match(text.lstrip("[")):
        return None
    body = text[opening.end() :]
    is_dictionary = re.match(r"[\[\s]*+\{[^:{}]*+:", body)
    is_other = re.match(r"\[\d*+,\d*+\] ++[\[\d]|\[1\] |\{ ?\w++ ?<?->", body)  # R, or arrows.
    return None if is_dictionary or is_other else body


def plain_table(text: str) -> str:
    """The text without brackets, rules or other decoration, and on the same lines."""
    if _CUT_SHORT.search(text[:100_000]):
        raise ScenarioError(
            "the program left out or wrapped a part of this table when it printed it. Save the "
            "table as CSV instead."
        )
    text = _DECORATION.sub("", text)
    if body := bare_literal(text):
        return _unbracketed(body)
    if _TUPLE_NAMES.match(text):  # A grid's nodes, as networkx writes them.
        return _TUPLE.sub(r'"\g<0>"', text)
    if re.search(
        r"(?m)^ *+\[(,1|1,)\] |^ *+\[1\] ", text[:2000]
    ):  # R numbers its rows and columns.
        text = re.sub(r"(?m)^ *+\[\d++\] ", "", re.sub(r"\[,(\d++)\]|\[(\d++),\]", r"\1\2", text))
    digits = text.split() if len(text) < 300_000 and not text.strip("01 \n") else []
    if len(digits) > 2 and set(map(len, digits)) == {len(digits)}:  # A matrix without gaps.
        text = re.sub("(?<=[01])(?=[01])", " ", text)
    if re.search(r"(?m)&.*\\\\ *+(\\hline)?$", text[:2000]):
        text = re.sub(r"\\\\.*|\\hline|\\text[a-z]++|[${}]", "", text)
        text = re.sub(r" *+(?<!\\)& *+", "\t", text).replace("\\", "")
    text = re.sub(r"\{'([^'\n]*+)' *+\}", r'"\1"', text)  # MATLAB's text in a table.
    text = re.sub(r"(?<=\| )\*\*([^*|\n]++)\*\*", r"\1", text)  # Bold, in Markdown's.
    return text.translate(str.maketrans("│┃║", "|||"))


def _without_closing(text: str) -> str:
    """The text up to its last bracket, if only the end of a call follows. Else nothing."""
    end = max(text.rfind("]"), text.rfind("}")) + 1
    return text[:end] if _CLOSING.fullmatch(text, end) else ""


def _unbracketed(body: str) -> str:
    body = re.sub(r"(?m)(?<=[,\])]) ++#[^\n'\"]*+$", "", body)
    if body[0] != "(":
        body = _without_closing(body) or body
    if re.search(r"(?m)^ *+[\w.]++ *+(=|<-)", body):
        raise ScenarioError("this is a program with several values. Paste one of them.")
    if _TUPLE_NAMES.match(body):
        body = _TUPLE.sub(lambda name: f'"{name[0]}"', body)
    if re.match(r"[\[{]\s*+[\[({]", body):  # numpy wraps a long row, which its brackets end.
        body = re.sub(r"(?<![\])}\[])(?<![\])}],)\n", " ", body)
    pieces = re.split(rf"""({_ATTRIBUTES}(?=\))|"[^"\n]*+"|'[^'\n]*+')""", body)
    for at, piece in enumerate(pieces):
        if at % 2 == 0:
            piece = re.sub(r"[\])}],? *+(?=[\[({])|;(?! *+\n)", "\n", piece)
            pieces[at] = re.sub(r"[\[\](){},;\t]", " ", piece)
        elif piece[0] == "'":
            pieces[at] = f'"{piece[1:-1]}"'
    return "".join(pieces)


def python_value(text: str) -> Any:
    """A dictionary, or a list of them, in Python's notation, as JSON would give it. Else None."""
    opening = _OPENING.match(text)
    if not opening or len(text) > _MAX_PYTHON_LENGTH or bare_literal(text):
        return None
    source = _without_closing(text[opening.end() :])
    try:
        with warnings.catch_warnings(action="ignore"):
            return _as_json(ast.parse(source, mode="eval").body, 0)
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None


def _as_json(node: ast.expr, depth: int) -> Any:
    if depth > MAX_NESTING:
        raise too_deep()
    if isinstance(node, ast.List | ast.Tuple | ast.Set):
        return [_as_json(each, depth + 1) for each in node.elts]
    if isinstance(node, ast.Dict):
        is_by_edge = all(isinstance(key, ast.Tuple) and len(key.elts) == 2 for key in node.keys)
        if node.keys and is_by_edge and all(isinstance(at, ast.Constant) for at in node.values):
            return [[*ends, value] for ends, value in ast.literal_eval(node).items()]
        keys = [
            key.id if isinstance(key, ast.Name) else str(ast.literal_eval(key))
            for key in node.keys
            if key
        ]
        if len(set(keys)) < len(node.values):
            raise ValueError("a key is repeated")
        return {key: _as_json(at, depth + 1) for key, at in zip(keys, node.values, strict=True)}
    if isinstance(node, ast.Name):  # People leave out the quotes.
        return node.id
    return [] if ast.unparse(node) == "set()" else ast.literal_eval(node)


def data_grid(content: Any) -> Grid | None:
    """JSON as a table, if it is one, in any of the ways in which pandas writes it."""
    rows = _rows_of(content) if isinstance(content, dict) else content
    if isinstance(rows, list) and rows and all(isinstance(row, dict) for row in rows):
        keys = list(dict.fromkeys(key for record in rows for key in record))
        _check_size(len(rows), len(keys))
        rows = [keys, *([record.get(key) for key in keys] for record in rows)]
    if not isinstance(rows, list) or not rows or not all(isinstance(row, list) for row in rows):
        return None
    if any(isinstance(cell, dict) for row in rows for cell in row):
        return None
    texts = (["" if cell is None else str(cell).strip() for cell in row] for row in rows)
    return make_grid(enumerate(texts, 1), ",")


def _rows_of(content: dict[str, Any]) -> Any:
    kinds = set(map(type, content.values()))
    if "data" in content and "schema" in content:
        return content["data"]
    if kinds == {list} and {"columns", "data"} <= content.keys():
        return (
            [content["columns"], *content["data"]]
            if "index" not in content
            else [
                [label, *row] if isinstance(row, list) else row
                for label, row in zip(
                    ["", *content["index"]], [content["columns"], *content["data"]], strict=False
                )
            ]
        )
    if kinds == {list} and len(set(map(len, content.values()))) == 1:
        return [list(content), *map(list, zip(*content.values(), strict=True))]
    if kinds == {dict}:
        names = list(dict.fromkeys(name for column in content.values() for name in column))
        _check_size(len(names), len(content))
        if set(names) == content.keys():  # A matrix, whose outer keys are where edges start.
            return [["", *names], *([key, *map(at.get, names)] for key, at in content.items())]
        return [
            ["", *content],
            *([name, *(at.get(name) for at in content.values())] for name in names),
        ]
    return list(map(list, content.items())) if kinds <= {int, float} else None


def _check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_ITEMS:
        raise too_many("cells", MAX_ITEMS)
