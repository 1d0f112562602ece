from typing import Any

from rest_framework import serializers

from fleet.api.base import Reference, routes
from fleet.api.filters import IdFilter
from fleet.api.records import BOOKKEEPING, RecordFilter, Records, RecordSerializer
from fleet.models import Machine, MeterReading, Record, Role
from fleet.operations.meters import record_meter_reading
from slewlog.api.fields import Number, on_clock


class MeterReadingSerializer(RecordSerializer):
    machine = Reference(Machine)
    hours = Number()
    hours_set_aside = serializers.BooleanField(read_only=True, help_text="It contradicts the other readings.")

    class Meta:
        model = MeterReading
        fields = ["id", "machine", "read_at", "hours", "new_meter", "note", "source", "hours_set_aside", *BOOKKEEPING]
        read_only_fields = ["source"]


class MeterReadingFilter(RecordFilter):
    machine = IdFilter()
    site = IdFilter("machine__site")


class MeterReadings(Records):
    """Hour-meter readings, newest first, including the hours given with measurements and services."""

    queryset = MeterReading.objects.select_related("machine")
    serializer_class = MeterReadingSerializer
    filterset_class = MeterReadingFilter
    writer = Role.TECHNICIAN

    def record(self, **fields: Any) -> tuple[Record, bool]:
        fields["read_at"] = on_clock(fields["read_at"], fields["machine"].site.zone)
        return record_meter_reading(self.user, **fields)


urlpatterns = routes("meter-readings", MeterReadings)
