"""No `pass` rests on too low a factor, an unjudged life, a blank field or too high an estimate."""

from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.catalogue.rows import all_specs, catalogue_row
from fleet.catalogue.spec import Spec
from selection.rules.applications import applications
from selection.rules.check import check
from selection.rules.estimates import RATINGS
from selection.rules.fit import fit
from selection.rules.loads import Capacity, Drive, LoadCase, Loading, SpectrumStep
from selection.rules.rating import estimated_rating
from selection.rules.replacements import replacements
from selection.rules.search import Room, lightest
from selection.rules.yardstick import compare
from selection.words.describe import reason_text
from selection.words.factors import factor_previews
from selection.words.summary import summary
from tests import build

LARGE = catalogue_row("Liebherr", "KUD02130-050VA15-900-000")
DV_B = catalogue_row("DV-B", "K11.25.0855.810")
CHENGHUI = catalogue_row("Chenghui", "011.45.1250.001")
SKF = catalogue_row("SKF", "RKS.061.20.0844")  # 2,100 kN
INA = catalogue_row("INA", "VSA 20 0844 N")  # 1,150 kN
STANDARD = catalogue_row("Rothe Erde", "060.25.0855.500.11.1503")
CENTRED = catalogue_row("Rothe Erde", "060.25.0855.575.11.1403")
GRAB = Loading("floating_crane_grab", cases=(LoadCase(1900, 50, 4000), LoadCase(2000, 50, 5000, "test")))
CURVE = Capacity(((0, 600), (3000, 0)))


def light(application, radial=0, **more):
    return Loading(application, cases=(LoadCase(100, radial, 50), LoadCase(100, radial, 50, "test")), **more)


def test_a_life_short_of_the_applications_is_for_the_maker_to_settle():
    result = check(LARGE, GRAB)
    assert (result.verdict, result.reasons[0]) == ("consult_maker", "life_short_of_application")
    assert (round(result.life_revolutions), result.outcome("life").required) == (7294, 300_000)
    verdicts = [check(LARGE, replace(GRAB, factors={"revolutions": own})).outcome("life").status for own in (7e3, 8e3)]
    assert verdicts == ["pass", "fail"]


def test_the_search_offers_only_what_lasts():
    carrying = lightest(GRAB, Room()).carrying
    assert carrying
    assert min(result.life_revolutions for _, result in carrying) >= 300_000


def test_a_required_life_is_never_skipped():
    assert check(CHENGHUI, light("slewing_crane_grab"), CURVE).verdict == "incomplete"
    assert check(DV_B, light("shiploader"), Capacity(static_rating_kn=2200)).verdict == "incomplete"
    peak_only = Loading("shiploader", cases=GRAB.cases[1:], factors={"revolutions": 1000})
    assert check(LARGE, peak_only).outcome("life").status == "incomplete"


def test_leaving_out_the_working_case_does_not_hide_a_short_life():
    result = check(LARGE, replace(GRAB, cases=GRAB.cases[1:]))
    assert result.verdict == "incomplete"
    assert summary(result).endswith("add a working case or a spectrum.")
    lightly = check(LARGE, replace(GRAB, cases=(LoadCase(100, 0, 50, "test"),)))
    assert lightly.verdict == "pass"
    assert "static only" in summary(lightly)


def test_a_dynamic_load_factor_does_not_prove_the_users_revolutions():
    usual = light("deck_crane_cargo")
    assert check(DV_B, usual, CURVE).verdict == "pass"
    assert "gives no life in revolutions" in summary(check(DV_B, usual, CURVE))
    endless = replace(usual, spectrum=(SpectrumStep(300, 0, 280, 1e9),))
    assert check(DV_B, endless, CURVE).verdict == "incomplete"
    assert check(DV_B, replace(usual, factors={"revolutions": 1e9}), CURVE).verdict == "incomplete"
    assert check(DV_B, endless, replace(CURVE, dynamic_rating_kn=400)).verdict == "fail"


def test_among_candidates_with_warnings_weaker_geometry_ranks_last():
    strengths = [option.comparison.strength for option in replacements(SKF)[1]]
    assert strengths == ["same"] * 3 + ["weaker"] * 3


def test_with_no_required_life_a_pass_is_static_only():
    result = check(LARGE, light("deck_crane_cargo"))
    assert result.verdict == "pass"
    assert "static only" in " ".join(map(reason_text, result.outcome("life").reasons))


def test_the_makers_own_factor_counts_where_it_is_larger():
    loading = Loading("wind_turbine", cases=(LoadCase(320, 10, 310, "test"),))
    result = check(DV_B, loading, Capacity(static_rating_kn=2200))
    assert result.verdict == "fail"
    assert result.static_safety == pytest.approx(2200 / (2.0 * (320 + 19.3 + 1240 / 0.855)))


@pytest.mark.parametrize(
    ("spec", "application", "factor"),
    [(INA, "wind_turbine", 2), (SKF, "turntable", 1.3), (INA, "steel_mill_crane", 1.5), (SKF, "shipyard_crane", 1.3)],
)
def test_skf_and_ina_are_indicative_on_their_ratings(spec, application, factor):
    result = check(spec, light(application))
    assert result.verdict == "indicative"
    assert result.static_safety == pytest.approx(float(spec.static_rating_kn) / (factor * (100 + 200 / 0.844)))
    assert check(spec, light(application), Capacity(static_rating_kn=5000, dynamic_rating_kn=900)).verdict != "pass"


@pytest.mark.parametrize(
    ("spec", "radial", "verdict"), [(SKF, 60, "pass"), (SKF, 61, "consult_maker"), (INA, 11, "consult_maker")]
)
def test_skf_and_ina_can_pass_on_a_curve(spec, radial, verdict):
    assert check(spec, light("turntable", radial), CURVE).verdict == verdict


@pytest.mark.parametrize("application", ["slewing_crane_cargo", "slewing_crane_grab", "shipyard_crane"])
def test_a_crane_without_a_printed_krep_takes_our_default(application):
    result = check(LARGE, light(application))
    used = result.outcome("static").factors[0]
    assert (result.verdict, used.value, used.origin) == ("pass", 1.3, "default")


def test_every_maker_is_in_the_preview_of_factors():
    factors = dict(factor_previews()["wind_turbine"])
    assert (factors["Liebherr"], factors["SKF"], factors["INA"]) == ("Krep 1.2", "fstat –", "fstat 2.0")


def test_a_blank_bolt_class_is_10_9():
    loading = Loading("deck_crane_cargo", cases=(LoadCase(5250, 100, 55_000, "test"),))
    result = check(catalogue_row("Liebherr", "RKD05300-045ZA15-900-000"), loading)
    assert result.verdict == "consult_maker"
    assert {"preload_short", "bolt_class_assumed"} <= set(result.reasons)


def test_a_bolt_curve_does_not_hold_for_weaker_bolts():
    capacity = replace(CURVE, bolt_curve=((0, 500), (3000, 900)))
    results = [check(DV_B, light("deck_crane_cargo", bolt_class=name), capacity) for name in ("10.9", "8.8")]
    assert [result.verdict for result in results] == ["pass", "consult_maker"]


def test_a_standard_ring_is_only_near_a_centred_one():
    found = fit(CENTRED, STANDARD)
    assert found.kind == "near"
    assert set(found.differences) == {"outer_diameter_mm", "inner_diameter_mm", "centring", "axial_clearance_max_mm"}
    assert [fit(STANDARD, CENTRED).kind, fit(CENTRED, CENTRED).kind] == ["drop_in", "drop_in"]
    assert fit(STANDARD, STANDARD, preloaded=True).kind == "near"
    preloaded = catalogue_row("DV-B", "X10.14.0414.810")
    assert "centring" in fit(preloaded, catalogue_row("SKF", "RKS.160.14.0414")).differences


def test_an_estimate_names_the_printed_rating_that_caps_it():
    rating = estimated_rating(catalogue_row("Rothe Erde", "060.20.0414.500.01.1503"), "static_rating_kn").factor
    assert rating.value == 560
    assert "VSA 20 0414 N" in rating.source


@pytest.mark.parametrize("name", RATINGS)
def test_no_estimate_is_above_a_printed_rating_for_such_a_ring(name):
    printed = {
        (row.design, row.element_diameter_mm, row.raceway_diameter_mm, getattr(row, name)) for row in all_specs()
    }
    excess = [
        estimate.factor.value - float(rating)
        for spec in all_specs()
        if (estimate := estimated_rating(spec, name))
        for design, element, raceway, rating in printed
        if rating and (design, element) == (spec.design, spec.element_diameter_mm)
        if abs(raceway / spec.raceway_diameter_mm - 1) <= 0.05
    ]
    assert max(excess) == 0


loads = st.tuples(st.floats(1, 5000), st.floats(0, 200), st.floats(1, 20_000))
checks = (
    st.sampled_from(all_specs()),
    st.sampled_from(list(applications())),
    st.tuples(loads, loads),
    st.sampled_from([Capacity(), CURVE, Capacity(static_rating_kn=9000, dynamic_rating_kn=900)]),
)


@settings(max_examples=200, derandomize=True)
@given(*checks)
def test_a_blank_gives_the_verdict_of_its_stated_default(spec, application, pair, capacity):
    blank = Loading(application, cases=(LoadCase(*pair[0]), LoadCase(*pair[1], "test")), drive=Drive(20))
    stated = replace(blank, bolt_class="10.9", mounting="supported", drive=Drive(20, pinions=1))
    if application in ("slewing_crane_cargo", "slewing_crane_grab", "shipyard_crane", "railway_crane"):
        stated = replace(stated, factors={"k_rep": 1.3})
    assert check(spec, blank, capacity).verdict == check(spec, stated, capacity).verdict


@settings(max_examples=400, derandomize=True)
@given(*checks, st.integers(0, 1), st.integers(0, 2), st.floats(1.001, 20), st.booleans())
def test_raising_a_load_never_turns_a_fail_into_a_pass(spec, application, pair, capacity, case, part, scale, spectrum):
    def failing(working, peak):
        steps = (SpectrumStep(*working, 50_000),) if spectrum else ()
        loading = Loading(application, cases=(LoadCase(*working), LoadCase(*peak, "test")), spectrum=steps)
        return {outcome.check for outcome in check(spec, loading, capacity).outcomes if outcome.status == "fail"}

    raised = [list(load) for load in pair]
    raised[case][part] *= scale
    relieved = {"bolt_preload"} if part == 0 else set()  # weight resting on a ring does relieve its bolts
    assert failing(*pair) - relieved <= failing(*raised)


@settings(max_examples=300, derandomize=True)
@given(*checks[:3], st.integers(0, 1), st.floats(1.001, 20))
def test_raising_a_whole_load_case_keeps_a_fail_even_on_the_bolts(spec, application, pair, case, scale):
    capacity = replace(CURVE, life_curve=((0, 400), (2000, 0)), bolt_curve=((0, 500), (3000, 900)))

    def verdict(times):
        working, peak = ([part * (times if i == case else 1) for part in load] for i, load in enumerate(pair))
        return check(spec, Loading(application, cases=(LoadCase(*working), LoadCase(*peak, "test"))), capacity).verdict

    assert verdict(1) != "fail" or verdict(scale) == "fail"


def test_the_yardstick_reads_geometry_and_not_ratings():
    assert (compare(SKF, INA).strength, compare(SKF, INA).ratio) == ("same", 1)
    assert [compare(DV_B, SKF).strength, compare(SKF, DV_B).strength] == ["weaker", "stronger"]
    assert compare(INA, catalogue_row("INA", "VLA 20 0844 N")).strength == "weaker"  # 600 kN against 1,150
    assert compare(CHENGHUI, replace(CHENGHUI, element_diameter_mm=Decimal(35))).strength == "weaker"
    assert compare(Spec("Acme", "1"), SKF) is None


def test_the_yardstick_follows_liebherrs_printed_ratings():
    small = catalogue_row("Liebherr", "KUD00855-025VA15-900-000")
    assert compare(small, LARGE).ratio == pytest.approx(15_430 * 2130 / (3004 * 855), rel=0.04)


@pytest.mark.slow
def test_candidates_are_compared_without_loads(planner, machine, login):
    candidates = replacements(SKF)[1] + replacements(CHENGHUI)[1]
    assert {"INA", "Chenghui"} <= {option.spec.maker for option in candidates}
    assert all(option.comparison and option.result is None for option in candidates)
    ring = build.bearing(planner, machine, maker="SKF", designation=SKF.designation)
    address = f"/bearings/{ring.pk}/replacements/"
    best = build.api(planner).get(f"/api/v1{address}").json()["results"][0]
    assert (best["strength"], best["strength_ratio"], best["verdict"]) == ("same", 1, None)
    assert "The same" in login(planner).get(address).text
    assert "The same" in login(planner).get(f"{address}?export=csv").getvalue().decode()
