"""Bearings as the API gives them, in two queries and with no serializer per row.

bearing_fields.py describes the same shape for the schema, and a test holds the two together.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import F
from django.utils.translation import gettext as _

from fleet.catalogue.spec import COLUMN_TYPES
from inspections.condition import labels
from inspections.condition.causes import causes_now
from inspections.models import BearingStatus, Task
from inspections.upkeep.rules.schedule import task_status
from inspections.wear.rules.procedures import quantity_name

_REGISTERED = (
    *("position", "maker", "designation", "origin", "serial", "duty", "amusement_ride", "preloaded", "fitted_new"),
    *("installed_on", "hours_at_installation", "retired_on", "retired_reason"),
)
_WEAR = (
    *("provisional", "reasons", "wear_mm", "limit_mm", "basis", "looser_than_maker"),
    *("measured_at", "expected_on", "earliest_on"),
)
_TASK_COLUMNS = (
    *("bearing_id", "task", "soon_at", "overdue_at", "unknown_at", "due_hours", "due_on", "projected_on"),
    *("last_done_on", "done_before", "unrecorded", "every_hours", "every_months", "every_days"),
    *("hours_source", "calendar_source", "fixed_calendar"),
)


def bearing_rows(ids: Sequence[int], now: datetime) -> list[dict[str, Any]]:
    """In the order of `ids`, which the caller has checked that the user may see."""
    version = {"procedure": F("procedure_version__procedure"), "version_number": F("procedure_version__number")}
    statuses = BearingStatus.objects.select_related("bearing").annotate(**version).in_bulk(ids)
    our_default = _("Slewlog default")
    tasks = defaultdict(list)
    for task in Task.objects.filter(bearing_id__in=ids).values_list(*_TASK_COLUMNS, named=True):
        tasks[task.bearing_id].append(_task(task, now, our_default))
    return [_bearing(statuses[pk], tasks[pk], now) for pk in ids if pk in statuses]


def _bearing(status: Any, tasks: list[dict[str, Any]], now: datetime) -> dict[str, Any]:
    bearing, condition = status.bearing, status.condition_at(now)
    quantity = quantity_name(status.method)
    return {
        "id": bearing.pk,
        "site": status.site_id,
        "machine": bearing.machine_id,
        "condition": condition,
        "causes": [
            {"code": cause.code, "text": cause.text, "remedy": cause.remedy, "path": cause.path}
            for cause in causes_now(status, now)
        ],
        "overdue": status.overdue_at <= now,
        **{name: getattr(bearing, name) for name in _REGISTERED},
        "design": bearing.design or None,
        "data": {name: COLUMN_TYPES[name](cell) for name, cell in bearing.data.items()},
        "in_service": status.in_service,
        "serial_in_use_twice": status.serial_in_use_twice,
        "open_findings": status.open_findings,
        "procedure": status.procedure,
        "procedure_version": status.version_number,
        "wear": {
            "method": None if quantity else status.method,
            "quantity": quantity or None,
            "status": status.wear_status,
            **{name: getattr(status, name) for name in _WEAR},
            "source": status.limit_source,
            "point": status.point or None,
            "action": str(labels.ACTIONS[condition]),
        },
        "tasks": tasks,
    }


def _task(task: Any, now: datetime, our_default: str) -> dict[str, Any]:
    return {
        "task": task.task,
        "status": task_status(now, task.soon_at, task.overdue_at, task.unknown_at),
        "due_hours": task.due_hours,
        "due_on": task.due_on,
        "projected_on": task.projected_on,
        "last_done_on": task.last_done_on if task.done_before else None,
        "no_record_yet": task.unrecorded,
        "interval": {
            "hours": task.every_hours,
            "months": task.every_months,
            "days": task.every_days,
            "hours_source": (task.hours_source or our_default) if task.every_hours else None,
            "calendar_source": (task.calendar_source or our_default) if task.every_months or task.every_days else None,
            "fixed": task.fixed_calendar,
        },
    }
