from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, checked_hours, checked_number, tidy
from fleet.operations.ledger import seal
from fleet.operations.locks import in_batch, lock
from fleet.operations.records import already_stored, id_taken
from inspections.condition.operations.given_procedures import versions_of
from inspections.condition.operations.refresh import refresh_machine
from inspections.condition.operations.status_rows import verdict_fields
from inspections.condition.operations.stored_records import StoredRecords
from inspections.models import Measurement, PointReading
from inspections.models.procedures import ProcedureVersion
from inspections.upkeep.operations.work import check_work_time, insert_work
from inspections.wear.rules.procedures import Quantity, mean_of, method_of_quantity, quantity_name
from inspections.wear.rules.verdict import Verdict
from slewlog.bulk import insert_many, update_row
from slewlog.errors import invalid

MAX_POINTS = 36
MAX_POINT_LENGTH = 30
MAX_READING_MM = 999
MAX_REPEATS = 10

Reading = Decimal | Sequence[Decimal]  # several are averaged
Readings = Mapping[str, Reading] | Iterable[tuple[str, Reading]]


@transaction.atomic
def record_measurement(
    user: User,
    bearing: Bearing,
    *,
    method: str = "",
    measured_at: datetime,
    readings: Readings,
    hours: Decimal | None = None,
    baseline: bool = False,
    gauge: str = "",
    gauge_resolution_mm: Decimal | None = None,
    load_setup: str = "",
    bolts_checked: bool | None = None,
    note: str = "",
    done_by: str = "",
    quantity: str = "",
    version_id: int | None = None,
    id: UUID | None = None,
) -> tuple[Measurement, bool]:
    """Returns the measurement with the verdict it was given, and whether it is new. Readings are in mm, by point.

    Give a `method`, or the name of a procedure's `quantity`. A tablet that was offline gives the id of the version of
    the procedure that it followed.
    """
    machine = bearing.machine
    require(user, Role.TECHNICIAN, machine.site_id)
    measurement = Measurement(
        id=id or uuid4(),
        bearing=bearing,
        method=chosen_method(method, quantity),
        measured_at=measured_at,
        hours=hours,
        baseline=baseline,
        gauge=gauge,
        gauge_resolution_mm=gauge_resolution_mm,
        load_setup=load_setup,
        bolts_checked=bolts_checked,
        note=note,
        done_by=tidy(done_by),
        recorded_by=user,
    )
    check_measurement(measurement, readings)
    lock(machine)
    if measurement.quantity:
        sent_before = Measurement.objects.filter(pk=id).first() if id else None
        versions = versions_of(StoredRecords.around([bearing], machine.site.zone), bearing)
        take_under(measurement, versions, sent_before.procedure_version_id if sent_before else version_id)
    if id and (stored := already_stored(measurement)):
        if raw_readings(stored.readings.all()) != raw_readings(point_readings(measurement)):
            raise id_taken()
        return stored, False
    check_work_time(bearing, "measured_at", measured_at)
    stored_now = insert_work(measurement, measured_at)
    insert_many(point_readings(measurement))

    verdict = next(
        assessment
        for assessment in refresh_machine(machine, cause=measurement, quiet=in_batch())
        if assessment.bearing == bearing
    ).verdict_of(measurement.method)
    update_row(measurement, **given_fields(verdict))
    seal(machine.pk, stored_now)
    return measurement, True


def check_measurement(measurement: Measurement, readings: Readings) -> dict[str, Decimal]:
    """Tidies and rounds its fields, and gives it its readings. Returns each point's value as it is to be stored."""
    check_method(measurement.method)
    raw = checked_raw_readings(readings)
    measurement.point_values = values = {point: mean_of(taken) for point, taken in raw.items()}
    measurement.raw_values = {point: taken for point, taken in raw.items() if len(taken) > 1}
    if (resolution := measurement.gauge_resolution_mm) is not None:
        measurement.gauge_resolution_mm = checked_number("gauge_resolution_mm", resolution, 0, 10, 5)
    if measurement.hours is not None:
        measurement.hours = checked_hours("hours", measurement.hours)
    measurement.gauge, measurement.load_setup = tidy(measurement.gauge), tidy(measurement.load_setup)
    check_fields(measurement)
    return values


def chosen_method(method: str | None, quantity: str | None) -> str:
    if method and quantity:
        raise invalid("quantity", _("Give a method or a quantity, not both."))
    return method_of_quantity(tidy(quantity)) if quantity else method or ""


def check_method(method: str) -> None:
    if method not in METHODS and not quantity_name(method):
        raise invalid("method", _("Choose one of: %s. Or name a quantity of the procedure.") % ", ".join(METHODS))


def take_under(measurement: Measurement, versions: Sequence[ProcedureVersion], version_id: int | None = None) -> None:
    """Ties a checked measurement to the version asked for, or else to the first of `versions` that has its quantity."""
    in_order = sorted(versions, key=lambda version: version.pk != version_id)
    measurement.procedure_version, quantity = version_with(in_order, measurement.method)
    measurement.method = quantity.method
    taken = [row.raw_mm for row in point_readings(measurement)]
    measurement.too_few_readings = any(len(readings) < quantity.repeats for readings in taken)
    measurement.readings_far_apart = any(map(quantity.disagree, taken))


def version_with(versions: Sequence[ProcedureVersion], method: str) -> tuple[ProcedureVersion, Quantity]:
    for version in versions:
        if quantity := version.quantity(method):
            return version, quantity
    if not versions:
        raise invalid("quantity", _("This bearing follows no procedure. Give it one, or give a method."))
    names = ", ".join(quantity.name for quantity in versions[0].quantities)
    raise invalid("quantity", _("The procedure has no such quantity. It has: %s.") % names)


def point_readings(measurement: Measurement) -> list[PointReading]:
    """The rows for a measurement that has been checked."""
    raw = measurement.raw_values or {}
    return [
        PointReading(
            measurement=measurement,
            point=point,
            value_mm=value,
            raw=" ".join(f"{taken.normalize():f}" for taken in raw.get(point, ())),
        )
        for point, value in (measurement.point_values or {}).items()
    ]


def raw_readings(readings: Iterable[PointReading]) -> dict[str, list[Decimal]]:
    return {reading.point: reading.raw_mm for reading in readings}


def given_fields(verdict: Verdict) -> dict[str, Any]:
    """What a measurement keeps of its verdict."""
    return {"status": verdict.status, "provisional": verdict.provisional, **verdict_fields(verdict)}


def checked_points(field: str, points: Iterable[str]) -> list[str]:
    labels = [tidy(str(point)) for point in points]
    if not 1 <= len(labels) <= MAX_POINTS:
        raise invalid(field, _("Give from 1 to %s points.") % MAX_POINTS)
    for label in labels:
        if not 0 < len(label) <= MAX_POINT_LENGTH:
            raise invalid(field, _("Each point needs a name of at most %s characters.") % MAX_POINT_LENGTH)
        if labels.count(label) > 1:
            raise invalid(field, _("Point %s is given twice.") % label)
    return labels


def checked_readings(readings: Readings) -> dict[str, Decimal]:
    return {point: mean_of(taken) for point, taken in checked_raw_readings(readings).items()}


def checked_raw_readings(readings: Readings) -> dict[str, list[Decimal]]:
    pairs = list(readings.items() if isinstance(readings, Mapping) else readings)
    points = checked_points("readings", (point for point, _value in pairs))
    return {point: _checked_values(point, value) for point, (_typed, value) in zip(points, pairs, strict=True)}


def _checked_values(point: str, reading: Reading) -> list[Decimal]:
    taken = reading if isinstance(reading, list | tuple) else [reading]
    if not 1 <= len(taken) <= MAX_REPEATS:
        words = {"most": MAX_REPEATS, "point": point}
        raise invalid("readings", _("Give from 1 to %(most)s readings at point %(point)s.") % words)
    return [checked_number("readings", value, 0, MAX_READING_MM, 5) for value in taken]
