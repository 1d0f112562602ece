"""Midnights, fresh work and lay-ups, through the operations."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import permutations
from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from fleet.operations.meters import record_meter_reading
from fleet.operations.records import void_record
from inspections.planning.operations.lay_ups import bring_back, lay_up_machine
from inspections.planning.rules.lay_ups import Idle, after_working_days
from inspections.planning.work_plan import current_lay_up
from inspections.upkeep.describe import due_text
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from tests import build
from tests.build import task

GEAR, RACEWAY = "gear_lubrication", "raceway_lubrication"
# Zone, and its hours ahead of UTC in June.
ZONES = [("Pacific/Pago_Pago", -11), ("UTC", 0), ("Asia/Kathmandu", 5.75), ("Pacific/Kiritimati", 14)]


def june(day, hour=12):
    return datetime(2026, 6, day, hour, tzinfo=UTC)


@pytest.fixture(autouse=True)
def clock(time_machine):
    time_machine.move_to(june(20), tick=False)


@pytest.fixture
def bearing(planner, machine):
    return build.bearing(planner, machine, installed_on=date(2026, 6, 1))


def bearing_in(zone, admin):
    return build.bearing(admin, build.machine(admin, build.site("Far", zone)), installed_on=date(2026, 6, 1))


@pytest.mark.parametrize(("zone", "ahead"), ZONES)
def test_overdue_turns_at_the_sites_midnight(admin, zone, ahead):
    weekly = task(bearing_in(zone, admin), GEAR)
    midnight = june(9, 0) - timedelta(hours=ahead)
    assert weekly.status_at(midnight - timedelta(seconds=1)) == "due_soon"
    assert weekly.status_at(midnight) == "overdue"


@pytest.mark.parametrize(("zone", "ahead"), ZONES)
def test_fresh_work_is_not_due_soon_on_a_one_day_interval(admin, time_machine, zone, ahead):
    bearing = bearing_in(zone, admin)
    choose_interval(admin, bearing, task=GEAR, days=1, source="Manual")
    for minutes in (0, 720, 1439):
        time_machine.move_to(june(22, 0) + timedelta(hours=-ahead, minutes=minutes), tick=False)
        record_service(admin, bearing, task=GEAR, done_at=timezone.now())
        assert task(bearing, GEAR).status == "ok"


@pytest.mark.parametrize(("done", "due"), [(june(2), date(2026, 6, 9)), (june(20), date(2026, 6, 27))])
def test_early_or_long_overdue_work_moves_the_schedule_once(technician, bearing, done, due):
    key = uuid4()
    for sent_as in (key, key, uuid4()):
        record_service(technician, bearing, task=GEAR, done_at=done, id=sent_as)
        assert task(bearing, GEAR).due_on == due


def test_a_lay_up_wants_grease_at_both_ends_and_pauses_only_the_gear(planner, machine, bearing, time_machine):
    def grease():
        for name in (GEAR, RACEWAY):
            record_service(planner, bearing, task=name, done_at=timezone.now())

    lay_up, _ = lay_up_machine(planner, machine, since=date(2026, 6, 20), reason="No cargo")
    assert (task(bearing, RACEWAY).due_on, task(bearing, RACEWAY).status) == (date(2026, 6, 20), "due_soon")
    grease()

    time_machine.move_to(datetime(2026, 9, 1, 12, tzinfo=UTC), tick=False)
    assert due_text(task(bearing, GEAR), timezone.now()) == "paused while laid up"
    assert {one.status for one in bearing.tasks.all()} == {"ok"}
    assert task(bearing, RACEWAY).due_on == date(2026, 9, 20)
    assert task(bearing, "seal_check").due_on == date(2026, 12, 1)

    bring_back(planner, lay_up, back_on=date(2026, 9, 1))
    assert current_lay_up(machine) is None
    assert task(bearing, GEAR).due_on == task(bearing, RACEWAY).due_on == date(2026, 9, 1)
    grease()
    assert task(bearing, GEAR).due_on == date(2026, 9, 8)
    # 19 of the meter's 30 days had gone before the lay-up.
    assert task(bearing, "bolt_check").unknown_at == datetime(2026, 9, 11, 22, tzinfo=UTC)


def test_laying_up_does_not_excuse_greasing_that_was_already_late(planner, machine, bearing):
    lay_up_machine(planner, machine, since=date(2026, 6, 20), reason="No cargo")
    assert (task(bearing, GEAR).due_on, task(bearing, GEAR).status) == (date(2026, 6, 8), "overdue")


def test_the_order_of_arrival_does_not_matter(planner, site):
    def lay_up(bearing):
        record, _ = lay_up_machine(planner, bearing.machine, since=date(2026, 6, 5), reason="Idle")
        bring_back(planner, record, back_on=date(2026, 6, 18))

    def grease(bearing):
        record_service(planner, bearing, task=GEAR, done_at=june(5))

    def read(bearing):
        record_meter_reading(planner, bearing.machine, read_at=june(4), hours=Decimal(30))

    results = set()
    for number, steps in enumerate(permutations((lay_up, grease, read))):
        bearing = build.bearing(planner, build.machine(planner, site, str(number)), installed_on=date(2026, 6, 1))
        for step in steps:
            step(bearing)
        results.add(tuple(bearing.tasks.order_by("task").values_list("due_on", "projected_on", "unknown_at")))
    assert len(results) == 1
    assert task(bearing, GEAR).due_on == date(2026, 6, 18)


def test_voiding_takes_a_return_or_a_lay_up_back(planner, machine, bearing):
    lay_up, _ = lay_up_machine(planner, machine, since=date(2026, 6, 5), reason="Idle")
    back, _ = bring_back(planner, lay_up, back_on=date(2026, 6, 18))
    void_record(planner, back, reason="Wrong machine")
    assert current_lay_up(machine).since == date(2026, 6, 5)
    void_record(planner, lay_up, reason="Wrong machine")
    assert current_lay_up(machine) is None
    assert task(bearing, RACEWAY).due_on == date(2026, 9, 1)


def test_impossible_lay_ups_are_refused(planner, technician, machine):
    with pytest.raises(PermissionDenied):
        lay_up_machine(technician, machine, since=date(2026, 6, 5), reason="Idle")
    with pytest.raises(ValidationError, match="future"):
        lay_up_machine(planner, machine, since=date(2026, 6, 21), reason="Idle")
    lay_up, _ = lay_up_machine(planner, machine, since=date(2026, 6, 5), reason="Idle")
    with pytest.raises(ValidationError, match="already laid up"):
        lay_up_machine(planner, machine, since=date(2026, 6, 6), reason="Idle")
    with pytest.raises(ValidationError, match="before the lay-up"):
        bring_back(planner, lay_up, back_on=date(2026, 6, 4))


def test_overlapping_lay_ups_count_each_idle_day_once():
    idle = [Idle(date(2026, 6, 8), date(2026, 6, 15)), Idle(date(2026, 6, 5), date(2026, 6, 10))]
    assert after_working_days(date(2026, 6, 1), 10, idle) == date(2026, 6, 21)
    assert after_working_days(date(2026, 6, 1), 3, idle) == date(2026, 6, 4)
