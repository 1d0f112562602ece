"""When a task is due. The result holds the moments at which its status turns, so time alone never rewrites it."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple
from zoneinfo import ZoneInfo

from dateutil.relativedelta import relativedelta

from fleet.rules.days import day_at, start_of
from fleet.rules.meter import Timeline
from inspections.planning.rules.lay_ups import Idle, after_working_days, greasing_owed, laid_up_on
from inspections.upkeep.rules.fixed_calendar import SOON_DAYS, SOON_SHARE
from inspections.upkeep.rules.intervals import EVIDENCE_MONTHS, GEAR_LUBRICATION, GREASING_TASKS, SAFETY_TASKS, Interval

STALE_METER_DAYS = 30
PROJECTION_DAYS = 20 * 365
WORKING_HOURS = 24  # a laid-up machine whose meter has gained more is working
NEVER = datetime(9000, 1, 1, tzinfo=UTC)


class Done(NamedTuple):
    """The last time a task was done, or the installation."""

    key: str
    at: datetime


@dataclass(frozen=True)
class Due:
    last_done_on: date
    due_on: date | None  # the calendar limit
    due_hours: Decimal | None  # on the current meter; None with no meter, or no hours to count from
    projected_on: date | None  # when those hours will be reached at recent use, or by the estimate
    soon_at: datetime
    overdue_at: datetime
    unknown_at: datetime


def task_status(now: datetime, soon_at: datetime, overdue_at: datetime, unknown_at: datetime) -> str:
    if now >= overdue_at:
        return "overdue"
    if now >= soon_at:
        return "due_soon"
    return "unknown" if now >= unknown_at else "ok"


def _calendar_limit(interval: Interval, done_on: date, task: str, idle: Sequence[Idle]) -> tuple[date, date] | None:
    """The day it is due, and the day from which it is due soon."""
    limits = []
    due_on = interval.due_on(done_on)
    owed = greasing_owed(done_on, idle) if task in GREASING_TASKS else None
    if owed:
        limits.append((owed, owed))
    if due_on:
        soon_on = due_on - timedelta(days=min((due_on - done_on).days // SOON_SHARE, SOON_DAYS))
        if interval.fixed and due_on == interval.fixed.due_on(done_on):
            soon_on = due_on - interval.fixed.lead  # work counts for that date from then on
        # A paused gear is next greased for the return, which `owed` covers.
        still_idle = any(period.until is None for period in idle)
        paused = task == GEAR_LUBRICATION and (laid_up_on(due_on, idle) if owed else still_idle)
        if not paused:
            limits.append((due_on, soon_on))
    return (min(due for due, _ in limits), min(soon for _, soon in limits)) if limits else None


def _standing_still(idle: Sequence[Idle], timeline: Timeline, zone: ZoneInfo) -> list[Idle]:
    """Without an open lay-up that the meter shows to be over."""

    def has_run_since(day: date) -> bool:
        first = bisect_left(timeline.readings, start_of(day, zone), key=lambda reading: reading.at)
        return first < len(timeline.totals) and timeline.total - timeline.totals[first] > WORKING_HOURS

    return [period for period in idle if period.until or not has_run_since(period.since)]


def _counted_from(done: Done, timeline: Timeline, task: str) -> Decimal:
    """Work from before the first reading counts from that reading. A safety check allows for non-stop running."""
    if task not in SAFETY_TASKS and timeline.readings and timeline.starts_after(*done):
        return timeline.totals[0]
    return timeline.total_for(*done)


def assumed_hours_per_day(timeline: Timeline, done_at: datetime) -> float | None:
    """The use of a machine with no meter. What a former meter showed is the least, so removing it gains nothing."""
    latest = timeline.latest
    was_metered = latest and done_at <= latest.at + relativedelta(months=EVIDENCE_MONTHS)
    return max(filter(None, (timeline.estimated_per_day, was_metered and timeline.hours_per_day())), default=None)


def _by_estimate(
    due: Due, hours: int, done: Done, timeline: Timeline, zone: ZoneInfo, now: datetime, task: str, idle: Sequence[Idle]
) -> Due:
    """Adds an hours limit to the calendar limit in `due`, on a machine with no meter."""
    since, left = done.at, Decimal(hours)
    if timeline.latest and timeline.latest.at > done.at:
        due_total = _counted_from(done, timeline, task) + hours
        if reached := timeline.first_reaching(due_total):
            return replace(_no_later_than(due, min(reached.at, now)), projected_on=day_at(reached.at, zone))
        since, left = timeline.latest.at, due_total - timeline.total
    per_day = assumed_hours_per_day(timeline, done.at)
    if not per_day or (days := round(float(left) / per_day, 6)) >= PROJECTION_DAYS:
        return due
    day = after_working_days(day_at(since, zone), int(days), _standing_still(idle, timeline, zone))
    if day is None:
        return due
    soon_on = day - timedelta(days=min((day - due.last_done_on).days // SOON_SHARE, SOON_DAYS))
    due = _no_later_than(due, start_of(day + timedelta(days=1), zone))
    return replace(due, projected_on=day, soon_at=min(due.soon_at, start_of(soon_on, zone)))


def _no_later_than(due: Due, moment: datetime) -> Due:
    return replace(due, soon_at=min(due.soon_at, moment), overdue_at=min(due.overdue_at, moment))


def next_due(
    interval: Interval,
    done: Done,
    timeline: Timeline,
    zone: ZoneInfo,
    now: datetime,
    *,
    task: str = "",
    idle: Sequence[Idle] = (),
) -> Due:
    """`now` only keeps a reading from a fast clock from putting off what it has already shown."""
    done_on = day_at(done.at, zone)
    soon_at = overdue_at = unknown_at = NEVER
    due_on = due_hours = projected_on = None

    if limit := _calendar_limit(interval, done_on, task, idle):
        due_on, soon_on = limit
        soon_at = start_of(soon_on, zone)
        overdue_at = start_of(due_on + timedelta(days=1), zone)

    if interval.hours and not timeline.has_meter:
        by_calendar = Due(done_on, due_on, None, None, soon_at, overdue_at, NEVER)
        return _by_estimate(by_calendar, interval.hours, done, timeline, zone, now, task, idle)

    if interval.hours:
        due_total = _counted_from(done, timeline, task) + interval.hours
        due_hours = timeline.on_current_meter(due_total)
        read_at = timeline.latest.at if timeline.latest else done.at
        read_on = day_at(read_at, zone)
        if stale_on := after_working_days(read_on, STALE_METER_DAYS, _standing_still(idle, timeline, zone)):
            unknown_at = start_of(stale_on, zone)
        per_day = timeline.hours_per_day()
        if reached := timeline.first_reaching(due_total):
            projected_on = day_at(reached.at, zone)
            overdue_at = min(overdue_at, reached.at, now)
        elif per_day and (days := float(due_total - timeline.total) / per_day) < PROJECTION_DAYS:
            days_of_use = (day_at(read_at + timedelta(days=days), zone) - read_on).days
            projected_on = after_working_days(read_on, days_of_use, idle)
        if near := timeline.first_reaching(due_total - Decimal(interval.hours) / SOON_SHARE):
            near_at = min(near.at, now)
            if projected_on:
                near_at = max(near_at, start_of(projected_on - timedelta(days=SOON_DAYS), zone))
            soon_at = min(soon_at, near_at)
        # With nothing to count from, "so many hours over" would be made up.
        if timeline.starts_after(*done) and (not timeline.readings or (reached and task in SAFETY_TASKS)):
            due_hours = None

    return Due(done_on, due_on, due_hours, projected_on, min(soon_at, overdue_at), overdue_at, unknown_at)


def due_at_registration(registered_at: datetime, zone: ZoneInfo) -> Due:
    """With no record and no date of installation there is nothing to count from, so the task is due at once."""
    day = day_at(registered_at, zone)
    return Due(day, day, None, None, start_of(day, zone), start_of(day + timedelta(days=1), zone), NEVER)


def called_for(due: Due, at: datetime, zone: ZoneInfo, now: datetime) -> Due:
    """A symptom that was noticed `at` that moment makes the task due at once."""
    moment = min(at, now)
    return replace(_no_later_than(due, moment), due_on=min(due.due_on or date.max, day_at(moment, zone)))


def fell_due_before(registered_at: datetime, due: Due, timeline: Timeline) -> bool:
    """Whether the task was overdue at the registration. A later reading shows that too, if it is far enough over."""
    if due.overdue_at <= registered_at:
        return True
    if timeline.latest is None:
        return False
    if due.due_hours is None:  # its hours may have been reached by the very first reading
        return timeline.has_meter and due.projected_on is not None and due.overdue_at <= timeline.readings[0].at
    hours_since = max((timeline.latest.at - registered_at) / timedelta(hours=1), 0)
    return timeline.latest.hours - due.due_hours >= hours_since
