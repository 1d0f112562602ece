from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.operations.assess import assess_bearing
from inspections.models import Measurement
from inspections.photos.attached import evidence_for
from inspections.upkeep.pages.recording import ask_for_hours, confirm
from inspections.wear.operations.measurements import MAX_POINTS, record_measurement
from inspections.wear.pages.manual_test import manual_test
from inspections.wear.pages.measurement_form import MeasurementForm, last_set_up

USUAL_POINTS = ("1", "2", "3", "4")


def measure(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    assessment = assess_bearing(bearing, timezone.now())
    asked = request.POST.get("method") or request.GET.get("method")
    context: dict[str, Any] = {
        "title": _("Record a measurement"),
        "about": bearing,
        "methods": METHODS,
        "has_procedure": assessment.procedure is not None,
    }
    if asked not in METHODS and (assessment.procedure or "version_id" in request.POST):
        return manual_test(request, bearing, assessment, **context)
    method = asked if asked in METHODS else assessment.overall.method
    verdict = assessment.verdicts[method]
    sent = [request.POST[name] for index in range(MAX_POINTS) if (name := f"point_{index}") in request.POST]
    initial = last_set_up(bearing, verdict) | {"baseline": "baseline" in request.GET}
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
        verdict=verdict,
        point_rows=form.point_rows(verdict),
        **context,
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
