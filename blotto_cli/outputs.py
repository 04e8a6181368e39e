"""A command's table, in the terminal and as CSV."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

_STANDARD_OUTPUT = "-"


def check_outputs(**paths: str | None) -> None:
    """Refuse a path before the experiment runs, not after."""
    from blotto_core import ScenarioError

    given = {flag: path for flag, path in paths.items() if path is not None}
    if len({os.path.abspath(path) for path in given.values()}) < len(given):
        raise ScenarioError("--csv and --curves: give two different paths.")
    for flag, text in given.items():
        path = Path(text)
        if text == _STANDARD_OUTPUT:
            continue
        if os.path.isdir(path):
            raise ScenarioError(f"--{flag}: {text!r} is a folder; name a file.")
        if not os.path.isdir(path.parent):
            raise ScenarioError(f"--{flag}: the folder {str(path.parent)!r} does not exist.")
        if not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
            raise ScenarioError(f"--{flag}: no permission to write {text!r}.")


def report(
    summary: Sequence[dict[str, Any]],
    notes: Sequence[str],
    exports: Sequence[tuple[str | None, Sequence[dict[str, Any]]]],
) -> None:
    from blotto_core import ScenarioError
    from blotto_core.experiments.table import rows_csv, with_header
    from blotto_core.files.writing import write_whole

    piped = any(path == _STANDARD_OUTPUT for path, _ in exports)
    cells = [[_cell(value) for value in row] for row in with_header(summary)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in cells]
    print(*lines, *notes, sep="\n", file=sys.stderr if piped else sys.stdout)
    for path, rows in exports:
        if path == _STANDARD_OUTPUT:
            print_csv(rows_csv(rows))
        elif path is not None:
            try:
                write_whole(path, rows_csv(rows))
            except OSError as error:
                raise ScenarioError(f"Could not write {path!r}: {error.strerror}.") from None


def print_csv(file: bytes) -> None:
    """In the stream's encoding if that has every character, and else as the file stands.

    On Windows, redirected output is in a code page, which lacks most of the world's letters.
    """
    text = file.decode("utf-8-sig")
    try:
        text.encode(sys.stdout.encoding or "utf-8")
    except UnicodeEncodeError:
        sys.stdout.flush()
        sys.stdout.buffer.write(file)
    else:
        sys.stdout.write(text.replace("\r\n", "\n"))  # The stream ends lines its own way.


def _cell(value: object) -> str:
    return f"{round(value, 9) + 0.0:.5g}" if isinstance(value, float) else str(value)
