"""The work plan as an iCalendar file: an all-day event for each task."""

from datetime import datetime, timedelta
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from icalendar import Calendar, Event

from fleet.models import Site
from inspections.condition import labels as condition_labels
from inspections.condition.causes import cause_sentences
from inspections.models import Task
from inspections.models.planning import CalendarFeed
from inspections.planning import plan_list
from inspections.planning.work_plan import planned_tasks
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.describe import due_text

HORIZON_DAYS = 90
MOST_EVENTS = 2000


def feed_calendar(feed: CalendarFeed, now: datetime) -> bytes:
    user = feed.user
    tasks = plan_list.coming_up(Task.objects.for_user(user), Site.objects.for_user(user), now, HORIZON_DAYS)
    if feed.only_mine:
        tasks = plan_list.assigned_to(tasks, user.pk)
    rows = planned_tasks(tasks.order_by(plan_list.urgency(now), "first_day", "pk")[: MOST_EVENTS + 1])
    name = _("Slewlog: the %s most urgent tasks") % MOST_EVENTS if len(rows) > MOST_EVENTS else _("Slewlog work plan")
    calendar = Calendar()
    for key, value in {"prodid": "-//Slewlog//Work plan//EN", "version": "2.0", "x-wr-calname": name}.items():
        calendar.add(key, value)
    for task in rows[:MOST_EVENTS]:
        calendar.add_component(_event(task, now))
    return calendar.to_ical()


def _event(task: Any, now: datetime) -> Event:
    bearing, status, today = task.bearing, task.status_at(now), task.site.today()
    # Nobody looks back in a calendar, so late work stays on today.
    day = task.deferral.until if task.deferral else max(task.first_due_on or today, today)
    if status == "overdue" and not task.deferral:
        day = today
    marks = [str(upkeep_labels.TASK_STATUSES[status])] if status in ("overdue", "unknown") else []
    condition = [str(condition_labels.STATUSES[bearing.status.condition_at(now)])]
    if bearing.status.provisional:
        condition.append(_("Provisional"))
    if bearing.status.looser_than_maker:
        condition.append(_("Looser than maker's limit"))
    lines = [
        _("Condition: %s") % ", ".join(condition),
        *cause_sentences(bearing.status, now),
        _("Due: %s") % due_text(task, now),
    ]
    if task.assignee:
        lines.append(_("Assigned to %s") % task.assignee)
    if task.deferral:
        marks.append(_("Deferred"))
        lines.append(_("Deferred to %(day)s: %(reason)s") % {"day": date_format(day), "reason": task.deferral.reason})
    event = Event()
    for key, value in {
        "uid": f"{bearing.pk}-{task.task}@{urlsplit(settings.SLEWLOG_URL).hostname}",
        "dtstamp": now,
        "dtstart": day,
        "dtend": day + timedelta(days=1),
        "summary": f"{bearing}: {task.title}" + (f" ({', '.join(marks)})" if marks else ""),
        "location": task.site.name,
        "description": "\n".join(lines),
        "url": settings.SLEWLOG_URL + bearing.get_absolute_url(),
        "transp": "TRANSPARENT",
    }.items():
        event.add(key, value)
    return event
