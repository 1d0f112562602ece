from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.catalogue.wear_limits import AXIAL, Limit
from inspections.condition.rules.green import condition
from inspections.wear.rules.verdict import JUDGED, UNJUDGED, overall
from tests.inspections.wear.histories import RATIO, TABLE, base, entered, taken, verdict

STEPS = ["ok", "watch", "watch", "plan_replacement", "plan_replacement", "limit_reached"]
HALVED_RATIO = Limit("ratio", halved="default")


@pytest.mark.parametrize(
    ("baseline", "readings", "options"),
    [
        ("0.30", "2.24 2.25 2.63 2.64 2.89 2.90", {}),
        ("0.30", "0.59 0.60 0.74 0.75 0.89 0.90", {"limit": RATIO}),
        ("0.40", "0.59 0.60 0.69 0.70 0.79 0.80", {"limit": HALVED_RATIO}),
        ("10.00", "8.06 8.05 7.67 7.66 7.41 7.40", {"method": AXIAL}),
        ("0.30", "2.24 2.25 2.63 2.64 2.89 2.90", {"method": AXIAL, "gauge_grows": True}),
        ("0.30", "1.04 1.05 1.19 1.20 1.29 1.30", {"entered_limit": entered(1), "limit": HALVED_RATIO}),
        ("0.30", "0.74 0.75 0.89 0.90 0.99 1.00", {"entered_limit": entered(1, absolute=True)}),
    ],
)
def test_each_status_begins_exactly_at_its_boundary(baseline, readings, options):
    assert [verdict(base(baseline), taken(100, value), **options).status for value in readings.split()] == STEPS


def test_what_cannot_be_judged_is_tried_in_order():
    assert verdict(limit=Limit("none"), method=AXIAL).status == "no_data"
    assert verdict(taken(1, "9"), limit=Limit("none"), method=AXIAL).status == "no_limit"
    assert verdict(taken(1, "9"), method=AXIAL).status == "no_baseline"
    assert verdict(taken(1, "9"), limit=RATIO).status == "no_baseline"


@pytest.mark.parametrize("values", ["0 0", "0 0.30"])
def test_a_ratio_to_zero_is_no_baseline(values):
    assert verdict(base(values), taken(100, "0.30 0.30"), limit=RATIO).status == "no_baseline"


def test_the_largest_share_decides_not_the_largest_wear():
    result = verdict(base("0.10 0.50"), taken(100, "0.26 0.90"), limit=RATIO)
    assert (result.status, result.wear_mm, result.limit_mm) == ("plan_replacement", Decimal("0.16"), Decimal("0.2"))


def test_steel_does_not_heal():
    result = verdict(base(), taken(100, "2.90 0.30"), taken(200, "0.30 0.30"))
    assert (result.status, result.wear_mm) == ("limit_reached", Decimal("2.6"))


@pytest.mark.parametrize(
    ("readings", "status"),
    [
        ("0.20", "ok"),
        ("0.19", "check_reading"),
        ("1.00 0.75", "ok"),
        ("1.00 0.74", "check_reading"),
        ("0.19 0.35", "ok"),
        ("2.25 0.10", "watch"),
    ],
)
def test_an_implausible_reading_is_questioned(readings, status):
    later = [taken(day, value) for day, value in enumerate(readings.split(), 100)]
    assert verdict(base("0.30"), *later).status == status


def test_a_first_reading_is_not_taken_for_a_baseline():
    result = verdict(taken(1, "2.60"))
    assert (result.status, result.reasons) == ("limit_reached", ("baseline_missing",))


def test_the_earliest_baseline_counts():
    assert verdict(base("1.00", day=50), base("0.30"), taken(100, "1.20")).wear_mm == Decimal("0.9")


def test_a_later_baseline_does_not_erase_clearance_measured_before_it():
    result = verdict(taken(5, "2.00"), base("1.20", day=10))
    assert (result.status, result.wear_mm, result.reasons) == ("watch", 2, ("before_baseline",))


@pytest.mark.parametrize(
    ("day", "options", "wear_mm", "reasons"),
    [
        (90, {}, "0.5", ()),
        (91, {}, "1.5", ("baseline_late",)),
        (91, {"accepted_baselines": frozenset({"91"})}, "0.5", ()),
        (91, {"assumed_baseline_mm": Decimal("0.2")}, "1.3", ("baseline_late", "baseline_assumed")),
        (90, {"assumed_baseline_mm": Decimal("0.2")}, "0.5", ()),
        (91, {"entered_limit": entered(3, absolute=True)}, "1.5", ()),
    ],
)
def test_tilting_clearance_after_a_late_baseline(day, options, wear_mm, reasons):
    result = verdict(base("1.00", day=day), taken(300, "1.50"), **options)
    assert (result.wear_mm, result.reasons) == (Decimal(wear_mm), reasons)


@pytest.mark.parametrize(
    ("options", "sound", "worn"), [({"method": AXIAL}, "2.90", "0.40"), ({"limit": RATIO}, "3.10", "9.00")]
)
def test_a_late_baseline_can_condemn_but_not_clear(options, sound, worn):
    assert verdict(base("3.00", day=91), taken(300, sound), **options).status == "no_baseline"
    assert verdict(base("3.00", day=91), taken(300, worn), **options).status == "limit_reached"


def test_an_absolute_limit_applies_to_the_baseline_itself():
    assert verdict(base("2.00"), entered_limit=entered(2, absolute=True)).status == "limit_reached"


@pytest.mark.parametrize(
    ("latest", "options", "reasons"),
    [
        (taken(9, "0.4 0.4", gauge_resolution_mm=Decimal("0.01")), {}, set()),
        (taken(9, "0.4 0.4", gauge_resolution_mm=Decimal("0.02")), {}, {"gauge_coarse"}),
        (taken(9, "0.4 -"), {}, {"point_missing"}),
        (taken(9, "0.4 0.4 0.4"), {}, {"point_unknown", "baseline_missing"}),
        (taken(9, "0.4 0.4"), {"planned_points": ["1", "2", "3"]}, {"point_missing"}),
        (taken(9, "0.4 0.4"), {"limit": Limit("derived", Decimal(2))}, {"limit_derived"}),
        (taken(9, "0.4 0.4", load_setup="10 t"), {}, set()),
    ],
)
def test_why_a_verdict_is_provisional(latest, options, reasons):
    result = verdict(base(), latest, **options)
    assert (result.status, set(result.reasons), result.provisional) == ("ok", reasons, bool(reasons))


@pytest.mark.parametrize(("setup", "differs"), [("10  T", False), ("5 t", True), ("", True)])
def test_the_load_setup_must_match_the_one_the_baseline_states(setup, differs):
    assert verdict(base(load_setup="10 t"), taken(9, "0.4 0.4", load_setup=setup)).provisional is differs


@pytest.mark.parametrize(
    ("maker", "limit", "looser"),
    [
        (TABLE, entered("2.60"), False),
        (TABLE, entered("2.61"), True),
        (TABLE, entered("2.90", absolute=True), False),
        (TABLE, entered("2.91", absolute=True), True),
        (RATIO, entered("0.60"), False),
        (RATIO, entered("0.61"), True),
        (Limit("none"), entered(9), False),
    ],
)
def test_a_limit_looser_than_the_makers_is_marked(maker, limit, looser):
    result = verdict(base(), limit=maker, entered_limit=limit)
    assert (result.limit.basis, result.looser_than_maker) == ("entered", looser)


def test_the_worse_of_the_methods_that_can_be_judged_decides():
    sound, worn = verdict(base()), verdict(base("10"), taken(9, "8"), method=AXIAL)
    unjudged = verdict(taken(9, "8"), method=AXIAL)
    assert overall([sound, worn]).status == overall([worn, sound]).status == "watch"
    assert overall([unjudged, sound]).status == "ok"
    assert overall([verdict(), unjudged]).status == "no_baseline"
    assert overall([verdict(taken(9, "0.3")), worn]).provisional


@pytest.mark.parametrize(("first", "second"), [("a", "b"), ("b", "a")])
def test_records_of_one_instant_are_judged_strictly_whatever_their_ids(first, second):
    assert verdict(base("0.3"), taken(9, "1.0", first), taken(9, "0.4", second)).status == "check_reading"
    assert verdict(base("0.3", key=first), base("0.5", key=second), taken(9, "2.9")).status == "limit_reached"


def test_only_sound_certain_and_checked_is_green():
    assert condition("ok", provisional=False, checks_in_doubt=False) == "ok"
    assert condition("ok", provisional=True, checks_in_doubt=False) == "attention"
    assert condition("ok", provisional=False, checks_in_doubt=True) == "attention"
    for status in (*UNJUDGED, *JUDGED[1:]):
        assert condition(status, provisional=True, checks_in_doubt=True) == status


@given(st.lists(st.tuples(st.integers(0, 320), st.integers(0, 320)), min_size=1, max_size=5))
def test_the_status_follows_the_highest_reading_ever(hundredths):
    later = [taken(day, f"{one / 100} {two / 100}") for day, (one, two) in enumerate(hundredths, 1)]
    share = Fraction(max(30, *map(max, hundredths)) - 30, 260)
    step = sum(share >= Fraction(percent, 100) for percent in (75, 90, 100))
    expected = [{"ok", "check_reading"}, {"watch"}, {"plan_replacement"}, {"limit_reached"}][step]
    assert verdict(base(), *later).status in expected
