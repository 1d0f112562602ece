"""From a table's cells to values, by column. Each different cell is read once."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from inspections.imports.kinds import POINT_PREFIX, Column, Kind, split_points
from inspections.imports.outcome import Choices, Outcome, Question
from slewlog.numbers import AmbiguousNumber, NotANumber, plain
from slewlog.tables.bounds import Cell, Undecided
from slewlog.tables.cells import (
    UNITS,
    as_text,
    folded,
    mark_shown,
    read_number,
    split_header,
    split_unit,
    squashed,
    unit_name,
)
from slewlog.tables.dates import AmbiguousDate, order_shown, read_date
from slewlog.tables.reading import Table
from slewlog.tables.workbook import ERROR_CELL

Values = dict[str, Any]  # of one row, by column; empty cells are left out
_YES_NO = dict.fromkeys(("yes", "y", "true", "1", "x", "✓", "✔", "ja", "oui", "si", "sí", "wahr", "vrai"), True) | (
    dict.fromkeys(("no", "n", "false", "0", "nein", "nee", "non", "falsch", "faux"), False)
)
_NOTHING = {"-", "–", "—", "n/a", "na", "null"}
_SHORT_CHOICES = {"tilting": "tilting_clearance", "axial": "axial_reduction"}


class BadCell(Exception):
    pass


class CellReader:
    def __init__(self, kind: Kind, table: Table, choices: Choices, outcome: Outcome, *, imperial: bool) -> None:
        self.table, self.choices, self.outcome, self.imperial = table, choices, outcome, imperial
        self.columns: dict[int, Column] = {}
        for index, name in enumerate(outcome.mapping.values()):
            if name.startswith(POINT_PREFIX):
                self.columns[index] = replace(kind.by_name["value_mm"], name=name, required=False)
            elif name:
                self.columns[index] = kind.by_name[name]
        self.mark = choices.decimal or self._settled(("number",), mark_shown)
        self.order_shown = self._settled(("day", "moment"), order_shown)
        self.this_year = timezone.now().year

    def rows(self) -> Iterator[tuple[int, Values]]:
        """Gives the rows whose cells can all be read. The others leave a problem or a question in the outcome."""
        unit_at = next((index for index, column in self.columns.items() if column.name == "unit"), None)
        columns: list[tuple[int, Column, dict]] = [(index, column, {}) for index, column in self.columns.items()]
        for row, cells in self.table.rows:
            values, whole = {}, True
            row_unit = "" if unit_at is None else as_text(cells[unit_at])
            for index, column, known in columns:
                key = (cells[index], row_unit) if row_unit else cells[index]
                try:
                    value = known[key]
                except KeyError:
                    try:
                        value = known[key] = self._read(column, self.table.headers[index], cells[index], row_unit)
                    except (BadCell, Undecided) as trouble:
                        self._report(trouble, row, index, column)
                        whole = False
                        continue
                if value is not None:
                    values[column.name] = value
            if whole:
                yield row, values

    def _report(self, trouble: Exception, row: int, index: int, column: Column) -> None:
        if not isinstance(trouble, Undecided):
            self.outcome.refuse(row, column.name, str(trouble))
        elif all(question.choice != trouble.choice for question in self.outcome.questions):
            header = self.table.headers[index]
            self.outcome.questions.append(
                Question(trouble.choice, str(trouble), trouble.options, trouble.example, row, header)
            )

    def _settled(self, types: tuple[str, ...], shown_by: Callable[[str], str]) -> str:
        """What the file's other cells prove, unless they disagree."""
        indexes = [index for index, column in self.columns.items() if column.type in types]
        cells = {cells[index] for index in indexes for _row, cells in self.table.rows}
        shown = {shown_by(as_text(cell)) for cell in cells if isinstance(cell, str)} - {""}
        return shown.pop() if len(shown) == 1 else "mixed" if shown else ""

    def _read(self, column: Column, header: str, cell: Cell, row_unit: str) -> Any:
        text = as_text(cell)
        is_text = column.type in ("text", "lines", "points")
        if not text or (not is_text and text.casefold() in _NOTHING):
            if column.required:
                raise BadCell(_("This cell must not be empty."))
            return None
        if text == ERROR_CELL:
            raise BadCell(_("The formula in this cell gives an error."))
        match column.type:
            case "number":
                return self._number(column, header, cell, row_unit if column.quantity == "wear" else "")
            case "day":
                return self._date(text).date()
            case "moment":
                return self._date(text)
            case "yes_no":
                if (answer := _YES_NO.get(text.casefold())) is None:
                    raise BadCell(_("%s is neither yes nor no.") % _quoted(text))
                return answer
            case "choice":
                return _choice(column, text)
            case "points":
                return split_points(text)
            case "bolts":
                if not re.fullmatch(r"\d{1,4}([ ,;|]+\d{1,4})*", text):
                    raise BadCell(_("Give bolt numbers with spaces between them, such as 3 17."))
                return [int(number) for number in re.findall(r"\d+", text)]
            case "lines" if isinstance(cell, str):
                return cell.replace("\r\n", "\n")
        return text

    def _date(self, text: str) -> Any:
        order = self.choices.dates or self.order_shown.replace("mixed", "")
        try:
            moment = read_date(folded(text), order, self.this_year)
        except AmbiguousDate:
            day_first, month_first = (
                f"{read_date(folded(text), day_order, self.this_year):%d %B %Y}" for day_order in ("dmy", "mdy")
            )
            words = {"cell": _quoted(text), "one": day_first, "other": month_first}
            options = [("dmy", _("Day first: %s") % day_first), ("mdy", _("Month first: %s") % month_first)]
            raise Undecided("dates", _("%(cell)s could be %(one)s or %(other)s.") % words, options, text) from None
        except ValueError:
            raise BadCell(_("%s cannot be read as a date. Write it like 2024-03-18.") % _quoted(text)) from None
        if not 1900 < moment.year < 3000:
            raise BadCell(_("Check the year of %s.") % _quoted(text))
        return moment

    def _number(self, column: Column, header: str, cell: Cell, row_unit: str) -> Decimal:
        text, symbol = split_unit(cell) if isinstance(cell, str) else ("", "")
        symbol = symbol or unit_name(row_unit) or split_header(header)[1]
        sizes = UNITS.get(column.quantity) or {split_header(column.name)[1]: Decimal(1)}
        if symbol and symbol not in sizes:
            raise BadCell(_("The unit %s does not fit this column.") % _quoted(symbol))
        if not symbol and self.imperial and column.quantity not in ("", "hours"):
            raise BadCell(_("Give the unit in the header or the cell, such as (in) or (mm)."))
        size = sizes.get(symbol, Decimal(1))
        if not isinstance(cell, str):
            return cell * size
        largest, mark = column.largest / size, self.mark.replace("mixed", "")
        try:
            number = read_number(text, mark, largest)
            if number > largest and not self.choices.decimal:
                read_number(text, "", number)  # the rest of the file does not settle it on an impossible value
        except AmbiguousNumber as either:
            own, other = ("comma", "point") if "," in text else ("point", "comma")
            readings = {own: plain(either.as_decimal), other: plain(either.as_thousands)}
            words = {"cell": _quoted(text), "one": readings[own], "other": readings[other]}
            options = [
                ("point", _("Decimal point: %s") % readings["point"]),
                ("comma", _("Decimal comma: %s") % readings["comma"]),
            ]
            raise Undecided("decimal", _("%(cell)s could be %(one)s or %(other)s.") % words, options, text) from None
        except NotANumber:
            raise BadCell(_("%s is not a number.") % _quoted(cell)) from None
        return number * size


def _choice(column: Column, text: str) -> str:
    typed = squashed(text)
    for code, label in column.choices.items():
        if typed in (squashed(code), squashed(str(label))) or _SHORT_CHOICES.get(typed) == code:
            return code
    raise BadCell(_("%(cell)s is not one of: %(codes)s.") % {"cell": _quoted(text), "codes": ", ".join(column.choices)})


def _quoted(text: str) -> str:
    return f"“{Truncator(text).chars(60)}”"
