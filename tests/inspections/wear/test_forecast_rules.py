from decimal import Decimal
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.catalogue.wear_limits import Limit
from fleet.rules.meter import Reading, build_timeline
from inspections.wear.rules.forecast import forecast, reach
from tests.inspections.wear.histories import base, on, taken, verdict

NO_METER = build_timeline([])


def every_100_days(readings, **options):
    first, *later = readings.split()
    return verdict(base(first), *(taken(100 * n, value) for n, value in enumerate(later, 1)), **options)


def meter(*days, then=()):
    """Ten hours a day, noted on the measurements of these days."""
    return build_timeline([*(Reading(str(day), on(day), Decimal(10 * day), "measurement") for day in days), *then])


def test_steady_wear_reaches_the_limit_on_its_line():
    # 0.2 mm in 100 days and 1,000 h, so 2.6 mm takes thirteen times that.
    result = forecast(every_100_days("0.3 0.5 0.7"), meter(0, 100, 200))
    assert (result.expected_hours, result.earliest_hours) == (13_000, 13_000)
    assert (result.expected_on, result.earliest_on) == (on(1300).date(), on(1300).date())


def test_without_hours_the_forecast_goes_by_date():
    result = forecast(every_100_days("0.3 0.5 0.7"), NO_METER)
    assert (result.expected_on, result.expected_hours) == (on(1300).date(), None)


def test_forecast_hours_are_on_the_current_meter():
    timeline = meter(0, 100, 200, then=[Reading("new", on(201), Decimal(0), new_meter=True)])
    assert forecast(every_100_days("0.3 0.5 0.7"), timeline).expected_hours == 11_000


def test_running_in_does_not_set_the_rate():
    assert forecast(every_100_days("0.3 0.9 1.0 1.1"), NO_METER).expected_on == on(300 + 1800).date()


def test_the_earliest_date_follows_the_latest_rate():
    # 1.6 mm is left, and the latest 0.7 mm in 100 days is taken to double.
    result = forecast(every_100_days("0.3 0.4 0.5 0.6 1.3"), NO_METER)
    assert result.earliest_on == on(400 + 114).date()
    assert result.expected_on > on(400 + 229).date()


def test_the_fastest_point_decides():
    result = forecast(verdict(base(), taken(100, "0.4 0.5"), taken(200, "0.5 0.7")), NO_METER)
    assert (result.point, result.expected_on) == ("2", on(1300).date())


def test_the_highest_wear_counts_even_if_its_measurement_has_no_hours():
    result = forecast(every_100_days("0.3 0.4 0.5 2.7 0.7"), meter(0, 100, 200, 400))
    assert result.expected_hours < 4500  # only 0.2 mm is left at 4,000 h


@pytest.mark.parametrize(
    ("wear", "outcome"),
    [
        (verdict(), "not_judged"),
        (every_100_days("0.3 0.5 0.7", limit=Limit("none")), "not_judged"),
        (every_100_days("0.3 0.9"), "too_few"),
        (verdict(base("0.3"), taken(9, "0.5"), taken(9.1, "0.6")), "too_few"),
        (every_100_days("0.3 0.31 0.32"), "no_trend"),
        (every_100_days("0.3 0.25 0.21"), "no_trend"),
        (every_100_days("0.3 2.9"), "reached"),
        (verdict(base("0.3"), taken(1000, "0.32"), taken(2000, "0.34")), "beyond_horizon"),
    ],
)
def test_no_date_is_given_without_grounds(wear, outcome):
    result = forecast(wear, NO_METER)
    assert (result.outcome, result.expected_on, result.earliest_on) == (outcome, None, None)


@given(st.lists(st.tuples(st.integers(1, 2000), st.integers(3, 25)), min_size=3, max_size=10))
def test_the_earliest_is_never_after_the_expected_or_the_latest_rate(steps):
    hours, wear = (list(accumulate(column)) for column in zip(*steps, strict=True))
    expected, earliest = reach([(x, y / 100) for x, y in zip(hours, wear, strict=True)], 2.6)
    at_latest_rate = hours[-1] + (260 - wear[-1]) * steps[-1][0] / steps[-1][1]
    assert hours[-1] < earliest <= min(expected, at_latest_rate) + 1e-6
