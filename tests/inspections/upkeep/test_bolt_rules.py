from decimal import Decimal
from itertools import groupby, pairwise
from math import hypot
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.catalogue.rows import all_specs
from inspections.upkeep.figures.bolt_sequence import bolt_sequence
from inspections.upkeep.rules import bolts
from inspections.upkeep.rules.tables import table


@pytest.mark.parametrize(
    ("maker", "size", "bolt_class", "tool", "torque", "preload"),
    [
        ("Rothe Erde", "M24", "10.9", "power", 1136, 260),
        ("Rothe Erde", "M24", "10.9", "wrench", 1022, 260),
        ("Rothe Erde", "M30", "12.9", "wrench", 2396, 487),
        ("Rothe Erde", "M24", "8.8", "power", 740, 168),
        ("Rothe Erde", "3/4-10 UNC", "Grade 8", "wrench", 460, None),
        ("Rothe Erde", "M36", "10.9", "tensioner", None, 664),
        ("Liebherr", "M24", "10.9", "wrench", 1136, 260),
        ("Liebherr", "M42", "10.9", "tensioner", None, 836),
        ("DV-B", "M24", "10.9", "power", 947, 217),
        ("DV-B", "M36", "10.9", "", None, 608),
        ("Chenghui", "M12", "8.8", "", 77.5, None),
        ("Chenghui", "M24", "10.9", "", 900, None),
        ("Chenghui", "M42", "10.9", "", None, 665),
    ],
)
def test_printed_figures(maker, size, bolt_class, tool, torque, preload):
    (found,) = bolts.tightenings(maker, size, bolt_class, tool)
    assert (found.torque_nm, found.preload_kn) == (torque, preload)
    assert maker.lower() in found.source.lower()


@pytest.mark.parametrize(
    "asked",
    [
        ("DV-B", "M14"),
        ("Liebherr", "3/4-10 UNC"),
        ("Chenghui", "M24", "12.9"),
        ("SKF", "M24", "8.8"),
        ("DV-B", "M24x2"),
    ],
)
def test_a_gap_in_a_makers_table_is_not_filled_from_another(asked):
    assert bolts.tightenings(*asked) == []


def test_every_torque_fits_its_preload_and_diameter():
    rows = [row for row in table("bolts") if row["torque_nm"] and row["preload_kn"]]
    assert len(rows) > 100
    for row in rows:
        nut_factor = float(row["torque_nm"]) / float(row["preload_kn"]) / int(row["size"][1:])
        lowest, highest = {"SKF": (0.16, 0.18), "INA": (0.135, 0.142)}.get(row["maker"], (0.175, 0.195))
        assert lowest < nut_factor / (0.9 if row["tool"] == "wrench" else 1) < highest, row


@pytest.mark.parametrize(("column", "power"), [("torque_nm", 3), ("preload_kn", 2)])
def test_figures_grow_with_the_size_as_the_section_does(column, power):
    def series(row):
        return row["maker"], row["bolt_class"], row["tool"]

    rows = sorted((row for row in table("bolts") if row[column] and row["size"][0] == "M"), key=series)
    rows = [row for row in rows if row["size"] not in ("M5", "M6")]  # INA rounds these to whole kilonewtons
    for _, along in groupby(rows, series):
        for small, large in pairwise(along):
            expected = (int(large["size"][1:]) / int(small["size"][1:])) ** power
            assert 0.92 < float(large[column]) / float(small[column]) / expected < 1.12, large


def test_only_liebherr_and_skf_give_a_torque_above_m30():
    large = (row for row in table("bolts") if (bolts.coarse_diameter_mm(row["size"]) or 0) > 30)
    assert {row["maker"] for row in large if row["torque_nm"]} == {"Liebherr", "SKF"}


def test_elongation_on_rothe_erdes_printed_core_section():
    # M36 at 608 kN, with 1,018 mm² nominal and 759 mm² core; 150 mm of shank and 30 mm of thread.
    stretch = bolts.elongation("M36", Decimal(608))
    expected = 608_000 / 205_000 * ((28.8 + 150) / 1018 + (18 + 30) / 759)
    assert stretch.ends_mm + 150 * stretch.shank_strain + 30 * stretch.thread_strain == pytest.approx(expected, 1e-3)
    assert bolts.elongation("M30", Decimal(416)) is None


def test_a_flange_bearings_thread_says_nothing_about_its_other_ring():
    spec = next(spec for spec in all_specs() if spec.outer_thread == "M12" and spec.inner_hole_mm == 18)
    assert [bolts.ring_of(spec, name).size for name in bolts.RINGS] == ["M12", ""]


@pytest.mark.parametrize(("typed", "size"), [("m 24", "M24"), ("M30 x 3,5", "M30"), ("M24×2", "M24x2")])
def test_sizes_as_typed(typed, size):
    assert bolts.standard_size(typed) == size


def test_the_classic_pattern_for_eight_bolts():
    assert bolts.crosswise_sequence(8) == [1, 5, 3, 7, 2, 6, 4, 8]


@given(st.integers(1, bolts.MOST_BOLTS))
def test_the_sequence_takes_every_bolt_once_and_goes_crosswise(count):
    order = bolts.crosswise_sequence(count)
    assert sorted(order) == list(range(1, count + 1))
    assert order[0] == 1
    for bolt, following in pairwise(order):
        if bolt <= count // 2:
            assert abs(following - bolt - count / 2) <= 0.5
    if count >= 8:
        assert max(b - a for a, b in pairwise([*sorted(order[:8]), count + 1])) <= count / 8 + 1


@pytest.mark.parametrize("count", [8, 36, 73, 120])
def test_the_drawing_numbers_bolts_clockwise_and_leaves_room_for_the_labels(count):
    drawing = ElementTree.fromstring(bolt_sequence(count))
    ring, *heads = [(float(c.get("cx")), float(c.get("cy"))) for c in drawing.iter("circle")]
    labels = [int(text.text) for text in list(drawing.iter("text"))[:-1]]
    at = dict(zip(labels[::2], heads, strict=True))
    assert labels[::2] == bolts.crosswise_sequence(count)
    assert labels[1::2] == list(range(1, count + 1))
    assert at[1][0] == ring[0]
    assert at[1][1] < ring[1]
    assert at[2][0] > at[1][0]
    assert hypot(at[2][0] - at[1][0], at[2][1] - at[1][1]) > 15
