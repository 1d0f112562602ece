"""Keeps the stored verdicts and due dates equal to what the records say."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from fleet.models import Machine, Record
from fleet.operations.locks import lock
from fleet.operations.meters import load_timeline
from fleet.rules.meter import Timeline
from inspections.condition.operations import machine_queries as stored
from inspections.condition.operations.assess import Assessment, assess
from inspections.condition.operations.status_rows import RULES_VERSION, status_row, task_rows
from inspections.mail.alerts import announce
from inspections.mail.upgrade import send_upgrade_summary
from inspections.models import BearingStatus, Task
from inspections.webhooks.events import announce_refresh
from slewlog.bulk import insert_many, update_row

# What one fitting of a ring takes from another.
_SHARED_BY_FITTINGS = ("serial_key", "installed_on", "in_service", "wear_status", "evidence_status", "measured_at")


def refresh_machine(
    machine: Machine, *, cause: Record | None = None, quiet: bool = False, upgrading: bool = False
) -> list[Assessment]:
    """Call it inside the transaction that changed the machine, with the machine locked.

    While `upgrading`, a changed condition is noted for the planners' summary in place of an alert.
    """
    # Read afresh: the caller's copy may be from before the lock.
    [current] = stored.machines([machine.pk])
    bearings = stored.bearings_of_machines([machine.pk])
    for bearing in bearings:
        bearing.machine = current
    timeline, now = load_timeline(current, bearings), timezone.now()
    assessments = assess(current, bearings, timeline, now, are_all=True)

    meter = meter_fields(timeline)
    if any(getattr(current, name) != value for name, value in meter.items()):
        update_row(current, **meter)
    vars(machine).update(meter)

    ids = [bearing.pk for bearing in bearings]
    before = {status.pk: status for status in stored.stored_statuses(ids)}
    after = list(map(status_row, assessments))
    for status in after:
        if old := before.get(status.pk):
            status.condition_before_upgrade = old.condition_before_upgrade or (
                old.condition_at(now) if upgrading else ""
            )
    insert_many(after, replacing_by=["bearing"])
    tasks = [task for assessment in assessments for task in task_rows(assessment)]
    insert_many(tasks, replacing_by=["bearing", "task"])
    wanted = {(task.bearing_id, task.task) for task in tasks}
    if ended := [pk for bearing_id, task, pk in stored.stored_tasks(ids) if (bearing_id, task) not in wanted]:
        Task.objects.filter(pk__in=ended).delete()
    if not quiet and not upgrading:
        for assessment, status in zip(assessments, after, strict=True):
            announce(assessment, before.get(status.pk), status, cause)
    announce_refresh(bearings, after, tasks, cause, in_bulk=quiet or upgrading)
    for other in _machines_of_other_fittings(before, after):
        lock(other)
        refresh_machine(other, quiet=quiet and other.pk == machine.pk, upgrading=upgrading)
    return assessments


def rebuild(*, only_outdated: bool = False) -> int:
    """Work every machine out again from its records, and return how many there were."""
    machines = Machine.objects.all()
    if only_outdated:
        machines = machines.filter(bearings__status__rules_version__lt=RULES_VERSION).distinct()
    chosen = list(machines)
    upgrading = BearingStatus.objects.filter(rules_version__lt=RULES_VERSION).exists()
    for machine in chosen:
        with transaction.atomic():
            lock(machine)
            refresh_machine(machine, upgrading=upgrading)
    send_upgrade_summary()
    return len(chosen)


def _machines_of_other_fittings(before: dict[int, BearingStatus], after: list[BearingStatus]) -> list[Machine]:
    """Finds the machines that share a serial number with a ring whose status has just changed."""
    ring_of_key: list[tuple[str, int]] = []
    for new in after:
        old = before.get(new.pk)
        if old is None or any(getattr(old, name) != getattr(new, name) for name in _SHARED_BY_FITTINGS):
            keys = {new.serial_key, new.former_serial_key, old.serial_key if old else ""} - {""}
            ring_of_key += [(key, new.pk) for key in keys]
    others = {
        machine_id
        for key, bearing_id, machine_id in stored.serial_holders({key for key, _ring in ring_of_key})
        if any(key == changed and bearing_id != ring for changed, ring in ring_of_key)
    }
    return list(Machine.objects.filter(pk__in=others).order_by("pk")) if others else []


def meter_fields(timeline: Timeline) -> dict[str, Any]:
    latest = timeline.latest if timeline.has_meter else None
    return {
        "meter_hours": latest and latest.hours,
        "meter_read_at": latest and latest.at,
        "hours_per_day": timeline.hours_per_day() if timeline.has_meter else None,
        "hours_set_aside": [reading.key for reading in timeline.set_aside],
    }
