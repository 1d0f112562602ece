from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.exports.columns import list_response
from fleet.models import Bearing
from fleet.pages.base import form_page, page_of, posted, user_of, visible
from inspections.exports.lists import OPEN_FINDINGS
from inspections.findings.kinds import CAUSES_SOURCE, SYMPTOMS
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.models.findings import Finding, only_open
from inspections.photos.attached import evidence_for
from inspections.planning.urgent_work import work_on
from inspections.upkeep.pages.recording import RecordForm, done_by_field, note_field
from slewlog.forms import DayField, SiteTimeField


class SymptomForm(RecordForm):
    kind = forms.ChoiceField(
        label=_("What did you notice?"),
        choices={code: kind.label for code, kind in SYMPTOMS.items()},
        widget=forms.RadioSelect,
    )
    detail = note_field(_("Details"))
    stops = forms.BooleanField(
        label=_("The machine must stop"),
        help_text=_("Planners and managers are told at once. Some findings, such as a crack, stop it in any case."),
        required=False,
    )
    found_at = SiteTimeField(label=_("Noticed at"), initial=timezone.now)
    done_by = done_by_field()


class FollowUpForm(RecordForm):
    remedy = forms.CharField(label=_("Remedy"), max_length=500, required=False)
    deadline = DayField(label=_("Deadline"), required=False)
    note = note_field()
    closes = forms.BooleanField(label=_("Close the finding: the note says what was done"), required=False)


def open_findings(request: HttpRequest) -> HttpResponse:
    findings = only_open(Finding.objects.for_user(user_of(request))).filter(bearing__status__in_service=True)
    findings = findings.select_related("bearing__machine__site").prefetch_related("follow_ups")
    if download := list_response(request, "open-findings", OPEN_FINDINGS, findings):
        return download
    page = page_of(request, findings)
    return render(request, "inspections/findings/findings.html", {"page": page})


def new_finding(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    return form_page(
        request,
        SymptomForm(posted(request), zone=bearing.machine.site.zone),
        lambda data: report_symptom(user_of(request), bearing, **data)[0],
        title=_("Report a symptom"),
        about=bearing,
    )


def finding_page(request: HttpRequest, pk: UUID) -> HttpResponse:
    finding, user = visible(request, Finding, pk, "bearing__machine__site"), user_of(request)
    form = FollowUpForm(posted(request))
    if not finding.is_open or (finding.stops and not user.is_planner):
        del form.fields["closes"]

    def record(data: dict[str, Any]) -> Finding:
        follow_up(user, finding, **data)
        return finding

    with timezone.override(finding.bearing.machine.site.zone):
        return form_page(
            request,
            form,
            record,
            "inspections/findings/finding.html",
            title=finding.get_kind_display(),
            about=finding.bearing,
            finding=finding,
            work=work_on(finding, timezone.now()),
            evidence=evidence_for([finding])[pk],
            causes_source=CAUSES_SOURCE,
        )


urlpatterns = [
    path("findings/", open_findings, name="findings"),
    path("findings/<uuid:pk>/", finding_page, name="finding"),
    path("bearings/<int:pk>/findings/new/", new_finding, name="finding-new"),
]
