"""Something wrong with a bearing. It stays open until a follow-up closes it."""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fleet.models import RecordKind, RecordQuerySet, Role
from inspections.findings.kinds import KINDS, Kind
from inspections.models.base import BearingRecord, DoneOnSite


class Finding(DoneOnSite):
    record_kind = RecordKind(
        "finding",
        _("finding"),
        dated_by="found_at",
        writer=Role.TECHNICIAN,
        tablet_name="finding",
        takes_photos=True,
        operation="inspections.findings.operations.findings.report_symptom",
        serializer="inspections.findings.api.findings.FindingSerializer",
        may_need_confirming=True,
        in_record_list=False,
    )

    kind = models.CharField(max_length=30, choices={code: kind.label for code, kind in KINDS.items()})
    found_at = models.DateTimeField()
    detail = models.TextField(max_length=2000, blank=True)
    raised_by = models.UUIDField(null=True, blank=True)  # the failed check or service; none for a symptom
    marked_stop = models.BooleanField(default=False)  # by its reporter; it can only add a stop

    class Meta:
        ordering = ["-found_at", "id"]

    def get_absolute_url(self) -> str:
        return reverse("finding", args=[self.pk])

    @property
    def about(self) -> Kind:
        return KINDS[self.kind]

    @property
    def stops(self) -> bool:
        return self.marked_stop or self.about.stops

    # Prefetch `follow_ups` for these.
    def _latest(self, field: str) -> "FollowUp | None":
        return next(
            (follow_up for follow_up in self.follow_ups.all() if getattr(follow_up, field) and not follow_up.voided_at),
            None,
        )

    @property
    def closed(self) -> "FollowUp | None":
        return self._latest("closes")

    @property
    def is_open(self) -> bool:
        return not self.voided_at and not self.closed

    @property
    def remedy(self) -> str:
        return getattr(self._latest("remedy"), "remedy", "")

    @property
    def deadline(self) -> Any:
        return getattr(self._latest("deadline"), "deadline", None)


class FollowUp(BearingRecord):
    """A note, remedy or deadline for a finding. With `closes` and a note, it closes the finding."""

    record_kind = RecordKind(
        "follow-up",
        _("follow-up"),
        writer=Role.TECHNICIAN,
        operation="inspections.findings.operations.findings.follow_up",
        route="follow-ups",
        input_fields=("finding", "note", "remedy", "deadline", "closes"),
    )

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="follow_ups")
    remedy = models.CharField(max_length=500, blank=True)
    deadline = models.DateField(null=True, blank=True)
    closes = models.BooleanField(default=False)

    class Meta:
        ordering = ["-received_at", "id"]


def has_closing() -> models.Exists:
    """A subquery that is true for a finding that a follow-up has closed."""
    return models.Exists(FollowUp.objects.not_voided().filter(finding=models.OuterRef("pk"), closes=True))


def only_open(findings: RecordQuerySet[Finding]) -> models.QuerySet[Finding]:
    return findings.not_voided().filter(~has_closing())
