"""What a manager or a planner answers for, where the records alone would not give a green light."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models import RecordKind
from inspections.models.base import BearingRecord


class Ruling(BearingRecord):
    """Its note says why. Voiding it takes it back."""

    record_kind = RecordKind(
        "ruling",
        _("ruling"),
        operation="inspections.condition.operations.rulings.give_ruling",
        serializer="inspections.condition.api.rulings.RulingSerializer",
    )

    class Kind(models.TextChoices):
        CONFIRMATION = "confirmation", _("Change confirmed")
        REBUILD = "rebuild", _("Ring rebuilt before this fitting")
        STOP_LIFTED = "stop_lifted", _("Stop for loose bolts lifted")
        TREND_ONLY = "trend_only", _("Measured for its trend only")

    kind = models.CharField(max_length=20, choices=Kind)
    # By kind: the keys of changes; nothing; the ids of bolt checks; methods or kinds of gear check.
    subjects = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["-received_at", "id"]
