"""The unit of each length in a file. A sign that is not understood, or two that disagree, is a question."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext as _

from inspections.imports.kinds import POINT_PREFIX, Kind
from inspections.imports.layouts import Layout
from inspections.imports.out_of_sight import place_of_aside
from inspections.imports.outcome import Choices, Outcome, UnitRead
from inspections.imports.points import unit_in_brackets
from slewlog.tables.books import Aside, Shown
from slewlog.tables.bounds import Cell, Undecided
from slewlog.tables.cells import UNITS, as_text, is_unit, split_header, split_unit, unit_name, unit_signs
from slewlog.tables.reading import Table

LENGTHS = UNITS["length"]
_USUAL = ("mm", "in", "thou", "um", "1/100 mm", "1/10 mm", "cm")
_DIAL = ("0.01 mm", "0,01 mm")  # as on any dial gauge
_SIGNS_FROM = ("note", "gauge")  # besides the columns that are left out
_SAYS_UNIT = re.compile(
    r"\b(?:readings?|values?|clearance|play|dimensions|werte|maße)(?: are)? (?:in ([^\W\d]+)\.?$|[(\[]([^\W\d]+)[)\]])",
    re.IGNORECASE,
)


class NoUnit(Exception):
    pass


def unit_options(first: Iterable[str] = ()) -> list[tuple[str, str]]:
    names = dict.fromkeys(_usual_name(name) for name in (*first, *_USUAL) if name in LENGTHS)
    return [(name, name.replace("um", "µm")) for name in names]


def own_unit(cell: Cell) -> str:
    """The unit that is typed in the cell, or that its number format shows."""
    if isinstance(cell, Shown):
        return unit_name(cell.words.strip("+- "))
    return split_unit(cell)[1] if isinstance(cell, str) else ""


def _signs_in_title(text: str) -> list[str]:
    """Also gives a word that stands where a unit would, as in `Readings in div`."""
    return unit_signs(text) or [unit_name(word or bracketed) for word, bracketed in _SAYS_UNIT.findall(text)]


def _usual_name(name: str) -> str:
    return next((usual for usual in _USUAL if LENGTHS[usual] == LENGTHS.get(name)), name)


def signs_around(table: Table, file_name: str) -> dict[str, str]:
    """Each unit that the file's name or a sheet without a table mentions, and where."""
    words = re.sub(r"[_.-]", " ", file_name)
    found = {_usual_name(sign): _("its name") for sign in unit_signs(f"file {words} file") if sign in LENGTHS}
    for sheet, texts in table.covers.items():
        found |= {_usual_name(sign): _("the sheet “%s”") % sheet for text in texts for sign in _signs_in_title(text)}
    return found


class BlockUnits:
    def __init__(
        self, kind: Kind, layout: Layout, asides: list[Aside], choices: Choices, outcome: Outcome, *, imperial: bool
    ) -> None:
        self.layout, self.choices, self.outcome, self.imperial = layout, choices, outcome, imperial
        self.signs_in_file: Callable[[], dict[str, str]] = dict  # for a table that mentions no unit itself
        self._lengths = [
            at
            for at, name in layout.columns.items()
            if name.startswith(POINT_PREFIX) or kind.by_name[name].quantity in ("wear", "length")
        ]
        titles = [layout.block.sheet, *layout.remarks]
        self._title_signs = list(dict.fromkeys(_usual_name(sign) for text in titles for sign in _signs_in_title(text)))
        self._aside_signs = {
            _usual_name(sign): place_of_aside(aside)
            for aside in asides
            if aside.sheet == layout.block.sheet
            for sign in _signs_in_title(aside.text)
        }
        self._sizes: dict[tuple[str, str, str], Decimal] = {}

    def size(self, name: str, header: str, cell_unit: str, row_unit: str) -> Decimal:
        """How many millimetres one of a cell's units is. Raises Undecided or NoUnit."""
        key = header, cell_unit, row_unit
        if key not in self._sizes:
            symbol, reason = self._stated(name, *key) or self._unstated()
            self.outcome.read_in(UnitRead(symbol.replace("um", "µm"), reason, header, self.layout.block.sheet))
            self._sizes[key] = LENGTHS[symbol]
        return self._sizes[key]

    def _header_signs(self, header: str) -> list[str]:
        group = self.layout.block.above.get(header, "")
        signs = [split_header(header)[1], *unit_signs(header), *_signs_in_title(group), split_header(group)[1]]
        if (odd := unit_name(unit_in_brackets(header))) and not is_unit(odd) and not unit_signs(odd):
            signs.append(odd)
        return list(filter(None, signs))

    def _stated(self, name: str, header: str, cell_unit: str, row_unit: str) -> tuple[str, str] | None:
        signs = [
            *((sign, _("the header")) for sign in self._header_signs(header)),
            (row_unit, _("the unit cell")),
            (cell_unit, _("the cell")),
        ]
        said = {self._understood(sign): source for sign, source in signs if sign}
        if not said:
            return None
        if name != "gauge_resolution_mm":  # a gauge often has another unit than the readings
            if not said.keys() & set(self._title_signs):
                said |= dict.fromkeys(self._title_signs, _("a title or remark"))
            said = said | {sign: where for sign, where in self._aside_signs.items() if sign not in (*said, *_DIAL)}
            if given := self._given():
                said.setdefault(given, _("your answer"))
        if len(said) == 1:
            [(symbol, source)] = said.items()
            return symbol, _("%s says so") % source
        sources = "; ".join(f"{source}: {symbol}" for symbol, source in said.items())
        message = _("The units disagree (%s). Which is right for these cells?") % sources
        return self._answer("unit:" + ":".join(said).replace("=", ""), message, said), _("you said so")

    def _unstated(self) -> tuple[str, str]:
        if given := self._given():
            return given, _("you said so")
        signs = self.signs or self.signs_in_file()
        if foreign := [sign for sign in signs if sign != "mm"]:
            message = _(
                "Some lengths have no unit, and the file mentions “%(sign)s” in %(where)s. Which unit are they in?"
            )
            words = {"sign": foreign[0], "where": signs[foreign[0]]}
            raise Undecided(self.layout.key("unit"), message % words, unit_options(foreign))
        if "mm" in self._title_signs and not self.imperial:
            return "mm", _("%s says so") % _("a title or remark")
        if self.imperial:
            raise NoUnit
        return "mm", _("the file names no other unit")

    def _given(self) -> str:
        given = self.layout.given("unit", self.choices)
        return given and self._understood(unit_name(given))

    def _understood(self, sign: str) -> str:
        if sign in LENGTHS:
            return _usual_name(sign)
        return self._answer(f"unit:{sign.replace('=', '')}", _("Which unit does “%s” stand for?") % sign[:60], ())

    def _answer(self, key: str, message: str, likely: Iterable[str]) -> str:
        answer = unit_name(self.choices.answers.get(key, ""))
        if answer not in LENGTHS:
            raise Undecided(key, message, unit_options(likely))
        return _usual_name(answer)

    @cached_property
    def signs(self) -> dict[str, str]:
        """Each unit that the table mentions anywhere, and where."""
        block, columns = self.layout.block, self.layout.columns
        found = dict.fromkeys(self._title_signs, _("a title or remark"))
        found |= {sign: where for sign, where in self._aside_signs.items() if sign not in _DIAL}
        for at, header in enumerate(self.outcome.headers):
            name, signs = columns.get(at, ""), []
            if at in self._lengths:
                signs = [*self._header_signs(header), *map(own_unit, {cells[at] for _row, cells in block.rows})]
            elif name == "unit":
                signs = [unit_name(as_text(cell)) for cell in {cells[at] for _row, cells in block.rows}]
            elif header in block.headers and (not name or name in _SIGNS_FROM):
                texts = {header, *(cells[at] for _row, cells in block.rows)}
                signs = [sign for text in texts if isinstance(text, str) for sign in unit_signs(text)]
                signs = [sign for sign in signs if sign not in ("mm", *_DIAL)]
            found |= {_usual_name(sign): _("the column “%s”") % header for sign in sorted(signs) if sign.strip("-–")}
        return found
