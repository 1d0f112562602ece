from typing import Any

from rest_framework import serializers

from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordSerializer, WearRecordFilter
from fleet.api.records import BOOKKEEPING, Records
from fleet.models import Record
from inspections.models import MeasuringPlan
from inspections.wear.operations.decisions import set_measuring_plan
from inspections.wear.operations.measurements import MAX_POINT_LENGTH, MAX_POINTS


class MeasuringPlanSerializer(BearingRecordSerializer):
    points = serializers.ListField(child=serializers.CharField(max_length=MAX_POINT_LENGTH), max_length=MAX_POINTS)

    class Meta:
        model = MeasuringPlan
        fields = ["id", "bearing", "method", "points", "gauge_grows", *BOOKKEEPING]


class MeasuringPlans(Records):
    """The points to measure. The latest plan that is not voided holds."""

    queryset = MeasuringPlan.objects.all()
    serializer_class = MeasuringPlanSerializer
    filterset_class = WearRecordFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        return set_measuring_plan(self.user, **fields)


urlpatterns = routes("measuring-plans", MeasuringPlans)
