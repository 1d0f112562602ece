"""The outbox, and what each person wants in it."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing, User
from inspections.models.outbox import Outgoing


class Message(Outgoing):
    """One mail to one person."""

    class Kind(models.IntegerChoices):
        """In the order of sending."""

        ALERT = 1, _("Alert")
        TEST = 2, _("Test")
        ESCALATION = 3, _("Escalation")
        DIGEST = 4, _("Digest")
        REPORT = 5, _("Report")
        CONNECTION = 9, _("Feed or webhook")

    key = models.CharField(max_length=200, unique=True)
    kind = models.PositiveSmallIntegerField(choices=Kind)
    recipient = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    address = models.CharField(max_length=254)  # as of the latest attempt
    subject = models.CharField(max_length=250)
    text = models.TextField()
    html = models.TextField()
    attachments = models.JSONField(default=list)  # paths in the default storage
    message_id = models.CharField(max_length=320)

    # The out-of-operation state that an alert reports, cleared when the bearing leaves it.
    bearing = models.ForeignKey(Bearing, models.PROTECT, null=True, related_name="+")
    alarm = models.CharField(max_length=20, blank=True)

    missed_by_remind = models.BooleanField(default=False)  # `slewlog remind` left this alert waiting

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["state", "kind", "id"], name="message_by_state"),
            models.Index(fields=["recipient", "kind", "created_at"], name="message_by_recipient"),
        ]

    def get_absolute_url(self) -> str:
        return reverse("mail-message", args=[self.pk])


class MailPreferences(models.Model):
    class Digest(models.TextChoices):
        DAILY = "daily", _("Every day")
        WEEKLY = "weekly", _("Every week")
        OFF = "off", _("Never")

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="mail_preferences")
    digest = models.CharField(max_length=10, choices=Digest, blank=True)  # blank follows the role
    only_my_work = models.BooleanField(default=False)  # the digest keeps to what is assigned to this person
    hour = models.PositiveSmallIntegerField(default=7)
    weekday = models.PositiveSmallIntegerField(default=0)  # Monday
    time_zone = models.CharField(max_length=64, blank=True)  # blank follows the first site
    wear_alerts = models.BooleanField(default=True)
    loosening_alerts = models.BooleanField(default=True)
    escalations = models.BooleanField(default=True)
    escalate_after_days = models.PositiveSmallIntegerField(default=7)
    monthly_fleet_report = models.BooleanField(default=False)
    nothing_due_at = models.DateTimeField(null=True, editable=False)  # when a digest was last found empty


class EscalatedWork(models.Model):
    """This person has been told of this occurrence of a task."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    bearing = models.ForeignKey(Bearing, models.CASCADE, related_name="+", db_index=False)
    task = models.CharField(max_length=30)
    last_done_on = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint("user", "bearing", "task", "last_done_on", name="escalated_once")]
