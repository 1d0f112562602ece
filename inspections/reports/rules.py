"""Whether past work was done in time, by the same rules that set the schedule."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby
from zoneinfo import ZoneInfo

from fleet.rules.days import day_at
from fleet.rules.meter import Timeline
from inspections.planning.rules.lay_ups import Idle
from inspections.upkeep.rules.intervals import Interval
from inspections.upkeep.rules.schedule import Done, next_due

ON_TIME, LATE, UNJUDGED = "on_time", "late", "unjudged"


def occurrences(
    installed: Done, records: Iterable[Done], timeline: Timeline, zone: ZoneInfo
) -> Iterator[tuple[Done, Done]]:
    """Each time one task was done, as (the time before, this time). Records of one day count once."""
    previous = installed
    ordered = sorted(records, key=lambda done: (done.at, timeline.total_for(*done)))
    for _day, group in groupby(ordered, key=lambda done: day_at(done.at, zone)):
        same_day = list(group)
        yield previous, same_day[0]
        previous = same_day[-1]


def punctuality(
    interval: Interval | None,
    previous: Done,
    done: Done,
    timeline: Timeline,
    zone: ZoneInfo,
    *,
    task: str = "",
    idle: Sequence[Idle] = (),
) -> str:
    """Late if either limit was passed; on time only if the records show that neither was."""
    if interval is None:
        return UNJUDGED
    day = day_at(done.at, zone)
    calendar = replace(interval, hours=None)
    due_on = next_due(calendar, previous, timeline, zone, done.at, task=task, idle=_known_on(day, idle)).due_on
    if due_on and day > due_on:
        return LATE
    if not interval.hours or not timeline.has_meter:  # an estimate shows nobody to have been late
        return ON_TIME
    least, most = _hours_between(previous, done, timeline)
    if least > interval.hours:
        return LATE
    return ON_TIME if most <= interval.hours else UNJUDGED


def _known_on(day: date, idle: Sequence[Idle]) -> list[Idle]:
    return [Idle(since, until if until and until <= day else None) for since, until in idle if since <= day]


def _hours_between(previous: Done, done: Done, timeline: Timeline) -> tuple[Decimal, Decimal]:
    """The least and the most that the machine can have run."""
    (start_low, start_high), (end_low, end_high) = _meter_at(previous, timeline), _meter_at(done, timeline)
    least = end_low - start_high
    return least, max(least, min(end_high - start_low, _clock_hours(previous.at, done.at)))


def _meter_at(done: Done, timeline: Timeline) -> tuple[Decimal, Decimal]:
    """Work without hours of its own lies between the readings on either side."""
    low = timeline.total_for(*done)
    if done.key in timeline.total_by_key:
        return low, low
    before = bisect_right(timeline.readings, done.at, key=lambda reading: reading.at)
    after = bisect_left(timeline.readings, done.at, key=lambda reading: reading.at)
    bounds = timeline.totals[after : after + 1]
    if before:
        bounds.append(low + _clock_hours(timeline.readings[before - 1].at, done.at))
    return low, max(low, min(bounds, default=Decimal("Infinity")))


def _clock_hours(start: datetime, end: datetime) -> Decimal:
    return Decimal(int((end - start).total_seconds())) / 3600
