"""A machine with no hour meter, and work from before a meter's first reading. Bolts are due every 500 h."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from fleet.operations.machines import update_machine
from fleet.operations.meters import record_meter_reading
from inspections.upkeep.describe import due_text
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from tests import build
from tests.build import days_ago


@pytest.fixture
def ring(planner, machine):
    ring = build.bearing(planner, machine, installed_on=None, hours_at_installation=None)
    build.measure(planner, ring, ago=60)
    record_service(planner, ring, task="bolt_check", done_at=days_ago(60))
    return ring


def read(user, machine, ago, hours):
    record_meter_reading(user, machine, read_at=days_ago(ago), hours=Decimal(hours))


def causes(ring):
    return [cause.code for cause in build.status(ring).causes_at(timezone.now())]


def test_without_a_meter_work_goes_by_the_calendar(planner, machine, ring):
    assert causes(ring) == ["meter_unread"]
    update_machine(planner, machine, has_meter=False)
    bolts = build.task(ring, "bolt_check")
    assert (causes(ring), bolts.status, bolts.due_hours, bolts.projected_on) == ([], "ok", None, None)
    assert due_text(bolts, timezone.now()).startswith("by ")


@pytest.mark.parametrize(("per_week", "days", "status"), [(35, 100, "ok"), (50, 70, "due_soon"), (70, 50, "overdue")])
def test_an_estimate_brings_work_forward_and_says_so(planner, machine, ring, per_week, days, status):
    update_machine(planner, machine, has_meter=False, estimated_hours_per_week=per_week)
    bolts = build.task(ring, "bolt_check")
    assert (bolts.projected_on - bolts.last_done_on, bolts.status) == (timedelta(days=days), status)
    assert "estimated" in due_text(bolts, timezone.now())
    assert causes(ring) == ["bolt_check_overdue"] * (status == "overdue")


@pytest.mark.parametrize(("ago", "hours"), [(1, 1600), (40, 1210)], ids=["reached", "10 h a day, then unread"])
@pytest.mark.parametrize("estimate", [None, 1])
def test_switching_a_meter_off_clears_nothing(planner, machine, ring, ago, hours, estimate):
    read(planner, machine, 61, 1000)
    read(planner, machine, ago, hours)
    update_machine(planner, machine, has_meter=False, estimated_hours_per_week=estimate)
    assert causes(ring) == ["bolt_check_overdue"]


def test_an_interval_in_hours_alone_takes_the_makers_months(planner, machine, ring):
    choose_interval(planner, ring, task="bolt_check", hours=600, source="Manual")
    update_machine(planner, machine, has_meter=False)
    assert build.task(ring, "bolt_check").every_months == 6


def test_nobody_is_asked_for_its_hours(planner, machine, ring, site, login):
    update_machine(planner, machine, has_meter=False)
    client = login(planner)
    assert f"hours_{machine.pk}" not in client.get(f"/sites/{site.pk}/meters/").text
    assert "Hour meter" not in client.get(f"/bearings/{ring.pk}/measure/").text


def test_work_before_the_first_reading_does_not_count_from_zero(planner, machine, ring):
    record_service(planner, ring, task="raceway_lubrication", done_at=days_ago(10))
    read(planner, machine, 0, 14_000)
    assert build.task(ring, "raceway_lubrication").due_hours == 14_100
    # Sixty days hold 1,440 h, so the bolt check may be over, but nobody knows by how much.
    assert due_text(build.task(ring, "bolt_check"), timezone.now()).startswith("may be over")
    record_service(planner, ring, task="bolt_check", done_at=days_ago(10))
    assert build.task(ring, "bolt_check").due_hours == pytest.approx(14_000 - 240 + 500, abs=1)
    assert causes(ring) == []
