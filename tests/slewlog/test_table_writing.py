import io
import zipfile
from datetime import date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from django.test import RequestFactory
from python_calamine import CalamineWorkbook

from slewlog.tables import writing

NOON = datetime(2025, 7, 1, 12, 30, tzinfo=ZoneInfo("Europe/Oslo"))


def download(form, rows, name="list"):
    response = writing.table_response(RequestFactory().get("/", {"export": form}), name, ["a"], rows)
    with response.file_to_stream as file:
        return file.read()


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def test_without_a_known_format_the_rows_are_not_read():
    rows = iter([[1]])
    assert writing.table_response(RequestFactory().get("/?export=pdf"), "list", ["a"], rows) is None
    assert list(rows) == [[1]]


def test_csv_has_a_byte_order_mark_and_values_that_read_one_way():
    content = download("csv", [[Decimal("1.255"), Decimal("-0.50"), NOON, date(2025, 4, 3), True, None, "Ø"]])
    assert content.decode() == "\ufeffa\r\n1.2550,-0.5,2025-07-01T12:30:00+02:00,2025-04-03,yes,,Ø\r\n"


@pytest.mark.parametrize("text", ["=1+1", "+1", "-x", "@x", "\tx", "\rx", "'=1", "''=1"])
def test_csv_guards_text_that_a_spreadsheet_would_run(text):
    assert f"'{text}" in download("csv", [[text]]).decode()


def test_csv_leaves_other_apostrophes_alone():
    assert download("csv", [["'s-Hertogenbosch"]]).endswith(b"\n's-Hertogenbosch\r\n")


def test_xlsx_keeps_types_and_holds_no_formula():
    texts = ["=1+1", "{=1+1}", "007", "<r><t>a & b</t></r>"]
    content = download("xlsx", [[Decimal("1.25"), date(2025, 4, 3), NOON, *texts]])
    assert sheets(content)[0][1] == [1.25, date(2025, 4, 3), NOON.replace(tzinfo=None), *texts]
    assert b"</f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


def test_rows_past_a_full_sheet_go_on_to_the_next(monkeypatch):
    monkeypatch.setattr(writing, "ROWS_PER_SHEET", 2)
    assert sheets(download("xlsx", [[1], [2], [3]])) == [[["a"], [1], [2]], [["a"], [3]]]
