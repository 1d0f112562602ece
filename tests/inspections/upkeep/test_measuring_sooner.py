"""What shortens the intervals of the two safety tasks."""

from datetime import date
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from benchmarks.wearing_rings import SHAPES, SPEC, green_rings
from fleet.rules.meter import Reading, build_timeline
from inspections.planning.rules.lay_ups import Idle
from inspections.upkeep.rules.intervals import Interval, intervals_for
from inspections.upkeep.rules.schedule import NEVER, Done, called_for, next_due
from inspections.wear.rules.forecast import forecast
from tests.inspections.wear.histories import base, on, taken, verdict

UTC, NO_METER = ZoneInfo("UTC"), build_timeline([])


@pytest.mark.parametrize(
    ("task", "options", "expected"),
    [
        ("wear_measurement", {}, (None, 24, 0)),
        ("wear_measurement", {"wear_share": Decimal("0.499")}, (None, 24, 0)),
        ("wear_measurement", {"wear_share": Decimal("0.5")}, (None, 6, 0)),
        ("wear_measurement", {"days_to_limit": 201}, (None, 0, 100)),
        ("wear_measurement", {"days_to_limit": 64}, (None, 0, 32)),
        ("wear_measurement", {"days_to_limit": 10}, (None, 1, 0)),
        ("wear_measurement", {"days_to_limit": -5, "caps": {"wear_measurement": Interval(days=7)}}, (None, 0, 7)),
        ("bolt_check", {}, (None, 24, 0)),
        ("bolt_check", {"bolts_loose": True}, (50, 1, 0)),
        ("seal_check", {}, (None, 120, 0)),
    ],
)
def test_what_shortens_a_chosen_120_months(task, options, expected):
    chosen = {task: Interval(months=120)}
    found = intervals_for(SPEC, "normal", wear_status="ok", bolts_checked=True, chosen=chosen, **options)[task]
    assert (found.hours, found.months, found.days) == expected


@pytest.mark.parametrize(("day", "outcome"), [(386, "too_few"), (387, "forecast")])
def test_measurements_within_21_days_count_once(day, outcome):
    assert forecast(verdict(base("0.3"), taken(365, "0.5"), taken(day, "0.6")), NO_METER).outcome == outcome


@pytest.mark.parametrize(("hours", "unknown_at"), [(124, NEVER), (125, on(50))])
def test_an_open_lay_up_excuses_the_meter_until_it_gains_more_than_24_hours(hours, unknown_at):
    timeline = build_timeline([Reading("a", on(10), Decimal(100)), Reading("b", on(20), Decimal(hours))])
    due = next_due(Interval(hours=500), Done("", on(0)), timeline, UTC, on(20), idle=[Idle(on(10).date(), None)])
    assert due.unknown_at == unknown_at


def test_a_symptom_makes_a_task_due_at_once_even_from_a_fast_clock():
    due = next_due(Interval(months=6), Done("", on(0)), NO_METER, UTC, on(4))
    called = called_for(due, on(5), UTC, on(4))
    assert (called.due_on, called.overdue_at) == (date(2020, 1, 5), on(4))


def test_steadily_wearing_rings_are_never_green_at_their_limit():
    assert green_rings(SHAPES["steady"], rings=9) == 0
