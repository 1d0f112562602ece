"""A bearing's loads, and voiding loads or a data sheet."""

from dataclasses import replace
from typing import Any
from uuid import UUID, uuid4

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Bearing, Record, Role
from fleet.operations.access import require
from fleet.operations.meters import load_timeline
from fleet.operations.records import void_record
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.pages.voiding import VoidForm
from selection.models.loads import LoadProfile, crane_of, loading_of
from selection.operations.loads import set_loads
from selection.pages.loading_form import LoadingForm
from selection.rules.loads import Loading
from selection.words import labels

DAYS_PER_YEAR = 365


class BearingLoadsForm(LoadingForm):
    # Sent twice, the form still stores one record.
    id = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4, required=False)


def loads(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    if request.method == "POST":
        require(user, Role.PLANNER)
    stored = loading_of(bearing)
    recent_use = _recent_hours_per_year(bearing)
    shown = stored or replace(Loading(), hours_per_year=recent_use)
    form = BearingLoadsForm(
        posted(request), loading=shown, spec=bearing.spec, crane=crane_of(bearing), units=user.units
    )
    if recent_use:
        form.fields["hours_per_year"].help_text = _("The meter's recent use comes to %s h a year.") % recent_use

    def act(data: dict[str, Any]) -> str:
        set_loads(user, bearing, form.loading, id=data["id"], crane=form.kept_crane())
        messages.success(request, _("The loads are saved."))
        return reverse("selection", args=[bearing.pk])

    history = LoadProfile.objects.filter(bearing=bearing).select_related("recorded_by", "voided_by")
    context = {"bearing": bearing, "stored": stored, "history": history, "kinds": labels.CASE_KINDS}
    with timezone.override(bearing.machine.site.zone):
        return form_page(request, form, act, "selection/loads.html", title=_("Loads"), **context)


def _recent_hours_per_year(bearing: Bearing) -> int | None:
    return round((load_timeline(bearing.machine).hours_per_day() or 0) * DAYS_PER_YEAR) or None


def void_page(request: HttpRequest, record: Record, bearing: Bearing, title: str, back: str) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)

    def act(data: dict[str, Any]) -> str:
        void_record(user, record, **data)
        messages.success(request, _("The entry is voided."))
        return back

    intro = _("It stays in the history with your name and reason. The latest entry that is not voided holds.")
    form = VoidForm(posted(request))
    return form_page(request, form, act, title=title, intro=intro, submit=_("Void"), about=bearing, back=back)


def void_loads(request: HttpRequest, pk: UUID) -> HttpResponse:
    profile = visible(request, LoadProfile, pk, "bearing")
    back = reverse("loads", args=[profile.bearing_id])
    return void_page(request, profile, profile.bearing, _("Void these loads"), back)


urlpatterns = [
    path("bearings/<int:pk>/loads/", loads, name="loads"),
    path("loads/<uuid:pk>/void/", void_loads, name="loads-void"),
]
