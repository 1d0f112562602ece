"""A file on its way in through the browser, and the mappings that are kept for the next file like it."""

import uuid
from pathlib import PurePath
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleet.models import User
from inspections.models.jobs import Job


def _path(upload: "Upload", name: str) -> str:
    suffix = PurePath(name).suffix.lower()
    return f"imports/{upload.pk}{suffix if suffix[1:].isalnum() and len(suffix) <= 5 else ''}"


class Upload(models.Model):
    """Private to its owner, even from admins."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(User, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=200)
    size = models.PositiveIntegerField()
    file = models.FileField(upload_to=_path, blank=True)  # removed once it is imported
    created_at = models.DateTimeField(default=timezone.now)
    choices = models.JSONField(default=dict)
    outcome = models.JSONField(null=True)  # of the latest run with these choices
    asked = models.JSONField(default=dict)  # every question so far, by key, so that an answer can be changed
    machine_ids = models.JSONField(default=list)  # those that the import added something to
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import-upload", args=[self.pk])

    @property
    def found(self) -> dict[str, Any]:
        return self.outcome or {}

    @property
    def is_imported(self) -> bool:
        return bool(self.found.get("stored"))

    @property
    def is_ready(self) -> bool:
        return bool(self.found.get("ok")) and not self.is_imported

    @property
    def is_busy(self) -> bool:
        return self.job is not None and not self.job.is_finished


class RememberedLayout(models.Model):
    """What one person said that the headers and values of a file mean."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20)
    headers_digest = models.CharField(max_length=64)
    answers = models.JSONField(default=dict)  # by question key

    class Meta:
        constraints = [models.UniqueConstraint(fields=["owner", "kind", "headers_digest"], name="one_layout_per_owner")]

    def __str__(self) -> str:
        return f"{self.kind} {self.headers_digest[:8]}"
