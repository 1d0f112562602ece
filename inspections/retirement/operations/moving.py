"""Moves a retired ring's late records to the ring that was in its place: each is voided, and recorded there."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.locks import lock
from fleet.operations.records import append_record, mark_void
from inspections.findings.operations.checks import record_condition_check, record_lab_result
from inspections.findings.operations.findings import follow_up
from inspections.models import BearingStatus, Measurement, Service
from inspections.models.checks import ConditionCheck
from inspections.models.findings import Finding
from inspections.retirement.late_records import Late, late_records
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.measurements import raw_readings, record_measurement
from inspections.wear.rules.verdict import severity
from slewlog.errors import invalid


@transaction.atomic
def move_late_records(user: User, bearing: Bearing) -> int:
    """Returns how many were moved. All move or none, so that bad news cannot be left behind."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    lock(bearing.machine)
    bearing.refresh_from_db()
    moving = [(late, late.successor) for late in late_records(bearing) if late.successor]
    if not moving:
        raise invalid("bearing", _("No record of this ring is dated when a later ring was in its position."))
    before = list(BearingStatus.objects.filter(bearing__in={successor for _late, successor in moving}))
    reason = _("Dated after this ring was taken out, and moved to its successor.")
    raised: list[Finding] = []
    for late, _successor in moving:
        # The new record brings the status up to date, so nobody is alerted to the state in between.
        mark_void(user, late.record, reason, refresh=False)
    # Findings go last, because a service or a check raises its own again.
    for late, successor in sorted(moving, key=lambda pair: isinstance(pair[0].record, Finding)):
        try:
            if isinstance(late.record, Finding):
                _move_finding(user, late.record, successor, raised)
            else:
                raised += _move_work(user, late, successor)
        except ValidationError as refusal:
            day = date_format(late.at.astimezone(bearing.machine.site.zone))
            raise invalid("bearing", f"{late.what}, {day}: {refusal.messages[0]}") from None
    for status in before:
        if _has_improved(status, BearingStatus.objects.get(pk=status.pk)):
            refused = _(
                "These records would clear wear or a fault that the new ring's own records show, so nothing was moved. "
                "Inspect the new ring again."
            )
            raise invalid("bearing", refused)
    return len(moving)


def _move_work(user: User, late: Late, successor: Bearing) -> list[Finding]:
    """Returns the findings that the new record has raised."""
    old, known = late.record, list(successor.finding_records.values_list("pk", flat=True))
    fields: dict[str, Any] = _values(old, old.record_kind.dated_by, "note") | {"done_by": _done_by(old, user)}
    if isinstance(old, Measurement):
        fields |= _values(old, "method", "hours", "baseline", "gauge", "gauge_resolution_mm", "load_setup")
        readings = raw_readings(old.readings.all())
        fields["version_id"] = old.procedure_version_id
        record_measurement(user, successor, readings=readings, bolts_checked=old.bolts_checked, **fields)
    elif isinstance(old, Service):
        fields |= _values(old, "task", "hours", "grease", "grease_cm3", "passed", "loose_bolts", "replaced_bolts")
        record_service(user, successor, **fields)
    elif isinstance(old, ConditionCheck):
        fields |= _values(old, "kind", "value_mm", "passed", "sample")
        check, _new = record_condition_check(user, successor, **fields)
        for result in old.lab_results.not_voided().reverse():
            record_lab_result(user, check, **_values(result, "iron_ppm", "pq_index", "laboratory", "note"))
    return list(successor.finding_records.exclude(pk__in=known))


def _move_finding(user: User, old: Finding, successor: Bearing, raised: list[Finding]) -> None:
    """A finding that the moved work has raised again is not doubled. Either way, its follow-ups come along."""
    twins = (one for one in raised if old.raised_by and (one.kind, one.found_at) == (old.kind, old.found_at))
    if new := next(twins, None):
        raised.remove(new)
    else:
        fields = _values(old, "kind", "found_at", "detail", "marked_stop")
        new, _created = append_record(user, Finding(bearing=successor, done_by=_done_by(old, user), **fields), None)
    for entry in old.follow_ups.not_voided().reverse():
        # A stop was perhaps closed because its ring was gone, which says nothing of the ring that is there.
        follow_up(user, new, closes=entry.closes and not new.stops, **_values(entry, "note", "remedy", "deadline"))


def _values(record: Any, *names: str) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}


def _done_by(record: Any, mover: User) -> str:
    return record.done_by if record.recorded_by == mover else record.performer[:150]


def _has_improved(before: BearingStatus, after: BearingStatus) -> bool:
    """Whether the ring has lost wear, a stop or loose bolts. Its lack of records may be mended."""
    now = timezone.now()

    def faults(status: BearingStatus) -> set[str]:
        return {
            cause.code
            for cause in status.causes_at(now)
            if cause.code in ("bolts_stop", "bolts_loose", "gear_over_limit")
        }

    lost = faults(before) - faults(after) - ({"bolts_loose"} if "bolts_stop" in faults(after) else set())
    return bool(
        lost or severity(after.wear_status) < severity(before.wear_status) or (before.must_stop and not after.must_stop)
    )
