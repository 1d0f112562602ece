"""A ring whose maker, date of installation or hours are not known."""

from datetime import timedelta

import pytest
from django.utils import timezone

from fleet.operations.bearings import retire_bearing
from inspections.upkeep.operations.services import record_service
from tests import build

UNDATED = {"installed_on": None, "hours_at_installation": None}
UNKNOWN = {"maker": "", "designation": "", **UNDATED}


def causes(bearing):
    return [cause.code for cause in build.status(bearing).causes_at(timezone.now())]


def test_an_unidentified_ring_has_no_limit(planner, machine):
    ring = build.bearing(planner, machine, **UNKNOWN)
    build.measure(planner, ring)
    assert (build.status(ring).condition, ring.type_name) == ("no_limit", "Ring not identified")


def test_undated_work_falls_due_on_the_day_of_registration(planner, machine, site):
    task = build.task(build.bearing(planner, machine, **UNDATED), "seal_check")
    assert (task.due_on, task.due_hours, task.unrecorded) == (site.today(), None, True)
    assert task.status_at(timezone.now() + timedelta(days=1)) == "overdue"


def test_an_undated_ring_is_green_only_once_its_bolts_are_checked(planner, machine):
    ring = build.bearing(planner, machine, **UNDATED)
    build.measure(planner, ring, baseline=True)
    assert (causes(ring), build.status(ring).reasons) == (["bolt_check_overdue"], ["baseline_undated"])
    record_service(planner, ring, task="bolt_check", done_at=build.days_ago(1))
    assert build.status(ring).condition == "ok"


def test_an_undated_ring_brings_the_wear_of_its_earlier_fitting(planner, machine, site):
    old = build.bearing(planner, machine, serial="A-1")
    build.measure(planner, old, "2.70", ago=1)
    retire_bearing(planner, old, retired_on=site.today(), reason="Worn")
    again = build.bearing(planner, build.machine(planner, site, "Crane 2"), serial="A1", **UNDATED)
    assert build.status(again).condition == "limit_reached"


def test_the_api_takes_null_but_no_missing_name(planner, machine):
    api, body = build.api(planner), {"machine": machine.pk, "position": "Slew", **UNDATED}
    assert set(api.post("/api/v1/bearings/", body, format="json").json()) == {"maker", "designation"}
    named = body | {"maker": "Rothe Erde", "designation": "061.25.0855.500.11.1503"}
    shown = api.post("/api/v1/bearings/", named, format="json").json()
    assert (shown["installed_on"], shown["hours_at_installation"]) == (None, None)


def test_the_api_keeps_a_machines_details(planner, site):
    details = {"make": "Genie", "model": "S-65", "year_built": 2014, "has_meter": False, "estimated_hours_per_week": 12}
    shown = build.api(planner).post("/api/v1/machines/", {"site": site.pk, "tag": "L1", **details}, format="json")
    assert details.items() <= shown.json().items()


@pytest.mark.parametrize(("field", "value"), [("year_built", 14), ("estimated_hours_per_week", 10)])
def test_a_wrong_detail_is_named(planner, machine, field, value):
    answer = build.api(planner).patch(f"/api/v1/machines/{machine.pk}/", {field: value}, format="json")
    assert (answer.status_code, list(answer.json())) == (400, [field])
