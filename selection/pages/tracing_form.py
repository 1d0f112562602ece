"""The forms that upload a load diagram's picture and take the marks on it."""

import json
from dataclasses import replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.spec import Spec
from inspections.photos.operations import Upload, checked_upload
from inspections.photos.rules import MAX_BYTES
from selection.models.pictures import DiagramPicture
from selection.operations.pictures import read_curves
from selection.operations.validation import CURVES, MOST_POINTS
from selection.pages.data_sheet_form import CapacityForm, source_field
from selection.pages.loading_inputs import Amount
from selection.rules.loads import Capacity
from selection.rules.tracing import KN_PER, KNM_PER, Axis, Mark, Place, Tracing
from slewlog.forms import Form

AXES = ("axial", "moment")


class PictureForm(Form):
    file = forms.FileField(label=_("Picture of the load diagram"), widget=forms.FileInput({"accept": "image/*,.heic"}))

    def clean_file(self) -> Upload:
        try:
            return checked_upload(self.cleaned_data["file"].read(MAX_BYTES + 1))
        except ValidationError as refusal:
            raise ValidationError(refusal.messages) from None


class TapsField(forms.CharField):
    """Holds places on the picture, which tracing.js writes as a JSON list of pairs."""

    def __init__(self, most: int) -> None:
        super().__init__(required=False, widget=forms.HiddenInput({"data-most": most}), max_length=40 * most)
        self.most = most

    def prepare_value(self, value: Any) -> Any:
        return json.dumps(value) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> tuple[Place, ...]:
        try:
            taps = tuple((float(x), float(y)) for x, y in json.loads(super().clean(value) or "[]"))
        except (ValueError, TypeError, OverflowError, RecursionError):
            raise ValidationError(_("The marks could not be read. Make them again.")) from None
        if len(taps) > self.most:
            raise ValidationError(_("There are too many marks."))
        return taps


def _unit(sizes: dict[str, float]) -> forms.ChoiceField:
    """No unit is chosen beforehand: a wrong one would be off by a factor that nothing else shows."""
    names = {name: name.replace("10^4", "10⁴").replace("-", "·") for name in sizes}
    return forms.ChoiceField(label=_("Unit"), choices={"": _("Choose"), **names})


class TracingForm(CapacityForm):
    """Its capacity is the `earlier` one with the traced curves put in."""

    use_required_attribute = False

    axial = TapsField(2)
    moment = TapsField(2)
    corner = TapsField(1)
    static_curve = TapsField(MOST_POINTS)
    life_curve = TapsField(MOST_POINTS)
    bolt_curve = TapsField(MOST_POINTS)
    axial_1 = Amount(_("At mark 1"), required=True, initial=0)
    axial_2 = Amount(_("At mark 2"), required=True)
    axial_unit = _unit(KN_PER)
    moment_1 = Amount(_("At mark 1"), required=True, initial=0)
    moment_2 = Amount(_("At mark 2"), required=True)
    moment_unit = _unit(KNM_PER)
    source = source_field()

    def __init__(
        self, data: Any, spec: Spec, picture: DiagramPicture, earlier: Capacity, marked: Tracing | None, **options: Any
    ) -> None:
        super().__init__(data, spec, initial={"source": earlier.source} | _initial(marked), **options)
        self.picture = picture
        # A curve that was read off this picture goes when its taps do.
        cleared: dict[str, Any] = dict.fromkeys(marked.curves if marked else (), ())
        self.earlier = replace(earlier, **cleared)
        self.tracing: Tracing | None = None
        self.curves: dict[str, Any] = {}

    def clean(self) -> None:
        if not self.errors.keys() - {"source", "id"}:
            self.tracing = self._tracing()
            try:
                self.curves = dict(read_curves(self.tracing, self.picture))
            except ValidationError as refusal:
                self.add_refusal(refusal)
        super().clean()

    def _tracing(self) -> Tracing:
        data = self.cleaned_data
        axial, moment = (
            Axis(data[f"{name}_unit"], tuple(Mark(x, y, data[f"{name}_{n}"]) for n, (x, y) in enumerate(data[name], 1)))
            for name in AXES
        )
        curves = {name: data[name] for name in CURVES if data[name]}
        return Tracing(str(self.picture.pk), axial, moment, curves, next(iter(data["corner"]), None))

    def capacity(self) -> Capacity:
        return replace(self.earlier, **self.curves, source=self.cleaned_data.get("source", ""))


def _initial(tracing: Tracing | None) -> dict[str, Any]:
    if tracing is None:
        return {}
    initial: dict[str, Any] = {**tracing.curves, "corner": (tracing.corner,) if tracing.corner else ()}
    for name, axis in zip(AXES, (tracing.axial, tracing.moment), strict=True):
        initial |= {name: tuple(mark[:2] for mark in axis.marks), f"{name}_unit": axis.unit}
        initial |= {f"{name}_{number}": mark.value for number, mark in enumerate(axis.marks, 1)}
    return initial
