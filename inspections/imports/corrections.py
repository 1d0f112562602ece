"""A row with other values for a time already stored: the user lets it replace the record, or leaves it out."""

from collections.abc import Sequence
from datetime import time
from hashlib import sha256
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Machine, MeterReading, User
from fleet.operations.records import void_record
from inspections.imports.outcome import MAX_PROBLEMS, Choices, Correction, Outcome, Question, Unused
from inspections.imports.twins import Draft, Rival
from inspections.upkeep.operations.services import bolts_text
from slewlog.numbers import plain

KEY = "corrections"  # answers for whatever is stored at the time. The question's own key covers only what it showed
CORRECT, KEEP = "correct", "keep"


def offer(drafts: Sequence[tuple[Machine, Draft]], choices: Choices, outcome: Outcome) -> str:
    """Lists the corrections in the outcome, and returns the user's answer. Without one, it asks."""
    offered = [(machine, draft, draft.rival) for machine, draft in drafts if draft.rival]
    offered.sort(key=lambda entry: entry[1].row)
    outcome.corrections = [_described(*entry, outcome) for entry in offered[:MAX_PROBLEMS]]
    count = outcome.correction_count = len(offered)
    shown = " ".join(sorted(str(rival.record.pk) for _machine, _draft, rival in offered))
    key = f"{KEY}:{sha256(shown.encode()).hexdigest()[:12]}"
    answer = choices.answers.get(key) or choices.answers.get(KEY, "")
    if answer == KEEP:
        for _machine, draft, _rival in offered:
            message = _("The record in %s is left out, and the stored one for its time stays.") % place_of(draft.row)
            outcome.leave_unused(Unused(message, draft.row))
    elif answer != CORRECT:
        first = outcome.corrections[0]
        message = ngettext(
            "%(about)s is already stored with other values. Is this row a correction?",
            "%(count)s records are already stored with other values, the first for %(about)s. Are these corrections?",
            count,
        ) % {"count": count, "about": first.about}
        options = [(CORRECT, _("Yes: void what is stored, and add the file's")), (KEEP, _("No: keep what is stored"))]
        outcome.ask(Question(key, message, options, row=offered[0][1].row))
    return answer


def make_way(user: User, draft: Draft, rival: Rival) -> None:
    """Voids the stored record. The new one takes its time, so that it cannot pass for a later measurement."""
    void_record(user, rival.record, reason=_("Corrected by %s of an imported file.") % place_of(draft.row))
    for name in (rival.likeness.time_field, *rival.likeness.details):
        if name == rival.likeness.time_field or name not in draft.given:  # an empty cell changes nothing
            setattr(draft.record, name, getattr(rival.record, name))
    draft.corrects = True


def place_of(row: int) -> str:
    """A row's number may also know its sheet, or stand for a column of a form."""
    sheet, column = getattr(row, "sheet", ""), getattr(row, "column", "")
    place = _("column %s") % column if column else _("row %s") % row
    return _("%(place)s of “%(sheet)s”") % {"place": place, "sheet": sheet} if sheet else place


def _described(machine: Machine, draft: Draft, rival: Rival, outcome: Outcome) -> Correction:
    new, old = draft.record, rival.record
    at = getattr(old, rival.likeness.time_field).astimezone(machine.site.zone)
    when = date_format(at, "DATE_FORMAT" if at.time() == time() else "DATETIME_FORMAT")
    details = [name for name in rival.likeness.details if name in draft.given]
    stored, written = _values(old, details), _values(new, details)
    differing = [name for name in stored | written if stored.get(name) != written.get(name)]
    is_whole_row = "point" not in outcome.mapping.values() and not getattr(draft.row, "column", "")
    return Correction(
        row=draft.row if is_whole_row else None,
        place=place_of(draft.row),
        about=f"{getattr(new, 'bearing', machine)}, {when}",
        stored=" · ".join(f"{name}: {stored.get(name, _shown(None))}" for name in differing),
        written=" · ".join(f"{name}: {written.get(name, _shown(None))}" for name in differing),
        sheet=getattr(draft.row, "sheet", ""),
    )


def _values(record: Any, details: list[str]) -> dict[str, str]:
    readings = sorted(getattr(record, "point_values", {}).items())
    names = ["hours", *details] if isinstance(record, MeterReading) else details
    return {_("point %s") % point: f"{plain(value)} mm" for point, value in readings} | {
        name: _shown(getattr(record, name)) for name in names
    }


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if value in (None, "", {}):
        return _("nothing")
    return bolts_text(value) if isinstance(value, dict) else value if isinstance(value, str) else plain(value)
