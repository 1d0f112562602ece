"""Entering a type's curves and ratings, plotted against a bearing's loads."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from fleet.catalogue.rows import catalogue_row
from fleet.catalogue.spec import Spec
from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from selection.drawings.limit_diagram import limit_diagram
from selection.drawings.traced_picture import traced_picture
from selection.models.loads import DataSheet, loading_of
from selection.models.pictures import DiagramPicture
from selection.operations.loads import enter_data_sheet, tracings_left
from selection.operations.pictures import PART_NAMES
from selection.operations.validation import CURVES, RATINGS
from selection.pages.data_sheet_form import DataSheetForm
from selection.pages.loads import void_page
from selection.rules.check import check
from selection.rules.judging import life_loads, static_loads
from selection.rules.loads import Capacity, Loading
from selection.words import labels

CHECK_OF = {"static_curve": "static", "life_curve": "life", "bolt_curve": "bolt_curve"}


def data_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    if request.method == "POST":
        require(user, Role.PLANNER)
    site, spec = bearing.machine.site, type_asked_for(request, bearing)
    query = type_query(bearing, spec.maker, spec.designation)
    sheets = DataSheet.objects.filter(site=site, maker=spec.maker, designation=spec.designation)
    history = list(sheets.select_related("recorded_by", "voided_by"))
    current = next((sheet for sheet in history if not sheet.voided_at), DataSheet(data={}))
    initial = vars(current.as_entered) | vars(current.tooth_forces)
    form = DataSheetForm(posted(request), spec, initial=initial, units=user.units)

    def act(data: dict[str, Any]) -> str:
        capacity = form.capacity()
        retyped = [name for name in CURVES if getattr(capacity, name) != initial[name]]
        tracings = tracings_left(current.tracings, retyped)
        enter_data_sheet(user, site, spec, capacity, id=data["id"], tooth_forces=form.tooth_forces(), tracings=tracings)
        messages.success(request, _("The data sheet is saved."))
        return reverse("selection", args=[bearing.pk]) + query

    shown = next((sheet for sheet in history if str(sheet.pk) == request.GET.get("pictures")), current)
    context: dict[str, Any] = {"bearing": bearing, "spec": spec, "query": query, "history": history}
    context |= curve_plots(bearing, spec, form.capacity(), user.units)
    context |= {"pictures": _pictures(shown), "earlier_sheet": None if shown is current else shown}
    with timezone.override(site.zone):
        return form_page(request, form, act, "selection/data_sheet.html", title=_("Data sheet"), **context)


@require_POST
def plot(request: HttpRequest, pk: int) -> HttpResponse:
    """What has been typed so far. Nothing is stored."""
    bearing = visible(request, Bearing, pk)
    spec = type_asked_for(request, bearing)
    form = DataSheetForm(request.POST, spec, units=user_of(request).units)
    context = curve_plots(bearing, spec, form.capacity(), form.units)
    faults = [form[name] for name in (*CURVES, *RATINGS) if name in form.errors]
    return render(request, "selection/parts/data_sheet_plots.html", {"bearing": bearing, "faults": faults, **context})


def void_data_sheet(request: HttpRequest, pk: int, sheet_id: UUID) -> HttpResponse:
    bearing, sheet = visible(request, Bearing, pk), visible(request, DataSheet, sheet_id)
    back = reverse("data-sheet", args=[pk]) + type_query(bearing, sheet.maker, sheet.designation)
    return void_page(request, sheet, bearing, _("Void this data sheet of %s") % sheet.designation, back)


def type_asked_for(request: HttpRequest, bearing: Bearing) -> Spec:
    named = request.GET.get("maker", bearing.maker), request.GET.get("designation", bearing.designation)
    spec = bearing.spec if named == (bearing.maker, bearing.designation) else catalogue_row(*named)
    if spec is None:
        raise Http404
    return spec


def type_query(bearing: Bearing, maker: str, designation: str) -> str:
    is_own = (maker, designation) == (bearing.maker, bearing.designation)
    return "" if is_own else f"?{urlencode({'maker': maker, 'designation': designation})}"


def _pictures(sheet: DataSheet) -> list[dict[str, Any]]:
    pictures = []
    for tracing in sheet.tracings:
        picture = DiagramPicture.objects.select_related("bearing__machine").get(pk=tracing.picture)
        pictures.append(
            {
                "id": picture.pk,
                "drawing": traced_picture(picture, tracing),
                "curves": [(name, PART_NAMES[name]) for name in CURVES if name in tracing.curves],
                "fault": picture.file_fault(),
                "at_site": picture.bearing.machine.site_id == sheet.site_id,
            }
        )
    return pictures


def curve_plots(bearing: Bearing, spec: Spec, capacity: Capacity, units: str) -> dict[str, Any]:
    """A plot for each curve, since each method puts its own factors on the loads."""
    loading = loading_of(bearing) or Loading()
    result, names = check(spec, loading, capacity), _load_names(loading)
    plots = []
    for name, checked in CHECK_OF.items():
        curve, outcome = getattr(capacity, name), result.outcome(checked)
        diagram = outcome.diagram if outcome else None
        if checked == "static" and not curve and capacity.static_rating_kn and diagram:
            label, curve = DataSheetForm.base_fields["static_rating_kn"].label, diagram.curve
        elif curve:
            label = PART_NAMES[name]
        else:
            continue
        judged = diagram if diagram and diagram.curve == curve else None
        met = life_loads(loading) if checked == "life" else static_loads(loading)
        points = judged.loads if judged else [(key, load.axial_kn, load.moment_knm) for key, load, *_ in met]
        named = [(names[key], axial, moment) for key, axial, moment in points]
        drawing = limit_diagram({str(label): curve}, named, units)
        reasons = [str(labels.REASONS.get(reason, "")) for reason in outcome.reasons] if outcome else []
        plots.append({"title": label, "drawing": drawing, "judged": bool(judged), "reasons": reasons})
    return {"plots": plots, "has_loads": bool(names)}


def _load_names(loading: Loading) -> dict[str, str]:
    cases = {f"case:{index}": case.name or labels.CASE_KINDS[case.kind] for index, case in enumerate(loading.cases)}
    steps = {f"spectrum:{index}": _("Spectrum step %s") % (index + 1) for index in range(len(loading.spectrum))}
    return {key: str(name) for key, name in (cases | steps).items()}


urlpatterns = [
    path("bearings/<int:pk>/data-sheet/", data_sheet, name="data-sheet"),
    path("bearings/<int:pk>/data-sheet/plot/", plot, name="data-sheet-plot"),
    path("bearings/<int:pk>/data-sheet/<uuid:sheet_id>/void/", void_data_sheet, name="data-sheet-void"),
]
