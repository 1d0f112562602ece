"""Checks of gear, support and grease, which have no schedule of their own."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models import RecordKind, Role
from inspections.findings.rules.gears import GEAR_CHECKS, Range
from inspections.models.base import BearingRecord, DoneOnSite, millimetres

CHECK_KINDS = {
    "backlash": _("Backlash"),
    "gear_wear": _("Gear wear per flank"),
    "flatness": _("Flatness of the support"),
    "hardness_gap": _("Hardness gap outside the main load zone"),
    "grease_sample": _("Grease sample"),
}
RESULTS = {"pass": _("Passed"), "fail": _("Failed"), "unknown": _("Not judged: no limit is known"), "": ""}


class ConditionCheck(DoneOnSite):
    record_kind = RecordKind(
        "condition-check",
        _("check"),
        dated_by="checked_at",
        writer=Role.TECHNICIAN,
        tablet_name="condition_check",
        takes_photos=True,
        operation="inspections.findings.operations.checks.record_condition_check",
        serializer="inspections.findings.api.checks.ConditionCheckSerializer",
    )

    kind = models.CharField(max_length=20, choices=CHECK_KINDS)
    checked_at = models.DateTimeField()
    value_mm = millimetres(null=True, blank=True)
    passed = models.BooleanField(null=True, blank=True)  # as the technician judged it
    sample = models.CharField(max_length=100, blank=True)  # the label on the jar

    # What it was judged against when it arrived. A sample has no result of its own.
    result = models.CharField(max_length=10, choices=RESULTS, editable=False)
    low_mm = millimetres(null=True, editable=False)
    high_mm = millimetres(null=True, editable=False)
    limit_source = models.TextField(editable=False)

    class Meta:
        ordering = ["-checked_at", "id"]

    @property
    def lab_result(self) -> "LabResult | None":
        return next((result for result in self.lab_results.all() if not result.voided_at), None)


class GearLimit(BearingRecord):
    """The most backlash or gear wear that the machine's manual allows. The latest of each kind holds."""

    record_kind = RecordKind(
        "gear-limit",
        _("gear limit"),
        operation="inspections.findings.operations.gear_limits.enter_gear_limit",
        serializer="inspections.findings.api.gear_limits.GearLimitSerializer",
    )

    kind = models.CharField(max_length=20, choices={kind: CHECK_KINDS[kind] for kind in GEAR_CHECKS})
    limit_mm = millimetres()
    source = models.CharField(max_length=300)

    class Meta:
        ordering = ["-received_at", "id"]

    def as_range(self) -> Range:
        return Range(None, self.limit_mm, f"{self.source} ({self.recorded_by})")


class GreaseFigures(BearingRecord):
    iron_ppm = models.PositiveIntegerField(null=True, blank=True)
    pq_index = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        abstract = True
        ordering = ["-received_at", "id"]


class LabResult(GreaseFigures):
    """What the laboratory found in a grease sample."""

    record_kind = RecordKind(
        "lab-result",
        _("lab result"),
        writer=Role.TECHNICIAN,
        operation="inspections.findings.operations.checks.record_lab_result",
        route="lab-results",
        input_fields=("sample", "iron_ppm", "pq_index", "laboratory", "note"),
    )

    sample = models.ForeignKey(ConditionCheck, models.PROTECT, related_name="lab_results")
    laboratory = models.CharField(max_length=100, blank=True)


class GreaseAlarm(GreaseFigures):
    """The levels from which a lab result opens a finding. The latest that is not voided holds."""

    # No maker gives a general limit, so a planner sets one for each bearing.
    record_kind = RecordKind(
        "grease-alarm",
        _("grease alarm"),
        operation="inspections.findings.operations.checks.set_grease_alarm",
        route="grease-alarms",
        input_fields=("bearing", "iron_ppm", "pq_index", "source"),
    )

    source = models.CharField(max_length=300)
