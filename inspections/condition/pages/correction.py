"""Correcting a registration, which can change the verdict."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.operations.bearings import update_bearing
from fleet.pages.base import form_page, posted, user_of, visible
from fleet.pages.bearings_form import BearingForm, initial_from
from inspections.condition.pages.before_and_after import telling_condition


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user, bearing = user_of(request), visible(request, Bearing, pk, "machine__site")
    require(user, Role.PLANNER)
    form = BearingForm(posted(request), units=user.units, initial=initial_from(bearing, request.GET.get("row", "")))

    def correct(_data: dict[str, Any]) -> Bearing:
        with telling_condition(request, [bearing.machine], bearing):
            return update_bearing(user, bearing, **form.bearing_values())

    return form_page(
        request,
        form,
        correct,
        "fleet/bearing_form.html",
        title=_("Correct this bearing"),
        intro=_("For mistakes in the registration. If another bearing was fitted, use “Replace bearing”."),
        about=str(bearing),
        back=bearing.get_absolute_url(),
    )


urlpatterns = [path("bearings/<int:pk>/edit/", edit, name="bearing-edit")]
