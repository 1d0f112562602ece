"""The share of work on time knows the shorter intervals that wear and loose bolts bring."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
import time_machine

from fleet.operations.bearings import retire_bearing
from inspections.reports.fleet_work import count_work
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from tests import build


def noon(day):
    return datetime.fromisoformat(day).replace(hour=12, tzinfo=UTC)


@pytest.fixture
def ring(planner, machine):
    """Its limit is 2.6 mm. It is measured every 12 months, and its bolts are checked every 500 h or 6 months."""
    with time_machine.travel(noon("2020-01-01")):
        ring = build.bearing(planner, machine, installed_on=date(2020, 1, 1))
    with time_machine.travel(noon("2025-01-01")):
        yield ring


def outcome_on(day, site):
    ((_task, outcome),) = count_work(site, noon(day).date(), noon(day).date(), lambda _done: None)
    return outcome


@pytest.mark.parametrize(
    ("reading", "day", "expected"),
    [("1.59", "2021-06-02", "on_time"), ("1.60", "2021-06-02", "late"), ("1.60", "2021-06-01", "on_time")],
)
def test_from_half_the_limit_wear_is_measured_every_six_months(ring, planner, site, reading, day, expected):
    build.measure(planner, ring, measured_at=noon("2020-01-02"), baseline=True)
    for when in ("2020-12-01", day):
        build.measure(planner, ring, reading, measured_at=noon(when))
    assert outcome_on(day, site) == expected


@pytest.mark.parametrize(("day", "expected"), [("2020-06-25", "on_time"), ("2020-07-05", "late")])
def test_wear_is_measured_within_half_the_time_to_the_forecast(ring, planner, site, day, expected):
    # 0.5 mm in 50 days leaves 1.6 mm for 160 days from 11 April, and half of that ends on 30 June.
    for when, reading in (("2020-01-02", "0.30"), ("2020-02-21", "0.80"), ("2020-04-11", "1.30"), (day, "1.35")):
        build.measure(planner, ring, reading, measured_at=noon(when), baseline=reading == "0.30")
    assert outcome_on(day, site) == expected


@pytest.mark.parametrize(
    ("loose", "day", "hours", "expected"),
    [
        ({}, "2020-04-01", 200, "on_time"),
        ({"outer": [3]}, "2020-03-01", 100, "on_time"),
        ({"outer": [3]}, "2020-03-02", 100, "late"),
        ({"outer": [3]}, "2020-03-01", 101, "late"),
    ],
)
def test_loose_bolts_are_checked_again_in_50_hours_or_a_month(ring, planner, site, loose, day, hours, expected):
    record_service(planner, ring, task="bolt_check", done_at=noon("2020-02-01"), hours=Decimal(50), loose_bolts=loose)
    record_service(planner, ring, task="bolt_check", done_at=noon(day), hours=Decimal(hours))
    record_service(planner, ring, task="bolt_check", done_at=noon("2020-08-01"), hours=Decimal(400))
    assert [outcome_on(when, site) for when in ("2020-02-01", day, "2020-08-01")] == ["on_time", expected, "on_time"]


def test_an_interval_kept_from_the_ring_before_counts_from_when_it_was_chosen(ring, planner, site, machine):
    with time_machine.travel(noon("2020-01-02")):
        choose_interval(planner, ring, task="seal_check", months=1, source="Manual")
    retire_bearing(planner, ring, retired_on=date(2021, 1, 1), reason="Worn")
    successor = build.bearing(planner, machine, installed_on=date(2021, 1, 1))
    choose_interval(planner, successor, task="seal_check", months=12, source="Decided only today")
    for day in ("2021-02-01", "2021-03-02"):
        record_service(planner, successor, task="seal_check", done_at=noon(day))
    assert [outcome_on(day, site) for day in ("2021-02-01", "2021-03-02")] == ["on_time", "late"]
