from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.records import BOOKKEEPING, Records
from inspections.models.checks import ConditionCheck
from slewlog.api.fields import Number


class ConditionCheckSerializer(BearingRecordSerializer):
    value_mm = Number(required=False, allow_null=True)
    low_mm = Number(read_only=True, allow_null=True)
    high_mm = Number(read_only=True, allow_null=True)

    class Meta:
        model = ConditionCheck
        fields = [
            *("id", "bearing", "kind", "checked_at", "value_mm", "passed", "sample", "note", "done_by"),
            *("result", "low_mm", "high_mm", "limit_source", *BOOKKEEPING),
        ]


class ConditionChecks(Records):
    """Backlash, gear wear, flatness, the hardness gap, and the taking of grease samples."""

    queryset = ConditionCheck.objects.all()
    filterset_class = BearingRecordFilter


urlpatterns = routes("condition-checks", ConditionChecks)
