"""Finds stored verdicts and due dates that are not what the records give."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Machine
from fleet.operations.locks import lock
from fleet.operations.meters import load_timeline
from fleet.operations.verify import Fault
from inspections.condition.operations.assess import assess
from inspections.condition.operations.status_rows import status_row, task_rows
from inspections.models import BearingStatus, Task

# Not the moments at which statuses turn: a reading from a fast clock makes those depend on when they were worked out.
_STATUS = (
    *("in_service", "rank", "wear_status", "reasons", "wear_mm", "limit_mm", "basis", "limit_source", "open_findings"),
    *("looser_than_maker", "method", "point", "measured_at", "expected_on", "earliest_on", "serial_key"),
    *("evidence_status", "awaits_manager"),
)
_TASK = ("task", "due_on", "due_hours", "last_done_on")


@transaction.atomic
def stale_statuses(machine: Machine) -> list[Fault]:
    lock(machine)
    now, bearings = timezone.now(), list(machine.bearings.all())
    stored = {status.pk: _compared(status, now) for status in BearingStatus.objects.filter(bearing__in=bearings)}
    tasks = list(Task.objects.filter(bearing__in=bearings).values_list("bearing_id", *_TASK))
    faults = []
    for assessment in assess(machine, bearings, load_timeline(machine, bearings), now, are_all=True):
        pk = assessment.bearing.pk
        due = {(pk, *(getattr(task, name) for name in _TASK)) for task in task_rows(assessment)}
        if stored.get(pk) != _compared(status_row(assessment), now) or due != {row for row in tasks if row[0] == pk}:
            what = _("The stored status of %s is not what its records give. `slewlog rebuild` mends it.")
            faults.append(Fault(machine, what % assessment.bearing.position))
    return faults


def _compared(status: BearingStatus, now: datetime) -> list[Any]:
    causes = [(cause.code, cause.facts) for cause in status.causes_at(now)]
    return [status.condition_at(now), causes, *(getattr(status, name) for name in _STATUS)]
