"""Backlash, gear wear, flatness, the hardness gap and grease samples. A failure opens a finding."""

from datetime import datetime
from decimal import Decimal
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.catalogue.spec import Spec
from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import checked_number, tidy
from fleet.operations.records import append_record
from inspections.condition.operations.in_force import gear_range_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.findings.describe import range_text
from inspections.findings.operations.findings import raise_finding
from inspections.findings.rules.flatness import flatness_tolerance
from inspections.findings.rules.gears import GEAR_CHECKS, Range, gear_range, judge_gear
from inspections.models.checks import ConditionCheck, GreaseAlarm, GreaseFigures, LabResult
from inspections.upkeep.operations.work import check_work_time
from slewlog.errors import invalid
from slewlog.units import METRIC, unit

MEASURED_KINDS = ("backlash", "gear_wear", "flatness")
MAX_VALUE_MM = 100
MAX_LAB_FIGURE = 1_000_000


def allowed_range(spec: Spec, kind: str) -> Range | None:
    if kind == "flatness":
        tolerance = flatness_tolerance(spec)
        return Range(None, tolerance.limit_mm, tolerance.source) if tolerance else None
    return gear_range(spec, kind) if kind in GEAR_CHECKS else None


def range_in_force(records: StoredRecords, bearing: Bearing, kind: str) -> Range | None:
    """The maker's range, or the limit that a planner has entered in its place."""
    return gear_range_of(records, bearing, kind) if kind in GEAR_CHECKS else allowed_range(bearing.spec, kind)


@transaction.atomic
def record_condition_check(
    user: User,
    bearing: Bearing,
    *,
    kind: str,
    checked_at: datetime,
    value_mm: Decimal | None = None,
    passed: bool | None = None,
    sample: str = "",
    note: str = "",
    done_by: str = "",
    id: UUID | None = None,
) -> tuple[ConditionCheck, bool]:
    """The technician's `passed` can fail any check, but cannot pass a value outside a known limit."""
    require(user, Role.TECHNICIAN, bearing.machine.site_id)
    if (value_mm is None) == (kind in MEASURED_KINDS):
        raise invalid("value_mm", _("Give the measured value.") if value_mm is None else _("This check has no value."))
    if kind == "hardness_gap" and passed is None:
        raise invalid("passed", _("Say whether it is."))
    if kind == "grease_sample" and passed is not None:
        raise invalid("passed", _("A sample is judged by its lab result. Report metal in the grease as a symptom."))
    check_work_time(bearing, "checked_at", checked_at)
    check = ConditionCheck(
        bearing=bearing,
        kind=kind,
        checked_at=checked_at,
        passed=passed,
        sample=tidy(sample),
        note=note,
        done_by=tidy(done_by),
    )
    records = StoredRecords.around([bearing], bearing.machine.site.zone)
    allowed, verdicts = range_in_force(records, bearing, kind), {passed} - {None}
    if value_mm is not None:
        check.value_mm = checked_number("value_mm", value_mm, 0, MAX_VALUE_MM, 5)
    if allowed:
        check.low_mm, check.high_mm, check.limit_source = allowed.low_mm, allowed.high_mm, allowed.source
        verdicts.add(allowed.holds(check.value_mm))
    if kind != "grease_sample":
        check.result = "unknown" if not verdicts else "pass" if all(verdicts) else "fail"
    if kind in GEAR_CHECKS and check.result == "pass" and judge_gear(bearing.spec, allowed, check.value_mm) != "within":
        check.result = "unknown"

    check, created = append_record(user, check, id)
    if created and check.result == "fail":
        measured = _("Measured %s.") % unit("wear", METRIC).show(check.value_mm) if value_mm is not None else ""
        limit = _("Allowed: %s.") % range_text(allowed, METRIC) if allowed else ""
        raise_finding(check, kind, checked_at, " ".join(filter(None, (measured, limit, note))))
    return check, created


@transaction.atomic
def record_lab_result(
    user: User,
    sample: ConditionCheck,
    *,
    iron_ppm: int | None = None,
    pq_index: int | None = None,
    laboratory: str = "",
    note: str = "",
    id: UUID | None = None,
) -> tuple[LabResult, bool]:
    bearing = sample.bearing
    require(user, Role.TECHNICIAN, bearing.machine.site_id)
    if sample.kind != "grease_sample" or sample.voided_at:
        raise invalid("sample", _("This is not a grease sample, or it has been voided."))
    result = LabResult(
        bearing=bearing, sample=sample, iron_ppm=iron_ppm, pq_index=pq_index, laboratory=tidy(laboratory), note=note
    )
    _check_figures(result)
    result, created = append_record(user, result, id)
    if created:
        _compare(result, current_alarm(bearing), cause=result)
    return result, created


@transaction.atomic
def set_grease_alarm(
    user: User,
    bearing: Bearing,
    *,
    source: str,
    iron_ppm: int | None = None,
    pq_index: int | None = None,
    id: UUID | None = None,
) -> tuple[GreaseAlarm, bool]:
    """The latest sample with a result is held against it at once."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    alarm = GreaseAlarm(bearing=bearing, iron_ppm=iron_ppm, pq_index=pq_index, source=tidy(source))
    _check_figures(alarm)
    alarm, created = append_record(user, alarm, id)
    results = bearing.labresult_records.not_voided().filter(sample__voided_at=None)
    if created and (latest := results.order_by("-sample__checked_at", "-received_at").first()):
        _compare(latest, alarm, cause=alarm)
    return alarm, created


def current_alarm(bearing: Bearing) -> GreaseAlarm | None:
    return bearing.greasealarm_records.not_voided().first()


def _check_figures(figures: GreaseFigures) -> None:
    given = {name: value for name in ("iron_ppm", "pq_index") if (value := getattr(figures, name)) is not None}
    if not given:
        raise invalid("iron_ppm", _("Give the iron content, the PQ index or both."))
    for name, value in given.items():
        checked_number(name, value, 0, MAX_LAB_FIGURE, 0)


def _compare(result: LabResult, alarm: GreaseAlarm | None, *, cause: GreaseFigures) -> None:
    reached = [
        _("%(name)s %(value)s, alarm from %(level)s.") % {"name": name, "value": value, "level": level}
        for field, name in (("iron_ppm", _("Iron (ppm)")), ("pq_index", _("PQ index")))
        if (value := getattr(result, field)) is not None
        and (level := getattr(alarm, field, None)) is not None
        and value >= level
    ]
    if reached:
        raise_finding(cause, "grease_alarm", result.sample.checked_at, " ".join(reached))
