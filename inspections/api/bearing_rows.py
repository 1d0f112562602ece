"""Bearings as the API gives them: plain values from the stored statuses and tasks, with no serializer per row.

bearing_fields.py describes the same shape for the schema, and a test holds the two together.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.catalogue.spec import COLUMN_TYPES
from inspections import labels
from inspections.models import Task
from inspections.rules.condition import CONDITIONS
from inspections.rules.schedule import task_status

_REGISTERED = {
    name: f"bearing__{name}"
    for name in (
        *("machine", "position", "maker", "designation", "origin", "serial", "duty", "amusement_ride", "preloaded"),
        *("installed_on", "hours_at_installation", "retired_on", "retired_reason"),
    )
}
_STORED = (
    *("bearing_id", "site_id", "in_service", "rank_now", "overdue_at", "bearing__design", "bearing__data"),
    *("method", "wear_status", "reasons", "wear_mm", "limit_mm", "point", "basis", "limit_source"),
    *("open_findings", "looser_than_maker", "measured_at", "expected_on", "earliest_on"),
)
_TASK = (
    *("bearing_id", "task", "due_hours", "due_on", "projected_on", "last_done_on", "done_before"),
    *("soon_at", "overdue_at", "unknown_at"),
    *("every_hours", "every_months", "every_days", "hours_source", "calendar_source"),
)


def stored_values(ranked: QuerySet[Any]) -> QuerySet[Any]:
    """`ranked` is statuses that have been through `with_rank`."""
    return ranked.values(*_STORED, *_REGISTERED.values())


def bearing_rows(stored: Sequence[dict[str, Any]], now: datetime) -> list[dict[str, Any]]:
    """One more query, however many rows of `stored_values` there are."""
    tasks = _tasks([row["bearing_id"] for row in stored], now)
    actions = {rank: str(labels.ACTIONS[CONDITIONS[rank]]) for rank in {row["rank_now"] for row in stored}}
    return [
        {
            "id": row["bearing_id"],
            "site": row["site_id"],
            **{name: row[column] for name, column in _REGISTERED.items()},
            "design": row["bearing__design"] or None,
            "data": {name: COLUMN_TYPES[name](cell) for name, cell in row["bearing__data"].items()},
            "in_service": row["in_service"],
            "condition": CONDITIONS[row["rank_now"]],
            "overdue": row["overdue_at"] <= now,
            "open_findings": row["open_findings"],
            "wear": {
                "status": row["wear_status"],
                "provisional": bool(row["reasons"]),
                "reasons": row["reasons"],
                "wear_mm": row["wear_mm"],
                "limit_mm": row["limit_mm"],
                "basis": row["basis"],
                "source": row["limit_source"],
                "looser_than_maker": row["looser_than_maker"],
                "method": row["method"],
                "point": row["point"] or None,
                "measured_at": row["measured_at"],
                "action": actions[row["rank_now"]],
                "expected_on": row["expected_on"],
                "earliest_on": row["earliest_on"],
            },
            "tasks": tasks[row["bearing_id"]],
        }
        for row in stored
    ]


def _tasks(bearing_ids: list[int], now: datetime) -> dict[int, list[dict[str, Any]]]:
    ours = _("Slewlog default")
    tasks = defaultdict(list)
    for row in Task.objects.filter(bearing_id__in=bearing_ids).values_list(*_TASK, named=True):
        by_calendar = row.every_months or row.every_days
        tasks[row.bearing_id].append(
            {
                "task": row.task,
                "status": task_status(now, row.soon_at, row.overdue_at, row.unknown_at),
                "due_hours": row.due_hours,
                "due_on": row.due_on,
                "projected_on": row.projected_on,
                "last_done_on": row.last_done_on if row.done_before else None,
                "interval": {
                    "hours": row.every_hours,
                    "months": row.every_months,
                    "days": row.every_days,
                    "hours_source": (row.hours_source or ours) if row.every_hours else None,
                    "calendar_source": (row.calendar_source or ours) if by_calendar else None,
                },
            }
        )
    return tasks
