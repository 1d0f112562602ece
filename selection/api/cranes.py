"""A crane's weights and radii in a request body."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from selection.api.loading import Real
from selection.operations.cranes import LONGEST_SPAN_M
from selection.operations.validation import LARGEST_LOAD
from selection.rules.crane import WEIGHT_UNITS
from slewlog.api.fields import Strict
from slewlog.errors import invalid


class Bounded(Real):
    def __init__(self, least: float, most: float, **options: Any) -> None:
        super().__init__(**options)
        self.least, self.most = least, most

    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if not self.least <= value <= self.most:
            limits = {"low": self.least, "high": self.most}
            raise serializers.ValidationError(_("Enter a value from %(low)s to %(high)s.") % limits)
        return value


class ReachSerializer(Strict):
    load_kn = Bounded(0, LARGEST_LOAD, help_text="With the hook or grab.")
    load_radius_m = Bounded(0, LONGEST_SPAN_M)
    boom_radius_m = Bounded(0, LONGEST_SPAN_M, help_text="Of the boom's centre of gravity.")


class CraneSerializer(Strict):
    """Pass the validated data to `crane_from`."""

    largest = ReachSerializer()
    smallest = ReachSerializer(required=False, allow_null=True)
    boom_kn = Bounded(0, LARGEST_LOAD, required=False)
    structure_kn = Bounded(0, LARGEST_LOAD, required=False)
    structure_radius_m = Bounded(-LONGEST_SPAN_M, LONGEST_SPAN_M, required=False, help_text="Behind the axis.")
    counterweight_kn = Bounded(0, LARGEST_LOAD, required=False)
    counterweight_radius_m = Bounded(0, LONGEST_SPAN_M, required=False, help_text="Behind the axis.")
    wind_kn = Bounded(0, LARGEST_LOAD, required=False)
    wind_height_m = Bounded(0, LONGEST_SPAN_M, required=False)
    weights_in = serializers.ChoiceField(WEIGHT_UNITS, required=False, help_text="How the form shows the weights.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("smallest") and attrs["smallest"]["load_radius_m"] > attrs["largest"]["load_radius_m"]:
            raise invalid("smallest", _("This is more than the largest reach."))
        levers = {"structure_kn": "structure_radius_m", "counterweight_kn": "counterweight_radius_m"}
        for force, lever in (levers | {"wind_kn": "wind_height_m"}).items():
            if attrs.get(force) and lever not in attrs:
                raise invalid(lever, _("Enter this too."))
        return super().validate(attrs)


def crane_field() -> CraneSerializer:
    help_text = "Its load cases are built, in place of those built for a crane before, and it is kept with them."
    return CraneSerializer(required=False, allow_null=True, help_text=help_text)
