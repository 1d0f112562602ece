from typing import Any

from rest_framework import serializers

from fleet.api.base import routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.filters import FlagFilter
from fleet.api.records import BOOKKEEPING, Records
from inspections.models.findings import Finding, only_open


class FindingSerializer(BearingRecordSerializer):
    open = serializers.BooleanField(source="is_open", read_only=True)
    stops = serializers.BooleanField(
        required=False, help_text="The machine must not run while it is open. Sending it can only add a stop."
    )
    action = serializers.CharField(source="about.action", read_only=True)
    likely_causes = serializers.ListField(source="about.causes", child=serializers.CharField(), read_only=True)
    remedy = serializers.CharField(read_only=True)
    deadline = serializers.DateField(read_only=True, allow_null=True)

    class Meta:
        model = Finding
        fields = [
            *("id", "bearing", "kind", "found_at", "detail", "done_by", "raised_by"),
            *("open", "stops", "action", "likely_causes", "remedy", "deadline", *BOOKKEEPING),
        ]
        read_only_fields = ["raised_by"]


class FindingFilter(BearingRecordFilter):
    open = FlagFilter(method="by_state")

    def by_state(self, findings: Any, _name: str, wanted: bool) -> Any:
        return only_open(findings) if wanted else findings.exclude(pk__in=only_open(findings).values("pk"))


class Findings(Records):
    """Post a symptom to open a finding. Failed checks open theirs by themselves."""

    queryset = Finding.objects.prefetch_related("follow_ups")
    filterset_class = FindingFilter


urlpatterns = routes("findings", Findings)
