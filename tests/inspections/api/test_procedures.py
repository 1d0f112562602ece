"""Wear tests from machines' manuals, through the API. Expected figures are the manuals', or worked out by hand."""

from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from fleet.models import Machine
from fleet.operations.verify import first_fault, first_faults
from inspections.condition.operations.stale import stale_statuses
from inspections.models import PointReading
from inspections.models.mail import Message
from inspections.models.procedures import Procedure, ProcedureVersion
from tests import build
from tests.build import days_ago
from tests.inspections.api.scene import DV_B, Ring, Yard, send
from tests.inspections.wear.manuals import (
    CATERPILLAR,
    CIRCULAR,
    MACGREGOR,
    MITSUBISHI,
    NATIONAL,
    VERTICAL,
    with_limit,
)

UNKNOWN = {"maker": "", "designation": "", "installed_on": None, "hours_at_installation": None}


@pytest.fixture
def yard(site, technician, planner, manager):
    yield Yard(site, technician, planner, manager)
    assert [fault for machine in Machine.objects.all() for fault in stale_statuses(machine)] == []


def following(yard, manual, ring=UNKNOWN):
    made = yard.ring(procedure=send(yard.planner, "procedures", **manual)["id"], **ring)
    made.points = manual["points"]
    return made


def read(ring, quantity, *values, others=None, ago=0, **options):
    """The values at the first point, and `others` at the rest."""
    rows = [{"point": name, "values_mm": others if at and others else values} for at, name in enumerate(ring.points)]
    body = {"quantity": quantity, "measured_at": days_ago(ago), "readings": rows}
    return ring.record("measurements", "technician", **body | options)


def revise(ring, expect=200, by=None, **changes):
    address = f"/api/v1/procedures/{ring.get()['procedure']}/"
    response = (by or ring.yard.planner).patch(address, {"reason": "New edition"} | changes)
    assert response.status_code == expect, response.content
    return response.json()


def wear(ring, *names):
    return tuple(ring.get()["wear"][name] for name in names or ("status", "wear_mm", "limit_mm"))


@pytest.fixture
def excavator(yard):
    """Sound and green."""
    ring = following(yard, CATERPILLAR)
    read(ring, VERTICAL, 1.5, 1.6, 1.7, ago=2)
    read(ring, CIRCULAR, 5, 5, 5, 5, ago=2)
    assert ring.state == "ok"
    return ring


def test_a_caterpillar_330d_with_an_unknown_ring_gets_its_verdicts(yard):
    machine = send(yard.planner, "machines", site=yard.site.pk, tag="EX-1", make="Caterpillar", model="330D")["id"]
    procedure = send(yard.planner, "procedures", **CATERPILLAR)["id"]
    unknown = {"installed_on": None, "hours_at_installation": None}
    ring = Ring(yard, send(yard.planner, "bearings", machine=machine, position="Swing", procedure=procedure, **unknown))
    ring.points = ["front"]
    assert wear(ring) == ("no_data", None, 3.0)

    taken = read(ring, VERTICAL, 2.8, 2.9, 3.05)
    assert taken["readings"] == [{"point": "front", "value_mm": 2.91667, "values_mm": [2.8, 2.9, 3.05]}]
    assert (taken["method"], taken["quantity"], taken["procedure_version"]) == (None, VERTICAL, 1)
    assert wear(ring) == ("plan_replacement", 2.91667, 3.0)

    read(ring, CIRCULAR, 13, 15, 13.5, 14.5)
    assert wear(ring, "status", "wear_mm", "limit_mm", "quantity") == ("limit_reached", 14, 13.5, CIRCULAR)
    assert "RENR9585-23" in wear(ring, "source")[0]
    assert "Circular movement has reached its limit." in Message.objects.latest("pk").text


def test_national_crane_takes_the_mean_at_each_point_and_then_the_worst(yard):
    ring = following(yard, NATIONAL)
    read(ring, "tilt", 2.3, 1.3, 1.5, others=[0.5, 0.5, 0.5], ago=1)
    assert wear(ring) == ("watch", 1.7, 2.2)
    read(ring, "tilt", 2.1, 2.2, 2.3, others=[0.5, 0.5, 0.5])
    assert wear(ring) == ("limit_reached", 2.2, 2.2)


def test_mitsubishi_counts_from_its_assumed_value_until_the_newbuilding_record_is_accepted(yard):
    ring = following(yard, MITSUBISHI)
    read(ring, "tilt", 2.0)
    assert (ring.state, wear(ring, "wear_mm", "reasons")) == ("ok", (1.4, ["baseline_assumed"]))
    interval = ring.task("wear_measurement")["interval"]
    assert (interval["hours"], interval["months"], "AS-DC08-003" in interval["calendar_source"]) == (None, 6, True)
    record = read(ring, "tilt", 0.3, ago=3000, baseline=True)
    send(yard.planner, "baselines", measurement=record["id"], source="Newbuilding record")
    assert wear(ring, "wear_mm", "reasons") == (1.7, [])
    read(ring, "tilt", 3.3)
    assert wear(ring) == ("limit_reached", 3.0, 3.0)


def test_an_assumed_value_that_hides_a_watch_needs_a_manager(yard):
    ring = following(yard, MITSUBISHI)
    read(ring, "tilt", 2.5)
    assert ring.state == "attention unconfirmed_assumed_baseline"
    ring.rule()
    assert ring.state == "ok"


def test_macgregor_has_two_limits_and_a_coarser_gauge(yard):
    ring = following(yard, MACGREGOR)
    read(ring, "difference a", 0.8, gauge_resolution_mm=0.1, ago=2)
    read(ring, "Difference B", 4.0, gauge_resolution_mm=0.1, ago=2)
    assert (ring.state, wear(ring, "provisional", "quantity")) == ("ok", (False, "Difference B"))
    read(ring, "Difference B", 4.0, gauge_resolution_mm=0.5, ago=1)
    assert ring.state == "attention gauge_coarse"
    read(ring, "Difference A", 1.5, others=[0.8])
    assert wear(ring, "status", "point") == ("limit_reached", "forward")


def test_the_test_is_complete_only_with_every_quantity_and_is_as_old_as_the_oldest(yard):
    ring = following(yard, CATERPILLAR)
    read(ring, VERTICAL, 1.5, 1.5, 1.5, ago=1)
    assert "quantity_missing" in ring.state
    assert (ring.task("wear_measurement")["last_done_on"], wear(ring, "provisional")) == (None, (True,))
    read(ring, CIRCULAR, 5, 5, 5, 5, ago=400)
    assert ring.state == "attention measurement_overdue"
    read(ring, CIRCULAR, 5, 5, 5, 5)
    assert ring.state == "ok"


def test_too_few_readings_are_judged_but_earn_no_green(excavator):
    assert read(excavator, VERTICAL, 1.6, ago=1)["too_few_readings"]
    assert excavator.state == "attention too_few_readings"
    read(excavator, CIRCULAR, 0, readings=[{"point": "front", "value_mm": 14}])
    assert wear(excavator) == ("limit_reached", 14, 13.5)


def test_a_slipped_decimal_point_is_not_averaged_into_green(excavator):
    assert read(excavator, VERTICAL, 0.29, 2.9, 3.05, ago=1)["readings_far_apart"]  # the mean is 69 % of 3.0 mm
    assert excavator.state == "attention readings_far_apart"
    assert not read(excavator, VERTICAL, 1.3, 2.8, 2.2)["readings_far_apart"]  # exactly half the limit apart
    assert excavator.state == "ok"


def test_a_makers_method_closes_the_task_only_from_before_the_procedure(yard, time_machine):
    ring = yard.ring()
    ring.measure(0.3, ago=10)
    done_on = ring.task("wear_measurement")["last_done_on"]
    ring.correct(procedure=send(yard.planner, "procedures", **NATIONAL)["id"])
    time_machine.move_to(timezone.now() + timedelta(days=2))
    ring.measure(0.3)
    assert (ring.state, ring.task("wear_measurement")["last_done_on"]) == ("attention quantity_missing", done_on)


def test_the_manual_governs_and_a_looser_limit_is_marked_and_needs_a_manager(yard):
    ring = following(yard, CATERPILLAR, DV_B)
    read(ring, CIRCULAR, 6, 6, 6, 6)  # this is no tilt, so the maker's 1.5 mm says nothing of it
    read(ring, VERTICAL, 1.0, 1.0, 1.0, ago=1)
    assert (ring.state, wear(ring, "looser_than_maker")) == ("ok", (True,))
    assert "the limit was 1.50 mm" in Message.objects.first().text.replace("\xa0", " ")
    read(ring, VERTICAL, 1.6, 1.6, 1.6)
    assert (ring.state, wear(ring)) == ("attention unconfirmed_limit", ("ok", 1.6, 3.0))
    ring.rule(by="planner", expect=403)
    ring.rule()
    assert ring.state == "ok"
    revise(ring, steps="Park on level ground.")
    assert ring.state == "ok"


def test_a_change_makes_a_version_and_old_measurements_keep_theirs(excavator, yard):
    old = read(excavator, VERTICAL, 2.8, 2.8, 2.8)
    assert "reason" in revise(excavator, 400, reason="", steps="Other")
    new = revise(excavator, quantities=with_limit(CATERPILLAR, 5))
    assert (new["version"], new["reason"], new["created_by"], new["points"]) == (2, "New edition", "planner", ["front"])
    assert revise(excavator, model="330D")["version"] == 2
    assert (excavator.state, wear(excavator)) == ("attention unconfirmed_limit", ("ok", 2.8, 5))
    kept = yard.planner.get(f"/api/v1/measurements/{old['id']}/").json()
    assert (kept["procedure_version"], kept["verdict"]["limit_mm"]) == (1, 3.0)
    versions = yard.technician.get(f"/api/v1/procedures/{new['id']}/versions/").json()["results"]
    assert [version["quantities"][0]["limit_mm"] for version in versions] == [5, 3]
    assert "Reason for this version: New edition" in Message.objects.latest("pk").text
    excavator.rule()
    assert excavator.state == "ok"


def swap(ring):
    ring.correct(procedure=send(ring.yard.planner, "procedures", **CATERPILLAR | LOOSER)["id"])


def void_a_stricter_one(ring):
    [first] = ring.yard.planner.get("/api/v1/given-procedures/").json()["results"]
    swap(ring)
    ring.void("given-procedures", first)


def rename(ring):
    revise(ring, quantities=[CATERPILLAR["quantities"][0] | {"name": "lift"}])
    read(ring, "lift", 1, 1, 1)


LOOSER = {"quantities": with_limit(CATERPILLAR, 9)}
WAYS_OUT = {
    "another procedure": swap,
    "voiding": void_a_stricter_one,
    "renaming": rename,
    "dropping": lambda ring: revise(ring, quantities=CATERPILLAR["quantities"][1:]),
    "respelling": lambda ring: revise(ring, quantities=[LOOSER["quantities"][0] | {"name": "VerticalMovement"}]),
    "an increase": lambda ring: revise(
        ring, quantities=[CATERPILLAR["quantities"][0] | {"kind": "increase", "assumed_mm": 2}]
    ),
}


@pytest.mark.parametrize("change", WAYS_OUT.values(), ids=WAYS_OUT)
def test_no_change_of_procedure_turns_a_worn_ring_green_without_a_manager(excavator, change):
    read(excavator, VERTICAL, 3.1, 3.1, 3.1, ago=1)
    change(excavator)
    assert excavator.state.startswith("attention unconfirmed_")
    excavator.rule()
    assert excavator.state == "ok"


def test_taking_the_procedure_away_hides_nothing(yard):
    ring = following(yard, NATIONAL, {})
    read(ring, "tilt", 2.2, 2.2, 2.2, ago=1)
    ring.correct(procedure=None)
    ring.measure(0.3)
    assert (ring.get()["procedure"], ring.state) == (None, "attention unconfirmed_limit")


def test_dropping_a_half_worn_point_needs_a_manager(yard):
    ring = following(yard, NATIONAL)
    read(ring, "tilt", 1.2, 1.2, 1.2, others=[0.5, 0.5, 0.5])
    revise(ring, points=list("2345678"))
    assert ring.state == "attention unconfirmed_dropped_point"
    ring.rule()
    revise(ring, steps="Level the crane.")
    assert ring.state == "ok"


def test_a_voided_measurement_counts_until_that_quantity_is_measured_again(excavator):
    excavator.void("measurements", read(excavator, CIRCULAR, 14, 14, 14, 14, ago=1))
    read(excavator, VERTICAL, 1.6, 1.6, 1.6)
    assert excavator.state == "attention unconfirmed_voided_measurement"
    read(excavator, CIRCULAR, 5, 5, 5, 5)
    assert excavator.state == "ok"


def next_ring(ring, **fields):
    body = {"machine": ring.machine, "position": "Slew", "installed_on": ring.yard.site.today()}
    new = Ring(ring.yard, send(ring.yard.planner, "bearings", **body, hours_at_installation=0, **fields))
    new.points = ring.points
    return new


def test_the_procedure_stays_with_the_position_even_if_revised_while_that_is_empty(yard):
    ring = following(yard, NATIONAL, DV_B)
    ring.retire()
    revise(ring, quantities=with_limit(NATIONAL, 2.0))
    new = next_ring(ring, **DV_B)
    read(new, "tilt", 0.4, 0.4, 0.4)
    assert (new.get()["procedure_version"], wear(new)) == (2, ("ok", 0.4, 2.0))


def test_on_another_type_the_stricter_limit_applies_until_a_planner_gives_it_again(yard):
    ring = following(yard, NATIONAL)
    ring.retire()
    new = next_ring(ring, **DV_B)
    read(new, "tilt", 0.4, 0.4, 0.4)
    assert wear(new, "limit_mm", "basis") == (1.5, "published")
    new.record("given-procedures", procedure=new.get()["procedure"])
    assert wear(new, "limit_mm", "basis") == (2.2, "entered")


def test_it_is_given_to_every_machine_of_the_model_at_the_planners_sites(yard, outsider, other_site):
    rings = [yard.ring() for _ in range(3)]
    abroad = build.bearing(outsider, build.machine(outsider, other_site))
    for pk, model in zip(
        [*(ring.machine for ring in rings), abroad.machine_id], ["330D", "330-d", "336D", "330D"], strict=True
    ):
        Machine.objects.filter(pk=pk).update(make="CATERPILLAR", model=model)
    procedure = send(yard.planner, "procedures", **CATERPILLAR)["id"]
    assert send(yard.planner, f"procedures/{procedure}/give", 200) == {"bearings": [rings[0].id, rings[1].id]}
    assert send(yard.planner, f"procedures/{procedure}/give", 200) == {"bearings": []}
    send(yard.planner, f"procedures/{procedure}/give", 404, bearings=[abroad.pk])


def test_nobody_changes_a_procedure_that_another_site_follows(yard, admin, outsider, other_site):
    procedure = send(build.api(admin), "procedures", **NATIONAL)["id"]
    ring = yard.ring(procedure=procedure)
    revise(ring, 403, by=build.api(outsider), quantities=with_limit(NATIONAL, 9))
    assert revise(ring, steps="Ours alone so far")["version"] == 2


def test_intervals_give_way_to_the_bearings_own_and_a_site_only_shortens_them(yard):
    jlg = [{"task": "bolt_check", "hours": 600}, {"task": "first_bolt_check", "hours": 50}]
    ring = yard.ring(bolts_checked=False, procedure=send(yard.planner, "procedures", **NATIONAL, intervals=jlg)["id"])
    assert ring.task("bolt_check")["due_hours"] == 50
    ring.check_bolts()
    send(yard.planner, "intervals", site=yard.site.pk, task="bolt_check", hours=900, months=3, source="Site rule")
    assert [ring.task("bolt_check")["interval"][name] for name in ("hours", "months")] == [600, 3]
    ring.record("intervals", task="bolt_check", hours=700, source="Letter")
    assert ring.task("bolt_check")["due_hours"] == 700


def test_a_quantity_is_forecast(yard):
    ring = following(yard, MITSUBISHI)
    for ago, value in ((200, 1.0), (100, 1.2), (0, 1.4)):
        read(ring, "tilt", value, ago=ago)
    # 2.2 mm are left, at 0.2 mm in 100 days.
    assert wear(ring, "expected_on") == (str(yard.site.today() + timedelta(days=1100)),)


def test_a_measurement_sent_again_after_a_revision_is_the_same_one(excavator):
    same = {"id": uuid4(), "measured_at": days_ago(1)}
    read(excavator, VERTICAL, 1.5, 1.6, 1.7, **same)
    revise(excavator, quantities=[CATERPILLAR["quantities"][0] | {"name": "Vertical Movement", "repeats": 5}])
    assert read(excavator, VERTICAL, 1.5, 1.6, 1.7, expect=200, **same)["procedure_version"] == 1
    read(excavator, VERTICAL, 1.6, 1.6, 1.6, expect=409, **same)
    late = read(excavator, CIRCULAR, 14, 14, 14, 14)  # from a tablet that still has the first version
    assert (late["procedure_version"], "unconfirmed_limit" in excavator.state) == (1, True)


@pytest.mark.parametrize(
    "tamper",
    [
        lambda: PointReading.objects.filter(raw="1.5 1.6 1.7").update(raw="1.6 1.6 1.6"),
        lambda: ProcedureVersion.objects.update(
            quantity_rows=[{"name": VERTICAL, "kind": "absolute", "limit_mm": "9"}]
        ),
    ],
    ids=["raw readings", "the limit"],
)
def test_the_chain_covers(site, technician, planner, manager, tamper):
    ring = following(Yard(site, technician, planner, manager), CATERPILLAR)
    read(ring, VERTICAL, 1.5, 1.6, 1.7)
    assert first_faults(Machine.objects.all()) == []
    tamper()
    assert "was altered" in first_fault(Machine.objects.get()).what


def quantity(**changes):
    return {"quantities": [NATIONAL["quantities"][0] | changes]}


@pytest.mark.parametrize(
    "bad",
    [
        *({"source": " "}, {"model": ";"}, {"points": []}, {"points": ["A", "a"]}, {"gauge_resolution_mm": 0}),
        *({"quantities": []}, {"quantities": NATIONAL["quantities"] * 2}, {"steps": "x" * 5001}),
        *(quantity(limit_mm=0), quantity(limit_mm=51), quantity(repeats=0), quantity(repeats=11), quantity(name="")),
        *(quantity(kind="ratio"), quantity(assumed_mm=1), quantity(kind="increase", assumed_mm=-1)),
        *({"intervals": [{"task": "bolt_check"}]}, {"intervals": [{"task": "wash", "months": 1}]}),
        {"intervals": [{"task": "bolt_check", "hours": -1}]},
    ],
)
def test_a_bad_procedure_is_refused_by_field(api, bad):
    assert send(api, "procedures", 400, **NATIONAL | bad).keys() == bad.keys()
    assert not Procedure.objects.exists()


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        ({"quantity": "sideways"}, "quantity"),
        ({"method": "tilting_clearance"}, "quantity"),
        ({"quantity": None}, "method"),
        *(({"readings": [{"point": "front", "values_mm": values}]}, "readings") for values in ([], [-1], [1] * 11, 3)),
        ({"readings": [{"point": "front"}]}, "readings"),
        ({"readings": [{"point": "front", "values_mm": [1], "value_mm": 1}]}, "readings"),
    ],
)
def test_a_bad_measurement_is_refused_by_field(yard, bad, field):
    body = {"quantity": VERTICAL, "measured_at": days_ago(0), "readings": [{"point": "front", "value_mm": 1}]}
    assert list(following(yard, CATERPILLAR).record("measurements", expect=400, **body | bad)) == [field]


def test_starting_points_are_suggested_and_judge_nothing(api):
    [found] = api.get("/api/v1/procedures/starting-points/?make=cat&model=336D+L").json()["results"]
    assert [(one["limit_mm"], one["repeats"]) for one in found["quantities"]] == [(3.0, 3), (13.5, 4)]
    assert "Circular movement: Method not read" in found["doubts"]
    assert api.get("/api/v1/procedures/").json()["results"] == []


def test_replacing_the_ring_keeps_the_procedure_and_starts_its_wear_afresh(yard):
    ring = following(yard, NATIONAL, {})
    read(ring, "tilt", 2.2, 2.2, 2.2, ago=1)
    new = ring.replace()
    assert (new.get()["procedure"], wear(new)) == (ring.get()["procedure"], ("no_data", None, 2.2))
    other = send(yard.planner, "procedures", **CATERPILLAR)["id"]
    assert new.replace(maker="", designation="", procedure=other).get()["procedure"] == other
