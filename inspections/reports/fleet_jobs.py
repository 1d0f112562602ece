"""The jobs that make reports. Each has a half in the worker and a half in a child process."""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.files import File
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import User
from inspections.background.child import in_child
from inspections.background.jobs import Progress, job_kind, start_job
from inspections.models.jobs import Job
from inspections.reports import fleet_mail
from inspections.reports.fleet import conclusions, file_name, fleet_pdf, headline
from inspections.reports.fleet_facts import FleetFacts
from inspections.reports.fleet_request import FleetRequest, from_arguments
from inspections.reports.fleet_zip import MOST_IN_ZIP, write_zip, zip_bearings
from slewlog.errors import invalid

FLEET_REPORT, REPORTS_ZIP = "fleet-report", "reports-zip"
COUNTING_SHARE = 60  # per cent of the progress bar; the rest is the rendering


def start_fleet_report(user: User, request: FleetRequest) -> Job:
    return _start(user, FLEET_REPORT, _("Fleet report: %s"), request)


def start_zip(user: User, request: FleetRequest) -> Job:
    _check_zip_size(request)
    return _start(user, REPORTS_ZIP, _("Inspection reports: %s"), request)


def _start(user: User, kind: str, title: str, request: FleetRequest) -> Job:
    """Asking again for what is under way gives the same job."""
    arguments, count = request.as_arguments(), len(request.sites)
    for job in Job.objects.for_user(user).unfinished().filter(kind=kind):
        if job.arguments == arguments:
            return job
    sites = request.sites[0].name if count == 1 else ngettext("%s site", "%s sites", count) % count
    return start_job(user, kind, title % sites, arguments, site_ids=request.site_ids)


def _check_zip_size(request: FleetRequest) -> None:
    count = zip_bearings(request.site_ids).count()
    if not count:
        raise invalid("sites", _("No bearing is in service at these sites."))
    if count > MOST_IN_ZIP:
        message = _(
            "A ZIP holds at most %(most)s reports, and these sites have %(count)s bearings. Choose fewer sites."
        )
        raise invalid("sites", message % {"most": MOST_IN_ZIP, "count": count})


@job_kind(FLEET_REPORT)
def fleet_report_job(job: Job, progress: Progress) -> None:
    _make_file(job, _write_report, progress)


@job_kind(fleet_mail.MONTHLY_REPORT)
def monthly_report_job(job: Job, progress: Progress) -> None:
    summary = _make_file(job, _write_report, progress)
    fleet_mail.mail_report(job, fleet_mail.Summary(**summary))


@job_kind(REPORTS_ZIP)
def zip_job(job: Job, progress: Progress) -> None:
    if count := _make_file(job, _write_zip, progress)["missing"]:
        words = ngettext(
            "%s report could not be made. NOT-INCLUDED.txt in the ZIP says why.",
            "%s reports could not be made. NOT-INCLUDED.txt in the ZIP says why.",
            count,
        )
        job.result = {"warning": words % count}


def _make_file(job: Job, write: Callable[..., dict[str, Any]], progress: Progress) -> dict[str, Any]:
    with TemporaryDirectory(prefix="slewlog-job-") as folder:
        path = Path(folder) / "file"
        outcome = in_child(write, [job.owner_id, job.arguments, str(path)], progress)
        with path.open("rb") as content:
            job.store_file(outcome.pop("name"), File(content))
    return outcome


def _write_report(user_id: int, arguments: dict[str, Any], path: str, progress: Progress) -> dict[str, Any]:
    request = from_arguments(User.objects.get(pk=user_id), arguments)
    facts = FleetFacts(
        request, timezone.now(), lambda done, total: progress(COUNTING_SHARE * done // max(total, 1), 100)
    )
    Path(path).write_bytes(fleet_pdf(facts))
    return {"name": file_name(facts), **asdict(fleet_mail.Summary(facts.tone, headline(facts), conclusions(facts)))}


def _write_zip(user_id: int, arguments: dict[str, Any], path: str, progress: Progress) -> dict[str, Any]:
    request = from_arguments(User.objects.get(pk=user_id), arguments)
    _check_zip_size(request)
    missing = write_zip(path, list(zip_bearings(request.site_ids)), request.units, request.paper, progress)
    return {"name": f"inspection-reports-{request.until}.zip", "missing": missing}
