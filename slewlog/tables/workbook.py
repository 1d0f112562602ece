"""The rows of an XLSX workbook.

calamine allocates a sheet's whole rectangle and cannot be stopped, so the archive is measured before it gets it.
"""

import io
import re
import zipfile
import zlib
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree

from django.utils.translation import gettext as _
from python_calamine import CalamineError, CalamineWorkbook

from slewlog.tables import bounds
from slewlog.tables.bounds import Cell, Row, Unreadable

_CHUNK = 1024**2
_MAX_PARTS = 2000
_ROW_END = re.compile(rb"</(?:\w+:)?(?:row|si)>")
_TAG = re.compile(rb"<(?:\w+:)?(row|c)(\s[^>]*|/?)>(?:\s*<(?:\w+:)?v>(\d{1,9})<)?")
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d{1,10})["']""")
_STRING = re.compile(rb"<(?:\w+:)?si[\s>/]")
ERROR_CELL = "#ERROR"


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (
        zipfile.BadZipFile,
        zlib.error,
        CalamineError,
        ElementTree.ParseError,
        EOFError,
        LookupError,
        OverflowError,
        RuntimeError,
        ValueError,
    ):
        raise Unreadable(_("This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.")) from None


def _too_large() -> Unreadable:
    return Unreadable(_("The workbook unpacks to more than %s MB. Split it.") % (bounds.MAX_UNPACKED_BYTES // 1024**2))


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _damage_reported():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            parts = self._archive.infolist()
            if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > bounds.MAX_UNPACKED_BYTES:
                raise _too_large()
            self._paths = self._visible_sheets()
            self._string_lengths = array("L")
            for part in parts:
                self._measure_part(part)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.sheets = list(self._paths)

    def rows(self, name: str) -> Iterator[Row]:
        with _damage_reported():
            errors = self._measure_sheet(self._archive.getinfo(self._paths[name]))
            sheet = self._book.get_sheet_by_name(name)
            if sheet.start is None:
                return
            left = sheet.start[1]  # calamine gives the empty rows above the table, but not the columns left of it
            merged = {
                (top + 1, column): bottom + 1
                for (top, column), (bottom, _right) in sheet.merged_cell_ranges or ()
                if bottom > top
            }
            tops = {top for top, _column in merged}
            carried: dict[int, tuple[int, Cell]] = {}
            for number, values in enumerate(sheet.iter_rows(), 1):
                cells: list[Cell] = [*[""] * left, *(value if type(value) is str else _cell(value) for value in values)]
                for column in errors.get(number, ()):
                    cells[column : column + 1] = [ERROR_CELL]
                # A cell merged downwards speaks for each of its rows.
                for column, (bottom, cell) in carried.items():
                    if number <= bottom:
                        cells[column] = cell
                if number in tops:
                    carried |= {
                        at: (merged[number, at], cell) for at, cell in enumerate(cells) if (number, at) in merged
                    }
                yield number, tuple(cells)

    def _visible_sheets(self) -> dict[str, str]:
        def elements(path: str) -> Iterator[ElementTree.Element]:
            with self._archive.open(path) as file:
                return ElementTree.fromstring(file.read(4 * _CHUNK)).iter()

        targets = {element.get("Id"): element.get("Target", "") for element in elements("xl/_rels/workbook.xml.rels")}
        paths = {}
        for element in elements("xl/workbook.xml"):
            if element.tag.rpartition("}")[2] == "sheet" and element.get("state", "visible") == "visible":
                target = targets[{key.rpartition("}")[2]: value for key, value in element.items()}["id"]]
                paths[element.attrib["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
        return paths

    def _chunks(self, part: zipfile.ZipInfo) -> Iterator[bytes]:
        """Each ends with a row or a shared string. A part that is larger than it says is refused."""
        unbounded, size, rest = copy(part), 0, b""
        unbounded.file_size = bounds.MAX_UNPACKED_BYTES + _CHUNK
        with self._archive.open(unbounded) as file:
            while chunk := file.read(_CHUNK):
                size += len(chunk)
                if size > part.file_size:
                    raise _too_large()
                chunk = rest + chunk
                ends = [end.end() for end in _ROW_END.finditer(chunk, max(len(chunk) - _CHUNK // 50, 0))]
                cut = ends[-1] if ends else chunk.rfind(b"<") if b"<" in chunk[-_CHUNK:] else len(chunk)
                rest = chunk[cut:]
                yield chunk[:cut]
        yield rest

    def _measure_part(self, part: zipfile.ZipInfo) -> None:
        """A quick first pass, which refuses what is plainly too large."""
        filled_rows, lengths = 0, self._string_lengths
        for chunk in self._chunks(part):
            filled_rows += chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>")
            if filled_rows > bounds.MAX_ROWS + bounds.HEAD_ROWS:
                raise bounds.too_many_rows()
            if part.filename.lower().endswith("sharedstrings.xml"):
                continued, *strings = _STRING.split(chunk)
                if lengths:
                    lengths[-1] += len(continued)
                lengths.extend(map(len, strings))
                promised = re.search(rb"uniqueCount=.(\d{1,30})", continued)
                if max(len(lengths), int(promised[1]) if promised else 0) > bounds.MAX_CELLS:
                    raise _too_large()

    def _measure_sheet(self, part: zipfile.ZipInfo) -> dict[int, list[int]]:
        """Returns the columns of error cells by row, which calamine would pass off as empty."""
        errors: dict[int, list[int]] = {}
        row = column = height = width = text = 0
        for chunk in self._chunks(part):
            for tag, attributes, value in _TAG.findall(chunk):
                place = _PLACE.search(attributes)
                if tag == b"row":
                    row, column = int(place[2]) if place else row + 1, 0
                    continue
                row, column = (int(place[2]), _column_number(place[1])) if place else (row, column + 1)
                if attributes.endswith(b"/"):
                    continue  # formatted, but empty
                if row > height or column > width:
                    height, width = max(row, height), max(column, width)
                    bounds.check_extent(row, column)
                    bounds.check_extent(height, width)
                if value and b't="s"' in attributes:
                    text += self._string_lengths[int(value)]
                elif b't="e"' in attributes:
                    errors.setdefault(row, []).append(column - 1)
            if text > bounds.MAX_UNPACKED_BYTES:
                raise _too_large()
        return errors


@lru_cache(1000)
def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()[:8])))


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return Decimal(f"{value:.15g}")  # Excel's own precision, so 0.1 + 0.2 is 0.3
    if isinstance(value, timedelta):
        return f"{value / timedelta(hours=1):.2f} h"
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    return value.isoformat() if isinstance(value, date) else str(value)
