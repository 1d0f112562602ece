"""A person corrects their own record."""

from datetime import timedelta
from decimal import Decimal
from uuid import uuid4

import pytest
import time_machine
from django.utils import timezone

from fleet.models import MeterReading
from inspections.models import Measurement
from inspections.models.findings import Finding, only_open
from tests import build
from tests.inspections.field.test_routes import RECORDS, envelope


def amendment(original, reason="Slip of the thumb", **payload):
    amends = {"id": original["id"], "reason": reason}
    return original | {"id": str(uuid4()), "amends": amends, "payload": original["payload"] | payload}


def reads(value):
    return [{"point": "1", "value_mm": value}]


def codes(answer):
    return [answer.json()["condition"], *(cause["code"] for cause in answer.json()["causes"])]


@pytest.fixture
def send(technician):
    api = build.api(technician)
    return lambda record: api.post(RECORDS, record)


def test_it_voids_and_records_once_and_keeps_the_moment(send, technician, bearing):
    send(first := envelope(technician, bearing, "0.29"))
    second = amendment(first, readings=reads("2.90"), measured_at=timezone.now().isoformat())
    answers = [send(second), send(second), send(first)]
    assert [answer.status_code for answer in answers] == [201, 200, 200]
    assert codes(answers[0]) == ["limit_reached", "limit_reached"]
    old, new = (Measurement.objects.get(pk=record["id"]) for record in (first, second))
    assert (old.void_reason, old.voided_by, new.voided_at) == ("Slip of the thumb", technician, None)
    assert new.measured_at == old.measured_at
    assert list(MeterReading.objects.not_voided().values_list("pk", flat=True)) == [new.pk]
    assert send(amendment(first)).status_code == send(second | {"payload": first["payload"]}).status_code == 409


def test_a_better_reading_is_not_green_until_the_ring_is_measured_again(send, technician, bearing):
    send(worn := envelope(technician, bearing, "2.90"))
    better = amendment(worn, readings=reads("0.29"), measured_at=timezone.now().isoformat())
    assert codes(send(better)) == ["attention", "unconfirmed_voided_measurement"]
    assert codes(send(envelope(technician, bearing, "0.29"))) == ["ok"]


@pytest.mark.parametrize(
    ("kind", "payload", "change", "cause"),
    [
        ("finding", {"kind": "crack"}, {"kind": "other", "detail": "Paint"}, "unconfirmed_voided_stop"),
        (
            "service",
            {"task": "bolt_check", "loose_bolts": {"outer": [3]}},
            {"loose_bolts": {}},
            "unconfirmed_voided_bolts",
        ),
        ("service", {"task": "seal_check", "passed": False}, {"passed": True}, "open_finding"),
        ("condition_check", {"kind": "backlash", "value_mm": "3"}, {"value_mm": "0.3"}, "open_finding"),
    ],
)
def test_bad_news_is_not_corrected_away(send, technician, bearing, kind, payload, change, cause):
    send(envelope(technician, bearing))
    moment = {"finding": "found_at", "service": "done_at", "condition_check": "checked_at"}[kind]
    payload = payload | {"bearing": bearing.pk, moment: build.days_ago(1).isoformat()}
    send(first := envelope(technician, bearing, kind=kind, payload=payload))
    condition, *causes = codes(send(amendment(first, **change)))
    assert (condition, cause in causes) == ("attention", True)


def test_one_fault_keeps_one_finding_and_a_bolt_is_not_loose_again_by_correction(send, technician, bearing):
    work = {"bearing": bearing.pk, "done_at": build.days_ago(1).isoformat()}
    for details in ({"task": "seal_check", "passed": False}, {"task": "bolt_check", "loose_bolts": {"outer": [3]}}):
        send(first := envelope(technician, bearing, kind="service", payload=work | details))
        assert send(amendment(first, note="Near the ladder")).status_code == 201
    assert [(finding.kind, finding.detail) for finding in only_open(Finding.objects)] == [("seal", "Near the ladder")]


def test_a_refused_correction_voids_nothing(send, technician, planner, machine, bearing):
    send(first := envelope(technician, bearing))
    other = build.bearing(planner, machine, position="Jib")
    assert list(send(amendment(first, readings=reads("-1"))).json()) == ["readings"]
    assert list(send(amendment(first, reason=" ")).json()) == ["amends"]
    assert list(send(amendment(first, bearing=other.pk)).json()) == ["bearing"]
    assert send(amendment(first | {"id": str(uuid4())})).status_code == 404
    assert send(amendment(first) | {"id": first["id"]}).status_code == 409
    assert build.api(planner).post(RECORDS, amendment(first) | {"made_by": planner.pk}).status_code == 403
    assert [record.voided_at for record in Measurement.objects.all()] == [None]


def test_the_24_hours_run_from_the_first_arrival_to_the_correction(send, technician, bearing):
    send(first := envelope(technician, bearing))
    start = timezone.now()
    with time_machine.travel(start + timedelta(hours=23)):
        second = amendment(first)
        assert send(second).status_code == 201
    with time_machine.travel(start + timedelta(hours=25)):
        third = amendment(second)
        assert "24 hours" in send(third).json()["amends"][0]
        third["amends"]["at"] = (start + timedelta(hours=23.5)).isoformat()  # made with no signal
        assert send(third).status_code == 201


def test_a_wrong_meter_reading_does_not_block_the_true_one(send, technician, machine, bearing):
    def meter(hours, ago):
        payload = {"machine": machine.pk, "hours": hours, "read_at": build.days_ago(ago).isoformat()}
        return envelope(technician, bearing, kind="meter_reading", payload=payload)

    send(wrong := meter("310", 2))
    assert send(true := meter("135", 1)).status_code == 400
    assert send(meter("9000", 1) | {"disputes": True}).status_code == 400  # more than the ring can have run
    assert send(true | {"disputes": True}).json()["hours_set_aside"] is True
    assert send(amendment(wrong, hours="130")).status_code == 201
    machine.refresh_from_db()
    assert (machine.meter_hours, machine.hours_set_aside) == (Decimal(135), [])
