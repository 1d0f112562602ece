"""Work that takes too long for a request. `inspections.background.jobs` starts and runs it."""

import uuid
from pathlib import PurePosixPath
from typing import Self

from django.core.files import File
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models import User


class JobQuerySet(models.QuerySet["Job"]):
    def for_user(self, user: User) -> Self:
        """A job is private to its owner, even from admins."""
        return self.filter(owner=user)

    def unfinished(self) -> Self:
        return self.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING])


def _path(job: "Job", name: str) -> str:
    return f"jobs/{job.pk}-{job.attempts}{PurePosixPath(name).suffix}"


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(User, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=40)
    title = models.CharField(max_length=250)
    arguments = models.JSONField(default=dict)
    site_ids = models.JSONField(default=list)  # the owner must still see these to have the outcome
    created_at = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    started_at = models.DateTimeField(null=True)  # of the latest attempt
    finished_at = models.DateTimeField(null=True)

    error = models.TextField(blank=True)
    next_url = models.CharField(max_length=500, blank=True)
    result = models.JSONField(null=True)
    file = models.FileField(upload_to=_path, blank=True)
    file_name = models.CharField(max_length=200, blank=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_finished(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)

    def is_open_to(self, user: User) -> bool:
        return user.pk == self.owner_id and all(user.sees_site(site_id) for site_id in self.site_ids)

    def store_file(self, name: str, content: File) -> None:
        """Keep `content`, to be downloaded as `name`."""
        self.file_name = name
        self.file.save(name, content, save=False)
