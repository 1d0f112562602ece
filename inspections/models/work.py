"""What technicians record."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models import RecordKind, Role
from inspections.condition import labels as condition_labels
from inspections.models.base import DoneOnSite, OfMethod, millimetres
from inspections.models.procedures import ProcedureVersion
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.rules.greases import grease_warning


class Work(DoneOnSite):
    hours = models.DecimalField(max_digits=9, decimal_places=2, null=True, blank=True)

    class Meta:
        abstract = True

    @property
    def hours_set_aside(self) -> bool:
        """The record counts, but its hours contradict the meter's other readings and are not used."""
        return str(self.pk) in self.bearing.machine.hours_set_aside


class Measurement(OfMethod, Work):
    record_kind = RecordKind(
        "measurement",
        _("measurement"),
        dated_by="measured_at",
        writer=Role.TECHNICIAN,
        tablet_name="measurement",
        takes_photos=True,
        in_record_list=False,
        operation="inspections.wear.operations.measurements.record_measurement",
        serializer="inspections.wear.api.measurements.MeasurementSerializer",
        may_need_confirming=True,
    )

    part_relations = ("readings",)
    point_values: dict[str, Decimal] | None = None  # set by whoever has just stored them, to save a query
    raw_values: dict[str, list[Decimal]] | None = None  # likewise

    measured_at = models.DateTimeField()
    baseline = models.BooleanField(default=False)
    gauge = models.CharField(max_length=100, blank=True)
    gauge_resolution_mm = millimetres(null=True, blank=True)
    load_setup = models.CharField(max_length=200, blank=True)
    bolts_checked = models.BooleanField(null=True, blank=True)

    # For a quantity: the version that it was taken under, and whether a point had fewer readings than that asks for.
    procedure_version = models.ForeignKey(
        ProcedureVersion,
        models.PROTECT,
        null=True,
        default=None,
        editable=False,
        related_name="measurements",
        db_index=False,
    )
    too_few_readings = models.BooleanField(default=False, editable=False)
    readings_far_apart = models.BooleanField(default=False, editable=False)

    # The verdict that the bearing was given, by this method, when this measurement arrived.
    status = models.CharField(max_length=20, choices=condition_labels.STATUSES, editable=False)
    provisional = models.BooleanField(default=False, editable=False)
    wear_mm = millimetres(null=True, editable=False)
    limit_mm = millimetres(null=True, editable=False)
    basis = models.CharField(max_length=20, editable=False)
    limit_source = models.TextField(editable=False)
    looser_than_maker = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["-measured_at", "id"]

    @cached_property
    def point_rows(self) -> list["PointReading"]:
        """Its readings, for showing."""
        return list(self.readings.all())

    def parts(self) -> dict[str, Any]:
        if self.point_values:
            values, raw = self.point_values, self.raw_values
        else:
            values = {reading.point: reading.value_mm for reading in self.readings.all()}
            raw = {reading.point: reading.raw_mm for reading in self.readings.all() if reading.raw}
        return {"readings": list(values.items())} | ({"raw": raw} if raw else {})


class PointReading(models.Model):
    measurement = models.ForeignKey(Measurement, models.PROTECT, related_name="readings", db_index=False)
    point = models.CharField(max_length=30)
    value_mm = millimetres()  # of several readings, their mean
    raw = models.TextField(default="", blank=True)  # those several, in mm and parted by spaces; empty for a single one

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint("measurement", "point", name="one_reading_per_point")]

    @property
    def raw_mm(self) -> list[Decimal]:
        """What the gauge showed, in the order in which it was read."""
        return list(map(Decimal, self.raw.split())) or [self.value_mm]


class Service(Work):
    record_kind = RecordKind(
        "service",
        _("service"),
        dated_by="done_at",
        writer=Role.TECHNICIAN,
        tablet_name="service",
        takes_photos=True,
        in_record_list=False,
        operation="inspections.upkeep.operations.services.record_service",
        serializer="inspections.upkeep.api.services.ServiceSerializer",
        may_need_confirming=True,
    )

    task = models.CharField(max_length=30, choices=upkeep_labels.service_choices)
    done_at = models.DateTimeField()
    grease = models.CharField(max_length=100, blank=True, default="")
    grease_cm3 = models.DecimalField(max_digits=10, decimal_places=1, null=True, blank=True)
    passed = models.BooleanField(null=True, blank=True)  # of a seal check
    # Bolt numbers by ring: {"outer": [3, 17]}
    loose_bolts = models.JSONField(default=dict, blank=True)
    replaced_bolts = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["-done_at", "id"]
        indexes = [models.Index(fields=["bearing", "task", "done_at"], name="service_by_task")]

    @property
    def grease_warning(self) -> str:
        """A code if the grease is not one that the bearing's maker lists."""
        return grease_warning(self.bearing.maker, self.task, self.grease) if self.grease else ""
