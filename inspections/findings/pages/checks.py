from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.wear_limits import TILTING
from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.operations.in_force import registered_fields
from inspections.findings.commissioning import commissioning_steps
from inspections.findings.describe import range_text
from inspections.findings.history import CheckHistory
from inspections.findings.operations import checks as operations
from inspections.findings.rules.gears import GEAR_CHECKS
from inspections.models.checks import CHECK_KINDS, ConditionCheck, GearLimit
from inspections.models.rulings import Ruling
from inspections.photos.attached import with_evidence
from inspections.upkeep.pages.recording import RecordForm, done_by_field, note_field, source_field
from inspections.wear.pages.decisions import records_of, rulings_of
from slewlog.forms import NumberField, SiteTimeField, YesNoField

HOW = {
    "backlash": _("Measure with a feeler gauge at the marked teeth."),
    "gear_wear": _("Give the largest wear on any one flank."),
    "flatness": _("Give the largest deviation of the supporting face, measured all round before mounting."),
    "hardness_gap": _("The unhardened stretch of each raceway is marked S."),
    "grease_sample": _("Take used grease from the main load zone. Enter the lab's result when it arrives."),
}


class CheckForm(RecordForm):
    value_mm = NumberField("wear", label=_("Measured"), largest=operations.MAX_VALUE_MM)
    passed = YesNoField(label=_("Is it as the manual requires?"))
    sample = forms.CharField(label=_("Label on the sample"), max_length=100, required=False)
    checked_at = SiteTimeField(label=_("Done at"), initial=timezone.now)
    done_by = done_by_field()
    note = note_field()


class FiguresForm(RecordForm):
    iron_ppm = NumberField(label=_("Iron (ppm)"), required=False)
    pq_index = NumberField(label=_("PQ index"), required=False)

    def clean(self) -> dict[str, Any]:
        figures = {name: self.cleaned_data.get(name) for name in ("iron_ppm", "pq_index")}
        return self.cleaned_data | {name: round(value) for name, value in figures.items() if value is not None}


class LabForm(FiguresForm):
    laboratory = forms.CharField(label=_("Laboratory"), max_length=100, required=False)
    note = note_field()


class AlarmForm(FiguresForm):
    source = source_field()


def checks_page(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    history, records = CheckHistory(bearing), records_of(bearing)
    kinds = {kind: CHECK_KINDS[kind] for kind in GEAR_CHECKS if bearing.spec.gear != "none"}
    gear_limits = GearLimit.objects.filter(bearing__in=[bearing, *records.predecessors(bearing)])
    context = {
        "bearing": bearing,
        "history": history,
        "checks": with_evidence(history.checks),
        "samples": with_evidence(history.samples),
        "steps": commissioning_steps(bearing, fitted_new=registered_fields(records, bearing, TILTING)["fitted_new"]),
        "kinds": kinds,
        "ranges": [(kind, name, operations.range_in_force(records, bearing, kind)) for kind, name in kinds.items()],
        "gear_limits": gear_limits.select_related("recorded_by", "voided_by"),
        "trend_only": records.ruled(bearing, Ruling.Kind.TREND_ONLY),
        "rulings": [ruling for ruling in rulings_of(records, bearing) if set(ruling.subjects) & set(GEAR_CHECKS)],
    }
    with timezone.override(bearing.machine.site.zone):
        return render(request, "inspections/findings/checks.html", context)


def new_check(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    if kind not in CHECK_KINDS:
        raise Http404
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    allowed, back = operations.range_in_force(records_of(bearing), bearing, kind), reverse("bearing-checks", args=[pk])
    form = CheckForm(posted(request), units=user.units, zone=bearing.machine.site.zone)
    is_sample, is_measured = kind == "grease_sample", kind in operations.MEASURED_KINDS
    for name, wanted in {"value_mm": is_measured, "passed": not (allowed or is_sample), "sample": is_sample}.items():
        if not wanted:
            del form.fields[name]
    if allowed:
        words = {"range": range_text(allowed, user.units), "source": allowed.source or _("Slewlog default")}
        form.fields["value_mm"].help_text = _("Allowed: %(range)s. Source: %(source)s.") % words
    elif is_measured:
        form.fields["value_mm"].help_text = _("No limit is known for this bearing.")
        form.fields["passed"].required = False

    def record(data: dict[str, Any]) -> str:
        check, _new = operations.record_condition_check(user, bearing, kind=kind, **data)
        if check.result == "fail":
            messages.warning(request, _("The check failed, so a finding is open."))
        else:
            messages.success(request, _("Recorded: %s.") % CHECK_KINDS[kind])
        return back

    return form_page(request, form, record, title=CHECK_KINDS[kind], intro=HOW[kind], about=bearing, back=back)


def new_lab_result(request: HttpRequest, pk: UUID) -> HttpResponse:
    sample = visible(request, ConditionCheck, pk)
    back = reverse("bearing-checks", args=[sample.bearing_id])

    def record(data: dict[str, Any]) -> str:
        operations.record_lab_result(user_of(request), sample, **data)
        return back

    form = LabForm(posted(request))
    return form_page(request, form, record, title=_("Lab result"), intro=sample.sample, about=sample.bearing, back=back)


def new_alarm(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, back = visible(request, Bearing, pk), reverse("bearing-checks", args=[pk])
    require(user_of(request), Role.PLANNER)

    def record(data: dict[str, Any]) -> str:
        operations.set_grease_alarm(user_of(request), bearing, **data)
        return back

    intro = _("No maker gives a general limit: Rothe Erde says that up to 20 000 ppm can occur. Go by the trend.")
    form = AlarmForm(posted(request))
    return form_page(request, form, record, title=_("Grease alarm levels"), intro=intro, about=bearing, back=back)


urlpatterns = [
    path("bearings/<int:pk>/checks/", checks_page, name="bearing-checks"),
    path("bearings/<int:pk>/checks/<slug:kind>/", new_check, name="condition-check-new"),
    path("bearings/<int:pk>/grease-alarm/", new_alarm, name="grease-alarm-new"),
    path("samples/<uuid:pk>/result/", new_lab_result, name="lab-result-new"),
]
