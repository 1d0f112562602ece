from uuid import uuid4

import pytest
import time_machine

from tests import build
from tests.inspections.api.bodies import RECORDS, body, post, readings

OTHER_CONTENT = {
    "meter-readings": {"hours": 41},
    "measurements": {"readings": readings(0.31)},
    "services": {"task": "seal_check"},
    "limits": {"limit_mm": 3},
    "baselines": {"assumed_mm": 0.1},
    "measuring-plans": {"points": ["N"]},
    "intervals": {"hours": 251},
}


@pytest.mark.parametrize("route", RECORDS)
def test_a_record_sent_again_is_stored_once(api, bearing, route):
    sent = body(route, bearing) | {"id": str(uuid4())}
    first = post(api, route, bearing, **sent)
    assert first["id"] == sent["id"]
    assert post(api, route, bearing, expect=200, **sent) == first
    assert list(post(api, route, bearing, expect=409, **sent | OTHER_CONTENT[route])) == ["id"]
    assert api.get(f"/api/v1/{route}/").json()["results"] == [first]


@pytest.mark.parametrize("route", RECORDS)
def test_a_voided_record_stays_listed_and_cannot_be_changed(api, bearing, route):
    address = f"/api/v1/{route}/{post(api, route, bearing)['id']}/"
    assert [api.patch(address, {}).status_code, api.delete(address).status_code] == [405, 405]
    assert list(api.post(f"{address}void/", {}).json()) == ["reason"]
    assert api.post(f"{address}void/", {"reason": "Wrong crane"}).status_code == 200
    (row,) = api.get(f"/api/v1/{route}/").json()["results"]
    assert (row["voided"], row["voided_by"], row["void_reason"]) == (True, "planner", "Wrong crane")
    assert [api.get(f"/api/v1/{route}/?voided={flag}").json()["count"] for flag in ("true", "false")] == [1, 0]


def test_impossible_hours_are_set_aside_but_the_work_is_kept(api, bearing):
    post(api, "meter-readings", bearing)
    assert post(api, "measurements", bearing, hours=90_000)["hours_set_aside"] is True
    assert list(post(api, "meter-readings", bearing, expect=400, hours=90_000)) == ["hours"]
    assert api.get(f"/api/v1/machines/{bearing.machine_id}/").json()["meter_hours"] == 40


def test_measurements_filter_by_bearing(api, planner, machine, bearing):
    post(api, "measurements", build.bearing(planner, machine, position="Jib"), hours=None)
    mine = post(api, "measurements", bearing)
    assert api.get(f"/api/v1/measurements/?bearing={bearing.pk}").json()["results"] == [mine]


@time_machine.travel("2025-07-10")
@pytest.mark.parametrize(
    ("sent", "stored"),
    [
        ("2025-07-01T08:00", "2025-07-01T06:00:00Z"),
        ("2025-07-01", "2025-06-30T22:00:00Z"),
        ("2025-07-01T08:00:00-03:00", "2025-07-01T11:00:00Z"),
    ],
)
def test_a_time_without_an_offset_is_on_the_sites_clock(api, planner, machine, sent, stored):
    bearing = build.bearing(planner, machine)
    for route, field in {"services": "done_at", "measurements": "measured_at", "meter-readings": "read_at"}.items():
        assert post(api, route, bearing, **{field: sent})[field] == stored


@pytest.mark.parametrize("sent", [1.25, "1.25", "1,25", "1.250"])
def test_numbers_may_come_as_text(api, bearing, sent):
    assert post(api, "limits", bearing, limit_mm=sent)["limit_mm"] == 1.25


def test_an_interval_is_for_a_bearing_or_a_site(api, site, bearing):
    assert list(post(api, "intervals", bearing, expect=400, site=site.pk)) == ["bearing"]
    post(api, "intervals", bearing, bearing=None, site=site.pk)
    post(api, "services", bearing)  # a bolt check at 40 h; the first one has its own interval
    tasks = {task["task"]: task for task in api.get(f"/api/v1/bearings/{bearing.pk}/").json()["tasks"]}
    assert tasks["bolt_check"]["due_hours"] == 290
    assert tasks["bolt_check"]["interval"]["hours_source"] == "Crane manual (planner)"
