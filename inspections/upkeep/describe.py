"""Intervals, due dates and services in words, for pages, mail and PDFs alike."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from itertools import chain

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from inspections.models import Service, Task
from inspections.upkeep import labels
from inspections.upkeep.rules.fixed_calendar import FixedCalendar
from inspections.upkeep.rules.intervals import Interval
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
    fixed = interval.fixed
    # A cap that is longer than any gap in the fixed calendar would only puzzle the reader.
    if calendar and not (fixed and (interval.nominal_days or 0) > fixed.nominal_days + fixed.lead.days + 3):
        figures.append(" ".join(calendar) + ("" if interval.calendar_source else "*"))
    if fixed:
        figures.append(_fixed_text(fixed))
    return _(" or ").join(figures)


def _fixed_text(fixed: FixedCalendar) -> str:
    first = fixed.first_on
    weeks, odd_days = divmod(fixed.days, 7)
    if fixed.months == 12:
        return _("each %s") % date_format(first, "j F")
    if fixed.months == 1:
        return _("every month on day %s") % first.day
    if weeks and not odd_days:
        text = _("every %(day)s") if weeks == 1 else _("every %(weeks)s weeks on %(day)s")
        return text % {"weeks": weeks, "day": date_format(first, "l")}
    period = interval_text(Interval(months=fixed.months, days=fixed.days)).removesuffix("*")
    return _("every %(period)s from %(day)s") % {"period": period, "day": date_format(first)}


def interval_sources(intervals: Iterable[Interval]) -> list[str]:
    sources = ((one.hours_source, one.calendar_source, one.fixed.source if one.fixed else "") for one in intervals)
    return list(dict.fromkeys(filter(None, chain(*sources))))


def due_text(task: Task, now: datetime) -> str:
    """Whichever limit comes first: "in 38 h, about 4 Jan 2027", or "by 4 Jan 2027"."""
    left = task.hours_left
    today = now.astimezone(task.bearing.machine.site.zone).date()
    if task.unrecorded:
        return _("no record yet")
    if task.is_estimated and task.projected_on:
        text = _("since about %s (estimated hours)") if task.projected_on < today else _("about %s (estimated hours)")
        return text % date_format(task.projected_on)
    if left is not None and left <= 0:
        return _("%s over") % _hours(-left) if left else _("hours reached")
    if task.due_on and task.due_on < today:
        return _("since %s") % date_format(task.due_on)
    if left is None and task.projected_on and task.overdue_at <= now:
        return _("may be over: the hours when it was last done are not known")
    if left is None and task.due_on is None:
        return _("once its hours can be counted") if task.every_hours else _("paused while laid up")
    by_date = _("by %s") % date_format(task.due_on) if task.due_on else ""
    if left is None or (task.due_on and task.projected_on and task.due_on <= task.projected_on):
        return by_date
    if task.projected_on is None:
        return _(" or ").join(filter(None, [_("in %s") % _hours(left), by_date]))
    if task.projected_on < today:
        return _("in %s at the last reading, probably reached by now") % _hours(left)
    return _("in %(hours)s, about %(day)s") % {"hours": _hours(left), "day": date_format(task.projected_on)}


def bolts_text(bolts: Mapping[str, Sequence[int]]) -> str:
    return "; ".join(
        f"{name} {', '.join(map(str, bolts[ring]))}" for ring, name in labels.RINGS.items() if ring in bolts
    )


def service_details(service: Service, units: str) -> str:
    amount = unit("volume", units).show(service.grease_cm3) if service.grease_cm3 is not None else ""
    unlisted = service.grease_warning in ("not_listed", "forbidden")
    parts = [
        service.grease + (" " + _("(not approved by the maker)") if unlisted else ""),
        amount,
        {True: _("Seals intact"), False: _("Seal damaged"), None: ""}[service.passed],
        _("Loose: %s") % bolts_text(service.loose_bolts) if service.loose_bolts else "",
        _("Replaced: %s") % bolts_text(service.replaced_bolts) if service.replaced_bolts else "",
        service.note,
    ]
    return " · ".join(filter(None, parts))
