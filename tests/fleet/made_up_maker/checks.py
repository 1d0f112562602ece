"""Run by test_makers.py, in a process that has the made-up makers."""

import json
from decimal import Decimal

import pytest

from fleet.catalogue.makers import known_maker
from fleet.catalogue.search import read_from_designation
from fleet.catalogue.spec import Spec
from fleet.catalogue.wear_limits import TILTING, maker_limit
from inspections.planning.rules.storage import preservation
from inspections.upkeep.rules.greases import grease_warning
from inspections.upkeep.rules.intervals import Interval, maker_interval
from selection.rules.check import check
from selection.rules.loads import Capacity, LoadCase, Loading
from tests import build

RING = {"maker": "Acme", "designation": "A10.25.1000"}
LIMIT = "1.37"  # 0.04 × 25 + 0.37


@pytest.fixture
def bearing(planner, machine):
    return build.bearing(planner, machine, **RING)


def text_of(response):
    assert response.status_code == 200
    return response.getvalue().decode()


def test_nameplate():
    assert known_maker("ACME rings ltd.") == "Acme"
    assert read_from_designation("Acme", "a11 30 1400").gear == "external"


def test_pages(bearing, planner, login):
    client = login(planner)
    assert "/catalogue/acme/A10.25.1000/" in text_of(client.get("/catalogue/?maker=Acme"))
    for address in ("/catalogue/acme/A10.25.1000/", bearing.get_absolute_url()):
        page = text_of(client.get(address))
        assert LIMIT in page
        assert "Acme manual: Wear" in page


def test_api(bearing, planner):
    client = build.api(planner)
    assert LIMIT in text_of(client.get("/api/v1/catalogue/", RING))
    assert "543" in text_of(client.get(f"/api/v1/bearings/{bearing.pk}/figures/"))


def test_intervals(bearing):
    assert maker_interval(bearing.spec, "normal", "first_bolt_check") == Interval(None, 0, 21, "", "Acme manual")
    assert (bearing.tasks.get(task="bolt_check").due_on - bearing.installed_on).days == 21


def test_tablet_download(bearing, technician):
    pack = json.loads(text_of(build.api(technician).get("/api/v1/field/pack/")))
    assert pack["greases"]["Acme"]["raceway_lubrication"] == ["Acme Slick 2"]
    assert "Acme manual: Wear" in json.dumps(pack)
    assert grease_warning("Acme", "raceway_lubrication", "Acme Slick 2") == ""


def test_job_card(bearing, planner, login):
    card = text_of(login(planner).get(f"/machines/{bearing.machine_id}/job-card/?task=bolt_check"))
    assert "543\u00a0Nm" in card
    assert "Acme manual" in card


def test_a_printed_rating_under_a_borrowed_formula_is_only_indicative(technician):
    cases = [{"kind": "extreme", "axial_kn": 200, "radial_kn": 0, "moment_knm": 200}]
    body = RING | {"application": "turntable", "cases": cases}
    answer = build.api(technician).post("/api/v1/checks/", body, format="json").json()
    assert answer["verdict"] == "indicative"
    assert answer["static_safety"] == pytest.approx(2600 / (1.6 * (200 + 4 * 200)))  # its own factor is larger


@pytest.mark.parametrize(("radial_kn", "verdict"), [(120, "pass"), (121, "consult_maker")])
def test_a_curve_takes_the_makers_own_factor_and_radial_rule(bearing, radial_kn, verdict):
    loading = Loading("turntable", cases=(LoadCase(200, radial_kn, 200, "extreme"),))
    result = check(bearing.spec, loading, Capacity(static_curve=((0, 1000), (1000, 0))))
    assert result.verdict == verdict
    assert result.outcomes[0].safety == pytest.approx(500 / (200 * 1.6))


def test_export(bearing, planner, login):
    for address in ("/export/bearings/?export=csv", "/catalogue/?maker=Acme&export=csv"):
        assert "A10.25.1000" in text_of(login(planner).get(address))


def test_what_is_left_out_is_our_default_or_not_known():
    spec = Spec("Bare", "1", design="cross_roller", raceway_diameter_mm=Decimal(900), element_diameter_mm=Decimal(20))
    assert known_maker("bare") == "Bare"
    assert maker_interval(spec, "normal", "raceway_lubrication") == Interval(hours=50, months=3)
    assert maker_limit(spec, TILTING).why_none == "no_table"
    assert preservation("Bare") is None
