from decimal import Decimal

import pytest

from fleet.catalogue.spec import Spec
from inspections.findings.rules.flatness import flatness_tolerance
from inspections.planning.rules.storage import preservation
from inspections.upkeep.rules.greases import grease_warning, minimum_quantity_cm3


@pytest.mark.parametrize(
    ("maker", "task", "name", "warning"),
    [
        ("Rothe Erde", "raceway_lubrication", "SHELL gadus s2v220-2", ""),
        ("Rothe Erde", "raceway_lubrication", "Klüber Centoplex EP2", ""),
        ("DV-B", "grease_change", "aralub hlp 2", ""),
        ("Rothe Erde", "raceway_lubrication", " ", ""),
        ("Rothe Erde", "raceway_lubrication", "Mobilux EP 0", "not_listed"),
        ("Rothe Erde", "raceway_lubrication", "not Mobilux EP 2", "not_listed"),
        ("Rothe Erde", "raceway_lubrication", "Mobilgear OGL 461", "not_listed"),
        ("Rothe Erde", "gear_lubrication", "Mobilgear OGL 461", ""),
        ("Liebherr", "raceway_lubrication", "Mobilux EP 2", "not_listed"),
        ("Liebherr", "gear_lubrication", "Renolit FLM 2", ""),
        ("DV-B", "gear_lubrication", "Aralub HLP2", "no_list"),
        ("SKF", "raceway_lubrication", "LGEP 2", "no_list"),
        ("Chenghui", "raceway_lubrication", "Multis EP2 MoS₂", "forbidden"),
        ("Chenghui", "grease_change", "Molykote BR2", "forbidden"),
        ("Chenghui", "grease_change", "Lithium, moly-free", "not_listed"),
    ],
)
def test_grease_warnings(maker, task, name, warning):
    assert grease_warning(maker, task, name) == warning


def test_only_chenghui_gives_a_quantity():
    size = {"raceway_diameter_mm": Decimal(1200), "height_mm": Decimal(110)}
    assert minimum_quantity_cm3(Spec("Chenghui", "x", **size)) == 220
    assert minimum_quantity_cm3(Spec("DV-B", "x", **size)) is None


@pytest.mark.parametrize(
    ("maker", "designation", "design", "raceway", "limit"),
    [
        ("Rothe Erde", "", "four_point_ball", 1000, "0.15"),
        ("Rothe Erde", "", "four_point_ball", 1001, "0.19"),
        ("Rothe Erde", "", "double_row_ball", 2220, "0.35"),
        ("Rothe Erde", "", "roller_ball", 4000, "0.20"),
        ("Rothe Erde", "230.20.0500.013", "flange_ball", 544, "0.30"),
        ("Rothe Erde", "250.15.0300.013", "flange_ball", 323, "0.20"),
        ("Rothe Erde", "280.30.0900.013", "flange_ball", 955, "0.15"),
        ("Rothe Erde", "230.21.0575.013", "flange_ball", 544, None),
        ("Liebherr", "", "four_point_ball", 2130, "0.25"),
        ("Liebherr", "", "three_row_roller", 1500, "0.13"),
        ("Liebherr", "", "double_row_ball", 1500, None),
        ("DV-B", "", "four_point_ball", 855, "0.0855"),
        ("DV-B", "", "flange_ball", 544, "0.1088"),
        ("DV-B", "", "cross_roller", 2000, "0.15"),
        ("Chenghui", "", "double_row_ball", 630, "0.17"),
        ("Chenghui", "", "four_point_ball", 3150, None),
        ("SKF", "", "four_point_ball", 855, None),
    ],
)
def test_flatness(maker, designation, design, raceway, limit):
    found = flatness_tolerance(Spec(maker, designation, design=design, raceway_diameter_mm=Decimal(raceway)))
    assert (found and found.limit_mm) == (limit and Decimal(limit))


def test_storage():
    assert (preservation("Rothe Erde").months, preservation("Rothe Erde", heated=True).months) == (6, 12)
    assert (preservation("Liebherr").months, preservation("Liebherr").days) == (0, 42)
    assert preservation("SKF") is None
