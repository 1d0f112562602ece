from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.audit import note_changed, state_of
from fleet.operations.checks import checked_reason
from fleet.operations.ledger import seal_registration
from fleet.operations.locks import changed, lock
from fleet.operations.names import save_named
from fleet.operations.records import mark_void
from inspections.models import BearingStatus
from inspections.retirement.late_records import WORK, successors
from slewlog.errors import invalid


@transaction.atomic
def reinstate_bearing(user: User, bearing: Bearing, *, reason: str) -> Bearing:
    """Undoes a retirement that never happened. A ring that really was out, and is fitted again, is registered again."""
    machine = bearing.machine
    require(user, Role.PLANNER, machine.site_id)
    lock(machine)
    bearing.refresh_from_db()
    if not bearing.retired_on:
        raise invalid("bearing", _("This bearing has not been taken out of service."))
    reason = checked_reason(reason)
    _check_never_left(bearing)
    before = state_of(bearing)
    bearing.retired_on, bearing.retired_reason = None, ""
    taken = _("Another bearing is in this position. Take that one out of service first.")
    save_named(bearing, "position", machine.bearings.filter(retired_on=None), taken)
    seal_registration(bearing)
    note_changed(user, bearing, before, "reinstated", reason=reason)
    replaced: Any = bearing  # replacements are declared by an app above this one
    for replacement in replaced.replacement_records.not_voided():
        mark_void(user, replacement, reason, refresh=False)
    changed(machine)
    return bearing


def _check_never_left(bearing: Bearing) -> None:
    """Undoing must not put an old, good history in the place of a newer one."""
    later = successors(bearing)
    if any(model.objects.not_voided().filter(bearing__in=later).exists() for model in WORK):
        refusal = _(
            "Work has been recorded on a later ring in this position. If this ring is back, register it again with "
            "its serial number. If it never left, void that work and record it here."
        )
        raise invalid("bearing", refusal)
    if serial_key := BearingStatus.objects.get(pk=bearing.pk).serial_key:
        since = Q(in_service=True) | Q(installed_on__gte=bearing.retired_on) | Q(installed_on=None)
        others = BearingStatus.objects.filter(since, serial_key=serial_key)
        if others.exclude(bearing__in=[bearing, *later]).exists():
            raise invalid("bearing", _("A ring with this serial number has been fitted elsewhere since."))
