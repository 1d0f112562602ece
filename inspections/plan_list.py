"""Selects, orders and groups tasks in SQL, as the work plan, the API and the calendar feed list them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from django.db.models import Case, Count, DateField, Min, Q, QuerySet, Value, When
from django.db.models.functions import Coalesce, Least

from fleet.models import Machine, Site
from inspections.models import Task
from inspections.rules.condition import CONDITIONS
from inspections.work_plan import assignee_id, deferred_until, planned_tasks

URGENCIES = ("overdue", "due_soon", "unknown", "ok")
_NOT_WORN = CONDITIONS.index("watch") + 1
# Task.first_due_on. SQLite's LEAST is null if either side is.
FIRST_DUE_ON = Least(Coalesce("due_on", "projected_on"), Coalesce("projected_on", "due_on"))


@dataclass(frozen=True)
class Visit:
    machine: Machine
    status: str  # of its most urgent task
    tasks: list[Any]  # from planned_tasks; the worst bearing's first


def urgency(now: datetime) -> Case:
    """The place of Task.status_at(now) in URGENCIES."""
    moments = ("overdue_at", "soon_at", "unknown_at")
    steps = [When(**{f"{moment}__lte": now}, then=Value(place)) for place, moment in enumerate(moments)]
    return Case(*steps, default=Value(len(moments)))


def coming_up(tasks: QuerySet[Task], sites: Iterable[Site], now: datetime, days: int) -> QuerySet[Task]:
    """Whatever is not `ok`, and whatever falls due within `days` of its site's today."""
    by_last_day: dict[date, list[int]] = {}
    for site in sites:
        by_last_day.setdefault(site.today() + timedelta(days=days), []).append(site.pk)
    last = Case(*(When(site_id__in=ids, then=Value(day)) for day, ids in by_last_day.items()), output_field=DateField())
    return tasks.filter(Q(soon_at__lte=now) | Q(unknown_at__lte=now) | Q(due_on__lte=last) | Q(projected_on__lte=last))


def assigned_to(tasks: QuerySet[Task], person_id: int | None) -> QuerySet[Task]:
    held: Any = tasks.alias(holder=assignee_id())
    return held.filter(holder=person_id) if person_id else held.filter(holder__isnull=True)


def with_day(tasks: QuerySet[Task], sites: Iterable[Site]) -> QuerySet[Any]:
    """Adds `day`, on which a calendar shows the task: the one it is deferred to, or else the one it is due."""
    return tasks.annotate(day=Coalesce(deferred_until(sites), FIRST_DUE_ON))


def counts_by_status(tasks: QuerySet[Task], now: datetime) -> dict[str, int]:
    rows = tasks.order_by().annotate(place=urgency(now)).values_list("place").annotate(count=Count("pk"))
    return {URGENCIES[place]: count for place, count in sorted(rows)}


def visit_order(tasks: QuerySet[Task], now: datetime) -> QuerySet[Any]:
    """A row per machine, to be paged: by status, then worn bearings first, then by day."""
    return (
        tasks.values("bearing__machine_id")
        .annotate(
            place=Min(urgency(now)),
            wear=Min(Least("bearing__status__rank", Value(_NOT_WORN))),
            first_day=Min(Coalesce(FIRST_DUE_ON, Value(date.max))),
        )
        .order_by("place", "wear", "first_day", "bearing__machine_id")
    )


def visits(tasks: QuerySet[Task], order: Sequence[dict[str, Any]], now: datetime) -> list[Visit]:
    """The visits for some rows of `visit_order`."""
    by_machine: dict[int, list[Task]] = {row["bearing__machine_id"]: [] for row in order}
    # Without the subquery, SQLite walks the whole site's tasks to find them.
    chosen = tasks.filter(pk__in=Task.objects.filter(bearing__machine_id__in=list(by_machine)).values("pk"))
    for task in sorted(
        planned_tasks(chosen.order_by(urgency(now), FIRST_DUE_ON, "pk")),
        key=lambda one: (CONDITIONS.index(one.bearing.status.condition_at(now)), one.bearing_id),
    ):
        by_machine[task.bearing.machine_id].append(task)
    return [
        Visit(found[0].bearing.machine, min((task.status_at(now) for task in found), key=URGENCIES.index), found)
        for found in by_machine.values()
        if found
    ]
