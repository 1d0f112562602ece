"""Pictures and tooth forces on a data sheet, through the pages and the API."""

import json
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fleet.operations.verify import first_fault
from selection.models.loads import DataSheet, sheet_in_force
from selection.models.pictures import DiagramPicture
from slewlog.backup.save import _files_of
from tests import build
from tests.selection.diagrams import CURVE, diagram, place

MARKS = {
    "axial": json.dumps([place(0, 0), place(2000, 0)]),
    "moment": json.dumps([place(0, 0), place(0, 1000)]),
    "static_curve": json.dumps([place(*point) for point in CURVE]),
    **{"axial_1": "0", "axial_2": "2000", "axial_unit": "kN", "moment_1": "0", "moment_2": "1000"},
    **{"moment_unit": "kNm", "source": "Drawing 7"},
}


def upload(client, bearing, content=None):
    file = SimpleUploadedFile("diagram.png", content or diagram())
    return client.post(f"/bearings/{bearing.pk}/data-sheet/pictures/", {"file": file})


def in_force(bearing):
    return sheet_in_force(bearing.machine.site_id, bearing.spec)


def test_a_traced_curve_joins_the_sheet_and_keeps_its_picture_until_it_is_typed_over(login, planner, bearing):
    client, address = login(planner), f"/bearings/{bearing.pk}/data-sheet/"
    client.post(address, {"bolt_curve": "0; 900\n2000; 950", "tooth_force_max_kn": "50", "source": "Old"})
    marking = upload(client, bearing).url
    assert upload(client, bearing).url == marking
    assert client.post(marking, MARKS).status_code == 302
    traced = in_force(bearing)
    assert (traced.capacity.static_curve, traced.capacity.bolt_curve) == (CURVE, ((0, 900), (2000, 950)))
    assert traced.tooth_force_max_kn == 50
    assert client.get(marking).context["form"]["static_curve"].value() == MARKS["static_curve"]

    page = client.get(address)
    assert 'cx="360.0" cy="300.0"' in page.text
    assert "data:image/jpeg" in page.text
    client.post(address, {"static_curve": page.context["form"]["static_curve"].value(), "source": "Same curve"})
    assert in_force(bearing).tracings == traced.tracings
    client.post(address, {"static_curve": "0; 700\n1800; 0", "source": "Typed"})
    assert "data:image/jpeg" not in client.get(address).text
    assert "data:image/jpeg" in client.get(address, {"pictures": traced.pk}).text


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"axial_1": "2000", "axial_2": "0"}, "Axial force axis: Its larger value is where the axes cross"),
        ({"moment": "[]"}, "Moment axis: Mark two points"),
        ({"static_curve": "[[1, 2, 3]]"}, "Static curve: The marks could not be read"),
        ({"static_curve": "[[NaN, 2]]"}, "Point 1 is not on the picture"),
        ({"axial_unit": "MN"}, "looks far too large"),
        ({"axial_unit": ""}, "See the marked fields"),
    ],
)
def test_bad_marks_are_explained_and_stay_in_the_form(login, planner, bearing, change, words):
    client = login(planner)
    page = client.post(upload(client, bearing).url, MARKS | change)
    assert words in page.text
    assert MARKS["axial"] in page.text
    assert not DataSheet.objects.exists()


def test_the_preview_stores_nothing(login, planner, bearing):
    client = login(planner)
    assert "limit-diagram" in client.post(upload(client, bearing).url, MARKS, headers={"HX-Request": "true"}).text
    assert not DataSheet.objects.exists()


def test_only_a_picture_of_a_bearable_size_is_taken(login, planner, bearing):
    assert "not a whole JPEG" in upload(login(planner), bearing, b"%PDF-1.7").text
    assert "at most 15 MB" in upload(login(planner), bearing, bytes(15 * 1024 * 1024 + 1)).text
    assert not DiagramPicture.objects.exists()


def test_a_picture_is_backed_up_and_verified(login, planner, bearing):
    upload(login(planner), bearing)
    picture = DiagramPicture.objects.get()
    assert picture.file.name in _files_of(DiagramPicture)
    assert first_fault(bearing.machine) is None
    Path(picture.file.path).write_bytes(b"another")
    assert "It was altered" in first_fault(bearing.machine).what


def test_the_api_works_curves_out_from_marks_on_the_sites_own_pictures(planner, outsider, bearing, site):
    def at(axial, moment, **more):
        return dict(zip("xy", place(axial, moment), strict=True), **more)

    api, file = build.api(planner), SimpleUploadedFile("diagram.png", diagram())
    picture = api.post("/api/v1/diagram-pictures/", {"bearing": bearing.pk, "file": file}, format="multipart").json()
    tracing = {
        "picture": picture["id"],
        "axial": {"unit": "kN", "marks": [at(0, 0, value=0), at(2000, 0, value=2000)]},
        "moment": {"unit": "kNm", "marks": [at(0, 0, value=0), at(0, 1000, value=1000)]},
        "static_curve": [at(*point) for point in CURVE],
    }
    body = {"site": site.pk, "maker": bearing.maker, "designation": bearing.designation, "source": "Drawing 7"}
    body["tracings"] = [tracing]
    stored = api.post("/api/v1/data-sheets/", body, format="json").json()
    assert [(point["axial_kn"], point["moment_knm"]) for point in stored["static_curve"]] == list(CURVE)
    assert stored["tracings"] == [tracing | {"corner": None, "life_curve": [], "bolt_curve": []}]
    clash = api.post("/api/v1/data-sheets/", body | {"static_curve": stored["static_curve"][1:]}, format="json")
    assert (clash.status_code, list(clash.json())) == (400, ["static_curve"])
    elsewhere = body | {"site": outsider.sites.get().pk}
    refused = build.api(outsider).post("/api/v1/data-sheets/", elsewhere, format="json")
    assert (refused.status_code, list(refused.json())) == (400, ["tracings"])


def test_the_gear_check_uses_an_entered_tooth_force_and_says_so(planner, bearing, site):
    api = build.api(planner)
    sheet = {"site": site.pk, "maker": bearing.maker, "designation": bearing.designation, "source": "Drawing 7"}
    pitch_m = float(bearing.spec.gear_pitch_diameter_mm) / 1000
    drive = {"torque_knm": 20 * pitch_m / 2, "peak_torque_knm": 20 * pitch_m / 2}  # 20 kN on the teeth
    cases = [{"kind": "test", "axial_kn": 200, "moment_knm": 150}]
    assert api.post("/api/v1/data-sheets/", sheet | {"tooth_force_normal_kn": 10}, format="json").status_code == 201
    check = api.post(
        "/api/v1/checks/", {"bearing": bearing.pk, "k_rep": 1.3, "cases": cases, "drive": drive}, format="json"
    ).json()
    outcomes = {outcome["check"]: outcome for outcome in check["outcomes"]}
    normal, most = outcomes["gear_force"], outcomes["gear_force_max"]
    assert (check["verdict"], normal["safety"]) == ("fail", pytest.approx(0.5))
    assert (normal["factors"][0]["origin"], normal["factors"][0]["source"]) == ("entered", f"Drawing 7 ({planner})")
    assert most["factors"][0]["origin"] == "maker"

    for forces in ({"tooth_force_max_kn": -1}, {"tooth_force_normal_kn": 20, "tooth_force_max_kn": 10}):
        assert list(api.post("/api/v1/data-sheets/", sheet | forces, format="json").json()) == ["tooth_force_max_kn"]
    doubted = api.post("/api/v1/data-sheets/", sheet | {"tooth_force_max_kn": 5000}, format="json").json()
    assert "far above the catalogue's" in doubted["unit_doubts"][0]
