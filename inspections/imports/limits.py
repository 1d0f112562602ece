"""Entered limits. Of several for one bearing and method, the last row holds."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Machine
from fleet.operations.checks import check_fields
from fleet.operations.records import append_record
from inspections.condition.operations.in_force import carried_limit_row, history_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.imports.corrections import place_of
from inspections.imports.importer import RecordImporter, only
from inspections.imports.twins import Draft
from inspections.imports.values import Values
from inspections.models import EnteredLimit
from inspections.wear.operations.decisions import check_limit


class LimitImporter(RecordImporter):
    def read_row(self, row: int, values: Values) -> None:
        machine = self.places.machine(values)
        given = only(values, ("method", "kind", "limit_mm", "source", "note"))
        limit = EnteredLimit(bearing=self.places.bearing(machine, values), **given)
        check_limit(limit)
        check_fields(limit)
        self.drafts[machine].append(Draft(row, limit, tuple(given)))

    def new_among(self, machine: Machine, drafts: list[Draft]) -> list[Draft]:
        stored = {_content(limit) for limit in EnteredLimit.objects.filter(bearing__machine=machine)}
        stored |= {(bearing_id, *_content(limit)[1:]) for bearing_id, limit in carried_across_renaming(machine)}
        last_of_each = {_content(draft.record): draft for draft in drafts}
        holding = {_content(draft.record)[:2]: draft for draft in drafts}
        unstored = {id(draft) for key, draft in last_of_each.items() if key not in stored}
        new = [draft for draft in drafts if id(draft) in unstored]  # in the file's order, also over several sheets
        for draft in new:
            last = holding[_content(draft.record)[:2]]
            if _content(last.record) in stored:
                message = _("This limit would replace the later one in %s, which is stored already. Remove one row.")
                self.outcome.refuse(draft.row, "limit_mm", message % place_of(last.row))
        return new

    def store_records(self, machine: Machine, records: Sequence[EnteredLimit]) -> None:
        for limit in records:
            append_record(self.user, limit, None)


def carried_across_renaming(machine: Machine) -> Iterator[tuple[int, EnteredLimit]]:
    """The limits in force that rings have from a predecessor whose position had another name, by the ring's id.

    In a file only that name links the two rings, so such a limit needs a row of its own.
    """
    bearings = {bearing.pk: bearing for bearing in machine.bearings.all()}
    if not any(bearing.retired_on for bearing in bearings.values()):
        return
    records = StoredRecords(list(bearings.values()), machine.site.zone)
    for bearing in bearings.values():
        for method in METHODS:
            row = carried_limit_row(records, bearing, method)
            if row and bearings[row.bearing_id].position.casefold() != bearing.position.casefold():
                in_force = history_of(records, bearing, method).entered_limit
                if in_force and in_force.carried:
                    yield bearing.pk, row


def _content(limit: EnteredLimit) -> tuple:
    return limit.bearing_id, limit.method, limit.kind, limit.limit_mm, limit.source.casefold()
