"""Laying a machine up and bringing it back. Each returns the record, and whether it is new."""

from datetime import date
from uuid import UUID

from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Machine, Role, User
from fleet.operations.access import require
from fleet.operations.checks import EARLIEST, tidy
from fleet.operations.locks import lock
from fleet.operations.records import already_stored, append_record
from inspections.models.planning import LayUp, ReturnToService, standing_lay_ups
from inspections.planning.work_plan import current_lay_up
from slewlog.errors import invalid


@transaction.atomic
def lay_up_machine(
    user: User, machine: Machine, *, since: date, reason: str, id: UUID | None = None
) -> tuple[LayUp, bool]:
    require(user, Role.PLANNER, machine.site_id)
    lay_up = LayUp(id=id, machine=machine, since=since, reason=tidy(reason))
    lock(machine)
    if id and (stored := already_stored(lay_up)):
        return stored, False
    _check_day("since", since, machine)
    if current := current_lay_up(machine):
        raise invalid("since", _("This machine is already laid up, since %s.") % date_format(current.since))
    return append_record(user, lay_up, id)


@transaction.atomic
def bring_back(user: User, lay_up: LayUp, *, back_on: date, id: UUID | None = None) -> tuple[ReturnToService, bool]:
    require(user, Role.PLANNER, lay_up.machine.site_id)
    back = ReturnToService(id=id, lay_up=lay_up, back_on=back_on)
    lock(lay_up.machine)
    if id and (stored := already_stored(back)):
        return stored, False
    _check_day("back_on", back_on, lay_up.machine)
    if not standing_lay_ups().filter(pk=lay_up.pk, until=None).exists():
        raise invalid("lay_up", _("This lay-up has already ended, or has been voided."))
    if back_on < lay_up.since:
        raise invalid("back_on", _("This is before the lay-up began, on %s.") % date_format(lay_up.since))
    return append_record(user, back, id)


def _check_day(field: str, day: date, machine: Machine) -> None:
    if day > machine.site.today():
        raise invalid(field, _("This is in the future. Record it on the day, or afterwards."))
    if day < EARLIEST.date():
        raise invalid(field, _("This is before 1950. Check the year."))
