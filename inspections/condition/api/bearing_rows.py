"""Bearings as the API gives them, in two queries and with no model or serializer per row.

bearing_fields.py describes the same shape for the schema, and a test holds the two together.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import orjson
from django.db.models import F, FloatField, QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from fleet.catalogue.spec import COLUMN_TYPES
from inspections.condition import labels
from inspections.condition.causes import named
from inspections.condition.rules.green import CONDITIONS, Standing, holding
from inspections.models import BearingStatus, Task
from inspections.upkeep.rules.schedule import task_status
from inspections.wear.rules.procedures import quantity_name
from slewlog.prepared import prepared

_REGISTERED = (
    "position",
    "maker",
    "designation",
    "origin",
    "serial",
    "duty",
    "amusement_ride",
    "preloaded",
    "fitted_new",
)


def _as_in_json(days: Sequence[str], numbers: Sequence[str]) -> dict[str, Cast]:
    """Columns that go straight into the answer. Making dates and decimals of them first would be wasted."""
    casts = {name: Cast(name, TextField()) for name in days} | {name: Cast(name, FloatField()) for name in numbers}
    return {f"json_{name.removeprefix('bearing__')}": cast for name, cast in casts.items()}


@prepared
def _statuses(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return BearingStatus.objects.filter(pk__in=ids).values(
        *("pk", "site_id", "bearing__machine_id", "rank", "green_from", "green_until", "overdue_at"),
        *("in_service", "serial_in_use_twice", "open_findings", "method", "wear_status", "reasons", "basis"),
        *("looser_than_maker", "measured_at", "limit_source", "point"),
        *("procedure_version__procedure", "procedure_version__number"),
        causes_as_text=Cast("stored_causes", TextField()),
        **{name: F(f"bearing__{name}") for name in (*_REGISTERED, "retired_reason", "design", "data")},
        **_as_in_json(
            days=("bearing__installed_on", "bearing__retired_on", "expected_on", "earliest_on"),
            numbers=("bearing__hours_at_installation", "wear_mm", "limit_mm"),
        ),
    )


@prepared
def _tasks(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Task.objects.filter(bearing_id__in=ids).values(
        *("bearing_id", "task", "soon_at", "overdue_at", "unknown_at", "done_before", "unrecorded"),
        *("every_hours", "every_months", "every_days", "hours_source", "calendar_source", "fixed_calendar"),
        **_as_in_json(days=("due_on", "projected_on", "last_done_on"), numbers=("due_hours",)),
    )


def bearing_rows(ids: Sequence[int], now: datetime) -> list[dict[str, Any]]:
    """In the order of `ids`, which the caller has checked that the user may see."""
    statuses = {status["pk"]: status for status in _statuses(ids)}
    our_default = _("Slewlog default")
    tasks = defaultdict(list)
    for task in _tasks(ids):
        tasks[task["bearing_id"]].append(_task(task, now, our_default))
    return [_bearing(statuses[pk], tasks[pk], now) for pk in ids if pk in statuses]


def _bearing(row: dict[str, Any], tasks: list[dict[str, Any]], now: datetime) -> dict[str, Any]:
    condition = Standing(CONDITIONS[row["rank"]], row["green_from"], row["green_until"]).at(now)
    causes = [] if condition == "ok" else named(row["pk"], holding(orjson.loads(row["causes_as_text"]), now))
    quantity = quantity_name(row["method"])
    return {
        "id": row["pk"],
        "site": row["site_id"],
        "machine": row["bearing__machine_id"],
        "condition": condition,
        "causes": [
            {"code": cause.code, "text": cause.text, "remedy": cause.remedy, "path": cause.path} for cause in causes
        ],
        "overdue": row["overdue_at"] <= now,
        **{name: row[name] for name in _REGISTERED},
        "installed_on": row["json_installed_on"],
        "hours_at_installation": row["json_hours_at_installation"],
        "retired_on": row["json_retired_on"],
        "retired_reason": row["retired_reason"],
        "design": row["design"] or None,
        "data": {name: COLUMN_TYPES[name](cell) for name, cell in row["data"].items()},
        "in_service": row["in_service"],
        "serial_in_use_twice": row["serial_in_use_twice"],
        "open_findings": row["open_findings"],
        "procedure": row["procedure_version__procedure"],
        "procedure_version": row["procedure_version__number"],
        "wear": {
            "method": None if quantity else row["method"],
            "quantity": quantity or None,
            "status": row["wear_status"],
            "provisional": bool(row["reasons"]),
            "reasons": row["reasons"],
            "wear_mm": row["json_wear_mm"],
            "limit_mm": row["json_limit_mm"],
            "basis": row["basis"],
            "looser_than_maker": row["looser_than_maker"],
            "measured_at": row["measured_at"],
            "expected_on": row["json_expected_on"],
            "earliest_on": row["json_earliest_on"],
            "source": row["limit_source"],
            "point": row["point"] or None,
            "action": str(labels.ACTIONS[condition]),
        },
        "tasks": tasks,
    }


def _task(row: dict[str, Any], now: datetime, our_default: str) -> dict[str, Any]:
    hours, months, days = row["every_hours"], row["every_months"], row["every_days"]
    return {
        "task": row["task"],
        "status": task_status(now, row["soon_at"], row["overdue_at"], row["unknown_at"]),
        "due_hours": row["json_due_hours"],
        "due_on": row["json_due_on"],
        "projected_on": row["json_projected_on"],
        "last_done_on": row["json_last_done_on"] if row["done_before"] else None,
        "no_record_yet": row["unrecorded"],
        "interval": {
            "hours": hours,
            "months": months,
            "days": days,
            "hours_source": (row["hours_source"] or our_default) if hours else None,
            "calendar_source": (row["calendar_source"] or our_default) if months or days else None,
            "fixed": row["fixed_calendar"],
        },
    }
