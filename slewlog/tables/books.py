"""What XLSX, XLS and ODS workbooks have in common: sheets, hidden lines, merged cells and number formats."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any, Literal

from slewlog.numbers import plain
from slewlog.tables import bounds
from slewlog.tables.bounds import Cell, Row

ERROR_CELL = "#ERROR"
UNSAVED_CELL = "#NOT-CALCULATED"
Merged = tuple[int, int, int, int]  # top and bottom row from 1, left and right column from 0

_FORMAT_TOKEN = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].|General|[Ee][+-]|.', re.IGNORECASE | re.DOTALL)


class Shown(str):
    """A number as its format shows it, such as `007` or `0.122 in`."""

    number: Decimal
    words: str  # what the format adds

    @classmethod
    def of(cls, text: str, number: Decimal, words: str) -> "Shown":
        shown = cls(text)
        shown.number, shown.words = number, words
        return shown


@dataclass(frozen=True)
class Aside:
    """Text that a sheet shows outside its cells."""

    sheet: str
    kind: Literal["comment", "box", "margin"]  # the last is a printed page's header or footer
    text: str
    cell: str = ""  # such as G3


class Book:
    """A sheet's asides, and its hidden or struck lines, are known once its rows have been read."""

    def __init__(self) -> None:
        self.sheets: list[str] = []
        self.hidden_sheets: list[str] = []
        self.hidden_rows: dict[str, set[int]] = defaultdict(set)
        self.hidden_columns: dict[str, set[int]] = defaultdict(set)
        self.struck_rows: dict[str, set[int]] = defaultdict(set)  # those with a cell that is struck through
        self.asides: dict[str, dict[Aside, None]] = defaultdict(dict)  # each once, in order
        self.counts_from_1904 = False

    def add_aside(self, aside: Aside) -> None:
        if text := " ".join(aside.text[: bounds.MAX_CELL_LENGTH].split()):
            self.asides[aside.sheet][replace(aside, text=text)] = None

    def rows(self, name: str) -> Iterator[Row]:
        raise NotImplementedError


def cell_of(value: Any) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return Decimal(f"{value:.15g}")  # Excel's own precision, so 0.1 + 0.2 is 0.3
    if isinstance(value, timedelta):
        return f"{value / timedelta(hours=1):.2f} h"
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    return value.isoformat() if isinstance(value, date) else str(value)


@lru_cache(1000)
def additions(number_format: str) -> tuple[str, str, str] | None:
    """The text before the digits, their pattern and the text after. None if the format adds no words or zeros."""
    before, digits, after, between = "", "", "", ""
    for token in _FORMAT_TOKEN.findall(number_format[:255]):
        if token == ";":
            break
        if token in "0#?.," or token.casefold() in ("general", "e+", "e-"):
            digits += between + token
            between = after = ""
        elif token[0] not in "[_*@":
            if token.casefold() in "dyhs" and not digits:
                return None  # a date or a time
            text = token[1:-1] if token[0] == '"' else token[-1]
            if digits:
                between = after = after + text
            else:
                before += text
    padded = re.fullmatch(r"0[0 /-]*0", digits)
    return (before, digits, after) if digits and (padded or (before + after).strip()) else None


def formatted(cell: Cell, number_format: str) -> Cell:
    if not isinstance(cell, Decimal) or not (added := additions(number_format)):
        return cell
    before, pattern, after = added
    text = plain(cell * 100 if "%" in after else cell)
    if text.isdigit() and re.fullmatch(r"[0 /-]+", pattern):
        digits = list(text.zfill(pattern.count("0")))
        filled = [digits.pop() if sign == "0" else sign for sign in reversed(pattern)]
        text = "".join([*digits, *reversed(filled)])
    return Shown.of(f"{before}{text}{after}".strip(), cell, f"{before} {after}".strip())


def spread(rows: Iterable[tuple[int, list[Cell]]], merged: Iterable[Merged]) -> Iterator[Row]:
    """Lets a merged cell speak for each of the rows and columns that it covers."""
    starting = defaultdict(list)
    for area in merged:
        starting[area[0]].append(area)
    carried: dict[int, tuple[int, Cell]] = {}
    for number, cells in rows:
        for _top, bottom, left, right in starting.get(number, ()):
            if left < len(cells) and cells[left] != "":
                carried |= dict.fromkeys(range(left, min(right + 1, bounds.MAX_COLUMNS)), (bottom, cells[left]))
        for column, (bottom, cell) in list(carried.items()):
            if number > bottom:
                del carried[column]
            else:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cell
        yield number, tuple(cells)
