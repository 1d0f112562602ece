"""The one way in for table files: from CSV, XLSX, XLS or ODS to headers and trimmed rows."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import islice
from os import PathLike

from django.utils.translation import gettext as _

from slewlog.tables import bounds
from slewlog.tables.blocks import ENOUGH_KNOWN, Block, Known, blocks_of, filled, rank
from slewlog.tables.books import Aside, Book
from slewlog.tables.bounds import Row, RowAt, Undecided, Unreadable
from slewlog.tables.cells import looks_like_number
from slewlog.tables.dates import looks_like_date
from slewlog.tables.delimited import delimited_rows, unguarded
from slewlog.tables.old_workbook import OldWorkbook
from slewlog.tables.open_document import OpenDocument, is_open_document
from slewlog.tables.workbook import Workbook

ALL_SHEETS = "*"  # no sheet can have this name
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\u200b\u2060\ufeff\x00-\x08\x0e-\x1f]")
_MARKUP = re.compile(rb"(\xef\xbb\xbf|\xff\xfe)?\s*(<(!doctype|html|table|meta|head|body|\?xml)|mime-version)", re.I)


@dataclass
class Table:
    headers: list[str]  # each one different
    rows: list[Row]  # none empty, and each as long as the headers
    unnamed: set[str]  # headers made up for cells that stand under none
    sheets: list[str] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)  # they share out the rows; each keeps its own list of headers
    unread_sheets: list[str] = field(default_factory=list)  # not the empty ones
    hidden: list[tuple[str, list[int], list[int]]] = field(default_factory=list)  # sheet, filled rows and columns
    counts_from_1904: bool = False
    asides: list[Aside] = field(default_factory=list)  # of the sheets that are read
    struck: list[tuple[str, Row]] = field(default_factory=list)  # each with its sheet
    covers: dict[str, list[str]] = field(default_factory=dict)  # the texts of the sheets that hold no table


def read_table(
    path: str | PathLike,
    known: Callable[[str], bool],
    *,
    sheet: str = "",
    encoding: str = "",
    hidden: bool = True,
    left_out: Callable[[str], Collection[int]] = lambda sheet: (),
) -> Table:
    """Headers are the rows with several names that are `known`. Raises Unreadable or Undecided.

    Without `hidden`, a workbook's hidden rows and columns are skipped. A form with dates across gives the rows that are
    `left_out` of its sheet among its titles, since they cannot be dropped once it is turned.
    """
    known = lru_cache(50_000)(known)
    content = _content(path)
    if _MARKUP.match(content[:400].replace(b"\0", b"")):
        raise Unreadable(_("This is a web page or XML, whatever its name says. Open it in Excel and save it as XLSX."))
    book = _book(content)
    if book is None:
        rows = list(_trimmed(delimited_rows(content, encoding, partial(rank, known=known)), unguarded))
        return _joined(blocks_of("", rows, known, left_out("")) if rows else [])

    names = [*book.sheets, *book.hidden_sheets]
    meant, unread = _chosen_sheets(book, sheet, known)
    struck: list[tuple[str, Row]] = []
    blocks, found_hidden, count, cell_count = [], [], 0, 0
    for name in meant:
        with _sheet_named(name if len(names) > 1 else ""):
            rows = list(_trimmed(book.rows(name)))
        count, cell_count = count + len(rows), cell_count + sum(len(cells) for _number, cells in rows)
        if count > bounds.MAX_ROWS + bounds.HEAD_ROWS or cell_count > bounds.MAX_CELLS:
            raise bounds.too_many_rows()
        lines = [number for number, _cells in rows if number in book.hidden_rows[name]]
        columns = [at for at in sorted(book.hidden_columns[name]) if any(filled(row[at : at + 1]) for _at, row in rows)]
        if lines or columns:
            found_hidden.append((name, lines, columns))
            rows = rows if hidden else list(_trimmed(_without(rows, set(lines), set(columns))))
        struck += [(name, row) for row in rows if row[0] in book.struck_rows[name]]
        if len(meant) > 1:
            rows = [(RowAt.of(number, sheet=name), cells) for number, cells in rows]
        with _sheet_named(name if len(names) > 1 else ""):
            blocks += blocks_of(name, rows, known, left_out(name)) if rows else []
    table = _joined(blocks)
    table.sheets, table.unread_sheets, table.hidden = names, list(unread), found_hidden
    table.counts_from_1904 = book.counts_from_1904
    table.asides, table.struck = [aside for name in meant for aside in book.asides[name]], struck
    table.covers = {name: _cover_texts(book, name) for name, holds_table in unread.items() if not holds_table}
    return table


@contextmanager
def _sheet_named(sheet: str) -> Iterator[None]:
    try:
        yield
    except Unreadable as refusal:
        refusal.row = refusal.row and RowAt.of(refusal.row, sheet=sheet)
        raise


def _book(content: bytes) -> Book | None:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return OldWorkbook(content)
    if content.startswith(b"PK\x03\x04"):
        return OpenDocument(content) if is_open_document(content) else Workbook(content)
    return None


def _chosen_sheets(book: Book, chosen: str, known: Known) -> tuple[list[str], dict[str, bool]]:
    """Returns the sheets to read, and for each other that is not empty whether it holds a table."""
    names = [*book.sheets, *book.hidden_sheets]
    if len(names) == 1 and chosen in ("", ALL_SHEETS):
        return names, {}
    meant = [name for name in names if name.casefold() == chosen.casefold()]
    holds = {name: _holds_table(book, name, known) for name in names if name not in meant}
    if chosen in ("", ALL_SHEETS):
        meant = [name for name in names if holds[name]]
    if not meant or (not chosen and (len(meant) > 1 or meant[0] in book.hidden_sheets)):
        options = [(name, _("%s (hidden)") % name if name in book.hidden_sheets else name) for name in names]
        every = (
            [(ALL_SHEETS, _("All of these: %s") % ", ".join(dict(options)[name] for name in meant))] if meant else []
        )
        raise Undecided("sheet", _("Which sheet holds the table?"), [*every, *options])
    return meant, {name: held for name, held in holds.items() if name not in meant and held is not None}


def _holds_table(book: Book, name: str, known: Known) -> bool | None:
    """None for an empty sheet. A cover has no header, and at most one row with figures beside other cells."""
    try:
        head = list(islice(_trimmed(book.rows(name)), bounds.HEAD_ROWS))
    except Unreadable:
        return True
    figures = [
        sum(looks_like_number(text) or looks_like_date(text) for text in texts) * (len(texts) > 1)
        for texts in (filled(cells) for _number, cells in head)
    ]
    headed = any(rank(row, known)[0] >= ENOUGH_KNOWN for row in head)
    return headed or sum(figures) > 1 if head else None


def _cover_texts(book: Book, name: str) -> list[str]:
    head = islice(_trimmed(book.rows(name)), bounds.HEAD_ROWS)
    return [*(", ".join(filled(cells)) for _number, cells in head), *(aside.text for aside in book.asides[name])]


def _without(rows: list[Row], lines: set[int], columns: set[int]) -> Iterator[Row]:
    for number, cells in rows:
        if number not in lines:
            yield number, tuple("" if at in columns else cell for at, cell in enumerate(cells))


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


def _joined(blocks: list[Block]) -> Table:
    if not blocks:
        raise Unreadable(_("The file is empty."))
    count = sum(len(block.rows) for block in blocks)
    if count > bounds.MAX_ROWS:
        raise bounds.too_many_rows()
    headers = list(dict.fromkeys(header for block in blocks for header in block.headers))
    if len(blocks) > 1:
        bounds.check_extent(count, len(headers))
    for block in blocks:
        if block.headers != headers:
            places = [block.headers.index(header) if header in block.headers else None for header in headers]
            block.rows = [(row, tuple("" if at is None else cells[at] for at in places)) for row, cells in block.rows]
    rows = blocks[0].rows if len(blocks) == 1 else [row for block in blocks for row in block.rows]
    return Table(headers, rows, {header for block in blocks for header in block.unnamed}, blocks=blocks)
