"""Whether alerts are getting through, for /healthz, `slewlog health` and the planners' strip."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Min, QuerySet
from django.utils import timezone

from inspections.models.mail import Message
from inspections.models.outbox import not_being_sent
from slewlog.prepared import prepared

PATIENCE = timedelta(minutes=10)


def alert_trouble() -> str:
    """Return `refused` or `late` if an alert is, and otherwise an empty string. It takes one query."""
    failed, queued = Message.State.FAILED.value, Message.State.QUEUED.value
    groups = _oldest_alerts([failed, queued] if settings.EMAIL_URL else [failed])
    if any(state == failed for state, _missed, _oldest in groups):
        return "refused"
    return "late" if any(missed or oldest <= timezone.now() - PATIENCE for _state, missed, oldest in groups) else ""


def note_missed_by_remind(began_at: datetime) -> None:
    """Count the alerts that this pass left waiting as late at once, because no other pass may follow it."""
    waiting = _alerts().filter(not_being_sent(), state=Message.State.QUEUED, created_at__lte=began_at)
    waiting.update(missed_by_remind=True)


@prepared
def _oldest_alerts(states: Sequence[str]) -> QuerySet[Any, Any]:
    rows = _alerts().filter(state__in=states).order_by()
    return rows.values_list("state", "missed_by_remind").annotate(oldest=Min("created_at"))


def _alerts() -> QuerySet[Message]:
    return Message.objects.filter(kind=Message.Kind.ALERT, recipient__is_active=True)
