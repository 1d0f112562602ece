"""The condition that the tablet gives offline, against the server's once it has the same records."""

from datetime import timedelta
from decimal import Decimal
from uuid import uuid4

import pytest
from django.utils import timezone

from inspections.findings.operations.findings import report_symptom
from inspections.findings.operations.gear_limits import enter_gear_limit
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from inspections.wear.operations.procedures import create_procedure, give_procedure, revise_procedure
from inspections.wear.suggestions import procedure_of
from tests import build
from tests.inspections.wear.manuals import CATERPILLAR, CIRCULAR, VERTICAL, with_limit

OFFLINE = """async ([pack, id, entries, now]) => {
  const { conditionOf } = await import("/static/field/condition.js");
  const bearing = pack.bearings.find((one) => one.id === id);
  const machine = pack.machines.find((one) => one.id === bearing.machine);
  const meter = entries.filter((one) => one.payload.hours != null && !one.state).map((one) => one.payload);
  const { condition, causes } = conditionOf(pack, machine, bearing, entries, meter, new Date(now));
  return [condition, [...new Set(causes.map((one) => one.code))].sort()];
}"""
MOMENTS = {"measurement": "measured_at", "service": "done_at", "finding": "found_at", "condition_check": "checked_at"}


def reads(value, points="1234", method="tilting_clearance", **more):
    readings = [{"point": point, "value_mm": value} for point in points]
    return "measurement", {"method": method, "readings": readings, **more}


def bolts(*loose, **more):
    return "service", {"task": "bolt_check", "loose_bolts": {"outer": list(loose)}, **more}


def symptom(kind, **more):
    return "finding", {"kind": kind, **more}


def backlash(value):
    return "condition_check", {"kind": "backlash", "value_mm": value}


def check_bolts(user, bearing, ago, **more):
    record_service(user, bearing, task="bolt_check", done_at=build.days_ago(ago), **more)


def new(user, machine, **options):
    bearing = build.bearing(user, machine, **options)
    build.measure(user, bearing, ago=19, baseline=True, hours=Decimal(10))
    return bearing


def checked(user, machine):
    bearing = new(user, machine)
    check_bolts(user, bearing, 10)
    return bearing


def was_loose(user, machine):
    bearing = new(user, machine)
    check_bolts(user, bearing, 10, loose_bolts={"outer": [3]})
    return bearing


def second_hand(user, machine):
    return build.bearing(user, machine, installed_on=build.days_ago(900).date())


def loosened(user, machine):
    bearing = new(user, machine)
    enter_limit(user, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(15), source="Manual")
    return bearing


def noisy(user, machine):
    bearing = new(user, machine)
    report_symptom(user, bearing, kind="noise", found_at=build.days_ago(1))
    return bearing


def with_backlash_limit(user, machine):
    bearing = new(user, machine)
    enter_gear_limit(user, bearing, kind="backlash", limit_mm=Decimal(2), source="Manual")
    return bearing


def ungeared(user, machine):
    return new(user, machine, designation="060.25.0855.500.11.1503")


def by_manual(user, machine):
    bearing = build.bearing(user, machine, maker="", designation="", installed_on=None, hours_at_installation=None)
    give_procedure(user, bearing, procedure=create_procedure(user, **CATERPILLAR))
    check_bolts(user, bearing, 1, hours=Decimal(9000))
    return bearing


def half_tested(user, machine):
    bearing = by_manual(user, machine)
    readings = {"front": [Decimal(5)] * 4}
    build.measure(user, bearing, method="", quantity=CIRCULAR, readings=readings, ago=0.1, hours=Decimal(9001))
    check_bolts(user, bearing, 0.05, hours=Decimal(9001))
    return bearing


def revised(user, machine):
    bearing = half_tested(user, machine)
    revise_procedure(user, procedure_of(bearing), reason="New edition", quantities=with_limit(CATERPILLAR, 9))
    return bearing


def averages(quantity, *values):
    return "measurement", {"method": f"quantity:{quantity}", "readings": [{"point": "front", "values_mm": values}]}


SOUND, WORN = averages(VERTICAL, "1.5", "1.6", "1.7"), averages(VERTICAL, "2.8", "2.9", "3.05")
OVERDUE = ["bolt_check_overdue", "measurement_overdue"]
CASES = [
    (new, [reads("0.4")], "ok", []),
    (new, [reads("0")], "check_reading", ["gauge_still"]),
    (new, [reads("0.4", "123")], "attention", ["point_missing"]),
    (new, [reads("0.4", hours="120")], "attention", ["bolt_check_overdue"]),
    (new, [reads("0.4", hours="120"), bolts(hours="120")], "ok", []),
    (new, [reads("12", method="axial_reduction")], "attention", ["method_unjudged"]),
    (new, [reads(mm, method="axial_reduction") for mm in ("12", "8")], "limit_reached", ["limit_reached"]),
    (new, [bolts(1, 2, 3)], "attention", ["bolts_loose"]),
    (new, [bolts(*range(1, 15))], "stop", ["bolts_stop"]),
    (checked, [bolts(1, 3, 5, 7, 9)], "attention", ["bolts_loose"]),
    (checked, [bolts(1, 3, 5, 7, 9, 11)], "stop", ["bolts_stop"]),
    (checked, [bolts(28, 1, 2)], "stop", ["bolts_stop"]),
    (checked, [bolts(1, 2, 3, replaced_bolts={"outer": [1, 2, 3]})], "attention", ["bolts_loose"]),
    (was_loose, [reads("0.4")], "attention", ["bolts_loose"]),
    (was_loose, [bolts()], "ok", []),
    (new, [symptom("crack")], "stop", ["stop_finding"]),
    (new, [symptom("broken_bolt")], "stop", ["stop_finding"]),
    (new, [symptom("broken_bolt"), ("service", {"task": "bolt_replacement"})], "attention", ["open_finding"]),
    (new, [symptom("other", detail="Smoke", stops=True)], "stop", ["stop_finding"]),
    (new, [reads("0.4"), symptom("noise")], "attention", [*OVERDUE, "open_finding"]),
    (noisy, [reads("0.4"), bolts()], "attention", ["open_finding"]),
    (second_hand, [reads("0.6", hours="9000"), bolts(hours="9000")], "ok", []),
    (second_hand, [reads("0.6", hours="9000")], "attention", ["bolt_check_overdue"]),
    (second_hand, [reads("0.6"), bolts()], "attention", ["meter_unread"]),
    (second_hand, [reads("3.5", baseline=True, hours="9000"), bolts()], "limit_reached", ["limit_reached"]),
    (loosened, [reads("0.4")], "ok", []),
    (loosened, [reads("2.3")], "attention", ["unconfirmed_limit"]),
    (new, [backlash("1.5")], "attention", ["open_finding"]),
    (with_backlash_limit, [backlash("1.5")], "ok", []),
    (by_manual, [SOUND], "attention", ["measurement_overdue", "quantity_missing"]),
    (by_manual, [SOUND, averages(CIRCULAR, *"5555")], "ok", []),
    (by_manual, [SOUND, averages(CIRCULAR, *"555")], "attention", ["measurement_overdue", "too_few_readings"]),
    (by_manual, [WORN, averages("Circular  Movement", *["14"] * 4)], "limit_reached", ["limit_reached"]),
    (half_tested, [SOUND], "ok", []),
    (half_tested, [WORN], "plan_replacement", ["plan_replacement"]),
    (revised, [SOUND], "ok", []),
    (revised, [WORN], "attention", ["unconfirmed_limit"]),
    (ungeared, [backlash("14")], "attention", ["gear_unjudged"]),
]


def entries_of(bearing, work):
    start = timezone.now() - timedelta(minutes=len(work))
    return [
        {
            "kind": kind,
            "payload": {"bearing": bearing.pk, MOMENTS[kind]: (start + timedelta(minutes=n)).isoformat(), **payload},
        }
        for n, (kind, payload) in enumerate(work)
    ]


@pytest.fixture
def offline(page):
    page.goto("/login/")
    return lambda pack, bearing, entries, days=0: page.evaluate(
        OFFLINE, [pack, bearing.pk, entries, build.days_ago(-days).isoformat()]
    )


def download(user):
    return build.api(user).get("/api/v1/field/pack/").json()


def send(user, entry):
    envelope = {"format": 1, "id": str(uuid4()), "made_by": user.pk, **entry}
    answer = build.api(user).post("/api/v1/field/records/", envelope)
    assert answer.status_code == 201, answer.json()
    return answer.json()


def test_offline_work_gives_the_servers_condition_and_causes(offline, planner, site):
    bearings = [given(planner, build.machine(planner, site, f"M{n}")) for n, (given, *_) in enumerate(CASES)]
    pack = download(planner)
    for bearing, (given, work, *wanted) in zip(bearings, CASES, strict=True):
        entries = entries_of(bearing, work)
        assert offline(pack, bearing, entries) == wanted, (given.__name__, work)
        answer = [send(planner, entry) for entry in entries][-1]
        assert [answer["condition"], sorted({one["code"] for one in answer["causes"]})] == wanted, work


def test_what_the_tablet_cannot_know_is_not_green(offline, planner, machine):
    bearing = was_loose(planner, machine)
    pack = download(planner)
    tight, measured = entries_of(bearing, [bolts(), reads("0.4")])
    assert offline(pack, bearing, [tight, measured], days=6) == ["ok", []]
    assert offline(pack, bearing, [tight, measured], days=8) == ["attention", ["server_to_judge"]]
    assert offline(pack, bearing, [tight | {"state": "refused"}]) == ["attention", ["bolts_loose"]]

    half_worn = entries_of(bearing, [bolts(), reads("1.9")])
    assert offline(pack, bearing, half_worn, days=1) == ["attention", ["server_to_judge"]]
    earlier = entries_of(bearing, [bolts(), reads("0.3", measured_at=build.days_ago(19.5).isoformat())])
    assert "server_to_judge" in offline(pack, bearing, earlier)[1]

    report_symptom(planner, bearing, kind="crack", found_at=timezone.now())
    assert offline(pack, bearing, [tight | {"answer": send(planner, tight)}, measured]) == ["stop", ["stop_finding"]]


def test_hard_use_that_runs_out_the_forecast_is_not_green(offline, planner, machine):
    bearing = build.bearing(planner, machine, installed_on=build.days_ago(100).date())
    for ago, value in ((99, "0.3"), (60, "0.9"), (20, "1.5")):
        build.measure(planner, bearing, value, ago=ago, baseline=ago == 99, hours=Decimal(100 - ago))
    check_bolts(planner, bearing, 20)
    pack = download(planner)
    usual, hard = (entries_of(bearing, [bolts(hours=hours)]) for hours in ("100", "400"))
    assert offline(pack, bearing, usual) == ["ok", []]
    assert offline(pack, bearing, hard) == ["attention", ["server_to_judge"]]
    assert "forecast_passed" in {one["code"] for one in send(planner, hard[0])["causes"]}
