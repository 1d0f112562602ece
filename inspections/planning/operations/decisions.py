"""Giving work to people, putting it off, and central lubrication. Each returns the decision, and whether it is new."""

from datetime import date, timedelta
from typing import TypeVar
from uuid import UUID

from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import tidy
from fleet.operations.locks import lock
from fleet.operations.records import already_stored, append_record
from inspections.models import Task
from inspections.models.planning import Assignment, CentralLubrication, Deferral, TaskDecision
from inspections.planning.work_plan import people_at
from slewlog.errors import invalid

LONGEST_DEFERRAL = timedelta(days=365)
Decision = TypeVar("Decision", bound=TaskDecision)


@transaction.atomic
def assign_task(
    user: User, bearing: Bearing, *, task: str, assignee: User | None, id: UUID | None = None
) -> tuple[Assignment, bool]:
    """With no assignee, the work is nobody's again."""
    assignment = Assignment(id=id, bearing=bearing, task=task, assignee=assignee)
    if stored := _sent_before(user, assignment, id):
        return stored, False
    _tie_to_occurrence(assignment)
    check_assignee(bearing, assignee)
    return append_record(user, assignment, id)


@transaction.atomic
def defer_task(
    user: User, bearing: Bearing, *, task: str, until: date, reason: str, id: UUID | None = None
) -> tuple[Deferral, bool]:
    """Says when the work will be done. Its status, and the bearing's condition, stay as they are."""
    deferral = Deferral(id=id, bearing=bearing, task=task, until=until, reason=tidy(reason))
    if stored := _sent_before(user, deferral, id):
        return stored, False
    due_on, today = _tie_to_occurrence(deferral).first_due_on, bearing.machine.site.today()
    if not today < until <= today + LONGEST_DEFERRAL:
        raise invalid("until", _("Choose a day from tomorrow, and at most a year ahead."))
    if due_on and until < due_on:
        raise invalid("until", _("The work is not due until %s. Choose a later day.") % date_format(due_on))
    return append_record(user, deferral, id)


def set_central_lubrication(
    user: User, bearing: Bearing, *, raceway: bool, gear: bool, source: str, id: UUID | None = None
) -> tuple[CentralLubrication, bool]:
    """The greasing it covers becomes a check of the system, at the same interval."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    if gear and bearing.spec.gear == "none":
        raise invalid("gear", _("This bearing has no gear."))
    return append_record(user, CentralLubrication(bearing=bearing, raceway=raceway, gear=gear, source=tidy(source)), id)


def check_assignee(bearing: Bearing, assignee: User | None) -> None:
    if assignee and not people_at([bearing.machine.site_id]).filter(pk=assignee.pk).exists():
        raise invalid("assignee", _("Choose someone who has access to this site."))


def _sent_before(user: User, decision: Decision, id: UUID | None) -> Decision | None:
    require(user, Role.PLANNER, decision.bearing.machine.site_id)
    lock(decision.bearing.machine)
    return already_stored(decision) if id else None


def _tie_to_occurrence(decision: TaskDecision) -> Task:
    task = Task.objects.filter(bearing=decision.bearing, task=decision.task).first()
    if task is None:
        raise invalid("task", _("This bearing has no such task."))
    decision.last_done_on, decision.done_before = task.last_done_on, task.done_before
    return task
