"""One mail per person per day or week, with what is due at their sites."""

from collections import Counter
from datetime import datetime
from typing import Any

from django.db.models import Case, Q, QuerySet, When
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Site, User
from inspections.condition.by_id import statuses_by_id
from inspections.condition.rules.green import CONDITIONS, Cause
from inspections.mail import lines
from inspections.mail.letters import Group, Letter, Line, Section, post
from inspections.mail.own_work import own_work_for
from inspections.mail.people import digest_frequency, preferences_of, reachable, zone_of
from inspections.mail.rules import period_at
from inspections.models import BearingStatus, Task
from inspections.models.mail import MailPreferences, Message
from inspections.planning.plan_filter import GREASING
from inspections.planning.plan_list import tallies
from inspections.planning.rounds import Round, rounds_of
from inspections.planning.spare_list import spares_of
from inspections.planning.work_plan import deferred_until, planned_tasks
from inspections.upkeep.labels import TASK_STATUSES
from inspections.upkeep.rules.intervals import GREASING_TASKS

# Measuring more often is on the schedule too. These causes are listed, but bring no digest by themselves.
PATIENT = ("watch", *lines.SCHEDULED)
URGENCY = ("overdue", "due_soon", "unknown")


def queue_digests(now: datetime, *, whatever_the_hour: bool = False) -> int:
    """Queue each digest that the current period still lacks, and return how many there were."""
    queued = 0
    for user in reachable():
        frequency, preferences, zone = digest_frequency(user), preferences_of(user), zone_of(user)
        if frequency == MailPreferences.Digest.OFF:
            continue
        weekly = frequency == MailPreferences.Digest.WEEKLY
        period = period_at(now, zone, preferences.hour, preferences.weekday if weekly else None)
        looked_already = preferences.nothing_due_at and preferences.nothing_due_at >= period.send_at
        if not whatever_the_hour and (now < period.send_at or looked_already):
            continue
        # By time as well as by key, so that a change of preferences brings no second digest.
        if Message.objects.filter(recipient=user, kind=Message.Kind.DIGEST, created_at__gte=period.starts_at).exists():
            continue
        if letter := own_work_for(user, now) if preferences.only_my_work else digest_for(user, now):
            key = f"digest:{user.pk}:{period.first_day}:{zone.key}"
            queued += post(key, user, letter, kind=Message.Kind.DIGEST, now=now)
        else:
            MailPreferences.objects.update_or_create(user=user, defaults={"nothing_due_at": now})
    return queued


def digest_for(user: User, now: datetime) -> Letter | None:
    """Writes this person's digest, or returns None when nothing is due."""
    in_service = BearingStatus.objects.for_user(user).filter(in_service=True)
    flagged = _flagged(in_service, now)
    needs_action = any(cause.code not in PATIENT for causes in flagged.values() for cause in causes)
    due = _due(user, now)
    work = Counter("deferred" if until else URGENCY[place] for place, until in due.values_list("urgency", "until"))
    spares = spares_of(user, within_days=0)
    if work.total() == work["deferred"] and not spares and not needs_action:
        return None

    conditions = Counter(causes[0].condition for causes in flagged.values())
    rounds = _rounds(due.filter(until=None, task__in=GREASING_TASKS), now)
    pressing = _first(due.filter(until=None).exclude(task__in=GREASING_TASKS, site__in=list(rounds)), lines.MAX_TASKS)
    deferred = _first(due.filter(until__isnull=False), lines.MAX_TASKS - len(pressing)) if work["deferred"] else []
    left_out = work.total() - len(pressing) - len(deferred) - sum(one.size for one in rounds.values())
    sections = [
        _bearings(user, list(flagged), now),
        Section(_("Work, by machine"), lines.machine_groups(pressing, now), lines.more_tasks(left_out)),
        Section(_("Greasing rounds"), [_round_group(one) for one in rounds.values()]),
        Section(_("Deferred work"), lines.machine_groups(deferred, now)),
        Section(_("Spares to preserve"), [_spare_group(spare) for spare in spares[: lines.MAX_BEARINGS]]),
    ]
    summary = _summary(conditions, work + Counter(spare.status for spare in spares))
    paragraphs = [f"{summary}."]
    if never := in_service.filter(wear_status="no_data").count():
        words = ngettext("%s bearing has never been measured.", "%s bearings have never been measured.", never)
        paragraphs.append(words % never)
    day = date_format(now.astimezone(zone_of(user)).date())
    return Letter(
        subject=_("Slewlog digest, %(day)s: %(summary)s") % {"day": day, "summary": summary},
        heading=_("Due at your sites, %s") % day,
        paragraphs=paragraphs,
        sections=[section for section in sections if section.groups or section.more],
        button=_("Open the work plan"),
        path=reverse("plan"),
        why=_("This digest comes only when something is due."),
    )


def _due(user: User, now: datetime) -> QuerySet[Any]:
    urgency = Case(When(overdue_at__lte=now, then=0), When(soon_at__lte=now, then=1), default=2)
    tasks = Task.objects.for_user(user).filter(Q(soon_at__lte=now) | Q(overdue_at__lte=now) | Q(unknown_at__lte=now))
    return tasks.annotate(urgency=urgency, until=deferred_until(Site.objects.for_user(user))).order_by()


def _first(due: QuerySet[Any], count: int) -> list[Task]:
    ids = list(due.order_by("urgency", "late_from", "pk").values_list("pk", flat=True)[:count])
    return sorted(planned_tasks(Task.objects.filter(pk__in=ids)), key=lambda task: ids.index(task.pk))


def _rounds(greasing: QuerySet[Task], now: datetime) -> dict[int, Round]:
    """Gather each site's greasing as the plan does. A single machine's is clearer under its own name."""
    tasks = Task.objects.filter(pk__in=greasing.values("pk"))
    counted = tallies(tasks, now)
    rounds = rounds_of(counted, tasks, Site.objects.filter(pk__in={tally.site_id for tally in counted}))
    return {one.site.pk: one for one in rounds if len(one.machines) != 1}


def _round_group(one: Round) -> Group:
    text = ngettext("%s greasing task", "%s greasing tasks", one.size) % one.size
    if len(one.counts) > 1:
        text += f" ({_summary(Counter(), one.counts)})"
    notes = [", ".join(one.machines)] if one.machines else []
    if people := [str(person) for person in one.assignees if person]:
        notes.append((_("Partly assigned to %s") if None in one.assignees else _("Assigned to %s")) % ", ".join(people))
    path = f"{reverse('plan')}?task={GREASING}&site={one.site.pk}"
    return Group(one.site.name, path, [Line(one.status, TASK_STATUSES[one.status], text, notes)])


def _flagged(in_service: QuerySet[BearingStatus], now: datetime) -> dict[int, list[Cause]]:
    """The causes of each bearing that is not green: worst first, but those that only await scheduled work last."""
    not_green = in_service.filter(Q(rank__lt=CONDITIONS.index("ok")) | Q(green_from__gt=now) | Q(green_until__lte=now))
    found = [(status.pk, status.causes_at(now)) for status in not_green.only("stored_causes").order_by("-share", "pk")]
    # Those never measured are counted apart, unless more than scheduled work is amiss.
    found = [
        (pk, causes)
        for pk, causes in found
        if causes and not (causes[0].code == "no_data" and lines.only_scheduled(causes))
    ]
    return dict(
        sorted(found, key=lambda entry: (lines.only_scheduled(entry[1]), CONDITIONS.index(entry[1][0].condition)))
    )


def _bearings(user: User, ids: list[int], now: datetime) -> Section:
    shown = ids[: lines.MAX_BEARINGS]
    statuses = statuses_by_id(shown)
    groups = lines.bearing_groups([statuses[pk] for pk in shown if pk in statuses], user, now)
    return Section(_("Bearings that need attention"), groups, lines.more_bearings(len(ids) - len(shown)))


def _spare_group(spare: Any) -> Group:
    text = _("Renew the preservation by %s") % date_format(spare.lasts_until or spare.site.today())
    return Group(f"{spare}, {spare.site}", reverse("spares"), [Line(spare.status, TASK_STATUSES[spare.status], text)])


def _summary(conditions: Counter[str], work: Counter[str]) -> str:
    parts = []
    if count := conditions["limit_reached"]:
        parts.append(ngettext("%s limit reached", "%s limits reached", count) % count)
    if count := conditions["stop"]:
        parts.append(ngettext("%s order to stop", "%s orders to stop", count) % count)
    if count := conditions.total() - conditions["limit_reached"] - conditions["stop"]:
        parts.append(ngettext("%s bearing needs attention", "%s bearings need attention", count) % count)
    if count := work["overdue"]:
        parts.append(ngettext("%s task overdue", "%s tasks overdue", count) % count)
    if count := work["due_soon"]:
        parts.append(_("%s due soon") % count)
    if count := work["unknown"]:
        parts.append(_("%s awaiting a meter reading") % count)
    if count := work["deferred"]:
        parts.append(_("%s deferred") % count)
    return ", ".join(parts)
