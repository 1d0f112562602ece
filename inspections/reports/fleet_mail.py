"""The fleet report by mail, once a month. A job builds it, and the outbox's key lets only one through."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from uuid import NAMESPACE_URL, uuid5

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.models import Machine, Site, User
from fleet.operations.heads import heads_text
from inspections.mail.letters import Letter, post
from inspections.mail.people import preferences_of, reachable, zone_of
from inspections.models.jobs import Job
from inspections.models.mail import Message
from inspections.reports.fleet_request import fleet_request

MONTHLY_REPORT = "monthly-fleet-report"


@dataclass(frozen=True)
class Summary:
    tone: str
    headline: str
    conclusions: list[str]


def _subscribers(**lookups: int) -> list[User]:
    people = reachable().filter(mail_preferences__monthly_fleet_report=True, **lookups)
    return [user for user in people if user.is_manager]


def _key(user: User, until: date) -> str:
    return f"fleet-report:{user.pk}:{until:%Y-%m}"


def queue_monthly_reports(now: datetime) -> None:
    """Start each subscriber's report once their hour on the 1st has come. A failed one is tried the next day."""
    for user in _subscribers():
        local = now.astimezone(zone_of(user))
        if local.day == 1 and local.hour < preferences_of(user).hour:
            continue
        until = local.date() - timedelta(days=local.day)
        if (
            Message.objects.filter(key=_key(user, until)).exists()
            or Job.objects.for_user(user).unfinished().filter(kind=MONTHLY_REPORT).exists()
            or not Site.objects.for_user(user).exists()
        ):
            continue
        request = fleet_request(user, until=until)
        content = {
            "owner": user,
            "kind": MONTHLY_REPORT,
            "title": _("Monthly fleet report, %s") % date_format(until, "F Y"),
            "arguments": request.as_arguments(),
            "site_ids": request.site_ids,
        }
        # Two sweeps at once work out the same id.
        Job.objects.get_or_create(id=uuid5(NAMESPACE_URL, f"{_key(user, until)}:{local.day}"), defaults=content)


def mail_report(job: Job, summary: Summary) -> None:
    """Unless the owner has since lost the role or a site, or no longer wants it."""
    user = next(iter(_subscribers(pk=job.owner_id)), None)
    if user is None or not job.is_open_to(user):
        return
    since, until = (date.fromisoformat(job.arguments[name]) for name in ("since", "until"))
    period = _("The full report is attached. It counts the work done from %(since)s to %(until)s.")
    keep = _("Keep this mail. With the attached chain-heads.txt, an admin can show later that no record was removed.")
    letter = Letter(
        subject=_("Slewlog fleet report, %(month)s: %(headline)s")
        % {"month": date_format(until, "F Y"), "headline": summary.headline},
        heading=summary.headline,
        paragraphs=[*summary.conclusions, period % {"since": date_format(since), "until": date_format(until)}, keep],
        sections=[],
        button=_("Open the reports"),
        path=reverse("reports"),
        why=_("You asked for the fleet report every month."),
        status=summary.tone,
    )
    # A copy, as the mail may wait for its server longer than the job's file is kept.
    with job.file.open("rb") as content:
        path = default_storage.save(f"mail/{job.pk}-{job.attempts}/{job.file_name}", content)
    heads = ContentFile(heads_text(Machine.objects.for_user(user)).encode())
    attachments = [path, default_storage.save(f"mail/{job.pk}-{job.attempts}/chain-heads.txt", heads)]
    if not post(_key(user, until), user, letter, attachments=attachments):
        for unused in attachments:
            default_storage.delete(unused)
