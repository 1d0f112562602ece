from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordSerializer, WearRecordFilter
from fleet.api.records import BOOKKEEPING, Records
from inspections.models import EnteredLimit
from slewlog.api.fields import Number


class LimitSerializer(BearingRecordSerializer):
    limit_mm = Number()

    class Meta:
        model = EnteredLimit
        fields = ["id", "bearing", "method", "kind", "limit_mm", "source", *BOOKKEEPING]


class Limits(Records):
    """Wear limits entered with their source. The latest that is not voided wins over the maker's."""

    queryset = EnteredLimit.objects.all()
    filterset_class = WearRecordFilter


urlpatterns = routes("limits", Limits)
