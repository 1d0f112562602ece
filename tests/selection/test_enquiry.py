import sys

import pytest
from django.urls import reverse

from selection.operations.loads import set_loads
from selection.rules.loads import Drive, LoadCase, Loading, SpectrumStep
from tests import build
from tests.pdfs import pdf_text

LOADING = Loading(
    "floating_crane_cargo",
    cases=(LoadCase(444.82, 20, 135.58, "working", "<b>Full reach</b>"), LoadCase(550, 0, 170, "test")),
    spectrum=(SpectrumStep(300, 5, 90, share=70), SpectrumStep(400, 10, 120, share=30)),
    revolutions_per_hour=12,
    drive=Drive(torque_knm=20, speed_rpm=1.5),
    lowest_temperature_c=0,
    bolt_class="10.9",
)


@pytest.fixture
def url(bearing):
    return reverse("enquiry", args=[bearing.pk])


@pytest.mark.pdf
def test_the_sheet_has_the_loads_the_wear_and_the_wanted_type(login, planner, bearing, url):
    set_loads(planner, bearing, LOADING)
    build.measure(planner, bearing, "0.85")
    text = pdf_text(login(planner).get(url, {"maker": "DV-B", "designation": "K11.25.0855.810"}).content)
    for expected in (
        "DV-B K11.25.0855.810 in place of Rothe Erde 061.25.0855.500.11.1503",
        "Floating crane, cargo",
        "Working: <b>Full reach</b> 444.82 20 135.58",
        "70 % 300 5 90",
        "Lowest temperature 0 °C",
        "☒ 10.9",
        "(provisional)",
        "Wear 0.85 mm",
        "Raceway Ø 855 mm 855 mm",
    ):
        assert expected in text


@pytest.mark.pdf
def test_the_sheet_is_in_the_users_units(login, planner, bearing, url):
    set_loads(planner, bearing, LOADING)
    planner.units = "imperial"
    planner.save()
    text = pdf_text(login(planner).get(url).content)
    assert "</b> 100 4.5 100" in text
    assert "32 °F" in text
    assert "kN" not in text


@pytest.mark.pdf
def test_without_loads_nothing_is_assumed(login, technician, url):
    text = pdf_text(login(technician).get(url).content)
    assert "Working Test Extreme" in text
    assert "☒" not in text


def test_refusals(login, outsider, planner, url, monkeypatch):
    assert login(outsider).get(url).status_code == 404
    assert login(planner).get(url, {"designation": "x" * 101}).status_code == 400
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    response = login(planner).get(url)
    assert response.status_code == 503
    assert "pango" in response.text
