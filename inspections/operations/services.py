from datetime import datetime
from decimal import Decimal
from uuid import UUID, uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, checked_hours
from fleet.operations.locks import changed, lock
from fleet.operations.records import already_stored
from inspections.models import Service
from inspections.operations.work import check_work_time, store_work
from inspections.rules.intervals import WEAR_MEASUREMENT
from slewlog.errors import invalid


@transaction.atomic
def record_service(
    user: User,
    bearing: Bearing,
    *,
    task: str,
    done_at: datetime,
    hours: Decimal | None = None,
    note: str = "",
    id: UUID | None = None,
) -> tuple[Service, bool]:
    """Returns the service, and whether it is new."""
    machine = bearing.machine
    require(user, Role.TECHNICIAN, machine.site_id)
    if task == WEAR_MEASUREMENT:
        raise invalid("task", _("Only a measurement closes this task. Record its readings."))
    service = Service(
        id=id or uuid4(),
        bearing=bearing,
        task=task,
        done_at=done_at,
        hours=None if hours is None else checked_hours("hours", hours),
        note=note,
        recorded_by=user,
    )
    check_fields(service)
    lock(machine)
    if id and (stored := already_stored(service)):
        return stored, False
    check_work_time(bearing, "done_at", done_at)
    store_work(service, done_at)
    changed(machine)
    return service, True
