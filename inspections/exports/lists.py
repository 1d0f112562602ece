"""The columns in which the fleet, the work plan, findings, spares and the outbox are exported."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.describe import basis_name
from fleet.exports.columns import CHUNK, Column, joined, on_clock_of
from inspections.condition import labels as condition_labels
from inspections.condition.causes import cause_sentences
from inspections.models import BearingStatus, Task
from inspections.planning import plan_list
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.describe import due_text
from inspections.wear import labels as wear_labels
from inspections.wear.labels import method_name

PLACE = [
    Column(_("Site"), "bearing.machine.site"),
    Column(_("Machine"), "bearing.machine"),
    Column(_("Position"), "bearing.position"),
]


def _condition(now: datetime) -> list[Column]:
    """Never the word alone: its marks go with it."""
    return [
        Column(_("Condition"), lambda row: condition_labels.STATUSES[_status(row).condition_at(now)]),
        Column(_("Provisional"), lambda row: _status(row).provisional),
        Column(_("Looser than maker's limit"), lambda row: _status(row).looser_than_maker),
    ]


def _causes(now: datetime) -> Column:
    return Column(_("Concerns"), lambda row: " ".join(cause_sentences(_status(row), now)))


def _status(row: Any) -> BearingStatus:
    return row if isinstance(row, BearingStatus) else row.bearing.status


def fleet_columns(now: datetime) -> list[Column]:
    """For statuses, with their bearings' tasks prefetched."""

    def overdue(status: BearingStatus) -> str:
        return joined(
            upkeep_labels.TASKS[task.task] for task in status.bearing.tasks.all() if task.status_at(now) == "overdue"
        )

    def next_task(status: BearingStatus) -> Any:
        dated: list[Any] = [task for task in status.bearing.tasks.all() if task.first_due_on]
        return min(dated, key=lambda task: task.first_due_on, default=None)

    def share(status: BearingStatus) -> int | None:
        # Rounded down, so that 99.6 % never reads as a limit reached.
        return int(status.share * 100 + 1e-9) if status.limit_mm and status.wear_mm is not None else None

    return [
        *PLACE,
        *_condition(now),
        Column(_("Action"), lambda status: condition_labels.ACTIONS[status.condition_at(now)]),
        _causes(now),
        Column(_("Open findings"), "open_findings"),
        Column(_("Maker"), "bearing.maker"),
        Column(_("Designation"), "bearing.designation"),
        Column(_("Serial number"), "bearing.serial"),
        Column(_("Amusement ride"), "bearing.amusement_ride"),
        Column(_("Method"), lambda status: method_name(status.method)),
        Column(_("Wear"), "wear_mm", "wear"),
        Column(_("Limit"), "limit_mm", "wear"),
        Column(_("Limit used (%)"), share),
        Column(_("Basis"), lambda status: basis_name(status.basis, status.limit_source)),
        Column(_("Source of the limit"), "limit_source"),
        Column(_("Measured at"), lambda status: on_clock_of(status.bearing.machine.site, status.measured_at)),
        Column(_("Limit if wear keeps speeding up"), "earliest_on"),
        Column(_("Overdue"), overdue),
        Column(_("Meter not read"), lambda status: any(now >= task.unknown_at for task in status.bearing.tasks.all())),
        Column(_("Next task"), lambda status: (task := next_task(status)) and upkeep_labels.TASKS[task.task]),
        Column(_("Due on"), lambda status: (task := next_task(status)) and task.first_due_on),
        Column(_("Limit at the present rate"), "expected_on"),
        Column(
            _("Why provisional"),
            lambda status: " ".join(str(wear_labels.PROVISIONAL_REASONS[reason]) for reason in status.reasons),
        ),
    ]


def plan_rows(tasks: QuerySet[Task], now: datetime) -> Iterator[Task]:
    """In the order of the plan's visits."""
    order = list(plan_list.visit_order(tasks, now))
    for first in range(0, len(order), CHUNK):
        for visit in plan_list.visits(tasks, order[first : first + CHUNK], now):
            yield from visit.tasks


def plan_columns(now: datetime) -> list[Column]:
    return [
        *PLACE,
        Column(_("Task"), lambda task: f"{task.title} {task.occasion}".strip()),
        Column(_("Status"), lambda task: upkeep_labels.TASK_STATUSES[task.status_at(now)]),
        Column(_("Due"), lambda task: due_text(task, now)),
        Column(_("Due by"), "due_on"),
        Column(_("Due at meter"), "due_hours", "hours"),
        Column(_("Hours expected on"), "projected_on"),
        Column(_("Assigned to"), "assignee"),
        Column(_("Deferred to"), lambda task: task.deferral and task.deferral.until),
        Column(_("Reason for deferring"), lambda task: task.deferral and task.deferral.reason),
        Column(_("Laid up since"), lambda task: task.lay_up and task.lay_up.since),
        *_condition(now),
        _causes(now),
    ]


OPEN_FINDINGS = [
    *PLACE,
    Column(_("State"), lambda finding: _("Stop") if finding.stops else _("Open")),
    Column(_("Finding"), "about.label"),
    Column(_("Found at"), lambda finding: on_clock_of(finding.bearing.machine.site, finding.found_at)),
    Column(_("Details"), "detail"),
    Column(_("Remedy"), lambda finding: finding.remedy or finding.about.action),
    Column(_("Deadline"), "deadline"),
]
SPARES = [
    Column(_("Site"), "site"),
    Column(_("Maker"), "maker"),
    Column(_("Designation"), "designation"),
    Column(_("Serial number"), "serial"),
    Column(_("Where it is kept"), "location"),
    Column(_("Preservation"), lambda spare: upkeep_labels.TASK_STATUSES[spare.status]),
    Column(_("Lasts until"), "lasts_until"),
    Column(_("Source"), lambda spare: spare.until_source or _("Entered")),
]


def outbox_columns(zone: ZoneInfo) -> list[Column]:
    return [
        Column(_("Written at"), lambda mail: mail.created_at.astimezone(zone)),
        Column(_("Kind"), lambda mail: mail.get_kind_display()),
        Column(_("Subject"), "subject"),
        Column(_("To"), "recipient"),
        Column(_("Email"), "address"),
        Column(_("State"), lambda mail: mail.get_state_display()),
        Column(_("Attempts"), "attempts"),
        Column(_("Last error"), "last_error"),
    ]
