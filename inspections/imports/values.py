"""From a table's cells to values, by column. Each different cell is read once."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import cache
from typing import Any

from django.utils import timezone
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fleet.catalogue.makers import similar_maker
from fleet.catalogue.spec import TYPED_COLUMNS
from fleet.catalogue.wear_limits import METHODS
from inspections.imports.kinds import MAY_BE_NOT_KNOWN, NOT_KNOWN, POINT_PREFIX, Column, Kind, split_points
from inspections.imports.layouts import Layout
from inspections.imports.makers import makers_meant
from inspections.imports.matching import baseline_word, is_bad_news
from inspections.imports.outcome import LEAVE_OUT, Choices, Outcome, Question, Unused, value_key
from inspections.imports.points import is_doubtful_label
from inspections.imports.units import LENGTHS, BlockUnits, NoUnit, own_unit, signs_around
from slewlog.numbers import AmbiguousNumber, NotANumber, plain
from slewlog.tables.books import ERROR_CELL, UNSAVED_CELL, Shown
from slewlog.tables.bounds import Cell, Undecided
from slewlog.tables.cells import (
    UNITS,
    as_text,
    folded,
    is_unit,
    mark_shown,
    read_number,
    split_header,
    split_unit,
    squashed,
    unit_name,
)
from slewlog.tables.dates import AmbiguousDate, order_shown, read_date
from slewlog.tables.reading import Table

Values = dict[str, Any]  # of one row, by column; empty cells are left out
_YES_NO = dict.fromkeys(("yes", "y", "true", "1", "x", "✓", "✔", "ja", "oui", "si", "sí", "wahr", "vrai"), True) | (
    dict.fromkeys(("no", "n", "false", "0", "nein", "nee", "non", "falsch", "faux"), False)
)
_NOTHING = {"-", "–", "—", "n/a", "na", "null"}
_DAYS_TO_1904 = timedelta(days=1462)
_SHORT_CHOICES = {"tilting": "tilting_clearance", "axial": "axial_reduction"}


class BadCell(Exception):
    pass


class CellReader:
    def __init__(
        self, kind: Kind, table: Table, layouts: list[Layout], choices: Choices, outcome: Outcome, *, imperial: bool
    ) -> None:
        self.table, self.layouts, self.choices, self.outcome, self.imperial = table, layouts, choices, outcome, imperial
        self.kind = kind
        self.meanings = {
            name: {folded(as_text(text)): meant for text, meant in texts.items()}
            for name, texts in choices.values.items()
        }
        self.mark = choices.decimal or self._settled(("number",), mark_shown)
        self.order_shown = self._settled(("day", "moment"), order_shown)
        self.this_year = timezone.now().year
        self._makers_meant, self._is_doubtful_label = cache(makers_meant), cache(is_doubtful_label)

    def rows(self, file_name: str) -> Iterator[tuple[int, Values]]:
        """Gives the rows whose cells can all be read. The others leave a problem or a question in the outcome."""
        every = [
            BlockUnits(self.kind, each, self.table.asides, self.choices, self.outcome, imperial=self.imperial)
            for each in self.layouts
        ]
        around = signs_around(self.table, file_name)
        signs_in_file = cache(lambda: around | {sign: where for units in every for sign, where in units.signs.items()})
        for units in every:
            self.units, units.signs_in_file = units, signs_in_file
            yield from self._rows_of(units.layout)
        for layout in self.layouts:
            layout.block.rows.clear()

    def _column(self, name: str) -> Column:
        if name.startswith(POINT_PREFIX):
            return replace(self.kind.by_name["value_mm"], name=name, required=False)
        return self.kind.by_name[name]

    def _rows_of(self, layout: Layout) -> Iterator[tuple[int, Values]]:
        headers = [*self.table.headers, ""]  # the last stands for a column that the table lacks
        lacking = [(-1, name) for name in layout.constants if name not in layout.columns.values()]
        places = [*layout.columns.items(), *lacking]
        unit_at = next((index for index, name in places if name == "unit"), None)
        columns: list[tuple[int, Column, dict]] = [(index, self._column(name), {}) for index, name in places]
        for row, cells in layout.block.rows:
            values: Values = {}
            whole, cells = True, (*cells, "")
            row_unit = "" if unit_at is None else as_text(cells[unit_at]) or layout.constants.get("unit", "")
            for index, column, known in columns:
                key = (cells[index], row_unit) if row_unit else cells[index]
                try:
                    value = known[key]
                except KeyError:
                    cell = layout.constants.get(column.name, "") if cells[index] == "" else cells[index]
                    try:
                        value = known[key] = self._read(column, headers[index], cell, row_unit)
                    except (BadCell, Undecided) as trouble:
                        self._report(trouble, row, headers[index], column.name, cell)
                        whole = False
                        continue
                if value is NOT_KNOWN:
                    values[column.name] = "" if column.type == "text" else None
                elif value is not None:
                    earlier = values.get(column.name, value)  # only notes can have several columns
                    values[column.name] = value if earlier == value else f"{earlier}\n{value}"
            if whole and self._is_complete(row, values):
                yield row, values

    def _is_complete(self, row: int, values: Values) -> bool:
        """Settles what takes more than one cell. False if the row is left out, refused or asked about."""
        name = ""
        try:
            if "time" in values:
                name = "time"
                values["date"] = _at_time(values["date"], values.pop("time"))
            elif values.get("maker") and not values.get("custom"):
                self._check_maker(values)
            if values.get("method") in METHODS and self.units.layout.methods_named:
                self._check_method(values["method"])
            if values.get("task") == "seal_check" and "passed" not in values and is_bad_news(values.get("note", "")):
                values["passed"] = self._seals_passed(values["note"])
            if "point" in values and "measurement_id" not in values:
                return self._is_point(row, values["point"])
        except (BadCell, Undecided) as trouble:
            self._report(trouble, row, "", name, "")
            return False
        return True

    def _check_method(self, method: str) -> None:
        layout = self.units.layout
        key = f"method:{layout.block.start}:{layout.block.sheet}"
        if any(method not in named for named in layout.methods_named) and self.choices.answers.get(key) != "rows":
            message = _(
                "A title or heading names another method than this row's, %s. "
                "If the table holds readings by both, give each method its own rows."
            )
            raise Undecided(key, message % method, [("rows", _("The rows are right"))])

    def _seals_passed(self, note: str) -> bool:
        """A failed check opens a finding, which a note alone would not."""
        text = as_text(note)
        answer = self.meanings.get("passed", {}).get(folded(text), "")
        if answer.casefold() not in _YES_NO:
            message = _("The note on this seal check says %s. Did the seals pass?") % _quoted(text)
            raise Undecided(value_key("passed", text), message, [("yes", _("Yes")), ("no", _("No"))], text)
        return _YES_NO[answer.casefold()]

    def _check_maker(self, values: Values) -> None:
        name = values["maker"]
        if name in self.meanings.get("maker", {}).values():
            return
        if meant := self._makers_meant(name, values["designation"]):
            options = [(maker, maker) for maker in meant]
            if values.keys() & TYPED_COLUMNS or not similar_maker(name):  # otherwise it is refused as a misspelling
                options.append((name, _("Another maker: a custom bearing, with no maker's limit")))
            message = _("Slewlog knows no maker %(name)s. Do you mean %(maker)s?")
            words = {"name": _quoted(name), "maker": meant[0]}
            raise Undecided(value_key("maker", name), message % words, options, name)

    def _is_point(self, row: int, label: str) -> bool:
        if label == LEAVE_OUT:
            message = _("Row %s is left out: it holds no measuring point.") % row
            self.outcome.leave_unused(Unused(message, row, sheet=self.units.layout.block.sheet))
            return False
        if self._is_doubtful_label(label) and label not in self.meanings.get("point", {}).values():
            options = [(LEAVE_OUT, _("No, leave these rows out")), (label, _("Yes"))]
            raise Undecided(value_key("point", label), _("Is %s a measuring point?") % _quoted(label), options, label)
        return True

    def _report(self, trouble: Exception, row: int, header: str, name: str, cell: Cell) -> None:
        sheet = self.units.layout.block.sheet
        if isinstance(trouble, Undecided):
            example = trouble.example or as_text(cell)
            self.outcome.ask(Question(trouble.choice, str(trouble), trouble.options, example, row, header, sheet))
        else:
            self.outcome.refuse(row, name, str(trouble), sheet)

    def _settled(self, types: tuple[str, ...], shown_by: Callable[[str], str]) -> str:
        """What the file's other cells prove, unless they disagree."""
        mapping = enumerate(self.outcome.mapping.values())
        indexes = [index for index, name in mapping if name and self._column(name).type in types]
        cells = {cells[index] for layout in self.layouts for index in indexes for _row, cells in layout.block.rows}
        shown = {shown_by(as_text(cell)) for cell in cells if type(cell) is str} - {""}
        return shown.pop() if len(shown) == 1 else "mixed" if shown else ""

    def _read(self, column: Column, header: str, cell: Cell, row_unit: str) -> Any:
        cell = self.meanings.get(column.name, {}).get(folded(as_text(cell)), cell)
        text = as_text(cell)
        if column.name in MAY_BE_NOT_KNOWN and folded(text) == NOT_KNOWN:
            return NOT_KNOWN
        is_text = column.type in ("text", "lines", "points")
        if not text or (not is_text and text.casefold() in _NOTHING):
            if column.required:
                raise BadCell(_("This cell must not be empty."))
            if text:
                words = {"cell": _quoted(text), "header": header}
                message = _("%(cell)s under “%(header)s” is read as an empty cell.") % words
                self.outcome.leave_unused(Unused(message, column=header, sheet=self.units.layout.block.sheet))
            return None
        if text == UNSAVED_CELL:
            raise BadCell(_("The formula in this cell has no saved value. Open the file in Excel and save it again."))
        if text == ERROR_CELL:
            raise BadCell(_("The formula in this cell gives an error."))
        match column.type:
            case "number":
                return self._number(column, header, cell, row_unit if column.quantity == "wear" else "")
            case "day":
                return self._date(text).date()
            case "moment":
                return self._date(text)
            case "time":
                return _time_of_day(text)
            case "yes_no":
                return _yes_or_no(column, text)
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
        if self.table.counts_from_1904 and re.fullmatch(r"\d{5}([.,]\d+)?", text):
            moment += _DAYS_TO_1904
        if not 1900 < moment.year < 3000:
            raise BadCell(_("Check the year of %s.") % _quoted(text))
        return moment

    def _size(self, column: Column, header: str, cell: Cell, row_unit: str) -> Decimal:
        """One of the cell's units, in the stored unit."""
        row_unit = unit_name(self.meanings.get("unit", {}).get(folded(row_unit), row_unit)).strip("-–")
        stated = list(filter(None, (own_unit(cell), row_unit, split_header(header)[1])))
        sizes = UNITS.get(column.quantity) or {split_header(column.name)[1]: Decimal(1)}
        for symbol in stated:
            if symbol not in sizes and (sizes is not LENGTHS or is_unit(symbol)):
                raise BadCell(_("The unit %s does not fit this column.") % _quoted(symbol))
        no_unit = BadCell(_("Give the unit in the header or the cell, such as (in) or (mm)."))
        if sizes is LENGTHS:
            try:
                return self.units.size(column.name, header, own_unit(cell), row_unit)
            except NoUnit:
                raise no_unit from None
        if not stated and self.imperial and column.quantity not in ("", "hours"):
            raise no_unit
        return sizes[stated[0]] if stated else Decimal(1)

    def _number(self, column: Column, header: str, cell: Cell, row_unit: str) -> Decimal:
        size = self._size(column, header, cell, row_unit)
        if isinstance(cell, Shown):
            return cell.number * size
        if not isinstance(cell, str):
            return cell * size
        text = split_unit(cell)[0]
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
    if exact := [code for code, label in column.choices.items() if folded(text) in (folded(code), folded(str(label)))]:
        return exact[0]  # two quantities may differ only in a sign, as A+B and A-B do
    for code, label in column.choices.items():
        if typed in (squashed(code), squashed(str(label))) or _SHORT_CHOICES.get(typed) == code:
            return code
    raise _meaning_asked(column, text, [(code, str(label)) for code, label in column.choices.items()])


def _yes_or_no(column: Column, text: str) -> bool:
    answer = _YES_NO.get(text.casefold(), baseline_word(text) if column.name == "baseline" else None)
    if answer is None:
        raise _meaning_asked(column, text, [("yes", _("Yes")), ("no", _("No"))])
    return answer


def _meaning_asked(column: Column, text: str, options: list[tuple[str, str]]) -> Undecided:
    message = _("What does %(cell)s mean for %(name)s?") % {"cell": _quoted(text), "name": column.name}
    return Undecided(value_key(column.name, text), message, options, text)


def _time_of_day(text: str) -> time:
    try:
        if re.fullmatch(r"0([.,]\d{3,}|[.,]5|[.,][27]5)?", text):  # a spreadsheet's share of a day
            return read_date(f"40000{text[1:]}", "", 2000).time()
        clock = re.sub(r"^(\d\d?) ?(?=[ap]m)", r"\1:00 ", folded(text)).removesuffix(" uhr")
        return read_date(f"2000-01-01 {clock}", "", 2000).timetz()
    except ValueError:
        raise BadCell(_("%s cannot be read as a time. Write it like 14:30.") % _quoted(text)) from None


def _at_time(day: datetime, clock: time) -> datetime:
    if day.time() not in (time(), clock.replace(tzinfo=None)):
        raise BadCell(_("The date in this row has another time."))
    return datetime.combine(day, clock, clock.tzinfo or day.tzinfo)


def _quoted(text: str) -> str:
    return f"“{Truncator(text).chars(60)}”"
