"""What recording a measurement and recording a service have in common."""

from datetime import datetime

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Bearing, MeterReading, Record
from fleet.operations.checks import CLOCK_SLACK, check_moment
from fleet.operations.records import insert
from fleet.rules.days import start_of
from inspections.models.work import Work
from slewlog.errors import invalid


def check_work_time(bearing: Bearing, field: str, moment: datetime) -> None:
    check_moment(field, moment)
    if bearing.installed_on and moment < start_of(bearing.installed_on, bearing.machine.site.zone) - CLOCK_SLACK:
        raise invalid(field, _("This is before the bearing was installed, on %s.") % date_format(bearing.installed_on))


def insert_work(work: Work, at: datetime) -> list[Record]:
    """Returns what the caller must seal."""
    records = [work, *its_meter_reading(work, at)]
    for record in records:
        insert(record)
    return records


def its_meter_reading(work: Work, at: datetime) -> list[MeterReading]:
    """A record's hours also count as a meter reading. If they contradict others they are set aside, never refused."""
    if work.hours is None:
        return []
    reading = MeterReading(
        id=work.pk,
        machine_id=work.bearing.machine_id,
        read_at=at,
        hours=work.hours,
        source=str(work._meta.model_name),
        recorded_by=work.recorded_by,
        received_at=work.received_at,
    )
    return [reading]
