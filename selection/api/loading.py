"""Loads and capacities in a request body, for every resource that takes them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from django.core.exceptions import ValidationError
from rest_framework import serializers

from selection.operations import validation
from selection.operations.validation import CURVES, MOST_CASES, MOST_POINTS, MOST_STEPS, RATINGS, TOOTH_FORCES
from selection.rules.applications import applications
from selection.rules.loads import CASE_KINDS, FACTORS, MOUNTINGS, Capacity, Loading
from selection.rules.stored import loading_from, to_json
from slewlog.api.fields import Number, Strict, WholeNumber

LOADING_NAMES = (*(field.name for field in fields(Loading) if field.name != "factors"), *FACTORS)
CAPACITY_NAMES = (*CURVES, *RATINGS, "source")


class Real(Number):
    def to_internal_value(self, data: Any) -> float:
        return float(super().to_internal_value(data)) + 0.0  # no negative zero


def _optional(help_text: str | None = None) -> Real:
    return Real(required=False, allow_null=True, help_text=help_text)


def _text(help_text: str, longest: int = validation.LONGEST_NAME) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=longest, help_text=help_text)


class LoadFields(Strict):
    axial_kn = Real()
    radial_kn = Real(default=0.0)
    moment_knm = Real()


class LoadCaseSerializer(LoadFields):
    kind = serializers.ChoiceField(CASE_KINDS)
    name = _text("Your own name for the case.")


class SpectrumStepSerializer(LoadFields):
    revolutions = _optional("Give this on every step, or `share` on every step.")
    share = _optional("Per cent of the slewing time. The shares must total 100.")


class DriveSerializer(Strict):
    torque_knm = _optional("At the ring, in normal slewing.")
    peak_torque_knm = _optional()
    speed_rpm = _optional("Of the ring.")
    pinions = WholeNumber(required=False)
    pinion_teeth = WholeNumber(required=False, allow_null=True)
    efficiency = _optional("From 0.05 to 1.")
    inertia_kgm2 = _optional()
    run_up_s = _optional()


class LoadingFields(Strict):
    """Mix in, and pass the validated data to `loading_from_fields`."""

    application = serializers.CharField(
        required=False, allow_blank=True, allow_null=True, help_text=f"One of: {', '.join(applications())}."
    )
    mounting = serializers.ChoiceField(MOUNTINGS, required=False)
    cases = serializers.ListField(child=LoadCaseSerializer(), max_length=MOST_CASES)
    spectrum = serializers.ListField(child=SpectrumStepSerializer(), max_length=MOST_STEPS, required=False)
    k_rep = _optional("In place of the application's, like the other factors. At least 1.")
    f_stat = _optional()
    f_life = _optional()
    f_dyn = _optional()
    revolutions = _optional("The life required, in place of the application's.")
    factors_source = _text("Where your factors come from.", validation.LONGEST_SOURCE)
    revolutions_per_hour = _optional("Slewing, in full turns per operating hour.")
    hours_per_year = _optional()
    drive = DriveSerializer(required=False, allow_null=True)
    lowest_temperature_c = _optional()
    highest_temperature_c = _optional()
    bolt_class = _text("Such as 10.9.")
    support_material = _text("Of the surfaces under the bolts.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if any(name in attrs for name in LOADING_NAMES):
            with nested_refusals():
                validation.validate_loading(loading_from_fields(attrs))
        return super().validate(attrs)


class CurvePointSerializer(Strict):
    axial_kn = Real()
    moment_knm = Real()


def _curve() -> serializers.ListField:
    return serializers.ListField(child=CurvePointSerializer(), max_length=MOST_POINTS, required=False)


class CapacitySerializer(Strict):
    """Nest it or mix it in, and pass the validated data to `capacity_from_fields`."""

    static_curve = _curve()
    life_curve = _curve()
    bolt_curve = _curve()
    static_rating_kn = _optional()
    dynamic_rating_kn = _optional()
    source = serializers.CharField(max_length=validation.LONGEST_SOURCE)  # type: ignore[assignment]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        capacity_from_fields(attrs)
        return super().validate(attrs)


def loading_from_fields(validated: Mapping[str, Any]) -> Loading:
    given = {name: validated[name] for name in LOADING_NAMES if validated.get(name) is not None}
    factors = {name: given.pop(name) for name in FACTORS if name in given}
    return loading_from(given | {"factors": factors})


def fields_from_loading(loading: Loading) -> dict[str, Any]:
    data = to_json(loading)
    factors = data.pop("factors")
    return data | {name: factors.get(name) for name in FACTORS}


def capacity_from_fields(validated: Mapping[str, Any]) -> Capacity:
    """The result has been validated, and its curves are in order."""
    parts: dict[str, Any] = {name: validated.get(name) for name in RATINGS}
    for name in CURVES:
        parts[name] = tuple((point["axial_kn"], point["moment_knm"]) for point in validated.get(name, ()))
    has_more = any(validated.get(name) is not None for name in TOOTH_FORCES) or bool(validated.get("tracing_fields"))
    return validation.validate_capacity(Capacity(**parts, source=validated["source"]), may_be_empty=has_more)


def fields_from_capacity(capacity: Capacity) -> dict[str, Any]:
    data = to_json(capacity)
    return data | {name: [{"axial_kn": axial, "moment_knm": moment} for axial, moment in data[name]] for name in CURVES}


@contextmanager
def nested_refusals() -> Iterator[None]:
    """Turns `cases.1.axial_kn` into {"cases": {"1": {"axial_kn": …}}}, as the fields' own refusals are shaped."""
    try:
        yield
    except ValidationError as refusal:
        nested: dict[str, Any] = {}
        for path, messages in refusal.message_dict.items():
            *parents, name = path.split(".")
            level = nested
            for parent in parents:
                level = level.setdefault(parent, {})
            level[name] = messages
        raise serializers.ValidationError(nested) from None
