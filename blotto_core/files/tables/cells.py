"""From a file's bytes to its text or its grids of cells, before anything is made of them."""

import re
from collections.abc import Sequence

from blotto_core.files.choices import Choices, Notes
from blotto_core.files.limits import check_file_size
from blotto_core.files.tables.delimited import read_delimited
from blotto_core.files.tables.grid import Grid
from blotto_core.files.tables.workbook import read_workbook
from blotto_core.files.text import decode
from blotto_core.files.xml_text import declared_encoding
from blotto_core.game.validation import ScenarioError

_PICTURE = "this is a picture. Export the graph as GraphML, GML, GEXF or DOT."
_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "this is an xls file, or one with a password. Save it as xlsx or CSV.",
    b"\x1f\x8b": "this file is compressed (gzip), as R's data files are too. Unpack it first, or "
    "in R use write.csv.",
    b"%PDF": "this is a PDF. Copy its table into a spreadsheet, and paste it from there.",
    b"\x89PNG": _PICTURE,
    b"\xff\xd8\xff": _PICTURE,
    b"\x93NUMPY": "this is numpy's binary format. Write it with numpy.savetxt.",
    b"MATLAB 5.0": "this is a MAT file. Write it with writematrix or writetable.",
    b"MATLAB 7.3": "this is a MAT file. Write it with writematrix or writetable.",
    b"PAR1\x15": "this is a Parquet file. Save it as CSV.",
    b"\x80\x04\x95": "this is a Python pickle, which is never opened. Write GraphML or CSV.",
    b"\x80\x05\x95": "this is a Python pickle, which is never opened. Write GraphML or CSV.",
}
_DOT_CHARSET = re.compile(rb'(?i)\bcharset\s*+=\s*+"?(latin-?1|l1|iso[-_]?8859-1|big-?5)\b')


def read_grids(data: bytes, notes: Notes, choices: Choices, names: Sequence[str]) -> list[Grid]:
    """A workbook's sheets, or the one table in a text. ``names`` are expected among the cells."""
    content = read_content(data, notes, choices, names)
    return (
        [read_delimited(content, choices.decimal, names)] if isinstance(content, str) else content
    )


def read_content(
    data: bytes, notes: Notes, choices: Choices, names: Sequence[str]
) -> str | list[Grid]:
    """A workbook's sheets, or any other file's text."""
    check_file_size(len(data))
    for signature, message in _SIGNATURES.items():
        if data.startswith(signature):
            raise ScenarioError(message)
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, notes, choices.sheet)
    encoding = choices.encoding or declared_encoding(data)
    if not encoding and (charset := _DOT_CHARSET.search(data[:100_000])):
        encoding = "big5" if charset[1].lower().startswith(b"big") else "latin-1"
    return decode(data, notes.assumed, encoding, names)
