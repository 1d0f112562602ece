from decimal import Decimal
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Bearing
from inspections.upkeep.pages.recording import WorkForm
from inspections.wear.operations.measurements import MAX_POINT_LENGTH, MAX_READING_MM
from inspections.wear.rules.verdict import Verdict, point_key
from slewlog.forms import NumberField, SiteTimeField

YES_NO = [("", gettext_lazy("Not recorded")), ("true", gettext_lazy("Yes")), ("false", gettext_lazy("No"))]


class MeasurementForm(WorkForm):
    measured_at = SiteTimeField(label=gettext_lazy("Measured at"), initial=timezone.now)
    baseline = forms.BooleanField(
        label=gettext_lazy("This is the baseline"),
        help_text=gettext_lazy(
            "Only for a ring that is new. On a used one it would hide the wear so far, so a baseline is not believed "
            "if it is late, large or of a used ring, until a planner accepts it."
        ),
        required=False,
    )
    gauge = forms.CharField(label=gettext_lazy("Gauge"), max_length=100, required=False)
    gauge_resolution_mm = NumberField(
        "wear",
        label=gettext_lazy("Its resolution"),
        help_text=gettext_lazy("The makers require 0.01 mm."),
        largest=10,
        required=False,
    )
    load_setup = forms.CharField(
        label=gettext_lazy("Load set-up"),
        help_text=gettext_lazy("Load, radius and boom position. It must be the same every time."),
        max_length=200,
        required=False,
    )
    bolts_checked = forms.NullBooleanField(
        label=gettext_lazy("Bolts checked first"), widget=forms.Select(choices=YES_NO), required=False
    )

    def __init__(self, data: Any, points: list[str], **options: Any) -> None:
        super().__init__(data, **options)
        self.point_count = len(points)
        # The labels travel with the values, so a plan changed meanwhile cannot move a reading to another point.
        for index, point in enumerate(points):
            self.fields[f"point_{index}"] = forms.CharField(
                initial=point, max_length=MAX_POINT_LENGTH, widget=forms.HiddenInput
            )
            reading = NumberField("wear", label=_("Point %s") % point, largest=MAX_READING_MM, required=False)
            reading.system = self.units
            self.fields[f"value_{index}"] = reading

    def take_readings(self) -> list[tuple[str, Decimal]]:
        data = self.cleaned_data
        pairs = [(data.pop(f"point_{index}"), data.pop(f"value_{index}")) for index in range(self.point_count)]
        return [(point, value) for point, value in pairs if value is not None]

    def point_rows(self, verdict: Verdict) -> list[dict[str, Any]]:
        readings = verdict.baseline.readings if verdict.baseline else {}
        baseline = {point_key(point): value for point, value in readings.items()}
        latest = {point_key(point.point): point.latest_reading_mm for point in verdict.points}
        rows = []
        for index in range(self.point_count):
            label = self[f"point_{index}"]
            point = point_key(label.value() or "")
            value = self[f"value_{index}"]
            rows.append({"label": label, "value": value, "baseline": baseline.get(point), "latest": latest.get(point)})
        return rows


def last_set_up(bearing: Bearing, verdict: Verdict) -> dict[str, Any]:
    """The gauge of the last measurement, and the load set-up of the baseline if that has one."""
    previous = bearing.measurement_records.not_voided().filter(method=verdict.method)
    initial: dict[str, Any] = dict(previous.values("gauge", "gauge_resolution_mm", "load_setup").first() or {})
    if verdict.baseline and verdict.baseline.load_setup:
        initial["load_setup"] = verdict.baseline.load_setup
    return initial
