"""A planner's decisions on how a bearing's wear is judged."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.wear_limits import TILTING
from fleet.labels import METHODS
from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections import labels
from inspections.models import Measurement
from inspections.models.checks import CHECK_KINDS
from inspections.operations import decisions
from inspections.operations.assess import assess_bearing
from inspections.operations.measurements import MAX_READING_MM
from inspections.pages.recording import RecordForm
from inspections.rules.gears import GEAR_CHECKS
from slewlog.forms import NumberField


def source_field() -> forms.CharField:
    return forms.CharField(
        label=_("Source"),
        help_text=_("Such as the manual's title, edition and page. It is shown with your name."),
        max_length=300,
    )


class MethodForm(RecordForm):
    method = forms.ChoiceField(label=_("Method"), choices=METHODS, widget=forms.RadioSelect)


class LimitForm(MethodForm):
    kind = forms.ChoiceField(
        label=_("The manual gives it as"), choices=labels.LIMIT_KINDS, widget=forms.RadioSelect, initial="increase"
    )
    limit_mm = NumberField(
        "wear", label=_("Limit"), smallest=decisions.SMALLEST_LIMIT_MM, largest=decisions.LARGEST_LIMIT_MM
    )
    source = source_field()


class AssumedBaselineForm(MethodForm):
    assumed_mm = NumberField("wear", label=_("Reading when new"), largest=MAX_READING_MM)
    source = source_field()


class GearLimitForm(RecordForm):
    kind = forms.ChoiceField(
        label=_("Limit for"), choices={kind: CHECK_KINDS[kind] for kind in GEAR_CHECKS}, widget=forms.RadioSelect
    )
    limit_mm = NumberField(
        "wear", label=_("At most"), smallest=decisions.SMALLEST_LIMIT_MM, largest=decisions.LARGEST_LIMIT_MM
    )
    source = source_field()


class AcceptForm(RecordForm):
    source = source_field()


class PlanForm(MethodForm):
    points = forms.CharField(
        label=_("Points"),
        help_text=_("1 to 36 names, one to a line, clockwise around the ring."),
        widget=forms.Textarea({"rows": 8}),
        max_length=2000,
    )
    gauge_grows = forms.BooleanField(
        label=_("Axial reduction only: the reading grows as the ring sinks"), required=False
    )

    def clean_points(self) -> list[str]:
        return [line for line in self.cleaned_data["points"].splitlines() if line.strip()]


def wear_settings(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    assessment = assess_bearing(bearing, timezone.now())
    people = ("recorded_by", "voided_by")
    context = {
        "bearing": bearing,
        "methods": [(verdict, assessment.histories[method]) for method, verdict in assessment.verdicts.items()],
        "limits": bearing.enteredlimit_records.select_related(*people),
        "baselines": bearing.baselinedecision_records.select_related(*people, "accepted"),
        "plans": bearing.measuringplan_records.select_related(*people),
    }
    with timezone.override(bearing.machine.site.zone):
        return render(request, "inspections/wear_settings.html", context)


def _decision_page(
    request: HttpRequest,
    bearing: Bearing,
    form_class: type[RecordForm],
    operation: Callable[..., Any],
    subject: Any = None,
    initial: dict[str, Any] | None = None,
    **context: Any,
) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)
    initial = {"method": request.GET.get("method", TILTING), **(initial or {})}

    def act(data: dict[str, Any]) -> Bearing:
        operation(user, subject or bearing, **data)
        messages.success(request, _("Saved. The verdict below takes it into account."))
        return bearing

    form = form_class(posted(request), initial=initial, units=user.units)
    return form_page(request, form, act, about=bearing, **context)


def new_limit(request: HttpRequest, pk: int) -> HttpResponse:
    intro = _(
        "It replaces the bearing maker's limit and is not halved for an amusement ride. "
        "If it is looser than the maker's, that is shown wherever the verdict is."
    )
    bearing = visible(request, Bearing, pk)
    return _decision_page(request, bearing, LimitForm, decisions.enter_limit, title=_("Enter a limit"), intro=intro)


def new_gear_limit(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, initial = visible(request, Bearing, pk), {"kind": request.GET.get("kind", GEAR_CHECKS[0])}
    title = _("Enter a limit for the gear")
    return _decision_page(request, bearing, GearLimitForm, decisions.enter_gear_limit, initial=initial, title=title)


def new_assumed_baseline(request: HttpRequest, pk: int) -> HttpResponse:
    intro = _("It stands in at every point without a baseline taken in time. The verdict stays provisional.")
    bearing, title = visible(request, Bearing, pk), _("Assume a baseline")
    return _decision_page(request, bearing, AssumedBaselineForm, decisions.assume_baseline, title=title, intro=intro)


def accept_late_baseline(request: HttpRequest, pk: UUID) -> HttpResponse:
    intro = _("Wear from before this measurement will no longer count. Accept it only if the bearing was as new.")
    measurement, title = visible(request, Measurement, pk), _("Accept the late baseline")
    return _decision_page(
        request, measurement.bearing, AcceptForm, decisions.accept_baseline, measurement, title=title, intro=intro
    )


def new_plan(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk)
    assessment = assess_bearing(bearing, timezone.now())
    method = request.GET.get("method", "") if request.GET.get("method") in METHODS else TILTING
    initial = {
        "points": "\n".join(assessment.verdicts[method].plan or "1234"),
        "gauge_grows": assessment.histories[method].gauge_grows,
    }
    title = _("Set the measuring points")
    return _decision_page(request, bearing, PlanForm, decisions.set_measuring_plan, initial=initial, title=title)


urlpatterns = [
    path("bearings/<int:pk>/wear/", wear_settings, name="wear-settings"),
    path("bearings/<int:pk>/wear/limit/", new_limit, name="limit-new"),
    path("bearings/<int:pk>/gear/limit/", new_gear_limit, name="gear-limit-new"),
    path("bearings/<int:pk>/wear/baseline/", new_assumed_baseline, name="baseline-assume"),
    path("bearings/<int:pk>/wear/points/", new_plan, name="plan-new"),
    path("measurements/<uuid:pk>/accept/", accept_late_baseline, name="baseline-accept"),
]
