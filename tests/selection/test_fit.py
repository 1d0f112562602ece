from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

import pytest

from fleet.catalogue.rows import all_specs, catalogue_row
from fleet.catalogue.spec import Spec
from selection.rules.fit import bolt_size, fit, missing_figures
from selection.rules.loads import Capacity, LoadCase, Loading
from selection.rules.replacements import replacements
from selection.rules.search import Room, lightest

ROTHE = catalogue_row("Rothe Erde", "061.25.0855.500.11.1503")
DVB = catalogue_row("DV-B", "K11.25.0855.810")
LIEBHERR = catalogue_row("Liebherr", "KUD00855-025VA15-900-000")


def loading(axial, moment):
    cases = (LoadCase(axial, 0, moment, "working"), LoadCase(axial, 0, moment, "test"))
    return Loading(cases=cases, factors={"k_rep": 1.0})


def moved(name, by):
    return replace(ROTHE, **{name: getattr(ROTHE, name) + Decimal(by)})


def found_for(spec, *given):
    return {option.spec: option for option in replacements(spec, *given)[1]}


def test_the_855_mm_bearing_has_drop_ins_at_both_other_makers():
    found = found_for(ROTHE)
    assert found[DVB].fit.kind == found[LIEBHERR].fit.kind == "drop_in"
    assert ROTHE not in found
    assert all(option.result is None for option in found.values())


def test_about_740_bearings_have_a_drop_in_at_another_maker_but_for_centring(monkeypatch):
    monkeypatch.setattr("selection.rules.fit._is_centred", lambda spec: False)
    specs = [spec for spec in all_specs() if spec.maker not in ("SKF", "INA")]
    by_pattern = defaultdict(list)
    for spec in specs:
        by_pattern[spec.outer_bolt_circle_mm, spec.gear].append(spec)
    matched = {
        one
        for group in by_pattern.values()
        for one in group
        for other in group
        if one.maker != other.maker and (found := fit(one, other)) and found.kind == "drop_in"
    }
    assert len(matched) == pytest.approx(740, abs=10)


@pytest.mark.parametrize("ring", ["outer", "inner"])
@pytest.mark.parametrize("sign", "+-")
def test_a_bolt_circle_may_be_half_a_millimetre_off(ring, sign):
    assert fit(ROTHE, moved(f"{ring}_bolt_circle_mm", f"{sign}0.5")).kind == "drop_in"
    assert fit(ROTHE, moved(f"{ring}_bolt_circle_mm", f"{sign}0.51")) is None


@pytest.mark.parametrize(
    ("name", "allowed", "too_much"),
    [
        ("height_mm", "1", "1.01"),
        ("height_mm", "-1", "-1.01"),
        ("outer_diameter_mm", "2", "2.01"),
        ("inner_diameter_mm", "-2", "-2.01"),
        ("gear_module_mm", "0", "1"),
        ("gear_teeth", "0", "1"),
        ("gear_profile_shift_mm", "0.01", "0.02"),
    ],
)
def test_past_a_tolerance_it_is_a_near_fit_that_names_the_difference(name, allowed, too_much):
    assert fit(ROTHE, moved(name, allowed)).kind == "drop_in"
    near = fit(ROTHE, moved(name, too_much))
    assert (near.kind, near.differences) == ("near", (name,))


def test_a_smaller_envelope_fits():
    assert fit(ROTHE, replace(ROTHE, outer_diameter_mm=980, inner_diameter_mm=770)).kind == "drop_in"


@pytest.mark.parametrize("change", [{"outer_bolt_count": 30}, {"inner_bolt_count": 27}, {"outer_thread": "M24"}])
def test_other_bolts_on_either_ring_do_not_fit(change):
    assert fit(ROTHE, replace(ROTHE, **change)) is None


def test_bolt_size_belongs_to_a_ring():
    flange = replace(ROTHE, bolt_size="", outer_thread="M12", inner_hole_mm=Decimal(18))
    swapped = replace(flange, outer_thread="", outer_hole_mm=Decimal(18), inner_thread="M12", inner_hole_mm=None)
    assert (bolt_size(flange, "outer"), bolt_size(flange, "inner")) == ("M12", "M16")
    assert fit(flange, swapped) is None
    assert fit(ROTHE, replace(ROTHE, outer_thread="m20 x 2.5")).kind == "drop_in"


def test_a_through_hole_in_place_of_a_thread_is_pointed_out():
    through = replace(ROTHE, outer_thread="", outer_hole_mm=Decimal(22))
    assert fit(ROTHE, through).other_fixing == ("outer_fixing",)


@pytest.mark.parametrize(("gear", "kind"), [("internal", "drop_in"), ("external", "near")])
def test_the_sign_of_the_profile_shift_counts_only_on_external_gears(gear, kind):
    one = replace(ROTHE, gear=gear, gear_profile_shift_mm=Decimal("4.5"))
    assert fit(one, replace(one, gear_profile_shift_mm=Decimal("-4.5"))).kind == kind


def test_what_either_side_does_not_publish_is_to_confirm():
    vague = replace(ROTHE, inner_bolt_circle_mm=None, gear_profile_shift_mm=None)
    for found in (fit(ROTHE, vague), fit(vague, ROTHE)):
        assert found.kind == "drop_in"
        assert {"inner_bolt_circle_mm", "gear_profile_shift_mm"} <= set(found.to_confirm)
    assert "outer_fixing" in fit(ROTHE, LIEBHERR).to_confirm


@pytest.mark.parametrize(
    "name",
    ["element_diameter_mm", "static_rating_kn", "dynamic_rating_kn", "tooth_force_normal_kn", "tooth_force_max_kn"],
)
def test_a_weaker_figure_is_a_warning(name):
    weaker = replace(LIEBHERR, **{name: getattr(LIEBHERR, name) - 1})
    assert fit(LIEBHERR, weaker).warnings == (name,)
    assert fit(weaker, LIEBHERR).warnings == ()


def test_another_design_is_a_warning():
    assert fit(ROTHE, replace(ROTHE, design="cross_roller")).warnings == ("design",)


def test_warned_bearings_rank_last():
    # With its teeth rated at 40 kN, only DV-B's 55 kN are no weaker.
    found = found_for(replace(ROTHE, tooth_force_normal_kn=Decimal(40)))
    warned = [bool(option.fit.warnings) for option in found.values()]
    assert (found[DVB].fit.warnings, found[LIEBHERR].fit.warnings) == ((), ("tooth_force_normal_kn",))
    assert warned == sorted(warned)


def test_one_that_fails_ranks_below_those_that_do_not():
    found = list(found_for(ROTHE, loading(200, 700)).values())  # P0 = 3475 kN on Liebherr's 3004 kN
    failed = [option.result.verdict == "fail" for option in found]
    assert failed == sorted(failed)
    assert set(failed) == {True, False}


def test_lives_compare_only_by_the_same_method():
    found = found_for(ROTHE, loading(100, 100))
    assert found[DVB].life_ratio == pytest.approx(1)
    assert found[LIEBHERR].life_ratio is None
    sheet = {(ROTHE.maker, ROTHE.designation): Capacity(static_rating_kn=3500, dynamic_rating_kn=423 / 2)}
    liebherr = found_for(ROTHE, loading(100, 100), sheet)[LIEBHERR]
    assert liebherr.life_ratio == pytest.approx(8)
    assert liebherr.fit.warnings == ("static_rating_kn",)


def test_a_custom_bearing_without_a_bolt_pattern_matches_nothing():
    custom = Spec("Acme", "X1", gear="external", height_mm=Decimal(80), outer_bolt_circle_mm=Decimal(916))
    assert found_for(custom) == found_for(Spec("Acme", "X2")) == {}
    assert "outer_bolt_count" in missing_figures(custom)


def test_nothing_is_a_drop_in_while_gear_and_height_are_unknown():
    found = found_for(Spec("Acme", "X1", outer_bolt_circle_mm=Decimal(916), outer_bolt_count=28))
    assert ROTHE in found
    assert {option.fit.kind for option in found.values()} == {"near"}


def test_the_search_finds_the_lightest_that_carry():
    room = Room(max_outer_diameter_mm=Decimal("997.2"), gear="external", maker="Liebherr", design="four_point_ball")
    # P0 = 2000 + 4 · Mk / 0.855 reaches the rating of 3004 kN at 214.6 kNm.
    assert LIEBHERR in dict(lightest(loading(2000, 214), room).carrying)
    assert LIEBHERR not in dict(lightest(loading(2000, 215), room).carrying)


@pytest.mark.parametrize(
    ("bound", "at", "past"),
    [("max_outer_diameter_mm", 997, 996), ("min_inner_diameter_mm", 755, 756), ("max_height_mm", 80, 79)],
)
def test_the_room_includes_its_bounds(bound, at, past):
    assert Room(**{bound: at}).takes(DVB) is True
    assert Room(**{bound: past}).takes(DVB) is False


def test_the_search_accounts_for_every_row_and_puts_unpublished_weights_last():
    found = lightest(loading(50, 20), Room(max_outer_diameter_mm=Decimal(20_000)))
    weights = [spec.weight_kg for spec, _ in found.carrying]
    known = sorted(filter(None, weights))
    assert weights == known + [None] * 3  # three of Liebherr's rows
    assert found.considered == 1937
    assert found.not_judged["size_unpublished"] == 1  # Liebherr's row without an outer diameter
    assert found.not_judged["no_capacity"] >= 555  # all of Chenghui's
    assert {spec.maker for spec, _ in found.with_verdict("pass")} == {"Liebherr"}
