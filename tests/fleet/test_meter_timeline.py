from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.rules.meter import Reading, build_timeline, can_follow


def on(day):
    return datetime(2024, 1, 1, tzinfo=UTC) + timedelta(days=day)


def read(day, hours, source="meter", new=False):
    return Reading(f"{day}/{hours}/{source}/{new}", on(day), Decimal(hours), source, new)


@pytest.mark.parametrize(("hours", "fits"), [("99.9", False), (100, True), (172, True), ("172.1", False)])
def test_a_meter_runs_forwards_and_no_faster_than_the_clock_plus_a_day(hours, fits):
    assert can_follow(read(0, 100), read(2, hours)) is fits


def test_a_late_reading_is_checked_against_both_neighbours():
    before, after = read(10, 100), read(20, 200)
    timeline = build_timeline([read(0, 0), before, after, read(30, 300)])
    assert timeline.contradicted_by(read(15, 150)) == []
    assert timeline.contradicted_by(read(15, 90)) == [before]
    assert timeline.contradicted_by(read(15, 210)) == [after]
    assert timeline.contradicted_by(read(15, 1500)) == [before, after]


def test_a_lower_reading_fits_only_as_a_new_meter():
    timeline = build_timeline([read(0, 5000)])
    assert timeline.contradicted_by(read(1, 0)) == [read(0, 5000)]
    assert timeline.contradicted_by(read(1, 0, new=True)) == []


def test_hours_add_up_across_meters():
    readings = [read(0, 900), read(10, 1000), read(11, 5, new=True), read(20, 60), read(21, 0, new=True), read(30, 40)]
    timeline = build_timeline(readings)
    assert timeline.totals == [900, 1000, 1005, 1060, 1060, 1100]
    assert timeline.on_current_meter(Decimal(1200)) == 140


def test_a_used_meter_first_value_is_only_a_start():
    assert build_timeline([read(0, 1000), read(1, 7000, new=True), read(5, 7030)]).totals == [1000, 1000, 1030]


def test_the_old_and_the_new_meter_may_be_read_at_one_instant():
    timeline = build_timeline([read(10, 0, new=True), read(10, 1000), read(0, 900), read(15, 50)])
    assert (timeline.total, timeline.set_aside) == (1050, [])


@pytest.mark.parametrize(
    ("kept", "dropped"),
    [
        ([read(10, 100)], [read(8, 150, "service"), read(9, 160, "measurement")]),
        ([read(10, 100)], [read(8, 150, "installation")]),
        ([read(10, 100, "installation")], [read(11, 50, "service"), read(12, 60, "service")]),
        ([read(11, 50, "service"), read(12, 60, "service")], [read(10, 100, "service")]),
        ([read(10, 100, "service")], [read(11, 50, "service")]),
    ],
)
def test_conflicts_are_settled_by_weight_then_number_then_time(kept, dropped):
    timeline = build_timeline(dropped + kept)
    assert (timeline.readings, timeline.set_aside) == (kept, dropped)


def test_work_without_usable_hours_counts_from_the_reading_before_it():
    typo = read(15, 1500, "service")
    timeline = build_timeline([read(10, 100), typo, read(20, 200)])
    assert timeline.total_for(typo.key, typo.at) == 100
    assert timeline.total_for("no hours", on(19)) == 100
    assert timeline.total_for("no hours", on(20)) == 200


def test_work_on_the_eve_of_installation_counts_from_the_installation():
    assert build_timeline([read(0, 5000, "installation")]).total_for("no hours", on(-0.25)) == 5000


def test_work_before_any_known_hours_is_not_credited_with_later_ones():
    assert build_timeline([read(50, 400)]).total_for("no hours", on(0)) == 0


def test_recent_use_leaves_out_older_use():
    assert build_timeline([read(0, 0), read(100, 2000), read(190, 2450)]).hours_per_day() == 5


@pytest.mark.parametrize("readings", [[], [read(0, 10)], [read(0, 10), read(9, 10)], [read(0, 0), read(0.5, 9)]])
def test_no_rate_of_use_is_made_up(readings):
    assert build_timeline(readings).hours_per_day() is None


@given(
    st.lists(
        st.builds(read, st.integers(0, 9), st.integers(0, 300), st.sampled_from(["meter", "service"]), st.booleans()),
        max_size=8,
        unique=True,
    ),
    st.data(),
)
def test_any_order_gives_one_timeline_that_never_runs_backwards(readings, data):
    timeline = build_timeline(readings)
    assert build_timeline(data.draw(st.permutations(readings))) == timeline
    assert timeline.totals == sorted(timeline.totals)
    assert sorted(timeline.readings + timeline.set_aside) == sorted(readings)


@given(st.lists(st.integers(0, 200), min_size=1, max_size=7))
def test_as_few_hours_as_possible_are_set_aside(hours):
    agreeing = [
        size
        for size in range(len(hours) + 1)
        for run in combinations(enumerate(hours), size)
        if all(0 <= h2 - h1 <= 24 * (d2 - d1 + 1) for (d1, h1), (d2, h2) in pairwise(run))
    ]
    assert len(build_timeline(read(day, h, "service") for day, h in enumerate(hours)).readings) == max(agreeing)


@pytest.mark.parametrize(("hours", "fits"), [(1937, True), ("1937.00", True), ("1937.1", False), (1936, False)])
def test_whole_hours_may_leave_out_the_decimals_of_the_reading_before(hours, fits):
    assert (build_timeline([read(0, "1937.23")]).contradicted_by(read(1, hours)) == []) is fits


def test_whole_hours_make_the_meter_newly_read_and_never_lower():
    timeline = build_timeline([read(0, "1937.23"), read(1, 1937), read(2, 1937, "service"), read(3, 1936, "service")])
    assert timeline.totals == [Decimal("1937.23")] * 3
    assert (timeline.latest.at, timeline.latest.hours) == (on(2), Decimal("1937.23"))
    assert timeline.set_aside == [read(3, 1936, "service")]
    assert build_timeline([*timeline.readings, read(4, 2, new=True)]).total == Decimal("1939.23")
