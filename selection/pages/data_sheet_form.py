"""Curves and ratings, typed or pasted from a maker's data sheet."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.spec import Spec
from inspections.upkeep.pages.recording import RecordForm
from selection.models.loads import NO_TOOTH_FORCES, ToothForces
from selection.operations.validation import (
    CURVES,
    LONGEST_SOURCE,
    MOST_POINTS,
    RANGES,
    RATINGS,
    TOOTH_FORCES,
    capacity_doubts,
    curve_fault,
    in_order,
    tooth_force_doubts,
)
from selection.pages.loading_inputs import Amount, digest
from selection.rules.loads import Capacity, Curve

# The first that a line holds parts its two numbers, so that decimal commas and grouped thousands survive.
SEPARATORS = (r"\s*[;\t]\s*", r",\s+", r"\s+", ",")


class CurveField(forms.CharField):
    """Each line holds one point of the curve, in the user's units."""

    def __init__(self, label: Any, help_text: Any) -> None:
        box = forms.Textarea({"rows": 5, "spellcheck": "false"})
        super().__init__(label=label, help_text=help_text, required=False, widget=box, max_length=60 * MOST_POINTS)

    def use_units(self, units: str) -> None:
        self.axes = (Amount("", "force"), Amount("", "moment"))
        for axis in self.axes:
            axis.system = units
        self.symbol = "; ".join(axis.symbol for axis in self.axes)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, tuple):
            return value
        force, moment = self.axes
        return "\n".join(f"{force.prepare_value(x)}; {moment.prepare_value(y)}" for x, y in value)

    def clean(self, value: Any) -> Curve:
        lines = [line.strip() for line in super().clean(value).splitlines() if line.strip()]
        curve = tuple(self._point(number, line) for number, line in enumerate(lines, 1))
        if fault := curve_fault(curve):
            raise ValidationError(fault)
        return in_order(curve)

    def _point(self, number: int, line: str) -> tuple[float, float]:
        cells = next((re.split(mark, line) for mark in SEPARATORS if re.search(mark, line)), [])
        try:
            if len(cells) != 2 or not all(cells):
                raise ValidationError(_("Give the axial force and the moment, with a semicolon between them."))
            return self.axes[0].clean(cells[0]), self.axes[1].clean(cells[1])
        except ValidationError as error:
            words = {"number": number, "fault": error.messages[0]}
            raise ValidationError(_("Point %(number)s: %(fault)s") % words) from None


class RatingField(Amount):
    range_name = "static_rating_kn"

    def validate(self, value: float | None) -> None:
        least, most, _symbol = RANGES[self.range_name]
        if value is not None and not least <= value <= most:
            limits = {"low": self.prepare_value(least), "high": self.prepare_value(most)}
            raise ValidationError(_("Enter a value from %(low)s to %(high)s.") % limits)


class ToothForceField(RatingField):
    range_name = "tooth_force_normal_kn"


def source_field() -> forms.CharField:
    return forms.CharField(
        label=_("Source"),
        help_text=_("Such as the drawing's number and date. It is shown with your name."),
        max_length=LONGEST_SOURCE,
    )


class CapacityForm(RecordForm):
    """It asks about figures that look to be in the wrong unit, and is valid once they are confirmed."""

    def __init__(self, data: Any, spec: Spec, **options: Any) -> None:
        super().__init__(data, **options)
        self.spec = spec

    def capacity(self) -> Capacity:
        raise NotImplementedError

    def tooth_forces(self) -> ToothForces:
        return NO_TOOTH_FORCES

    def clean(self) -> None:
        if self.errors:
            return
        self.doubts = capacity_doubts(self.capacity(), self.spec, self.units)
        self.doubts += tooth_force_doubts(self.tooth_forces(), self.spec, self.units)
        self.doubts_key = digest(self.doubts)
        self.units_confirmed = self.data.get("units_confirmed") == self.doubts_key
        if self.doubts and not self.units_confirmed:
            self.add_error(None, _("Check the units, as asked below."))


class DataSheetForm(CapacityForm):
    static_curve = CurveField(_("Static curve"), _("The raceway's static limiting load curve."))
    life_curve = CurveField(_("Life curve"), _("The curve for 30 000 revolutions, or the maker's dynamic curve."))
    bolt_curve = CurveField(_("Bolt curve"), _("The one for your bolts' number and class."))
    static_rating_kn = RatingField(_("Static rating"), "force")
    dynamic_rating_kn = RatingField(_("Dynamic rating"), "force")
    tooth_force_normal_kn = ToothForceField(_("Tooth force, normal"), "force")
    tooth_force_max_kn = ToothForceField(_("Tooth force, maximum"), "force")
    source = source_field()

    def __init__(self, data: Any, spec: Spec, **options: Any) -> None:
        super().__init__(data, spec, **options)
        for field in self.fields.values():
            if isinstance(field, CurveField):
                field.use_units(self.units)

    def capacity(self) -> Capacity:
        return Capacity(**self._read(*CURVES, *RATINGS, "source"))

    def tooth_forces(self) -> ToothForces:
        return ToothForces(**self._read(*TOOTH_FORCES))

    def _read(self, *names: str) -> dict[str, Any]:
        """Reads the fields that are in order so far. A field left untouched keeps its exact value."""
        parts = {}
        for name in names:
            before = self.initial.get(name)
            typed = "\n".join(self.data.get(name, "").splitlines())
            if before and (not self.is_bound or typed == self.fields[name].prepare_value(before)):
                parts[name] = before
            elif self.is_bound and name not in self.errors:
                parts[name] = self.cleaned_data[name]
        return parts
