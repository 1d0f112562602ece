"""A person puts their own record right: it is voided, and a new one with the same moment takes its place."""

from datetime import datetime, timedelta
from typing import Any
from uuid import UUID, uuid4

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from fleet.models import MeterReading, Record, Role, User
from fleet.operations.access import require
from fleet.operations.checks import checked_reason
from fleet.operations.locks import lock
from fleet.operations.records import id_taken, mark_void
from inspections.models import Measurement, Service
from inspections.models.checks import ConditionCheck
from inspections.models.field import Amendment
from inspections.models.findings import Finding, only_open
from slewlog.errors import Conflict, invalid

AMENDABLE: tuple[type[Record], ...] = (Measurement, Service, ConditionCheck, Finding, MeterReading)
OPEN_FOR = timedelta(hours=24)


def open_until(record: Record) -> datetime:
    link = Amendment.objects.filter(pk=record.pk).first()
    return link.open_until if link else record.received_at + OPEN_FOR


@transaction.atomic
def amend_record(
    user: User, original: Record, fields: dict[str, Any], *, reason: str, amended_at: datetime | None = None
) -> tuple[Record, bool]:
    """Returns the new record, and whether it is new. `fields` are the arguments of its kind's operation.

    `amended_at` is for a correction that was made with no signal and arrives later.
    """
    model, [machine] = type(original), original.machines()
    require(user, Role.TECHNICIAN, machine.site_id)
    _check_amendable(user, original, fields)
    reason, new_id = checked_reason(reason), fields.get("id") or uuid4()
    # With the original's moment, it can never pass for measuring again.
    fields = {**fields, "id": new_id, model.record_kind.dated_by: getattr(original, model.record_kind.dated_by)}
    record_it = import_string(model.record_kind.operation)

    lock(machine)
    if link := Amendment.objects.filter(original=original.pk).first():
        if link.pk != new_id:
            raise Conflict(_("This record has already been corrected. Correct the record that took its place."))
        return record_it(user, **fields)
    if model.objects.filter(pk=new_id).exists():
        raise id_taken()
    until = open_until(original)
    if (amended_at or timezone.now()) > until:
        raise invalid("amends", _("A record can be corrected for 24 hours after it arrived. Ask a planner to void it."))

    # The status is worked out once, by the new record, so nobody is alerted to the state in between.
    mark_void(user, original, reason, refresh=False)
    record, _created = record_it(user, **fields)
    Amendment.objects.create(id=new_id, original=original.pk, open_until=until)
    _void_repeated_findings(user, original.pk, new_id, reason)
    return record, True


def _check_amendable(user: User, original: Record, fields: dict[str, Any]) -> None:
    if original.recorded_by_id != user.pk:
        raise PermissionDenied(_("Only the person who made a record can correct it."))
    if not isinstance(original, AMENDABLE):
        raise invalid("amends", _("This kind of record cannot be corrected."))
    if getattr(original, "raised_by", None) or getattr(original, "source", "meter") != "meter":
        raise invalid("amends", _("This came with another record. Correct that one."))
    place = "machine" if isinstance(original, MeterReading) else "bearing"
    if fields.get(place) != getattr(original, place):
        raise invalid(place, _("A correction stays where its record is. Ask a planner to void a misplaced record."))


def _void_repeated_findings(user: User, original_id: UUID, new_id: UUID, reason: str) -> None:
    """One fault needs one finding. A finding that the correction does not repeat stays open until it is closed."""
    repeated = Finding.objects.filter(raised_by=new_id).values("kind")
    for finding in only_open(Finding.objects.filter(raised_by=original_id, kind__in=repeated, follow_ups=None)):
        if not finding.stops:
            mark_void(user, finding, reason)
