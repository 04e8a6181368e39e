"""Regular expressions must match alike on every Python that the README names.

Early releases of Python 3.11, such as Debian 12's, keep the text of a try that failed halfway in a
possessively repeated group: `a(?:-b+)*+` takes `a-` from `a-->c` (CPython issue 106052). An atomic
group gives it back, and takes no more memory, so write `a(?>-b+)*+`.
"""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = ("blotto_cli", "blotto_core", "blotto_ui", "pages")
ESCAPE_OR_SET = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]")
POSSESSIVE = re.compile(r"(?:[*+?]|\{[\d,]+\})\+")


def has_fragile_repeat(pattern):
    bare, openings = ESCAPE_OR_SET.sub("x", pattern), []
    for at, mark in enumerate(bare):
        if mark == "(":
            openings.append(at)
        elif mark == ")":
            is_atomic = bool(openings) and bare.startswith("(?>", openings.pop())
            if POSSESSIVE.match(bare, at + 1) and not is_atomic:
                return True
    return False


def strings_in(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.lineno, node.value


@pytest.mark.parametrize("pattern", [r"(?:-b+)*+", r"(a(?>b))++", r"([)]a){1,3}+", r"a|b)?+"])
def test_a_fragile_repeat_is_noticed(pattern):
    assert has_fragile_repeat(pattern)


@pytest.mark.parametrize("pattern", [r"(?>-(b+))*+", r"(?:ab)*", r"\)*+", r"(?>[(]a)++"])
def test_other_repeats_are_allowed(pattern):
    assert not has_fragile_repeat(pattern)


def test_only_atomic_groups_are_repeated_possessively():
    paths = [path for folder in SOURCES for path in (ROOT / folder).rglob("*.py")]
    fragile = [
        f"{path.relative_to(ROOT)}:{line}"
        for path in paths
        for line, text in strings_in(path)
        if has_fragile_repeat(text)
    ]
    assert paths and not fragile, "\n".join(fragile)
