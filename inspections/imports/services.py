"""Greasing, bolt checks and the other services."""

from collections.abc import Sequence
from itertools import chain

from fleet.models import Machine
from fleet.rules.days import day_at
from inspections.imports.importer import RecordImporter, only
from inspections.imports.operations.history import store_services
from inspections.imports.places import moment_at
from inspections.imports.twins import Draft, Likeness, without_twins
from inspections.imports.values import Values
from inspections.models import Service
from inspections.upkeep import labels
from inspections.upkeep.operations.services import check_service
from inspections.upkeep.operations.work import check_work_time
from inspections.upkeep.rules.task_kinds import DETAIL_FIELDS

_BOLTS = DETAIL_FIELDS["bolts"]
_DETAILS = ("hours", *chain(*DETAIL_FIELDS.values()))
_LIKENESS = Likeness("done_at", lambda service: (service.bearing_id, service.task), _DETAILS)


class ServiceImporter(RecordImporter):
    columns = {"done_at": "date"}

    def read_row(self, row: int, values: Values) -> None:
        machine = self.places.machine(values)
        at = moment_at(machine.site, values["date"])
        bearing = self.places.bearing(machine, values, day_at(at, machine.site.zone))
        given = only(values, (*_DETAILS, "note", "done_by"))
        for field in _BOLTS:
            if bolts := {ring: values[f"{field}_{ring}"] for ring in labels.RINGS if f"{field}_{ring}" in values}:
                given[field] = bolts
        service = Service(bearing=bearing, task=values["task"], done_at=at, recorded_by=self.user, **given)
        check_service(service)
        check_work_time(bearing, "done_at", at)
        self.drafts[machine].append(Draft(row, service, tuple(given)))

    def new_among(self, machine: Machine, drafts: list[Draft]) -> list[Draft]:
        stored = Service.objects.filter(bearing__machine=machine).order_by()
        new = without_twins(drafts, stored, _LIKENESS, machine.site.zone)
        return sorted(new, key=lambda draft: draft.record.done_at)

    def store_records(self, machine: Machine, records: Sequence[Service]) -> None:
        store_services(self.user, machine, records)
