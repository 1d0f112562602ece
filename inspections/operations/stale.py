"""Finds stored verdicts and due dates that are not what the records give."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Machine
from fleet.operations.locks import lock
from fleet.operations.meters import load_timeline
from fleet.operations.verify import Fault
from inspections.bearing_document import without_tasks
from inspections.models import BearingStatus, Task
from inspections.operations.assess import assess
from inspections.operations.machine_queries import open_findings
from inspections.operations.status_rows import status_row, task_rows

# Not the moments at which statuses turn: a reading from a fast clock makes those depend on when they were worked out.
_STATUS = ("in_service", "rank", "wear_status", "reasons", "wear_mm", "limit_mm", "basis", "open_findings")
_TASK = ("task", "due_on", "due_hours", "last_done_on")


@transaction.atomic
def stale_statuses(machine: Machine) -> list[Fault]:
    lock(machine)
    bearings = list(machine.bearings.all())
    findings = open_findings([bearing.pk for bearing in bearings])
    stored = {pk: rest for pk, *rest in BearingStatus.objects.filter(bearing__in=bearings).values_list("pk", *_STATUS)}
    documents = dict(BearingStatus.objects.filter(bearing__in=bearings).values_list("pk", "document"))
    tasks = list(Task.objects.filter(bearing__in=bearings).values_list("bearing_id", *_TASK))
    faults = []
    for one in assess(machine, bearings, load_timeline(machine, bearings), timezone.now()):
        pk = one.bearing.pk
        status = status_row(one, [finding for finding in findings if finding.bearing_id == pk])
        due = {(pk, *(getattr(task, name) for name in _TASK)) for task in task_rows(one)}
        agree = (
            stored.get(pk) == [getattr(status, name) for name in _STATUS]
            and due == {row for row in tasks if row[0] == pk}
            and without_tasks(documents[pk]) == without_tasks(status.document)
        )
        if not agree:
            what = _("The stored status of %s is not what its records give. `slewlog rebuild` mends it.")
            faults.append(Fault(machine, what % one.bearing.position))
    return faults
