"""The work plan of whole sites, read from indexes and from each bearing's status row.

It gives the same counts and order as plan_list.py, which groups every listed task and so slows down as a fleet grows.
It cannot filter by task, assignee or day, because a status row does not hold them.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import Case, Count, F, Min, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Least

from fleet.models import Site
from inspections.models import BearingStatus, Task
from inspections.planning.plan_list import NOT_WORN, URGENCIES, last_day, urgency

USUAL_MOST_BEARINGS = 4  # on a machine; more only costs time


class WholeSites:
    """Counts the tasks that are `coming_up`. A paginator can slice it, and gets the rows of their `visit_order`."""

    def __init__(self, sites: Sequence[Site], now: datetime, days: int) -> None:
        self.site_ids, self.now, self.last_day = [site.pk for site in sites], now, last_day(sites, days)
        pressing = Q(soon_at__lte=now) | Q(unknown_at__lte=now)
        self.listed = BearingStatus.objects.filter(
            Q(first_due_on__lte=self.last_day) | pressing, site_id__in=self.site_ids
        )

    def counts_by_status(self) -> dict[str, int]:
        tasks, now = Task.objects.filter(site_id__in=self.site_ids), self.now
        overdue = tasks.filter(overdue_at__lte=now).count()
        pressing = tasks.filter(pressing_at__lte=now).aggregate(
            every=Count("*"), unknown=Count("soon_at", filter=Q(soon_at__gt=now))
        )
        # `pressing_at` stays out of the WHERE clause, so that the index by day is the one used.
        later = tasks.filter(first_day__lte=self.last_day).aggregate(
            ok=Count("first_day", filter=Q(pressing_at__gt=now))
        )
        counts = (overdue, pressing["every"] - pressing["unknown"] - overdue, pressing["unknown"], later["ok"])
        return {status: count for status, count in zip(URGENCIES, counts, strict=True) if count > 0}

    def count(self) -> int:
        return self.listed.values("site_id", "machine_id").distinct().count()

    def __getitem__(self, part: slice) -> list[dict[str, Any]]:
        # A bearing whose first task is beyond the horizon is listed for its pressing tasks alone.
        pressing = Task.objects.filter(bearing_id=OuterRef("pk"), pressing_at__lte=self.now).order_by("first_day")
        day = Case(
            When(first_due_on__lte=self.last_day, then="first_due_on"),
            default=Subquery(pressing.values("first_day")[:1]),
        )
        visits = (
            self._candidates_for(part.stop)
            .values("site_id", visit=F("machine_id"))
            .annotate(place=Min(urgency(self.now)), wear=Least(Min("rank"), Value(NOT_WORN)), day=Min(day))
            .order_by("place", "wear", "day", "visit")
        )
        return list(visits[part])

    def _candidates_for(self, places: int) -> QuerySet[BearingStatus]:
        """Overdue work on worn bearings comes first. If it fills these places, other machines need no sorting."""
        statuses = BearingStatus.objects.filter(site_id__in=self.site_ids)
        late = statuses.filter(rank__lt=NOT_WORN, overdue_at__lte=self.now)
        machines = set()
        for rank, machine in late.order_by("rank").values_list("rank", "machine_id")[: places * USUAL_MOST_BEARINGS]:
            machines.add(machine)
            if len(machines) >= places:
                return self.listed.filter(machine_id__in=statuses.filter(rank__lte=rank).values("machine_id"))
        return self.listed
