from typing import Any

from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordSerializer, WearRecordFilter
from fleet.api.records import BOOKKEEPING, Records
from fleet.models import Record
from inspections.models import EnteredLimit
from inspections.wear.operations.decisions import enter_limit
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


urlpatterns = routes("limits", Limits)
