"""A lesson's Markdown file: where it is, what it holds, and what is wrong with it."""

import difflib
import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from blotto_core import ScenarioError
from blotto_core.files.text import decode
from blotto_core.game.validation import shown
from blotto_ui.views.lessons.lesson import Lesson

ORIGINALS = Path(__file__).parent / "text"
FOLDER_VARIABLE = "BLOTTO_LESSONS"

_SECTIONS = ("Predict", "Answer", "Try it")
_MOST_BYTES = 100_000
_NUMBER = re.compile(r"\{\{\s*([^{}]*?)\s*\}\}")
# Markdown would take such a number for the first of a list, were it not for a word joiner.
_LIKE_A_LIST = re.compile(r"^[ \t>*+-]*\{\{[^{}]*\}\}(?=[.)])", re.MULTILINE)
_HALF_A_NUMBER = re.compile(r"\{\{|\}\}|\{\s*(\w+)\s*\}")
_FORMULA = re.compile(r"\$\$.+?\$\$|\$[^$\n]+\$", re.DOTALL)
_CHOICE = re.compile(r"\s*[-*+]\s*\[\s*([xX]?)\s*\]\s*(.*)")

_Lines = list[tuple[int, str]]


class LessonError(ValueError):
    """A lesson file that can't be used. The message names the file, the line and the cause."""


@dataclass(frozen=True)
class Wording:
    """Markdown with ``{{name}}`` where numbers go. ``right`` is an index into ``choices``."""

    title: str
    introduction: str
    question: str
    choices: tuple[str, ...]
    right: int
    answer: str
    exploration: str


def fill(markdown: str, numbers: Mapping[str, str]) -> str:
    return _NUMBER.sub(lambda found: numbers[found[1]], _LIKE_A_LIST.sub("\\g<0>\u2060", markdown))


def teacher_folder() -> Path:
    """Where a teacher's own versions are. They outlive any reinstall."""
    return Path(os.environ.get(FOLDER_VARIABLE) or Path.home() / "blotto-lessons").expanduser()


def load(lesson: Lesson) -> tuple[Wording, str]:
    """The teacher's version if there is a sound one, else the original; and what is wrong."""
    edited, problem = teacher_folder() / f"{lesson.name}.md", ""
    if os.path.exists(edited):
        try:
            return read(edited, lesson), ""
        except LessonError as error:
            problem = str(error)
    return read(ORIGINALS / edited.name, lesson), problem


def read(path: Path, lesson: Lesson) -> Wording:
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
        if len(data) > _MOST_BYTES:
            raise LessonError(f"the file is larger than {_MOST_BYTES // 1000} kB.")
        return parse(decode(data, []), lesson)
    except OSError as error:
        raise LessonError(f"{path.name}: could not be read: {error.strerror}.") from None
    except (LessonError, ScenarioError) as error:
        raise LessonError(f"{path.name}: {error}") from None


def parse(source: str, lesson: Lesson) -> Wording:
    # Comments are notes for the teacher. Their lines stay, so that line numbers are true.
    source = re.sub(r"<!--.*?-->", lambda note: "\n" * note[0].count("\n"), source, flags=re.DOTALL)
    title, sections = _split(source)
    known = {*lesson.givens, *lesson.results, *lesson.live}
    _check_numbers([title], known, ())
    for name, lines in sections.items():
        _check_numbers(lines, known, lesson.givens if name in ("", "Predict") else known)
    question: _Lines = []
    choices: list[str] = []
    marked = []
    for number, line in sections["Predict"]:
        if not (choice := _CHOICE.fullmatch(line)):
            question.append((number, line))
            continue
        if not choice[2] or choice[2] in choices:
            raise LessonError(f"line {number}: each choice needs words of its own.")
        if choice[1]:
            marked.append(len(choices))
        choices.append(choice[2])
    if len(choices) < 2:
        raise LessonError("'## Predict' needs two or more choices, each on a line as '- [ ] text'.")
    if len(marked) != 1:
        raise LessonError(
            f"'## Predict' needs exactly one right choice, marked '- [x]'; it has {len(marked)}."
        )
    for name, lines in (("Predict", question), ("Answer", sections["Answer"])):
        if not _joined(lines):
            raise LessonError(f"'## {name}' has no text.")
    return Wording(
        title[1],
        _joined(sections[""]),
        _joined(question),
        tuple(choices),
        marked[0],
        _joined(sections["Answer"]),
        _joined(sections["Try it"]),
    )


def _split(source: str) -> tuple[tuple[int, str], dict[str, _Lines]]:
    """The title, and the numbered lines of each section. The introduction's name is empty."""
    lines = list(enumerate((line.rstrip() for line in source.split("\n")), 1))
    first, heading = next(((number, line) for number, line in lines if line), (1, ""))
    if not (title := re.fullmatch(r"\s*#\s*([^#\s].*)", heading)):
        raise LessonError(f"line {first}: start with the title, as in '# Why randomise?'.")
    names = {name.casefold(): name for name in _SECTIONS}
    sections: dict[str, _Lines] = {"": []}
    current = sections[""]
    for number, line in lines[first:]:
        if not (found := re.fullmatch(r"\s*##(?!#)\s*(.*?)[\s#:]*", line)):
            current.append((number, line))
        elif (name := names.get(found[1].casefold())) is None:
            raise LessonError(
                f"line {number}: unknown section {shown(found[1])}. The sections are "
                f"{', '.join(_SECTIONS)}; use ### for a heading of your own."
            )
        elif name in sections:
            raise LessonError(f"line {number}: the section '## {name}' is repeated.")
        else:
            current = sections[name] = []
    for name in _SECTIONS:
        if name not in sections:
            raise LessonError(f"the section '## {name}' is missing.")
    return (first, title[1]), sections


def _check_numbers(lines: _Lines, known: Collection[str], allowed: Collection[str]) -> None:
    for number, line in lines:
        for name in _NUMBER.findall(line):
            if name not in known:
                nearest = difflib.get_close_matches(name.casefold(), known, n=1)
                hint = f"Did you mean {nearest[0]!r}?" if nearest else ""
                raise LessonError(
                    f"line {number}: there is no number called {shown(name)}. "
                    + (hint or f"This lesson has: {', '.join(sorted(known))}.")
                )
            if name not in allowed:
                raise LessonError(
                    f"line {number}: {name!r} can't be quoted this early. Move it further down: "
                    "results belong under '## Answer' or '## Try it'."
                )
    # Formulas have braces of their own.
    rest = _FORMULA.sub(
        lambda formula: "\n" * formula[0].count("\n"),
        "\n".join(_NUMBER.sub("", line) for _, line in lines),
    )
    for (number, _), line in zip(lines, rest.split("\n"), strict=False):
        if any(found[1] is None or found[1] in known for found in _HALF_A_NUMBER.finditer(line)):
            raise LessonError(f"line {number}: a number needs two braces each side: {{{{name}}}}.")


def _joined(lines: _Lines) -> str:
    return "\n".join(line for _, line in lines).strip()
