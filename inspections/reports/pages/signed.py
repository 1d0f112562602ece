"""Signed reports: listing, downloading, withdrawing, and checking one against the store."""

from hashlib import file_digest
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Role
from fleet.operations.access import require
from fleet.pages.base import form_page, page_of, posted, user_of, visible
from inspections.models.reports import DamagedReport, SignedReport
from inspections.reports.bearing import signed_response
from inspections.reports.checking import check_report
from inspections.reports.operations import withdraw_report
from inspections.reports.particulars import PARTICULARS
from slewlog.forms import Form
from slewlog.tables.writing import table_response

MAX_MEGABYTES = 50


class WithdrawalForm(Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


class CheckForm(Form):
    file = forms.FileField(
        label=gettext_lazy("The PDF"),
        help_text=gettext_lazy("It is compared, and not kept."),
        required=False,
        widget=forms.FileInput(attrs={"accept": "application/pdf"}),
    )
    number = forms.IntegerField(
        label=gettext_lazy("Report number"),
        help_text=gettext_lazy("At the top of every page."),
        required=False,
        min_value=1,
        max_value=2**31 - 1,
    )

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        if file and file.size > MAX_MEGABYTES * 1024 * 1024:
            raise forms.ValidationError(_("A report may have at most %s MB.") % MAX_MEGABYTES)
        return file

    def clean(self) -> None:
        if not self.errors and not any(self.cleaned_data.values()):
            raise forms.ValidationError(_("Choose a PDF, type a report's number, or both."))


def _reports(request: HttpRequest) -> Any:
    return SignedReport.objects.for_user(user_of(request)).select_related("bearing__machine__site", "voided_by")


def _exported(report: SignedReport) -> list[Any]:
    bearing, site = report.bearing, report.bearing.machine.site
    position = _("All bearings") if report.machine_bearings else bearing.position
    return [
        *(report.number, site.name, bearing.machine.tag, position, report.condition),
        *(report.received_at.astimezone(site.zone), report.signed_by_name, report.note),
        *(report.voided_at and report.voided_at.astimezone(site.zone), str(report.voided_by or ""), report.void_reason),
        *(report.sha256, report.chain_length, report.chain_digest),
        *(report.safe_to_operate, *(getattr(report, name) for name in PARTICULARS)),
    ]


def signed_reports(request: HttpRequest) -> HttpResponse:
    reports = _reports(request)
    headers = [
        *("number", "site", "machine", "position", "condition", "signed_at", "signed_by", "remark"),
        *("withdrawn_at", "withdrawn_by", "withdrawal_reason", "sha256", "chain_length", "chain_digest"),
        *("safe_to_operate", *PARTICULARS),
    ]
    download = table_response(request, "signed reports", headers, (_exported(report) for report in reports.iterator()))
    return download or render(request, "inspections/reports/signed.html", {"page": page_of(request, reports)})


def download(request: HttpRequest, pk: UUID) -> HttpResponse:
    report = visible(request, SignedReport, pk)
    try:
        return signed_response(report)
    except DamagedReport as damage:
        text = f"{damage} {_('Ask an administrator to restore it from a backup.')}"
        context = {"title": _("This report is damaged"), "text": text, "back": report.get_absolute_url()}
        return render(request, "message.html", context, status=500)


def withdraw(request: HttpRequest, pk: UUID) -> HttpResponse:
    report, user = visible(request, SignedReport, pk, "bearing__machine"), user_of(request)
    require(user, Role.MANAGER)
    back = report.list_url

    def act(data: dict[str, Any]) -> str:
        withdraw_report(user, report, **data)
        messages.success(request, _("Report %s is withdrawn.") % report.number)
        return back

    return form_page(
        request,
        WithdrawalForm(posted(request)),
        act,
        title=_("Withdraw report %s") % report.number,
        intro=_("It keeps its number and stays downloadable, listed as withdrawn. Tell whoever holds a copy."),
        submit=_("Withdraw"),
        about=report.subject,
        back=back,
    )


def check(request: HttpRequest) -> HttpResponse:
    form = CheckForm(request.POST, request.FILES) if request.method == "POST" else CheckForm(request.GET or None)
    context: dict[str, Any] = {"form": form}
    if form.is_bound and form.is_valid():
        file, number = form.cleaned_data["file"], form.cleaned_data["number"]
        digest = file_digest(file.file, "sha256").hexdigest() if file else ""
        report = _reports(request).filter(**{"number": number} if number else {"sha256": digest}).first()
        context |= {"asked": True, "number": number, "checked": report and check_report(report, digest)}
    return render(request, "inspections/reports/check.html", context)


urlpatterns = [
    path("reports/signed/", signed_reports, name="signed-reports"),
    path("reports/signed/<uuid:pk>/", download, name="signed-report-file"),
    path("reports/signed/<uuid:pk>/withdraw/", withdraw, name="signed-report-withdraw"),
    path("reports/check/", check, name="report-check"),
]
