"""Registers a ring that left service before its successor, which may be there already."""

from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Role, User
from fleet.operations.access import require
from fleet.operations.audit import note_added
from fleet.operations.bearings import _save
from fleet.operations.checks import checked_reason
from fleet.operations.locks import changed, lock
from slewlog.errors import invalid


def register_predecessor(user: User, successor: Bearing, *, retired_on: date, reason: str, **given: Any) -> Bearing:
    """`given` is as for `register_bearing`. Call it in a transaction."""
    machine: Machine = successor.machine
    require(user, Role.PLANNER, machine.site_id)
    latest = successor.installed_on or machine.site.today()
    if not (given["installed_on"] or retired_on) <= retired_on <= latest:
        message = _("Give a day between its installation and that of the bearing now in this position, on %s.")
        raise invalid("retired_on", message % date_format(latest))
    if successor.installed_on and given["installed_on"] == successor.installed_on:
        # Bearings of one day are told apart by the order in which they were registered.
        raise invalid("installed_on", _("The bearing now in this position was installed on this same day."))
    lock(machine)
    bearing = Bearing(machine=machine, retired_on=retired_on, retired_reason=checked_reason(reason), **given)
    _save(bearing)
    note_added(user, bearing)
    changed(machine)
    return bearing
