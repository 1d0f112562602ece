"""Finds the site, machine and bearing that a row names."""

from collections import defaultdict
from datetime import UTC, date, datetime

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Site, User
from inspections.imports.values import Values
from slewlog.errors import invalid
from slewlog.tables.cells import folded


class Places:
    def __init__(self, user: User) -> None:
        sites = {site.pk: site for site in Site.objects.for_user(user)}
        self.sites = {folded(site.name): site for site in sites.values()}
        self.machines: dict[tuple[int, str], Machine] = {}
        self.positions: dict[tuple[int, str], list[Bearing]] = defaultdict(list)  # oldest first
        machines = {machine.pk: machine for machine in Machine.objects.filter(site__in=list(sites))}
        for machine in machines.values():
            machine.site = sites[machine.site_id]
            self.machines[machine.site_id, folded(machine.tag)] = machine
        for bearing in sorted(Bearing.objects.for_user(user), key=in_order_fitted):
            if bearing.machine_id in machines:
                bearing.machine = machines[bearing.machine_id]
                self.positions[bearing.machine_id, folded(bearing.position)].append(bearing)

    def machine(self, values: Values) -> Machine:
        site = self.sites.get(folded(values["site"]))
        if site is None:
            message = _("None of your sites is named “%s”. Importing bearings creates sites and machines.")
            raise invalid("site", message % values["site"][:100])
        machine = self.machines.get((site.pk, folded(values["machine"])))
        if machine is None:
            words = {"site": site, "tag": values["machine"][:100]}
            raise invalid("machine", _("%(site)s has no machine “%(tag)s”. Import its bearings first.") % words)
        return machine

    def bearing(self, machine: Machine, values: Values, day: date | None = None, *, sure: bool = False) -> Bearing:
        """The one that the row names, or else the one in place on `day`, or else the one in service.

        On the day of a replacement that is the new one, unless the caller must be `sure`.
        """
        fitted = self.positions.get((machine.pk, folded(values["position"])))
        if not fitted:
            words = {"machine": machine, "position": values["position"][:100]}
            raise invalid("position", _("%(machine)s has no bearing in the position “%(position)s”.") % words)
        if "installed_on" in values:
            if named := installed_as(fitted, values):
                return named
            raise invalid("installed_on", _("No bearing was installed in this position on that day."))
        if day is None:
            if in_service := [ring for ring in fitted if not ring.retired_on]:
                return in_service[0]
            raise invalid("position", _("No bearing is in service here. Name one in a column installed_on."))
        before = [ring for ring in fitted if ring.not_before <= day] or fitted[:1]
        in_place = [ring for ring in before if day <= (ring.retired_on or day)]
        if in_place and not in_place[-1].installed_on:  # it came after the rings that were still there on that day
            in_place = [ring for ring in in_place if ring.retired_on][:1] or in_place
        if not in_place:
            retired_on = date_format(before[-1].retired_on or day)
            raise invalid("date", _("The bearing in this position was taken out of service on %s.") % retired_on)
        if sure and len(in_place) > 1:
            raise invalid(
                "date", _("Two bearings were in this position on that day. Name one in a column installed_on.")
            )
        return in_place[-1]


def in_order_fitted(ring: Bearing) -> tuple[date, int]:
    """A ring with no date was there on the day that it left, or is the latest if it is still in service."""
    return ring.installed_on or ring.retired_on or date.max, ring.pk


def installed_as(fitted: list[Bearing], values: Values) -> Bearing | None:
    that_day = [ring for ring in fitted if ring.installed_on == values["installed_on"]]
    return next((ring for number, ring in enumerate(that_day, 1) if number == values.get("fitting", 1)), None)


def moment_at(site: Site, written: datetime) -> datetime:
    return (written if written.tzinfo else written.replace(tzinfo=site.zone)).astimezone(UTC)
