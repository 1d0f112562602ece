from typing import Any

from rest_framework import serializers
from rest_framework.response import Response

from fleet.api.base import routes
from fleet.api.bearing_records import WearRecordFilter, WorkSerializer
from fleet.api.records import BOOKKEEPING, Records
from fleet.labels import BASES
from inspections.condition.labels import STATUSES
from inspections.models import Measurement, PointReading
from inspections.wear.operations.measurements import MAX_POINT_LENGTH, MAX_POINTS
from slewlog.api.fields import Number, Strict


class PointReadingSerializer(Strict):
    point = serializers.CharField(max_length=MAX_POINT_LENGTH)
    value_mm = Number()


class VerdictSerializer(serializers.Serializer):
    status = serializers.ChoiceField([status for status in STATUSES if status != "attention"])
    provisional = serializers.BooleanField()
    wear_mm = Number(allow_null=True)
    limit_mm = Number(allow_null=True)
    basis = serializers.ChoiceField(list(BASES))
    source = serializers.CharField(source="limit_source")  # type: ignore[assignment]
    looser_than_maker = serializers.BooleanField()


class MeasurementSerializer(WorkSerializer):
    readings = PointReadingSerializer(many=True, max_length=MAX_POINTS)  # type: ignore[call-arg]
    gauge_resolution_mm = Number(required=False, allow_null=True)
    verdict = VerdictSerializer(
        source="*", read_only=True, help_text="What the bearing was given, by this method, when this arrived."
    )

    class Meta:
        model = Measurement
        fields = [
            *("id", "bearing", "method", "measured_at", "readings", "hours", "baseline"),
            *("gauge", "gauge_resolution_mm", "load_setup", "bolts_checked", "note", "done_by"),
            *("verdict", "hours_set_aside", *BOOKKEEPING),
        ]

    def validate_readings(self, readings: list[dict[str, Any]]) -> list[tuple[str, Any]]:
        return [(reading["point"], reading["value_mm"]) for reading in readings]


class Measurements(Records):
    """Wear measurements, newest first. A point is a label; the baseline's points are the plan unless one was set."""

    queryset = Measurement.objects.select_related("bearing__machine").prefetch_related("readings")
    filterset_class = WearRecordFilter

    def answer(self, row: Any, created: bool = False) -> Response:
        """A new one is complete as its operation left it, so it is not read again."""
        if not created:
            return super().answer(row)
        readings = [PointReading(point=point, value_mm=value) for point, value in row.point_values.items()]
        row._prefetched_objects_cache = {"readings": readings}
        return Response(self.body_serializer.to_representation(row), 201)


urlpatterns = routes("measurements", Measurements)
