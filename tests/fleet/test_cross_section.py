from decimal import Decimal
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.catalogue.rows import all_specs, catalogue_row
from fleet.catalogue.search import read_from_designation
from fleet.catalogue.spec import DESIGNS, GEARS, Spec
from fleet.drawings.cross_section import cross_section
from fleet.drawings.section_shapes import section
from slewlog.svg import hatch_strokes

ELEMENTS = {
    "four_point_ball": ["ball"],
    "flange_ball": ["ball"],
    "double_row_ball": ["ball", "ball"],
    "double_row_four_point": ["ball", "ball"],
    "cross_roller": ["cross_roller"],
    "three_row_roller": ["roller", "roller", "radial_roller"],
    "roller_ball": ["roller", "ball"],
}


def words(svg):
    return " ".join(ElementTree.fromstring(svg).itertext()).replace("\u00a0", " ")


def test_every_row_has_its_elements_teeth_and_holes_in_the_right_place():
    for spec in all_specs():
        cut = section(spec)

        def diameter(u, cut=cut):
            return pytest.approx(2 * (cut.raceway_radius + u * cut.outwards))

        assert [element.kind for element in cut.elements] == ELEMENTS[spec.design]
        assert all(e.size / 2 < e.y < cut.height - e.size / 2 for e in cut.elements), spec.designation
        circles = [float(size) for size in (spec.inner_bolt_circle_mm, spec.outer_bolt_circle_mm) if size]
        assert [diameter(fixing.u) for fixing in cut.fixings][:: cut.outwards] == circles, spec.designation
        assert (cut.teeth is None) == (spec.gear == "none")
        if tips := {"external": spec.outer_diameter_mm, "internal": spec.inner_diameter_mm}.get(spec.gear):
            assert diameter(cut.teeth.tip) == float(tips)


def test_every_row_is_drawn():
    for spec in all_specs():
        assert f"Raceway Ø {spec.raceway_diameter_mm.normalize():f}\u00a0mm" in cross_section(spec, "metric")


def test_dimensions_are_in_the_users_units():
    shown = words(cross_section(catalogue_row("Liebherr", "KUD00855-025VA15-900-000"), "imperial"))
    assert "Raceway Ø 33.661 in" in shown
    assert "3.15 in" in shown
    assert "Schematic" in shown


def test_only_known_figures_are_dimensioned():
    shown = words(cross_section(read_from_designation("Rothe Erde", "192.40.9000"), "metric"))
    assert "Raceway Ø 9000 mm" in shown
    assert shown.count(" mm") == 2  # and the roller


@pytest.mark.parametrize(
    "known",
    [
        {"design": "cross_roller"},
        {"raceway_diameter_mm": Decimal(900)},
        {"design": "cross_roller", "raceway_diameter_mm": Decimal(900), "outer_diameter_mm": Decimal(800)},
    ],
)
def test_too_little_or_contradictory_data_gives_no_drawing(known):
    assert cross_section(Spec("Other", "A1", **known), "metric") == ""


def test_typed_text_stays_text():
    typed = {"inner_thread": "<b>&", "inner_bolt_count": 8, "raceway_diameter_mm": Decimal(900)}
    assert "8 × <b>&" in words(cross_section(Spec("Other", '"<i>', design="flange_ball", **typed), "metric"))


SIZES = st.decimals("0.001", "1000000", places=3)
OPTIONAL = ("element_diameter_mm", "height_mm", "gear_module_mm", "tooth_width_mm", "outer_bolt_circle_mm")


@given(st.sampled_from(DESIGNS), st.sampled_from(GEARS), SIZES, st.dictionaries(st.sampled_from(OPTIONAL), SIZES))
def test_any_typed_figures_give_a_small_well_formed_drawing(design, gear, raceway, figures):
    svg = cross_section(Spec("Other", "A1", design=design, gear=gear, raceway_diameter_mm=raceway, **figures), "metric")
    assert "Schematic" in words(svg)
    assert len(svg) < 20_000
    assert "style" not in svg


def test_hatching_covers_the_shape_and_skips_its_notch():
    notched = [(0, 0), (200, 0), (200, 200), (150, 200), (150, 50), (50, 50), (50, 200), (0, 200)]
    area = sum(abs(end[0] - start[0]) * 10 for start, end in hatch_strokes(notched, 1))
    assert area == pytest.approx(200 * 200 - 100 * 150)
