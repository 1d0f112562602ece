"""What standing idle does to a schedule."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

GREASE_AHEAD = timedelta(days=1)  # greasing on the eve of a lay-up or a return counts for it


class Idle(NamedTuple):
    since: date
    until: date | None  # the day it came back


def after_working_days(start: date, days: int, idle: Sequence[Idle]) -> date | None:
    """The day on which the machine has been in service for `days` since `start`. None while it is laid up."""
    if any(period.until is None for period in idle):
        return None
    end, counted_to = start + timedelta(days=days), start
    for since, until in sorted(idle):
        if until and since < end and until > counted_to:
            end += until - max(since, counted_to)
            counted_to = until
    return end


def greasing_owed(done_on: date, idle: Sequence[Idle]) -> date | None:
    """The first lay-up or return that has not had its greasing."""
    return min((day for period in idle for day in period if day and done_on < day - GREASE_AHEAD), default=None)


def laid_up_on(day: date, idle: Sequence[Idle]) -> bool:
    return any(since <= day and (until is None or day < until) for since, until in idle)
