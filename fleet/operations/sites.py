from functools import cache
from zoneinfo import available_timezones

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Role, Site, User
from fleet.operations.access import require
from fleet.operations.audit import note_added, note_changed, state_of
from fleet.operations.checks import check_fields, tidy
from fleet.operations.locks import changed, lock
from fleet.operations.names import save_named
from slewlog.errors import invalid


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


@transaction.atomic
def create_site(user: User, *, name: str, time_zone: str = "UTC", owner: str = "", phone: str = "") -> Site:
    """Whoever creates a site can see it."""
    require(user, Role.PLANNER)
    site = Site(name=name, time_zone=time_zone, owner=owner, phone=phone)
    _save(site)
    note_added(user, site)
    user.sites.add(site)
    user.forget_sites()
    return site


@transaction.atomic
def update_site(
    user: User,
    site: Site,
    *,
    name: str | None = None,
    time_zone: str | None = None,
    owner: str | None = None,
    phone: str | None = None,
) -> Site:
    require(user, Role.PLANNER, site.pk)
    before = state_of(site)
    moved = time_zone not in (None, site.time_zone)
    for field, value in {"name": name, "time_zone": time_zone, "owner": owner, "phone": phone}.items():
        if value is not None:
            setattr(site, field, value)
    _save(site)
    note_changed(user, site, before)
    if moved:
        machines = list(site.machines.all())
        lock(*machines)
        changed(*machines)
    return site


def find_or_add_site(name: str) -> tuple[Site, bool]:
    """Return the site, and whether it is new. It checks no access, because it is for the command line."""
    for site in Site.objects.all():
        if site.name.casefold() == tidy(name).casefold():
            return site, False
    site = Site(name=name)
    _save(site)
    note_added(None, site)
    return site, True


def _save(site: Site) -> None:
    site.name, site.owner, site.phone = tidy(site.name), tidy(site.owner), tidy(site.phone)
    check_fields(site)
    if site.time_zone not in time_zones():
        raise invalid("time_zone", _("Give a time zone by its name, such as Europe/Amsterdam."))
    save_named(site, "name", Site.objects.all(), _("There is already a site with this name."))
