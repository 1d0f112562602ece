from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.catalogue.rows import all_specs, catalogue_row
from fleet.catalogue.spec import Spec
from selection.rules.applications import applications
from selection.rules.check import check, screen
from selection.rules.curves import doubles_back_at, ray_ratio
from selection.rules.estimates import RATINGS, leave_one_out_errors
from selection.rules.loads import Capacity, Drive, LoadCase, Loading, SpectrumStep
from selection.rules.working import VERDICTS

LIEBHERR = catalogue_row("Liebherr", "KUD00855-025VA15-900-000")  # Cstat 3,004 kN
ROTHE_ERDE = catalogue_row("Rothe Erde", "061.25.0855.500.11.1503")
DV_B = catalogue_row("DV-B", "K11.25.0855.810")
CHENGHUI = catalogue_row("Chenghui", "011.45.1250.001")
LINE = ((0, 600), (3000, 0))  # Fa / 3000 + Mk / 600 = 1
CURVE = Capacity(LINE, source="Sheet")


def peak(axial=200, radial=0, moment=150, application="shiploader", **more):
    return Loading(application, cases=(LoadCase(axial, radial, moment, "test"),), **more)


@pytest.mark.parametrize(
    ("spec", "loading", "capacity", "verdict", "reason"),
    [
        (LIEBHERR, peak(), Capacity(), "pass", None),
        (LIEBHERR, peak(0), Capacity(), "pass", None),
        (LIEBHERR, peak(radial=50), Capacity(), "pass", None),
        (LIEBHERR, peak(radial=50.1), Capacity(), "consult_maker", "radial_share"),
        (LIEBHERR, peak(mounting="suspended"), Capacity(), "consult_maker", "suspended"),
        (LIEBHERR, peak(moment=900, mounting="suspended"), Capacity(), "fail", "static_short"),
        (LIEBHERR, peak(application="ladle_turret"), Capacity(), "incomplete", "no_k_rep"),
        (LIEBHERR, Loading("shiploader", cases=(LoadCase(200, 0, 150),)), Capacity(), "incomplete", "no_peak_case"),
        (LIEBHERR, Loading("shiploader", cases=(LoadCase(200, 0, 900),)), Capacity(), "fail", "static_short"),
        (LIEBHERR, peak(spectrum=(SpectrumStep(200, 0, 150, 10**7),)), Capacity(), "fail", "life_short"),
        (ROTHE_ERDE, peak(), Capacity(), "indicative", "estimated"),
        (ROTHE_ERDE, peak(moment=900), Capacity(), "consult_maker", "short_on_estimate"),
        (ROTHE_ERDE, peak(application="offshore_crane"), Capacity(), "consult_maker", "special_criteria"),
        (ROTHE_ERDE, peak(), CURVE, "pass", None),
        (ROTHE_ERDE, peak(), replace(CURVE, bolt_curve=((0, 100), (3000, 400))), "fail", "bolt_curve_short"),
        (ROTHE_ERDE, peak(), Capacity(((1000, 400), (3000, 0))), "incomplete", "off_the_curve"),
        (ROTHE_ERDE, peak(application="thruster"), CURVE, "incomplete", "no_f_stat"),
        (ROTHE_ERDE, peak(spectrum=(SpectrumStep(200, 0, 100, 1000),)), CURVE, "incomplete", "no_life_curve"),
        (DV_B, peak(radial=21), Capacity(), "consult_maker", "radial_share"),
        (DV_B, peak(radial=21), CURVE, "consult_maker", "radial_share"),
        (CHENGHUI, peak(), Capacity(), "incomplete", "no_capacity"),
        (CHENGHUI, peak(radial=60), CURVE, "pass", None),
        (Spec("Example Rings", "X"), peak(), Capacity(static_rating_kn=3000), "incomplete", "no_size"),
    ],
)
def test_verdicts(spec, loading, capacity, verdict, reason):
    result = check(spec, loading, capacity)
    assert (result.verdict, next(iter(result.reasons), None)) == (verdict, reason)


def test_the_better_of_the_two_combinations_counts():
    # 60°: (200 + 5.046 · 100) / 3000 + 50 / 600 = 0.3182; 45°: (245 + 267.6) / 3000 + 61.25 / 600 = 0.27295
    assert check(ROTHE_ERDE, peak(200, 100, 50), CURVE).static_safety == pytest.approx(1 / (1.25 * 0.27295))


def test_the_estimate_is_four_fifths_of_liebherrs_rating_for_the_same_size():
    safeties = [check(spec, peak(application="turntable")).static_safety for spec in (DV_B, LIEBHERR)]
    assert safeties[0] / safeties[1] == pytest.approx(0.8, rel=0.02)


def test_no_catalogue_bearing_passes_on_an_estimate_and_some_designs_get_only_a_printed_rating():
    results = [(spec, check(spec, peak(10, 0, 1))) for spec in all_specs()]
    assert {spec.maker for spec, result in results if result.verdict == "pass"} == {"Liebherr"}
    estimated = [spec for spec, result in results if result.method == "estimate"]
    assert {spec.maker for spec in estimated} == {"Rothe Erde", "DV-B"}
    assert {spec.element_diameter_mm for spec in estimated if spec.design == "flange_ball"} == {20}


@pytest.mark.parametrize(
    ("design", "largest"),
    [
        ("four_point_ball", 2.0),
        ("double_row_four_point", 0.4),
        ("double_row_ball", 0.3),
        ("three_row_roller", 2.1),
        ("roller_ball", 0.8),
    ],
)
def test_the_leave_one_out_error_is_what_the_manual_says(design, largest):
    assert (
        round(100 * max(abs(error) for rating in RATINGS for error in leave_one_out_errors(design, rating)), 1)
        == largest
    )


def test_a_ray_meets_a_curve_only_between_its_points():
    assert [ray_ratio(LINE, 0, 300), ray_ratio(LINE, 1000, 0), ray_ratio(LINE, 750, 150)] == [2, 3, 2]
    assert ray_ratio(((1000, 400), (3000, 0)), 100, 100) is None
    assert [doubles_back_at(curve) for curve in (LINE, (*LINE[::-1],), ((0, 5), (4, 4), (3, 1)))] == [None, 1, 2]


size = st.floats(1, 20_000)
loads = st.tuples(st.just(0.0) | size, st.just(0.0) | st.floats(1, 500), size)


@settings(max_examples=400)
@given(
    st.sampled_from(all_specs()),
    st.sampled_from(list(applications())),
    st.lists(loads, min_size=2, max_size=4),
    st.booleans(),
    st.sampled_from(
        [Capacity(), CURVE, Capacity(((0, 9000), (4000, 8000), (30_000, 0)), ((500, 5000), (9000, 2000)), LINE)]
    ),
    st.floats(1.001, 50),
)
def test_scaling_the_loads_up_never_improves_a_result(spec, application, loads, with_spectrum, capacity, scale):
    def result(times):
        scaled = [[times * value for value in load] for load in loads]
        cases = (LoadCase(*scaled[0], "extreme"), *(LoadCase(*load) for load in scaled[1:]))
        spectrum = tuple(SpectrumStep(*load, 20_000) for load in scaled[1:] if with_spectrum)
        return check(spec, Loading(application, cases=cases, spectrum=spectrum), capacity)

    light, heavy = result(1), result(scale)
    assert VERDICTS.index(heavy.verdict) >= VERDICTS.index(light.verdict)
    for figure in ("static_safety", "life_revolutions"):
        if getattr(light, figure) is not None:
            assert getattr(heavy, figure) < getattr(light, figure)


def test_screening_the_catalogue_gives_each_bearing_its_own_verdict():
    loading = peak(400, 30, 700, spectrum=(SpectrumStep(400, 20, 500, 50_000),), drive=Drive(40, 70, speed_rpm=2))
    for spec, quick in screen(all_specs(), loading, {}):
        full = check(spec, loading)
        assert (quick.verdict, quick.static_safety, quick.life_revolutions) == (
            full.verdict,
            full.static_safety,
            full.life_revolutions,
        )
