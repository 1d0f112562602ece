"""What green needs, without a database; and that the stored and the queried condition agree with it."""

import ast
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fleet.catalogue.wear_limits import AXIAL, TILTING, Limit
from inspections.condition import fleet_list
from inspections.condition.causes import CAUSES, named
from inspections.condition.operations import paperwork
from inspections.condition.rules import evidence
from inspections.condition.rules import green as condition
from inspections.condition.rules.evidence import Change, Unconfirmed
from inspections.condition.rules.green import (
    CONDITIONS,
    Cause,
    Evidence,
    Found,
    GearCheck,
    Misfiled,
    causes_of,
    standing_of,
)
from inspections.condition.rules.serials import Fitting, Past
from inspections.models import BearingStatus
from inspections.upkeep.rules.loose_bolts import BoltState, BoltWork
from inspections.upkeep.rules.schedule import NEVER, Due
from inspections.wear.rules.forecast import Forecast
from inspections.wear.rules.verdict import no_better_than, overall
from tests.inspections.wear.histories import base, on, taken, verdict

SOUND, NO_LIMIT = verdict(base()), Limit("none")
LOOSE = BoltWork("b", on(1), on(1).date(), loose={"outer": [1]})
DUE = Due(on(0).date(), None, None, None, NEVER, NEVER, NEVER)


def known(*verdicts, **fields):
    verdicts = verdicts or [SOUND]
    return Evidence(ZoneInfo("UTC"), overall(verdicts), verdicts, **fields)


def codes(found, day=10):
    return [cause.code for cause in causes_of(found) if cause.holds(on(day))]


def change_kinds():
    """Read from the source, so that a new kind cannot be forgotten here."""
    trees = (ast.parse(Path(module.__file__).read_text()) for module in (paperwork, evidence))
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    return sorted({call.args[1].value for call in calls if getattr(call.func, "id", "") == "Change"})


SCENES = {
    "no_data": known(verdict()),
    "no_limit": known(verdict(base(), limit=NO_LIMIT)),
    "no_baseline": known(verdict(taken(1, "12"), method=AXIAL)),
    "check_reading": known(verdict(base(), taken(1, "0.19 0.3"))),
    "gauge_still": known(verdict(taken(1, "0 0"))),
    "watch": known(verdict(taken(1, "1.95"))),
    "plan_replacement": known(verdict(taken(1, "2.34"))),
    "limit_reached": known(verdict(taken(1, "2.6"))),
    "earlier_fitting": known(no_better_than(SOUND, "watch")),
    "worn_namesake": known(past=Past(disputed=Fitting(2, None, True, "watch", "watch"))),
    "misfiled": known(misfiled=[Misfiled(2, on(1))]),
    "point_missing": known(verdict(base(), taken(1, "0.3 -"))),
    "point_unjudged": known(verdict(base("12"), taken(1, "12 12"), method=AXIAL)),
    "too_few_readings": known(verdict(base(), taken(1, "0.3 0.3", too_few_readings=True))),
    "readings_far_apart": known(verdict(base(), taken(1, "0.3 0.3", readings_far_apart=True))),
    "setup_differs": known(verdict(base(load_setup="Boom out"), taken(1, "0.3 0.3", load_setup="Boom in"))),
    "gauge_coarse": known(verdict(base(gauge_resolution_mm=Decimal("0.1")))),
    "open_finding": known(open_findings=[Found("00000000-0000-4000-8000-000000000000", "noise", on(1))]),
    "stop_finding": known(open_findings=[Found("00000000-0000-4000-8000-000000000000", "crack", on(1), True)]),
    "bolts_loose": known(bolts=BoltState(LOOSE)),
    "bolts_stop": known(bolts=BoltState(LOOSE, [LOOSE])),
    "unconfirmed_voided_stop": known(voided_stops=[Found("f", "crack", on(1), True)]),
    "unconfirmed_voided_bolts": known(voided_bolt_checks=[LOOSE]),
    "measurement_overdue": known(dues={"wear_measurement": replace(DUE, overdue_at=on(10))}),
    "bolt_check_overdue": known(dues={"bolt_check": replace(DUE, overdue_at=on(10))}),
    "meter_unread": known(dues={"bolt_check": replace(DUE, unknown_at=on(10))}),
    "forecast_passed": known(
        dues={"wear_measurement": DUE}, forecasts={TILTING: Forecast("forecast", earliest_on=on(9).date())}
    ),
    "method_unjudged": known(SOUND, verdict(taken(1, "12"), method=AXIAL)),
    "quantity_missing": known(SOUND, replace(verdict(method=AXIAL), required_since=on(0))),
    "gear_unjudged": known(gear_checks=[GearCheck("backlash", on(1), "unjudged")]),
    "gear_over_limit": known(gear_checks=[GearCheck("backlash", on(1), "over")]),
} | {
    f"unconfirmed_{kind}": known(unconfirmed=[Unconfirmed(Change("key", kind), TILTING, "watch")])
    for kind in change_kinds()
}


@pytest.mark.parametrize("code", SCENES)
def test_each_cause_stands_alone_and_has_words(code):
    assert codes(SCENES[code]) == [code]
    assert standing_of(causes_of(SCENES[code])).at(on(10)) != "ok"
    assert code in [one.code for one in named(1, causes_of(SCENES[code]))]


def test_the_codes_of_the_rules_are_those_that_have_words():
    calls = (node for node in ast.walk(ast.parse(Path(condition.__file__).read_text())) if isinstance(node, ast.Call))
    first = (call.args[0] for call in calls if getattr(call.func, "id", "") == "Cause")
    assert {one.value for one in first if isinstance(one, ast.Constant)} <= set(SCENES) == set(CAUSES)


@pytest.mark.parametrize("code", ["measurement_overdue", "bolt_check_overdue", "meter_unread", "forecast_passed"])
def test_time_brings_a_cause_on_at_its_moment(code):
    assert codes(SCENES[code], day=9.999) == []


@pytest.mark.parametrize(("code", "subject"), [("method_unjudged", AXIAL), ("gear_unjudged", "backlash")])
def test_what_is_unjudged_counts_for_24_months_or_until_it_is_trend_only(code, subject):
    lapses = (date(2022, 1, 3) - on(0).date()).days
    assert (codes(SCENES[code], lapses - 0.001), codes(SCENES[code], lapses)) == ([code], [])
    assert codes(replace(SCENES[code], trend_only=frozenset([subject]))) == []


def test_doubts_that_only_overstate_wear_and_late_greasing_are_green():
    derived = verdict(taken(1, "0.9"), limit=Limit("derived", Decimal(2)))
    assert derived.reasons == ("baseline_missing", "limit_derived")
    assert codes(known(derived, dues={"raceway_lubrication": replace(DUE, overdue_at=on(1))})) == []


@pytest.mark.parametrize(("day", "expected"), [(732, ["point_missing"]), (733, [])])
def test_a_method_given_up_for_two_years_gives_no_doubts(day, expected):
    given_up = verdict(base("12 12"), taken(1, "12 -"), method=AXIAL)
    assert codes(known(verdict(taken(day, "0.4")), given_up), day) == expected


@pytest.mark.parametrize(("wear", "expected"), [("limit_reached", "limit_reached"), ("plan_replacement", "stop")])
def test_only_limit_reached_outranks_stop(wear, expected):
    causes = causes_of(replace(SCENES[wear], bolts=BoltState(LOOSE, [LOOSE])))
    assert (causes[0].condition, standing_of(causes).condition) == (expected, expected)


MOMENTS = st.integers(0, 4).map(on)
ANY_CAUSE = st.one_of(
    st.builds(Cause, st.just("lasting"), st.sampled_from(CONDITIONS[:-1]), MOMENTS),
    st.builds(Cause, st.just("lapsing"), since=MOMENTS, until=MOMENTS),
    st.builds(Cause, st.just("coming"), since=MOMENTS, by_clock=st.just(True)),
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(causes=st.lists(ANY_CAUSE, max_size=3), moment=MOMENTS, shift=st.integers(-1, 1))
def test_causes_standing_and_sql_agree(bearing, causes, moment, shift):
    now, standing, rows = moment + timedelta(microseconds=shift), standing_of(causes), BearingStatus.objects.all()
    rank = min((CONDITIONS.index(one.condition) for one in causes if one.holds(now)), default=CONDITIONS.index("ok"))
    rows.update(
        rank=CONDITIONS.index(standing.condition),
        green_from=standing.green_from,
        green_until=standing.green_until,
        stored_causes=[one.as_json() for one in causes],
    )
    row = fleet_list.with_rank(rows, now).get()
    assert (standing.at(now), row.condition_at(now), row.causes) == (CONDITIONS[rank], CONDITIONS[rank], causes)
    assert (row.rank_now, fleet_list.tally(rows, now)) == (rank, {(rank, False): 1})
