from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid4
from zoneinfo import ZoneInfo

from django.db import transaction
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, MeterReading, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, check_moment, checked_hours
from fleet.operations.locks import changed, lock
from fleet.operations.records import already_stored, store
from fleet.rules.days import start_of
from fleet.rules.meter import Reading, Timeline, build_timeline
from slewlog.errors import invalid
from slewlog.numbers import plain
from slewlog.prepared import prepared


@prepared
def _stored_readings(ids: Sequence[int]) -> QuerySet[Any, Any]:
    rows = MeterReading.objects.not_voided().filter(machine_id__in=ids).order_by()
    # On years of daily readings, Django's conversions took several times as long as those in `_parsed`.
    as_text = (Cast(name, TextField()) for name in ("id", "read_at", "hours"))
    return rows.values_list("machine_id", *as_text, "source", "new_meter")


def _parsed(rows: list[Any]) -> Iterator[tuple[int, Reading]]:
    """Gives each reading with its machine's id. It goes column by column, which is quicker than row by row."""
    if not rows:
        return iter(())
    machine_ids, keys, moments, hours, *others = zip(*rows, strict=True)
    if "-" not in keys[0]:  # SQLite stores neither a UUID's hyphens nor a time's offset
        keys = tuple([f"{key[:8]}-{key[8:12]}-{key[12:16]}-{key[16:20]}-{key[20:]}" for key in keys])
        moments = tuple([f"{moment}Z" for moment in moments])
    values = zip(keys, map(datetime.fromisoformat, moments), map(Decimal, hours), *others, strict=True)
    return zip(machine_ids, map(Reading._make, values), strict=True)


def load_timeline(machine: Machine, bearings: Iterable[Bearing] | None = None) -> Timeline:
    return on_machine(build_timeline(load_readings(machine, bearings)), machine)


def on_machine(timeline: Timeline, machine: Machine) -> Timeline:
    """Add what the machine says of its meter. The timelines of `load_timelines` come without it."""
    if machine.has_meter:
        return timeline
    per_week = machine.estimated_hours_per_week
    return replace(timeline, has_meter=False, estimated_per_day=float(per_week) / 7 if per_week else None)


def load_timelines(bearings: Sequence[Bearing], zone: ZoneInfo) -> dict[int, Timeline]:
    """Return timelines by machine id, in one query. Pass all the bearings of the machines, which share one site."""
    machine_ids = list({bearing.machine_id for bearing in bearings})
    readings = _readings(machine_ids, bearings, zone)
    return {machine_id: build_timeline(readings[machine_id]) for machine_id in machine_ids}


def load_readings(machine: Machine, bearings: Iterable[Bearing] | None = None) -> list[Reading]:
    fitted = machine.bearings.all() if bearings is None else bearings
    return _readings([machine.pk], fitted, machine.site.zone)[machine.pk]


def _readings(machine_ids: list[int], bearings: Iterable[Bearing], zone: ZoneInfo) -> dict[int, list[Reading]]:
    readings: dict[int, list[Reading]] = defaultdict(list)
    for machine_id, reading in _parsed(_stored_readings(machine_ids)):
        readings[machine_id].append(reading)
    for bearing in bearings:
        if bearing.installed_on is None or bearing.hours_at_installation is None:
            continue
        at, hours = start_of(bearing.installed_on, zone), bearing.hours_at_installation
        readings[bearing.machine_id].append(Reading(bearing.installation_key, at, hours, "installation"))
    return readings


@transaction.atomic
def record_meter_reading(
    user: User,
    machine: Machine,
    *,
    read_at: datetime,
    hours: Decimal,
    new_meter: bool = False,
    note: str = "",
    id: UUID | None = None,
    disputes: bool = False,
) -> tuple[MeterReading, bool]:
    """Returns the reading, and whether it is new.

    One that `disputes` the readings beside it is stored, and the timeline sets aside whichever weigh less.
    """
    require(user, Role.TECHNICIAN, machine.site_id)
    reading = MeterReading(
        id=id or uuid4(),
        machine=machine,
        read_at=read_at,
        hours=hours,
        new_meter=new_meter,
        note=note,
        recorded_by=user,
    )
    check_meter_reading(reading)
    lock(machine)
    if id and (stored := already_stored(reading)):
        return stored, False
    timeline = load_timeline(machine)
    if disputes:  # it must still fit the installations, and the meters fitted since
        timeline = Timeline([other for other in timeline.readings if other.source == "installation" or other.new_meter])
    if neighbours := timeline.contradicted_by(reading.as_reading()):
        raise invalid("hours", contradiction_message(reading.hours, neighbours, machine.site.zone))
    store(reading)
    changed(machine)
    return reading, True


def check_meter_reading(reading: MeterReading) -> None:
    """Refuse a reading that is not valid, and round its hours."""
    reading.hours = checked_hours("hours", reading.hours)
    check_fields(reading)
    check_moment("read_at", reading.read_at)


def contradiction_message(hours: Decimal, neighbours: list[Reading], zone: ZoneInfo) -> str:
    sources = {
        "meter": _("meter reading"),
        "installation": _("installation"),
        "measurement": _("measurement"),
        "service": _("service"),
    }
    named = [
        _("%(hours)s h on %(when)s (%(source)s)")
        % {
            "hours": plain(other.hours),
            "when": date_format(other.at.astimezone(zone), "DATETIME_FORMAT"),
            "source": sources[other.source],
        }
        for other in neighbours
    ]
    return _(
        "%(hours)s h does not fit with %(others)s: a meter cannot run backwards or faster than the clock. "
        "Correct the figure, void the wrong reading, or say that this is a new meter."
    ) % {"hours": plain(hours), "others": _(" and ").join(named)}
