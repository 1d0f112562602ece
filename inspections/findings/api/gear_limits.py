from typing import Any

from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.records import BOOKKEEPING, Records
from fleet.models import Record
from inspections.findings.operations.gear_limits import enter_gear_limit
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
    serializer_class = GearLimitSerializer
    filterset_class = BearingRecordFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        return enter_gear_limit(self.user, **fields)


urlpatterns = routes("gear-limits", GearLimits)
