"""The rows of an XLS workbook. xlrd reads it, because calamine gives neither its formats nor its hidden rows."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xlrd
from django.utils.translation import gettext as _

from slewlog.tables import bounds
from slewlog.tables.books import ERROR_CELL, Aside, Book, cell_of, formatted, spread
from slewlog.tables.bounds import Cell, Row, Unreadable


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except Unreadable:
        raise
    except Exception:  # xlrd has no error of its own for most kinds of damage
        message = _("This workbook has a password, or is damaged. Save it as XLSX or CSV, without a password.")
        raise Unreadable(message) from None


class OldWorkbook(Book):
    def __init__(self, content: bytes) -> None:
        super().__init__()
        with _damage_reported():
            self._book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
            )
            self.counts_from_1904 = bool(self._book.datemode)
            for name in self._book.sheet_names():
                (self.hidden_sheets if self._book.sheet_by_name(name).visibility else self.sheets).append(name)
                self._book.unload_sheet(name)

    def rows(self, name: str) -> Iterator[Row]:
        with _damage_reported():
            sheet = self._book.sheet_by_name(name)
            self._book.unload_sheet(name)
            bounds.check_extent(sheet.nrows, min(sheet.ncols, bounds.MAX_COLUMNS))
            self.hidden_rows[name] = {at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden}
            self.hidden_columns[name] = {at for at, column in sheet.colinfo_map.items() if column.hidden}
            for (row, column), note in sheet.cell_note_map.items():
                self.add_aside(Aside(name, "comment", note.text, xlrd.cellname(row, column)))
            fonts = {at for at, font in enumerate(self._book.font_list) if font.struck_out}
            if struck := {style.xf_index for style in self._book.xf_list if style.font_index in fonts}:
                self.struck_rows[name] = {
                    at + 1
                    for at in range(sheet.nrows)
                    if any(cell.xf_index in struck and cell.value != "" for cell in sheet.row(at))
                }
            merged = [(top + 1, below, left, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
            yield from spread(((at + 1, list(map(self._cell, sheet.row(at)))) for at in range(sheet.nrows)), merged)

    def _cell(self, cell: Any) -> Cell:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER:
                style = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
                return formatted(cell_of(cell.value), (style and style.format_str) or "")
            case xlrd.XL_CELL_DATE:
                moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
                if cell.value < 1:
                    return cell_of(moment.time())
                return cell_of(moment if cell.value % 1 else moment.date())
            case xlrd.XL_CELL_BOOLEAN:
                return cell_of(bool(cell.value))
            case xlrd.XL_CELL_ERROR:
                return ERROR_CELL
        return str(cell.value)
