"""A planner's decisions on how a bearing's wear is judged."""

from collections.abc import Callable, Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.wear_limits import AXIAL, TILTING
from fleet.labels import METHODS
from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.operations.assess import assess_bearing
from inspections.condition.operations.given_procedures import version_in_force
from inspections.condition.operations.in_force import carried_limit, carried_limit_row, gear_range_of, history_of
from inspections.condition.operations.stored_records import StoredRecords
from inspections.condition.pages.before_and_after import telling_condition
from inspections.findings.describe import range_text
from inspections.findings.operations.gear_limits import enter_gear_limit
from inspections.findings.rules.gears import GEAR_CHECKS
from inspections.models import EnteredLimit, Measurement
from inspections.models.checks import CHECK_KINDS
from inspections.models.procedures import GivenProcedure
from inspections.models.rulings import Ruling
from inspections.upkeep.pages.recording import RecordForm, source_field
from inspections.wear import labels
from inspections.wear.operations import decisions
from inspections.wear.operations.measurements import MAX_READING_MM
from slewlog.forms import NumberField
from slewlog.units import unit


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


class PlanForm(RecordForm):
    method = forms.ChoiceField(choices=METHODS, widget=forms.HiddenInput)
    points = forms.CharField(
        label=_("Points"),
        help_text=_("1 to 36 names, one to a line, clockwise around the ring."),
        widget=forms.Textarea({"rows": 8}),
        max_length=2000,
    )
    gauge_grows = forms.BooleanField(label=_("The reading grows as the ring sinks"), required=False)

    def clean_points(self) -> list[str]:
        return [line for line in self.cleaned_data["points"].splitlines() if line.strip()]


def records_of(bearing: Bearing) -> StoredRecords:
    return StoredRecords.around([bearing], bearing.machine.site.zone)


def rulings_of(records: StoredRecords, bearing: Bearing) -> list[Ruling]:
    """The bearing's rulings, with the "trend only" marks of the position's earlier rings, which still hold."""
    kept = Q(bearing__in=records.predecessors(bearing), kind=Ruling.Kind.TREND_ONLY, voided_at=None)
    return list(Ruling.objects.filter(Q(bearing=bearing) | kept).select_related("recorded_by", "voided_by"))


def wear_settings(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    assessment = assess_bearing(bearing, timezone.now())
    people = ("recorded_by", "voided_by")
    records = records_of(bearing)
    kept = Q(bearing__in=records.predecessors(bearing), voided_at=None)
    context = {
        "bearing": bearing,
        "methods": [
            (verdict, assessment.histories[method], carried_limit(records, bearing, method))
            for method, verdict in assessment.verdicts.items()
            if not verdict.dropped
        ],
        "version": assessment.procedure,
        "procedures": GivenProcedure.objects.filter(Q(bearing=bearing) | kept).select_related(*people, "version"),
        "trend_only": records.ruled(bearing, Ruling.Kind.TREND_ONLY),
        "rulings": rulings_of(records, bearing),
        "limits": EnteredLimit.objects.filter(Q(bearing=bearing) | kept).select_related(*people),
        "baselines": bearing.baselinedecision_records.select_related(*people, "accepted"),
        "plans": bearing.measuringplan_records.select_related(*people),
    }
    with timezone.override(bearing.machine.site.zone):
        return render(request, "inspections/wear/decisions.html", context)


def _decision_page(
    request: HttpRequest,
    bearing: Bearing,
    form_class: type[RecordForm],
    operation: Callable[..., Any],
    subject: Any = None,
    initial: dict[str, Any] | None = None,
    without: tuple[str, ...] = (),
    methods: Sequence[str] = (),
    **context: Any,
) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)
    initial = {"method": _asked_method(request, methods), **(initial or {})}

    def act(data: dict[str, Any]) -> Bearing:
        with telling_condition(request, [bearing.machine], bearing):
            operation(user, subject or bearing, **data)
            messages.success(request, _("Saved."))
        return bearing

    form = form_class(posted(request), initial=initial, units=user.units)
    if methods:
        form.fields["method"].choices = [(method, labels.method_name(method)) for method in methods]  # type: ignore[attr-defined]
    for name in without:
        del form.fields[name]
    return form_page(request, form, act, about=bearing, **context)


def _asked_method(request: HttpRequest, methods: Sequence[str] = ()) -> str:
    asked = request.POST.get("method") or request.GET.get("method", "")
    return asked if asked in (methods or METHODS) else next(iter(methods), TILTING)


def _replaces(subject: Any, figure: str, source: str) -> str:
    words = {"subject": subject, "figure": figure, "source": source or _("Slewlog default")}
    return _("%(subject)s: what you enter replaces the earlier limit, %(figure)s. Its source: %(source)s") % words


def new_limit(request: HttpRequest, pk: int) -> HttpResponse:
    intro = _(
        "It replaces the bearing maker's limit and is not halved for an amusement ride. "
        "If it is looser than the maker's, that is shown wherever the verdict is. "
        "Where the limit before it would give Watch or worse, a manager must confirm it."
    )
    bearing, show = visible(request, Bearing, pk, "machine__site"), unit("wear", user_of(request).units).show
    records = records_of(bearing)
    notices = [
        _replaces(name, show(limit.limit_mm), f"{limit.source} ({limit.entered_by})")
        for method, name in METHODS.items()
        if (limit := history_of(records, bearing, method).entered_limit) and limit.limit_mm
    ]
    kept = carried_limit_row(records, bearing, _asked_method(request)) if "kept" in request.GET else None
    initial = {name: getattr(kept, name) for name in ("kind", "limit_mm", "source")} if kept else {}
    context: dict[str, Any] = {"title": _("Enter a limit"), "intro": intro, "notices": notices}
    return _decision_page(request, bearing, LimitForm, decisions.enter_limit, initial=initial, **context)


def new_gear_limit(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, initial = visible(request, Bearing, pk), {"kind": request.GET.get("kind", GEAR_CHECKS[0])}
    records, units = records_of(bearing), user_of(request).units
    notices = [
        _replaces(CHECK_KINDS[kind], range_text(allowed, units), allowed.source)
        for kind in GEAR_CHECKS
        if (allowed := gear_range_of(records, bearing, kind)) and allowed.high_mm is not None
    ]
    context: dict[str, Any] = {"title": _("Enter a limit for the gear"), "notices": notices}
    context["template"] = "inspections/findings/gear_limit.html"
    return _decision_page(request, bearing, GearLimitForm, enter_gear_limit, initial=initial, **context)


def new_assumed_baseline(request: HttpRequest, pk: int) -> HttpResponse:
    intro = _("It stands in at every point without a baseline that is believed. The verdict stays provisional.")
    bearing, title = visible(request, Bearing, pk), _("Assume a baseline")
    version = version_in_force(records_of(bearing), bearing)
    increases = [quantity.method for quantity in (version.quantities if version else ()) if quantity.kind == "increase"]
    context: dict[str, Any] = {"title": title, "intro": intro, "methods": [*increases, *METHODS]}
    return _decision_page(request, bearing, AssumedBaselineForm, decisions.assume_baseline, **context)


def accept_baseline(request: HttpRequest, pk: UUID) -> HttpResponse:
    intro = _("Wear from before this measurement will no longer count. Accept it only if the bearing was as new.")
    measurement, title = visible(request, Measurement, pk), _("Accept the baseline")
    verdict = assess_bearing(measurement.bearing, timezone.now()).verdict_of(measurement.method)
    doubted = verdict.baseline_doubt and verdict.baseline and verdict.baseline.key == str(pk)
    notices = [labels.PROVISIONAL_REASONS[verdict.baseline_doubt]] if doubted else []
    context: dict[str, Any] = {"title": title, "intro": intro, "notices": notices}
    return _decision_page(request, measurement.bearing, AcceptForm, decisions.accept_baseline, measurement, **context)


def new_plan(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk)
    assessment = assess_bearing(bearing, timezone.now())
    method = _asked_method(request)
    initial = {
        "points": "\n".join(assessment.verdicts[method].plan or "1234"),
        "gauge_grows": assessment.histories[method].gauge_grows,
    }
    title = _("Set the measuring points: %s") % METHODS[method]
    without = () if method == AXIAL else ("gauge_grows",)
    return _decision_page(request, bearing, PlanForm, decisions.set_measuring_plan, None, initial, without, title=title)


urlpatterns = [
    path("bearings/<int:pk>/wear/", wear_settings, name="wear-settings"),
    path("bearings/<int:pk>/wear/limit/", new_limit, name="limit-new"),
    path("bearings/<int:pk>/gear/limit/", new_gear_limit, name="gear-limit-new"),
    path("bearings/<int:pk>/wear/baseline/", new_assumed_baseline, name="baseline-assume"),
    path("bearings/<int:pk>/wear/points/", new_plan, name="plan-new"),
    path("measurements/<uuid:pk>/accept/", accept_baseline, name="baseline-accept"),
]
