"""Baselines that are not believed, serial numbers, and paperwork that is better than its readings."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from fleet.catalogue.wear_limits import AXIAL, TILTING, Limit
from inspections.condition.rules.evidence import Change, dropped_points, unconfirmed, voiding_changes
from inspections.condition.rules.serials import Fitting, Past, past_of, serial_key
from inspections.wear.rules.verdict import History, closing_measurements, judge
from tests.inspections.wear.histories import INSTALLED, RATIO, TABLE, base, entered, taken, verdict


@pytest.mark.parametrize(
    ("baseline", "options", "doubt"),
    [
        (base(day=90), {}, ""),
        (base(day=91), {}, "baseline_late"),
        (base(day=30, hours_run=Decimal(500)), {}, ""),
        (base(day=31, hours_run=Decimal(200)), {}, ""),
        (base(day=31, hours_run=Decimal(201)), {}, "baseline_late"),
        (base(), {"fitted_new": False}, "baseline_not_new"),
        (base("1.30"), {}, ""),
        (base("0.3 1.31"), {}, "baseline_large"),
        (base("1.30"), {"limit": Limit("published", Decimal("1.3"), halved="maker")}, ""),
        (base("1.00"), {"limit": RATIO}, ""),
        (base("1.01"), {"limit": RATIO}, "baseline_large"),
        (base("12"), {"method": AXIAL}, ""),
        (base("3.5"), {"accepted_baselines": frozenset("0")}, ""),
    ],
)
def test_when_a_baseline_is_believed(baseline, options, doubt):
    assert verdict(baseline, **options).baseline_doubt == doubt


@pytest.mark.parametrize(("gap", "status"), [("10.06", "no_baseline"), ("10.05", "watch"), ("9.4", "limit_reached")])
def test_a_gap_has_worn_at_least_by_its_largest_drop(gap, status):
    assert verdict(taken(1, "11"), taken(2, "12"), taken(3, gap), taken(4, "11.5"), method=AXIAL).status == status


@pytest.mark.parametrize(
    ("latest", "preloaded", "status"),
    [(taken(1, "0 0"), False, "check_reading"), (taken(1, "0 0.01"), False, "ok"), (taken(1, "0 0"), True, "ok")],
)
def test_a_gauge_that_does_not_move(latest, preloaded, status):
    assert verdict(base("0 0"), latest, preloaded=preloaded).status == status


def test_points_match_whatever_their_case_and_spacing():
    first = replace(base(), readings={"Front left": Decimal("0.3")})
    later = replace(taken(1, "-"), readings={"frontLEFT": Decimal("0.5")})
    found = verdict(first, later)
    assert (found.wear_mm, found.reasons) == (Decimal("0.2"), ())


def test_an_unjudged_method_closes_the_task_only_if_none_can_be_judged():
    gap, tilt = taken(9, "12"), taken(1, "0.3")
    assert closing_measurements([verdict(gap, method=AXIAL), verdict(tilt)]) == [tilt]
    assert closing_measurements([verdict(gap, method=AXIAL), verdict()]) == [gap]


def blamed(measurements, voided=(), changes=(), confirmed=(), **fields):
    history = History(TILTING, INSTALLED.date(), TABLE, measurements, **fields)
    found = judge(history)
    hidden = unconfirmed(history, found, [*changes, *voiding_changes(found, voided, confirmed)])
    return {one.change.kind: one.status for one in hidden}


@pytest.mark.parametrize(("reading", "expected"), [("1.94", {}), ("1.95", {"limit": "watch"})])
def test_a_change_counts_from_watch_and_only_the_one_that_hides_is_blamed(reading, expected):
    changes = [Change("a", "limit", {"entered_limit": None}), Change("b", "registration", {"preloaded": True})]
    assert blamed([taken(1, reading)], changes=changes, entered_limit=entered(15)) == expected


@pytest.mark.parametrize(
    ("again", "answered"), [(taken(5, "0.4 0.4", "x"), False), (taken(6, "0.4 -"), False), (taken(6, "0.4 0.4"), True)]
)
def test_only_a_complete_and_strictly_later_measurement_answers_a_voided_one(again, answered):
    voided = [taken(5, "2.9 0.3")]
    assert blamed([base(), again], voided) == ({} if answered else {"voided_measurement": "limit_reached"})
    assert blamed([base(), again], voided, confirmed=["void:5"]) == {}


def test_measuring_again_never_answers_a_voided_baseline():
    assert blamed([base("1.0", day=1), taken(9, "2.7")], [base("0.1")]) == {"voided_baseline": "limit_reached"}


@pytest.mark.parametrize(("reading", "count"), [("1.59 0.3", 0), ("1.60 0.3", 1)])
def test_a_dropped_point_counts_from_half_its_limit(reading, count):
    assert len(dropped_points(verdict(base(), taken(1, reading), planned_points=["2"]), "12", "plan")) == count


def test_serial_numbers_match_within_a_maker_whatever_their_case_and_separators():
    assert serial_key("Rothe Erde", "ab-12/3") == serial_key("Rothe Erde", " AB 12.3") != serial_key("DV-B", "AB123")


@pytest.mark.parametrize("placeholder", ["", "-", "?", "n/a", "N.A.", "000", "unknown", "Not legible", "TBD", "xxx"])
def test_a_placeholder_matches_nothing(placeholder):
    assert serial_key("DV-B", placeholder) == ""


def test_fittings_go_by_date_and_a_worn_one_out_of_order_is_disputed():
    own = Fitting(1, date(2020, 1, 1), True)
    first, second = Fitting(3, date(2010, 1, 1), False), Fitting(2, date(2020, 1, 1), False)
    later, twin = Fitting(4, date(2021, 1, 1), False, "watch", "watch"), Fitting(5, date(2019, 1, 1), True)
    assert past_of(own, [second, first, later, twin]) == Past(second, [twin], later)
    assert past_of(first, [own, later]) == Past(None, [], None)
