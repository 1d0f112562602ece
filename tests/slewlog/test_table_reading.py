import io
import zipfile
from contextlib import suppress
from datetime import date, datetime

import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from slewlog.tables import bounds
from slewlog.tables.bounds import Undecided, Unreadable
from slewlog.tables.cells import as_text
from slewlog.tables.dates import read_date
from slewlog.tables.reading import read_table
from tests.slewlog.workbooks import formatted_workbook, old_workbook, open_document, rewritten, workbook

ROWS = [["site", "machine", "date"], ["Quay", "Crane", "today"]]


def repeated(rows=1, columns=1):
    cell = f'<t:table-cell t:number-columns-repeated="{columns}"><x:p>a</x:p></t:table-cell>'
    return f'<t:table-row t:number-rows-repeated="{rows}">{cell}</t:table-row>'


@pytest.fixture
def read(tmp_path):
    def from_bytes(content, **choices):
        (tmp_path / "table").write_bytes(content)
        return read_table(tmp_path / "table", ROWS[0].__contains__, **choices)

    return from_bytes


@pytest.mark.parametrize("name", ["Göteborg Süd", "São João", "Quai d’Été Ø 855 µm", "Grue à Liège", "Größe", "Coruña"])
def test_western_text_is_windows_1252(read, name):
    assert read(f"site,machine,date\n{name},1,2".encode("cp1252")).rows == [(2, (name, "1", "2"))]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Причал", "cp1251"),
        ("Łódź", "cp1250"),
        ("Süd", "mac_roman"),
        ("上海港", "gb18030"),
        ("1号", "gb18030"),
        ("К-1", "cp1251"),
        ("Plzeň", "cp1250"),
        ("Jeřáb", "cp1250"),
    ],
)
def test_other_code_pages_are_asked_about(read, name, encoding):
    content = f"site,machine,date\n{name},1,2".encode(encoding)
    with pytest.raises(Undecided) as doubt:
        read(content)
    assert (doubt.value.row, dict(doubt.value.options)[encoding]) == (2, f"{encoding}: {name},1,2")
    assert read(content, encoding=encoding).rows[0][1][0] == name


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"", "empty"),
        (lambda: b"%PDF\0\xff", "not a CSV"),
        (lambda: b'site,machine,date\n"Quay,1,2\nQuay,1,2\n', "quotation mark"),
        (lambda: b"site\n" + b"a\n" * (bounds.MAX_ROWS + 100), "500,000 rows"),
        (lambda: b"a" * (bounds.MAX_BYTES + 1), "50 MB"),
        (lambda: b"a;b,c|d\t" * 300, "column 200"),
        (lambda: b"a" * 10_001, "10,000 characters"),
        (lambda: workbook(ROWS)[:-40], "damaged"),
        (lambda: old_workbook(ROWS)[:700], "damaged"),
        (lambda: open_document(ROWS, extra="<t:table-row>"), "damaged"),
        (lambda: open_document(ROWS, extra=repeated(rows=10**9)), "500,000 rows"),
        (lambda: open_document(ROWS, extra=repeated(columns=10**9)), "column 200"),
        (lambda: b"<html><body><table><tr><td>site</td></tr></table>", "web page"),
        (lambda: workbook(ROWS, extra=lambda sheet: sheet.write("XFD1048576", 1)), "column 200"),
        (lambda: workbook(ROWS, extra=lambda sheet: sheet.write("CZ1000000", 1)), "stray cells"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cause(read, content, words):
    with pytest.raises(Unreadable, match=words):
        read(content())


def test_a_workbook_that_unpacks_too_far_is_refused(read, monkeypatch):
    monkeypatch.setattr(bounds, "MAX_UNPACKED_BYTES", 1024**2)
    file = io.BytesIO(workbook(ROWS))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 1024**2)
    with pytest.raises(Unreadable, match="unpacks"):
        read(file.getvalue())


def test_the_sheet_is_asked_for_only_when_several_hold_a_table(read):
    assert read(workbook([["Cover"]], ROWS)).headers == ROWS[0]
    with pytest.raises(Undecided, match="Which sheet"):
        read(workbook(ROWS, ROWS[:1]))
    assert read(workbook(ROWS, ROWS[:1]), sheet="sheet2").rows == []


def test_merged_cells_fill_their_rows_and_errors_are_not_taken_for_empty(read):
    def extra(sheet):
        sheet.merge_range("A3:A4", "Pier")
        sheet.write_formula("B4", "=1/0", None, "#DIV/0!")

    assert read(workbook(ROWS, extra=extra)).rows[-1] == (4, ("Pier", "#ERROR", ""))


@pytest.mark.parametrize(
    ("code", "number", "shown"),
    [
        ("000", 7, "007"),
        ("00-000", 4711, "04-711"),
        ('"Crane "0', 7, "Crane 7"),
        ('0.000" in"', 0.122, "0.122 in"),
        (r"0.000\"", 0.122, '0.122"'),
        ("0%", 0.05, "5%"),
        ("#,##0.00_);[Red](#,##0.00)", 1250.5, "1250.5"),
        ("0.00E+00", 0.5, "0.5"),
    ],
)
def test_a_number_keeps_the_words_and_zeros_of_its_format(read, code, number, shown):
    style = xlwt.easyxf(num_format_str=code)
    old = old_workbook(ROWS[:1], extra=lambda sheet: sheet.write(1, 0, number, style))
    for content in (formatted_workbook([ROWS[0], [number]], {0: code}), old):
        assert as_text(read(content).rows[0][1][0]) == shown


def test_old_and_open_workbooks_tell_of_hidden_rows_and_spread_merged_cells(read):
    def extra(sheet):
        sheet.write_merge(2, 2, 0, 1, "0.1 in")
        sheet.row(2).hidden = True

    cell = '<t:table-cell t:number-columns-spanned="2" o:value-type="float" o:value="0.1"><x:p>0,10 in</x:p>'
    row = f'<t:table-row t:visibility="collapse">{cell}</t:table-cell></t:table-row>'
    for content, text in ((old_workbook(ROWS, extra=extra), "0.1 in"), (open_document(ROWS, extra=row), "0,10 in")):
        table = read(content)
        assert (table.rows[-1], table.hidden) == ((3, (text, text, "")), [("Sheet1", [3], [])])
        assert len(read(content, hidden=False).rows) == 1


def test_parts_named_with_backslashes_are_read(read):
    content = rewritten(workbook(ROWS), lambda name, data: (name.replace("/", "\\"), data))
    assert read(content).rows == [(2, tuple(ROWS[1]))]


@pytest.mark.parametrize("text", ["3. März 2026", "3 mars 2026", "3 de marzo de 2026", "3 mrt 2026", "3 марта 2026"])
def test_months_are_read_in_other_languages(text):
    assert read_date(text, "", 2030).date() == date(2026, 3, 3)


@given(st.dates(date(1960, 1, 1), date(2030, 1, 1)))
def test_dates_read_back_from_common_spellings(day):
    for style in ("%Y-%m-%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%y", "%d-%b-%y", "%A, %B %d, %Y", "%d %b %Y 12:00 AM"):
        assert read_date(day.strftime(style), "dmy", 2030) == datetime.fromisoformat(day.isoformat())


@given(st.text("0123456789-/.: Tmarpz+²", max_size=25))
def test_any_text_is_a_date_or_a_value_error(text):
    with suppress(ValueError):
        assert isinstance(read_date(text, "", 2030), datetime)
