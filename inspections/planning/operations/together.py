"""Recording, assigning or deferring several pieces of work at once. Either all are stored, or none.

Each record's id is made from `id` and its task, so the same request sent twice stores nothing more.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid5

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Bearing, User
from fleet.operations.locks import lock
from inspections.models import Service, Task
from inspections.planning.operations.decisions import assign_task, defer_task
from inspections.planning.operations.urgent import assign_urgent_work
from inspections.planning.plan_list import MOST_AT_ONCE
from inspections.planning.urgent_work import UrgentWork
from inspections.upkeep import labels
from inspections.upkeep.operations.services import record_service
from inspections.upkeep.rules.task_kinds import TASK_KINDS
from slewlog.errors import invalid


def needs_own_results(task: Task) -> bool:
    """A tick is no evidence: measurements and work on bolts are recorded one by one, with what was found."""
    kind = TASK_KINDS[task.task]
    return kind.safety or kind.details == "bolts"


def check_count(count: int) -> None:
    if count > MOST_AT_ONCE:
        message = _("At most %s tasks can be handled at once. Tick fewer, or open a round and take it page by page.")
        raise invalid("tasks", message % MOST_AT_ONCE)


@transaction.atomic
def record_together(
    user: User,
    tasks: Sequence[Task],
    *,
    done_at: datetime,
    greases: Mapping[str, str] | None = None,
    hours: Mapping[int, Decimal | None] | None = None,
    seals_intact: bool = False,
    done_by: str = "",
    note: str = "",
    id: UUID | None = None,
) -> list[Service]:
    """`greases` are by kind of task, and `hours` by the machine's id."""
    _hold([task.bearing for task in tasks])
    services = []
    for task in tasks:
        with _naming(task.bearing, labels.TASKS[task.task]):
            if needs_own_results(task):
                raise invalid("tasks", _("This needs its own results. Record it by itself."))
            is_seal_check = TASK_KINDS[task.task].details == "seals"
            if is_seal_check and not seals_intact:
                raise invalid("seals_intact", _("Confirm that the seals were intact, or record this check by itself."))
            service, _new = record_service(
                user,
                task.bearing,
                task=task.task,
                done_at=done_at,
                hours=(hours or {}).get(task.bearing.machine_id),
                grease=(greases or {}).get(task.task, ""),
                passed=True if is_seal_check else None,
                done_by=done_by,
                note=note,
                id=_id_for(id, task.pk),
            )
        services.append(service)
    return services


@transaction.atomic
def assign_together(
    user: User,
    tasks: Sequence[Task],
    urgent: Sequence[UrgentWork] = (),
    *,
    assignee: User | None,
    deadline: date | None = None,
    id: UUID | None = None,
) -> None:
    """The deadline is for the stops and findings. A task has its due date."""
    _hold([*(task.bearing for task in tasks), *(work.status.bearing for work in urgent)])
    for task in tasks:
        with _naming(task.bearing, labels.TASKS[task.task]):
            assign_task(user, task.bearing, task=task.task, assignee=assignee, id=_id_for(id, task.pk))
    for work in urgent:
        bearing, own_id = work.status.bearing, _id_for(id, f"urgent:{work.matter.key}")
        with _naming(bearing, work.title):
            assign_urgent_work(user, bearing, finding=work.finding, assignee=assignee, deadline=deadline, id=own_id)


@transaction.atomic
def defer_together(user: User, tasks: Sequence[Task], *, until: date, reason: str, id: UUID | None = None) -> None:
    _hold([task.bearing for task in tasks])
    for task in tasks:
        with _naming(task.bearing, labels.TASKS[task.task]):
            defer_task(user, task.bearing, task=task.task, until=until, reason=reason, id=_id_for(id, task.pk))


def _hold(bearings: list[Bearing]) -> None:
    """Lock all the machines in one order first, so that two people's selections cannot deadlock."""
    if not bearings:
        raise invalid("tasks", _("Choose at least one task."))
    check_count(len(bearings))
    lock(*{bearing.machine for bearing in bearings})


def _id_for(id: UUID | None, part: Any) -> UUID | None:
    return id and uuid5(id, str(part))


@contextmanager
def _naming(bearing: Bearing, title: Any) -> Iterator[None]:
    """Say which piece of work a refusal is about."""
    try:
        yield
    except ValidationError as refusal:
        about = f"{bearing.machine}, {bearing.position}, {title}"
        named = {field: [f"{about}: {line}" for line in lines] for field, lines in refusal.message_dict.items()}
        raise ValidationError(named) from None
