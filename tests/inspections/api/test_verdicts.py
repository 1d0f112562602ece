"""From an empty site to a verdict, through the API alone."""

import pytest

from tests.build import days_ago
from tests.inspections.api.bodies import post, readings

ROTHE_ERDE = ("Rothe Erde", "061.25.0855.500.11.1503", False)
CHENGHUI = ("Chenghui", "011.45.1250.001", False)


@pytest.mark.parametrize(
    ("kind", "limit", "basis", "steps"),
    [
        (ROTHE_ERDE, 2.6, "published", {2.24: "ok", 2.25: "watch", 2.90: "limit_reached"}),
        (("Liebherr", "KUD02130-050VA15-900-000", False), 3.0, "published", {3.00: "plan_replacement"}),
        (("DV-B", "K11.25.0855.810", True), 0.75, "published", {1.05: "limit_reached"}),
        (CHENGHUI, 0.6, "ratio", {0.60: "watch", 0.75: "plan_replacement", 0.90: "limit_reached"}),
        (("Liebherr", "RKD04000-032ZA15-900-000", False), None, "none", {0.31: "no_limit", 9.0: "no_limit"}),
    ],
)
def test_a_rising_point_gets_the_makers_verdict(api, kind, limit, basis, steps):
    def create(route, **fields):
        response = api.post(f"/api/v1/{route}/", fields)
        assert response.status_code == 201, response.content
        return response.json()

    site = create("sites", name="East Quay", time_zone="Asia/Singapore")
    machine = create("machines", site=site["id"], tag="Crane 9")
    bearing = create(
        "bearings",
        machine=machine["id"],
        position="Slew",
        installed_on=days_ago(20).date(),
        hours_at_installation=0,
        **dict(zip(("maker", "designation", "amusement_ride"), kind, strict=True)),
    )
    assert (bearing["condition"], bearing["duty"]) == ("no_data", "normal")
    common = {"bearing": bearing["id"], "method": "tilting_clearance"}
    create("measurements", **common, measured_at=days_ago(19), readings=readings(0.30), baseline=True)
    for day, (reading, status) in enumerate(steps.items()):
        given = create("measurements", **common, measured_at=days_ago(9 - day), readings=readings(reading))["verdict"]
        wear = api.get(f"/api/v1/bearings/{bearing['id']}/").json()["wear"]
        assert (wear["status"], wear["limit_mm"], wear["basis"]) == (status, limit, basis)
        assert limit is None or wear["wear_mm"] == round(reading - 0.30, 2)
        assert given.items() <= wear.items()


def wear_of(api, bearing):
    return api.get(f"/api/v1/bearings/{bearing.pk}/").json()["wear"]


def test_a_looser_limit_is_marked_until_it_is_voided(api, bearing):
    post(api, "measurements", bearing, measured_at=days_ago(19), hours=None)
    post(api, "measurements", bearing, baseline=False, readings=readings(2.9))
    limit = post(api, "limits", bearing, limit_mm=4)
    expected = {"status": "ok", "basis": "entered", "looser_than_maker": True, "source": "Crane manual (planner)"}
    assert expected.items() <= wear_of(api, bearing).items()
    api.post(f"/api/v1/limits/{limit['id']}/void/", {"reason": "Wrong crane"})
    assert wear_of(api, bearing)["status"] == "limit_reached"


def test_an_assumed_baseline_makes_the_verdict_provisional(api, bearing):
    post(api, "baselines", bearing)
    post(api, "measurements", bearing, baseline=False, readings=readings(1))
    wear = wear_of(api, bearing)
    assert (wear["wear_mm"], wear["provisional"], wear["reasons"]) == (0.8, True, ["baseline_assumed"])


def test_a_late_baseline_can_be_accepted(api, bearing):
    api.patch(f"/api/v1/bearings/{bearing.pk}/", {"installed_on": days_ago(200).date()})
    late = post(api, "measurements", bearing)["id"]
    assert "baseline_late" in wear_of(api, bearing)["reasons"]
    assert "assumed_mm" in post(api, "baselines", bearing, expect=400, measurement=late)
    accepted = api.post("/api/v1/baselines/", {"measurement": late, "source": "Stood idle"}).json()
    assert (accepted["measurement"], accepted["bearing"]) == (late, bearing.pk)
    assert wear_of(api, bearing)["reasons"] == []
