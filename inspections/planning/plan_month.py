"""The work plan as a month of days. The database counts the work, and only quiet days name their machines."""

from calendar import Calendar
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from django.db.models import Count, Min, Q, QuerySet

from fleet.models import Site
from inspections.condition.rules.green import CONDITIONS
from inspections.models import Task
from inspections.planning.plan_list import URGENCIES, stopped_first, urgency, with_day
from inspections.planning.work_plan import deferred_until, running_deferrals

VISITS_PER_DAY = 4
MOST_TASKS_NAMED = 12  # a day with more shows only how many there are
_WORN = CONDITIONS[: CONDITIONS.index("watch") + 1]


@dataclass
class Pile:
    """Tasks that a day shows as one entry."""

    count: int = 0
    place: int = len(URGENCIES) - 1

    @property
    def status(self) -> str:
        return URGENCIES[self.place]


@dataclass
class Day:
    on: date
    greasing: Pile = field(default_factory=Pile)
    other: Pile = field(default_factory=Pile)
    visits: list[dict[str, Any]] = field(default_factory=list)  # `other`, by machine
    more: int = 0


def weeks_of(
    month: date, tasks: QuerySet[Task], sites: list[Site], now: datetime, gathered: tuple[str, ...] = ()
) -> list[list[Day]]:
    """The `gathered` kinds of task are counted as each day's greasing."""
    weeks = [[Day(on) for on in week] for week in Calendar().monthdatescalendar(month.year, month.month)]
    days = {day.on: day for week in weeks for day in week}
    span = (min(days), max(days))
    # This spares most tasks the look-up of their day.
    near = tasks.filter(Q(first_day__range=span) | Q(bearing_id__in=running_deferrals(sites).values("bearing_id")))
    dated = with_day(near, sites).order_by()
    for on, task, count, place in dated.values_list("day", "task").annotate(n=Count("pk"), place=Min(urgency(now))):
        if on in days:
            pile = days[on].greasing if task in gathered else days[on].other
            pile.count, pile.place = pile.count + count, min(pile.place, place)
    if quiet := [on for on, day in days.items() if 0 < day.other.count <= MOST_TASKS_NAMED]:
        _name_machines(days, dated.filter(day__in=quiet).exclude(task__in=gathered), sites, now)
    return weeks


def _name_machines(days: dict[date, Day], dated: QuerySet[Any], sites: list[Site], now: datetime) -> None:
    rows = (
        dated.values_list("day", "bearing__machine_id", "bearing__machine__tag")
        .annotate(
            place=Min(urgency(now)),
            rank=Min("bearing__status__rank"),
            count=Count("pk"),
            deferred=Count(deferred_until(sites)),
        )
        .alias(runs=stopped_first())
        .order_by("runs", "place", "rank", "bearing__machine__tag")
    )
    for on, machine_id, tag, place, rank, count, deferred in rows:
        day = days[on]
        if len(day.visits) == VISITS_PER_DAY:
            day.more += 1
            continue
        worn = CONDITIONS[rank] if CONDITIONS[rank] in _WORN else ""
        visit = {"machine": machine_id, "tag": tag, "status": URGENCIES[place], "count": count}
        day.visits.append(visit | {"worn": worn, "deferred": deferred})


def outside(weeks: list[list[Day]], tasks: QuerySet[Task], sites: list[Site], now: datetime) -> int:
    """How many tasks need attention now, but are shown on none of these days."""
    pressing = with_day(tasks.filter(pressing_at__lte=now), sites)
    return pressing.exclude(day__range=(weeks[0][0].on, weeks[-1][-1].on)).count()
