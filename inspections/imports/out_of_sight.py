"""What a workbook holds besides the plain cells of its tables: other sheets, hidden or struck cells, and comments."""

import re

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from inspections.imports.matching import is_bad_news
from inspections.imports.outcome import LEAVE_OUT, Choices, Outcome, Question, Unused, row_key
from slewlog.tables.blocks import filled
from slewlog.tables.books import Aside
from slewlog.tables.reading import Table

HIDDEN, ASIDES = "hidden", "comments"  # keys of questions
# A reading, but not a date or a version, or a word that takes a cell back.
_AMENDS = re.compile(r"(?<![\w.,])\d{0,3}[.,]\d+(?![.,]?\d)|\b(wrong|typo|ignore|should be|falsch)\b", re.IGNORECASE)
_MOST_QUOTED = 5


def tell_what_is_out_of_sight(table: Table, choices: Choices, outcome: Outcome) -> None:
    for sheet in table.unread_sheets:
        outcome.leave_unused(Unused(_("The sheet “%s” is not read.") % sheet, sheet=sheet))
    _ask_about_hidden_cells(table, choices, outcome)
    _ask_about_struck_rows(table, choices, outcome)
    _tell_of_asides(table, choices, outcome)


def place_of_aside(aside: Aside) -> str:
    places = {"comment": _("the comment on %s") % aside.cell, "box": _("a text box"), "margin": _("the page's margin")}
    return places[aside.kind]


def _ask_about_hidden_cells(table: Table, choices: Choices, outcome: Outcome) -> None:
    places = []
    for sheet, rows, columns in table.hidden:
        lines = [*(_("row %s") % row for row in rows[:20]), *(_("column %s") % xl_col_to_name(at) for at in columns)]
        places.append(f"{sheet}: {', '.join(lines)}{', …' * (len(rows) > 20)}")
    if places and choices.answers.get(HIDDEN) == LEAVE_OUT:
        outcome.leave_unused(Unused(_("Hidden cells are left out (%s).") % "; ".join(places)))
    elif places and choices.answers.get(HIDDEN) != "read":
        options = [("read", _("Read them")), (LEAVE_OUT, _("Leave them out"))]
        outcome.ask(Question(HIDDEN, _("The file has hidden cells (%s). Do they count?") % "; ".join(places), options))


def _ask_about_struck_rows(table: Table, choices: Choices, outcome: Outcome) -> None:
    message = _("This row has cells that are struck through. Does it count?")
    options = [(LEAVE_OUT, _("Leave it out")), ("read", _("Read all of it"))]
    left_out = {sheet: choices.rows_left_out(sheet) for sheet in table.sheets}
    for sheet, (number, cells) in table.struck:
        key = row_key(number, sheet)
        if number not in left_out[sheet] and choices.answers.get(key) != "read":
            outcome.ask(Question(key, message, options, " | ".join(filled(cells))[:120], number, sheet=sheet))


def _tell_of_asides(table: Table, choices: Choices, outcome: Outcome) -> None:
    amending = []
    for aside in table.asides:
        words = {"place": place_of_aside(aside), "text": Truncator(aside.text).chars(120), "sheet": aside.sheet}
        outcome.leave_unused(Unused(_("The text in %(place)s is not stored: “%(text)s”.") % words, sheet=aside.sheet))
        if aside.kind != "margin" and (_AMENDS.search(aside.text) or is_bad_news(aside.text)):
            amending.append(_("%(sheet)s, %(place)s: “%(text)s”") % words)
    if amending and choices.answers.get(ASIDES) != "cells":
        message = _("Only cells are imported. If a remark changes one, correct the file and import it again (%s).")
        quoted = "; ".join(amending[:_MOST_QUOTED]) + "; …" * (len(amending) > _MOST_QUOTED)
        outcome.ask(Question(ASIDES, message % quoted, [("cells", _("The cells are right as they stand"))]))
