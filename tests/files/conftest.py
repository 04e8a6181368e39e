import io

import openpyxl
import pytest

from blotto_core import Scenario
from blotto_core.files.choices import Choices, Source
from blotto_core.files.importing import import_game

CITIES = Scenario(
    nodes=["Zürich", "São Paulo", "Oslo"],
    edges=[("Zürich", "São Paulo"), ("São Paulo", "Oslo")],
    player1=[9, 9, 9],
    player2=[8, 8, 8],
    C=1,
)


@pytest.fixture(scope="session")
def cities():
    return CITIES


@pytest.fixture(scope="session")
def read():
    """Imports one file's text or bytes, and returns the preview."""

    def read(content, name="file", role="auto", current=None, **choices):
        data = content if isinstance(content, bytes) else content.encode()
        return import_game([Source(name, data, role)], Choices(**choices), current)

    return read


@pytest.fixture(scope="session")
def said():
    """All of a preview's notes of one kind ("read", "ignored" or "assumed") as one text."""
    return lambda preview, kind: " ".join(
        sentence for notes in preview.notes for sentence in getattr(notes, kind)
    )


@pytest.fixture(scope="session")
def workbook():
    """The bytes of an xlsx file with these sheets, after ``edit`` has had its turn."""

    def workbook(sheets, edit=lambda book: None):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        edit(book)
        book.save(output := io.BytesIO())
        return output.getvalue()

    return workbook
