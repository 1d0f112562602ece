from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slewlog.numbers import parse_number
from slewlog.units import IMPERIAL, METRIC, unit


@pytest.mark.parametrize(
    ("quantity", "stored", "metric", "imperial"),
    [
        ("wear", "2.6", "2.60 mm", "0.1024 in"),
        ("wear", "0.375", "0.375 mm", "0.0148 in"),
        ("wear", "-0.0001", "0.00 mm", "0.0000 in"),
        ("length", "2540", "2540 mm", "100 in"),
        ("mass", "1000", "1000 kg", "2205 lb"),
        ("force", "1000", "1000 kN", "224.81 kip"),
        ("moment", "1000", "1000 kNm", "737.56 kip·ft"),
        ("torque", "1136", "1136 Nm", "838 ft·lbf"),
        ("hours", "12345.65", "12\u202f345.7 h", "12\u202f345.7 h"),
    ],
)
def test_stored_values_are_shown_in_either_system(quantity, stored, metric, imperial):
    shown = [unit(quantity, system).show(Decimal(stored)).replace("\u00a0", " ") for system in (METRIC, IMPERIAL)]
    assert shown == [metric, imperial]


def test_an_inch_is_exact():
    assert unit("wear", IMPERIAL).to_stored(Decimal("0.1")) == Decimal("2.54")


@given(st.decimals(0, 39, places=4))
def test_a_reading_in_inches_survives_being_stored_to_five_places(inches):
    wear = unit("wear", IMPERIAL)
    assert parse_number(wear.number(round(wear.to_stored(inches), 5))) == inches


@given(st.decimals(0, 999_999, places=1))
def test_hours_can_be_typed_in_as_they_are_shown(hours):
    assert parse_number(unit("hours", METRIC).number(hours)) == hours
