from typing import Any

from rest_framework import serializers

from fleet.api.base import RecordReference, Reference, routes
from fleet.api.filters import SearchFilter
from fleet.api.records import BOOKKEEPING, RecordFilter, Records, RecordSerializer
from fleet.models import Record, Site
from fleet.search import SPARE_COLUMNS
from inspections.models.spares import Preservation, Spare
from inspections.planning.operations.spares import preserve_spare


class SpareSerializer(RecordSerializer):
    site = Reference(Site)
    preserved_on = serializers.DateField(write_only=True)
    lasts_until = serializers.DateField(write_only=True, required=False, help_text="By default, the maker's period.")
    fitted_as = serializers.IntegerField(source="fitting.bearing_id", read_only=True, allow_null=True)

    class Meta:
        model = Spare
        fields = [
            *("id", "site", "maker", "designation", "serial", "location", "heated"),
            *("preserved_on", "lasts_until", "fitted_as", *BOOKKEEPING),
        ]


class SpareFilter(RecordFilter):
    q = SearchFilter(SPARE_COLUMNS)


class Spares(Records):
    """Bearings held in store. Their dates are in `preservations/`."""

    queryset = Spare.objects.select_related("fitting")
    filterset_class = SpareFilter


class PreservationSerializer(RecordSerializer):
    spare = RecordReference(Spare)
    preserved_on = serializers.DateField(source="done_on")

    class Meta:
        model = Preservation
        fields = ["id", "spare", "preserved_on", "lasts_until", "source", *BOOKKEEPING]
        read_only_fields = ["source"]
        extra_kwargs = {"lasts_until": {"required": False}}


class Preservations(Records):
    """When a spare was preserved, and how long that lasts."""

    queryset = Preservation.objects.all()
    filterset_class = RecordFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        return preserve_spare(self.user, preserved_on=fields.pop("done_on"), **fields)


urlpatterns = [*routes("spares", Spares), *routes("preservations", Preservations)]
