from rest_framework import serializers

from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordSerializer, WearRecordFilter
from fleet.api.records import BOOKKEEPING, Records
from inspections.models import MeasuringPlan
from inspections.wear.operations.measurements import MAX_POINT_LENGTH, MAX_POINTS


class MeasuringPlanSerializer(BearingRecordSerializer):
    points = serializers.ListField(child=serializers.CharField(max_length=MAX_POINT_LENGTH), max_length=MAX_POINTS)

    class Meta:
        model = MeasuringPlan
        fields = ["id", "bearing", "method", "points", "gauge_grows", *BOOKKEEPING]


class MeasuringPlans(Records):
    """The points to measure. The latest plan that is not voided holds."""

    queryset = MeasuringPlan.objects.all()
    filterset_class = WearRecordFilter


urlpatterns = routes("measuring-plans", MeasuringPlans)
