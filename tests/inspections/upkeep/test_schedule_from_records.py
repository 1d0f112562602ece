from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from fleet.operations.bearings import retire_bearing
from fleet.operations.meters import record_meter_reading
from fleet.operations.records import void_record
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from tests.build import days_ago, measure, status, task

GREASE = "raceway_lubrication"


@pytest.fixture
def read(technician, machine):
    def record(ago, hours, **options):
        return record_meter_reading(technician, machine, read_at=days_ago(ago), hours=Decimal(hours), **options)[0]

    return record


@pytest.fixture
def serve(technician, bearing):
    def record(ago, hours=None, name=GREASE):
        return record_service(technician, bearing, task=name, done_at=days_ago(ago), hours=hours)[0]

    return record


def test_registering_creates_the_tasks_and_retiring_ends_them(planner, bearing):
    assert dict(bearing.tasks.values_list("task", "due_hours")) == {
        GREASE: 100,
        "gear_lubrication": None,
        "bolt_check": 100,
        "wear_measurement": None,
        "seal_check": None,
    }
    retire_bearing(planner, bearing, retired_on=days_ago(2).date(), reason="Sold")
    assert not bearing.tasks.exists()


def test_voiding_the_first_bolt_check_brings_it_back(planner, bearing, serve):
    check = serve(5, 90, "bolt_check")
    assert task(bearing, "bolt_check").due_hours == 590
    void_record(planner, check, reason="Wrong crane")
    assert task(bearing, "bolt_check").due_hours == 100
    assert task(bearing, "bolt_check").bearing.machine.meter_hours == 0


def test_an_older_service_that_arrives_late_moves_nothing(bearing, serve):
    serve(2, 90)
    serve(10, 40)
    assert task(bearing, GREASE).due_hours == 190


def test_a_late_reading_gives_hours_to_the_work_after_it(bearing, read, serve):
    serve(5)
    assert task(bearing, GREASE).due_hours == 100
    read(6, 70)
    assert task(bearing, GREASE).due_hours == 170


def test_due_hours_move_to_a_new_meter(bearing, read, serve):
    serve(10, 50)
    read(6, 120)
    read(5, 0, new_meter=True)
    assert task(bearing, GREASE).due_hours == 30
    read(1, 30)
    assert task(bearing, GREASE).status == "overdue"


def test_hours_set_aside_count_once_the_new_meter_is_declared(bearing, read, serve):
    read(10, 200)
    serve(2, 15)
    assert task(bearing, GREASE).due_hours == 300
    read(5, 0, new_meter=True)
    assert task(bearing, GREASE).due_hours == 115


def test_a_contradicting_reading_is_refused_naming_its_neighbours(machine, bearing, read):
    read(10, 111)
    read(2, 222)
    with pytest.raises(ValidationError, match=r"hours.*1500 h does not fit with 111 h .* and 222 h"):
        read(5, 1500)
    assert machine.meter_readings.count() == 2


def test_a_measurement_with_an_extra_digit_in_its_hours_is_still_judged(technician, bearing, read):
    read(5, 90)
    measurement = measure(technician, bearing, "2.60", hours=Decimal(950))
    assert (measurement.status, measurement.hours_set_aside) == ("limit_reached", True)
    assert task(bearing, "wear_measurement").due_hours == 90 + 50


def test_only_a_complete_measurement_closes_the_task(technician, bearing, serve):
    baseline = measure(technician, bearing, ago=15, baseline=True)
    measure(technician, bearing, readings={"1": Decimal("0.4")})
    with pytest.raises(ValidationError, match="task"):
        serve(1, name="wear_measurement")
    day = baseline.measured_at.astimezone(bearing.machine.site.zone).date()
    assert task(bearing, "wear_measurement").last_done_on == day


def test_a_bearing_interval_wins_over_its_sites_until_voided(planner, site, bearing):
    own, _ = choose_interval(planner, bearing, task=GREASE, hours=40, source="Manual")
    choose_interval(planner, site, task=GREASE, hours=60, source="Site rule")
    assert task(bearing, GREASE).due_hours == 40
    void_record(planner, own, reason="Other model")
    assert (task(bearing, GREASE).due_hours, task(bearing, GREASE).hours_source) == (60, "Site rule (planner)")


def test_late_greasing_stays_green_but_a_doubtful_bolt_check_does_not(technician, bearing, read):
    measure(technician, bearing, baseline=True, hours=Decimal(10), ago=1)
    assert (task(bearing, "gear_lubrication").status, status(bearing).condition) == ("overdue", "ok")
    assert status(bearing).condition_at(timezone.now() + timedelta(days=31)) == "attention"
    read(0, 50)
    assert status(bearing).condition == "ok"
    read(-0.9, 95)
    read(-0.95, 100)  # from a device whose clock is fast
    assert status(bearing).condition == "attention"
