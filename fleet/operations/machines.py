from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Machine, Role, Site, User
from fleet.operations.access import require
from fleet.operations.audit import note_added, note_changed, state_of
from fleet.operations.checks import check_fields, tidy
from fleet.operations.locks import changed, lock
from fleet.operations.names import save_named


@transaction.atomic
def create_machine(user: User, site: Site, *, tag: str, description: str = "") -> Machine:
    require(user, Role.PLANNER, site.pk)
    machine = Machine(site=site, tag=tag, description=description)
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
) -> Machine:
    """A machine that moves to another site takes its history along."""
    require(user, Role.PLANNER, machine.site_id)
    lock(machine)
    machine.refresh_from_db()
    before = state_of(machine)
    for field, value in {"site": site, "tag": tag, "description": description}.items():
        if value is not None:
            setattr(machine, field, value)
    require(user, Role.PLANNER, machine.site_id)
    _save(machine)
    note_changed(user, machine, before)
    changed(machine)
    return machine


def _save(machine: Machine) -> None:
    machine.tag, machine.description = tidy(machine.tag), tidy(machine.description)
    check_fields(machine)
    save_named(machine, "tag", machine.site.machines.all(), _("This site already has a machine with this tag."))
