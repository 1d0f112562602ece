"""The one mail that an import sends, in place of an alert per row."""

from collections import Counter
from collections.abc import Collection
from uuid import uuid4

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Machine, Role, User
from inspections.condition import labels
from inspections.condition.rules.green import OUT_OF_OPERATION
from inspections.imports.kinds import Kind
from inspections.mail import lines
from inspections.mail.alerts import alarms
from inspections.mail.letters import Letter, post
from inspections.mail.people import reachable, responsible
from inspections.models import BearingStatus
from inspections.models.mail import Message


def at_limit(machine_ids: Collection[int]) -> set[int]:
    rows = BearingStatus.objects.filter(in_service=True, wear_status="limit_reached")
    return {bearing for bearing, machine in rows.values_list("pk", "bearing__machine_id") if machine in machine_ids}


def send_summary(
    user: User, kind: Kind, added: int, machine_ids: Collection[int], were_at_limit: set[int], corrected: int = 0
) -> None:
    """Call it in the import's transaction, once the statuses are fresh. Each person reads of their own sites only."""
    site_ids = {site for machine, site in Machine.objects.values_list("pk", "site_id") if machine in machine_ids}
    rows = BearingStatus.objects.filter(site__in=site_ids, in_service=True).select_related("bearing__machine__site")
    now = timezone.now()
    statuses = [status for status in rows.order_by("rank", "-share", "pk") if status.bearing.machine_id in machine_ids]
    stopped = [status for status in statuses if status.condition_at(now) in OUT_OF_OPERATION]
    running = [status for status in statuses if status.condition_at(now) not in (*OUT_OF_OPERATION, "ok")]
    awaiting_work = [status for status in running if lines.only_scheduled(status.causes_at(now))]
    others = [status for status in running if not lines.only_scheduled(status.causes_at(now))]
    left = [status for status in statuses if status.pk in were_at_limit and status.wear_status != "limit_reached"]
    loosened = [status for status in statuses if kind.name == "limits" and status.looser_than_maker]
    _end_alarms(statuses)
    grave = {
        status.site_id
        for status in [*stopped, *left, *loosened, *(status for status in others if status.awaits_manager)]
    }

    people = list(reachable())
    readers = dict.fromkeys(
        person
        for site_id in site_ids
        for role in ([Role.PLANNER, Role.MANAGER] if site_id in grave else [Role.PLANNER])
        for person in responsible(people, site_id, role)
    )
    topics = [
        (_("Must not operate"), stopped),
        (_("No longer at the limit: check this before the machine runs again"), left),
        (_("Not green"), others),
        (_("Limits looser than the maker's"), loosened),
    ]
    name = uuid4()
    for person in readers:
        conditions = Counter(status.condition_at(now) for status in _seen_by(person, [*stopped, *others]))
        worst = next(iter(conditions), "")
        heading = _("%s imported") % kind.title
        if worst:
            words = {"condition": labels.STATUSES[worst], "count": _bearings(conditions[worst]), "heading": heading}
            heading = _("%(condition)s on %(count)s: %(heading)s") % words
        told = [_("%s imported a file. Its rows send no alerts of their own.") % user]
        if all(map(person.sees_site, site_ids)):
            told.append(_("Added: %s.") % added)
            if corrected:
                told.append(_("Voided, because a row corrects them: %s.") % corrected)
        if not worst:
            told.append(_("No bearing on these machines is at watch or worse, as far as its wear can be judged."))
        if count := len(_seen_by(person, awaiting_work)):
            told.append(
                _("Not green for want of a measurement, a bolt check or a meter reading: %s.") % _bearings(count)
            )
        own = [(title, _seen_by(person, group)) for title, group in topics]
        letter = Letter(
            subject=heading,
            heading=heading,
            paragraphs=told,
            sections=[lines.bearing_section(title, group, person, now) for title, group in own if group],
            button=_("Open the fleet"),
            path=reverse("home"),
            why=_("You look after a site that this import added to."),
            status=worst,
        )
        urgency = Message.Kind.ALERT if worst in OUT_OF_OPERATION else Message.Kind.REPORT
        post(f"import:{name}:{person.pk}", person, letter, kind=urgency)


def _seen_by(person: User, statuses: list[BearingStatus]) -> list[BearingStatus]:
    return [status for status in statuses if person.sees_site(status.site_id)]


def _end_alarms(statuses: list[BearingStatus]) -> None:
    """So that an alert about an alarm which the import has ended cannot stand for a later one."""
    holding = {status.pk: alarms(status) for status in statuses}
    sent = Message.objects.exclude(alarm="").values_list("pk", "bearing_id", "alarm")
    ended = [pk for pk, bearing, alarm in sent if bearing in holding and alarm not in holding[bearing]]
    Message.objects.filter(pk__in=ended).update(alarm="")


def _bearings(count: int) -> str:
    return ngettext("%s bearing", "%s bearings", count) % count
