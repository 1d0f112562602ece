from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slewlog.numbers import AmbiguousNumber, NotANumber, parse_number, plain, unambiguous


@pytest.mark.parametrize(
    ("value", "spellings"),
    [
        ("1.25", ["1,25", "1.25", " +1.25 ", "1,2500"]),
        ("0.125", ["0,125", "0.125", ",125", ".125"]),
        ("-0.1", ["-0,1", "−0.1"]),
        ("1250.5", ["1 250,5", "1,250.5", "1.250,5", "1'250.5", "1\u202f250.5", "1250,500"]),
        ("1250000", ["1,250,000", "1.250.000", "1 250 000"]),
    ],
)
def test_either_decimal_mark_and_any_grouping_is_read(value, spellings):
    assert {parse_number(text) for text in spellings} == {Decimal(value)}


@pytest.mark.parametrize("text", ["1,250", "1.250"])
def test_a_separator_that_could_be_either_is_asked_about(text):
    with pytest.raises(AmbiguousNumber) as doubt:
        parse_number(text, largest=Decimal(999_999))
    assert (doubt.value.as_decimal, doubt.value.as_thousands) == (Decimal("1.25"), 1250)


def test_a_point_is_decimal_where_thousands_would_not_fit():
    assert parse_number("1.250", largest=Decimal(999)) == Decimal("1.25")


@pytest.mark.parametrize(
    "text", ["", ".", "-", "--1", "NaN", "Infinity", "1e3", "1_000", "1,2,3", "12 34", "1.250.5", "2 mm", "²", "9" * 33]
)
def test_anything_else_is_refused(text):
    with pytest.raises(NotANumber):
        parse_number(text)


@pytest.mark.parametrize(("value", "text"), [("1E+3", "1000"), ("2.600", "2.6"), ("-0.00", "0"), ("1E-7", "0.0000001")])
def test_plain_has_no_exponent_or_trailing_zeros(value, text):
    assert plain(Decimal(value)) == text


@given(st.decimals(-9999, 9999, places=3))
def test_what_a_form_shows_is_read_back_without_asking(value):
    assert parse_number(unambiguous(value)) == value


@given(st.text("0123456789.,' -+e", max_size=10))
def test_no_digit_is_ever_dropped_or_invented(text):
    with suppress(NotANumber, AmbiguousNumber):
        digits = parse_number(text).as_tuple().digits
        assert int("".join(map(str, digits))) == int("".join(filter(str.isdigit, text)))
