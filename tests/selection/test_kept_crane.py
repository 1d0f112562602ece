"""The crane helper's inputs stay with the loads and the check."""

import pytest

from selection.models.checks import SavedCheck
from selection.models.loads import crane_of, loading_of
from selection.operations.cranes import with_cases_of
from selection.operations.loads import set_loads
from selection.rules.crane import Crane, Reach
from selection.rules.loads import Loading
from tests import build

CRANE = Crane(Reach(50, 4, 2), Reach(80, 2, 1), boom_kn=10, wind_kn=3, wind_height_m=5, weights_in="tonnes")


def shown(page):
    """What a browser would send back."""
    form = page.context["form"]
    return {field.html_name: "" if field.value() is None else field.value() for field in (*form, *form.crane)}


def working_moment(loading):
    return next(case.moment_knm for case in loading.cases if case.kind == "working")


def test_a_check_is_rerun_with_another_radius(login, planner, bearing):
    client, address = login(planner), f"/bearings/{bearing.pk}/loads/"
    typed = {"application": "shiploader", "crane-load": "50", "crane-radius": "4"}
    client.post(address, shown(client.post(address, typed)))
    assert crane_of(bearing) == Crane(Reach(50, 4, 0))
    saved = client.post(f"/bearings/{bearing.pk}/selection/").url
    assert "Load Q, at the largest reach" in client.get(saved).text

    rebuilt = client.post(f"{saved}rerun/", shown(client.get(f"{saved}rerun/")) | {"crane-radius": "6"})
    client.post(f"{saved}rerun/", shown(rebuilt))
    rerun = SavedCheck.objects.get(rerun_of__isnull=False)
    assert (rerun.crane, working_moment(rerun.loading)) == (Crane(Reach(50, 6, 0)), 300)
    assert crane_of(bearing).largest.load_radius_m == 4


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_an_untouched_crane_stays_exact_and_an_edited_case_is_pointed_out(login, planner, bearing, units):
    planner.units = units
    planner.save()
    set_loads(planner, bearing, with_cases_of(CRANE, Loading("shiploader")), crane=CRANE)
    client, address = login(planner), f"/bearings/{bearing.pk}/loads/"
    typed = shown(client.get(address))
    assert float(typed["crane-load"]) == pytest.approx(50 / 9.80665)
    assert client.post(address, typed | {"id": ""}, follow=True).text.count("changed by hand") == 0
    assert crane_of(bearing) == CRANE
    assert "changed by hand" in client.post(address, typed | {"cases.0.moment_knm": "99"}, follow=True).text


def test_the_api_builds_and_keeps_a_cranes_cases(planner, bearing):
    api, storm = build.api(planner), {"kind": "extreme", "name": "Storm", "axial_kn": 60, "moment_knm": 90}
    crane = {"largest": {"load_kn": 50, "load_radius_m": 4, "boom_radius_m": 2}, "boom_kn": 10}
    body = {"bearing": bearing.pk, "application": "shiploader", "crane": crane, "cases": [storm]}
    stored = api.post("/api/v1/loads/", body, format="json").json()
    assert working_moment(loading_of(bearing)) == 50 * 4 + 10 * 2
    assert api.post("/api/v1/checks/", {"bearing": bearing.pk}, format="json").json()["crane"] == stored["crane"]

    heavier = stored["crane"] | {"largest": crane["largest"] | {"load_kn": 70}}
    check = api.post("/api/v1/checks/", {"bearing": bearing.pk, "crane": heavier}, format="json").json()
    assert [case["moment_knm"] for case in check["loads"]["cases"]] == [370, 300, 20, 90]
    refused = api.post("/api/v1/loads/", body | {"crane": crane | {"wind_kn": 5}}, format="json")
    assert (refused.status_code, list(refused.json()["crane"])) == (400, ["wind_height_m"])
