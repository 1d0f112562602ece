"""Deleting a machine or site that was made by mistake. Anything with a record can only be archived."""

from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Record, Role, Site, User
from fleet.models.ledger import AuditEntry, Chain, Link
from fleet.models.record_kinds import setup_models
from fleet.operations.access import require
from fleet.operations.archiving import locked_machines
from fleet.operations.audit import note_event
from fleet.operations.heads import KEPT_LINKS, links_text
from fleet.operations.locks import changed, lock
from slewlog.errors import invalid


def has_records(row: Machine | Site) -> bool:
    """Every record of a machine has a link in its chain, voided or not. Those that only set it up do not count."""
    links = Link.objects.exclude(kind__in=["bearing", *setup_models()])
    return links.filter(**{"machine" if isinstance(row, Machine) else "machine__site": row}).exists()


@transaction.atomic
def delete_machine(user: User, machine: Machine) -> None:
    """Its bearings go with it. The audit log keeps what was registered."""
    require(user, Role.PLANNER, machine.site_id)
    lock(machine)
    if has_records(machine):
        raise invalid("machine", _("%s has records, which are never deleted. Archive it instead.") % machine)
    links, bearings = Link.objects.filter(machine=machine), Bearing.objects.filter(machine=machine)
    serials = bearings.exclude(status__serial_key="").values("status__serial_key")
    namesakes = list(Machine.objects.filter(bearings__status__serial_key__in=serials).exclude(pk=machine.pk).distinct())
    note_event(user, machine, "deleted", **{KEPT_LINKS: links_text(links)})
    links.delete()
    Chain.objects.filter(machine=machine).delete()
    for model in setup_models().values():
        model.objects.filter(**{model.machine_path(): machine.pk}).delete()
    for bearing in bearings:
        _delete(bearing, "machine")
    _delete(machine, "machine")
    lock(*namesakes)
    changed(*namesakes)


@transaction.atomic
def delete_site(user: User, site: Site) -> None:
    """Its machines go with it. Its entries in the audit log stay, for admins."""
    require(user, Role.PLANNER, site.pk)
    for machine in locked_machines(site):
        delete_machine(user, machine)
    entries = AuditEntry.objects.filter(site=site)
    former_machines = entries.filter(kind="machine").values_list("subject_id", flat=True)
    # The intervals and the log of a machine that has moved away still refer to this site.
    if Machine.objects.filter(pk__in=set(former_machines)).exists():
        raise invalid("site", _("This site is part of the history of a machine that has moved. Archive it instead."))
    note_event(user, site, "deleted")
    entries.update(site=None)
    _delete(site, "site")


def _delete(row: Bearing | Machine | Site, field: str) -> None:
    """Apart from records, what refers to the row is a setting, which goes too, or a mail, which stays."""
    try:
        row.delete()
    except ProtectedError as protected:
        if any(isinstance(other, Record) for other in protected.protected_objects):
            raise invalid(field, _("%s has records, which are never deleted. Archive it instead.") % row) from None
        for other in protected.protected_objects:
            reference = next(column for column in other._meta.fields if column.related_model is type(row))
            if reference.null:
                type(other)._base_manager.filter(pk=other.pk).update(**{reference.name: None})
            else:
                other.delete()
        row.delete()
