"""The rows of an XLSX workbook.

calamine allocates a sheet's whole rectangle and cannot be stopped, so the archive is measured before it gets it.
"""

import io
import posixpath
import re
import zipfile
import zlib
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from functools import lru_cache
from html import unescape
from xml.etree import ElementTree

from django.utils.translation import gettext as _
from python_calamine import CalamineError, CalamineWorkbook

from slewlog.tables import bounds
from slewlog.tables.books import ERROR_CELL, UNSAVED_CELL, Aside, Book, additions, cell_of, formatted, spread
from slewlog.tables.bounds import Cell, Row, Unreadable

_ByRow = dict[int, list[tuple[int, str]]]  # columns, each with a text
_CHUNK = 1024**2
_MAX_PARTS = 2000
_ROW_END = re.compile(rb"</(?:\w+:)?(?:row|si)>")
# A formula with no value, an empty one, or the 0 that some programs write in its place.
_NO_VALUE = rb"\s*<(?:\w+:)?f\b[^>]*>(?:[^<]*</(?:\w+:)?f>)?\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v>0?</|</(?:\w+:)?c>)"
_TAG = re.compile(rb"<(?:\w+:)?(row|col|c)(\s[^>]*|/?)>(?:\s*<(?:\w+:)?v>(\d{1,9})<|(%b))?" % _NO_VALUE)
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d{1,10})["']""")
_STRING = re.compile(rb"<(?:\w+:)?si[\s>/]")
_HIDDEN = re.compile(rb"""\s(?:hidden=["'](?:1|true)|(?:ht|width)=["']0["'])""")
_STYLE = re.compile(rb"""\ss=["'](\d{1,9})""")
_SPAN = re.compile(rb"""\s(?:min|max)=["'](\d{1,9})""")
_MARGIN = re.compile(rb"(?:odd|even|first)(?:Header|Footer)>([^<]+)</")
# Page numbers, fonts, colours and the like.
_MARGIN_CODE = re.compile(r'(?:[Pp]age )?&P(?: ?(?:of|/) ?&N)?|&(?:"[^"]*"|K[\dA-F+-]{6}|\d+|[A-Z])')
_OFF = ("0", "false")
_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}  # built in, so the file does not list them


@contextmanager
def damage_reported() -> Iterator[None]:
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
        raise Unreadable(_("This is not a workbook, or it is damaged. Save it again as XLSX or CSV.")) from None


def _too_large() -> Unreadable:
    return Unreadable(_("The workbook unpacks to more than %s MB. Split it.") % (bounds.MAX_UNPACKED_BYTES // 1024**2))


def check_archive(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > bounds.MAX_UNPACKED_BYTES:
        raise _too_large()


class Workbook(Book):
    def __init__(self, content: bytes) -> None:
        super().__init__()
        with damage_reported():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            check_archive(self._archive)
            # Some Windows programs write the names with backslashes.
            self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._archive.infolist()}
            self._paths = self._sheet_paths()
            self._formats = self._telling_formats()
            self._struck_styles = self._styles_that_strike()
            self._string_lengths = array("L")
            for part in self._archive.infolist():
                self._measure_part(part)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def rows(self, name: str) -> Iterator[Row]:
        with damage_reported():
            faults, formats = self._measure_sheet(name)
            self._read_asides(name)
            sheet = self._book.get_sheet_by_name(name)
            left = sheet.start[1] if sheet.start else 0  # calamine gives the empty rows above, but not these columns

            def lines() -> Iterator[tuple[int, list[Cell]]]:
                number = 0
                for number, values in enumerate(sheet.iter_rows() if sheet.start else (), 1):
                    cells = [*[""] * left, *(value if type(value) is str else cell_of(value) for value in values)]
                    for column, number_format in formats.pop(number, ()):
                        if column < len(cells):
                            cells[column] = formatted(cells[column], number_format)
                    yield number, _marked(cells, faults.pop(number, []))
                for number in sorted(faults):
                    yield number, _marked([], faults[number])

            ranges = sheet.merged_cell_ranges or ()
            yield from spread(lines(), [(top + 1, end + 1, first, last) for (top, first), (end, last) in ranges])

    def _elements(self, path: str, tag: str) -> list[ElementTree.Element]:
        with self._archive.open(self._parts[path]) as file:
            return ElementTree.fromstring(file.read(16 * _CHUNK)).findall(f".//{{*}}{tag}")

    def _sheet_paths(self) -> dict[str, str]:
        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link.get("Id"): link.get("Target", "").replace("\\", "/").lower() for link in links}
        settings = self._elements("xl/workbook.xml", "workbookPr")
        self.counts_from_1904 = any(setting.get("date1904") in ("1", "true") for setting in settings)
        calculation = self._elements("xl/workbook.xml", "calcPr")
        self._is_uncalculated = any(setting.get("fullCalcOnLoad") in ("1", "true") for setting in calculation)
        paths = {}
        for element in self._elements("xl/workbook.xml", "sheet"):
            name = element.attrib["name"]
            target = targets[{key.rpartition("}")[2]: value for key, value in element.items()}["id"]]
            paths[name] = target[1:] if target.startswith("/") else f"xl/{target}"
            (self.sheets if element.get("state", "visible") == "visible" else self.hidden_sheets).append(name)
        return paths

    def _telling_formats(self) -> dict[int, str]:
        """By style, the number formats that add a unit or zeros."""
        if "xl/styles.xml" not in self._parts:
            return {}
        listed = self._elements("xl/styles.xml", "numFmts/{*}numFmt")
        codes = _PERCENT_FORMATS | {code.get("numFmtId", ""): code.get("formatCode", "") for code in listed}
        used = (codes.get(xf.get("numFmtId", ""), "") for xf in self._elements("xl/styles.xml", "cellXfs/{*}xf"))
        return {style: code for style, code in enumerate(used) if additions(code)}

    def _styles_that_strike(self) -> set[int]:
        if "xl/styles.xml" not in self._parts:
            return set()
        strikes = (font.find("{*}strike") for font in self._elements("xl/styles.xml", "fonts/{*}font"))
        fonts = {str(at) for at, mark in enumerate(strikes) if mark is not None and mark.get("val") not in _OFF}
        styles = self._elements("xl/styles.xml", "cellXfs/{*}xf") if fonts else []
        return {style for style, xf in enumerate(styles) if xf.get("fontId") in fonts}

    def _read_asides(self, name: str) -> None:
        folder, file = posixpath.split(self._paths[name])
        links = f"{folder}/_rels/{file}.rels"
        paths = {}
        for link in self._elements(links, "Relationship") if links in self._parts else ():
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/").lower())
            paths[posixpath.normpath(target)[1:]] = link.get("Type", "").rpartition("/")[2]
        for path, kind in paths.items():
            if kind == "comments" and path in self._parts:
                for comment in self._elements(path, "comment"):
                    self.add_aside(Aside(name, "comment", _text_runs(comment), comment.get("ref", "")[:12]))
            elif kind == "drawing" and path in self._parts:
                for box in self._elements(path, "txBody"):
                    self.add_aside(Aside(name, "box", " ".join(map(_text_runs, box))))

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

    def _measure_sheet(self, name: str) -> tuple[_ByRow, _ByRow]:
        """Returns the faulty formulas, which calamine would pass off as empty, and the formats that it would drop."""
        faults: _ByRow = {}
        formats: _ByRow = {}
        row = column = height = width = text = 0
        for chunk in self._chunks(self._parts[self._paths[name]]):
            for margin in _MARGIN.findall(chunk) if b"headerFooter" in chunk else ():
                words = _MARGIN_CODE.sub(" ", unescape(margin.decode(errors="replace")))
                self.add_aside(Aside(name, "margin", words))
            for tag, attributes, value, unsaved in _TAG.findall(chunk):
                if tag == b"col":
                    if _HIDDEN.search(attributes) and (span := sorted(map(int, _SPAN.findall(attributes)))):
                        self.hidden_columns[name].update(range(span[0] - 1, min(span[-1], bounds.MAX_COLUMNS)))
                    continue
                place = _PLACE.search(attributes)
                if tag == b"row":
                    row, column = int(place[2]) if place else row + 1, 0
                    if row <= bounds.MAX_LINES and _HIDDEN.search(attributes):
                        self.hidden_rows[name].add(row)
                    continue
                row, column = (int(place[2]), _column_number(place[1])) if place else (row, column + 1)
                if attributes.endswith(b"/"):
                    continue  # formatted, but empty
                if row > height or column > width:
                    height, width = max(row, height), max(column, width)
                    bounds.check_extent(row, column)
                    bounds.check_extent(height, width)
                if (
                    self._struck_styles
                    and (style := _STYLE.search(attributes))
                    and int(style[1]) in self._struck_styles
                ):
                    self.struck_rows[name].add(row)
                if value and b't="s"' in attributes:
                    text += self._string_lengths[int(value)]
                elif b't="e"' in attributes:
                    faults.setdefault(row, []).append((column - 1, ERROR_CELL))
                elif unsaved and (self._is_uncalculated or not _may_be_result(unsaved, attributes)):
                    faults.setdefault(row, []).append((column - 1, UNSAVED_CELL))
                elif self._formats and (style := _STYLE.search(attributes)) and int(style[1]) in self._formats:
                    formats.setdefault(row, []).append((column - 1, self._formats[int(style[1])]))
            if text > bounds.MAX_UNPACKED_BYTES:
                raise _too_large()
        return faults, formats


def _text_runs(element: ElementTree.Element) -> str:
    return "".join(run.text or "" for run in element.iterfind(".//{*}t"))


@lru_cache(1000)
def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()[:8])))


def _may_be_result(formula: bytes, attributes: bytes) -> bool:
    """In a workbook that has been calculated, a formula may well give 0 or an empty text."""
    return formula.endswith(b">0</") or b't="str"' in attributes


def _marked(cells: list[Cell], faults: list[tuple[int, str]]) -> list[Cell]:
    for column, fault in faults:
        cells += [""] * (column + 1 - len(cells))
        cells[column] = fault
    return cells
