"""Calendar days at a site."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo


def day_at(moment: datetime, zone: ZoneInfo) -> date:
    return moment.astimezone(zone).date()


def start_of(day: date, zone: ZoneInfo) -> datetime:
    return datetime.combine(day, time(), zone).astimezone(UTC)
