from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response

from fleet.api.base import routes
from fleet.api.bearing_records import WorkSerializer
from fleet.api.records import BOOKKEEPING, Records
from fleet.labels import BASES
from inspections.condition.labels import STATUSES
from inspections.models import Measurement
from inspections.wear.api.methods import MethodFilter, OfMethodSerializer
from inspections.wear.operations.measurements import MAX_POINT_LENGTH, MAX_POINTS, MAX_REPEATS, point_readings
from slewlog.api.fields import Number, Strict, WholeNumber


class PointReadingSerializer(Strict):
    point = serializers.CharField(max_length=MAX_POINT_LENGTH)
    value_mm = Number(required=False, help_text="The reading. Of several, Slewlog gives their mean here.")
    values_mm = serializers.ListField(
        child=Number(),
        source="raw_mm",
        required=False,
        min_length=1,
        max_length=MAX_REPEATS,
        help_text="The readings to average, in place of `value_mm`. A single one is given back only for a quantity.",
    )

    def validate(self, fields: dict[str, Any]) -> dict[str, Any]:
        if ("value_mm" in fields) == ("raw_mm" in fields):
            raise ValidationError({"value_mm": _("Give either this or values_mm.")})
        return fields

    def to_representation(self, reading: Any) -> dict[str, Any]:
        shown = super().to_representation(reading)
        if not reading.raw and not reading.measurement.quantity:
            del shown["values_mm"]
        return shown


class VerdictSerializer(serializers.Serializer):
    status = serializers.ChoiceField([status for status in STATUSES if status != "attention"])
    provisional = serializers.BooleanField()
    wear_mm = Number(allow_null=True)
    limit_mm = Number(allow_null=True)
    basis = serializers.ChoiceField(list(BASES))
    source = serializers.CharField(source="limit_source")  # type: ignore[assignment]
    looser_than_maker = serializers.BooleanField()


class MeasurementSerializer(OfMethodSerializer, WorkSerializer):
    readings = PointReadingSerializer(many=True, max_length=MAX_POINTS)  # type: ignore[call-arg]
    gauge_resolution_mm = Number(required=False, allow_null=True)
    procedure = serializers.IntegerField(source="procedure_version.procedure_id", read_only=True, allow_null=True)
    procedure_version = serializers.IntegerField(
        source="procedure_version.number", read_only=True, allow_null=True, help_text="The version it was taken under."
    )
    version_id = WholeNumber(
        write_only=True, required=False, help_text="The `version_id` that was followed, if it may since have changed."
    )
    verdict = VerdictSerializer(
        source="*", read_only=True, help_text="What the bearing was given, by this method, when this arrived."
    )

    class Meta:
        model = Measurement
        fields = [
            *("id", "bearing", "method", "measured_at", "readings", "hours", "baseline"),
            *("gauge", "gauge_resolution_mm", "load_setup", "bolts_checked", "note", "done_by"),
            *("quantity", "procedure", "procedure_version", "version_id", "too_few_readings", "readings_far_apart"),
            *("verdict", "hours_set_aside", *BOOKKEEPING),
        ]

    def validate_readings(self, readings: list[dict[str, Any]]) -> list[tuple[str, Any]]:
        return [(reading["point"], reading.get("raw_mm") or reading["value_mm"]) for reading in readings]


class Measurements(Records):
    """Wear measurements, newest first. A point is a label; the baseline's points are the plan unless one was set."""

    queryset = Measurement.objects.select_related("bearing__machine", "procedure_version").prefetch_related("readings")
    filterset_class = MethodFilter

    def answer(self, row: Any, created: bool = False) -> Response:
        """A new one is complete as its operation left it, so it is not read again."""
        if not created:
            return super().answer(row)
        row._prefetched_objects_cache = {"readings": point_readings(row)}
        return Response(self.body_serializer.to_representation(row), 201)


urlpatterns = routes("measurements", Measurements)
