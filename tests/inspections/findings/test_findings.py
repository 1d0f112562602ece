from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from fleet.operations.records import void_record
from inspections.findings.commissioning import commissioning_steps
from inspections.findings.operations.checks import record_condition_check, record_lab_result, set_grease_alarm
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.models.findings import Finding
from inspections.upkeep.operations.services import record_service
from tests import build


@pytest.fixture
def green(technician, bearing):
    build.measure(technician, bearing, baseline=True)
    assert build.status(bearing).condition == "ok"
    return bearing


def check(user, bearing, kind, **result):
    return record_condition_check(user, bearing, kind=kind, checked_at=timezone.now(), **result)[0]


def bolts(user, bearing, ago, **loose):
    return record_service(user, bearing, task="bolt_check", done_at=build.days_ago(ago), loose_bolts=loose)[0]


def test_a_symptom_keeps_the_bearing_from_green_until_closed_with_a_note(technician, planner, green):
    finding, _ = report_symptom(technician, green, kind="noise", found_at=timezone.now())
    assert build.status(green).condition == "attention"
    with pytest.raises(ValidationError, match="Say what was done"):
        follow_up(technician, finding, closes=True)
    closing, _ = follow_up(technician, finding, closes=True, note="It was the ladder")
    assert build.status(green).condition == "ok"
    void_record(planner, closing, reason="It was not")
    assert build.status(green).condition == "attention"


def test_a_broken_tooth_stops_the_machine_and_only_a_planner_lifts_that(technician, planner, green):
    finding, _ = report_symptom(technician, green, kind="broken_tooth", found_at=timezone.now())
    assert build.status(green).condition == "stop"
    with pytest.raises(PermissionDenied):
        follow_up(technician, finding, closes=True, note="Fine")
    follow_up(planner, finding, closes=True, note="Pinion replaced")
    assert build.status(green).condition == "ok"


def test_the_same_bolt_loose_twice_is_a_finding_whichever_record_comes_first(technician, green):
    bolts(technician, green, 1, outer=[3, 9])
    bolts(technician, green, 5, inner=[3])
    assert not Finding.objects.exists()
    bolts(technician, green, 9, outer=[9, 10])
    assert [(one.kind, one.detail) for one in Finding.objects.all()] == [("bolt_loose_again", "Outer ring 9")]


def test_a_bolt_that_the_ring_does_not_have_is_refused(technician, bearing):
    with pytest.raises(ValidationError, match="numbered 1 to 28"):
        bolts(technician, bearing, 0, outer=[29])


# Module 9: backlash 0.27 to 0.36 mm, wear up to 0.9 mm per flank.
@pytest.mark.parametrize(
    ("kind", "value", "result"),
    [
        ("backlash", "0.26", "fail"),
        ("backlash", "0.27", "pass"),
        ("backlash", "0.36", "pass"),
        ("backlash", "0.37", "fail"),
        ("gear_wear", "0.90", "pass"),
        ("gear_wear", "0.91", "fail"),
        ("flatness", "0.05", "pass"),
        ("flatness", "0.90", "fail"),
    ],
)
def test_a_failed_check_opens_a_finding_whatever_the_technician_says(technician, bearing, kind, value, result):
    assert check(technician, bearing, kind, value_mm=Decimal(value), passed=True).result == result
    assert [one.kind for one in Finding.objects.all()] == ([kind] if result == "fail" else [])


def test_a_check_with_no_known_limit_does_not_pass(planner, machine):
    custom = build.bearing(planner, machine, maker="Example Rings", designation="X")
    assert check(planner, custom, "backlash", value_mm=Decimal("0.3")).result == "unknown"


@pytest.mark.parametrize("alarm_first", [True, False])
def test_a_lab_result_at_its_alarm_level_opens_a_finding(planner, bearing, alarm_first):
    sample = check(planner, bearing, "grease_sample", sample="S1")
    steps = [
        lambda: set_grease_alarm(planner, bearing, iron_ppm=8000, source="Own trend"),
        lambda: record_lab_result(planner, sample, iron_ppm=8000, pq_index=90),
    ]
    for step in steps if alarm_first else steps[::-1]:
        step()
    assert Finding.objects.get().detail == "Iron (ppm) 8000, alarm from 8000."


def test_commissioning_through_the_pages(login, technician, bearing):
    client, when = login(technician), f"{build.days_ago(1):%Y-%m-%dT12:00}"
    assert "Commissioning still to do" in client.get(bearing.get_absolute_url()).text
    entries = [{"value_mm": "0,05"}, {"passed": "yes"}, {"value_mm": "0.3"}, {}, {}, {"point_0": 1, "value_0": "0.3"}]
    for step, entry in zip(commissioning_steps(bearing), entries, strict=True):
        assert client.get(step.address).status_code == 200
        data = {"checked_at": when, "done_at": when, "measured_at": when, "baseline": "on", **entry}
        assert client.post(step.address, data).status_code == 302
    assert "Commissioning still to do" not in client.get(bearing.get_absolute_url()).text
    assert "0.27\u00a0mm to 0.36\u00a0mm" in client.get(f"/bearings/{bearing.pk}/checks/").text


def test_service_pages_warn_of_an_unlisted_grease_and_open_a_seal_finding(login, technician, bearing):
    client, address = login(technician), f"/bearings/{bearing.pk}/service/?task="
    when = {"done_at": f"{build.days_ago(1):%Y-%m-%dT12:00}"}
    page = client.post(f"{address}raceway_lubrication", {"grease": "Butter", "grease_cm3": "120", **when}, follow=True)
    assert "not on the maker&#x27;s list" in page.text
    assert "120\u00a0cm³" in page.text
    assert (
        "Loose: Inner ring 3, 17"
        in client.post(f"{address}bolt_check", {"loose_bolts_inner": "17, 3", **when}, follow=True).text
    )
    client.post(f"{address}seal_check", {"passed": "no", **when})
    assert "Seal damaged" in client.get("/findings/").text
    assert "Pressure washing" in client.get(Finding.objects.get().get_absolute_url()).text


def test_findings_through_the_api(technician, outsider, bearing):
    api, now = build.api(technician), timezone.now().isoformat()
    service = {"bearing": bearing.pk, "task": "bolt_check", "done_at": now, "loose_bolts": {"outer": [2]}}
    assert [api.post("/api/v1/services/", service).json()["loose_bolts"] for _ in range(2)] == [{"outer": [2]}] * 2
    [finding] = api.get("/api/v1/findings/?open=true").json()["results"]
    closing = {"finding": finding["id"], "closes": True, "note": "Replaced"}
    assert build.api(outsider).post("/api/v1/follow-ups/", closing).status_code == 404
    assert api.post("/api/v1/follow-ups/", closing).status_code == 201
    assert api.get("/api/v1/findings/?open=true").json()["results"] == []
    sample = api.post("/api/v1/condition-checks/", {"bearing": bearing.pk, "kind": "grease_sample", "checked_at": now})
    assert api.post("/api/v1/lab-results/", {"sample": sample.json()["id"], "pq_index": 40}).status_code == 201
