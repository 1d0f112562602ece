"""Keeps the stored verdicts and due dates equal to what the records say."""

from typing import Any

from django.db import models, transaction
from django.utils import timezone

from fleet.models import Machine, Record
from fleet.operations.locks import lock
from fleet.operations.meters import load_timeline
from fleet.rules.meter import Timeline
from inspections.mail.alerts import announce
from inspections.models import BearingStatus, Task
from inspections.models.findings import Finding, only_open
from inspections.operations.assess import Assessment, assess
from inspections.operations.status_rows import RULES_VERSION, status_row, task_rows


def refresh_machine(machine: Machine, *, cause: Record | None = None, quiet: bool = False) -> list[Assessment]:
    """Call it inside the transaction that changed the machine, with the machine locked."""
    # Read afresh: the caller's copy may be from before the lock.
    current = Machine.objects.select_related("site").get(pk=machine.pk)
    bearings = list(current.bearings.all())
    timeline = load_timeline(current, bearings)
    assessments = assess(current, bearings, timeline, timezone.now())

    meter = _meter_fields(timeline)
    if any(getattr(current, name) != value for name, value in meter.items()):
        Machine.objects.filter(pk=machine.pk).update(**meter)
    vars(machine).update(meter)

    before = BearingStatus.objects.in_bulk([bearing.pk for bearing in bearings])
    findings = list(only_open(Finding.objects.filter(bearing__in=bearings)).order_by())
    after = [status_row(one, [f for f in findings if f.bearing_id == one.bearing.pk]) for one in assessments]
    _upsert(after, ["bearing"])
    tasks = [task for assessment in assessments for task in task_rows(assessment)]
    _upsert(tasks, ["bearing", "task"])
    Task.objects.filter(bearing__in=bearings).exclude(pk__in=[task.pk for task in tasks]).delete()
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


def _upsert(rows: list[Any], key: list[str]) -> None:
    if rows:
        model: type[models.Model] = type(rows[0])
        others = [field.name for field in model._meta.fields if not field.primary_key and field.name not in key]
        model._default_manager.bulk_create(rows, update_conflicts=True, unique_fields=key, update_fields=others)
