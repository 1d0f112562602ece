"""A bearing as the API gives it, written as JSON when its status is stored and finished when it is read.

What depends on the clock, the reader's language or an id is left out, or left as a gap. A gap is a control
character: JSON escapes those, so nothing that a user types can pass for one.
api/bearing_fields.py describes the same shape for the schema, and a test holds the two together.
"""

import json
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _

from fleet.catalogue.spec import COLUMN_TYPES
from fleet.models import Bearing
from inspections import labels
from inspections.models import BearingStatus, Task
from inspections.rules.condition import CONDITIONS
from inspections.rules.schedule import task_status

# What `finished` takes for each bearing.
COLUMNS = ("bearing_id", "site_id", "machine_id", "rank", "turns", "document")

_GAP, _OUR_DEFAULT = "\x01", "\x02"
_REGISTERED = (
    *("position", "maker", "designation", "origin", "serial", "duty", "amusement_ride", "preloaded"),
    *("installed_on", "hours_at_installation", "retired_on", "retired_reason"),
)


def _plain(value: date | Decimal) -> str | float:
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat().replace("+00:00", "Z")
    return value.isoformat() if isinstance(value, date) else float(value)


_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_plain).encode


def written(bearing: Bearing, status: BearingStatus, tasks: dict[str, Any]) -> tuple[str, list[Any]]:
    """The `document` and `turns` of a status. `tasks` are those of the bearing's assessment."""
    in_order = sorted(tasks.items(), key=lambda pair: pair[1].due.overdue_at)
    registered = {name: getattr(bearing, name) for name in _REGISTERED} | {
        "design": bearing.design or None,
        "data": {name: COLUMN_TYPES[name](cell) for name, cell in bearing.data.items()},
        "in_service": status.in_service,
        "open_findings": status.open_findings,
    }
    wear = {
        "status": status.wear_status,
        "provisional": status.provisional,
        "reasons": status.reasons,
        "wear_mm": _as_stored(BearingStatus, "wear_mm", status.wear_mm),
        "limit_mm": _as_stored(BearingStatus, "limit_mm", status.limit_mm),
        "basis": status.basis,
        "source": status.limit_source,
        "looser_than_maker": status.looser_than_maker,
        "method": status.method,
        "point": status.point or None,
        "measured_at": status.measured_at,
        "expected_on": status.expected_on,
        "earliest_on": status.earliest_on,
    }
    listed = ",".join(_task(name, planned) for name, planned in in_order)
    document = f'{_members(registered)},"wear":{{{_members(wear)},"action":{_GAP}}},"tasks":[{listed}]'
    dues = [planned.due for _name, planned in in_order]
    moments = [[due.soon_at.timestamp(), due.overdue_at.timestamp(), due.unknown_at.timestamp()] for due in dues]
    return document, [status.doubt_at.timestamp(), *moments]


def finished(rows: Iterable[tuple[Any, ...]], now: datetime) -> Iterator[str]:
    """The JSON object of each row of COLUMNS, as things stand at `now`."""
    clock: Any = now.timestamp()
    ours = _json(_("Slewlog default"))
    actions: dict[str, str] = {}
    for pk, site, machine, rank, (doubt_at, *tasks), document in rows:
        condition = "attention" if CONDITIONS[rank] == "ok" and clock >= doubt_at else CONDITIONS[rank]
        if condition not in actions:
            actions[condition] = _json(str(labels.ACTIONS[condition]))
        statuses = [task_status(clock, *moments) for moments in tasks]
        pieces = document.replace(_OUR_DEFAULT, ours).split(_GAP)
        fillings = [actions[condition], *statuses, ""]
        rest = "".join([piece + filling for piece, filling in zip(pieces, fillings, strict=True)])
        overdue = "true" if "overdue" in statuses else "false"
        yield f'{{"id":{pk},"site":{site},"machine":{machine},"condition":"{condition}","overdue":{overdue},{rest}}}'


def without_tasks(document: str) -> str:
    return document.partition(',"tasks":[')[0]


def _task(name: str, planned: Any) -> str:
    due, interval = planned.due, planned.interval
    dates = {
        "due_hours": _as_stored(Task, "due_hours", due.due_hours),
        "due_on": due.due_on,
        "projected_on": due.projected_on,
        "last_done_on": due.last_done_on if planned.done_before else None,
    }
    every = {"hours": interval.hours, "months": interval.months, "days": interval.days}
    by_hours = _source(interval.hours_source) if interval.hours else "null"
    by_calendar = _source(interval.calendar_source) if interval.months or interval.days else "null"
    return (
        f'{{"task":"{name}","status":"{_GAP}",{_members(dates)},'
        f'"interval":{{{_members(every)},"hours_source":{by_hours},"calendar_source":{by_calendar}}}}}'
    )


def _source(source: str) -> str:
    return _json(str(source)) if source else _OUR_DEFAULT


def _members(values: dict[str, Any]) -> str:
    return _json(values)[1:-1]


def _as_stored(model: type[Model], column: str, value: Decimal | None) -> Decimal | None:
    field: Any = model._meta.get_field(column)
    return None if value is None else round(Decimal(value), field.decimal_places)
