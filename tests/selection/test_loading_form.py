import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.catalogue.rows import catalogue_row
from selection.pages.loading_form import LoadingForm
from selection.rules.check import check
from selection.rules.loads import Drive, LoadCase, Loading, SpectrumStep

LIEBHERR = catalogue_row("Liebherr", "KUD02130-050VA15-900-000")
KIP, FOOT = 4.4482216152605, 0.3048
CASE = {"cases.0.kind": "test", "cases.0.axial_kn": "2000", "cases.0.moment_knm": "3750"}
STEP = {"spectrum.0.axial_kn": "800", "spectrum.0.moment_knm": "2500"}
SECOND_STEP = {"spectrum.1.axial_kn": "700", "spectrum.1.moment_knm": "950"}
BODY = {"structure": 450, "structure_radius": 0.75, "counterweight": 900, "counterweight_radius": 3}
CARGO = {"load": 220, "radius": 23, "boom": 75, "boom_radius": 11, "wind": 27, "wind_height": 6.5, **BODY}


def as_shown(form):
    """What a browser sends back when nothing is touched."""
    return {field.html_name: "" if field.value() is None else str(field.value()) for field in (*form, *form.crane)}


def crane(**values):
    return {f"crane-{name}": str(value) for name, value in values.items()}


def built(data, **options):
    first = LoadingForm(data, **options)
    assert (first.is_valid(), first.errors, first.crane_built) == (False, {}, True)
    second = LoadingForm(as_shown(first), **options)
    assert second.is_valid(), second.errors
    return [(case.kind, case.axial_kn, case.moment_knm) for case in second.loading.cases]


@pytest.mark.parametrize(
    ("changes", "axial", "tested", "moments"),
    [
        ({}, 1645, 1700, (3023, 4112.5, 2847.5)),
        ({"load": 180, "radius": 19, "boom": 110, "boom_radius": 9}, 1640, 1685, (1548, 2227.5, 1372.5)),
        ({"load": 260}, 1685, 1750, (3943, 5262.5, 3767.5)),  # the printed 5,566.3 has 45 for 450
    ],
    ids=["Rothe Erde cargo crane", "Rothe Erde grab crane", "Chenghui gantry crane"],
)
def test_the_helper_gives_the_makers_cases(changes, axial, tested, moments):
    expected = zip(("extreme", "test", "working"), (axial, tested, axial), moments, strict=True)
    assert built(crane(**CARGO | changes))[:3] == list(expected)


def test_a_backward_moment_counts_by_its_size_and_the_wind_adds_to_it():
    cases = built(crane(**CARGO, near_load=400, near_radius=5, near_boom_radius=2))
    # 450 · 0.75 + 900 · 3 − 75 · 2 = 2887.5 backward; the wind gives 175.5.
    assert cases[3:] == [
        ("extreme", 1825, 1063),
        ("test", 1925, 387.5),
        ("working", 1825, 887.5),
        ("extreme", 1425, 3063),
    ]


@pytest.mark.parametrize(
    ("units", "weights_in", "load", "radius"),
    [("metric", "tonnes", 10, 20), ("metric", "mass", 10_000, 20), ("imperial", "mass", 22046.2262, 65.6168)],
)
def test_weights_may_be_masses(units, weights_in, load, radius):
    _, axial, moment = built(crane(weights_in=weights_in, load=load, radius=radius), units=units)[-1]
    assert (axial, moment) == pytest.approx((98.0665, 1961.33))


def test_a_changed_crane_replaces_its_own_cases_and_keeps_the_users():
    first = LoadingForm(CASE | crane(load=100, radius=10))
    cases = built(as_shown(first) | crane(load=200))
    assert cases == [("test", 250, 2500), ("working", 200, 2000), ("test", 2000, 3750)]


def test_a_weight_without_its_radius_is_refused():
    form = LoadingForm(CASE | crane(load=100, radius=10, counterweight=50))
    assert (form.is_valid(), list(form.crane.errors)) == (False, ["counterweight_radius"])


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"cases.0.radial_kn": "-1"}, "cases.0.radial_kn", "negative"),
        ({"cases.0.axial_kn": "nan"}, "cases.0.axial_kn", "number"),
        ({"cases.0.moment_knm": "9" * 30}, "cases.0.moment_knm", "above"),
        ({"cases.0.moment_knm": ""}, "cases.0.moment_knm", "or 0"),
        ({"cases.0.axial_kn": "", "cases.0.moment_knm": ""}, "cases.0.axial_kn", "1 to 30"),
        ({"cases.3.axial_kn": "0", "cases.3.moment_knm": "0"}, "cases.3.axial_kn", "all zero"),
        (STEP | {"spectrum.0.share": "90"}, "spectrum.0.share", "total 90 %"),
        (STEP, "spectrum.0.revolutions", "either"),
        (STEP | SECOND_STEP | {"spectrum.0.share": "100", "spectrum.1.revolutions": "5"}, "spectrum.1.share", "every"),
        ({"k_rep": "0.9", "factors_source": "Manual"}, "k_rep", "from 1"),
        ({"k_rep": "1.5"}, "factors_source", "come from"),
        ({"drive.efficiency": "90"}, "drive.efficiency", "to 1"),
    ],
)
def test_bad_input_is_shown_at_its_field(changes, field, words):
    errors = LoadingForm(CASE | changes).errors
    assert list(errors) == [field]
    assert words in errors[field][0]


def test_a_moment_needs_no_axial_load():
    assert LoadingForm(CASE | {"cases.0.axial_kn": "0"}, spec=LIEBHERR).is_valid()


def test_a_question_about_units_is_answered_once_and_for_those_figures_only():
    in_newton_metres = CASE | {"cases.0.moment_knm": "3750000"}
    asking = LoadingForm(in_newton_metres, spec=LIEBHERR)
    assert not asking.is_valid()
    assert "Is it in Nm?" in asking.doubts[0]
    confirmed = in_newton_metres | {"units_confirmed": asking.doubts_key}
    answered = LoadingForm(confirmed, spec=LIEBHERR)
    assert answered.is_valid()
    assert LoadingForm(in_newton_metres, spec=LIEBHERR, loading=answered.loading).is_valid()
    assert not LoadingForm(confirmed | {"cases.0.axial_kn": "2000000"}, spec=LIEBHERR).is_valid()


@pytest.mark.parametrize("units", ["metric", "imperial"])
def test_untouched_values_do_not_drift(units):
    loading = Loading(
        "shiploader",
        cases=(LoadCase(1234.56789123, 1.125, 3750, "extreme", "Storm"),),
        spectrum=(SpectrumStep(800, 50, 2500, 4300),),
        factors={"k_rep": 1.125},
        factors_source="Manual",
        drive=Drive(torque_knm=77, inertia_kgm2=1e6, pinions=2),
        lowest_temperature_c=-20.123456789,
    )
    form = LoadingForm(as_shown(LoadingForm(loading=loading, units=units)), loading=loading, units=units)
    assert form.is_valid()
    assert form.loading == loading


@settings(max_examples=30)
@given(st.integers(100, 9000), st.integers(0, 600), st.integers(100, 9000))
def test_imperial_and_metric_entry_give_the_same_result(axial, radial, moment):
    def result(units, force_unit, moment_unit):
        loads = {"axial_kn": axial / force_unit, "radial_kn": radial / force_unit, "moment_knm": moment / moment_unit}
        data = {f"{row}.{name}": f"{value:.12f}" for row in ("cases.0", "spectrum.0") for name, value in loads.items()}
        form = LoadingForm(CASE | data | {"application": "shiploader", "spectrum.0.revolutions": "50000"}, units=units)
        assert form.is_valid()
        checked = check(LIEBHERR, form.loading)
        return checked.verdict, [checked.static_safety, checked.life_revolutions]

    verdict, figures = result("metric", 1, 1)
    assert result("imperial", KIP, KIP * FOOT) == (verdict, pytest.approx(figures, rel=1e-9))
