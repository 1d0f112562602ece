from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fleet.models.archivable import Archivable
from fleet.models.people import Role
from fleet.models.record_kinds import RecordKind
from fleet.models.records import Record
from fleet.models.sites import Site
from fleet.rules.meter import Reading


class Machine(Archivable):
    site_path = "site_id"

    site = models.ForeignKey(Site, models.PROTECT, related_name="machines")
    tag = models.CharField(max_length=100)
    description = models.CharField(max_length=200, blank=True)
    make = models.CharField(max_length=100, blank=True, default="")
    model = models.CharField(max_length=100, blank=True, default="")
    serial = models.CharField(max_length=100, blank=True, default="")
    year_built = models.PositiveSmallIntegerField(null=True, blank=True)
    telematics_id = models.CharField(max_length=100, blank=True, default="")
    has_meter = models.BooleanField(default=True)
    estimated_hours_per_week = models.DecimalField(max_digits=4, decimal_places=1, null=True, blank=True)

    # Worked out from the readings whenever one arrives or is voided.
    meter_hours = models.DecimalField(max_digits=9, decimal_places=2, null=True, editable=False)
    meter_read_at = models.DateTimeField(null=True, editable=False)
    hours_per_day = models.FloatField(null=True, editable=False)
    hours_set_aside = models.JSONField(default=list, editable=False)  # keys of readings that contradict the rest

    class Meta:
        ordering = ["tag", "id"]
        constraints = [models.UniqueConstraint("site", Lower("tag"), name="machine_tag_unique")]

    def __str__(self) -> str:
        return self.tag

    def get_absolute_url(self) -> str:
        return reverse("machine", args=[self.pk])

    @property
    def make_and_model(self) -> str:
        return f"{self.make} {self.model}".strip()


class MeterReading(Record):
    """The hours on a measurement or service are stored here too, under that record's id."""

    record_kind = RecordKind(
        "meter-reading",
        _("meter reading"),
        dated_by="read_at",
        writer=Role.TECHNICIAN,
        tablet_name="meter_reading",
        takes_photos=True,
        in_record_list=False,
        operation="fleet.operations.meters.record_meter_reading",
        serializer="fleet.api.meter_readings.MeterReadingSerializer",
    )

    site_path = "machine__site_id"

    machine = models.ForeignKey(Machine, models.PROTECT, related_name="meter_readings")
    read_at = models.DateTimeField()
    hours = models.DecimalField(max_digits=9, decimal_places=2)
    new_meter = models.BooleanField(default=False)
    source = models.CharField(max_length=20, default="meter")  # or measurement, service

    class Meta:
        ordering = ["-read_at", "-hours", "id"]

    def machines(self) -> list[Machine]:
        return [self.machine]

    @property
    def hours_set_aside(self) -> bool:
        return str(self.pk) in self.machine.hours_set_aside

    def as_reading(self) -> Reading:
        return Reading(str(self.pk), self.read_at, self.hours, self.source, self.new_meter)
