"""The digest for someone who wants only the work that is assigned to them."""

from datetime import datetime
from typing import Any

from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fleet.models import Site, User
from inspections.condition import labels as condition_labels
from inspections.mail import lines
from inspections.mail.letters import Group, Letter, Line, Section
from inspections.mail.people import zone_of
from inspections.models import BearingStatus, Task
from inspections.planning import plan_list
from inspections.planning.urgent_work import UrgentWork, matters_of, urgent_work
from inspections.planning.work_plan import planned_tasks

DAYS_AHEAD = 7  # so that a weekly mail misses nothing


def own_work_for(user: User, now: datetime) -> Letter | None:
    """Write this person's mail, or return None when they have no work."""
    statuses = BearingStatus.objects.for_user(user)
    matters = [matter for matter in matters_of(statuses, now) if matter.owner_id == user.pk]
    coming = plan_list.coming_up(Task.objects.for_user(user), Site.objects.for_user(user), now, DAYS_AHEAD)
    own = plan_list.assigned_to(coming, user.pk).order_by(plan_list.urgency(now), "first_day", "pk")
    overdue_at = dict(own.values_list("pk", "overdue_at"))
    if not matters and not overdue_at:
        return None

    shown = list(overdue_at)[: lines.MAX_TASKS]
    tasks: list[Any] = sorted(planned_tasks(Task.objects.filter(pk__in=shown)), key=lambda task: shown.index(task.pk))
    for task in tasks:
        task.assignee = None  # every line would name the reader
    urgent = urgent_work(matters[: lines.MAX_BEARINGS])
    # Whoever is sent to a machine must know that it may not be turned, even if the stop is someone else's work.
    machines = {task.bearing.machine_id for task in tasks} | {work.status.bearing.machine_id for work in urgent}
    own_stops = [work.status.pk for work in urgent if work.matter.stops]
    stopped = plan_list.stopping().filter(machine_id__in=machines).exclude(pk__in=own_stops)
    sections = [
        Section(
            _("Your stops and findings"), list(map(_urgent_group, urgent)), lines.more_tasks(len(matters) - len(urgent))
        ),
        lines.bearing_section(
            _("Do not operate these machines"), list(stopped.select_related("bearing__machine__site")), user, now
        ),
        Section(_("Your tasks"), lines.machine_groups(tasks, now), lines.more_tasks(len(overdue_at) - len(tasks))),
    ]
    summary = _summary(len(matters), len(overdue_at), sum(moment <= now for moment in overdue_at.values()))
    day = date_format(now.astimezone(zone_of(user)).date())
    return Letter(
        subject=_("Your work, %(day)s: %(summary)s") % {"day": day, "summary": summary},
        heading=_("Your work, %s") % day,
        paragraphs=[f"{summary}."],
        sections=[section for section in sections if section.groups],
        button=_("Open your work plan"),
        path=f"{reverse('plan')}?assignee=me",
        why=_("This mail comes only when work that is assigned to you is late or falls due within a week."),
    )


def _urgent_group(work: UrgentWork) -> Group:
    condition, bearing = work.matter.condition, work.status.bearing
    notes = [str(work.action)]
    if work.deadline:
        notes.append((_("It was due on %s.") if work.is_late else _("Settle it by %s.")) % date_format(work.deadline))
    elif work.is_due_now:
        notes.append(_("It is due now."))
    line = Line(condition, condition_labels.STATUSES[condition], " ".join(cause.text for cause in work.causes), notes)
    return Group(lines.bearing_title(bearing), work.path, [line])


def _summary(matters: int, tasks: int, overdue: int) -> str:
    parts = [
        (matters, ngettext("%s stop or finding", "%s stops and findings", matters)),
        (tasks, ngettext("%s task", "%s tasks", tasks)),
        (overdue, _("%s overdue")),
    ]
    return ", ".join(words % count for count, words in parts if count)
