from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.catalogue.rows import catalogue_row
from fleet.models import Bearing, Machine, Role, User
from fleet.operations.access import require
from fleet.operations.audit import note_added, note_changed, state_of
from fleet.operations.checks import CLOCK_SLACK, EARLIEST, check_fields, checked_hours, checked_reason, tidy
from fleet.operations.identify import identify, partly_known, stored_cells, unlisted
from fleet.operations.ledger import seal_registration
from fleet.operations.locks import changed, lock
from fleet.operations.names import save_named
from slewlog.errors import invalid

EDITABLE = (
    "position",
    "maker",
    "designation",
    "data",
    "serial",
    "duty",
    "amusement_ride",
    "preloaded",
    "fitted_new",
    "installed_on",
    "hours_at_installation",
)


@transaction.atomic
def register_bearing(
    user: User,
    machine: Machine,
    *,
    position: str,
    maker: str = "",
    designation: str = "",
    installed_on: date | None,
    hours_at_installation: Decimal | None,
    serial: str = "",
    duty: str = "normal",
    amusement_ride: bool = False,
    preloaded: bool = False,
    data: dict[str, Any] | None = None,
    fitted_new: bool = True,
) -> Bearing:
    """`data` holds typed-in catalogue columns, for a bearing that the catalogue lacks.

    An empty maker or designation, and None for the date or the hours, mean "not known".
    """
    require(user, Role.PLANNER, machine.site_id)
    lock(machine)
    bearing = Bearing(
        machine=machine,
        position=position,
        maker=maker,
        designation=designation,
        data=data or {},
        serial=serial,
        duty=duty,
        amusement_ride=amusement_ride,
        preloaded=preloaded,
        fitted_new=fitted_new,
        installed_on=installed_on,
        hours_at_installation=hours_at_installation,
    )
    _save(bearing)
    note_added(user, bearing)
    changed(machine)
    return bearing


@transaction.atomic
def update_bearing(user: User, bearing: Bearing, **changes: Any) -> Bearing:
    """Corrects what was registered. A different physical bearing is a new registration."""
    machine = bearing.machine
    require(user, Role.PLANNER, machine.site_id)
    if unknown := changes.keys() - set(EDITABLE):
        raise TypeError(f"update_bearing() cannot change {', '.join(sorted(unknown))}")
    lock(machine)
    bearing.refresh_from_db()
    before = state_of(bearing)
    renamed = any(
        changes.get(field, getattr(bearing, field)) != getattr(bearing, field) for field in ("maker", "designation")
    )
    if renamed:
        bearing.data = {}  # it described the other type
    for field, value in changes.items():
        setattr(bearing, field, value)
    # A ring stored without a catalogue row takes one only on request: by the row's exact name, and with no data.
    takes_row = "data" in changes and not bearing.data and catalogue_row(bearing.maker, bearing.designation)
    _save(bearing, stays_unlisted=bearing.origin != "catalogue" and not renamed and not takes_row)
    note_changed(user, bearing, before)
    changed(machine)  # last, because the verdict reads the audit log
    return bearing


@transaction.atomic
def retire_bearing(user: User, bearing: Bearing, *, retired_on: date, reason: str) -> Bearing:
    """Takes a bearing out of service. It keeps its history and frees its position."""
    machine = bearing.machine
    require(user, Role.PLANNER, machine.site_id)
    lock(machine)
    bearing.refresh_from_db()
    if bearing.retired_on:
        raise invalid("retired_on", _("This bearing has already been taken out of service."))
    if not bearing.not_before <= retired_on <= machine.site.today():
        raise invalid("retired_on", _("Give a day between the installation and today."))
    reason = checked_reason(reason)
    before = state_of(bearing)
    bearing.retired_on, bearing.retired_reason = retired_on, reason
    bearing.save()
    seal_registration(bearing)
    note_changed(user, bearing, before, "retired")
    changed(machine)
    return bearing


def _save(bearing: Bearing, *, stays_unlisted: bool = False) -> None:
    machine = bearing.machine
    named = (bearing.maker, bearing.designation, bearing.data or {})
    if not (tidy(bearing.maker) and tidy(bearing.designation)):
        spec, bearing.origin = partly_known(*named)
    elif stays_unlisted:
        spec, bearing.origin = unlisted(*named, read=bearing.origin == "parsed")
    else:
        spec, bearing.origin = identify(*named)
    bearing.maker, bearing.designation, bearing.design = spec.maker, spec.designation, spec.design
    bearing.data = {} if bearing.origin == "catalogue" else stored_cells(spec)
    bearing.position, bearing.serial = tidy(bearing.position), tidy(bearing.serial)
    if bearing.hours_at_installation is not None:
        bearing.hours_at_installation = checked_hours("hours_at_installation", bearing.hours_at_installation)
    check_fields(bearing)
    if not EARLIEST.date() <= bearing.not_before <= (bearing.retired_on or machine.site.today() + CLOCK_SLACK):
        raise invalid("installed_on", _("Give a day between 1950 and today."))
    rivals = machine.bearings.none() if bearing.retired_on else machine.bearings.filter(retired_on=None)
    save_named(bearing, "position", rivals, _("This machine already has a bearing in this position."))
    seal_registration(bearing)
