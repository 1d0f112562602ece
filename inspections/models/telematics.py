"""Feeds of operating hours, and what each last said about each machine."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models import Machine


class MeterFeed(models.Model):
    """An ISO 15143-3 fleet snapshot. Which of its log-in fields are filled decides how Slewlog logs in."""

    audit_kind = "connection"

    name = models.CharField(max_length=100)
    url = models.CharField(max_length=1000)
    enabled = models.BooleanField(default=True)
    username = models.CharField(max_length=200, blank=True)
    token_url = models.CharField(max_length=1000, blank=True)
    client_id = models.CharField(max_length=200, blank=True)
    scope = models.CharField(max_length=500, blank=True)
    encrypted_password = models.TextField(blank=True, editable=False)
    encrypted_client_secret = models.TextField(blank=True, editable=False)

    next_pull_at = models.DateTimeField(default=timezone.now, editable=False)
    tried_at = models.DateTimeField(null=True, editable=False)
    pulled_at = models.DateTimeField(null=True, editable=False)  # when it was last read to its end
    error = models.TextField(blank=True, editable=False)  # of the latest try
    error_since = models.DateTimeField(null=True, editable=False)
    failing = models.BooleanField(default=False, editable=False)  # the error will not pass, or has not
    failure_mailed = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("meter-feed", args=[self.pk])

    @property
    def state(self) -> str:
        if not self.enabled:
            return "paused"
        if self.error:
            return "failing" if self.failing else "waiting"
        return "ok" if self.pulled_at else "new"


class FeedRow(models.Model):
    class State(models.TextChoices):
        UNMATCHED = "unmatched", _("No machine yet")
        OK = "ok", _("Up to date")
        WAITING = "waiting", _("No new hours")
        NOT_TAKEN = "not_taken", _("Not taken")
        AMBIGUOUS = "ambiguous", _("Unclear match")
        CONTRADICTION = "contradiction", _("Contradiction")
        QUIET = "quiet", _("Gone quiet")

    PROBLEMS = (State.AMBIGUOUS, State.CONTRADICTION, State.QUIET)

    feed = models.ForeignKey(MeterFeed, models.CASCADE, related_name="rows", db_index=False)
    key = models.CharField(max_length=80)  # the same from pull to pull
    make = models.CharField(max_length=100)
    model = models.CharField(max_length=100)
    pin = models.CharField(max_length=100)
    serial = models.CharField(max_length=100)
    equipment_id = models.CharField(max_length=100)
    listed = models.BooleanField(default=True)  # it was in the feed when that was last read to its end
    first_seen_at = models.DateTimeField()

    # The latest hours that the feed gave. Without a time of their own, they date from when they first appeared.
    hours = models.DecimalField(max_digits=9, decimal_places=2, null=True)
    hours_at = models.DateTimeField(null=True)
    has_own_time = models.BooleanField(default=False)
    ran_backwards = models.BooleanField(default=False)  # they are lower than the hours that it gave before

    machine = models.ForeignKey(Machine, models.SET_NULL, null=True, related_name="feed_rows")
    state = models.CharField(max_length=20, choices=State, default=State.UNMATCHED)
    detail = models.TextField(blank=True)
    mailed_state = models.CharField(max_length=20, blank=True)  # the problem that people have been told of

    class Meta:
        ordering = ["make", "equipment_id", "serial", "pin", "id"]
        constraints = [models.UniqueConstraint("feed", "key", name="feed_row_once")]

    def __str__(self) -> str:
        return " ".join(filter(None, (self.make, self.model, self.equipment_id or self.serial or self.pin))) or "–"

    @property
    def ids(self) -> list[str]:
        """Those that it has, the most distinctive first."""
        return list(filter(None, (self.pin, self.serial, self.equipment_id)))

    @property
    def is_problem(self) -> bool:
        return self.state in self.PROBLEMS
