"""Keeps the stored verdicts and due dates equal to what the records say."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from fleet.models import Machine, Record
from fleet.operations.locks import lock
from fleet.operations.meters import load_timeline
from fleet.rules.meter import Timeline
from inspections.mail.alerts import announce
from inspections.models import Task
from inspections.operations import machine_queries as stored
from inspections.operations.assess import Assessment, assess
from inspections.operations.status_rows import RULES_VERSION, status_row, task_rows
from slewlog.bulk import insert_many, update_row


def refresh_machine(machine: Machine, *, cause: Record | None = None, quiet: bool = False) -> list[Assessment]:
    """Call it inside the transaction that changed the machine, with the machine locked."""
    # Read afresh: the caller's copy may be from before the lock.
    [current] = stored.machines([machine.pk])
    bearings = stored.bearings_of_machines([machine.pk])
    for bearing in bearings:
        bearing.machine = current
    timeline = load_timeline(current, bearings)
    assessments = assess(current, bearings, timeline, timezone.now())

    meter = _meter_fields(timeline)
    if any(getattr(current, name) != value for name, value in meter.items()):
        update_row(current, **meter)
    vars(machine).update(meter)

    ids = [bearing.pk for bearing in bearings]
    before = {status.pk: status for status in stored.stored_statuses(ids)}
    findings = stored.open_findings(ids)
    after = [status_row(one, [f for f in findings if f.bearing_id == one.bearing.pk]) for one in assessments]
    insert_many(after, replacing_by=["bearing"])
    tasks = [task for assessment in assessments for task in task_rows(assessment)]
    insert_many(tasks, replacing_by=["bearing", "task"])
    wanted = {(task.bearing_id, task.task) for task in tasks}
    if ended := [pk for bearing_id, task, pk in stored.stored_tasks(ids) if (bearing_id, task) not in wanted]:
        Task.objects.filter(pk__in=ended).delete()
    if not quiet:
        for assessment, status in zip(assessments, after, strict=True):
            announce(assessment, before.get(status.pk), status, cause)
    return assessments


def rebuild(*, only_outdated: bool = False) -> int:
    """Work every machine out again from its records, and return how many there were."""
    machines = Machine.objects.all()
    if only_outdated:
        machines = machines.filter(bearings__status__rules_version__lt=RULES_VERSION).distinct()
    chosen = list(machines)
    for machine in chosen:
        with transaction.atomic():
            lock(machine)
            refresh_machine(machine)
    return len(chosen)


def _meter_fields(timeline: Timeline) -> dict[str, Any]:
    latest = timeline.latest
    return {
        "meter_hours": latest and latest.hours,
        "meter_read_at": latest and latest.at,
        "hours_per_day": timeline.hours_per_day(),
        "hours_set_aside": [reading.key for reading in timeline.set_aside],
    }
