"""Tasks together with what planners have decided about them, for pages, mail and feeds alike."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, timedelta
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, When
from django.utils.translation import gettext_lazy as _

from fleet.models import Machine, Role, Site, User
from inspections.condition.by_id import statuses_by_id
from inspections.models import Service, Task
from inspections.models.planning import Assignment, CentralLubrication, Deferral, LayUp, standing_lay_ups
from inspections.upkeep import labels
from inspections.upkeep.rules.intervals import GEAR_LUBRICATION, GREASING_TASKS, RACEWAY_LUBRICATION
from slewlog.prepared import prepared

SYSTEM_CHECKS = {
    RACEWAY_LUBRICATION: _("Check central lubrication of raceway"),
    GEAR_LUBRICATION: _("Check central lubrication of gear"),
}


@prepared
def _tasks(ids: Sequence[int]) -> QuerySet[Any, Any]:
    """The look-ups of an assignee and a deferral are slow to build, so the two marks tell which tasks need them."""
    same = {name: OuterRef(name) for name in ("bearing_id", "task", "last_done_on")}
    marks = {"assigned": Exists(Assignment.objects.filter(**same)), "deferred": Exists(Deferral.objects.filter(**same))}
    return Task.objects.filter(pk__in=ids).annotate(**marks).order_by()


@prepared
def _lay_ups(machine_ids: Sequence[int]) -> QuerySet[Any, Any]:
    return standing_lay_ups().filter(machine_id__in=machine_ids)


@prepared
def _central_lubrication(bearing_ids: Sequence[int]) -> QuerySet[Any, Any]:
    return CentralLubrication.objects.not_voided().filter(bearing_id__in=bearing_ids).reverse()


def planned_tasks(tasks: QuerySet[Task]) -> list[Task]:
    """The tasks in their order, with bearing, machine, site and the bearing's status, in at most nine queries.

    Each gains `assignee`, `deferral` (only while it holds), `lay_up` (the machine's current one), `title`, and
    `occasion` (words for greasing that a lay-up calls for).
    """
    rows = _with_bearings(list(tasks.values_list("pk", flat=True)))
    people = _looked_up([row.pk for row in rows if row.assigned], assignee_id, User.objects.all)
    deferrals = _looked_up(
        [row.pk for row in rows if row.deferred],
        lambda: Subquery(_of_this_occurrence(Deferral).values("pk")[:1]),
        lambda: Deferral.objects.select_related("recorded_by"),
    )
    central = centrally_greased({row.bearing_id for row in rows})
    lay_ups: dict[int, list[Any]] = {}
    for lay_up in _lay_ups({row.bearing.machine_id for row in rows}):
        lay_ups.setdefault(lay_up.machine_id, []).append(lay_up)
    for row in rows:
        row.site = row.bearing.machine.site
        deferral, idle = deferrals.get(row.pk), lay_ups.get(row.bearing.machine_id, [])
        row.assignee = people.get(row.pk)
        row.deferral = deferral if deferral and deferral.until >= row.site.today() else None
        row.lay_up = next((period for period in idle if period.until is None), None)
        row.title = (SYSTEM_CHECKS if (row.bearing_id, row.task) in central else labels.TASKS)[row.task]
        row.occasion = _occasion(row, idle)
    return rows


def current_lay_up(machine: Machine) -> LayUp | None:
    return next((lay_up for lay_up in _lay_ups([machine.pk]) if lay_up.until is None), None)


def centrally_greased(bearing_ids: Iterable[int]) -> set[tuple[int, str]]:
    """The bearings' ids and tasks where greasing is a check of the central system."""
    latest = {decision.bearing_id: decision for decision in _central_lubrication(list(bearing_ids))}
    return {
        (bearing_id, task)
        for bearing_id, decision in latest.items()
        for task, covered in ((RACEWAY_LUBRICATION, decision.raceway), (GEAR_LUBRICATION, decision.gear))
        if covered
    }


def people_at(site_ids: Iterable[int]) -> QuerySet[User]:
    """The people who can be given work at any of these sites."""
    there = Exists(User.sites.through.objects.filter(user_id=OuterRef("pk"), site_id__in=site_ids))
    return User.objects.filter(there | Q(role=Role.ADMIN), is_active=True).order_by("first_name", "username")


def assignee_id() -> Subquery:
    """A subquery for a task's assignee."""
    return Subquery(_of_this_occurrence(Assignment).annotate(holder=assignee_if_able()).values("holder")[:1])


def assignee_if_able() -> Case:
    """An assignment's assignee. Work given to someone who has since lost the site is nobody's again."""
    has_site = User.sites.through.objects.filter(
        user_id=OuterRef("assignee_id"), site_id=OuterRef("bearing__machine__site_id")
    )
    able = Q(assignee__is_active=True) & (Q(assignee__role=Role.ADMIN) | Exists(has_site))
    return Case(When(able, then=F("assignee_id")))


def deferred_until(sites: Iterable[Site]) -> Case:
    """An expression for the day to which a task of these sites is deferred. It is null once that day has passed."""
    sites = list(sites)
    by_today: dict[date, list[int]] = {}
    for site in sites:
        by_today.setdefault(site.today(), []).append(site.pk)
    holding = [
        When(bearing__machine__site_id__in=ids, until__gte=today, then=F("until")) for today, ids in by_today.items()
    ]
    day = Case(*holding, output_field=Deferral._meta.get_field("until"))
    latest = Subquery(_of_this_occurrence(Deferral).annotate(day=day).values("day")[:1])
    # Few bearings have a deferral running, and the others' tasks need no look-up.
    return Case(When(bearing_id__in=running_deferrals(sites).values("bearing_id"), then=latest))


def running_deferrals(sites: Iterable[Site]) -> QuerySet[Deferral]:
    """All that may still hold at one of these sites, and some that do not."""
    return Deferral.objects.filter(until__gte=min((site.today() for site in sites), default=date.max))


def _of_this_occurrence(model: type[Assignment] | type[Deferral]) -> QuerySet[Any]:
    # Work done for a second time on one day leaves `last_done_on` as it was.
    done_again = Service.objects.filter(
        bearing_id=OuterRef("bearing_id"),
        task=OuterRef("task"),
        voided_at=None,
        received_at__gt=OuterRef("received_at"),
        done_at__gte=OuterRef("received_at") - timedelta(days=1),
    )
    same = {name: OuterRef(name) for name in ("bearing_id", "task", "last_done_on", "done_before")}
    return model.objects.not_voided().filter(~Exists(done_again), **same)


def _occasion(task: Task, lay_ups: list[Any]) -> Any:
    if task.task in GREASING_TASKS and task.due_on:
        if any(task.due_on == lay_up.since for lay_up in lay_ups):
            return _("for the lay-up")
        if any(task.due_on == lay_up.until for lay_up in lay_ups):
            return _("after the lay-up")
    return ""


def _with_bearings(ids: list[int]) -> list[Any]:
    """A task that has ended or a bearing that was deleted since the ids were read is left out."""
    tasks = {task.pk: task for task in _tasks(ids)}
    statuses = statuses_by_id({task.bearing_id for task in tasks.values()})
    rows = [tasks[pk] for pk in ids if pk in tasks and tasks[pk].bearing_id in statuses]
    for row in rows:
        row.bearing = statuses[row.bearing_id].bearing
    return rows


def _looked_up(ids: list[int], find: Callable[[], Subquery], among: Callable[[], QuerySet[Any]]) -> dict[int, Any]:
    """The row whose key `find` gives, by the task's id."""
    if not ids:
        return {}
    keys = {pk: key for pk, key in Task.objects.filter(pk__in=ids).values_list("pk", find()) if key}
    found = among().in_bulk(set(keys.values()))
    return {pk: found.get(key) for pk, key in keys.items()}
