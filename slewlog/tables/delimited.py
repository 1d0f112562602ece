"""The rows of a CSV file, whatever its separator."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from slewlog.tables.bounds import HEAD_ROWS, MAX_LINES, MAX_ROWS, Row, Unreadable, too_many_rows
from slewlog.tables.decoding import encoding_of

MAX_ROW_LENGTH = 100_000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*[\r\n]*', re.IGNORECASE)
_GUARDED_FORMULA = re.compile(r"'+[=+\-@\t\r]")  # as writing.py guards it
_FORCED_TEXT = re.compile(r'="([^"]*)"')  # how other programs keep Excel from dropping leading zeros


def delimited_rows(content: bytes, encoding: str, rank: Callable[[Row], tuple[int, int]]) -> Iterator[Row]:
    """The separator is the one that gives the best header by `rank`."""
    encoding = encoding_of(content, encoding)

    def best_header(separator: str) -> tuple[int, int]:
        best = (0, 0)
        with suppress(Unreadable):  # the real reading reports it
            for row in islice(_rows(content, encoding, separator), HEAD_ROWS):
                best = max(best, rank(row))
        return best

    declared = _DECLARED.fullmatch(_opened(content, encoding).readline(100))
    separator = declared[1] if declared and declared[1] in ",;\t|:" else max(",;\t|", key=best_header)
    if content.count(b"\n") > MAX_ROWS:  # counting the rows is much quicker than cleaning them
        filled = (number for number, cells in islice(_rows(content, encoding, separator), MAX_LINES) if any(cells))
        if next(islice(filled, MAX_ROWS + HEAD_ROWS, None), None):
            raise too_many_rows()
    return islice(_rows(content, encoding, separator), 1 if declared else 0, None)


def unguarded(text: str) -> str:
    if _GUARDED_FORMULA.match(text):
        return text[1:]
    return forced[1] if (forced := _FORCED_TEXT.fullmatch(text)) else text


def _opened(content: bytes, encoding: str) -> io.TextIOWrapper:
    file = io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
    if file.read(1) != "\ufeff":
        file.seek(0)
    return file


def _rows(content: bytes, encoding: str, separator: str) -> Iterator[Row]:
    file, number, length = _opened(content, encoding), 0, 0

    def lines() -> Iterator[str]:
        nonlocal length
        while line := file.readline(MAX_ROW_LENGTH + 1):
            length += len(line)
            if length > MAX_ROW_LENGTH:
                raise Unreadable(_("This row is too long, or a quotation mark in it is not closed."), number + 1)
            yield line

    try:
        for number, cells in enumerate(csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True), 1):
            length = 0
            yield number, tuple(cells)
    except csv.Error:
        raise Unreadable(_("A quotation mark in this row is not closed, or text follows it."), number + 1) from None
