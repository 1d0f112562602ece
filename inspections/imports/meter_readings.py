"""Meter readings, which must agree with each other and with the hours that are stored."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from fleet.models import Machine, MeterReading
from fleet.operations.meters import check_meter_reading, contradiction_message, load_readings
from fleet.rules.meter import Reading, Timeline, build_timeline
from inspections.imports.importer import RecordImporter, only
from inspections.imports.operations.history import store_meter_readings
from inspections.imports.places import moment_at
from inspections.imports.twins import Draft, Likeness, without_twins
from inspections.imports.values import Values

_LIKENESS = Likeness("read_at", lambda reading: reading.hours, ("new_meter",))
_NEARBY = 20


class MeterReadingImporter(RecordImporter):
    columns = {"read_at": "date"}

    def read_row(self, row: int, values: Values) -> None:
        machine = self.places.machine(values)
        given = only(values, ("hours", "new_meter", "note"))
        at = moment_at(machine.site, values["date"])
        reading = MeterReading(machine=machine, read_at=at, recorded_by=self.user, **given)
        check_meter_reading(reading)
        self.drafts[machine].append(Draft(row, reading, (*given, "disputed") if values.get("disputed") else (*given,)))

    def new_among(self, machine: Machine, drafts: list[Draft]) -> list[Draft]:
        stored = machine.meter_readings.filter(source="meter").order_by()
        new = without_twins(drafts, stored, _LIKENESS, machine.site.zone)
        if new:
            self._refuse_contradictions(machine, new)
        return sorted(new, key=lambda draft: draft.record.read_at)

    def _refuse_contradictions(self, machine: Machine, new: list[Draft]) -> None:
        """The file is judged as a whole, so the order of its rows cannot matter and a typo is blamed on its own row."""
        stored = load_readings(machine)
        aside_already = {reading.key for reading in build_timeline(stored).set_aside}
        timeline = build_timeline([*stored, *(draft.record.as_reading() for draft in new)])
        drafts = {str(draft.record.pk): draft for draft in new}
        blamed: dict[str, list[Reading]] = {}
        for reading in timeline.set_aside:
            if reading.key in drafts:
                blamed[reading.key] = _neighbours(timeline, reading)
            elif reading.key not in aside_already:
                for other in _neighbours(timeline, reading):
                    blamed.setdefault(other.key, [reading])
        for key, others in blamed.items():
            if (draft := drafts.get(key)) and others and "disputed" not in draft.given:
                message = contradiction_message(draft.record.hours, others, machine.site.zone)
                self.outcome.refuse(draft.row, "hours", message)

    def store_records(self, machine: Machine, records: Sequence[MeterReading]) -> None:
        store_meter_readings(self.user, machine, records)


def _neighbours(timeline: Timeline, reading: Reading) -> list[Reading]:
    first, last = (
        find(timeline.readings, reading.at, key=lambda reading: reading.at) for find in (bisect_left, bisect_right)
    )
    return Timeline(timeline.readings[max(first - _NEARBY, 0) : last + _NEARBY]).contradicted_by(reading)
