"""Verdicts and due dates in words, for pages, mail and PDFs alike."""

from collections.abc import Iterable
from datetime import datetime

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from inspections.causes import causes_now
from inspections.models import BearingStatus, Task
from inspections.rules.intervals import Interval
from slewlog.units import METRIC, unit

_hours = unit("hours", METRIC).show


def interval_text(interval: Interval) -> str:
    """A star marks a figure that is our default, not the maker's."""
    figures = []
    if interval.hours:
        figures.append(_hours(interval.hours) + ("" if interval.hours_source else "*"))
    calendar = []
    if interval.months:
        calendar.append(ngettext("%s month", "%s months", interval.months) % interval.months)
    if interval.days:
        calendar.append(ngettext("%s day", "%s days", interval.days) % interval.days)
    if calendar:
        figures.append(" ".join(calendar) + ("" if interval.calendar_source else "*"))
    return _(" or ").join(figures)


def interval_sources(intervals: Iterable[Interval]) -> list[str]:
    return list(dict.fromkeys(filter(None, (s for one in intervals for s in (one.hours_source, one.calendar_source)))))


def due_text(task: Task, now: datetime) -> str:
    """Whichever limit comes first: "in 38 h, about 4 Jan 2027", or "by 4 Jan 2027"."""
    left = task.hours_left
    today = now.astimezone(task.bearing.machine.site.zone).date()
    if task.unrecorded:
        return _("no record yet")
    if left is not None and left <= 0:
        return _("%s over") % _hours(-left) if left else _("hours reached")
    if task.due_on and task.due_on < today:
        return _("since %s") % date_format(task.due_on)
    if left is None and task.due_on is None:
        return _("paused while laid up")
    by_date = _("by %s") % date_format(task.due_on) if task.due_on else ""
    if left is None or (task.due_on and task.projected_on and task.due_on <= task.projected_on):
        return by_date
    if task.projected_on is None:
        return _(" or ").join(filter(None, [_("in %s") % _hours(left), by_date]))
    if task.projected_on < today:
        return _("in %s at the last reading, probably reached by now") % _hours(left)
    return _("in %(hours)s, about %(day)s") % {"hours": _hours(left), "day": date_format(task.projected_on)}


def cause_sentences(status: BearingStatus, now: datetime) -> list[str]:
    """Each cause with what clears it, for where there can be no link."""
    return [f"{cause.text} {cause.remedy}." for cause in causes_now(status, now)]
