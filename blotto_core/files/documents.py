"""Scenario and result files."""

import json
import os
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from blotto_core.engine.records import Result
from blotto_core.files.json_text import parse_json
from blotto_core.files.limits import MAX_FILE_BYTES, check_file_size
from blotto_core.files.result_json import is_result, result_from_json
from blotto_core.files.scenario_json import scenario_from_json
from blotto_core.files.text import decode
from blotto_core.files.writing import write_whole
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, shown

FilePath = str | os.PathLike[str]


def load_scenario(path: FilePath, *, encoding: str | None = None) -> Scenario:
    """The game in a scenario file or a result file. Bad input raises `ScenarioError`.

    ``encoding`` names the code page of a file that is not Unicode.
    """
    with about(os.fspath(path)):
        document = from_bytes(read_bytes(path), encoding=encoding)
    return document.scenario if isinstance(document, Result) else document


def load_result(path: FilePath, *, encoding: str | None = None) -> Result:
    """The result in a result file, without solving. Bad input raises `ScenarioError`.

    Its moves and value are checked. Its bounds are taken as the file states them, unless its
    own strategies contradict them.
    """
    with about(os.fspath(path)):
        document = from_bytes(read_bytes(path), encoding=encoding)
        if not isinstance(document, Result):
            raise ScenarioError("this is a scenario without a result. Use load_scenario.")
    return document


def save(document: Scenario | Result, path: FilePath) -> None:
    """Write a scenario file or a result file."""
    write_whole(path, to_bytes(document))


def to_bytes(document: Scenario | Result) -> bytes:
    """The content of a scenario file or a result file: UTF-8 JSON, a field to a line."""
    if not isinstance(document, Scenario | Result):
        raise TypeError(f"expected a Scenario or a Result, got {shown(document)}")
    lines = (f'  "{key}": {_json(value)}' for key, value in document.to_dict().items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _json(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False)
    # Reading composes accents and drops byte-order marks, but leaves escapes alone.
    is_stable = unicodedata.is_normalized("NFC", text) and "\ufeff" not in text
    return text if is_stable else json.dumps(value)


def from_bytes(data: bytes, *, encoding: str | None = None) -> Scenario | Result:
    """The scenario or the result in a file's content. A guessed code page gives a warning."""
    check_file_size(len(data))
    notes: list[str] = []
    document = from_json(parse_json(decode(data, notes, encoding)))
    for note in notes:
        warnings.warn(note, UnicodeWarning, stacklevel=3)
    return document


def from_json(content: Any) -> Scenario | Result:
    return result_from_json(content) if is_result(content) else scenario_from_json(content)


def read_bytes(path: FilePath) -> bytes:
    """A file's content, of which no more than the limit is ever read."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise ScenarioError(f"cannot be read: {error.strerror or error}.") from None
    check_file_size(len(data))
    return data


@contextmanager
def about(name: str) -> Iterator[None]:
    """Put a file's name in front of any refusal."""
    try:
        yield
    except ScenarioError as error:
        raise ScenarioError(f"{name}: {error}" if name else str(error)) from None
