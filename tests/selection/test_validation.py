from math import inf, isfinite, nan

import pytest
from django.core.exceptions import ValidationError
from hypothesis import assume, given
from hypothesis import strategies as st

from fleet.catalogue.rows import all_specs, catalogue_row
from fleet.catalogue.spec import Spec
from selection.operations.validation import unit_doubts, validate_capacity, validate_loading
from selection.rules.check import check
from selection.rules.loads import Capacity, LoadCase, Loading, SpectrumStep

CURVE = ((0, 900), (1000, 700), (4000, 0))
ONE_OF_EACH = list({(spec.maker, spec.design): spec for spec in all_specs()}.values())
EXTREMES = st.sampled_from([0, 0.001, 100, 100_000_000])


def refused(validate, value):
    with pytest.raises(ValidationError) as refusal:
        validate(value)
    return refusal.value.message_dict


@pytest.mark.parametrize("value", [-1, nan, inf, 1e300, 1e-300])
def test_an_impossible_load_is_named_by_its_path(value):
    loading = Loading(cases=(LoadCase(1, 0, 1), LoadCase(1, 0, value)))
    assert list(refused(validate_loading, loading)) == ["cases.1.moment_knm"]


def test_every_fault_is_reported_at_once():
    loading = Loading("spaceship", cases=(LoadCase(1, 0, 1),) * 31, factors={"f_stat": nan})
    assert set(refused(validate_loading, loading)) == {"application", "cases", "f_stat"}


def test_thirds_may_be_rounded_to_a_tenth_but_no_further():
    validate_loading(Loading(spectrum=(SpectrumStep(1, 0, 1, share=33.3),) * 3))
    assert list(refused(validate_loading, Loading(spectrum=(SpectrumStep(1, 0, 1, share=33),) * 3))) == ["spectrum"]


@pytest.mark.parametrize(
    ("curve", "words"),
    [
        (((0, 900), (1000, 700), (800, 500), (4000, 0)), "doubles back at point 3"),
        (((0, 900), (0, 900)), "doubles back at point 2"),
        (((0, 900),), "2 to 100"),
        (((0, 900), (0, 0)), "Point 2"),
        (((nan, 900), (10, 0)), "Point 1"),
        ((), "at least one"),
    ],
)
def test_a_bad_curve_is_refused(curve, words):
    assert words in refused(validate_capacity, Capacity(curve, source="Sheet"))["static_curve"][0]


def test_a_curve_may_come_in_reverse_but_not_without_a_source():
    assert validate_capacity(Capacity(CURVE[::-1], source="Sheet")).static_curve == CURVE
    assert list(refused(validate_capacity, Capacity(CURVE, source=" "))) == ["source"]


@pytest.mark.parametrize(
    "spec",
    [
        catalogue_row("Liebherr", "KUD02130-050VA15-900-000"),
        catalogue_row("Chenghui", "131.45.2000.002"),
        Spec("Acme", "1", outer_diameter_mm=2300),
    ],
)
@pytest.mark.parametrize(("force", "moment", "questions"), [(1, 1, 0), (1000, 1, 1), (1, 1000, 1), (0.001, 0.001, 2)])
def test_loads_a_thousand_times_off_raise_a_question(spec, force, moment, questions):
    assert len(unit_doubts(Loading(cases=(LoadCase(2000 * force, 0, 3750 * moment),)), spec)) == questions


@given(st.sampled_from(ONE_OF_EACH), st.tuples(EXTREMES, EXTREMES, EXTREMES), st.booleans())
def test_whatever_is_valid_can_be_checked(spec, load, with_curves):
    assume(any(load))
    loading = Loading("shiploader", cases=(LoadCase(*load, "test"),), spectrum=(SpectrumStep(*load, 10**12),))
    validate_loading(loading)
    result = check(spec, loading, Capacity(CURVE, CURVE, CURVE) if with_curves else Capacity())
    assert all(isfinite(figure or 0) for outcome in result.outcomes for figure in (outcome.safety, outcome.value))
