"""The reports of a bearing or of a whole machine: the draft, and signing it off."""

from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Role
from fleet.operations.access import require
from fleet.operations.ledger import chain_head
from fleet.pages.base import page_of, posted, user_of, visible
from inspections.models.reports import SignedReport
from inspections.reports.bearing import Subject, draft_response, machine_of, overviews_of, worst_of
from inspections.reports.letterhead import letterhead_of
from inspections.reports.operations import ReportNotStored, sign_off
from inspections.reports.options import units_and_paper, wants_history
from inspections.reports.pages.forms import LayoutForm, SignOffForm
from inspections.reports.particulars import suggested
from inspections.reports.statement import objections
from slewlog.errors import Conflict
from slewlog.pdf import PdfUnavailable, paper_for


def _kind(model: type[Subject]) -> str:
    """The word that its routes' names begin with."""
    return "machine" if model is Machine else "bearing"


def _subject(request: HttpRequest, model: type[Subject], pk: int) -> Subject:
    return visible(request, model, pk, "site" if model is Machine else "machine__site")


def _addresses(model: type[Subject], pk: int) -> dict[str, str]:
    signing = "machine-report-sign-off" if model is Machine else "report-sign-off"
    names = {"draft_url": f"{_kind(model)}-report", "list_url": f"{_kind(model)}-reports", "signing_url": signing}
    return {key: reverse(name, args=[pk]) for key, name in names.items()}


def _layout(request: HttpRequest) -> dict[str, str]:
    units = user_of(request).units
    return {"units": units, "paper": paper_for(units)}


def _no_report(request: HttpRequest, text: str, back: str, status: int) -> HttpResponse:
    return render(request, "message.html", {"title": _("No PDF yet"), "text": text, "back": back}, status=status)


def draft(request: HttpRequest, pk: int, model: type[Subject] = Bearing) -> HttpResponse:
    subject, back = _subject(request, model, pk), _addresses(model, pk)["list_url"]
    try:
        layout = units_and_paper(request.GET, user_of(request))
        return draft_response(subject, *layout, full_history=wants_history(request.GET))
    except ValidationError as refusal:
        return _no_report(request, " ".join(refusal.messages), back, 400)
    except PdfUnavailable as missing:
        return _no_report(request, str(missing), back, 503)


def reports(request: HttpRequest, pk: int, model: type[Subject] = Bearing) -> HttpResponse:
    subject = _subject(request, model, pk)
    machine, bearing = machine_of(subject), subject if isinstance(subject, Bearing) else None
    signed = SignedReport.covering(bearing) if bearing else SignedReport.objects.filter(bearing__machine=machine)
    context = {
        "subject": subject,
        "bearing": bearing,
        "machine": machine,
        "fitted": machine.bearings.filter(retired_on=None).count(),
        "letterhead": letterhead_of(machine.site),
        "form": LayoutForm(initial=_layout(request)),
        "page": page_of(request, signed.select_related("voided_by", "bearing__machine__site")),
        **_addresses(model, pk),
    }
    return render(request, "inspections/reports/of_bearing.html", context)


def signing(request: HttpRequest, pk: int, model: type[Subject] = Bearing) -> HttpResponse:
    """Not a `form_page`, whose transaction would stay open while the PDF is rendered."""
    subject, user, addresses = _subject(request, model, pk), user_of(request), _addresses(model, pk)
    require(user, Role.MANAGER)
    machine = machine_of(subject)
    form, status = SignOffForm(posted(request), initial=_layout(request) | suggested(user, machine)), 200
    if form.is_bound and form.is_valid():
        asked: dict[str, Any] = {**form.cleaned_data, _kind(model): subject}
        try:
            report, _is_new = sign_off(user, **asked)
        except ValidationError as refusal:
            form.add_refusal(refusal)
        except Conflict:
            form.add_error(None, _("This page has already signed a report off. Sign off again for a further one."))
        except (PdfUnavailable, ReportNotStored) as failure:
            form.add_error(None, str(failure))
            status = 503
        else:
            messages.success(request, _("Report %s is signed off.") % report.number)
            return redirect(addresses["list_url"])
    # The length first: a record that arrives while the page is being made then counts as not seen.
    length, now = chain_head(machine.pk).length, timezone.now()
    try:
        overviews = overviews_of(subject, now, user.units)
    except ValidationError as refusal:
        return _no_report(request, " ".join(refusal.messages), addresses["list_url"], 400)
    if against := objections((overview.assessment for overview in overviews), now):
        form.rule_out_safe()
    context = {
        "form": form,
        "subject": subject,
        "machine": machine,
        "letterhead": letterhead_of(machine.site),
        "overviews": overviews,
        "overview": worst_of(overviews),
        "objections": against,
        "chain_length": length,
        "report_id": uuid4(),
        **addresses,
    }
    with timezone.override(machine.site.zone):
        return render(request, "inspections/reports/sign_off.html", context, status=status)


urlpatterns = [
    path("bearings/<int:pk>/report/", draft, name="bearing-report"),
    path("bearings/<int:pk>/reports/", reports, name="bearing-reports"),
    path("bearings/<int:pk>/reports/sign-off/", signing, name="report-sign-off"),
    path("machines/<int:pk>/report/", draft, {"model": Machine}, name="machine-report"),
    path("machines/<int:pk>/reports/", reports, {"model": Machine}, name="machine-reports"),
    path("machines/<int:pk>/reports/sign-off/", signing, {"model": Machine}, name="machine-report-sign-off"),
]
