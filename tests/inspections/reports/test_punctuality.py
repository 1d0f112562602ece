from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.rules.meter import Reading, build_timeline
from inspections.planning.rules.lay_ups import Idle
from inspections.reports.rules import occurrences, punctuality
from inspections.upkeep.rules.intervals import Interval
from inspections.upkeep.rules.schedule import Done

ZONE = ZoneInfo("Europe/Amsterdam")
START = datetime(2025, 1, 1, 12, tzinfo=UTC)
GREASING = Interval(hours=100, months=3)


def at(day):
    return START + timedelta(days=day)


def outcome(interval, day, readings=(), **options):
    """The task was done on day 0 as `before`, and on `day` as `done`."""
    timeline = build_timeline(Reading(key, at(when), Decimal(hours)) for key, when, hours in readings)
    return punctuality(interval, Done("before", at(0)), Done("done", at(day)), timeline, ZONE, **options)


@pytest.mark.parametrize(("day", "expected"), [(7, "on_time"), (7.45, "on_time"), (7.46, "late")])
def test_the_due_day_ends_at_the_sites_midnight(day, expected):
    assert outcome(Interval(days=7), day) == expected


@pytest.mark.parametrize(
    ("day", "readings", "expected"),
    [
        (30, [("before", 0, 500), ("done", 30, 600)], "on_time"),
        (30, [("before", 0, 500), ("done", 30, 601)], "late"),
        (91, [("before", 0, 500), ("done", 91, 510)], "late"),
        (30, [("before", 0, 500)], "unjudged"),
        (4, [], "on_time"),  # 96 hours on the clock
        (91, [], "late"),
        (30, [("before", 0, 500), ("meter", 40, 590)], "on_time"),
        (30, [("before", 0, 500), ("meter", 20, 620)], "late"),
        (30, [("before", 0, 500), ("meter", 20, 580), ("next", 40, 660)], "unjudged"),
        (30, [("meter", -20, 400), ("done", 30, 560)], "unjudged"),
    ],
)
def test_hours_count_only_as_far_as_the_readings_show(day, readings, expected):
    assert outcome(GREASING, day, readings) == expected


def test_a_laid_up_gear_is_next_due_on_its_return():
    idle = [Idle(date(2025, 1, 2), date(2025, 3, 2))]  # day 60
    found = [outcome(Interval(days=7), day, task="gear_lubrication", idle=idle) for day in (30, 60, 61)]
    assert found == ["on_time", "on_time", "late"]


def test_a_task_without_an_interval_cannot_be_judged():
    assert outcome(None, 1) == "unjudged"


def test_records_of_one_day_count_once():
    installed, a, b, c = (Done(str(day), at(day)) for day in (0, 5, 5.1, 9))
    assert list(occurrences(installed, [c, b, a], build_timeline([]), ZONE)) == [(installed, a), (b, c)]


@given(st.lists(st.integers(0, 24), min_size=30, max_size=30), st.sets(st.integers(0, 30)), st.integers(1, 20))
def test_missing_readings_never_turn_the_truth_around(daily_hours, days_read, day):
    readings = [(f"meter {read}", read - 5, sum(daily_hours[:read])) for read in days_read]
    truth = "late" if sum(daily_hours[5 : 5 + day]) > 100 else "on_time"
    assert outcome(GREASING, day, readings) in (truth, "unjudged")
