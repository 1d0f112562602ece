"""Each machine's hash chain, and the log of changes to what can be edited."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models.machines import Machine
from fleet.models.sites import Site


class Link(models.Model):
    machine = models.ForeignKey(Machine, models.PROTECT, related_name="+", db_index=False)
    number = models.PositiveIntegerField()
    action = models.CharField(max_length=10)  # recorded, voided, or registered for a bearing's own data
    kind = models.CharField(max_length=30)  # the model's name
    subject = models.CharField(max_length=36)  # its id
    at = models.DateTimeField()
    content = models.CharField(max_length=64)  # the digest of what the subject said
    digest = models.CharField(max_length=64)  # of this link and the one before

    class Meta:
        constraints = [models.UniqueConstraint("machine", "number", name="one_link_per_place")]


class Chain(models.Model):
    """The head, without which links could be cut off the end unnoticed."""

    machine = models.OneToOneField(Machine, models.PROTECT, primary_key=True, related_name="+")
    length = models.PositiveIntegerField()
    digest = models.CharField(max_length=64)


class AuditEntry(models.Model):
    KINDS = {
        "bearing": _("Bearing"),
        "interval": _("Interval"),
        "machine": _("Machine"),
        "site": _("Site"),
        "person": _("Person"),
        "connection": _("Feed or webhook"),
    }

    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")  # none: a command
    site = models.ForeignKey(Site, models.PROTECT, null=True, related_name="+")  # none: for admins only
    kind = models.CharField(max_length=10, choices=KINDS)
    subject_id = models.CharField(max_length=36)
    subject = models.TextField()  # its name then
    action = models.CharField(max_length=20)
    changes = models.JSONField(default=dict)  # field: [before, after]

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["kind", "subject_id"], name="audit_by_subject")]
