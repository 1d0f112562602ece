"""Whether alerts are getting through, for /healthz, `slewlog health` and the planners' strip."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import timezone

from inspections.models.mail import Message
from inspections.models.outbox import not_being_sent

PATIENCE = timedelta(minutes=10)


def alert_trouble() -> str:
    """Return `refused` or `late` if an alert is, and otherwise an empty string. It takes one query."""
    undelivered = Q(state=Message.State.FAILED)
    if settings.EMAIL_URL:
        late = Q(created_at__lte=timezone.now() - PATIENCE) | Q(missed_by_remind=True)
        undelivered |= Q(late, state=Message.State.QUEUED)
    states = set(_alerts().filter(undelivered).order_by().values_list("state", flat=True).distinct())
    return "refused" if Message.State.FAILED in states else "late" if states else ""


def note_missed_by_remind(began_at: datetime) -> None:
    """Count the alerts that this pass left waiting as late at once, because no other pass may follow it."""
    waiting = _alerts().filter(not_being_sent(), state=Message.State.QUEUED, created_at__lte=began_at)
    waiting.update(missed_by_remind=True)


def _alerts() -> QuerySet[Message]:
    return Message.objects.filter(kind=Message.Kind.ALERT, recipient__is_active=True)
