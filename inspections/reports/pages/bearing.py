"""A bearing's reports: the draft, and signing it off."""

from uuid import uuid4

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.operations.ledger import chain_head
from fleet.pages.base import page_of, posted, user_of, visible
from inspections.condition.overview import Overview
from inspections.reports.bearing import draft_response
from inspections.reports.operations import LONGEST_REMARK, ReportNotStored, sign_off
from inspections.reports.options import PAPER_CHOICES, UNIT_CHOICES, units_and_paper
from slewlog.errors import Conflict
from slewlog.pdf import PdfUnavailable, paper_for


class LayoutForm(forms.Form):
    paper = forms.ChoiceField(label=gettext_lazy("Paper"), choices=PAPER_CHOICES)
    units = forms.ChoiceField(label=gettext_lazy("Units"), choices=UNIT_CHOICES)


class SignOffForm(LayoutForm):
    note = forms.CharField(
        label=gettext_lazy("Remark"),
        help_text=gettext_lazy("Printed on the first page, under your name."),
        max_length=LONGEST_REMARK,
        required=False,
        widget=forms.Textarea(attrs={"rows": 3}),
    )
    # The page itself writes these three, from what it shows.
    id = forms.UUIDField()
    chain_length = forms.IntegerField(min_value=0, max_value=2**31 - 1)
    condition = forms.CharField(max_length=20)


def _layout(request: HttpRequest) -> dict[str, str]:
    units = user_of(request).units
    return {"units": units, "paper": paper_for(units)}


def draft(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    try:
        return draft_response(bearing, *units_and_paper(request.GET, user_of(request)))
    except ValidationError as refusal:
        text, status = " ".join(refusal.messages), 400
    except PdfUnavailable as missing:
        text, status = str(missing), 503
    context = {"title": _("No PDF yet"), "text": text, "back": reverse("bearing-reports", args=[pk])}
    return render(request, "message.html", context, status=status)


def reports(request: HttpRequest, pk: int) -> HttpResponse:
    bearing = visible(request, Bearing, pk, "machine__site")
    signed = bearing.signedreport_records.select_related("voided_by")
    context = {"bearing": bearing, "form": LayoutForm(initial=_layout(request)), "page": page_of(request, signed)}
    return render(request, "inspections/reports/of_bearing.html", context)


def signing(request: HttpRequest, pk: int) -> HttpResponse:
    """Not a `form_page`, whose transaction would stay open while the PDF is rendered."""
    bearing, user = visible(request, Bearing, pk, "machine__site"), user_of(request)
    require(user, Role.MANAGER)
    form, status = SignOffForm(posted(request), initial=_layout(request)), 200
    if form.is_bound and form.is_valid():
        try:
            report, _is_new = sign_off(user, bearing, **form.cleaned_data)
        except ValidationError as refusal:
            form.add_error(None, refusal.messages)
        except Conflict:
            form.add_error(None, _("This page has already signed a report off. Sign off again for a further one."))
        except (PdfUnavailable, ReportNotStored) as failure:
            form.add_error(None, str(failure))
            status = 503
        else:
            messages.success(request, _("Report %s is signed off.") % report.number)
            return redirect("bearing-reports", pk)
    # The length first: a record that arrives while the page is being made then counts as not seen.
    length = chain_head(bearing.machine_id).length
    bearing = visible(request, Bearing, pk, "machine__site")
    context = {
        "form": form,
        "bearing": bearing,
        "overview": Overview(bearing, timezone.now(), user.units),
        "chain_length": length,
        "report_id": uuid4(),
    }
    with timezone.override(bearing.machine.site.zone):
        return render(request, "inspections/reports/sign_off.html", context, status=status)


urlpatterns = [
    path("bearings/<int:pk>/report/", draft, name="bearing-report"),
    path("bearings/<int:pk>/reports/", reports, name="bearing-reports"),
    path("bearings/<int:pk>/reports/sign-off/", signing, name="report-sign-off"),
]
