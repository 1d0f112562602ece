from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from fleet.catalogue.wear_limits import AXIAL, METHODS, Limit
from inspections.wear.operations.measurements import given_fields
from inspections.wear.rules.replay import verdicts_over_time
from inspections.wear.rules.verdict import History, Measured, judge

VALUES = st.integers(0, 12).map(lambda quarters: Decimal(quarters) / 4)
TAKEN = st.tuples(st.integers(0, 8), st.dictionaries(st.sampled_from("123"), VALUES, min_size=1), st.booleans())
LIMITS = st.sampled_from([Limit("published", Decimal(2), "Table"), Limit("ratio", None, "Ratio")])


@given(st.lists(TAKEN, max_size=20), st.sampled_from(METHODS), LIMITS, st.none() | VALUES)
def test_each_verdict_is_that_of_the_whole_history_up_to_it(taken, method, limit, assumed):
    assert_replay_is_exact(taken, method, limit, assumed_baseline_mm=assumed)


@given(st.lists(VALUES, min_size=6, max_size=20), st.integers(0, 40), st.booleans())
def test_the_largest_axial_drop_is_kept_with_no_baseline_or_before_it(gaps, baseline_step, gauge_grows):
    taken = [(step, {"1": gap}, step == baseline_step) for step, gap in enumerate(gaps)]
    assert_replay_is_exact(taken, AXIAL, Limit("published", Decimal(2), "Table"), gauge_grows=gauge_grows)


def assert_replay_is_exact(taken, method, limit, **fields):
    moments = [datetime(2020, 1, 1, tzinfo=UTC) + timedelta(days=25 * step) for step, *_rest in taken]
    measurements = [
        Measured(str(key), at, at.date(), readings, baseline)
        for key, (at, (_step, readings, baseline)) in enumerate(zip(moments, taken, strict=True))
    ]
    history = History(method, date(2020, 1, 1), limit, measurements, **fields)
    ordered = judge(history).measurements
    replayed = dict(verdicts_over_time(history, {one.key for one in ordered}))
    for count, one in enumerate(ordered, 1):
        in_full = judge(replace(history, measurements=ordered[:count]))
        assert (given_fields(replayed[one.key]), replayed[one.key].reasons) == (given_fields(in_full), in_full.reasons)
