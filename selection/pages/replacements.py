"""What fits in the place of an installed bearing, or of a catalogue row."""

from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from fleet.catalogue.makers import MAKERS
from fleet.catalogue.rows import catalogue_row
from fleet.catalogue.spec import Spec
from fleet.catalogue.wear_limits import METHODS, maker_limit
from fleet.exports.columns import list_response
from fleet.models import Bearing
from fleet.pages.base import user_of, visible
from fleet.pages.catalogue import catalogue_url
from selection.models.loads import capacities_at, loading_of
from selection.rules.fit import can_be_matched, missing_figures
from selection.rules.replacements import Option, replacements
from selection.sheets.exports import replacement_columns
from selection.words import labels
from selection.words.describe_fit import FITS, STRENGTHS, WARNINGS, names, side_by_side


def type_query(spec: Spec) -> str:
    return "?" + urlencode({"maker": spec.maker, "designation": spec.designation})


def _column(option: Option, bearing: Bearing | None) -> dict[str, Any]:
    spec, fit = option.spec, option.fit
    flags = {"amusement_ride": bearing.amusement_ride, "preloaded": bearing.preloaded} if bearing else {}
    column = {
        **vars(option),
        "address": catalogue_url(spec) if spec.series else "",
        "query": type_query(spec) if fit or not bearing else "",
        "limits": [(method, maker_limit(spec, method, **flags)) for method in METHODS],
        "method": labels.METHODS[option.result.method] if option.result else "",
    }
    if fit:
        column |= {
            "fit_name": FITS[fit.kind],
            "strength": STRENGTHS[option.comparison.strength] if option.comparison else "",
            "differences": names((*fit.differences, *fit.other_fixing)),
            "to_confirm": names(fit.to_confirm),
            "warnings": [WARNINGS[name] for name in fit.warnings],
        }
    return column


def _page(request: HttpRequest, installed: Option, found: list[Option], bearing: Bearing | None = None) -> HttpResponse:
    options = [installed, *found]
    columns = [_column(option, bearing) for option in options]
    if download := list_response(request, "replacements", replacement_columns(user_of(request).units), columns):
        return download
    context = {
        "bearing": bearing,
        "columns": columns,
        "sections": side_by_side(options, user_of(request).units),
        "can_be_matched": can_be_matched(installed.spec),
        "missing": names(missing_figures(installed.spec)),
        "has_notes": any(option.spec.note for option in options),
        "preliminary": labels.PRELIMINARY,
    }
    return render(request, "selection/replacements.html", context)


@require_safe
def for_bearing(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    capacities = capacities_at(bearing.machine.site_id)
    installed, found = replacements(bearing.spec, loading_of(bearing), capacities, preloaded=bearing.preloaded)
    return _page(request, installed, found, bearing)


@require_safe
def for_catalogue_row(request: HttpRequest, maker: str, designation: str) -> HttpResponse:
    spec = catalogue_row(next((name for name in MAKERS if slugify(name) == maker), ""), designation)
    if spec is None:
        raise Http404
    return _page(request, *replacements(spec))


urlpatterns = [
    path("bearings/<int:pk>/replacements/", for_bearing, name="replacements"),
    path("catalogue/<slug:maker>/<str:designation>/replacements/", for_catalogue_row, name="catalogue-replacements"),
]
