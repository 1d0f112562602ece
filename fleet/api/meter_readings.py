from rest_framework import serializers

from fleet.api.base import Reference, routes
from fleet.api.records import BOOKKEEPING, MachineRecordFilter, Records, RecordSerializer
from fleet.models import Machine, MeterReading
from slewlog.api.fields import Number


class MeterReadingSerializer(RecordSerializer):
    machine = Reference(Machine)
    hours = Number()
    hours_set_aside = serializers.BooleanField(read_only=True, help_text="It contradicts the other readings.")

    class Meta:
        model = MeterReading
        fields = ["id", "machine", "read_at", "hours", "new_meter", "note", "source", "hours_set_aside", *BOOKKEEPING]
        read_only_fields = ["source"]


class MeterReadings(Records):
    """Hour-meter readings, newest first, including the hours given with measurements and services."""

    queryset = MeterReading.objects.select_related("machine")
    filterset_class = MachineRecordFilter


urlpatterns = routes("meter-readings", MeterReadings)
