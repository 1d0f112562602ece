from decimal import Decimal

import pytest
from django.core.management import call_command

from fleet.operations.bearings import retire_bearing
from inspections.findings.operations.checks import record_condition_check, record_lab_result
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.models import Measurement
from inspections.upkeep.operations.services import record_service
from selection.operations.replace import replace_bearing
from tests import build


def replace(planner, bearing, ago=10):
    new = {"maker": bearing.maker, "designation": bearing.designation, "hours_at_installation": Decimal(0)}
    return replace_bearing(planner, bearing, reason="Worn", installed_on=build.days_ago(ago).date(), **new)


def retire(planner, bearing, ago=0):
    return retire_bearing(planner, bearing, retired_on=build.days_ago(ago).date(), reason="Slip")


def post(user, bearing, action, **body):
    return build.api(user).post(f"/api/v1/bearings/{bearing.pk}/{action}/", body)


def crack(user, bearing, ago):
    return report_symptom(user, bearing, kind="crack", found_at=build.days_ago(ago))[0]


def test_undoing_brings_back_the_tasks_and_the_stop(login, planner, manager, bearing):
    crack(planner, bearing, 2)
    for _twice in range(2):
        retire(planner, bearing)
        assert list(post(planner, bearing, "reinstate").json()) == ["reason"]
        back = post(planner, bearing, "reinstate", reason="Wrong crane").json()
        assert (back["in_service"], back["retired_on"], back["condition"]) == (True, None, "stop")
        assert back["tasks"]
        call_command("verify")
    assert "reason: Wrong crane" in login(manager).get("/audit/").text
    assert post(planner, bearing, "reinstate", reason="Again").status_code == 400


def test_a_wrong_replacement_is_undone_once_the_position_is_free(login, planner, bearing):
    new, client = replace(planner, bearing), login(planner)
    address = f"/bearings/{bearing.pk}/reinstate/"
    assert "Take that one out of service first" in client.post(address, {"reason": "Slip"}).text
    retire(planner, new)
    assert client.post(address, {"reason": "Slip"}).status_code == 302
    assert "Replaces" not in client.get(new.get_absolute_url()).text
    call_command("verify")


def test_undoing_cannot_hide_the_later_rings_stop(planner, bearing):
    new = replace(planner, bearing)
    crack(planner, new, 2)
    retire(planner, new)
    assert "later ring" in post(planner, bearing, "reinstate", reason="Slip").text


def test_a_ring_that_was_fitted_elsewhere_stays_retired(planner, site, machine):
    ring = retire(planner, build.bearing(planner, machine, serial="A-1"), ago=5)
    build.bearing(planner, build.machine(planner, site, "Crane 2"), serial="a 1", installed_on=site.today())
    assert "fitted elsewhere" in post(planner, ring, "reinstate", reason="Slip").text


def test_only_records_after_the_day_are_flagged(login, planner, bearing):
    late = [build.measure(planner, bearing, ago=ago) for ago in (15, 10, 5)][-1]
    retire_bearing(
        planner, bearing, retired_on=build.days_ago(10).astimezone(bearing.machine.site.zone).date(), reason="Worn"
    )
    [row] = build.api(planner).get(f"/api/v1/bearings/{bearing.pk}/late-records/").json()["results"]
    assert (row["record"], row["successor"]) == (str(late.pk), None)
    assert "dated after this ring was taken out" in login(planner).get(bearing.get_absolute_url()).text
    assert post(planner, bearing, "late-records").status_code == 400


def test_moving_voids_each_and_records_it_on_the_successor(login, technician, planner, bearing):
    build.measure(technician, bearing, baseline=True, ago=19)
    old = build.measure(technician, bearing, "0.35", baseline=True, ago=8, hours=20, gauge="G-1")
    record_service(planner, bearing, task="seal_check", done_at=build.days_ago(7), passed=False, done_by="Seals Ltd")
    follow_up(planner, bearing.finding_records.get(), note="Renewed", closes=True)
    sample, _new = record_condition_check(technician, bearing, kind="grease_sample", checked_at=build.days_ago(6))
    record_lab_result(planner, sample, iron_ppm=900)
    new, client = replace(planner, bearing), login(planner)
    assert "of the ring before" in client.get(new.get_absolute_url()).text
    assert "Move them to the new ring" in client.get(f"/bearings/{bearing.pk}/late-records/").text

    assert "4 records are moved" in client.post(f"/bearings/{bearing.pk}/late-records/", follow=True).text
    moved = new.measurement_records.get()
    assert (moved.measured_at, moved.hours, moved.gauge, moved.baseline) == (old.measured_at, 20, "G-1", True)
    assert (moved.byline, moved.readings.first().value_mm) == ("technician (entered by planner)", Decimal("0.35"))
    assert list(Measurement.objects.voided()) == [old]
    assert new.service_records.get().done_by == "Seals Ltd"
    assert new.finding_records.get().closed.note == "Renewed"
    assert new.conditioncheck_records.get().lab_result.iron_ppm == 900
    assert "dated after" not in client.get(bearing.get_absolute_url()).text
    call_command("verify")


def test_a_stop_arrives_open_and_still_counts_against_the_old_ring(planner, site, machine):
    old = build.bearing(planner, machine, serial="A-1")
    follow_up(planner, crack(planner, old, 5), note="The ring is gone", closes=True)
    new = replace(planner, old)
    assert post(planner, old, "late-records").json() == {"moved": 1}
    assert build.status(new).condition == "stop"
    refitted = build.bearing(planner, build.machine(planner, site, "Crane 2"), serial="A-1", installed_on=site.today())
    assert "worn_namesake" in [cause.code for cause in build.status(refitted).causes]


def test_moved_wear_leaves_neither_ring_green(planner, bearing):
    build.measure(planner, bearing, baseline=True, ago=19)
    build.measure(planner, bearing, "3.5", ago=5)
    new = replace(planner, bearing)
    build.measure(planner, new, baseline=True, ago=9)
    post(planner, bearing, "late-records")
    assert (build.status(new).condition, build.status(bearing).evidence_status) == ("limit_reached", "limit_reached")


@pytest.mark.parametrize("fault", ["wear", "bolts"])
def test_moved_good_news_cannot_clear_the_successors_own_bad_news(planner, bearing, fault):
    new = replace(planner, bearing)
    build.measure(planner, new, baseline=True, ago=9)
    if fault == "wear":
        build.measure(planner, new, "2.4", ago=6)
        build.measure(planner, bearing, ago=4)
    else:
        record_service(planner, new, task="bolt_check", done_at=build.days_ago(6), loose_bolts={"outer": [3]})
        record_service(planner, bearing, task="bolt_check", done_at=build.days_ago(4))
    before = build.status(new).condition
    post(planner, bearing, "late-records")
    assert build.status(new).condition == before != "ok"
