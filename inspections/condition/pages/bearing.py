from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone

from fleet.catalogue.makers import known_maker
from fleet.drawings.cross_section import cross_section
from fleet.models import Bearing
from fleet.operations.identify import rows_on_offer
from fleet.pages.base import page_of, user_of, visible
from fleet.pages.catalogue import catalogue_url
from inspections.condition.by_id import services_of
from inspections.condition.overview import Overview
from inspections.findings.commissioning import commissioning_steps, is_new
from inspections.photos.attached import with_evidence
from inspections.planning.work_plan import current_lay_up

RECENT_SERVICES = 10


def bearing_page(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, units = visible(request, Bearing, pk, "machine__site"), user_of(request).units
    now = timezone.now()
    page = page_of(request, bearing.service_records.values_list("pk", flat=True), RECENT_SERVICES)
    overview = Overview(bearing, now, units, prefers_hours=request.GET.get("axis") != "date")
    namesakes = [fitting.bearing_id for fitting in overview.assessment.past.also_in_service]
    tasks: list[Any] = overview.tasks
    context = {
        "bearing": bearing,
        "overview": overview,
        "page": page,
        "services": with_evidence(services_of(bearing, list(page))),
        "cross_section": cross_section(bearing.spec, units),
        "catalogue_url": catalogue_url(bearing.spec) if bearing.origin == "catalogue" else "",
        "rows_on_offer": [(row, catalogue_url(row)) for row in rows_on_offer(bearing)],
        "listed_maker": known_maker(bearing.maker),
        "lay_up": tasks[0].lay_up if tasks else current_lay_up(bearing.machine),
        "now": now,
    }
    if namesakes:
        seen = Bearing.objects.for_user(user_of(request)).select_related("machine")
        context["namesakes"] = seen.filter(pk__in=namesakes)
    if is_new(bearing, bearing.machine.site.today()):
        steps = commissioning_steps(bearing, fitted_new=overview.fitted_new)
        context["steps_to_do"] = [step.name for step in steps if step.result in ("", "fail")]
    with timezone.override(bearing.machine.site.zone):
        return render(request, "inspections/condition/bearing.html", context)


urlpatterns = [path("bearings/<int:pk>/", bearing_page, name="bearing")]
