"""Uploading the picture of a load diagram, and tracing its curves into the data sheet."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.photos.files import StorageFailed
from selection.drawings.traced_picture import embedded, worked_out_grid
from selection.models.loads import DataSheet, sheet_in_force
from selection.models.pictures import DiagramPicture
from selection.operations.loads import enter_data_sheet, tracings_left
from selection.operations.pictures import PART_NAMES, add_picture
from selection.operations.validation import CURVES
from selection.pages.data_sheets import curve_plots, type_asked_for, type_query
from selection.pages.tracing_form import AXES, PictureForm, TracingForm
from selection.rules.loads import Capacity


def upload_picture(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    require(user, Role.PLANNER)
    spec = type_asked_for(request, bearing)
    query = type_query(bearing, spec.maker, spec.designation)

    def act(data: dict[str, Any]) -> str:
        try:
            picture = add_picture(user, bearing, data["file"])[0]
        except StorageFailed as failure:
            raise ValidationError(str(failure)) from None
        return reverse("diagram-tracing", args=[pk, picture.pk]) + query

    return form_page(
        request,
        PictureForm(posted(request), request.FILES or None),
        act,
        "selection/picture_upload.html",
        title=_("Load diagram: %s") % f"{spec.maker} {spec.designation}",
        bearing=bearing,
        query=query,
    )


def trace(request: HttpRequest, pk: int, picture_id: UUID) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    require(user, Role.PLANNER)
    picture = visible(request, DiagramPicture, picture_id, "bearing__machine")
    site, spec = bearing.machine.site, type_asked_for(request, bearing)
    if picture.bearing.machine.site_id != site.pk:
        raise Http404
    query = type_query(bearing, spec.maker, spec.designation)
    sheet = sheet_in_force(site.pk, spec) or DataSheet(data={})
    marked = next((tracing for tracing in sheet.tracings if tracing.picture == str(picture.pk)), None)
    form = TracingForm(posted(request), spec, picture, sheet.as_entered, marked, units=user.units)
    context: dict[str, Any] = {"bearing": bearing, "form": form}
    if form.is_bound:
        form.is_valid()
        context |= curve_plots(bearing, spec, replace(Capacity(), **form.curves), user.units) if form.curves else {}
        context["grid"] = worked_out_grid(picture, form.tracing) if form.tracing else ""
    if form.is_bound and "HX-Request" in request.headers:  # a preview, which stores nothing
        return render(request, "selection/parts/tracing_preview.html", {"swaps_grid": True, **context})

    def act(data: dict[str, Any]) -> str:
        others = tracings_left([tracing for tracing in sheet.tracings if tracing != marked], form.curves)
        tracings = [*others, form.tracing] if form.tracing else others
        enter_data_sheet(
            user, site, spec, form.capacity(), tooth_forces=sheet.tooth_forces, tracings=tracings, id=data["id"]
        )
        messages.success(request, _("The data sheet is saved, with its picture."))
        return reverse("selection", args=[pk]) + query

    context |= {
        "title": _("Load diagram: %s") % f"{spec.maker} {spec.designation}",
        "query": query,
        "picture": picture,
        "image": embedded(picture),
        "parts": [(name, label, form[name]) for name, label in PART_NAMES.items()],
        "axes": [(PART_NAMES[name], [form[f"{name}_{end}"] for end in (1, 2, "unit")]) for name in AXES],
        "kept": [PART_NAMES[name] for name in CURVES if getattr(form.earlier, name)],
    }
    return form_page(request, context.pop("form"), act, "selection/tracing.html", **context)


urlpatterns = [
    path("bearings/<int:pk>/data-sheet/pictures/", upload_picture, name="diagram-upload"),
    path("bearings/<int:pk>/data-sheet/pictures/<uuid:picture_id>/", trace, name="diagram-tracing"),
]
