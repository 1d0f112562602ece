from dataclasses import replace
from decimal import Decimal
from uuid import uuid4

import pytest

from fleet.operations.meters import record_meter_reading
from selection.models.checks import SavedCheck
from selection.operations.loads import enter_data_sheet, set_loads
from selection.rules.loads import Capacity, LoadCase, Loading
from tests import build
from tests.pdfs import pdf_text

URL = "/api/v1/checks/"
KUD = {"maker": "Liebherr", "designation": "KUD02130-050VA15-900-000"}
PEAK = {"kind": "extreme", "axial_kn": 2000, "radial_kn": 180, "moment_knm": 3750}
STATIC_EXAMPLE = KUD | {"k_rep": 1.3, "cases": [PEAK]}
SPECTRUM = [
    {"axial_kn": 800, "radial_kn": 50, "moment_knm": 2500, "revolutions": 4300},
    {"axial_kn": 700, "radial_kn": 55, "moment_knm": 950, "revolutions": 16000},
]
LOADS = Loading("floating_crane_cargo", cases=(LoadCase(100, 0, 50), LoadCase(200, 0, 100, "test")))
LINE = ((0, 600), (1200, 0))


@pytest.fixture
def post(technician):
    client = build.api(technician)
    return lambda body: client.post(URL, body, format="json")


def test_liebherr_static_example(post):
    response = post(STATIC_EXAMPLE)
    answer = response.json()
    assert (response.status_code, answer["verdict"], answer["governing"]) == (201, "pass", "static")
    assert answer["static_safety"] == pytest.approx(1.26, abs=0.005)
    assert answer["life_revolutions"] is answer["life_hours"] is None
    assert "preliminary" in answer["notice"]
    step = answer["outcomes"][0]["steps"][0]
    assert step["result"] == pytest.approx(12_207, abs=1)
    assert step["formula"] == "Krep · f1 · (Fa + 1.93 · Fr + 4 · Mk / D)"
    assert " ".join(step["with_numbers"].split()) == "1.3 · 1 · (2000 kN + 1.93 · 180 kN + 4 · 3750 kNm / 2.13 m)"


def test_liebherr_life_example(post):
    answer = post(STATIC_EXAMPLE | {"spectrum": SPECTRUM, "revolutions_per_hour": 10, "hours_per_year": 2000}).json()
    assert answer["life_revolutions"] == pytest.approx(112_300, rel=0.001)
    assert (answer["life_hours"], answer["life_years"]) == pytest.approx((11_230, 5.615), rel=0.001)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (KUD | {"cases": [PEAK]}, "application"),
        (KUD | {"k_rep": 1.3}, "cases"),
        ({"k_rep": 1.3, "cases": [PEAK]}, "bearing"),
        ({"maker": "Liebherr", "k_rep": 1.3, "cases": [PEAK]}, "designation"),
        (STATIC_EXAMPLE | {"designation": "no such ring"}, "designation"),
        (STATIC_EXAMPLE | {"application": "spaceship"}, "application"),
        (STATIC_EXAMPLE | {"cases": [PEAK | {"axial_kn": -1}]}, "cases"),
        (STATIC_EXAMPLE | {"capacity": {"static_rating_kn": 5000}}, "capacity"),
        (STATIC_EXAMPLE | {"verdict": "pass"}, "verdict"),
    ],
)
def test_bad_input_names_its_field(post, body, field):
    response = post(body)
    assert (response.status_code, list(response.json())) == (400, [field])
    assert not SavedCheck.objects.exists()


def test_loads_in_newtons_prompt_a_question(post):
    answer = post(STATIC_EXAMPLE | {"cases": [PEAK | {"axial_kn": 2_000_000}]}).json()
    assert answer["verdict"] == "fail"
    assert "Is it in N?" in answer["warnings"][0]


def test_stored_loads_and_the_data_sheet_fill_the_gaps(post, planner, bearing, site):
    set_loads(planner, bearing, replace(LOADS, factors={"f_stat": 1.0}))
    assert post({"bearing": bearing.pk}).json()["verdict"] == "indicative"
    enter_data_sheet(planner, site, bearing.spec, Capacity(LINE, source="Sheet 7"))
    # 200 / 1200 + 100 / 600 is a third.
    assert post({"bearing": bearing.pk}).json()["static_safety"] == pytest.approx(3)
    assert post({"bearing": bearing.pk, "f_stat": 1.5}).json()["static_safety"] == pytest.approx(2)
    half = {"static_curve": [{"axial_kn": 600, "moment_knm": 0}, {"axial_kn": 0, "moment_knm": 300}], "source": "Fax"}
    assert post({"bearing": bearing.pk, "capacity": half}).json()["static_safety"] == pytest.approx(1.5)


def test_another_application_drops_the_stored_factors(post, planner, bearing):
    set_loads(planner, bearing, replace(LOADS, factors={"k_rep": 1.0}))
    assert post({"bearing": bearing.pk, "application": "mobile_crane_cargo"}).json()["loads"]["factors"] == {}


def test_a_candidate_has_no_wear_or_life_used(post, planner, bearing):
    set_loads(planner, bearing, LOADS)
    answer = post({"bearing": bearing.pk} | KUD).json()
    assert (answer["designation"], answer["installed"], answer["wear"]) == (KUD["designation"], False, None)


def test_life_used_counts_across_a_new_meter(post, planner, machine):
    bearing = build.bearing(planner, machine, hours_at_installation=Decimal(1000), **KUD)
    body = {"bearing": bearing.pk, "k_rep": 1.3, "cases": [PEAK], "spectrum": SPECTRUM, "revolutions_per_hour": 100}
    assert post(body).json()["life_share_used"] is None
    for ago, hours, new in ((10, 1150, False), (9, 0, True), (1, 50, False)):
        record_meter_reading(planner, machine, read_at=build.days_ago(ago), hours=Decimal(hours), new_meter=new)
    answer = post(body).json()
    assert (answer["hours_run"], answer["life_share_used"]) == pytest.approx((200, 200 / 1123), rel=0.001)


def test_a_repeat_is_safe_even_after_the_stored_loads_changed(post, planner, bearing):
    set_loads(planner, bearing, LOADS)
    body = {"id": str(uuid4()), "bearing": bearing.pk}
    first = post(body)
    set_loads(planner, bearing, replace(LOADS, cases=(LoadCase(900, 0, 900, "test"),)))
    again = post(body)
    assert (first.status_code, again.status_code, again.json()) == (201, 200, first.json())
    assert post(body | {"k_rep": 2}).status_code == 409
    assert SavedCheck.objects.count() == 1


def test_who_sees_a_check(post, planner, admin, outsider, technician, bearing):
    private = post(STATIC_EXAMPLE).json()["id"]
    shared = post(STATIC_EXAMPLE | {"bearing": bearing.pk}).json()["id"]
    for user, seen in ((technician, {private, shared}), (planner, {shared}), (admin, {shared}), (outsider, set())):
        assert {row["id"] for row in build.api(user).get(URL).json()["results"]} == seen
    stranger = build.api(outsider)
    assert stranger.get(f"{URL}{shared}/report/").status_code == 404
    assert stranger.post(URL, STATIC_EXAMPLE | {"bearing": bearing.pk}, format="json").status_code == 404
    assert stranger.post(URL, STATIC_EXAMPLE | {"id": private}, format="json").status_code == 409


def test_only_its_author_or_a_planner_voids_a_check(post, technician, site, bearing):
    void = f"{URL}{post(STATIC_EXAMPLE | {'bearing': bearing.pk}).json()['id']}/void/"
    colleague = build.person("technician", site, name="colleague")
    assert build.api(colleague).post(void, {"reason": "Wrong"}, format="json").status_code == 403
    assert build.api(technician).post(void, {"reason": "Wrong"}, format="json").json()["voided"] is True


@pytest.mark.pdf
def test_the_pdf_shows_the_working_and_keeps_text_as_text(post, technician):
    key = post(STATIC_EXAMPLE | {"cases": [PEAK | {"name": "<b>Storm</b>"}]}).json()["id"]
    text = pdf_text(build.api(technician).get(f"{URL}{key}/report/", HTTP_ACCEPT="application/pdf").content)
    for words in ("Pass", "preliminary", "<b>Storm</b>", "1.93 · 180 kN", "15 430 kN", "1.26"):
        assert words in text


def test_a_rating_in_newtons_prompts_a_question(post):
    answer = post(STATIC_EXAMPLE | {"capacity": {"static_rating_kn": 9_000_000, "source": "Fax"}}).json()
    assert answer["warnings"][0].startswith("Entered capacity")
