from collections import Counter
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.catalogue.rows import all_specs, catalogue_row, read_table
from fleet.catalogue.spec import Spec
from fleet.catalogue.wear_limits import AXIAL, METHODS, TILTING, maker_limit

RE_855 = ("Rothe Erde", "061.25.0855.500.11.1503")
LH_855 = ("Liebherr", "KUD00855-025VA15-900-000")
DV_855 = ("DV-B", "K11.25.0855.810")
CH_1250 = ("Chenghui", "011.45.1250.001")
RKD = ("Liebherr", "RKD04000-032ZA15-900-000")


def outcome(limit):
    return limit.basis, limit.limit_mm and float(limit.limit_mm)


def ball(raceway, element, maker="DV-B"):
    sizes = {"raceway_diameter_mm": raceway and Decimal(raceway), "element_diameter_mm": element and Decimal(element)}
    return Spec(maker, "typed in", design="four_point_ball", **sizes)


def test_the_catalogue_has_the_known_count_of_each_basis():
    counts = Counter(maker_limit(spec, TILTING).basis for spec in all_specs())
    assert counts == {"published": 1137 + 92, "derived": 22, "ratio": 555, "none": 26 + 105}


@pytest.mark.parametrize(
    ("name", "method", "expected"),
    [
        (RE_855, TILTING, ("published", 2.6)),
        (LH_855, TILTING, ("published", 1.5)),
        (DV_855, TILTING, ("published", 1.5)),
        (("Liebherr", "KUD02130-050VA15-900-000"), TILTING, ("published", 3.0)),
        (CH_1250, TILTING, ("ratio", None)),
        (CH_1250, AXIAL, ("none", None)),
        (DV_855, AXIAL, ("none", None)),
        (RKD, TILTING, ("none", None)),
        (RKD, AXIAL, ("none", None)),
    ],
)
def test_each_maker_has_its_own_limit_or_none(name, method, expected):
    assert outcome(maker_limit(catalogue_row(*name), method)) == expected


@pytest.mark.parametrize(
    ("raceway", "element", "expected"),
    [
        (1000, 25, ("published", 1.5)),
        (1001, 25, ("published", 1.8)),
        (1000, 28, ("derived", 1.5)),  # between columns
        (1000, 60, ("derived", 2.5)),  # an empty cell to the right
        (2500, 25, ("derived", 1.8)),  # an empty cell below
        (5000, 60, ("published", 4.0)),
        (5001, 60, ("none", None)),
        (1000, 19, ("none", None)),
        (None, 25, ("none", None)),
        (1000, None, ("none", None)),
    ],
)
def test_finding_the_cell_in_dv_b_table_for_single_row_balls(raceway, element, expected):
    assert outcome(maker_limit(ball(raceway, element), TILTING)) == expected


@pytest.mark.parametrize("raceway", [None, 300, 9000])
def test_rothe_erde_limits_do_not_depend_on_the_raceway(raceway):
    assert outcome(maker_limit(ball(raceway, 25, "Rothe Erde"), TILTING)) == ("published", 2.6)


@pytest.mark.parametrize("method", METHODS)
def test_no_table_is_borrowed_for_another_maker(method):
    assert maker_limit(ball(855, 25, "Example Rings"), method, amusement_ride=True).basis == "none"


@pytest.mark.parametrize(
    ("name", "limit_mm", "who"),
    [(RE_855, 1.3, "maker"), (DV_855, 0.75, "maker"), (LH_855, 0.75, "default"), (CH_1250, None, "default")],
)
def test_an_amusement_ride_halves_the_limit_and_says_on_whose_word(name, limit_mm, who):
    limit = maker_limit(catalogue_row(*name), TILTING, amusement_ride=True)
    assert (outcome(limit)[1], limit.halved) == (limit_mm, who)


def test_preload_takes_away_only_liebherr_limits():
    assert maker_limit(catalogue_row(*LH_855), TILTING, preloaded=True).why_none == "preloaded"
    assert maker_limit(catalogue_row(*LH_855), AXIAL, preloaded=True).basis == "none"
    assert outcome(maker_limit(catalogue_row(*RE_855), TILTING, preloaded=True)) == ("published", 2.6)


def test_every_cell_is_found_with_its_table_and_note():
    for cell in read_table("wear-limits.csv"):
        for design in cell["designs"].split():
            raceway, element = Decimal(cell["raceway_up_to_mm"] or 1000), Decimal(cell["element_diameter_mm"])
            spec = Spec(cell["maker"], "x", design=design, raceway_diameter_mm=raceway, element_diameter_mm=element)
            limit = maker_limit(spec, cell["method"])
            assert (limit.basis, limit.limit_mm, limit.note) == ("published", Decimal(cell["limit_mm"]), cell["note"])
            assert limit.source.endswith(cell["table"])


@given(st.integers(200, 4500), st.integers(20, 60), st.integers(0, 500), st.integers(0, 20))
def test_a_larger_bearing_never_has_a_smaller_limit(raceway, element, wider, thicker):
    small, large = ball(raceway, element), ball(raceway + wider, element + thicker)
    assert maker_limit(small, TILTING).limit_mm <= maker_limit(large, TILTING).limit_mm
