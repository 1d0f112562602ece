"""Work that stays overdue reaches the site's managers, once for each occurrence."""

from collections import defaultdict
from datetime import datetime, timedelta
from uuid import uuid4

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Role, Site, User
from fleet.rules.days import day_at, start_of
from inspections.mail import lines
from inspections.mail.letters import Letter, Section, post
from inspections.mail.people import preferences_of, reachable, responsible, zone_of
from inspections.models import Task
from inspections.models.mail import EscalatedWork, MailPreferences, Message
from inspections.planning.work_plan import planned_tasks

# Someone typing in an old fleet must not cause a mail a minute.
PAUSE = timedelta(hours=1)


def queue_escalations(now: datetime, *, whatever_the_hour: bool = False) -> int:
    """Returns the number of mails queued: at most one per manager."""
    people = list(reachable())
    sites = defaultdict(list)
    for site_id in Site.objects.values_list("pk", flat=True):
        for manager in responsible(people, site_id, Role.MANAGER):
            sites[manager].append(site_id)
    queued = 0
    for manager, site_ids in sites.items():
        recent = Message.objects.filter(recipient=manager, kind=Message.Kind.ESCALATION, created_at__gt=now - PAUSE)
        if preferences_of(manager).escalations and (whatever_the_hour or not recent.exists()):
            untold = _untold(manager, site_ids, now)
            queued += untold.exists() and _escalate(manager, untold, now)
    return queued


def _untold(manager: User, site_ids: list[int], now: datetime) -> QuerySet[Task]:
    # Whole days, so that all that passes the mark on one day comes in one mail.
    zone, days = zone_of(manager), preferences_of(manager).escalate_after_days
    mark = start_of(day_at(now, zone) - timedelta(days=days), zone)
    told = EscalatedWork.objects.filter(
        user=manager, bearing=OuterRef("bearing"), task=OuterRef("task"), last_done_on=OuterRef("last_done_on")
    )
    return Task.objects.filter(~Exists(told), site_id__in=site_ids, late_from__lte=mark)


@transaction.atomic
def _escalate(manager: User, untold: QuerySet[Task], now: datetime) -> bool:
    # A simultaneous sweep waits here, and then finds nothing untold.
    MailPreferences.objects.select_for_update().get_or_create(user=manager)
    rows = list(untold.order_by("late_from", "pk").values_list("pk", "bearing_id", "task", "last_done_on"))
    if not rows:
        return False
    EscalatedWork.objects.bulk_create(
        (
            EscalatedWork(user_id=manager.pk, bearing_id=bearing, task=task, last_done_on=day)
            for _pk, bearing, task, day in rows
        ),
        batch_size=2000,
        ignore_conflicts=True,
    )
    shown = planned_tasks(Task.objects.filter(pk__in=[row[0] for row in rows[: lines.MAX_TASKS]]))
    days = preferences_of(manager).escalate_after_days
    heading = ngettext(
        "%(count)s task overdue for %(time)s or more", "%(count)s tasks overdue for %(time)s or more", len(rows)
    ) % {
        "count": len(rows),
        "time": ngettext("%s day", "%s days", days) % days,
    }
    letter = Letter(
        subject=_("Slewlog escalation: %s") % heading,
        heading=heading,
        paragraphs=[_("This work has not been recorded as done. You are told of each task once.")],
        sections=[Section("", lines.machine_groups(shown, now), lines.more_tasks(len(rows) - len(shown)))],
        button=_("Open the work plan"),
        path=reverse("plan"),
        why=_("Work that stays overdue goes to a site's managers, or to the admins if it has none."),
        status="overdue",
    )
    return post(f"escalation:{manager.pk}:{uuid4()}", manager, letter, kind=Message.Kind.ESCALATION, now=now)
