from datetime import UTC, date, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from fleet.rules.meter import Reading, build_timeline
from inspections.upkeep.rules.intervals import Interval
from inspections.upkeep.rules.schedule import Done, next_due, task_status
from tests.inspections.wear.histories import on


def due_after(interval, readings=(), done=None, zone="UTC"):
    """Done on day 0 at 0 h; `readings` are (day, hours)."""
    timeline = build_timeline(Reading(str(day), on(day), Decimal(hours)) for day, hours in [(0, 0), *readings])
    return next_due(interval, Done("work", done or on(0)), timeline, ZoneInfo(zone), on(9999))


def status(due, now):
    return task_status(now, due.soon_at, due.overdue_at, due.unknown_at)


@pytest.mark.parametrize(
    ("done", "months", "due"),
    [
        (date(2023, 1, 31), 1, date(2023, 2, 28)),
        (date(2023, 8, 31), 6, date(2024, 2, 29)),
        (date(2024, 2, 29), 12, date(2025, 2, 28)),
        (date(2023, 11, 15), 3, date(2024, 2, 15)),
    ],
)
def test_months_are_calendar_months(done, months, due):
    assert Interval(months=months).due_on(done) == due


@pytest.mark.parametrize(("days", "soon_from"), [(50, 40), (365, 335), (7, 6), (1, 1)])
def test_due_soon_is_the_last_fifth_at_most_30_days_and_overdue_is_the_day_after(days, soon_from):
    due = due_after(Interval(days=days))
    moments = (soon_from - 0.01, soon_from, days + 0.99, days + 1)
    assert [status(due, on(day)) for day in moments] == ["ok", "due_soon", "due_soon", "overdue"]


def test_days_are_the_sites_even_across_a_clock_change():
    due = due_after(Interval(days=7), done=datetime(2024, 3, 25, 23, 30, tzinfo=UTC), zone="Europe/Amsterdam")
    assert (due.last_done_on, due.due_on) == (date(2024, 3, 26), date(2024, 4, 2))
    assert due.overdue_at == datetime(2024, 4, 2, 22, tzinfo=UTC)


@pytest.mark.parametrize(("hours", "expected"), [(79, "ok"), (80, "due_soon"), (99, "due_soon"), (100, "overdue")])
def test_hours_that_come_first_decide(hours, expected):
    assert status(due_after(Interval(100, months=6), [(10, hours)]), on(10)) == expected


def test_the_calendar_decides_on_an_idle_machine():
    due = due_after(Interval(100, months=1), [(31, 0)])
    assert (status(due, on(32)), due.projected_on) == ("overdue", None)


def test_a_date_is_projected_from_recent_use_but_never_makes_a_task_overdue():
    due = due_after(Interval(100), [(10, 50)])
    assert (due.due_hours, due.projected_on, due.due_on) == (100, on(20).date(), None)
    assert status(due, on(25)) == "ok"


def test_the_last_fifth_of_the_hours_is_not_soon_while_it_is_months_away():
    due = due_after(Interval(500), [(450, 450)])
    assert [status(due, on(day)) for day in (469, 470)] == ["ok", "due_soon"]


def test_an_unread_meter_makes_only_hours_limits_unknown():
    due = due_after(Interval(500, months=6), [(10, 10)])
    assert [status(due, on(day)) for day in (39, 40, 170, 183)] == ["ok", "unknown", "due_soon", "overdue"]
    assert status(due_after(Interval(months=6)), on(100)) == "ok"
