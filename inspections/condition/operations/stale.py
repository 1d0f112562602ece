"""Finds stored verdicts and due dates that are not what the records give. It writes nothing."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Machine
from fleet.operations.checks import CLOCK_SLACK
from fleet.operations.locks import lock
from fleet.operations.meters import load_timeline
from fleet.operations.verify import Fault
from inspections.condition.operations.assess import Assessment, assess
from inspections.condition.operations.refresh import meter_fields
from inspections.condition.operations.status_rows import RULES_VERSION, status_row, task_rows
from inspections.models import BearingStatus, Task

# Every other field is compared, so that a new one cannot be forgotten.
_NOT_COMPARED = {
    *("id", "condition_before_upgrade"),
    *("hours_source", "calendar_source"),  # mere words, with the name that a person had then
}
_COMPARED_APART = {"rules_version", "stored_causes", "limit_source"}
# When a record from a fast clock brings work due, these are the moment of the refresh, and not of the record.
_BROUGHT_FORWARD = {"green_until", "overdue_at", "soon_at", "late_from", "pressing_at", "due_on", "first_day"}


@transaction.atomic
def stale_statuses(machine: Machine) -> list[Fault]:
    lock(machine)
    machine = Machine.objects.select_related("site").get(pk=machine.pk)  # the caller's may be from before the lock
    now, bearings = timezone.now(), list(machine.bearings.all())
    statuses = BearingStatus.objects.in_bulk([bearing.pk for bearing in bearings])
    tasks: dict[int, dict[str, Task]] = defaultdict(dict)
    for task in Task.objects.filter(bearing__in=bearings):
        tasks[task.bearing_id][task.task] = task
    timeline = load_timeline(machine, bearings)
    faults = []
    for assessment in assess(machine, bearings, timeline, now, are_all=True):
        pk = assessment.bearing.pk
        if not (pk in statuses and _agrees(statuses[pk], tasks[pk], assessment, now)):
            what = _("The stored status of %s is not what its records give. `slewlog rebuild` mends it.")
            if pk in statuses and 0 < statuses[pk].rules_version < RULES_VERSION:
                what += " " + _("It is marked as judged by earlier rules, which is right only just after an update.")
            faults.append(Fault(machine, what % assessment.bearing.position))
    if any(getattr(machine, name) != value for name, value in meter_fields(timeline).items()):
        faults.append(Fault(machine, _("The stored hours are not what the readings give. `slewlog rebuild` mends it.")))
    return faults


def _agrees(stored: BearingStatus, tasks: dict[str, Task], assessment: Assessment, now: datetime) -> bool:
    fresh, fresh_tasks = status_row(assessment), {task.task: task for task in task_rows(assessment)}
    return (
        0 < stored.rules_version <= RULES_VERSION
        and _same_row(stored, fresh, now)
        and _same_causes(stored, fresh, now)
        and _same_source(stored, fresh, assessment)
        and tasks.keys() == fresh_tasks.keys()
        and all(_same_row(tasks[name], task, now) for name, task in fresh_tasks.items())
    )


def _same_row(stored: models.Model, fresh: models.Model, now: datetime) -> bool:
    names = {field.attname for field in stored._meta.concrete_fields} - _NOT_COMPARED - _COMPARED_APART
    pairs = ((name, getattr(stored, name), getattr(fresh, name)) for name in names)
    return all(old == new or (name in _BROUGHT_FORWARD and _fell_due_sooner(old, new, now)) for name, old, new in pairs)


def _fell_due_sooner(stored: date | None, fresh: date | None, now: datetime) -> bool:
    """Whether both have passed, and the stored one sooner by no more than a fast clock explains."""
    slack = CLOCK_SLACK + timedelta(days=1)  # a day's end depends on the time zone
    passed: Any = now if isinstance(fresh, datetime) else (now + timedelta(days=1)).date()
    return bool(stored and fresh and stored <= fresh <= passed and fresh - stored <= slack)


def _same_causes(stored: BearingStatus, fresh: BearingStatus, now: datetime) -> bool:
    try:
        return all(
            old == new or (replace(old, since=new.since) == new and _fell_due_sooner(old.since, new.since, now))
            for old, new in zip(stored.causes, fresh.causes, strict=True)
        )
    except (KeyError, TypeError, ValueError):  # there are more or fewer, or they are not causes at all
        return False


def _same_source(stored: BearingStatus, fresh: BearingStatus, assessment: Assessment) -> bool:
    """An entered limit's source ends with a person's name, which may have changed since."""
    limit = assessment.overall.limit
    if limit.entered_by:
        return stored.limit_source.startswith(f"{limit.source} (")
    return stored.limit_source == fresh.limit_source
