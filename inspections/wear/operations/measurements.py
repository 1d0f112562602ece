from collections.abc import Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, checked_hours, checked_number, tidy
from fleet.operations.ledger import seal
from fleet.operations.locks import in_batch, lock
from fleet.operations.records import already_stored, id_taken
from inspections.condition.operations.refresh import refresh_machine
from inspections.condition.operations.status_rows import verdict_fields
from inspections.models import Measurement, PointReading
from inspections.upkeep.operations.work import check_work_time, insert_work
from inspections.wear.rules.verdict import Verdict
from slewlog.bulk import insert_many, update_row
from slewlog.errors import invalid

MAX_POINTS = 36
MAX_POINT_LENGTH = 30
MAX_READING_MM = 999

Readings = Mapping[str, Decimal] | Iterable[tuple[str, Decimal]]


@transaction.atomic
def record_measurement(
    user: User,
    bearing: Bearing,
    *,
    method: str,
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
    id: UUID | None = None,
) -> tuple[Measurement, bool]:
    """Returns the measurement with the verdict it was given, and whether it is new. Readings are in mm, by point."""
    machine = bearing.machine
    require(user, Role.TECHNICIAN, machine.site_id)
    measurement = Measurement(
        id=id or uuid4(),
        bearing=bearing,
        method=method,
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
    values = check_measurement(measurement, readings)
    lock(machine)
    if id and (stored := already_stored(measurement)):
        if dict(stored.readings.values_list("point", "value_mm")) != values:
            raise id_taken()
        return stored, False
    check_work_time(bearing, "measured_at", measured_at)
    stored_now = insert_work(measurement, measured_at)
    insert_many([PointReading(measurement=measurement, point=point, value_mm=value) for point, value in values.items()])

    verdict = next(
        assessment
        for assessment in refresh_machine(machine, cause=measurement, quiet=in_batch())
        if assessment.bearing == bearing
    ).verdicts[method]
    update_row(measurement, **given_fields(verdict))
    measurement.point_values = values
    seal(machine.pk, stored_now)
    return measurement, True


def check_measurement(measurement: Measurement, readings: Readings) -> dict[str, Decimal]:
    """Tidies and rounds its fields, and returns its readings as they are to be stored."""
    values = checked_readings(readings)
    if (resolution := measurement.gauge_resolution_mm) is not None:
        measurement.gauge_resolution_mm = checked_number("gauge_resolution_mm", resolution, 0, 10, 5)
    if measurement.hours is not None:
        measurement.hours = checked_hours("hours", measurement.hours)
    measurement.gauge, measurement.load_setup = tidy(measurement.gauge), tidy(measurement.load_setup)
    check_fields(measurement)
    return values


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
    pairs = list(readings.items() if isinstance(readings, Mapping) else readings)
    points = checked_points("readings", (point for point, _value in pairs))
    values = (checked_number("readings", value, 0, MAX_READING_MM, 5) for _point, value in pairs)
    return dict(zip(points, values, strict=True))
