"""Mails each trouble with a feed once: to the admins, and a machine's also to its planners."""

from collections import defaultdict

from django.db import transaction
from django.db.models import F
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Machine, Role, User
from inspections.mail.connections import tell, tell_admins
from inspections.mail.letters import Group, Letter, Line, Section
from inspections.mail.people import reachable, responsible
from inspections.models.telematics import FeedRow, MeterFeed

MOST_LISTED = 50
Trouble = tuple[FeedRow, Machine]


@transaction.atomic
def mail_new_trouble(feed: MeterFeed) -> None:
    # A simultaneous pull waits here, and then finds nothing untold.
    current = MeterFeed.objects.select_for_update(no_key=True).filter(pk=feed.pk).first()
    if current is None:
        return
    if current.failing and not current.failure_mailed:
        MeterFeed.objects.filter(pk=feed.pk).update(failure_mailed=True)
        advice = _("Slewlog keeps trying. Until it works again, have its machines' meters read by hand.")
        heading = _("The meter feed %s is failing") % current
        tell_admins(heading, [current.error, advice], _("Open the feed"), current.get_absolute_url())
    untold = current.rows.filter(state__in=FeedRow.PROBLEMS).exclude(mailed_state=F("state"))
    troubles = [(row, row.machine) for row in untold.select_related("machine__site") if row.machine]
    current.rows.filter(pk__in=[row.pk for row, _machine in troubles]).update(mailed_state=F("state"))
    for person, own in _by_reader(troubles).items():
        tell(person, _letter(current, own, person))


def _by_reader(troubles: list[Trouble]) -> dict[User, list[Trouble]]:
    people, found = list(reachable()) if troubles else [], defaultdict(list)
    admins = [person for person in people if person.is_admin]
    for row, machine in troubles:
        # Only an admin can settle a match, and its words may name another site's machines.
        planners = [] if row.state == FeedRow.State.AMBIGUOUS else responsible(people, machine.site_id, Role.PLANNER)
        for person in dict.fromkeys(admins + planners):
            found[person].append((row, machine))
    return found


def _letter(feed: MeterFeed, troubles: list[Trouble], reader: User) -> Letter:
    count = len({machine.pk for _row, machine in troubles})
    heading = ngettext(
        "The meter feed %(feed)s gives no usable hours for %(count)s machine",
        "The meter feed %(feed)s gives no usable hours for %(count)s machines",
        count,
    ) % {"feed": feed, "count": count}
    groups = [
        Group(
            f"{machine} ({machine.site})",
            machine.get_absolute_url(),
            [Line("attention", row.get_state_display(), row.detail)],
        )
        for row, machine in troubles[:MOST_LISTED]
    ]
    more = _("And %s more.") % (len(troubles) - len(groups)) if len(troubles) > len(groups) else ""
    return Letter(
        subject=heading,
        heading=heading,
        paragraphs=[_("Work falls due by these hours. Have the meters read by hand until this is put right.")],
        sections=[Section("", groups, more)],
        button=_("Open the feed") if reader.is_admin else _("Open the work plan"),
        path=feed.get_absolute_url() if reader.is_admin else reverse("plan"),
        why=_("You are told of each machine once, and again only if its trouble ends and comes back."),
        status="attention",
    )
