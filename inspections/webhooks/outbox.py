"""Events are written here in the transaction of their cause, and sent later by delivery.py."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from uuid import uuid4

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import QuerySet
from django.utils import timezone

from inspections.background.wake import wake_slow
from inspections.models.webhooks import Delivery, Webhook
from slewlog.prepared import prepared_whole


class Event(NamedTuple):
    type: str
    subject: str  # for the admins' list
    data: dict[str, Any]


@prepared_whole
def listeners() -> QuerySet[Any, Any]:
    return Webhook.objects.filter(enabled=True).only("events")


def queue(webhooks: Sequence[Webhook], event: Event) -> list[Delivery]:
    now, message_id = timezone.now(), f"msg_{uuid4().hex}"
    body = json.dumps({"type": event.type, "timestamp": now, "data": event.data}, cls=DjangoJSONEncoder)
    content = {"message_id": message_id, "event": event.type, "subject": event.subject, "body": body}
    if webhooks:
        wake_slow()
    return Delivery.objects.bulk_create(Delivery(webhook=webhook, **content) for webhook in webhooks)


def publish(webhooks: Sequence[Webhook], events: Iterable[Event], *, topic: str = "") -> None:
    """Queue each event for the webhooks that have chosen its type, or the `topic` that it comes under."""
    for event in events:
        queue([webhook for webhook in webhooks if (topic or event.type) in webhook.events], event)
