"""The one way in for table files: from CSV or XLSX to a header and trimmed rows."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from os import PathLike

from django.utils.translation import gettext as _

from slewlog.tables import bounds
from slewlog.tables.bounds import Cell, Row, Undecided, Unreadable
from slewlog.tables.cells import as_text, is_unit
from slewlog.tables.delimited import delimited_rows, unguarded
from slewlog.tables.workbook import Workbook

_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\u200b\u2060\ufeff\x00-\x08\x0e-\x1f]")
_ENOUGH_KNOWN = 3


@dataclass
class Table:
    headers: list[str]  # each one different
    rows: list[Row]  # none empty, and each as long as the headers
    unnamed: set[str]  # headers made up for cells that stand under none
    sheets: list[str] = field(default_factory=list)


def read_table(path: str | PathLike, known: Callable[[str], bool], *, sheet: str = "", encoding: str = "") -> Table:
    """The header is the row with the most names that are `known`. Raises Unreadable or Undecided."""

    def rank(row: Row) -> tuple[int, int]:
        names = {as_text(cell) for cell in row[1][: bounds.MAX_COLUMNS]} - {""}
        return sum(len(name) < 100 and known(name) for name in names), len(names)

    content = _content(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise Unreadable(_("This is an old XLS workbook, or has a password. Save it as XLSX or CSV, without one."))
    if not content.startswith(b"PK\x03\x04"):
        return _table(list(_trimmed(delimited_rows(content, encoding, rank), unguarded)), rank)

    book = Workbook(content)

    def may_be_meant(name: str) -> bool:
        try:
            return any(rank(row)[0] >= _ENOUGH_KNOWN for row in islice(_trimmed(book.rows(name)), bounds.HEAD_ROWS))
        except Unreadable:
            return True

    if sheet:
        meant = [name for name in book.sheets if name.casefold() == sheet.casefold()]
    else:
        meant = book.sheets if len(book.sheets) == 1 else list(islice(filter(may_be_meant, book.sheets), 2))
    if len(meant) != 1:
        raise Undecided("sheet", _("Which sheet holds the table?"), [(name, name) for name in book.sheets])
    table = _table(list(_trimmed(book.rows(meant[0]))), rank)
    table.sheets = book.sheets
    return table


def _content(path: str | PathLike) -> bytes:
    with open(path, "rb") as file:
        content = file.read(bounds.MAX_BYTES + 1)
    if len(content) > bounds.MAX_BYTES:
        raise Unreadable(_("The file is larger than %s MB. Split it.") % (bounds.MAX_BYTES // 1024**2))
    return content


class _Texts(dict):
    """Cleans each different text once, and keeps one copy of it."""

    def __init__(self, unwrap: Callable[[str], str]) -> None:
        self.unwrap = unwrap

    def __missing__(self, text: str) -> str:
        if len(text) > bounds.MAX_CELL_LENGTH:
            raise Unreadable(_("A cell has more than %s characters.") % f"{bounds.MAX_CELL_LENGTH:,}")
        self[text] = clean = self.unwrap(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()).strip()
        return clean


def _trimmed(rows: Iterable[Row], unwrap: Callable[[str], str] = str) -> Iterator[Row]:
    texts, count, width = _Texts(unwrap), 0, 0
    for number, raw in rows:
        try:
            cells = [texts[cell] if type(cell) is str else cell for cell in raw] if raw.count("") < len(raw) else []
        except Unreadable as refusal:
            raise Unreadable(str(refusal), number) from None
        while cells and cells[-1] == "":
            cells.pop()
        width = max(width, len(cells))
        bounds.check_extent(number, width)
        if cells:
            count += 1
            if count > bounds.MAX_ROWS + bounds.HEAD_ROWS:
                raise bounds.too_many_rows()
            yield number, tuple(cells)


def _table(rows: list[Row], rank: Callable[[Row], tuple[int, int]]) -> Table:
    if not rows:
        raise Unreadable(_("The file is empty."))
    head = rows[: bounds.HEAD_ROWS]
    header = max(head, key=lambda row: rank(row)[0])
    if rank(header)[0] < _ENOUGH_KNOWN:
        # In another language the header is still the first row that is about as full as the fullest.
        fullest = max(rank(row)[1] for row in head)
        header = next(row for row in head if rank(row)[1] > fullest / 2)
    rows = [row for row in rows[head.index(header) + 1 :] if row[1] != header[1]]  # printed sheets repeat it
    names = [as_text(cell) for cell in header[1]]
    units = [as_text(cell).strip("()[]-–") for cell in rows[0][1]] if rows else []
    if units and all(not unit or is_unit(unit) for unit in units):
        del rows[0]
        for index, unit in enumerate(units[: len(names)]):
            names[index] += f" ({unit})" if unit else ""
    if len(rows) > bounds.MAX_ROWS:
        raise bounds.too_many_rows()

    width = max([len(names), *(len(cells) for _number, cells in rows)])
    names += [""] * (width - len(names))
    used = [at for at in range(width) if names[at] or any(cells[at:] and cells[at] != "" for _number, cells in rows)]
    blanks: tuple[Cell, ...] = ("",) * width
    for index, (number, cells) in enumerate(rows):
        cells += blanks[len(cells) :]
        rows[index] = number, cells if len(used) == width else tuple(cells[at] for at in used)
    headers: list[str] = []
    for at in used:
        name = names[at] or _("Column %s") % (at + 1)
        while name in headers:
            name += f" #{at + 1}"
        headers.append(name)
    return Table(headers, rows, {name for name, at in zip(headers, used, strict=True) if not names[at]})
