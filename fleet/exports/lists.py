"""The columns in which sites, machines, meter readings and people are exported."""

from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext_lazy as _

from fleet.exports.columns import Column, joined, on_clock_of
from fleet.models import User

SITES = [
    Column(_("Site"), "name"),
    Column(_("Owner"), "owner"),
    Column(_("Time zone"), "time_zone"),
    Column(_("Machines"), "machine_count"),
    Column(_("Bearings in service"), "bearing_count"),
]
MACHINES = [
    Column(_("Site"), "site"),
    Column(_("Machine"), "tag"),
    Column(_("Description"), "description"),
    Column(_("Hour meter"), "meter_hours", "hours"),
    Column(_("Read at"), lambda machine: on_clock_of(machine.site, machine.meter_read_at)),
    Column(_("Bearings in service"), "bearing_count"),
    Column(_("Make"), "make"),
    Column(_("Model"), "model"),
    Column(_("Serial number"), "serial"),
    Column(_("Year built"), "year_built"),
    Column(_("Has an hour meter"), "has_meter"),
    Column(_("Estimated hours per week"), "estimated_hours_per_week"),
]
VOIDED = Column(_("Voided"), lambda record: bool(record.voided_at))
RECORD = [Column(_("By"), "recorded_by"), Column(_("Note"), "note"), Column(_("Reason for voiding"), "void_reason")]
_SOURCES = {"measurement": _("with a measurement"), "service": _("with a service")}
METER_READINGS = [
    Column(_("Site"), "machine.site"),
    Column(_("Machine"), "machine"),
    Column(_("Read at"), lambda reading: on_clock_of(reading.machine.site, reading.read_at)),
    VOIDED,
    Column(_("Meter"), "hours", "hours"),
    Column(_("New meter"), "new_meter"),
    Column(_("Hours set aside"), "hours_set_aside"),
    Column(_("Taken"), lambda reading: _SOURCES.get(reading.source)),
    *RECORD,
]


def people_columns(locked: Collection[str | None]) -> list[Column]:
    def account(person: User) -> Any:
        if not person.is_active:
            return _("Deactivated")
        if person.username in locked:
            return _("Locked out")
        return _("Active") if person.has_usable_password() else _("No password yet")

    return [
        Column(_("Username"), "username"),
        Column(_("Name"), User.get_full_name),
        Column(_("Role"), User.get_role_display),
        Column(_("Sites"), lambda person: _("All sites") if person.is_admin else joined(person.sites.all())),
        Column(_("Email"), "email"),
        Column(_("Last log-in (UTC)"), "last_login"),
        Column(_("Account"), account),
    ]
