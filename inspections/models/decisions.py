"""What planners decide. Of several decisions on one thing, the latest that is not voided holds."""

from typing import Any

from django.db import models
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.wear_limits import Limit
from fleet.labels import METHODS
from fleet.models import Bearing, Machine, Record, RecordKind, RecordQuerySet, Site
from inspections.models.base import BearingRecord, OfMethod, millimetres
from inspections.models.work import Measurement
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.rules.fixed_calendar import FixedCalendar
from inspections.upkeep.rules.intervals import Interval
from inspections.wear import labels as wear_labels


class WearDecision(BearingRecord):
    """A procedure gives its own limits and points, so these are for the makers' methods."""

    method = models.CharField(max_length=20, choices=METHODS)

    class Meta:
        abstract = True
        ordering = ["-received_at", "id"]


class EnteredLimit(WearDecision):
    record_kind = RecordKind(
        "limit",
        _("entered limit"),
        operation="inspections.wear.operations.decisions.enter_limit",
        serializer="inspections.wear.api.limits.LimitSerializer",
        may_need_confirming=True,
    )

    kind = models.CharField(max_length=10, choices=wear_labels.LIMIT_KINDS)
    limit_mm = millimetres()
    source = models.CharField(max_length=300)

    def as_limit(self) -> Limit:
        return Limit(
            "entered",
            self.limit_mm,
            self.source,
            entered_by=str(self.recorded_by),
            absolute=self.kind == "absolute",
        )


class BaselineDecision(OfMethod, BearingRecord):
    """Either an assumed value for every point, or the acceptance of a late baseline."""

    record_kind = RecordKind(
        "baseline",
        _("baseline decision"),
        serializer="inspections.wear.api.baselines.BaselineSerializer",
        may_need_confirming=True,
    )

    assumed_mm = millimetres(null=True, blank=True)
    accepted = models.ForeignKey(Measurement, models.PROTECT, null=True, blank=True, related_name="+")
    source = models.CharField(max_length=300)

    class Meta:
        ordering = ["-received_at", "id"]


class MeasuringPlan(WearDecision):
    record_kind = RecordKind(
        "plan",
        _("measuring plan"),
        operation="inspections.wear.operations.decisions.set_measuring_plan",
        serializer="inspections.wear.api.measuring_plans.MeasuringPlanSerializer",
        may_need_confirming=True,
    )

    points = models.JSONField()
    gauge_grows = models.BooleanField(default=False)


class IntervalManager(models.Manager):
    def get_queryset(self) -> Any:
        return super().get_queryset().annotate(owning_site_id=Coalesce("site_id", "bearing__machine__site_id"))


class ChosenInterval(Record):
    """For one bearing, or else for all bearings of a site."""

    record_kind = RecordKind(
        "interval", _("interval"), serializer="inspections.upkeep.api.intervals.IntervalSerializer"
    )

    site_path = "owning_site_id"
    audited = True

    objects = IntervalManager.from_queryset(RecordQuerySet)()  # type: ignore[misc]

    site = models.ForeignKey(Site, models.PROTECT, null=True, blank=True, related_name="intervals")
    bearing = models.ForeignKey(Bearing, models.PROTECT, null=True, blank=True, related_name="intervals")
    task = models.CharField(max_length=30, choices=upkeep_labels.task_choices)
    hours = models.PositiveIntegerField(null=True, blank=True)
    months = models.PositiveIntegerField(default=0)
    days = models.PositiveIntegerField(default=0)
    fixed_from = models.DateField(null=True, blank=True, default=None)  # the first date of a fixed calendar
    source = models.CharField(max_length=300)

    class Meta:
        ordering = ["-received_at", "id"]

    def machines(self) -> list[Machine]:
        return [self.bearing.machine] if self.bearing else list(Machine.objects.filter(site=self.site))

    @classmethod
    def machine_path(cls) -> str:
        return "bearing__machine_id"

    def as_interval(self, remark: str = "") -> Interval:
        source = f"{self.source} ({self.recorded_by}; {remark})" if remark else f"{self.source} ({self.recorded_by})"
        if self.fixed_from:
            return Interval(
                self.hours, 0, 0, source, source, FixedCalendar(self.fixed_from, self.months, self.days, source)
            )
        return Interval(self.hours, self.months, self.days, source, source)
