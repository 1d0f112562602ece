from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.records import BOOKKEEPING, Records
from inspections.models.checks import GearLimit
from slewlog.api.fields import Number


class GearLimitSerializer(BearingRecordSerializer):
    limit_mm = Number()

    class Meta:
        model = GearLimit
        fields = ["id", "bearing", "kind", "limit_mm", "source", *BOOKKEEPING]


class GearLimits(Records):
    """The most backlash or gear wear that a manual allows. The latest of a kind replaces the maker's upper figure."""

    queryset = GearLimit.objects.all()
    filterset_class = BearingRecordFilter


urlpatterns = routes("gear-limits", GearLimits)
