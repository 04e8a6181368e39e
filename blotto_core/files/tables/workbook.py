"""The visible sheets of an xlsx or ods workbook, within a bound on its unpacked size.

Libraries such as calamine fill the rectangle between a sheet's farthest cells, for which a file
of 5 kB can ask gigabytes. So the sheets are read here, a cell at a time.
"""

import datetime
import io
import math
import posixpath
import re
import zipfile
import zlib
from collections.abc import Collection, Sequence
from xml.etree.ElementTree import Element

from blotto_core.files import limits
from blotto_core.files.choices import Notes
from blotto_core.files.names import NameIndex, listed
from blotto_core.files.numbers import StoredNumber
from blotto_core.files.tables.grid import Grid, make_grid
from blotto_core.files.text import decode
from blotto_core.files.xml_text import Visitor, parse_xml
from blotto_core.game.validation import ScenarioError, shown

_MAX_PARTS = 10_000
_BUILT_IN_DATES = {
    str(code) for code in (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
}
_DAY_ZERO = datetime.date(1899, 12, 30)
_DAMAGED = "the workbook is damaged. Open it in a spreadsheet program and save it again."
_NO_WORKBOOK = (
    "this archive is not an xlsx or ods workbook. Unpack it, or if it is another kind of "
    "spreadsheet (xlsb, Numbers), save it as xlsx or CSV."
)
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    OverflowError,
)


def read_workbook(data: bytes, notes: Notes, sheet: str | None = None) -> list[Grid]:
    """The sheet of that name, or all those that are visible and not empty."""
    archive = _Archive(data)
    book = _Ods(archive) if "content.xml" in archive.parts else _Xlsx(archive)
    if sheet is not None:
        chosen = NameIndex(book.sheets).find(sheet)
        if chosen is None:
            raise ScenarioError(
                f"there is no sheet {shown(sheet)}. The sheets are {listed(book.sheets)}."
            )
        names = [chosen]
    else:
        names = [name for name in book.sheets if name not in book.hidden]
    if others := [name for name in book.sheets if name not in names]:
        notes.ignored.append(f"{'Hidden' if sheet is None else 'Other'} sheets: {listed(others)}.")
    grids = [grid for grid in map(book.grid, names) if grid.rows]
    if not grids:
        raise ScenarioError("the workbook is empty.")
    return grids


class _Archive:
    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > _MAX_PARTS:
            raise ScenarioError(f"the workbook has more parts than the limit of {_MAX_PARTS:,}.")
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise ScenarioError(_DAMAGED) from None
        self.parts = {part.filename.lower(): part for part in self._archive.infolist()}
        self._bytes_left = limits.MAX_WORKBOOK_UNPACKED_MB * 2**20
        self._cells_left = limits.MAX_ITEMS
        self._spend(
            0, sum(part.file_size for name, part in self.parts.items() if name.endswith(".xml"))
        )

    def xml(self, name: str, visit: Visitor | None = None, inline: Collection[str] = ()) -> Element:
        part = self.parts.get(name.lower())
        # Other methods unpack a whole block at once, whatever size the archive declares.
        if part is None or part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ScenarioError(_DAMAGED)
        self._spend(part.file_size)
        try:
            with self._archive.open(part) as file:
                content = file.read(part.file_size)
        except _ZIP_ERRORS:
            raise ScenarioError(_DAMAGED) from None
        return parse_xml(decode(content, []), visit, inline)

    def _spend(self, size: int, ahead: int = 0) -> None:
        self._bytes_left -= size
        if self._bytes_left < ahead:
            raise ScenarioError(
                f"the workbook unpacks to more than the limit of "
                f"{limits.MAX_WORKBOOK_UNPACKED_MB} MB. Save the one sheet as CSV."
            )

    def spend_cells(self, count: int, rows: int) -> None:
        self._cells_left -= count
        if self._cells_left < 0:
            raise limits.too_many("cells", limits.MAX_ITEMS)
        if rows > limits.MAX_ROWS:
            raise limits.too_many("rows", limits.MAX_ROWS)


class _Xlsx:
    def __init__(self, archive: _Archive) -> None:
        self._archive, self._xml = archive, archive.xml
        if "xl/workbook.xml" not in archive.parts:
            raise ScenarioError(_NO_WORKBOOK)
        targets = {
            link.get("id"): posixpath.normpath(posixpath.join("/xl", link.get("target", "")))[1:]
            for link in self._xml("xl/_rels/workbook.xml.rels")
        }
        entries = list(self._xml("xl/workbook.xml").iter("sheet"))
        _check_sheet_count(len(entries))
        self.sheets = {
            each.get("name") or "Sheet": targets.get(each.get("id"), "") for each in entries
        }
        self.hidden = {
            each.get("name") for each in entries if each.get("state", "visible") != "visible"
        }
        self._strings = self._shared_strings()
        self._date_styles = self._styles_of_dates()

    def grid(self, name: str) -> Grid:
        rows: list[tuple[int, list[str]]] = []
        cells: list[str] = []

        def visit(element: Element, _ancestors: Sequence[Element]) -> bool:
            if element.tag == "c":
                if text := self._cell_text(element):
                    column = _column(element.get("r"), len(cells))
                    self._archive.spend_cells(max(1, column + 1 - len(cells)), len(rows) + 1)
                    cells.extend([""] * (column + 1 - len(cells)))
                    cells[column] = text
                elif "r" not in element.attrib:
                    cells.append("")
            elif element.tag == "row" and cells:
                line = _whole(element.get("r", "")) or (rows[-1][0] + 1 if rows else 1)
                rows.append((line, cells.copy()))
                cells.clear()
            return element.tag in ("c", "row")

        self._xml(self.sheets[name], visit)
        return make_grid(rows, sheet=name)

    def _cell_text(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), (cell.findtext("v") or "").strip()
        if kind == "inlineStr":
            return _rich_text(cell.find("is"))
        if not value:
            # A formula has no value until a spreadsheet program has computed it.
            formula = cell.findtext("f") if kind != "str" else None
            return "" if formula is None else f"={formula}"
        if kind == "s":
            index = _whole(value)
            if index is None or index >= len(self._strings):
                raise ScenarioError(_DAMAGED)
            return self._strings[index]
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        text = _stored(value) if kind == "n" else value
        is_date = isinstance(text, StoredNumber) and cell.get("s") in self._date_styles
        if is_date and 0 <= float(text) < 2e6:
            return str(_DAY_ZERO + datetime.timedelta(int(float(text))))
        return text

    def _shared_strings(self) -> list[str]:
        strings: list[str] = []

        def visit(element: Element, _ancestors: Sequence[Element]) -> bool:
            if element.tag == "si":
                strings.append(_rich_text(element))
            return element.tag == "si"

        if "xl/sharedstrings.xml" in self._archive.parts:
            self._xml("xl/sharedstrings.xml", visit)
        return strings

    def _styles_of_dates(self) -> set[str]:
        if "xl/styles.xml" not in self._archive.parts:
            return set()
        styles = self._xml("xl/styles.xml")
        dates = set(_BUILT_IN_DATES)
        for custom in styles.iter("numfmt"):
            code = re.sub(
                r'"[^"]*"|\[[^]]*]|[\\_*].|General',
                "",
                custom.get("formatcode", "")[:255],
                flags=re.I,
            )
            if re.search("(?i)[dmyh]", code):
                dates.add(custom.get("numfmtid", ""))
        formats = styles.findall("cellxfs/xf")
        return {str(index) for index, each in enumerate(formats) if each.get("numfmtid") in dates}


class _Ods:
    """LibreOffice keeps all sheets in one part, and writes runs of equal rows or cells once."""

    def __init__(self, archive: _Archive) -> None:
        self._archive = archive
        self.sheets: dict[str, list[tuple[int, list[str]]]] = {}
        self.hidden: set[str | None] = set()
        self._hiding_styles: set[str | None] = set()
        self._rows: list[tuple[int, list[str]]] = []
        self._cells: list[str] = []
        self._line = self._column = 0
        if (
            archive.xml("content.xml", self._visit, inline=("span", "a", "s")).find(
                "body/spreadsheet"
            )
            is None
        ):
            raise ScenarioError(_NO_WORKBOOK)

    def grid(self, name: str) -> Grid:
        return make_grid(self.sheets[name], sheet=name)

    def _visit(self, element: Element, ancestors: Sequence[Element]) -> bool:
        if element.tag in ("table-cell", "covered-table-cell"):
            start = self._column
            self._column += _whole(element.get("number-columns-repeated", "")) or 1
            if text := self._cell_text(element):
                if self._column > limits.MAX_COLUMNS:
                    raise limits.too_many("columns", limits.MAX_COLUMNS)
                self._cells += [""] * (start - len(self._cells)) + [text] * (self._column - start)
        elif element.tag == "table-row":
            count = _whole(element.get("number-rows-repeated", "")) or 1
            if self._cells:
                self._archive.spend_cells(count * len(self._cells), len(self._rows) + count)
                self._rows += [(self._line + 1 + at, self._cells.copy()) for at in range(count)]
            self._line, self._column, self._cells = self._line + count, 0, []
        elif element.tag == "table":
            name = element.get("name") or "Sheet"
            self.sheets[name], self._rows, self._line = self._rows, [], 0
            self.hidden |= {name} if element.get("style-name") in self._hiding_styles else set()
            _check_sheet_count(len(self.sheets))
        elif element.tag == "table-properties" and element.get("display") == "false":
            self._hiding_styles.add(ancestors[-1].get("name"))
        else:
            return False
        return True

    def _cell_text(self, cell: Element) -> str:
        if cell.get("value-type") in ("float", "percentage", "currency"):
            return _stored(cell.get("value", ""))
        if cell.get("value-type") == "date":
            return cell.get("date-value", "")[:10]
        return " ".join(each.text or "" for each in cell.findall("p"))[:1000].strip()


def _check_sheet_count(count: int) -> None:
    if count > limits.MAX_SHEETS:
        raise ScenarioError(f"there are more sheets than the limit of {limits.MAX_SHEETS}.")


def _stored(value: str) -> str:
    try:
        number = float(value)
    except ValueError:
        return value
    return StoredNumber(repr(number).removesuffix(".0")) if math.isfinite(number) else value


def _rich_text(holder: Element | None) -> str:
    """The text of all runs, without the phonetic guides of Japanese workbooks."""
    runs = [] if holder is None else [*holder.findall("t"), *holder.findall("r/t")]
    # One long shared string could otherwise be copied for each of a million cells.
    text = "".join(run.text or "" for run in runs)[:1000]
    return text.replace("_x000D_", "").strip()


def _whole(text: str) -> int | None:
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else None


def _column(address: str | None, following: int) -> int:
    number = 0
    for letter in (address or "")[:12].upper().rstrip("0123456789"):
        number = 26 * number + ord(letter) - ord("A") + 1
    column = number - 1 if number > 0 else following
    if column >= limits.MAX_COLUMNS:
        raise limits.too_many("columns", limits.MAX_COLUMNS)
    return column
