from typing import Any

from fleet.api.base import routes
from fleet.api.records import BOOKKEEPING, Records
from fleet.models import Record
from inspections.api.records import BearingRecordFilter, BearingRecordSerializer, WearRecordFilter
from inspections.models import EnteredLimit
from inspections.models.checks import GearLimit
from inspections.operations.decisions import enter_gear_limit, enter_limit
from slewlog.api.fields import Number


class LimitSerializer(BearingRecordSerializer):
    limit_mm = Number()

    class Meta:
        model = EnteredLimit
        fields = ["id", "bearing", "method", "kind", "limit_mm", "source", *BOOKKEEPING]


class Limits(Records):
    """Wear limits entered with their source. The latest that is not voided wins over the maker's."""

    queryset = EnteredLimit.objects.all()
    serializer_class = LimitSerializer
    filterset_class = WearRecordFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        return enter_limit(self.user, **fields)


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


urlpatterns = [*routes("limits", Limits), *routes("gear-limits", GearLimits)]
