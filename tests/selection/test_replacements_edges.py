import re
from decimal import Decimal

import pytest

from selection.operations.loads import set_loads
from selection.rules.loads import LoadCase, Loading
from tests import build

CASES = [{"kind": kind, "axial_kn": 200, "moment_knm": 300} for kind in ("working", "test")]
TYPED = {f"cases.{row}.{name}": value for row, case in enumerate(CASES) for name, value in case.items()}
TYPED |= {"mounting": "supported", "k_rep": "1", "factors_source": "Manual"}
ROOM = {"max_outer_diameter_mm": 1000, "max_height_mm": 80, "gear": "external"}
LIEBHERR = "KUD00855-025VA15-900-000"
STATIC_SAFETY = 3004 / (200 + 4 * 300 / 0.855)


@pytest.fixture
def loaded(planner, bearing):
    cases = (LoadCase(200, 0, 300, "working"), LoadCase(200, 0, 300, "test"))
    set_loads(planner, bearing, Loading(cases=cases, factors={"k_rep": 1.0}, factors_source="Manual"))
    return bearing


def by_designation(response):
    assert response.status_code == 200, response.content
    return {row["designation"]: row for row in response.json()["results"]}


def replacements_of(user, bearing, query=""):
    return build.api(user).get(f"/api/v1/bearings/{bearing.pk}/replacements/{query}")


def test_without_loads_the_api_gives_the_fit_and_no_verdict(technician, bearing):
    rows = by_designation(replacements_of(technician, bearing))
    assert [(rows[name]["maker"], rows[name]["fit"]) for name in ("K11.25.0855.810", LIEBHERR)] == [
        ("DV-B", "drop_in"),
        ("Liebherr", "drop_in"),
    ]
    assert {row["verdict"] for row in rows.values()} == {None}
    assert "page=2" in replacements_of(technician, bearing, "?page_size=1").json()["next"]


def test_candidates_are_checked_on_the_bearings_loads(planner, loaded):
    rows = by_designation(replacements_of(planner, loaded))
    assert (rows[LIEBHERR]["verdict"], rows["K11.25.0855.810"]["verdict"]) == ("pass", "indicative")
    assert rows[LIEBHERR]["static_safety"] == pytest.approx(STATIC_SAFETY)


def test_wear_limits_follow_the_bearings_flags(login, planner, machine):
    ride = build.bearing(planner, machine, amusement_ride=True, preloaded=True)
    rows = by_designation(replacements_of(planner, ride))
    assert rows["K11.25.0855.810"]["wear_limits"]["tilting_clearance"]["limit_mm"] == 0.75
    assert rows[LIEBHERR]["wear_limits"]["tilting_clearance"]["why_none"] == "preloaded"
    page = login(planner).get(f"/bearings/{ride.pk}/replacements/").text
    assert "0.75\u00a0mm" in page
    assert "do not apply to preloaded" in page


def test_another_sites_bearing_is_not_found(login, outsider, bearing):
    assert replacements_of(outsider, bearing).status_code == 404
    for address in (f"/bearings/{bearing.pk}/replacements/", f"/selection/?bearing={bearing.pk}"):
        assert login(outsider).get(address).status_code == 404
    body = {"cases": CASES, "site": bearing.machine.site_id}
    assert build.api(outsider).post("/api/v1/selection/search/", body, format="json").status_code == 404


def test_the_api_finds_what_fits_a_catalogue_type(technician):
    def ask(designation):
        query = {"maker": "rothe erde", "designation": designation}
        return build.api(technician).get("/api/v1/catalogue/replacements/", query)

    assert by_designation(ask("061 25 0855 500 11 1503"))[LIEBHERR]["fit"] == "drop_in"
    assert "061.25.0855.575.11.1403" in ask("061.25.0855").json()["designation"][0]
    assert ask("nothing").status_code == 400


def test_the_page_never_shows_a_fit_as_carrying(login, technician, bearing):
    page = login(technician).get(f"/bearings/{bearing.pk}/replacements/").text
    assert "Fit only." in page
    assert LIEBHERR in page
    assert "is-ok" not in page
    assert "Replace with this" not in page


def test_the_page_shows_the_checks_and_leads_on(login, planner, loaded):
    page = login(planner).get(f"/bearings/{loaded.pk}/replacements/").text
    assert "Fit only." not in page
    assert re.search(r">\s*1\.87\s*<", page)
    assert "not comparable" in page
    assert f"/bearings/{loaded.pk}/replace/?maker=Liebherr&amp;designation={LIEBHERR}" in page


def test_a_catalogue_row_links_to_what_fits(login, technician):
    row = "/catalogue/dv-b/K11.25.0855.810/"
    assert f'href="{row}replacements/"' in login(technician).get(row).text
    page = login(technician).get(f"{row}replacements/").text
    assert "061.25.0855.500.11.1503" in page
    assert "Lower normal tooth force" in page


def test_a_custom_bearing_says_what_to_type_in_and_then_matches(login, planner, machine):
    bare = build.bearing(planner, machine, maker="Acme", designation="X1")
    assert "Outer bolt circle" in login(planner).get(f"/bearings/{bare.pk}/replacements/").text
    answer = replacements_of(planner, bare).json()
    assert (answer["results"], answer["can_be_matched"]) == ([], False)
    data = {"outer_bolt_circle_mm": Decimal(916), "outer_bolt_count": 28}
    typed = build.bearing(planner, machine, position="Jib", maker="Acme", designation="X2", data=data)
    page = login(planner).get(f"/bearings/{typed.pk}/replacements/").text
    assert LIEBHERR in page
    assert "For a closer match" in page


def test_the_api_searches_by_loads_and_room(technician):
    body = {"cases": CASES, "k_rep": 1, **ROOM}
    response = build.api(technician).post("/api/v1/selection/search/", body, format="json")
    rows, answer = by_designation(response), response.json()
    assert rows[LIEBHERR]["static_safety"] == pytest.approx(STATIC_SAFETY)
    assert {row["verdict"] for row in rows.values()} == {"pass", "indicative"}
    assert all(row["outer_diameter_mm"] <= 1000 and row["height_mm"] <= 80 for row in rows.values())
    assert answer["not_judged"]["short_on_estimate"] > 0


@pytest.mark.parametrize("wrong", [{"max_height_mm": -1}, {"min_inner_diameter_mm": 1000}, {"maker": "Acme"}])
def test_a_bad_search_names_its_field(login, technician, wrong):
    response = build.api(technician).post("/api/v1/selection/search/", {"cases": CASES, **ROOM, **wrong}, format="json")
    assert (response.status_code, list(response.json())) == (400, list(wrong))
    assert list(login(technician).post("/selection/", TYPED | ROOM | wrong).context["room"].errors) == list(wrong)


def test_the_search_page_tells_passes_from_estimates(login, technician):
    page = login(technician).post("/selection/", TYPED | ROOM).text
    order = ("On published or entered", LIEBHERR, "estimate only", "K11.25.0855.810", "It falls short on the estimate")
    places = [page.index(text) for text in order]
    assert places == sorted(places)


def test_the_search_starts_from_a_bearings_loads(login, planner, loaded):
    form = login(planner).get(f"/selection/?bearing={loaded.pk}").context["form"]
    assert form.initial["cases.0.moment_knm"] == 300


def test_a_found_bearing_is_saved_as_a_check_with_the_searched_loads(login, planner):
    client, address = login(planner), f"/selection/checks/new/?maker=Liebherr&designation={LIEBHERR}"
    assert address.replace("&", "&amp;") in client.post("/selection/", TYPED | ROOM).text
    saved = client.post(address, TYPED | ROOM, follow=True)
    assert saved.redirect_chain
    assert "1.87" in saved.text
