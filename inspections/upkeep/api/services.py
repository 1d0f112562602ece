from django_filters.rest_framework import ChoiceFilter
from rest_framework import serializers

from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordFilter, WorkSerializer
from fleet.api.records import BOOKKEEPING, Records
from fleet.operations.identify import MAX_COUNT
from inspections.models import Service
from inspections.upkeep.labels import SERVICES
from slewlog.api.fields import Number, Strict, WholeNumber


class BoltsSerializer(Strict):
    outer = serializers.ListField(child=WholeNumber(), required=False, max_length=MAX_COUNT)
    inner = serializers.ListField(child=WholeNumber(), required=False, max_length=MAX_COUNT)


class ServiceSerializer(WorkSerializer):
    grease_cm3 = Number(required=False, allow_null=True)
    grease_warning = serializers.CharField(read_only=True, help_text="Empty, not_listed, no_list or forbidden.")
    loose_bolts = BoltsSerializer(required=False)
    replaced_bolts = BoltsSerializer(required=False)

    class Meta:
        model = Service
        fields = [
            *("id", "bearing", "task", "done_at", "hours", "note", "done_by", "hours_set_aside"),
            *("grease", "grease_cm3", "grease_warning", "passed", "loose_bolts", "replaced_bolts", *BOOKKEEPING),
        ]


class ServiceFilter(BearingRecordFilter):
    task = ChoiceFilter(choices=list(SERVICES.items()))


class Services(Records):
    """Maintenance done, newest first. Only a measurement closes the task `wear_measurement`."""

    queryset = Service.objects.select_related("bearing__machine")
    filterset_class = ServiceFilter


urlpatterns = routes("services", Services)
