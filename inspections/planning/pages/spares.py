from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.makers import MAKERS
from fleet.exports.columns import list_response
from fleet.models import Role, Site
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.exports.lists import SPARES
from inspections.models.spares import Spare
from inspections.planning.operations.spares import preserve_spare, store_spare
from inspections.planning.spare_list import spares_of
from inspections.upkeep.pages.recording import RecordForm
from slewlog.forms import DayField


class PreservationForm(RecordForm):
    preserved_on = DayField(label=_("Delivered or last preserved on"))
    lasts_until = DayField(
        label=_("Preservation lasts until"),
        help_text=_("Leave it empty for the maker's standard period."),
        required=False,
    )


class SpareForm(PreservationForm):
    site = forms.ModelChoiceField(Site.objects.none(), label=_("Site"), empty_label=None)
    maker = forms.CharField(label=_("Maker"), max_length=100, help_text=", ".join(MAKERS) + ", …")
    designation = forms.CharField(label=_("Designation"), max_length=100)
    serial = forms.CharField(label=_("Serial number"), max_length=100, required=False)
    location = forms.CharField(label=_("Where it is kept"), max_length=100, required=False)
    heated = forms.BooleanField(label=_("The store is closed and heated"), required=False)
    field_order = ["site", "maker", "designation", "serial", "location", "heated"]


def spares(request: HttpRequest) -> HttpResponse:
    held = spares_of(user_of(request))
    if download := list_response(request, "spares", SPARES, held):
        return download
    return render(request, "inspections/planning/spares.html", {"spares": held})


def new_spare(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)
    form = SpareForm(
        posted(request), initial={name: request.GET.get(name) for name in ("site", "maker", "designation")}
    )
    form.fields["site"].queryset = Site.objects.for_user(user)  # type: ignore[attr-defined]

    def store(data: dict[str, Any]) -> str:
        store_spare(user, **data)
        return "spares"

    return form_page(request, form, store, title=_("Hold a spare in store"), about=_("Spares"), back="/spares/")


def preserve(request: HttpRequest, pk: UUID) -> HttpResponse:
    spare = visible(request, Spare, pk, "site")

    def record(data: dict[str, Any]) -> str:
        preserve_spare(user_of(request), spare, **data)
        return "spares"

    form = PreservationForm(posted(request), initial={"preserved_on": spare.site.today()})
    return form_page(request, form, record, title=_("Renew the preservation"), about=spare, back="/spares/")


urlpatterns = [
    path("spares/", spares, name="spares"),
    path("spares/new/", new_spare, name="spare-new"),
    path("spares/<uuid:pk>/preserve/", preserve, name="spare-preserve"),
]
