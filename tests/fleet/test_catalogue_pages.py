import pytest

from fleet.catalogue.rows import all_specs, catalogue_row
from fleet.pages.catalogue import catalogue_url

ROW = "/catalogue/rothe-erde/061.25.0855.500.11.1503/"


def text(response):
    assert response.status_code == 200
    return response.text.replace("\u00a0", " ")


def test_the_whole_catalogue_is_paged(login, technician):
    assert "51 to 100 of 1937" in text(login(technician).get("/catalogue/?page=2"))


def test_search_links_to_the_row_with_its_limit(login, technician):
    page = text(login(technician).get("/catalogue/", {"q": "61 25 855 500"}))
    assert ROW in page
    assert "2.60 mm" in page


def test_filters_combine_and_take_the_users_units(login, technician):
    technician.units = "imperial"
    technician.save()
    wanted = {"maker": "DV-B", "design": "flange_ball", "gear": "none", "raceway_from": "16,2", "raceway_to": "16.4"}
    rows = login(technician).get("/catalogue/", wanted).context["page"]
    assert {(s.maker, s.design, s.gear, s.raceway_diameter_mm) for s in rows} == {("DV-B", "flange_ball", "none", 414)}


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        ({"raceway_from": "big"}, "Raceway from: Enter a number"),
        ({"raceway_from": "900", "raceway_to": "800"}, "below the start"),
        ({"q": "1" * 101}, "at most 100"),
        ({"q": "<zzz>"}, "No bearing matches"),
    ],
)
def test_a_fruitless_search_says_why(login, technician, wanted, message):
    assert message in text(login(technician).get("/catalogue/", wanted))


def test_uncatalogued_text_is_read_for_each_maker(login, technician):
    readings = login(technician).get("/catalogue/", {"q": "011.40.2241"}).context["readings"]
    assert [(spec.maker, spec.design, limit.basis) for spec, limit in readings] == [
        ("Rothe Erde", "double_row_ball", "published"),
        ("Chenghui", "four_point_ball", "ratio"),
    ]


def test_a_row_shows_limits_source_gaps_and_drawing(login, technician):
    page = text(login(technician).get(ROW))
    for expected in ("Tilting clearance: 2.60 mm", "Axial reduction", "later edition", "not published", "<svg"):
        assert expected in " ".join(page.split())
    assert "Register this bearing" not in page


def test_a_planner_can_register_from_a_row_and_sees_its_note(login, planner):
    page = text(login(planner).get(catalogue_url(catalogue_row("Rothe Erde", "250.14.0300.013"))))
    assert "/bearings/new/?maker=Rothe%20Erde&amp;designation=250.14.0300.013" in page
    assert "Ball diameter not established" in page


def test_every_row_has_its_own_address():
    assert len({catalogue_url(spec) for spec in all_specs()}) == 1937


def test_a_row_is_not_found_under_another_maker(login, technician):
    assert login(technician).get(ROW.replace("rothe-erde", "chenghui")).status_code == 404
