"""Rows as CSV or XLSX, one at a time. Numbers and dates keep their type, and text never becomes a formula."""

import csv
import io
import re
import tempfile
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any, cast

import xlsxwriter
from django.http import FileResponse, HttpRequest, HttpResponse
from django.utils.text import slugify

from slewlog.numbers import unambiguous

Rows = Iterable[Sequence[Any]]

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
ROWS_PER_SHEET = 1_048_575  # Excel's limit, less the header
# Text that already starts with apostrophes gains one more, so that a reader can always take one off.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def table_response(request: HttpRequest, name: str, headers: Sequence[Any], rows: Rows) -> HttpResponse | None:
    """The download that `?export=csv` or `?export=xlsx` asks for. Otherwise None, and `rows` is not read.

    Link to it with parts/export.html. Give times in the zone in which they should be read: XLSX keeps no offset.
    """
    form = request.GET.get("export", "")
    if form not in CONTENT_TYPES:
        return None
    # Spooled, not streamed: a failure cannot pass for a shorter table, and a slow client holds no database cursor.
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    if form == "xlsx":
        write_xlsx(file, headers, rows)
    else:
        text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
        write_csv(text, headers, rows)
        text.detach()
    file.seek(0)
    filename = f"{slugify(name, allow_unicode=True)[:100] or 'export'}.{form}"
    response = FileResponse(file, as_attachment=True, filename=filename, content_type=CONTENT_TYPES[form])
    response["Cache-Control"] = "private, no-store"
    return cast(HttpResponse, response)


def write_csv(file: IO[str], headers: Sequence[Any], rows: Rows) -> None:
    writer = csv.writer(file)
    writer.writerow(map(_csv_cell, headers))
    writer.writerows(map(_csv_cell, row) for row in rows)


def _csv_cell(value: Any) -> str:
    if _is_number(value):
        return unambiguous(Decimal(str(value)))
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    text = _text(value)
    return f"'{text}" if _FORMULA.match(text) else text


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool) and Decimal(value).is_finite()


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def write_xlsx(file: IO[bytes], headers: Sequence[Any], rows: Rows) -> None:
    with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True}) as book:
        day, moment = (book.add_format({"num_format": style}) for style in ("yyyy-mm-dd", "yyyy-mm-dd hh:mm"))
        sheet = _new_sheet(book, headers)
        for count, row in enumerate(rows):
            if count and count % ROWS_PER_SHEET == 0:
                sheet = _new_sheet(book, headers)
            line = count % ROWS_PER_SHEET + 1
            for column, value in enumerate(row):
                if _is_number(value):
                    sheet.write_number(line, column, float(value))
                elif isinstance(value, date) and value.year > 1900:  # Excel's calendar is wrong before that
                    sheet.write_datetime(line, column, value, moment if isinstance(value, datetime) else day)
                elif text := _text(value):
                    _write_text(sheet, line, column, text)


def _new_sheet(book: Any, headers: Sequence[Any]) -> Any:
    sheet = book.add_worksheet()
    sheet.freeze_panes(1, 0)
    sheet.set_row(0, None, book.add_format({"bold": True}))
    for column, header in enumerate(map(str, headers)):
        sheet.set_column(column, column, max(18, len(header) + 3))
        _write_text(sheet, 0, column, header)
    return sheet


def _write_text(sheet: Any, line: int, column: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own markup, and would write it unescaped.
        sheet.write_rich_string(line, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(line, column, text)
