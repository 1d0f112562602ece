"""A planner's week in the demo fleet."""

from datetime import timedelta

from django.utils import timezone

from fleet.models import Machine, Role, User
from inspections.models import Task
from inspections.models.findings import Finding, only_open
from inspections.planning.operations.decisions import assign_task, defer_task, set_central_lubrication
from inspections.planning.operations.lay_ups import lay_up_machine
from inspections.planning.operations.urgent import assign_urgent_work
from inspections.upkeep.operations.services import record_service
from inspections.upkeep.rules.intervals import (
    BOLT_CHECK,
    GEAR_LUBRICATION,
    GREASING_TASKS,
    SEAL_CHECK,
    WEAR_MEASUREMENT,
)

ASSIGNED = (("GC-03", BOLT_CHECK), ("LLC-05", BOLT_CHECK), ("R-01", WEAR_MEASUREMENT), ("R-02", SEAL_CHECK))


def add_planning(users: dict[str, User]) -> None:
    """Call it after the fleet's batch has ended: it needs the stored tasks."""
    planner, technician = users[Role.PLANNER], users[Role.TECHNICIAN]
    for tag, name in ASSIGNED:
        assign_task(planner, _task(tag, name).bearing, task=name, assignee=technician)

    worn = _task("GC-03", BOLT_CHECK).bearing
    assign_urgent_work(planner, worn, assignee=planner, deadline=worn.machine.site.today() + timedelta(days=21))
    for finding in only_open(Finding.objects.filter(bearing__machine__tag="LLC-05")):
        assign_urgent_work(planner, finding.bearing, finding=finding, assignee=technician)

    late = _task("PC-07", GEAR_LUBRICATION)
    until = late.site.today() + timedelta(days=5)
    defer_task(planner, late.bearing, task=late.task, until=until, reason="Jetty closed for dredging (synthetic)")

    central = _task("MHC-02", GEAR_LUBRICATION).bearing
    set_central_lubrication(planner, central, raceway=True, gear=True, source="Crane manual, section 5 (synthetic)")

    ride = Machine.objects.get(tag="R-03")
    lay_up_machine(planner, ride, since=ride.site.today(), reason="Closed for repainting (synthetic)")
    for task in list(Task.objects.filter(bearing__machine=ride, task__in=GREASING_TASKS)):
        record_service(technician, task.bearing, task=task.task, done_at=timezone.now(), note="For the lay-up")


def _task(tag: str, name: str) -> Task:
    return Task.objects.get(bearing__machine__tag=tag, task=name)
