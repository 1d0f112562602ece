from django.db import models
from django.utils import timezone


class Heartbeat(models.Model):
    """When a lane of background work last showed life."""

    lane = models.CharField(max_length=20, primary_key=True)
    expected_since = models.DateTimeField(default=timezone.now)
    beat_at = models.DateTimeField(null=True)
    failed_steps = models.JSONField(default=list)
