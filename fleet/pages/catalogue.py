"""Searching the catalogue, and the page of one row."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from fleet import labels
from fleet.catalogue.makers import CATALOGUE_EDITION, MAKERS
from fleet.catalogue.rows import catalogue_row
from fleet.catalogue.search import matching_rows, read_from_designation, search
from fleet.catalogue.spec import Spec
from fleet.catalogue.wear_limits import METHODS, TILTING, maker_limit
from fleet.drawings.cross_section import cross_section
from fleet.exports.catalogue import catalogue_columns
from fleet.exports.columns import list_response
from fleet.makers import maker_named
from fleet.pages.base import page_of, user_of
from slewlog.forms import Form, NumberField

_MAKER_BY_SLUG = {slugify(maker): maker for maker in MAKERS}


def catalogue_url(spec: Spec) -> str:
    """The page of a row that is in the catalogue."""
    return reverse("catalogue-row", kwargs={"maker": slugify(spec.maker), "designation": spec.designation})


class SearchForm(Form):
    q = forms.CharField(
        label=_("Search"),
        required=False,
        max_length=100,
        widget=forms.SearchInput(attrs={"placeholder": _("Designation or size"), "autocomplete": "off"}),
    )
    maker = forms.ChoiceField(label=_("Maker"), required=False, choices={"": _("All")} | {m: m for m in MAKERS})
    design = forms.ChoiceField(label=_("Design"), required=False, choices={"": _("All")} | labels.DESIGNS)
    gear = forms.ChoiceField(label=_("Gear"), required=False, choices={"": _("All")} | labels.GEARS)
    raceway_from = NumberField("length", label=_("Raceway from"), required=False, largest=20_000)
    raceway_to = NumberField("length", label=_("Raceway to"), required=False, largest=20_000)

    def clean(self) -> None:
        low, high = self.cleaned_data.get("raceway_from"), self.cleaned_data.get("raceway_to")
        if low is not None and high is not None and low > high:
            self.add_error("raceway_to", _("This is below the start of the range."))


def _found(wanted: dict[str, Any]) -> list[Spec]:
    low, high = wanted["raceway_from"], wanted["raceway_to"]
    return [
        spec
        for spec in search(wanted["q"], wanted["maker"])
        if wanted["design"] in ("", spec.design)
        and wanted["gear"] in ("", spec.gear)
        and (low is None or spec.raceway_diameter_mm >= low)
        and (high is None or spec.raceway_diameter_mm <= high)
    ]


def _readings(text: str, maker: str) -> list[Spec]:
    """What the text means at each maker whose catalogue lacks it."""
    lacking = [name for name in ([maker] if maker else MAKERS) if not matching_rows(name, text)]
    return [spec for name in lacking if (spec := read_from_designation(name, text))]


@require_safe
def catalogue(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET, units=user_of(request).units)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        wanted = form.cleaned_data
        found = _found(wanted)
        if download := list_response(request, "catalogue", catalogue_columns(form.units), found):
            return download
        page = page_of(request, found)
        context |= {
            "page": page,
            "rows": [(spec, catalogue_url(spec), maker_limit(spec, TILTING)) for spec in page],
            "readings": [(spec, maker_limit(spec, TILTING)) for spec in _readings(wanted["q"], wanted["maker"])],
        }
    return render(request, "fleet/catalogue.html", context)


@require_safe
def row(request: HttpRequest, maker: str, designation: str) -> HttpResponse:
    spec = catalogue_row(_MAKER_BY_SLUG.get(maker, ""), designation)
    if spec is None:
        raise Http404
    context = {
        "spec": spec,
        "edition": CATALOGUE_EDITION[spec.maker],
        "limits": [(method, maker_limit(spec, method)) for method in METHODS],
        "wear": maker_named(spec.maker).wear,
        "drawing": cross_section(spec, user_of(request).units),
    }
    return render(request, "fleet/catalogue_row.html", context)


urlpatterns = [
    path("catalogue/", catalogue, name="catalogue"),
    path("catalogue/<slug:maker>/<str:designation>/", row, name="catalogue-row"),
]
