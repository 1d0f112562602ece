from decimal import Decimal
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.operations.assess import assess_bearing
from inspections.models import Measurement
from inspections.photos.attached import evidence_for
from inspections.upkeep.pages.recording import WorkForm, ask_for_hours, confirm
from inspections.wear.operations.measurements import MAX_POINT_LENGTH, MAX_POINTS, MAX_READING_MM, record_measurement
from inspections.wear.rules.verdict import Verdict, point_key
from slewlog.forms import NumberField, SiteTimeField

USUAL_POINTS = ("1", "2", "3", "4")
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


def measure(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    assessment = assess_bearing(bearing, timezone.now())
    asked = request.POST.get("method") or request.GET.get("method")
    method = asked if asked in METHODS else assessment.overall.method
    verdict = assessment.verdicts[method]
    sent = [request.POST[name] for index in range(MAX_POINTS) if (name := f"point_{index}") in request.POST]
    previous = bearing.measurement_records.not_voided().filter(method=method)
    initial: dict[str, Any] = dict(previous.values("gauge", "gauge_resolution_mm", "load_setup").first() or {})
    if verdict.baseline and verdict.baseline.load_setup:
        initial["load_setup"] = verdict.baseline.load_setup
    initial["baseline"] = "baseline" in request.GET
    points = sent or list(verdict.plan or USUAL_POINTS)
    form = MeasurementForm(posted(request), points, initial=initial, units=user.units, zone=bearing.machine.site.zone)
    ask_for_hours(form, bearing.machine)

    def record(data: dict[str, Any]) -> Bearing:
        readings = form.take_readings()
        measurement, _new = record_measurement(user, bearing, method=method, readings=readings, **data)
        confirm(request, measurement, _("The measurement is recorded."))
        return bearing

    return form_page(
        request,
        form,
        record,
        "inspections/wear/measure.html",
        title=_("Record a measurement"),
        about=bearing,
        verdict=verdict,
        methods=METHODS,
        point_rows=form.point_rows(verdict),
    )


def measurement_page(request: HttpRequest, pk: UUID) -> HttpResponse:
    record = visible(request, Measurement, pk, "bearing__machine__site")
    with timezone.override(record.bearing.machine.site.zone):
        context = {"record": record, "evidence": evidence_for([record])[pk]}
        return render(request, "inspections/wear/measurement.html", context)


urlpatterns = [
    path("bearings/<int:pk>/measure/", measure, name="measure"),
    path("measurements/<uuid:pk>/", measurement_page, name="measurement"),
]
