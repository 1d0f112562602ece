"""The rows of an ODS workbook.

They are streamed from its XML: calamine would expand repeated cells without a bound, and gives neither the text that a
number is shown as nor the hidden rows.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element, iterparse

from xlsxwriter.utility import xl_rowcol_to_cell

from slewlog.tables import bounds
from slewlog.tables.books import ERROR_CELL, UNSAVED_CELL, Aside, Book, Merged, Shown, cell_of, spread
from slewlog.tables.bounds import Cell, Row
from slewlog.tables.workbook import check_archive, damage_reported

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_DRAW = "{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MAX_HELD = 300_000  # elements in memory: the styles, and one row
_DIGITS = re.compile(r"[-−+]?[\d.,]*\d(?:[\s.,'’/-]\d+)*(?:[eE][+-]?\d+)?")
_DURATION = re.compile(r"PT(\d+)H(\d+)M(\d+)(?:\.\d+)?S")


def is_open_document(content: bytes) -> bool:
    with damage_reported():
        return "content.xml" in zipfile.ZipFile(io.BytesIO(content)).namelist()


class OpenDocument(Book):
    def __init__(self, content: bytes) -> None:
        super().__init__()
        self._rows: dict[str, list[tuple[int, list[Cell]]]] = {}
        self._merged: dict[str, list[Merged]] = {}
        self._texts: dict[str, str] = {}  # one copy of each
        self._struck_styles: set[str | None] = set()
        self._cell_count = self._row_count = 0
        with damage_reported():
            archive = zipfile.ZipFile(io.BytesIO(content))
            check_archive(archive)
            with archive.open("content.xml") as file:
                self._read(iterparse(file, ("start", "end")))

    def rows(self, name: str) -> Iterator[Row]:
        return spread(((number, list(cells)) for number, cells in self._rows[name]), self._merged[name])

    def _read(self, events: Iterator[tuple[str, Element]]) -> None:
        name, number, column, hiding_styles = "", 1, 0, set()
        parents: list[Element] = []
        held = held_before_row = 0
        for event, element in events:
            if event == "start":
                parents.append(element)
                held += 1
                if held > _MAX_HELD:
                    raise ValueError("too many elements")
                if element.tag == f"{_TABLE}table-row":
                    held_before_row = held - 1
                if element.tag == f"{_TABLE}table":
                    name, number, column = element.attrib[f"{_TABLE}name"], 1, 0
                    hidden = element.get(f"{_TABLE}style-name") in hiding_styles
                    (self.hidden_sheets if hidden else self.sheets).append(name)
                    self._rows[name], self._merged[name] = [], []
                continue
            parents.pop()
            if element.tag == f"{_STYLE}table-properties" and element.get(f"{_TABLE}display") == "false":
                hiding_styles.add(parents[-1].get(f"{_STYLE}name"))
            elif element.get(f"{_STYLE}text-line-through-style", "none") != "none":
                self._struck_styles.add(parents[-1].get(f"{_STYLE}name", ""))
            elif element.tag.startswith(_DRAW):
                self.add_aside(Aside(name, "box", _paragraphs(element)))
            elif element.tag == f"{_TABLE}table-column":
                beyond = column + _count(element, "columns-repeated")
                if _is_hidden(element):
                    self.hidden_columns[name].update(range(column, min(beyond, bounds.MAX_COLUMNS)))
                column = beyond
            elif element.tag == f"{_TABLE}table-row":
                self._add_row(name, number, element)
                number += _count(element, "rows-repeated")
                parents[-1].remove(element)
                held = held_before_row

    def _add_row(self, name: str, number: int, row: Element) -> None:
        cells: list[Cell] = []
        column, repeats = 0, _count(row, "rows-repeated")
        for element in row:
            cell, width = _cell(element), _count(element, "columns-repeated")
            if (comment := element.find(f"{_OFFICE}annotation")) is not None:
                self.add_aside(Aside(name, "comment", _paragraphs(comment), xl_rowcol_to_cell(number - 1, column)))
            if cell != "":
                if element.get(f"{_TABLE}style-name") in self._struck_styles:
                    self.struck_rows[name].add(number)
                bounds.check_extent(number + repeats - 1, column + width)
                kept = self._texts.setdefault(cell, cell) if type(cell) is str else cell
                cells += [""] * (column - len(cells)) + [kept] * width
                down, across = _count(element, "rows-spanned"), _count(element, "columns-spanned")
                if down > 1 or across > 1:
                    self._merged[name].append((number, number + down - 1, column, column + across - 1))
            column += width
        if cells:
            self._row_count += repeats
            self._cell_count += repeats * len(cells)
            if self._row_count > bounds.MAX_ROWS + bounds.HEAD_ROWS or self._cell_count > bounds.MAX_CELLS:
                raise bounds.too_many_rows()
            self._rows[name] += [(number + step, cells) for step in range(repeats)]
            if _is_hidden(row):
                self.hidden_rows[name].update(range(number, number + repeats))


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _text(element: Element) -> str:
    own = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)


def _paragraphs(element: Element) -> str:
    return "\n".join(map(_text, element.findall(f"{_TEXT}p")))


def _cell(element: Element) -> Cell:
    text = _paragraphs(element)
    if element.get(_CALC_TYPE) == "error":
        return ERROR_CELL
    match element.get(f"{_OFFICE}value-type"):
        case "float" | "percentage" | "currency":
            number = Decimal(cell_of(float(element.attrib[f"{_OFFICE}value"])))
            words = _DIGITS.sub(" ", text, count=1).strip(" #\xa0")
            padded = re.fullmatch(r"0\d[\d /-]*|\d+(-\d+)+", text)
            return Shown.of(text.strip(), number, words) if words or padded else number
        case "date":
            return element.attrib[f"{_OFFICE}date-value"].replace("T", " ")
        case "time" if found := _DURATION.fullmatch(element.get(f"{_OFFICE}time-value", "")):
            hours, minutes, seconds = map(int, found.groups())
            return f"{hours:02}:{minutes:02}:{seconds:02}" if hours < 24 else f"{hours + minutes / 60:.2f} h"
        case "boolean":
            return cell_of(element.get(f"{_OFFICE}boolean-value") == "true")
        case None if element.get(f"{_TABLE}formula") and element.find(f"{_TEXT}p") is None:
            return UNSAVED_CELL
    return text
