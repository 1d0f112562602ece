import io
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt


def workbook(*sheets, extra=None, **options):
    """XLSX bytes from lists of rows. `extra` is given the first sheet."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy", **options}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if extra:
            extra(book.worksheets()[0])
    return file.getvalue()


def formatted_workbook(rows, formats):
    """XLSX bytes in which the columns that `formats` names have a number format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for column, code in formats.items():
            sheet.set_column(column, column, None, book.add_format({"num_format": code}))
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def rewritten(content, change):
    """The archive with `change(name, data)` applied to each part."""
    file, source = io.BytesIO(), zipfile.ZipFile(io.BytesIO(content))
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(*change(name, source.read(name)))
    return file.getvalue()


def old_workbook(*sheets, extra=None):
    """XLS bytes from lists of rows. `extra` is given the first sheet."""
    file, book, day = io.BytesIO(), xlwt.Workbook(), xlwt.easyxf(num_format_str="dd/mm/yyyy")
    for index, rows in enumerate(sheets, 1):
        sheet = book.add_sheet(f"Sheet{index}")
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value, *[day] * isinstance(value, date))
    if extra:
        extra(book.get_sheet(0))
    book.save(file)
    return file.getvalue()


def open_document(*sheets, extra=""):
    """ODS bytes from lists of rows. `extra` is XML for the end of each sheet."""

    def cell(value):
        if isinstance(value, date):
            return f'<t:table-cell o:value-type="date" o:date-value="{value}"/>'
        kind = '"string"' if isinstance(value, str) else f'"float" o:value="{value}"'
        return f"<t:table-cell o:value-type={kind}><x:p>{escape(str(value))}</x:p></t:table-cell>"

    tables = "".join(
        f'<t:table t:name="Sheet{index}">'
        + "".join(f"<t:table-row>{''.join(map(cell, row))}</t:table-row>" for row in rows)
        + f"{extra}</t:table>"
        for index, rows in enumerate(sheets, 1)
    )
    spaces = {"o": "office", "t": "table", "x": "text"}
    names = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in spaces.items())
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        body = f"<o:body><o:spreadsheet>{tables}</o:spreadsheet></o:body>"
        archive.writestr("content.xml", f"<o:document-content {names}>{body}</o:document-content>")
    return file.getvalue()
