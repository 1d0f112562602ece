from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Machine, Role, Site, User
from fleet.operations.access import require
from fleet.operations.audit import note_added, note_changed, state_of
from fleet.operations.checks import check_fields, checked_number, tidy
from fleet.operations.locks import changed, lock
from fleet.operations.names import save_named
from slewlog.errors import invalid

DETAILS = ("make", "model", "serial", "year_built", "telematics_id", "has_meter", "estimated_hours_per_week")
FIRST_YEAR = 1900
HOURS_IN_A_WEEK = 168


@transaction.atomic
def create_machine(user: User, site: Site, *, tag: str, description: str = "", **details: Any) -> Machine:
    """`details` are any of DETAILS."""
    require(user, Role.PLANNER, site.pk)
    machine = Machine(site=site, tag=tag, description=description)
    _set_details(machine, details)
    _save(machine)
    note_added(user, machine)
    return machine


@transaction.atomic
def update_machine(
    user: User,
    machine: Machine,
    *,
    site: Site | None = None,
    tag: str | None = None,
    description: str | None = None,
    **details: Any,
) -> Machine:
    """A machine that moves to another site takes its history along. `details` are any of DETAILS."""
    require(user, Role.PLANNER, machine.site_id)
    lock(machine)
    machine.refresh_from_db()
    before = state_of(machine)
    for field, value in {"site": site, "tag": tag, "description": description}.items():
        if value is not None:
            setattr(machine, field, value)
    _set_details(machine, details)
    require(user, Role.PLANNER, machine.site_id)
    _save(machine)
    note_changed(user, machine, before)
    changed(machine)
    return machine


def _set_details(machine: Machine, details: dict[str, Any]) -> None:
    if unknown := details.keys() - set(DETAILS):
        raise TypeError(f"A machine has no {', '.join(sorted(unknown))}")
    for field, value in details.items():
        setattr(machine, field, value)
    estimate = "estimated_hours_per_week"
    if machine.has_meter:
        if details.get(estimate) is not None:
            raise invalid(estimate, _("Only a machine with no hour meter takes an estimate."))
        machine.estimated_hours_per_week = None
    elif (hours := machine.estimated_hours_per_week) is not None:
        machine.estimated_hours_per_week = checked_number(estimate, hours, Decimal("0.1"), HOURS_IN_A_WEEK, 1)
    if machine.year_built is not None:
        next_year = machine.site.today().year + 1
        machine.year_built = int(checked_number("year_built", machine.year_built, FIRST_YEAR, next_year, 0))


def _save(machine: Machine) -> None:
    for field in ("tag", "description", "make", "model", "serial", "telematics_id"):
        setattr(machine, field, tidy(getattr(machine, field)))
    check_fields(machine)
    if not machine.archived_at and not Site.objects.filter(pk=machine.site_id, archived_at=None).exists():
        raise invalid("site", _("This site is archived. Restore it first."))
    rivals, taken = machine.site.machines.all(), _("This site already has a machine with this tag.")
    if rivals.exclude(archived_at=None).filter(tag__iexact=machine.tag).exists():
        taken = _("An archived machine at this site has this tag. Restore that one, or give it another tag.")
    save_named(machine, "tag", rivals, taken)
