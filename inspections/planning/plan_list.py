"""Selects, orders and groups tasks in SQL, as the work plan, the API and the calendar feed list them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Case, Count, DateField, Exists, F, Min, OuterRef, Q, QuerySet, Value, When
from django.db.models.functions import Coalesce, Least

from fleet.models import Machine, Site
from inspections.condition.rules.green import CONDITIONS, OUT_OF_OPERATION
from inspections.models import BearingStatus, Task
from inspections.models.planning import Assignment
from inspections.planning.work_plan import assignee_id, deferred_until, planned_tasks

URGENCIES = ("overdue", "due_soon", "unknown", "ok")
NOT_WORN = CONDITIONS.index("watch") + 1
MOST_AT_ONCE = 100  # tasks that can be ticked and handled together; the writes hold up everyone else's
_RANKED_BY = ("place", "wear", "day", "visit")


class Tally(NamedTuple):
    """One kind of task at one site."""

    site_id: int
    task: str
    first_day: date
    counts: Counter[str]  # by status


@dataclass(frozen=True)
class Visit:
    machine: Machine
    status: str  # of its most urgent task
    tasks: list[Any]  # from planned_tasks; the worst bearing's first
    stop: str = ""  # the condition that stops the machine, even if that bearing has no work here


def urgency(now: datetime) -> Case:
    """Give, in SQL, the index of `Task.status_at(now)` in URGENCIES."""
    moments = ("overdue_at", "soon_at", "unknown_at")
    steps = [When(**{f"{moment}__lte": now}, then=Value(place)) for place, moment in enumerate(moments)]
    return Case(*steps, default=Value(len(moments)))


def coming_up(tasks: QuerySet[Task], sites: Iterable[Site], now: datetime, days: int) -> QuerySet[Task]:
    """Keep the tasks that are not `ok`, and those that fall due within `days` of their site's today."""
    return tasks.filter(Q(pressing_at__lte=now) | Q(first_day__lte=last_day(sites, days)))


def last_day(sites: Iterable[Site], days: int) -> Case | Value:
    """Give, in SQL, the date that is `days` after today at each row's site."""
    by_last_day: dict[date, list[int]] = {}
    for site in sites:
        by_last_day.setdefault(site.today() + timedelta(days=days), []).append(site.pk)
    if len(by_last_day) == 1:
        return Value(next(iter(by_last_day)))  # which an index can seek
    return Case(*(When(site_id__in=ids, then=Value(day)) for day, ids in by_last_day.items()), output_field=DateField())


def assigned_to(tasks: QuerySet[Task], person_id: int | None) -> QuerySet[Task]:
    if person_id:  # this spares most tasks the look-up
        tasks = tasks.filter(bearing_id__in=Assignment.objects.filter(assignee_id=person_id).values("bearing_id"))
    with_assignee: Any = tasks.alias(assignee_pk=assignee_id())
    return with_assignee.filter(assignee_pk=person_id) if person_id else with_assignee.filter(assignee_pk__isnull=True)


def with_day(tasks: QuerySet[Task], sites: Iterable[Site]) -> QuerySet[Any]:
    """Adds `day`, on which a calendar shows the task: the one it is deferred to, or else the one it is due."""
    return tasks.annotate(day=Coalesce(deferred_until(sites), "first_day"))


def tallies(tasks: QuerySet[Task], now: datetime) -> list[Tally]:
    """Count the tasks by status, from the index alone. They are grouped as it is ordered, which needs no sorting."""
    rows = (
        tasks.order_by()
        .values_list("site_id", "task")
        .annotate(
            first=Min("first_day"),
            late=Count("task", filter=Q(overdue_at__lte=now)),
            soon=Count("task", filter=Q(soon_at__lte=now)),
            pressing=Count("task", filter=Q(pressing_at__lte=now)),
            every=Count("task"),
        )
    )
    # Each of these counts includes the one before it.
    return [
        Tally(
            site,
            task,
            first,
            +Counter(overdue=late, due_soon=soon - late, unknown=pressing - soon, ok=every - pressing),
        )
        for site, task, first, late, soon, pressing, every in rows
    ]


def stopping() -> QuerySet[BearingStatus]:
    """The bearings that keep their machines out of operation."""
    return BearingStatus.objects.filter(in_service=True, rank__lt=len(OUT_OF_OPERATION))


def stops_of(machine_ids: Iterable[int]) -> dict[int, str]:
    """The condition that stops each of these machines, for those that have one."""
    rows = stopping().filter(bearing__machine_id__in=machine_ids).order_by("-rank").values_list("machine_id", "rank")
    return {machine_id: CONDITIONS[rank] for machine_id, rank in rows}


def stopped_first() -> Min:
    """An aggregate over a machine's tasks that is 0 if it is stopped, and otherwise 1."""
    return Min(Case(When(bearing__machine_id__in=_stopped_machines(), then=0), default=1))


def _stopped_machines() -> QuerySet[Any, Any]:
    """Naming the sites lets the fleet list's index answer."""
    return stopping().filter(site__in=Site.objects.all()).values("machine_id")


def visit_order(tasks: QuerySet[Task], now: datetime) -> QuerySet[Any]:
    """Return a row for each machine: stopped ones first, then by urgency, by wear and by the earliest day."""
    return _ranked(tasks, now).annotate(runs=stopped_first()).order_by("runs", *_RANKED_BY)


def _ranked(tasks: QuerySet[Task], now: datetime) -> QuerySet[Any]:
    return (
        tasks.values(visit=F("bearing__machine_id"))
        .annotate(
            place=Min(urgency(now)),
            wear=Min(Least("bearing__status__rank", Value(NOT_WORN))),
            day=Min("first_day"),
        )
        .order_by(*_RANKED_BY)
    )


class VisitOrder:
    """`visit_order`, to be paged. The stopped machines come first, so a page of them needs no others ranked."""

    def __init__(self, tasks: QuerySet[Task], now: datetime) -> None:
        self.tasks, self.now = tasks, now

    def count(self) -> int:
        return self.tasks.aggregate(machines=Count("bearing__machine_id", distinct=True))["machines"]

    def __getitem__(self, part: slice) -> list[dict[str, Any]]:
        stopped = list(_ranked(_on_machines(self.tasks, _stopped_machines()), self.now)[part])
        return stopped if len(stopped) == part.stop - part.start else list(visit_order(self.tasks, self.now)[part])


def _on_machines(tasks: QuerySet[Task], machine_ids: Any) -> QuerySet[Task]:
    """Filtered directly, SQLite walks the whole site's tasks to find them."""
    return Task.objects.filter(Exists(tasks.filter(pk=OuterRef("pk"))), bearing__machine_id__in=machine_ids)


def visits(tasks: QuerySet[Task], order: Sequence[dict[str, Any]], now: datetime) -> list[Visit]:
    """Load the machines and tasks for one page of `visit_order`."""
    by_machine: dict[int, list[Task]] = {row["visit"]: [] for row in order}
    chosen = _on_machines(tasks, list(by_machine))
    for task in sorted(
        planned_tasks(chosen.order_by(urgency(now), "first_day", "pk")),
        key=lambda task: (CONDITIONS.index(task.bearing.status.condition_at(now)), task.bearing_id),
    ):
        by_machine[task.bearing.machine_id].append(task)
    stops = stops_of(list(by_machine))
    return [
        Visit(
            found[0].bearing.machine,
            min((task.status_at(now) for task in found), key=URGENCIES.index),
            found,
            stops.get(pk, ""),
        )
        for pk, found in by_machine.items()
        if found
    ]
