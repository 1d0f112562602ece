from typing import Any

from fleet.api.base import RecordReference, routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.records import BOOKKEEPING, Records, RecordSerializer
from fleet.models import Record, Role
from inspections.findings.operations.checks import record_condition_check, record_lab_result, set_grease_alarm
from inspections.models.checks import ConditionCheck, GreaseAlarm, LabResult
from slewlog.api.fields import Number, on_clock


class ConditionCheckSerializer(BearingRecordSerializer):
    value_mm = Number(required=False, allow_null=True)
    low_mm = Number(read_only=True, allow_null=True)
    high_mm = Number(read_only=True, allow_null=True)

    class Meta:
        model = ConditionCheck
        fields = [
            *("id", "bearing", "kind", "checked_at", "value_mm", "passed", "sample", "note"),
            *("result", "low_mm", "high_mm", "limit_source", *BOOKKEEPING),
        ]


class ConditionChecks(Records):
    """Backlash, gear wear, flatness, the hardness gap, and the taking of grease samples."""

    queryset = ConditionCheck.objects.all()
    serializer_class = ConditionCheckSerializer
    filterset_class = BearingRecordFilter
    writer = Role.TECHNICIAN

    def record(self, **fields: Any) -> tuple[Record, bool]:
        fields["checked_at"] = on_clock(fields["checked_at"], fields["bearing"].machine.site.zone)
        return record_condition_check(self.user, **fields)


class LabResultSerializer(RecordSerializer):
    sample = RecordReference(ConditionCheck)

    class Meta:
        model = LabResult
        fields = ["id", "sample", "iron_ppm", "pq_index", "laboratory", "note", *BOOKKEEPING]


class LabResults(Records):
    """What the laboratory found in a grease sample."""

    queryset = LabResult.objects.all()
    serializer_class = LabResultSerializer
    filterset_class = BearingRecordFilter
    writer = Role.TECHNICIAN

    def record(self, **fields: Any) -> tuple[Record, bool]:
        return record_lab_result(self.user, **fields)


class GreaseAlarmSerializer(BearingRecordSerializer):
    class Meta:
        model = GreaseAlarm
        fields = ["id", "bearing", "iron_ppm", "pq_index", "source", *BOOKKEEPING]


class GreaseAlarms(Records):
    """The levels from which a lab result opens a finding. The latest that is not voided holds."""

    queryset = GreaseAlarm.objects.all()
    serializer_class = GreaseAlarmSerializer
    filterset_class = BearingRecordFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        return set_grease_alarm(self.user, **fields)


urlpatterns = [
    *routes("condition-checks", ConditionChecks),
    *routes("lab-results", LabResults),
    *routes("grease-alarms", GreaseAlarms),
]
