"""The work plan as a month of days."""

from calendar import Calendar
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from django.db.models import Count, Min, Q, QuerySet

from fleet.models import Site
from inspections.condition.rules.green import CONDITIONS
from inspections.models import Task
from inspections.planning.plan_list import URGENCIES, urgency, with_day
from inspections.planning.work_plan import deferred_until, running_deferrals

VISITS_PER_DAY = 4
_WORN = CONDITIONS[: CONDITIONS.index("watch") + 1]


@dataclass
class Day:
    on: date
    visits: list[dict[str, Any]] = field(default_factory=list)
    more: int = 0


def weeks_of(month: date, tasks: QuerySet[Task], sites: list[Site], now: datetime) -> list[list[Day]]:
    weeks = [[Day(on) for on in week] for week in Calendar().monthdatescalendar(month.year, month.month)]
    days = {day.on: day for week in weeks for day in week}
    span = (min(days), max(days))
    # The first filter is one that an index can answer.
    near = tasks.filter(Q(first_day__range=span) | Q(bearing_id__in=running_deferrals(sites).values("bearing_id")))
    rows = (
        with_day(near, sites)
        .filter(day__range=span)
        .values_list("day", "bearing__machine_id", "bearing__machine__tag")
        .annotate(
            place=Min(urgency(now)),
            rank=Min("bearing__status__rank"),
            count=Count("pk"),
            deferred=Count(deferred_until(sites)),
        )
        .order_by("place", "rank", "bearing__machine__tag")
    )
    for on, machine_id, tag, place, rank, count, deferred in rows:
        day = days[on]
        if len(day.visits) == VISITS_PER_DAY:
            day.more += 1
            continue
        worn = CONDITIONS[rank] if CONDITIONS[rank] in _WORN else ""
        visit = {"machine": machine_id, "tag": tag, "status": URGENCIES[place], "count": count}
        day.visits.append(visit | {"worn": worn, "deferred": deferred})
    return weeks


def outside(weeks: list[list[Day]], tasks: QuerySet[Task], sites: list[Site], now: datetime) -> int:
    """How many tasks need attention now, but are shown on none of these days."""
    pressing = with_day(tasks.filter(pressing_at__lte=now), sites)
    return pressing.exclude(day__range=(weeks[0][0].on, weeks[-1][-1].on)).count()
