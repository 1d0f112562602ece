"""How a check is answered. Figures are metric."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from fleet.api.records import BOOKKEEPING, RecordSerializer
from selection.api.cranes import CraneSerializer
from selection.models.checks import SavedCheck
from selection.rules.working import VERDICTS, Step
from selection.words import describe, labels
from selection.words.summary import summary
from slewlog.units import METRIC


def _figure(source: str, help_text: str) -> serializers.FloatField:
    return serializers.FloatField(source=source, read_only=True, allow_null=True, help_text=help_text)


class CheckReasonSerializer(serializers.Serializer):
    code = serializers.CharField()
    text = serializers.CharField()

    def to_representation(self, instance: str) -> dict[str, Any]:
        return {"code": instance, "text": describe.reason_text(instance)}


class CheckFactorSerializer(serializers.Serializer):
    symbol = serializers.CharField()
    value = serializers.FloatField()
    quantity = serializers.CharField()
    origin = serializers.ChoiceField(list(labels.ORIGINS))
    source = serializers.CharField()  # type: ignore[assignment]


class CheckStepSerializer(serializers.Serializer):
    load = serializers.CharField(help_text="Such as `case:0` or `spectrum:1`; empty if it is for no one load.")
    symbol = serializers.CharField()
    formula = serializers.SerializerMethodField()
    with_numbers = serializers.SerializerMethodField()
    result = serializers.FloatField(source="result.value")
    quantity = serializers.CharField(source="result.quantity")

    def get_formula(self, step: Step) -> str:
        return describe.in_symbols(step)

    def get_with_numbers(self, step: Step) -> str:
        return describe.in_numbers(step, METRIC)


class CheckOutcomeSerializer(serializers.Serializer):
    check = serializers.CharField()
    status = serializers.ChoiceField(list(labels.VERDICTS))
    safety = serializers.FloatField(allow_null=True, help_text="Capacity over load. Below 1 falls short.")
    value = serializers.FloatField(allow_null=True)
    required = serializers.FloatField(allow_null=True)  # type: ignore[assignment]
    quantity = serializers.CharField()
    reasons = CheckReasonSerializer(many=True)
    source = serializers.CharField()  # type: ignore[assignment]
    factors = CheckFactorSerializer(many=True)
    steps = CheckStepSerializer(many=True)


class CheckSerializer(RecordSerializer):
    verdict = serializers.ChoiceField(VERDICTS, read_only=True)
    summary = serializers.SerializerMethodField(help_text="What the verdict means, and what would settle it.")
    static_safety = _figure("result.static_safety", "At least 1 is required.")
    life_revolutions = _figure("result.life_revolutions", "Null when unknown, as are all figures.")
    life_hours = _figure("use.life_hours", "Needs `revolutions_per_hour`.")
    life_years = _figure("use.life_years", "At `hours_per_year`, or else at the hour meter's recent rate.")
    hours_run = _figure("use.hours_run", "By the installed bearing.")
    life_share_used = _figure("use.share_used", "1 is the whole life.")
    reasons = CheckReasonSerializer(source="result.reasons", many=True, read_only=True)
    method = serializers.ChoiceField(list(labels.METHODS), source="result.method", read_only=True)
    governing = serializers.CharField(source="result.governing", read_only=True)
    notice = serializers.SerializerMethodField()
    warnings = serializers.ListField(child=serializers.CharField(), read_only=True, help_text="Questions about units.")
    outcomes = CheckOutcomeSerializer(source="result.outcomes", many=True, read_only=True)
    loads = serializers.DictField(source="loading_data", read_only=True)
    crane = CraneSerializer(read_only=True, allow_null=True, help_text="What the load cases were built from.")
    capacity = serializers.DictField(source="capacity_data", read_only=True)
    wear = serializers.DictField(read_only=True, allow_null=True, help_text="The installed bearing's, at that moment.")

    class Meta:
        model = SavedCheck
        fields = [
            *("id", "bearing", "installed", "maker", "designation", "rerun_of", "note"),
            *("verdict", "summary", "static_safety", "life_revolutions", "life_hours", "life_years"),
            *("hours_run", "life_share_used", "wear", "reasons", "method", "governing", "notice", "warnings"),
            *("loads", "crane", "capacity", "outcomes", *BOOKKEEPING),
        ]

    def get_summary(self, check: SavedCheck) -> str:
        return summary(check.result)

    @extend_schema_field(str)
    def get_notice(self, check: SavedCheck) -> str:
        return str(labels.PRELIMINARY)
