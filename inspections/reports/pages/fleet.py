"""The hub for reports: the fleet report, the ZIP of inspection reports, and one's own jobs."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from fleet.models import Site, User
from fleet.pages.base import user_of
from inspections.background.jobs.leases import mark_of
from inspections.background.jobs.start import KEPT_DAYS
from inspections.mail.people import preferences_of, zone_of
from inspections.models.jobs import Job
from inspections.reports.fleet import fleet_response, is_small
from inspections.reports.fleet_jobs import start_fleet_report, start_zip
from inspections.reports.fleet_request import fleet_request, latest_day, year_ending
from inspections.reports.fleet_zip import MOST_IN_ZIP
from slewlog.forms import DayField, Form
from slewlog.pdf import PAPERS, PdfUnavailable, paper_for
from slewlog.units import IMPERIAL, METRIC


class ZipForm(Form):
    prefix = "zip"

    paper = forms.ChoiceField(label=_("Paper"), choices=[(paper, paper) for paper in PAPERS])

    def __init__(self, data: Any, user: User, sites: list[Site], **initial: Any) -> None:
        initial |= {"sites": [site.pk for site in sites], "units": user.units, "paper": paper_for(user.units)}
        super().__init__(data, initial=initial)
        self.fields["units"] = forms.ChoiceField(
            label=_("Units"), choices={METRIC: _("Metric"), IMPERIAL: _("Imperial")}
        )
        self.fields["sites"] = forms.TypedMultipleChoiceField(
            label=_("Sites"),
            coerce=int,
            choices=[(site.pk, site.name) for site in sites],
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": _("Choose at least one site.")},
        )


class ReportForm(ZipForm):
    prefix = "report"

    since = DayField(label=_("Work done from"))
    until = DayField(label=_("To"))


def _make(user: User, form: ZipForm) -> HttpResponse:
    request = fleet_request(user, **form.cleaned_data)
    if not isinstance(form, ReportForm):
        return redirect(start_zip(user, request))
    return fleet_response(request) if is_small(request) else redirect(start_fleet_report(user, request))


def reports(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    sites, today, wanted = list(Site.objects.for_user(user)), latest_day(user), request.POST.get("make")
    report = ReportForm(
        request.POST if wanted == "report" else None, user, sites, since=year_ending(today), until=today
    )
    archive = ZipForm(request.POST if wanted == "zip" else None, user, sites)
    for form in (report, archive):
        try:
            if form.is_valid():
                return _make(user, form)
        except ValidationError as refusal:
            form.add_refusal(refusal)
        except PdfUnavailable as missing:
            form.add_error(None, str(missing))
    jobs = list(Job.objects.for_user(user))
    context = {
        "title": _("Reports"),
        "has_sites": bool(sites),
        "report": report,
        "archive": archive,
        "most_in_zip": MOST_IN_ZIP,
        "monthly": preferences_of(user).monthly_fleet_report,
        "jobs": [(job, mark_of(job)) for job in jobs],
        "busy": not all(job.is_finished for job in jobs),
        "kept_days": KEPT_DAYS,
        "zone": zone_of(user),
    }
    return render(request, "inspections/reports/hub.html", context)


urlpatterns = [path("reports/", reports, name="reports")]
