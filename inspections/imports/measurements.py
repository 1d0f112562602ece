"""Measurements, from a row per point or a column per point. A quantity has a row for each reading to average."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, User
from fleet.operations.checks import check_fields
from fleet.rules.days import day_at
from inspections.condition.operations.given_procedures import versions_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.imports.corrections import place_of
from inspections.imports.importer import RecordImporter, only
from inspections.imports.kinds import POINT_PREFIX
from inspections.imports.operations.history import give_verdicts, store_measurements
from inspections.imports.outcome import Choices, Outcome
from inspections.imports.places import moment_at
from inspections.imports.points import clock_hour
from inspections.imports.scale import AS_READ, SCALE, doubt_about_scale
from inspections.imports.twins import Draft, Likeness, without_twins
from inspections.imports.values import Values
from inspections.models import BaselineDecision, Measurement, MeasuringPlan, PointReading
from inspections.models.procedures import ProcedureVersion
from inspections.upkeep.operations.work import check_work_time
from inspections.wear.operations.decisions import accept_baseline
from inspections.wear.operations.measurements import (
    MAX_POINTS,
    MAX_REPEATS,
    check_measurement,
    checked_readings,
    take_under,
    version_with,
)
from inspections.wear.rules.procedures import method_key, quantity_name
from slewlog.errors import invalid

MAX_LABELS = 2 * MAX_POINTS  # on one bearing, by one method; more means that a wrong column was taken for the point
_DETAILS = ("hours", "baseline", "load_setup", "gauge", "gauge_resolution_mm", "bolts_checked")
_WHOLE = re.compile(r"^(\d+)[.,]0$")  # as programs write a column of whole numbers that has gaps
_SHARED = (*_DETAILS, "note", "done_by", "accepted_source")
_LIKENESS = Likeness(
    "measured_at",
    lambda measurement: (
        measurement.bearing_id,
        method_key(measurement.method),
        frozenset(measurement.point_values.items()),
    ),
    _DETAILS,
)


@dataclass(slots=True)
class _Rows:
    """The rows of one measurement."""

    first: int
    readings: dict[str, list[Decimal]]
    shared: Values


class MeasurementImporter(RecordImporter):
    columns = {"measured_at": "date", "readings": "", "source": "accepted_source", "quantity": "method"}

    def __init__(self, user: User, outcome: Outcome) -> None:
        super().__init__(user, outcome)
        self._point_columns = [name for name in outcome.mapping.values() if name.startswith(POINT_PREFIX)]
        self._groups: dict[tuple, _Rows] = {}
        self._labels: dict[tuple[int, str], dict[str, str]] = {}
        self._checked: dict[tuple[str, Decimal], dict[str, Decimal]] = {}
        self._versions: dict[int, list[ProcedureVersion]] = {}
        self._accepted: dict[UUID, str] = {}

    def read(self, rows: Iterable[tuple[int, Values]]) -> None:
        super().read(rows)
        for key in list(self._groups):
            group = self._groups.pop(key)
            self.attempt(group.first, self._draft, group, *key[:3])

    def read_row(self, row: int, values: Values) -> None:
        machine = self.places.machine(values)
        at = moment_at(machine.site, values["date"])
        bearing = self.places.bearing(machine, values, day_at(at, machine.site.zone), sure=not values.get("baseline"))
        cells = [(name, name.removeprefix(POINT_PREFIX)) for name in self._point_columns if name in values]
        if "point" in values:
            cells = [("value_mm", values["point"])]
        if not cells:
            raise invalid("readings", _("This row has no reading."))
        repeats = self._repeats(bearing, values)
        key = (bearing, values["method"], at, values.get("measurement_id"))
        group = self._groups.get(key) or _Rows(row, {}, {})
        for column, typed in cells:
            label = self._label(bearing, values["method"], typed, as_typed="measurement_id" in values)
            for point, value in self._reading(column, label, values[column]).items():
                taken = group.readings.setdefault(point, [])
                if len(taken) < repeats:
                    taken.append(value)
                elif repeats > 1 or taken != [value]:
                    message = _(
                        "The measurement that starts in %(place)s has another value at point %(point)s. "
                        "If these are two measurements, give each its time or a measurement_id."
                    )
                    raise invalid(column, message % {"place": place_of(group.first), "point": point})
        self._groups[key] = group
        for name, value in only(values, _SHARED).items():
            held = group.shared.setdefault(name, value)
            if name == "note" and value not in str(held):
                group.shared[name] = f"{held}\n{value}"
            elif name != "note" and held != value:
                message = _("This differs from an earlier row of the measurement in %s.")
                raise invalid(name, message % place_of(group.first))

    def _repeats(self, bearing: Bearing, values: Values) -> int:
        """The most readings at a point. More would mean that two measurements are being averaged into one."""
        if not quantity_name(values["method"]):
            return 1
        quantity = version_with(self._versions_of(bearing), values["method"])[1]
        values["method"] = quantity.method
        return MAX_REPEATS if "measurement_id" in values else quantity.repeats

    def _versions_of(self, bearing: Bearing) -> list[ProcedureVersion]:
        if bearing.pk not in self._versions:
            self._versions[bearing.pk] = versions_of(
                StoredRecords.around([bearing], bearing.machine.site.zone), bearing
            )
        return self._versions[bearing.pk]

    def _reading(self, column: str, label: str, value: Decimal) -> dict[str, Decimal]:
        """Checked row by row, so that a problem names its own row."""
        if (label, value) not in self._checked:
            try:
                self._checked[label, value] = checked_readings({label: value})
            except ValidationError as refusal:
                raise invalid(column, refusal.messages[0]) from None
        return self._checked[label, value]

    def _label(self, bearing: Bearing, method: str, typed: str, *, as_typed: bool) -> str:
        """`P1` and `1`, or `a` and `A`, are one point, spelt as the bearing has it. Exports keep their own spelling."""
        labels = self._labels.get((bearing.pk, method))
        if labels is None:
            plans = MeasuringPlan.objects.not_voided().filter(bearing=bearing, method=method)
            read = PointReading.objects.filter(measurement__bearing=bearing, measurement__method=method)
            standing = read.filter(measurement__voided_at=None).order_by("point").values_list("point", flat=True)
            versions = self._versions_of(bearing) if quantity_name(method) else []
            stored = [
                *(versions[0].points if versions else ()),
                *(plans.values_list("points", flat=True).first() or ()),
                *standing.distinct(),
            ]
            labels = self._labels[bearing.pk, method] = {label: label for label in stored}
        if typed not in labels:
            if len(labels) >= MAX_LABELS:
                raise invalid("point", _("This bearing would have more than %s different points.") % MAX_LABELS)
            alike = (label for label in labels.values() if not as_typed and _bare(label) == _bare(typed))
            labels[typed] = next(alike, typed if as_typed else _WHOLE.sub(r"\1", typed))
        return labels[typed]

    def _draft(self, group: _Rows, bearing: Bearing, method: str, at: Any) -> None:
        source = group.shared.pop("accepted_source", "")
        measurement = Measurement(bearing=bearing, method=method, measured_at=at, recorded_by=self.user, **group.shared)
        check_measurement(measurement, group.readings)
        if measurement.quantity:
            take_under(measurement, self._versions_of(bearing))
        check_work_time(bearing, "measured_at", at)
        if source:
            if not measurement.baseline:
                raise invalid("accepted_source", _("Only a baseline can be accepted."))
            check_fields(BaselineDecision(method=method, source=source))
            self._accepted[measurement.pk] = source
        self.drafts[bearing.machine].append(Draft(group.first, measurement, tuple(group.shared)))

    def ask_about_doubts(self, choices: Choices) -> None:
        for machine, drafts in self.drafts.items() if choices.answers.get(SCALE) != AS_READ else ():
            if question := doubt_about_scale(machine, drafts):
                self.outcome.ask(question)
                return

    def new_among(self, machine: Machine, drafts: list[Draft]) -> list[Draft]:
        stored = list(Measurement.objects.filter(bearing__machine=machine).order_by())
        values: dict[UUID, dict[str, Decimal]] = defaultdict(dict)
        readings = PointReading.objects.filter(measurement__bearing__machine=machine).order_by()
        for key, point, value in readings.values_list("measurement_id", "point", "value_mm") if stored else ():
            values[key][point] = value
        for measurement in stored:
            measurement.point_values = values[measurement.pk]
        new = without_twins(drafts, stored, _LIKENESS, machine.site.zone)
        if new:
            give_verdicts(machine, [draft.record for draft in new], self._accepted)
        return sorted(new, key=lambda draft: draft.record.measured_at)

    def store_records(self, machine: Machine, records: Sequence[Measurement]) -> None:
        store_measurements(self.user, machine, records)
        for measurement in records:
            if source := self._accepted.get(measurement.pk):
                accept_baseline(self.user, measurement, source=source)


def _bare(label: str) -> str:
    name = re.sub(r"(?<=\d) ?([º˚°]|deg\.?|degrees|grad)$", "°", _WHOLE.sub(r"\1", label).casefold())
    return clock_hour(label) or re.sub(r"^(point|pt|p)?[\s_.-]*0*(?=\d)", "", name)
