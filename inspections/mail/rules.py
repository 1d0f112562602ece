"""When a digest is due. A period is a calendar day, or a week from Monday, on the reader's clock."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from fleet.rules.days import day_at, start_of


@dataclass(frozen=True)
class Period:
    first_day: date
    starts_at: datetime
    send_at: datetime


def period_at(now: datetime, zone: ZoneInfo, hour: int, weekday: int | None = None) -> Period:
    """Weekly if a weekday is given. An hour that the clocks skip comes right after; a repeated one, the first time."""
    first_day = day_at(now, zone)
    if weekday is not None:
        first_day -= timedelta(days=first_day.weekday())
    send_at = datetime.combine(first_day + timedelta(days=weekday or 0), time(hour), zone)
    return Period(first_day, start_of(first_day, zone), send_at.astimezone(UTC))
