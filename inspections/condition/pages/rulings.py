"""Recording a rebuild, lifting a stop for loose bolts, and marking a measurement as trend only."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.labels import TREND_SUBJECTS
from inspections.condition.operations.rulings import ROLES, give_ruling
from inspections.condition.pages.before_and_after import telling_condition
from inspections.models.rulings import Ruling
from inspections.upkeep.pages.recording import RecordForm
from inspections.wear.pages.decisions import records_of


def why_field() -> forms.CharField:
    return forms.CharField(label=_("Why, and what you checked"), max_length=2000, widget=forms.Textarea({"rows": 3}))


class RulingForm(RecordForm):
    note = why_field()


class LiftForm(RulingForm):
    subjects = forms.CharField(widget=forms.HiddenInput, max_length=20_000)  # the checks that the page showed


class TrendForm(RecordForm):
    subjects = forms.ChoiceField(
        label=_("Measured for its trend only"), choices=TREND_SUBJECTS, widget=forms.RadioSelect
    )
    note = why_field()


def _ruling_page(request: HttpRequest, bearing: Bearing, kind: str, form: RecordForm, **context: Any) -> HttpResponse:
    def act(data: dict[str, Any]) -> Bearing:
        subjects = data.pop("subjects", "").split()
        with telling_condition(request, [bearing.machine], bearing):
            give_ruling(user_of(request), bearing, kind=kind, subjects=subjects, **data)
            messages.success(request, _("Saved."))
        return bearing

    with timezone.override(bearing.machine.site.zone):
        return form_page(request, form, act, about=bearing, **context)


def rebuild(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    require(user, ROLES[Ruling.Kind.REBUILD])
    records = records_of(bearing)
    past = records.past(bearing)
    fitting = None if records.is_rebuilt(bearing) else past.earlier or past.disputed
    return _ruling_page(
        request,
        bearing,
        Ruling.Kind.REBUILD,
        RulingForm(posted(request)),
        template="inspections/condition/rebuild.html",
        title=_("Record a rebuild"),
        submit=_("Record the rebuild"),
        fitting=fitting,
        other=fitting and Bearing.objects.for_user(user).filter(pk=fitting.bearing_id).first(),
    )


def loose_bolts(request: HttpRequest, pk: int) -> HttpResponse:
    """Anyone can read why the machine is stopped."""
    bearing = visible(request, Bearing, pk, "machine__site", "status")
    if request.method == "POST":
        require(user_of(request), ROLES[Ruling.Kind.STOP_LIFTED])
    keys = [key for cause in bearing.status.causes if cause.code == "bolts_stop" for key in cause.facts["checks"]]
    return _ruling_page(
        request,
        bearing,
        Ruling.Kind.STOP_LIFTED,
        LiftForm(posted(request)),
        template="inspections/condition/loose_bolts.html",
        title=_("Stop for loose bolts"),
        submit=_("Lift the stop"),
        checks=bearing.service_records.filter(pk__in=keys).select_related("recorded_by"),
        shown=" ".join(keys),
    )


def trend_only(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    require(user_of(request), Role.PLANNER)
    form = TrendForm(posted(request), initial={"subjects": request.GET.get("subject")})
    intro = _(
        "For something that you measure but have no limit or baseline for. It then no longer stands in the way of "
        "green. What can be judged still is, and the wear must still be judged by one method."
    )
    return _ruling_page(request, bearing, Ruling.Kind.TREND_ONLY, form, title=_("Mark as trend only"), intro=intro)


def read_meter(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect("meter-reading-new", visible(request, Bearing, pk).machine_id)


urlpatterns = [
    path("bearings/<int:pk>/rebuild/", rebuild, name="rebuild-new"),
    path("bearings/<int:pk>/loose-bolts/", loose_bolts, name="loose-bolts"),
    path("bearings/<int:pk>/trend-only/", trend_only, name="trend-only"),
    path("bearings/<int:pk>/meter/", read_meter, name="bearing-meter"),
]
