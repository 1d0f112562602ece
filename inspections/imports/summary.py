"""The one mail that an import sends, in place of an alert per row."""

from collections.abc import Collection
from uuid import uuid4

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Machine, Role, User
from inspections.imports.kinds import Kind
from inspections.mail import lines
from inspections.mail.events import SEVERITY
from inspections.mail.letters import Letter, Section, post
from inspections.mail.people import reachable, responsible
from inspections.models import BearingStatus
from inspections.models.mail import Message


def at_limit(machine_ids: Collection[int]) -> set[int]:
    rows = BearingStatus.objects.filter(in_service=True, wear_status="limit_reached")
    return {bearing for bearing, machine in rows.values_list("pk", "bearing__machine_id") if machine in machine_ids}


def send_summary(user: User, kind: Kind, added: int, machine_ids: Collection[int], were_at_limit: set[int]) -> None:
    """Call it in the import's transaction, once the statuses are fresh. Each person reads of their own sites only."""
    site_ids = {site for machine, site in Machine.objects.values_list("pk", "site_id") if machine in machine_ids}
    rows = BearingStatus.objects.filter(site__in=site_ids, in_service=True).select_related("bearing__machine__site")
    statuses = [one for one in rows.order_by("-share", "pk") if one.bearing.machine_id in machine_ids]
    worn = sorted((one for one in statuses if one.wear_status in SEVERITY), key=lambda one: -SEVERITY[one.wear_status])
    left = [one for one in statuses if one.pk in were_at_limit and one.wear_status != "limit_reached"]
    loosened = [one for one in statuses if kind.name == "limits" and one.looser_than_maker]
    found = [one for one in statuses if kind.name == "services" and one.open_findings]
    Message.objects.filter(bearing__in=[one.pk for one in left], alarm="limit_reached").update(alarm="")
    grave = {one.site_id for one in [*left, *loosened, *(one for one in worn if one.wear_status == "limit_reached")]}

    people = list(reachable())
    readers = dict.fromkeys(
        person
        for site_id in site_ids
        for role in ([Role.PLANNER, Role.MANAGER] if site_id in grave else [Role.PLANNER])
        for person in responsible(people, site_id, role)
    )
    topics = [
        (_("At watch or worse"), worn),
        (_("No longer at the limit: check this before the machine runs again"), left),
        (_("Limits looser than the maker's"), loosened),
        (_("Open findings"), found),
    ]
    name = uuid4()
    for person in readers:
        own = [(heading, [one for one in group if person.sees_site(one.site_id)]) for heading, group in topics]
        stopped = sum(one.wear_status == "limit_reached" for one in own[0][1])
        heading = _("%s imported") % kind.title
        told = [_("%s imported a file. Its rows send no alerts of their own.") % user]
        if all(map(person.sees_site, site_ids)):
            told.append(_("Added: %s.") % added)
        if not own[0][1]:
            told.append(_("No bearing on these machines is at watch or worse, as far as its wear can be judged."))
        letter = Letter(
            subject=_("Limit reached on %(count)s: %(heading)s") % {"count": _bearings(stopped), "heading": heading}
            if stopped
            else heading,
            heading=heading,
            paragraphs=told,
            sections=[_section(title, group, person.units) for title, group in own if group],
            button=_("Open the fleet"),
            path=reverse("home"),
            why=_("You look after a site that this import added to."),
            status="limit_reached" if stopped else "",
        )
        post(f"import:{name}:{person.pk}", person, letter, kind=Message.Kind.ALERT if stopped else Message.Kind.REPORT)


def _bearings(count: int) -> str:
    return ngettext("%s bearing", "%s bearings", count) % count


def _section(heading: str, statuses: list[BearingStatus], units: str) -> Section:
    shown = statuses[: lines.MAX_BEARINGS]
    findings = lines.open_findings(shown)
    groups = [lines.bearing_group(one.bearing, one, findings[one.pk], units) for one in shown]
    return Section(heading, groups, lines.more_bearings(len(statuses) - len(shown)))
