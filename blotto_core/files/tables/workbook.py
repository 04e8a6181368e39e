"""The visible sheets of an xlsx workbook, within a bound on its unpacked size."""

import datetime
import io
import math
import posixpath
import re
import zipfile
import zlib
from collections.abc import Sequence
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
    book = _Workbook(data)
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


class _Workbook:
    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > _MAX_PARTS:
            raise ScenarioError(f"the workbook has more parts than the limit of {_MAX_PARTS:,}.")
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise ScenarioError(_DAMAGED) from None
        self._parts = {part.filename.lower(): part for part in self._archive.infolist()}
        self._bytes_left = limits.MAX_WORKBOOK_UNPACKED_MB * 2**20
        self._cells_left = limits.MAX_ITEMS
        if "xl/workbook.xml" not in self._parts:
            raise ScenarioError(
                "this archive is not an xlsx workbook. Unpack it, or if it is another kind of "
                "spreadsheet (ods, xlsb, Numbers), save it as xlsx or CSV."
            )
        self._spend(
            0, sum(part.file_size for name, part in self._parts.items() if name.endswith(".xml"))
        )
        targets = {
            link.get("id"): posixpath.normpath(posixpath.join("/xl", link.get("target", "")))[1:]
            for link in self._xml("xl/_rels/workbook.xml.rels")
        }
        entries = list(self._xml("xl/workbook.xml").iter("sheet"))
        if len(entries) > limits.MAX_SHEETS:
            raise ScenarioError(f"there are more sheets than the limit of {limits.MAX_SHEETS}.")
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
                    self._cells_left -= max(1, column + 1 - len(cells))
                    if self._cells_left < 0:
                        raise limits.too_many("cells", limits.MAX_ITEMS)
                    cells.extend([""] * (column + 1 - len(cells)))
                    cells[column] = text
                elif "r" not in element.attrib:
                    cells.append("")
            elif element.tag == "row" and cells:
                line = _whole(element.get("r", "")) or (rows[-1][0] + 1 if rows else 1)
                rows.append((line, cells.copy()))
                cells.clear()
                if len(rows) > limits.MAX_ROWS:
                    raise limits.too_many("rows", limits.MAX_ROWS)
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
        try:
            number = float(value) if kind == "n" else math.nan
        except ValueError:
            return value
        if not math.isfinite(number):
            return value
        if cell.get("s") in self._date_styles and 0 <= number < 2e6:
            return str(_DAY_ZERO + datetime.timedelta(int(number)))
        return StoredNumber(repr(number).removesuffix(".0"))

    def _shared_strings(self) -> list[str]:
        strings: list[str] = []

        def visit(element: Element, _ancestors: Sequence[Element]) -> bool:
            if element.tag == "si":
                strings.append(_rich_text(element))
            return element.tag == "si"

        if "xl/sharedstrings.xml" in self._parts:
            self._xml("xl/sharedstrings.xml", visit)
        return strings

    def _styles_of_dates(self) -> set[str]:
        if "xl/styles.xml" not in self._parts:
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

    def _xml(self, name: str, visit: Visitor | None = None) -> Element:
        part = self._parts.get(name.lower())
        # Other methods unpack a whole block at once, whatever size the archive declares.
        if part is None or part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ScenarioError(_DAMAGED)
        self._spend(part.file_size)
        try:
            with self._archive.open(part) as file:
                content = file.read(part.file_size)
        except _ZIP_ERRORS:
            raise ScenarioError(_DAMAGED) from None
        return parse_xml(decode(content, []), visit)

    def _spend(self, size: int, ahead: int = 0) -> None:
        self._bytes_left -= size
        if self._bytes_left < ahead:
            raise ScenarioError(
                f"the workbook unpacks to more than the limit of "
                f"{limits.MAX_WORKBOOK_UNPACKED_MB} MB. Save the one sheet as CSV."
            )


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
