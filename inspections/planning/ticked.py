"""The work that someone has ticked in the plan."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Q
from django.http import QueryDict

from fleet.models import User
from inspections.models import BearingStatus, Task
from inspections.planning.operations.together import check_count
from inspections.planning.plan_filter import FilteredPlan
from inspections.planning.plan_list import MOST_AT_ONCE
from inspections.planning.urgent_work import UrgentWork, matters_of, urgent_work
from inspections.planning.work_plan import planned_tasks
from inspections.upkeep.rules.intervals import GREASING_TASKS


@dataclass(frozen=True)
class Ticked:
    tasks: list[Any]  # from planned_tasks, by site and machine
    urgent: list[UrgentWork]


def ticked_work(user: User, boxes: QueryDict, now: datetime) -> Ticked:
    """Read the boxes `tasks`, `urgent`, `visits` and `rounds`. What is not at the user's sites is left out.

    A visit or a round stands for the tasks that it shows under the filters in `plan`.
    """
    ids, visits, rounds = (_ids(boxes, name) for name in ("tasks", "visits", "rounds"))
    keys = set(boxes.getlist("urgent"))
    check_count(max(len(ids) + len(keys), len(visits), len(rounds)))
    if visits or rounds:
        plan, greasing = FilteredPlan(user, QueryDict(boxes.get("plan", "")), now), Q(task__in=GREASING_TASKS)
        of_visits = Q(bearing__machine_id__in=visits) & (~greasing if plan.gathers_greasing else Q())
        listed = plan.listed.filter(of_visits | Q(greasing, site_id__in=rounds))
        ids |= set(listed.order_by().values_list("pk", flat=True)[: MOST_AT_ONCE + 1])
        check_count(len(ids) + len(keys))
    tasks = Task.objects.for_user(user).filter(pk__in=ids)
    matters = matters_of(BearingStatus.objects.for_user(user), now) if keys else []
    return Ticked(
        planned_tasks(tasks.order_by("site__name", "bearing__machine__tag", "bearing__position", "task")),
        urgent_work([matter for matter in matters if matter.key in keys]),
    )


def _ids(boxes: QueryDict, name: str) -> set[int]:
    return {int(value) for value in boxes.getlist(name) if value.isascii() and value.isdecimal() and len(value) < 19}
