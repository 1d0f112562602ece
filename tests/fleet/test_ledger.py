import re
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal
from hashlib import sha256

import pytest
from django.db import connection

from fleet.models import Bearing, MeterReading
from fleet.models.ledger import AuditEntry, Chain, Link
from fleet.operations.bearings import update_bearing
from fleet.operations.ledger import chain_head
from fleet.operations.people import update_person
from fleet.operations.records import void_record
from fleet.operations.verify import first_fault
from fleet.rules.chain import digest_of
from inspections.condition.operations.stale import stale_statuses
from inspections.models import BearingStatus, EnteredLimit, Measurement, PointReading, Service
from inspections.upkeep.operations.intervals import choose_interval
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from selection.operations.checks import save_check
from selection.rules.loads import LoadCase, Loading
from tests import build


@pytest.fixture
def worn(planner, bearing):
    """The middle of a varied history."""
    build.measure(planner, bearing, ago=19, baseline=True, hours=Decimal("1.5"))
    void_record(planner, build.measure(planner, bearing, "29", ago=9, hours=40), reason="Typo")
    worn = build.measure(planner, bearing, "2.90", ago=8, hours=Decimal(50), note="Ø µ 轴承")
    enter_limit(planner, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(2), source="Manual")
    record_service(planner, bearing, task="bolt_check", done_at=build.days_ago(1), loose_bolts={"outer": [3]})
    save_check(
        planner,
        Loading("shiploader", cases=(LoadCase(0.001, 0, 0.001), LoadCase(200, 0, 150, "test"))),
        bearing=bearing,
    )
    update_bearing(planner, bearing, serial="S-1")
    assert first_fault(bearing.machine) is None
    return worn


def remove(model, **which):
    model._base_manager.filter(**which)._raw_delete(connection.alias)


def remove_measurement(one):
    remove(PointReading, measurement=one)
    remove(Measurement, pk=one.pk)


TAMPERING = {
    "measurement {id}, stored .* was altered": lambda one: PointReading.objects.filter(measurement=one).update(
        value_mm=1
    ),
    "measurement {id}, stored .* was removed": remove_measurement,
    "measurement {id} was voided outside": lambda one: Measurement.objects.filter(pk=one.pk).update(
        voided_at=one.received_at
    ),
    "meter reading {id}, stored .* was altered": lambda one: MeterReading.objects.filter(pk=one.pk).update(hours=5),
    "voiding of the measurement .* undone": lambda one: Measurement.objects.update(voided_at=None),
    "entered limit .* was altered": lambda one: EnteredLimit.objects.update(limit_mm=5),
    "bearing .* was altered": lambda one: Bearing.objects.update(designation="061.50.2130.001.49.1504"),
    "Link 3 of the chain was removed": lambda one: remove(Link, number=3),
    "Link 2 of the chain, for measurement .* was altered": lambda one: Link.objects.filter(number=2).update(
        content="0"
    ),
    "cut or rewritten": lambda one: (
        remove(Link, number=Chain.objects.get().length) or Bearing.objects.update(serial="")
    ),
    "service .* was added outside": lambda one: Service.objects.create(
        bearing=one.bearing, task="seal_check", done_at=one.measured_at, recorded_by=one.recorded_by
    ),
}


@pytest.mark.parametrize("message", TAMPERING)
def test_tampering_is_named(worn, machine, message):
    TAMPERING[message](worn)
    assert re.search(message.format(id=worn.pk), str(first_fault(machine)))


def test_of_two_faults_the_first_is_named(worn, machine):
    EnteredLimit.objects.update(limit_mm=5)
    Measurement.objects.filter(pk=worn.pk).update(status="ok")
    assert str(worn.pk) in str(first_fault(machine))


def test_an_earlier_head_stays_in_the_chain_and_a_foreign_one_is_not(worn, planner, machine):
    head = chain_head(machine.pk)
    build.measure(planner, worn.bearing)
    assert first_fault(machine, head=head) is None
    assert "no longer has the head" in str(first_fault(machine, head=head._replace(digest="f" * 64)))


@pytest.mark.parametrize("change", [{"wear_status": "ok"}, {"rank": 9}, {"stored_causes": []}])
def test_a_green_light_set_by_hand_is_found(worn, machine, change):
    assert stale_statuses(machine) == []
    BearingStatus.objects.update(**change)
    assert "not what its records give" in str(stale_statuses(machine)[0])


def test_digests_are_fixed_and_ignore_spelling():
    noon = datetime(2025, 1, 1, 12, tzinfo=UTC)
    expected = sha256(b'{"a":[{"#":"2.5"},true,null],"t":"2025-01-01T12:00:00+00:00"}').hexdigest()
    assert digest_of({"t": noon, "a": [Decimal("2.500"), True, None]}) == expected
    assert digest_of({"a": (2.5, True, None), "t": noon.astimezone(timezone(timedelta(hours=9)))}) == expected


def test_the_audit_log_shows_managers_their_sites_and_admins_people_too(
    login, admin, planner, manager, outsider, site, bearing
):
    update_bearing(planner, bearing, amusement_ride=True)
    count = AuditEntry.objects.count()
    update_bearing(planner, bearing, amusement_ride=True)
    assert AuditEntry.objects.count() == count
    void_record(planner, choose_interval(planner, site, task="seal_check", months=9, source="Manual")[0], reason="Slip")
    update_person(admin, planner, role="technician", sites=[])
    page = login(manager).get("/audit/").text
    assert all(words in page for words in ("amusement ride: no → yes", "months: 9", "reason: Slip"))
    assert "planner → technician" not in page
    assert (
        "planner → technician; sites: North Quay → –"
        in login(admin).get("/audit/?kind=person&export=csv").getvalue().decode()
    )
    assert "amusement" not in login(outsider).get("/audit/").text
    assert login(planner).get("/audit/").status_code == 403
