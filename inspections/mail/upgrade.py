"""The one mail that tells each planner which conditions new rules have changed, in place of an alert per bearing."""

from uuid import uuid4

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Role, User
from inspections.condition import labels
from inspections.condition.rules.green import CONDITIONS, OUT_OF_OPERATION
from inspections.mail import lines
from inspections.mail.letters import Letter, Section, post
from inspections.mail.people import reachable, responsible
from inspections.models import BearingStatus
from inspections.models.mail import Message


@transaction.atomic
def send_upgrade_summary() -> None:
    """The statuses keep their former conditions until this has run, so an interrupted upgrade loses none."""
    noted, now = BearingStatus.objects.exclude(condition_before_upgrade=""), timezone.now()
    in_service = noted.filter(in_service=True).select_related("bearing__machine__site").order_by("rank", "-share", "pk")
    changed = [
        status for status in in_service.iterator() if status.condition_at(now) != status.condition_before_upgrade
    ]
    noted.update(condition_before_upgrade="")
    people = list(reachable()) if changed else []
    sites: dict[User, set[int]] = {}
    for site_id in {status.site_id for status in changed}:
        for planner in responsible(people, site_id, Role.PLANNER):
            sites.setdefault(planner, set()).add(site_id)
    for planner, own in sites.items():
        letter = _letter(planner, [status for status in changed if status.site_id in own])
        kind = Message.Kind.ALERT if letter.status else Message.Kind.REPORT
        post(f"upgrade:{uuid4()}:{planner.pk}", planner, letter, kind=kind)


def _letter(reader: User, changed: list[BearingStatus]) -> Letter:
    worse = [
        status
        for status in changed
        if CONDITIONS.index(status.condition) < CONDITIONS.index(status.condition_before_upgrade)
    ]
    better = [
        status
        for status in changed
        if CONDITIONS.index(status.condition) > CONDITIONS.index(status.condition_before_upgrade)
    ]
    stopped = [status for status in worse if status.condition in OUT_OF_OPERATION]
    heading = ngettext(
        "New rules have changed the condition of %s bearing",
        "New rules have changed the condition of %s bearings",
        len(changed),
    ) % len(changed)
    stops = ngettext("%s bearing must not operate", "%s bearings must not operate", len(stopped)) % len(stopped)
    return Letter(
        subject=f"{stops}. {heading}" if stopped else heading,
        heading=heading,
        paragraphs=[
            *([f"{stops}."] if stopped else []),
            _("Slewlog was upgraded, and has judged every bearing again. No record was changed."),
        ],
        sections=[
            _section(title, rows, reader)
            for title, rows in ((_("Worse than before"), worse), (_("Better than before"), better))
            if rows
        ],
        button=_("Open the fleet"),
        path=reverse("home"),
        why=_("You plan the work at these sites."),
        status=stopped[0].condition if stopped else "",
    )


def _section(heading: str, statuses: list[BearingStatus], reader: User) -> Section:
    section = lines.bearing_section(heading, statuses, reader, timezone.now())
    for status, group in zip(statuses, section.groups, strict=False):
        group.lines[0].notes.insert(0, _("Before: %s.") % labels.STATUSES[status.condition_before_upgrade])
    return section
