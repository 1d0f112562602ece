"""A record names one of the makers' methods, or one quantity of its bearing's procedure."""

from typing import Any

from rest_framework import serializers

from fleet.api.bearing_records import WearRecordFilter
from fleet.api.filters import TextFilter
from fleet.labels import METHODS
from inspections.wear.operations.procedures import MAX_NAME_LENGTH
from inspections.wear.rules.procedures import method_of_quantity, quantity_name


class Method(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        """A tablet names a quantity as its download does, with the method that stands for it."""
        return data if isinstance(data, str) and quantity_name(data) else super().to_internal_value(data)


class OfMethodSerializer(serializers.Serializer):
    method = Method(list(METHODS.items()), required=False, allow_null=True)
    quantity = serializers.CharField(
        max_length=MAX_NAME_LENGTH,
        required=False,
        allow_null=True,
        help_text="The name of a quantity of the bearing's procedure, in place of `method`.",
    )

    def to_representation(self, record: Any) -> dict[str, Any]:
        return super().to_representation(record) | {"method" if record.quantity else "quantity": None}


class MethodFilter(WearRecordFilter):
    quantity = TextFilter(method="by_quantity")

    def by_quantity(self, records: Any, name: str, quantity: str) -> Any:
        return records.filter(method__iexact=method_of_quantity(quantity))
