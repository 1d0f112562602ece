"""Loads and data sheets, through the pages and the API."""

from uuid import uuid4

import pytest

from fleet.operations.meters import record_meter_reading
from selection.models.loads import DataSheet, LoadProfile, capacities_at, loading_of
from selection.operations.loads import set_loads
from selection.rules.loads import LoadCase, Loading
from tests import build

TYPED = {"application": "shiploader", "cases.0.kind": "test", "cases.0.axial_kn": "200", "cases.0.moment_knm": "150"}
CASE = {"kind": "test", "axial_kn": 200, "moment_knm": 150}
CURVE = ((0, 500.5), (1000, 300), (2500, 0))
SHEET = {"static_curve": "0; 500,5\n1000 300\n2 500\t0", "source": "Drawing 7"}


def test_a_planner_saves_loads_once_and_can_void_them(login, planner, bearing):
    client, twice = login(planner), TYPED | {"id": uuid4()}
    for _ in range(2):
        assert client.post(f"/bearings/{bearing.pk}/loads/", twice).url == f"/bearings/{bearing.pk}/selection/"
    assert loading_of(bearing).cases == (LoadCase(200, 0, 150, "test"),)
    client.post(f"/loads/{LoadProfile.objects.get().pk}/void/", {"reason": "Wrong crane"})
    assert loading_of(bearing) is None
    assert "Wrong crane" in client.get(f"/bearings/{bearing.pk}/loads/").text


def test_hours_per_year_come_from_the_meter(login, planner, bearing):
    record_meter_reading(planner, bearing.machine, read_at=build.days_ago(0), hours=200)
    form = login(planner).get(f"/bearings/{bearing.pk}/loads/").context["form"]
    assert float(form["hours_per_year"].value()) == pytest.approx(200 / 20 * 365, rel=0.06)


@pytest.mark.parametrize(("page", "typed"), [("loads", TYPED), ("data-sheet", SHEET)])
def test_technicians_only_read_and_other_sites_see_nothing(login, technician, outsider, bearing, page, typed):
    address = f"/bearings/{bearing.pk}/{page}/"
    assert login(technician).get(address).status_code == 200
    assert login(technician).post(address, typed).status_code == 403
    assert login(outsider).get(address).status_code == 404


def test_a_data_sheet_is_saved_for_the_type_and_can_be_voided(login, planner, bearing, site):
    client, address = login(planner), f"/bearings/{bearing.pk}/data-sheet/"
    client.post(address, SHEET)
    assert capacities_at(site.pk)[bearing.maker, bearing.designation].static_curve == CURVE
    client.post(f"{address}{DataSheet.objects.get().pk}/void/", {"reason": "Misread"})
    assert capacities_at(site.pk) == {}
    assert "Misread" in client.get(address).text


def test_a_curve_in_newtons_is_saved_only_once_confirmed(login, planner, bearing):
    client, address = login(planner), f"/bearings/{bearing.pk}/data-sheet/"
    typed = SHEET | {"static_curve": "0; 500\n2500000; 0"}
    asking = client.post(address, typed)
    assert "Is it in N?" in asking.text
    assert not DataSheet.objects.exists()
    client.post(address, typed | {"units_confirmed": asking.context["form"].doubts_key})
    assert DataSheet.objects.exists()


def test_a_candidate_has_its_own_data_sheet(login, planner, bearing, site):
    address = f"/bearings/{bearing.pk}/data-sheet/?maker=DV-B&designation="
    login(planner).post(address + "K11.25.0855.810", SHEET)
    assert list(capacities_at(site.pk)) == [("DV-B", "K11.25.0855.810")]
    assert login(planner).get(address + "nothing").status_code == 404


def test_an_untouched_imperial_curve_does_not_drift(login, planner, bearing, site):
    client, address = login(planner), f"/bearings/{bearing.pk}/data-sheet/"
    client.post(address, SHEET)
    planner.units = "imperial"
    planner.save()
    shown = client.get(address).context["form"]["static_curve"].value()
    client.post(address, {"static_curve": shown.replace("\n", "\r\n"), "static_rating_kn": "1000", "source": "New"})
    saved = capacities_at(site.pk)[bearing.maker, bearing.designation]
    assert (saved.static_curve, saved.static_rating_kn) == (CURVE, pytest.approx(4448.2216))


def test_the_plot_shows_what_is_in_order_so_far_and_stores_nothing(login, planner, bearing):
    set_loads(planner, bearing, Loading("shiploader", cases=(LoadCase(200, 0, 150, "test", "<b>Storm"),)))
    typed = SHEET | {"bolt_curve": "0; 400\n900; 300\n700; 100", "life_curve": "0;"}
    page = login(planner).post(f"/bearings/{bearing.pk}/data-sheet/plot/", typed).text
    assert page.count("<svg") == 1
    assert all(words in page for words in ("&lt;b&gt;Storm", "doubles back at point 3", "Point 1: Give"))
    assert not DataSheet.objects.exists()


def test_loads_are_a_record_in_the_api(planner, outsider, bearing):
    api = build.api(planner)
    body = {"id": str(uuid4()), "bearing": bearing.pk, "k_rep": 1.3, "cases": [CASE], "drive": {"speed_rpm": 1.5}}
    first, again, other = (api.post("/api/v1/loads/", body | more, format="json") for more in ({}, {}, {"k_rep": 2}))
    assert (first.status_code, again.status_code, other.status_code) == (201, 200, 409)
    stored = first.json()
    assert stored["cases"] == [CASE | {"radial_kn": 0, "name": ""}]
    assert (stored["k_rep"], stored["drive"]["speed_rpm"], stored["unit_doubts"]) == (1.3, 1.5, [])
    assert build.api(outsider).get("/api/v1/loads/").json()["results"] == []
    assert api.post(f"/api/v1/loads/{body['id']}/void/", {"reason": "Typo"}, format="json").json()["voided"]


@pytest.mark.parametrize("value", [-5, "NaN", None, True, 1e14])
def test_the_api_names_the_load_at_fault(planner, bearing, value):
    body = {"bearing": bearing.pk, "cases": [CASE, CASE | {"axial_kn": value}]}
    answer = build.api(planner).post("/api/v1/loads/", body, format="json")
    assert (answer.status_code, list(answer.json()["cases"]["1"])) == (400, ["axial_kn"])


def test_data_sheets_are_records_in_the_api(planner, site):
    api, points = build.api(planner), [{"axial_kn": axial, "moment_knm": moment} for axial, moment in CURVE]
    body = {"site": site.pk, "maker": "dvb", "designation": "k11 25 0855 810", "source": "Drawing 7"}
    stored = api.post("/api/v1/data-sheets/", body | {"static_curve": points[::-1]}, format="json").json()
    assert (stored["designation"], stored["static_curve"], stored["source"]) == ("K11.25.0855.810", points, "Drawing 7")
    refused = api.post("/api/v1/data-sheets/", body | {"life_curve": points[:1]}, format="json")
    assert (refused.status_code, list(refused.json())) == (400, ["life_curve"])
