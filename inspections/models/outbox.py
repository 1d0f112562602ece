"""What mail and webhooks share: a row that is written with its cause, leased to one sender, and retried."""

from datetime import datetime, timedelta
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

LONGEST_WAIT_SECONDS = 3600


def retry_wait(attempts: int) -> timedelta:
    doubled = settings.SLEWLOG_MAIL_RETRY_SECONDS * 2 ** min(attempts - 1, 20)
    return timedelta(seconds=min(doubled, LONGEST_WAIT_SECONDS))


def not_being_sent() -> Q:
    return Q(leased_until=None) | Q(leased_until__lte=timezone.now())


class Outgoing(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Refused")
        DROPPED = "dropped", _("Not needed")

    created_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    attempts = models.PositiveIntegerField(default=0)
    retry_at = models.DateTimeField(null=True)
    leased_until = models.DateTimeField(null=True)
    last_error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True)

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True

    @classmethod
    def ready(cls, *, ignore_back_off: bool = False) -> QuerySet[Self]:
        """Select those that wait and that no sender holds."""
        free = cls.objects.filter(not_being_sent(), state=cls.State.QUEUED)
        return free if ignore_back_off else free.filter(Q(retry_at=None) | Q(retry_at__lte=timezone.now()))

    def lease(self, **changes: Any) -> bool:
        """Take it for one attempt, unless another sender has done so since it was read."""
        changes["leased_until"] = timezone.now() + timedelta(seconds=settings.SLEWLOG_MAIL_LEASE_SECONDS)
        if not self._as_read().filter(not_being_sent()).update(attempts=F("attempts") + 1, **changes):
            return False
        vars(self).update(changes, attempts=self.attempts + 1)
        return True

    def mark_sent(self) -> None:
        self.state = self.State.SENT
        done = {"sent_at": timezone.now(), "leased_until": None, "retry_at": None, "last_error": ""}
        type(self).objects.filter(pk=self.pk).update(state=self.state, **done)

    def postpone(self, why: str, at_least_seconds: float = 0) -> datetime:
        retry_at = timezone.now() + max(retry_wait(self.attempts), timedelta(seconds=at_least_seconds))
        self._as_read().update(leased_until=None, retry_at=retry_at, last_error=why)
        return retry_at

    def end_unsent(self, state: str, why: str) -> None:
        self.state = state
        self._as_read().update(state=state, leased_until=None, retry_at=None, last_error=why)

    def _as_read(self) -> QuerySet[Self]:
        """Select this row, or nothing once another sender has claimed it."""
        return type(self).objects.filter(pk=self.pk, state=self.State.QUEUED, attempts=self.attempts)
