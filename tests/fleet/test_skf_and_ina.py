"""SKF's and INA's figures, their spellings, and the rings that were stored before they were listed."""

from decimal import Decimal

import pytest

from fleet.catalogue.makers import known_maker
from fleet.catalogue.search import type_key
from fleet.catalogue.wear_limits import AXIAL, TILTING, maker_limit
from fleet.describe import basis_name
from fleet.models import Bearing
from fleet.operations.bearings import update_bearing
from fleet.operations.identify import identify
from inspections.condition.rules.serials import serial_key
from inspections.upkeep.rules.bolts import tightenings
from tests import build

TYPED = {"design": "four_point_ball", "element_diameter_mm": "20", "height_mm": "57"}


@pytest.mark.parametrize(
    ("maker", "designation", "method", "limit_mm", "basis"),
    [
        ("Schaeffler", "vsa200414-n", TILTING, "1.3", "Maker's formula"),
        ("INA", "VU 36 680", TILTING, "1.86", "Maker's formula"),
        ("INA", "XSU 14 0414", TILTING, "0.214", "Maker's formula"),
        ("INA", "XSU 14 0414", AXIAL, None, "No limit known"),
        ("SKF", "RKS.061.20.0414", TILTING, None, "No limit known"),
        ("SKF", "RKS.160.14.0414", AXIAL, "1.0", "Maker's guideline"),
        ("SKF", "RKS.161.16.1204", AXIAL, "1.2", "Maker's guideline"),
        ("SKF AB", "rks 21 411", AXIAL, "1.5", "Maker's guideline"),
        ("SKF", "RKS.062.25.1204", AXIAL, "1.8", "Maker's guideline"),
        ("SKF", "RKS.060.30.1904", AXIAL, "2.2", "Maker's guideline"),
        ("RE", "061.25.0855.500.11.1503", TILTING, "2.6", "Maker's table"),
    ],
)
def test_limits(maker, designation, method, limit_mm, basis):
    spec, origin = identify(maker, designation)
    limit = maker_limit(spec, method)
    assert (origin, limit.limit_mm) == ("catalogue", limit_mm and Decimal(limit_mm))
    assert basis_name(limit.basis, limit.source) == basis


def test_torques():
    assert [row.torque_nm for maker in ("SKF", "INA") for row in tightenings(maker, "M24", "10.9")] == [
        970,
        Decimal("830.7"),
    ]


@pytest.mark.parametrize(
    ("typed", "maker"),
    [
        ("Schaeffler Technologies AG & Co. KG", "INA"),
        ("thyssenkrupp rothe erde GmbH", "Rothe Erde"),
        ("Liebherr-Components", "Liebherr"),
        ("Shanghai Chenghui Bearing Co., Ltd.", "Chenghui"),
        ("DV-B GmbH", "DV-B"),
        ("Acme GmbH", None),
        ("GmbH", None),
    ],
)
def test_spellings(typed, maker):
    assert known_maker(typed) == maker


@pytest.mark.parametrize(
    ("maker", "designation", "data", "origin"),
    [
        ("SKF", "RKS.061.20.0414", TYPED, "custom"),
        ("SKF", "RKS.061.20.0500", {}, "custom"),
        ("INA", "VSA 20 0414 N ZT", {}, "custom"),
        ("Schaefler", "VSA 20 0414 N", {}, "custom"),
        ("INAX", "1", {}, "custom"),
        ("RE", "061.25.0855", {}, "parsed"),
        ("RE", "061.25.0856", TYPED, "custom"),
        ("Liebherr Components", "KUD02130-050VA15-900-000", TYPED, "custom"),
    ],
)
def test_what_went_in_before_these_names_were_known_still_does(maker, designation, data, origin):
    spec, found = identify(maker, designation, data)
    assert (found, spec.height_mm) == (origin, 57 if data else None)


@pytest.mark.parametrize(
    ("maker", "designation", "row"),
    [
        ("S.K.F.", "061.20.0844", "RKS.061.20.0844"),
        ("RKS", "061 20 844", "RKS.061.20.0844"),
        ("SKF France", "SKF RKS.21.0411", "RKS.21 0411"),
        ("SKF", "rks 21 411", "RKS.21 0411"),
        ("INA/FAG", "VSA 20 0844", "VSA 20 0844 N"),
        ("Schaeffler", "INA VSI200544-N", "VSI 20 0544 N"),
    ],
)
def test_a_sloppily_copied_nameplate_finds_its_row(maker, designation, row):
    spec, origin = identify(maker, designation)
    assert (spec.designation, origin) == (row, "catalogue")


def test_a_ring_is_recognised_under_its_earlier_spelling():
    assert serial_key("Schaeffler", "A-17") == serial_key("INA", "a17")
    assert type_key("Schaeffler", "vsa200414n") == ("INA", "VSA 20 0414 N")


@pytest.mark.parametrize("data", [TYPED, {}])
def test_a_stored_custom_ring_keeps_its_data_until_a_planner_takes_the_row(planner, machine, login, data):
    ring = build.bearing(planner, machine, maker="Acme", designation="vsa200414n", data=data)
    Bearing.objects.update(maker="Schaeffler")  # as the first release stored it
    client, address = login(planner), f"/bearings/{ring.pk}/edit/"

    def send_back(url, **answers):
        shown = {field.name: field.value() for field in client.get(url).context["form"] if field.value() is not None}
        assert client.post(url, shown | answers).status_code == 302
        ring.refresh_from_db()
        return ring.maker, ring.designation, ring.origin, ring.data

    update_bearing(planner, ring, serial="17")
    assert send_back(address) == ("Schaeffler", "vsa200414n", "custom", data)
    offer = f"{address}?row=VSA%2020%200414%20N"
    assert offer in client.get(ring.get_absolute_url()).text
    assert send_back(offer, amusement_ride="no") == ("INA", "VSA 20 0414 N", "catalogue", {})
    assert "Maker&#x27;s formula" in client.get("/catalogue/ina/VSA 20 0414 N/").text


def test_an_unlisted_designation_gets_a_note(planner, machine, login):
    ring = build.bearing(planner, machine, maker="SKF", designation="RKS.900155101001")
    assert "The catalogue has no SKF bearing" in login(planner).get(ring.get_absolute_url()).text
