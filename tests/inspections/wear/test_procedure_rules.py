from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.wear.rules.procedures import fits_machine, mean_of
from inspections.wear.rules.starting_points import starting_points, starting_points_for


@given(st.lists(st.integers(0, 99_900_000), min_size=1, max_size=10))
def test_a_mean_is_within_half_a_step_of_the_exact_one(steps):
    mean = mean_of([Decimal(step).scaleb(-5) for step in steps])
    assert abs(Fraction(mean) * 100_000 - Fraction(sum(steps), len(steps))) <= Fraction(1, 2)


def test_all_18_rows_of_9_makers_are_shipped():
    shipped = starting_points().values()
    assert (sum(len(start.quantities) for start in shipped), len({start.make for start in shipped})) == (18, 9)


@pytest.mark.parametrize(
    ("make", "model", "limits"),
    [
        ("Genie", "S-65", ["1.6"]),
        ("genie", "s125", ["1.4"]),
        ("Genie", "TZ 50", ["0.635"]),
        ("Genie", "S-400", []),
        ("Genie", "S-85", []),
        ("CAT", "330D L", ["3.0"]),
        ("Caterpillar Inc.", "340D", ["3.0"]),
        ("Manitex", "2892", ["2.286"]),
        ("JLG", "330D", []),
        ("", "S-65", []),
    ],
)
def test_only_the_models_own_manual_is_suggested(make, model, limits):
    assert [str(start.quantities[0].limit_mm) for start in starting_points_for(make, model)] == limits


def test_only_an_increase_assumes_the_value_when_new():
    assumed = {start.make: start.quantities[0].assumed_mm for start in starting_points().values()}
    assert {make: value for make, value in assumed.items() if value} == {"Mitsubishi": Decimal("0.6")}


def test_a_procedure_fits_each_of_its_models_and_no_other():
    fitting = [
        model
        for model in ("sj46aj", "SJ46 AJ+", "SJ51 AJ", "")
        if fits_machine("Skyjack", "SJ46 AJ; SJ51 AJ", "SKYJACK", model)
    ]
    assert fitting == ["sj46aj", "SJ51 AJ"]
