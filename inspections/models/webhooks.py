"""Other systems that are told of events, and their part of the outbox."""

from urllib.parse import urlsplit

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing
from inspections.models.outbox import Outgoing

EVENTS = {
    "condition.changed": _("A bearing's condition changes"),
    "task.overdue": _("Work becomes overdue"),
    "finding.opened": _("A finding is opened"),
    "report.signed": _("A report is signed"),
}


class Webhook(models.Model):
    audit_kind = "connection"

    name = models.CharField(max_length=100, blank=True)
    url = models.CharField(max_length=1000)
    events = models.JSONField()
    enabled = models.BooleanField(default=True)
    encrypted_secret = models.TextField(editable=False)

    error = models.TextField(blank=True, editable=False)  # of the latest attempt
    error_since = models.DateTimeField(null=True, editable=False)
    failing = models.BooleanField(default=False, editable=False)  # the error has lasted, and the admins were mailed
    resting_until = models.DateTimeField(null=True, editable=False)  # its server gave no answer, or asked for a pause

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        """The rest of an address is often a secret of its own, so mail and the audit log get only the host."""
        return self.name or urlsplit(self.url).hostname or ""

    def get_absolute_url(self) -> str:
        return reverse("webhook", args=[self.pk])

    @property
    def state(self) -> str:
        if not self.enabled:
            return "paused"
        return "failing" if self.failing else "waiting" if self.error else "ok"


class Delivery(Outgoing):
    """One event for one webhook."""

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    message_id = models.CharField(max_length=40)
    event = models.CharField(max_length=40)
    subject = models.TextField()
    body = models.TextField()  # exactly as it is signed and sent

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["state", "id"], name="delivery_by_state")]


class ToldOfBearing(models.Model):
    """What the webhooks last heard of a bearing. It is kept only while one of them is switched on."""

    bearing = models.OneToOneField(Bearing, models.CASCADE, primary_key=True, related_name="+")
    condition = models.CharField(max_length=20)
    overdue = models.JSONField(default=list)  # each task with the day it was last done
    look_again_at = models.DateTimeField(db_index=True)  # when time alone may next change either
    # An import or an upgrade has changed it, and the summary has yet to go out.
    awaits_summary = models.BooleanField(default=False, db_index=True)
    condition_before_summary = models.CharField(max_length=20, blank=True)
