from decimal import Decimal
from functools import partial
from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404

from fleet.models import MeterReading
from fleet.operations.meters import record_meter_reading
from fleet.operations.records import void_record
from inspections.models import Measurement
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import accept_baseline, assume_baseline, enter_limit, set_measuring_plan
from inspections.wear.operations.measurements import record_measurement
from slewlog.errors import Conflict
from tests import build
from tests.build import days_ago, measure, status

TILTING = {"method": "tilting_clearance"}
WORK = ["reading", "service", "measurement"]
DECISIONS = ["limit", "baseline", "plan", "interval"]


@pytest.fixture
def record(bearing):
    """Makes a record of any kind, whose content depends on `n`."""
    at, by = days_ago(1), {"source": "Manual"}

    def make(kind, user, n=2, id=None):
        target = bearing.machine if kind == "reading" else bearing
        return {
            "reading": partial(record_meter_reading, read_at=at, hours=Decimal(n)),
            "service": partial(record_service, task="bolt_check", done_at=at, hours=Decimal(n)),
            "measurement": partial(record_measurement, measured_at=at, readings={"1": Decimal(n)}, **TILTING),
            "limit": partial(enter_limit, kind="increase", limit_mm=Decimal(n), **TILTING, **by),
            "baseline": partial(assume_baseline, assumed_mm=Decimal(n), **TILTING, **by),
            "plan": partial(set_measuring_plan, points=[str(n)], **TILTING),
            "interval": partial(choose_interval, task="seal_check", months=n, **by),
        }[kind](user, target, id=id)

    return make


@pytest.mark.parametrize("kind", WORK + DECISIONS)
def test_a_repeat_is_stored_once_and_other_content_is_a_conflict(record, planner, kind):
    key = uuid4()
    first, created = record(kind, planner, id=key)
    assert created
    assert record(kind, planner, id=key) == (first, False)
    with pytest.raises(Conflict):
        record(kind, planner, 3, id=key)
    assert type(first).objects.count() == 1


@pytest.mark.parametrize("kind", WORK + DECISIONS)
def test_a_record_can_only_be_voided_and_then_stays_void(record, planner, manager, kind):
    stored, _ = record(kind, planner)
    for change in (stored.save, stored.delete):
        with pytest.raises(TypeError):
            change()
    with pytest.raises(ValidationError, match="reason"):
        void_record(planner, stored, reason=" ")
    void_record(planner, stored, reason="Typo")
    void_record(manager, stored, reason="Again")
    resent, _ = record(kind, planner, id=stored.pk)
    assert (resent.void_reason, resent.voided_by) == ("Typo", planner)


@pytest.mark.parametrize("kind", WORK + DECISIONS)
def test_technicians_record_planners_decide_and_outsiders_see_nothing(record, technician, planner, outsider, kind):
    if kind in DECISIONS:
        with pytest.raises(PermissionDenied):
            record(kind, technician)
    stored, _ = record(kind, technician if kind in WORK else planner)
    with pytest.raises(PermissionDenied):
        void_record(technician, stored, reason="Typo")
    with pytest.raises(Http404):
        void_record(outsider, stored, reason="Typo")
    with pytest.raises(Http404):
        record(kind, outsider)


def test_voiding_improves_the_status_but_the_measurement_keeps_its_verdict(planner, bearing):
    measure(planner, bearing, ago=10, baseline=True)
    typo = measure(planner, bearing, "2.90")
    void_record(planner, typo, reason="Typo")
    assert (status(bearing).wear_status, typo.status, typo.limit_mm) == ("ok", "limit_reached", Decimal("2.6"))


def test_the_latest_standing_limit_holds(planner, bearing, record):
    record("limit", planner, 2)
    looser, _ = record("limit", planner, 3)
    assert (status(bearing).limit_mm, status(bearing).looser_than_maker) == (3, True)
    void_record(planner, looser, reason="Other model")
    assert (status(bearing).limit_mm, status(bearing).looser_than_maker) == (2, False)


def test_a_planner_can_accept_a_late_baseline(planner, machine):
    bearing = build.bearing(planner, machine, installed_on=days_ago(200).date())
    baseline = measure(planner, bearing, baseline=True)
    assert (status(bearing).wear_mm, status(bearing).reasons) == (Decimal("0.3"), ["baseline_late"])
    accept_baseline(planner, baseline, source="In store until now")
    assert (status(bearing).wear_mm, status(bearing).reasons) == (0, [])


@pytest.mark.parametrize(
    ("field", "options"),
    [
        ("readings", {"readings": {}}),
        ("readings", {"readings": dict.fromkeys(map(str, range(37)), 1)}),
        ("readings", {"readings": [("1", 1), (" 1", 2)]}),
        ("readings", {"first": "-0.01"}),
        ("readings", {"first": "NaN"}),
        ("measured_at", {"ago": -2}),
        ("measured_at", {"ago": 30}),
        ("method", {"method": "by_eye"}),
    ],
)
def test_a_bad_measurement_names_its_field_and_stores_nothing(technician, bearing, field, options):
    with pytest.raises(ValidationError) as refusal:
        measure(technician, bearing, hours=Decimal(5), **options)
    assert list(refusal.value.message_dict) == [field]
    assert not Measurement.objects.exists()
    assert not MeterReading.objects.exists()
