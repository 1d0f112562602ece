"""When a feed's hours are news, when they disagree with a person's, and when the feed is pulled again."""

from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

from fleet.rules.meter import SLACK_HOURS, Reading

QUIET_AFTER = timedelta(days=7)
# The strictest provider that we know of allows one call to an address in 15 minutes.
BETWEEN_CALLS = timedelta(minutes=16)
DAILY_AT = time(3, tzinfo=UTC)
PATIENCE = timedelta(hours=6)  # with an error that may pass by itself


def next_daily_pull(now: datetime) -> datetime:
    today = datetime.combine(now.astimezone(UTC).date(), DAILY_AT)
    return today if today >= now + BETWEEN_CALLS else today + timedelta(days=1)


def next_try(now: datetime, error_since: datetime, retry_after_seconds: float | None) -> datetime:
    """The wait doubles while the error lasts, up to three hours, unless the provider asks for more."""
    wait = min(max(now - error_since, BETWEEN_CALLS), timedelta(hours=3))
    return now + max(wait, timedelta(seconds=retry_after_seconds or 0))


def differs_only_by_typing(reading: Reading, contradicted: Sequence[Reading], zone: ZoneInfo) -> bool:
    """People leave out the decimals, or give only the day. Neither is worth an alarm."""

    def is_close(other: Reading) -> bool:
        gap, day_only = abs(other.hours - reading.hours), other.at.astimezone(zone).time() == time()
        return gap < 1 or (day_only and abs(other.at - reading.at) < timedelta(days=1) and gap <= SLACK_HOURS)

    return all(map(is_close, contradicted))
