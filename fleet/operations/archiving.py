"""Archiving and restoring machines and sites. The audit log keeps the condition in which each machine left."""

from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Role, Site, User
from fleet.operations.access import require
from fleet.operations.audit import note_event
from fleet.operations.checks import checked_reason
from fleet.operations.locks import changed, lock
from slewlog.errors import invalid


@transaction.atomic
def archive_machine(user: User, machine: Machine, *, reason: str = "") -> Machine:
    """Archiving twice changes nothing: the first reason stands."""
    require(user, Role.PLANNER, machine.site_id)
    lock(machine)
    machine.refresh_from_db()
    if not machine.archived_at:
        _archive(user, machine, timezone.now(), reason and checked_reason(reason))
    return machine


@transaction.atomic
def restore_machine(user: User, machine: Machine) -> Machine:
    """Its bearings are judged from their records as of today, so whatever fell due meanwhile is overdue."""
    require(user, Role.PLANNER, machine.site_id)
    lock(machine)
    machine.refresh_from_db()
    if machine.archived_at:
        if machine.site.archived_at:
            raise invalid("site", _("Its site is archived. Restore the site, or move the machine to another."))
        _restore(user, machine)
    return machine


@transaction.atomic
def archive_site(user: User, site: Site, *, reason: str = "") -> Site:
    """Its machines are archived with it, at the same moment, which is how restoring the site knows them."""
    require(user, Role.PLANNER, site.pk)
    machines = locked_machines(site)
    if not site.archived_at:
        now, reason = timezone.now(), reason and checked_reason(reason)
        _mark(site, now, reason)
        note_event(user, site, "archived", reason=reason)
        for machine in machines.filter(archived_at=None):
            _archive(user, machine, now, reason)
    return site


@transaction.atomic
def restore_site(user: User, site: Site) -> Site:
    """A machine that had been archived before the site stays archived."""
    require(user, Role.PLANNER, site.pk)
    machines = locked_machines(site)
    if archived_at := site.archived_at:
        _mark(site, None, "")
        note_event(user, site, "restored")
        for machine in machines.filter(archived_at=archived_at):
            _restore(user, machine)
    return site


def locked_machines(site: Site) -> QuerySet[Machine]:
    """Hold the site and its machines, and read the site afresh."""
    site.refresh_from_db(from_queryset=Site.objects.select_for_update())
    lock(*site.machines.all())
    return site.machines.all()


def _archive(user: User, machine: Machine, at: datetime, reason: str) -> None:
    fitted = Bearing.objects.filter(machine=machine, retired_on=None).select_related("status")
    condition = ", ".join(f"{bearing.position}: {bearing.status.condition.replace('_', ' ')}" for bearing in fitted)
    _mark(machine, at, reason)
    note_event(user, machine, "archived", reason=reason, condition=condition)
    changed(machine)


def _restore(user: User, machine: Machine) -> None:
    _mark(machine, None, "")
    note_event(user, machine, "restored")
    changed(machine)


def _mark(row: Machine | Site, at: datetime | None, reason: str) -> None:
    row.archived_at, row.archived_reason = at, reason
    row.save(update_fields=["archived_at", "archived_reason"])
