import random
import re
from dataclasses import fields, replace
from decimal import Decimal

import pytest

from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec
from fleet.makers import declared_makers
from selection.rules.loads import Drive, LoadCase, Loading
from selection.rules.side_checks import side_checks
from selection.rules.working import VERDICTS
from selection.words import labels, side_labels

RING = Spec(
    "Chenghui",
    "Test ring",
    design="four_point_ball",
    gear="external",
    raceway_diameter_mm=Decimal(2000),
    outer_bolt_count=48,
    inner_bolt_count=40,
    outer_hole_mm=Decimal(22),
    bolt_size="M20",
    gear_pitch_diameter_mm=Decimal(2000),
    gear_teeth=100,
    tooth_force_normal_kn=Decimal(100),
    tooth_force_max_kn=Decimal(200),
)
CASES = (LoadCase(500, 20, 1000),)
EVERYTHING = Loading(
    cases=(*CASES, LoadCase(600, 0, 1300, "test")),
    drive=Drive(60, 120, 2, 2, 15, 0.9, 1e5, 5),
    lowest_temperature_c=-22,
    highest_temperature_c=40,
    bolt_class="10.9",
    support_material="s355",
)


def outcome(check, maker="Chenghui", spec=RING, cases=CASES, **loading):
    outcomes = side_checks(replace(spec, maker=maker), Loading(cases=cases, **loading))
    return next(one for one in outcomes if one.check == check)


def test_chenghuis_turning_moment_example():
    platform, idle_from_its_chart = (LoadCase(73, 0, 7.5),), 1
    steady = outcome("turning_torque", cases=platform)
    speeding_up = outcome("turning_torque", cases=platform, drive=Drive(speed_rpm=4, inertia_kgm2=14725, run_up_s=20))
    assert round(steady.value, 3) == 0.536
    assert round(steady.value + idle_from_its_chart, 3) == 1.536
    assert round(speeding_up.value + idle_from_its_chart, 3) == 1.845
    assert "idle_friction_left_out" in steady.reasons


def test_liebherrs_friction_is_shown_as_printed_and_the_larger_result_is_used():
    found = outcome("turning_torque", "Liebherr")
    results = {step.symbol: step.result.value for step in found.steps}
    assert results["ML"] == pytest.approx(7.32 + 0.0035625 * 1834.6, rel=1e-4)
    assert found.value == pytest.approx(0.003 * (4400 + 1000 + 152.24))
    assert "liebherr_k_doubtful" in found.reasons
    assert outcome("turning_torque", "Liebherr", cases=(LoadCase(100, 0, 0),)).value == pytest.approx(7.89, rel=1e-4)


def test_the_extreme_load_is_not_slewed():
    found = outcome("turning_torque", "DV-B", cases=(*CASES, LoadCase(500, 20, 9000, "extreme")))
    assert found.value == pytest.approx(16.65672)
    assert "friction_borrowed" in found.reasons


def test_power_and_drive_size():
    drive = Drive(99, speed_rpm=2, efficiency=0.8, pinion_teeth=20, pinions=2)
    assert outcome("power", drive=drive).value == pytest.approx(99 * 2 / 9.55 / 0.8, rel=1e-3)
    size = outcome("drive_size", drive=drive)
    assert (size.value, size.factors[0].symbol) == (pytest.approx(10), "TFEM (DAT 250)")
    assert outcome("drive_size", drive=replace(drive, peak_torque_knm=297)).factors[0].symbol == "TFEM (DAT 300)"
    assert "no_drive_large_enough" in outcome("drive_size", drive=replace(drive, torque_knm=1e5)).reasons


@pytest.mark.parametrize(
    ("torque", "pinions", "status"), [(100, 1, "pass"), (101, 1, "fail"), (101, 2, "consult_maker"), (201, 2, "fail")]
)
def test_tooth_force(torque, pinions, status):
    drive = Drive(torque, 2 * torque, pinions=pinions)
    normal, most = outcome("gear_force", drive=drive), outcome("gear_force_max", drive=drive)
    assert (normal.status, normal.value, most.status, most.value) == (status, torque, status, 2 * torque)


def test_an_unpublished_tooth_force_is_incomplete():
    found = outcome("gear_force", spec=replace(RING, tooth_force_normal_kn=None), drive=Drive(10))
    assert (found.status, found.reasons) == ("incomplete", ("no_tooth_force",))


@pytest.mark.parametrize(
    ("maker", "moment", "bolt_class", "status"),
    [
        ("Chenghui", 1690, "10.9", "pass"),
        ("Chenghui", 1700, "10.9", "fail"),
        ("Chenghui", 1700, "8.8", "consult_maker"),
        ("Chenghui", 1700, "", "fail"),
        ("Liebherr", 1700, "10.9", "pass"),
        ("DV-B", 1700, "10.9", "consult_maker"),
    ],
)
def test_preload_of_the_ring_with_fewer_bolts(maker, moment, bolt_class, status):
    found = outcome("bolt_preload", maker, cases=(LoadCase(500, 0, moment),), bolt_class=bolt_class)
    assert found.status == status
    assert found.value == pytest.approx(2.25 / 40 * (2 * moment - 500 + 64))


def test_a_hanging_load_adds_to_the_preload():
    assert outcome("bolt_preload", mounting="suspended").value == pytest.approx(2.25 / 40 * 2564)


def test_a_ring_with_unknown_bolts_is_no_pass():
    assert outcome("bolt_preload", spec=replace(RING, inner_bolt_count=None), bolt_class="10.9").status == "incomplete"


@pytest.mark.parametrize(
    ("maker", "pressure", "limit", "reason"),
    [
        ("Rothe Erde", 924.3, 700, "washers_needed"),
        ("Liebherr", 845.0, 1070, "pressure_within_limit"),
        ("Chenghui", 725.2, 620, "washers_needed"),
    ],
)
def test_surface_pressure(maker, pressure, limit, reason):
    found = outcome("surface_pressure", maker, bolt_class="10.9", support_material="42crmo4")
    assert (found.value, found.required) == pytest.approx((pressure, limit), rel=1e-3)
    assert found.reasons == (reason,)
    materials = {material for maker in declared_makers().values() for material in maker.selection.pressure_limits}
    assert materials == side_labels.SUPPORT_MATERIALS.keys()


@pytest.mark.parametrize(("maker", "fastest"), [("Liebherr", 38.1), ("Chenghui", 6.3), ("Rothe Erde", 6.3)])
def test_speed(maker, fastest):
    assert outcome("speed", maker, drive=Drive(speed_rpm=fastest)).status == "pass"
    assert outcome("speed", maker, drive=Drive(speed_rpm=fastest + 0.1)).status == "consult_maker"


@pytest.mark.parametrize(
    ("maker", "low", "high", "status"),
    [
        ("Liebherr", -30, 80, "pass"),
        ("Chenghui", -26, 0, "consult_maker"),
        ("DV-B", None, 61, "consult_maker"),
        ("Rothe Erde", 0, None, "not_checked"),
    ],
)
def test_temperature(maker, low, high, status):
    assert outcome("temperature", maker, lowest_temperature_c=low, highest_temperature_c=high).status == status


def with_gaps(count):
    chance = random.Random(5)
    for spec in chance.sample(all_specs(), count):
        yield replace(spec, **{one.name: one.default for one in fields(Spec)[2:] if chance.random() < 0.3})


def test_every_bearing_gets_every_check_in_words():
    for spec in (*all_specs(), *with_gaps(300), Spec("Unknown", "1")):
        unasked = side_checks(spec, Loading(cases=CASES))
        assert [outcome.check for outcome in unasked if outcome.status in VERDICTS] == ["bolt_preload"]
        outcomes = side_checks(spec, EVERYTHING)
        assert [one.check for one in outcomes] == list(side_labels.CHECKS)
        for one in outcomes:
            assert all(reason in side_labels.REASONS or reason in labels.REASONS for reason in one.reasons)
            assert one.reasons or one.status in ("pass", "information")
            assert all(set(re.findall(r"{(.+?)}", step.formula)) == set(step.values) for step in one.steps)


def test_a_bearings_result_does_not_depend_on_those_checked_before_it():
    specs = (*all_specs(), *with_gaps(300))
    in_one_search = [side_checks(spec, EVERYTHING) for spec in specs]
    for spec, outcomes in zip(specs, in_one_search, strict=True):
        assert side_checks(spec, replace(EVERYTHING, drive=replace(EVERYTHING.drive))) == outcomes


def test_scaling_loads_up_never_improves_a_status():
    chance = random.Random(7)
    for spec in (*chance.sample(all_specs(), 150), *with_gaps(50)):
        axial, moment, torque = chance.uniform(0, 2000), chance.uniform(0, 1000), chance.uniform(1, 100)
        ranks = []
        for scale in (0.1, 1, 3, 30):
            drive = replace(EVERYTHING.drive, torque_knm=torque * scale, peak_torque_knm=2 * torque * scale)
            loading = replace(EVERYTHING, cases=(LoadCase(axial * scale, 0, moment * scale),), drive=drive)
            statuses = [one.status for one in side_checks(spec, loading)]
            ranks.append([VERDICTS.index(status) if status in VERDICTS else 0 for status in statuses])
        assert all(list(check) == sorted(check) for check in zip(*ranks, strict=True))
