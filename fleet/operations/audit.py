"""Notes who changed a bearing, an interval, a machine, a site or a person, in the transaction of the change."""

from decimal import Decimal
from typing import Any

from django.db import models

from fleet.models import Bearing, Machine, Site, User
from fleet.models.ledger import AuditEntry
from slewlog.numbers import plain

_LEFT_OUT = {"id", "password", "last_login", "date_joined", "is_staff", "is_superuser", "origin", "design"}
_OF_A_RECORD = {"recorded_by", "received_at", "voided_at", "voided_by"}
State = dict[str, Any]


def state_of(row: models.Model) -> State:
    fields = (field for field in row._meta.fields if field.editable and field.name not in _LEFT_OUT | _OF_A_RECORD)
    state = {field.name: _plain(getattr(row, field.name)) for field in fields}
    if isinstance(row, User):
        state["sites"] = ", ".join(row.sites.values_list("name", flat=True))
    return state


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return ", ".join(f"{name} {item}" for name, item in sorted(value.items()))
    if isinstance(value, Decimal):
        return plain(value)
    return "" if value is None else value if isinstance(value, bool) else str(value)


def note_added(user: User | None, row: models.Model) -> None:
    _note(user, row, "added", {name: ["", value] for name, value in state_of(row).items() if value != ""})


def note_changed(user: User | None, row: models.Model, before: State, action: str = "changed", **details: str) -> None:
    """`before` is the row's `state_of` from before the change. Saving without a change is not noted."""
    if changes := {name: [before[name], value] for name, value in state_of(row).items() if value != before[name]}:
        _note(user, row, action, changes | {name: ["", text] for name, text in details.items()})


def note_event(user: User | None, row: models.Model, action: str, **details: Any) -> None:
    _note(user, row, action, {name: ["", _plain(value)] for name, value in details.items()})


def _note(user: User | None, row: Any, action: str, changes: dict[str, list]) -> None:
    kind = {Bearing: "bearing", Machine: "machine", Site: "site"}.get(row.__class__, "interval")
    if isinstance(row, User):
        kind, site_id, name = "person", None, row.username
    elif getattr(row, "audit_kind", "") == "connection":
        kind, site_id, name = "connection", None, str(row)
    else:
        place = (row.bearing or row.site) if kind == "interval" else row
        owner = getattr(place, "machine", place)
        site_id, name = getattr(owner, "site_id", owner.pk), str(place)
    AuditEntry.objects.create(
        by=user, site_id=site_id, kind=kind, subject_id=row.pk, subject=name, action=action, changes=changes
    )
