"""Adds records, voidings and changes of a bearing's registration to their machine's hash chain."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache
from typing import Any

from django.db import models
from django.utils import timezone

from fleet.models import Bearing, Record
from fleet.models.ledger import Chain, Link
from fleet.rules.chain import Head, digest_of, extended
from slewlog.bulk import insert_many
from slewlog.prepared import prepared

RECORDED, VOIDED, REGISTERED = "recorded", "voided", "registered"
VOIDING = ("voided_at", "voided_by_id", "void_reason")
_UNSET = object()


@prepared
def _heads(machine_ids: Sequence[int]) -> models.QuerySet[Any, Any]:
    return Chain.objects.filter(pk__in=machine_ids).values_list("length", "digest")


def chain_head(machine_id: int) -> Head:
    return next((Head(*stored) for stored in _heads([machine_id])), Head())


@cache
def _defaults(model: type[models.Model]) -> dict[str, Any]:
    return {
        field.attname: _UNSET if callable(field.default) and field.default not in (dict, list) else field.get_default()
        for field in model._meta.concrete_fields
        if field.attname not in VOIDING
    }


def content_digest(row: Record | Bearing, action: str) -> str:
    """Fields at their default are left out, so that adding a field later alters no digest."""
    if action == VOIDED:
        return digest_of([getattr(row, name) for name in VOIDING])
    values = ((name, getattr(row, name), default) for name, default in _defaults(type(row)).items())
    content = {name: value for name, value, default in values if value != default}
    return digest_of(content | (row.parts() if isinstance(row, Record) else {}))


def seal(machine_id: int, records: Iterable[Record]) -> None:
    """Add the records to the machine's chain. Call it with the machine locked, once the records are final."""
    _append(machine_id, [(record, RECORDED, record.received_at) for record in records])


def seal_voiding(machine_id: int, records: Iterable[Record]) -> None:
    _append(machine_id, [(record, VOIDED, record.voided_at or timezone.now()) for record in records])


def seal_registration(bearing: Bearing) -> None:
    """Maker, designation and use decide the limit, so they are chained too."""
    _append(bearing.machine_id, [(bearing, REGISTERED, timezone.now())])


def _append(machine_id: int, events: list[tuple[Any, str, datetime]]) -> None:
    head, links = chain_head(machine_id), []
    for row, action, at in events:
        facts: dict[str, Any] = {"action": action, "kind": row._meta.model_name, "subject": str(row.pk), "at": at}
        facts |= {"machine_id": machine_id, "content": content_digest(row, action)}
        head = extended(head, **facts)
        links.append(Link(number=head.length, digest=head.digest, **facts))
    insert_many(links)
    insert_many([Chain(machine_id=machine_id, **head._asdict())], replacing_by=["machine"])
