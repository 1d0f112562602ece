import io

import xlsxwriter


def workbook(*sheets, extra=None):
    """XLSX bytes from lists of rows. `extra` is given the first sheet."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if extra:
            extra(book.worksheets()[0])
    return file.getvalue()
