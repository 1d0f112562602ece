from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from fleet.operations.machines import update_machine
from inspections.upkeep.describe import interval_text
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from inspections.upkeep.rules.fixed_calendar import FixedCalendar
from inspections.upkeep.rules.intervals import Interval
from tests import build

MONDAYS = FixedCalendar(date(2026, 1, 5), days=7)
MARCH = FixedCalendar(date(2026, 3, 1), months=12)
MONTH_ENDS = FixedCalendar(date(2026, 1, 31), months=1)


@pytest.mark.parametrize(
    ("calendar", "done", "due"),
    [
        (MONDAYS, "2026-06-01", "2026-06-08"),  # on the Monday
        (MONDAYS, "2026-06-03", "2026-06-08"),  # two days late
        (MONDAYS, "2026-06-06", "2026-06-08"),  # Saturday is too early to count
        (MONDAYS, "2026-06-07", "2026-06-15"),  # Sunday counts
        (MARCH, "2027-01-29", "2027-03-01"),  # 31 days before
        (MARCH, "2027-01-30", "2028-03-01"),
        (MARCH, "2027-05-10", "2028-03-01"),
        (MARCH, "2025-02-20", "2026-03-01"),
        (MARCH, "2023-06-10", "2024-06-10"),  # a first date far ahead puts nothing off
        (MONTH_ENDS, "2026-01-31", "2026-02-28"),
        (MONTH_ENDS, "2026-02-28", "2026-03-31"),
    ],
)
def test_the_next_date(calendar, done, due):
    assert calendar.due_on(date.fromisoformat(done)) == date.fromisoformat(due)


DAYS = st.dates(date(2000, 1, 1), date(2060, 1, 1))
CALENDARS = st.builds(FixedCalendar, DAYS, months=st.integers(1, 36)) | st.builds(
    FixedCalendar, DAYS, days=st.integers(1, 400)
)


@given(CALENDARS, DAYS, st.integers(0, 60))
def test_the_gap_is_bounded_and_later_work_is_never_due_sooner(calendar, done, later):
    due = calendar.due_on(done)
    assert 0 < (due - done).days <= calendar.months * 31 + calendar.days + 30
    assert calendar.due_on(done + timedelta(days=later)) >= due


@pytest.mark.parametrize(
    ("interval", "text"),
    [
        (Interval(fixed=MONDAYS), "every Monday"),
        (Interval(fixed=FixedCalendar(date(2026, 1, 6), days=14)), "every 2 weeks on Tuesday"),
        (Interval(months=24, fixed=MARCH), "each 1 March"),
        (Interval(months=3, fixed=MARCH), "3 months* or each 1 March"),
        (Interval(fixed=MONTH_ENDS), "every month on day 31"),
        (Interval(fixed=FixedCalendar(date(2026, 3, 1), months=6)), "every 6 months from 1 Mar 2026"),
    ],
)
def test_in_words(interval, text):
    assert interval_text(interval) == text


@pytest.fixture
def ring(time_machine, planner, machine):
    """Installed and measured on Thursday 5 February 2026, which is today."""
    time_machine.move_to(datetime(2026, 2, 5, 12, tzinfo=UTC))
    ring = build.bearing(planner, machine, installed_on=date(2026, 2, 5))
    build.measure(planner, ring, baseline=True)
    return ring


def test_late_greasing_does_not_move_the_mondays(login, planner, site, ring, time_machine):
    form = {"task": "gear_lubrication", "days": 7, "fixed_from": "2026-02-09", "source": "Site routine"}
    assert "every Monday" in login(planner).post(f"/sites/{site.pk}/intervals/", form, follow=True).text
    assert build.task(ring, "gear_lubrication").due_on == date(2026, 2, 9)
    time_machine.move_to(datetime(2026, 2, 11, 12, tzinfo=UTC))
    assert build.task(ring, "gear_lubrication").status == "overdue"
    record_service(planner, ring, task="gear_lubrication", done_at=timezone.now())
    tasks = build.api(planner).get(f"/api/v1/bearings/{ring.pk}/").json()["tasks"]
    [gear] = [task for task in tasks if task["task"] == "gear_lubrication"]
    assert (gear["due_on"], gear["interval"]["fixed"]["first_on"]) == ("2026-02-16", "2026-02-09")


def test_work_that_is_due_soon_always_counts_for_its_date(planner, ring, time_machine):
    choose_interval(planner, ring, task="seal_check", days=30, fixed_from=date(2026, 2, 11), source="Ours")
    # The installation counts for 11 February, so the gap to 13 March is 36 days. A fifth of that would be 7.
    time_machine.move_to(build.task(ring, "seal_check").soon_at)
    assert ring.machine.site.today() == date(2026, 3, 7)
    record_service(planner, ring, task="seal_check", done_at=timezone.now(), passed=True)
    assert build.task(ring, "seal_check").due_on == date(2026, 4, 12)


@pytest.mark.parametrize(
    ("months", "reading", "due"),
    [
        (12, "0.40", date(2027, 3, 1)),
        (24, "0.40", date(2028, 2, 6)),  # the cap, not 1 March 2028
        (6, "1.70", date(2026, 8, 6)),  # half of 2.6 mm is worn, so six months and not 1 September
        (12, "2.40", date(2026, 5, 6)),  # watch: three months
    ],
)
def test_the_caps_on_a_measurement_run_from_the_work(planner, ring, time_machine, months, reading, due):
    body = {
        "bearing": ring.pk,
        "task": "wear_measurement",
        "months": months,
        "fixed_from": "2026-03-01",
        "source": "Class",
    }
    assert build.api(planner).post("/api/v1/intervals/", body).status_code == 201
    time_machine.move_to(datetime(2026, 2, 6, 12, tzinfo=UTC))
    build.measure(planner, ring, reading)
    assert build.task(ring, "wear_measurement").due_on == due


def test_it_does_not_put_off_the_first_bolt_check(planner, ring):
    choose_interval(planner, ring, task="bolt_check", months=12, fixed_from=date(2026, 12, 1), source="Class")
    assert build.task(ring, "bolt_check").due_on == date(2026, 6, 5)


def test_a_former_sites_calendar_still_bounds_the_interval(admin, site, other_site, ring):
    choose_interval(admin, site, task="seal_check", months=1, fixed_from=date(2026, 3, 1), source="Salt air")
    update_machine(admin, ring.machine, site=other_site)
    assert build.task(ring, "seal_check").due_on == date(2026, 3, 1)


@pytest.mark.parametrize(
    "figures",
    [
        {"hours": 100},
        {"months": 1, "days": 3},
        {"days": 7, "fixed_from": date.max},
        {"days": 7, "fixed_from": date.min},
    ],
)
def test_a_calendar_that_cannot_be_kept_is_refused(planner, ring, figures):
    with pytest.raises(ValidationError, match="fixed_from"):
        choose_interval(planner, ring, task="seal_check", source="Ours", **{"fixed_from": date(2026, 3, 1)} | figures)


def test_the_tablet_gets_the_dates_and_the_days_from_which_work_counts(planner, ring):
    choose_interval(planner, ring, task="wear_measurement", months=12, fixed_from=date(2026, 6, 1), source="Class")
    [bearing] = build.api(planner).get("/api/v1/field/pack/").json()["bearings"]
    [task] = [task for task in bearing["tasks"] if task["task"] == "wear_measurement"]
    # These are the starts of 2 May and 2 June in Amsterdam.
    wanted = [datetime(2026, 5, 1, 22, tzinfo=UTC), datetime(2026, 6, 1, 22, tzinfo=UTC)]
    assert (list(map(datetime.fromisoformat, task["fixed_dates"][0])), task["every_months"]) == (wanted, 12)


@pytest.mark.parametrize(
    ("own", "cap", "due"),
    [
        (Interval(months=1), MONDAYS, date(2027, 1, 11)),  # the stricter calendar is kept
        (Interval(months=6), MARCH, date(2027, 7, 6)),  # a looser one adds no date
        (Interval(fixed=MARCH), MONDAYS, date(2027, 1, 13)),  # a second one runs from the work
    ],
)
def test_a_calendar_as_a_cap(own, cap, due):
    assert own.no_longer_than(Interval(fixed=cap)).due_on(date(2027, 1, 6)) == due
