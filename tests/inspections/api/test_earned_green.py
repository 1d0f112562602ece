"""The ordinary ways to a false green, the sound rings that must stay green, and what clears each cause."""

from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from fleet.models import Machine
from inspections.condition.operations.stale import stale_statuses
from inspections.models.mail import Message
from tests import build
from tests.build import days_ago
from tests.inspections.api.scene import AXIAL, DV_B, LIEBHERR, TILTING, Yard, send

ALL_BOLTS = {"outer": list(range(1, 29)), "inner": list(range(1, 29))}
GREEN = "ok"


@pytest.fixture
def yard(site, technician, planner, manager):
    yield Yard(site, technician, planner, manager)
    assert [fault for machine in Machine.objects.all() for fault in stale_statuses(machine)] == []


@pytest.fixture(params=[1, -1], ids=["in order", "reversed"])
def arrive(request):
    """Takes steps, and gives their results in the order written."""
    return lambda *steps: [step() for step in steps[:: request.param]][:: request.param]


@pytest.fixture
def wait(time_machine):
    return lambda days: time_machine.move_to(timezone.now() + timedelta(days=days))


@pytest.fixture
def ring(yard):
    """New, sound and green, with a baseline of 0.30 mm."""
    ring = yard.ring(serial="SN-0417")
    ring.measure(0.3, ago=19, baseline=True)
    assert ring.state == GREEN
    return ring


def test_a_sound_new_ring_stays_green_for_years(ring, wait):
    for reading in (0.45, 0.5, 0.52, 0.6, 0.59, 0.66):
        wait(170)
        ring.measure(reading)
        ring.check_bolts()
        assert ring.state == GREEN


@pytest.mark.parametrize("called_baseline", [False, True])
@pytest.mark.parametrize("registered", [{"age": 3000}, {"fitted_new": False}])
def test_a_sound_second_hand_ring_is_green_and_provisional(yard, registered, called_baseline):
    ring = yard.ring(**registered)
    ring.measure(0.9, 0.8, baseline=called_baseline)
    wear = ring.get()["wear"]
    assert (ring.state, wear["provisional"], wear["wear_mm"]) == (GREEN, True, 0.9)
    ring.record("baselines", method=TILTING, assumed_mm=0.2, source="Certificate")
    assert (ring.state, ring.get()["wear"]["wear_mm"]) == (GREEN, 0.7)


def test_paperwork_that_hides_nothing_needs_no_manager(ring):
    ring.limit(3.0)
    ring.void("measurements", ring.measure(0.5))
    ring.correct(installed_on=days_ago(25).date(), serial="SN-0418")
    assert ring.state == GREEN
    ring.rule(expect=400)


def test_all_bolts_loose_stop_even_a_new_joint(yard, arrive):
    ring = yard.ring(bolts_checked=False)
    arrive(lambda: ring.measure(0.3, baseline=True), lambda: ring.check_bolts(ALL_BOLTS, ago=2))
    assert ring.state == "stop bolts_stop"
    ring.check_bolts()
    assert ring.state == "stop bolts_stop"


def test_old_loose_bolts_that_a_check_has_overtaken_raise_nothing(yard, arrive):
    ring = yard.ring(400, bolts_checked=False)
    ring.measure(0.3)
    arrive(lambda: ring.check_bolts(ALL_BOLTS, ago=30), ring.check_bolts)
    assert ring.state == GREEN


def test_one_loose_bolt_brings_the_next_check_forward(ring):
    ring.check_bolts({"outer": [5]})
    interval = ring.task("bolt_check")["interval"]
    assert (ring.state, interval["hours"], interval["months"]) == ("attention bolts_loose", 50, 1)
    ring.check_bolts()
    assert ring.state == GREEN


def test_a_lifted_stop_covers_only_that_check(ring):
    ring.check_bolts({"outer": [28, 1, 2]})
    ring.rule("stop_lifted", "planner")
    assert ring.state == "attention bolts_loose"
    ring.check_bolts({"inner": [4, 5, 6]})
    assert ring.state == "stop bolts_stop"


def test_new_bolts_end_the_stop_and_a_check_makes_it_green(ring):
    ring.check_bolts(ALL_BOLTS)
    ring.check_bolts(task="bolt_replacement")
    assert ring.state == "attention bolts_loose"
    ring.check_bolts()
    assert ring.state == GREEN


def test_a_voided_stop_needs_a_manager(ring):
    ring.void("services", ring.check_bolts(ALL_BOLTS))
    ring.void("findings", ring.report("crack"))
    ring.check_bolts()
    assert ring.state == "attention unconfirmed_voided_bolts unconfirmed_voided_stop"
    ring.rule()
    assert ring.state == GREEN


def test_one_confirmation_covers_several_voided_bolt_checks(ring):
    for bolt in (3, 9):
        ring.void("services", ring.check_bolts({"outer": [bolt]}))
    ring.rule()
    assert ring.state == GREEN


@pytest.mark.parametrize(("kind", "stops"), [("crack", False), ("broken_bolt", False), ("other", True)])
def test_findings_that_stop_are_closed_by_a_planner(yard, ring, kind, stops):
    closing = {"finding": ring.report(kind, detail="Seen", stops=stops)["id"], "note": "Mended", "closes": True}
    assert ring.state == "stop stop_finding"
    assert Message.objects.filter(bearing=ring.id, alarm="stop").exists()
    send(yard.technician, "follow-ups", expect=403, **closing)
    send(yard.planner, "follow-ups", **closing)
    assert ring.state == GREEN


@pytest.mark.parametrize(("kind", "still_due"), [("noise", False), ("wear_pin", True), ("metal_in_grease", True)])
def test_a_symptom_calls_for_an_inspection(yard, ring, kind, still_due):
    finding, due = ring.report(kind), "attention bolt_check_overdue measurement_overdue"
    assert ring.state == f"{due} open_finding"
    send(yard.technician, "follow-ups", finding=finding["id"], note="Looked", closes=True)
    assert ring.state == (due if still_due else GREEN)
    ring.measure(0.3)
    ring.check_bolts()
    assert ring.state == GREEN


def test_limit_reached_outranks_stop(ring):
    ring.report("crack")
    ring.measure(2.9)
    assert ring.state == "limit_reached limit_reached stop_finding"


def test_a_worn_ring_cannot_call_its_wear_a_baseline(yard):
    ring = yard.ring(30)
    baseline = ring.measure(3.5, 3.5, baseline=True)
    assert ring.state == "limit_reached limit_reached"
    send(yard.planner, "baselines", measurement=baseline["id"], source="Looks new")
    assert ring.state == "attention unconfirmed_accepted_baseline"


def test_a_serial_number_keeps_its_wear_until_a_rebuild(yard, ring, arrive):
    *_, refitted = arrive(lambda: ring.measure(2.9, ago=5), ring.retire, lambda: yard.ring(0, serial="sn 0417"))
    assert refitted.state == "limit_reached earlier_fitting"
    refitted.measure(0.3, baseline=True)
    assert refitted.state == "limit_reached earlier_fitting"
    rebuild = refitted.rule("rebuild")
    assert refitted.state == GREEN
    refitted.void("rulings", rebuild)
    refitted.correct(serial="0417 B")
    assert refitted.state == "attention unconfirmed_registration"


def test_a_ring_retired_with_an_open_crack_is_not_green_elsewhere(yard, ring, arrive):
    *_, refitted = arrive(lambda: ring.report("crack"), ring.retire, lambda: yard.ring(0, serial="sn 0417"))
    refitted.measure(0.3)
    assert refitted.state == "attention worn_namesake"
    refitted.rule("rebuild")
    assert refitted.state == GREEN


def test_closing_a_crack_with_the_replacement_does_not_mend_the_ring(yard, ring):
    crack = ring.report("crack")
    ring.retire()
    send(yard.planner, "follow-ups", finding=crack["id"], closes=True, note="Ring replaced")
    refitted = yard.ring(0, serial="SN-0417")
    refitted.measure(0.3)
    assert refitted.state == "attention worn_namesake"


def test_axial_wear_does_not_start_again_on_another_machine(yard, ring):
    ring.gap(12, ago=15, baseline=True)
    ring.gap(10.6, ago=5)  # 1.4 of 2.0 mm
    ring.retire()
    refitted = yard.ring(0, serial="SN-0417")
    baseline = refitted.gap(10.6, baseline=True)
    send(yard.planner, "baselines", measurement=baseline["id"], source="As fitted")
    assert refitted.state == GREEN
    refitted.gap(9.9)
    assert refitted.state == "attention unconfirmed_accepted_baseline"


@pytest.mark.parametrize(
    ("bad_news", "state"),
    [
        (lambda old: old.measure(3.5, ago=1), "attention misfiled"),
        (lambda old: old.check_bolts({"outer": [3]}, ago=1), "attention misfiled"),
        (lambda old: old.report("crack"), "stop misfiled"),
        (lambda old: old.measure(0.4, ago=1), GREEN),
    ],
)
def test_bad_news_on_the_replaced_ring_counts_for_the_running_one(ring, bad_news, state):
    running = ring.replace(installed_on=days_ago(10).date())
    running.measure(0.3, ago=9, baseline=True)
    bad_news(ring)
    assert running.state == state
    running.measure(0.3)
    running.check_bolts()
    assert running.state == (state if state.startswith("stop") else GREEN)


def test_a_check_saved_in_parts_counts_as_one(ring):
    ring.check_bolts({"outer": [1, 3, 5]})
    ring.check_bolts({"outer": [15, 17, 19]})  # 6 of 28 in all
    assert ring.state.startswith("stop bolts_stop")


def test_renumbering_the_worn_fitting_does_not_free_the_refitted_ring(yard, ring):
    ring.measure(2.9, ago=5)
    ring.retire()
    refitted = yard.ring(0, serial="sn 0417")
    refitted.measure(0.3)
    ring.correct(serial="SN-0999")
    assert refitted.state == "attention worn_namesake"
    refitted.rule("rebuild")
    assert refitted.state == GREEN


def test_two_rings_with_one_serial_are_green_until_one_shows_wear(yard, ring):
    twin = yard.ring(serial="SN0417")
    twin.measure(0.3)
    assert [(one.state, one.get()["serial_in_use_twice"]) for one in (ring, twin)] == [(GREEN, True)] * 2
    ring.measure(2.9)
    assert twin.state == "attention worn_namesake"


def test_a_method_with_no_limit_judges_nothing(yard, arrive):
    ring = yard.ring(1500, **DV_B)
    arrive(lambda: ring.gap(12, ago=1499, baseline=True), lambda: ring.gap(7))
    assert ring.state.startswith("no_limit")
    ring.measure(0.3, ago=1499, baseline=True)
    assert ring.state == "attention measurement_overdue method_unjudged"
    ring.rule("trend_only", "planner", subjects=[AXIAL])
    assert ring.state == "attention measurement_overdue"
    ring.measure(0.4)
    assert ring.state == GREEN


def test_a_shrinking_gap_is_wear_without_a_baseline(ring, arrive):
    arrive(lambda: ring.gap(12, ago=10), lambda: ring.gap(8))
    assert ring.state == "limit_reached limit_reached"
    ring.rule("trend_only", "planner", subjects=[AXIAL])
    assert ring.state == "limit_reached limit_reached"
    ring.record("measuring-plans", method=AXIAL, points=list("1234"), gauge_grows=True)
    assert ring.state == "attention unconfirmed_plan"


def test_moving_the_installation_date_up_needs_a_manager(yard, arrive):
    ring = yard.ring(2000)
    ring.measure(1.2, 1.2, ago=10, baseline=True)
    arrive(lambda: ring.measure(2.7, 1.2), lambda: ring.correct(installed_on=days_ago(20).date()))
    assert ring.state == "attention unconfirmed_registration"
    ring.rule()
    assert ring.state == GREEN


def test_voiding_the_first_of_two_baselines_needs_a_manager(yard, arrive):
    ring = yard.ring()
    first = ring.measure(0.1, ago=19, baseline=True)
    ring.measure(1.0, ago=18, baseline=True)
    arrive(lambda: ring.measure(2.7, ago=1), lambda: ring.void("measurements", first))
    ring.measure(2.7)
    assert ring.state == "attention unconfirmed_voided_baseline"
    ring.rule()
    assert ring.state == GREEN


def test_a_voided_measurement_counts_until_one_is_taken_later(ring, arrive):
    at = days_ago(5)
    arrive(
        lambda: ring.void("measurements", ring.measure(2.9, measured_at=at)), lambda: ring.measure(0.4, measured_at=at)
    )
    assert ring.state == "attention unconfirmed_voided_measurement"
    ring.measure(0.4, ago=1, readings=[{"point": "2", "value_mm": 0.3}])
    assert ring.state == "attention point_missing unconfirmed_voided_measurement"
    ring.measure(0.4)
    assert ring.state == GREEN


def test_15_for_one_and_a_half_needs_a_manager(ring, arrive):
    arrive(lambda: ring.limit(15), lambda: ring.measure(2.9))
    assert ring.state == "attention unconfirmed_limit"
    confirmation = ring.rule()
    assert ring.state == GREEN
    ring.void("rulings", confirmation)
    assert ring.state == "attention unconfirmed_limit"


def test_a_confirmation_in_advance_covers_only_its_decision(ring):
    ring.rule(subjects=[ring.limit(4)["id"]])
    ring.measure(2.9)
    assert ring.state == GREEN
    ring.limit(40)
    assert ring.state == "attention unconfirmed_limit"
    ring.rule(subjects=[str(uuid4())], expect=400)


def test_two_changes_cannot_hide_wear_between_them(ring):
    ring.limit(15)
    ring.void("measurements", ring.measure(2.9))
    assert ring.state == "attention unconfirmed_limit unconfirmed_voided_measurement"


def test_dropping_a_half_worn_point_needs_a_manager(ring, arrive):
    arrive(lambda: ring.measure(1.6), lambda: ring.record("measuring-plans", method=TILTING, points=list("234")))
    assert ring.state == "attention unconfirmed_dropped_point"
    ring.rule()
    assert ring.state == GREEN


def test_many_bearings_are_confirmed_together_or_not_at_all(yard, ring, outsider):
    worn = [yard.ring(), yard.ring()]
    for one in worn:
        one.limit(5)
        one.measure(2.9)
    body = {"bearings": [one.id for one in worn], "note": "The manual says 5 mm"}
    send(yard.planner, "rulings/confirm", expect=403, **body)
    send(build.api(outsider), "rulings/confirm", expect=404, **body)
    send(yard.manager, "rulings/confirm", expect=400, bearings=[worn[0].id, ring.id], note="All")
    assert [one.state for one in worn] == ["attention unconfirmed_limit"] * 2
    assert len(send(yard.manager, "rulings/confirm", **body)) == 2
    assert [one.state for one in worn] == [GREEN] * 2
    send(yard.manager, "rulings/confirm", expect=400, **body)


@pytest.mark.parametrize(
    ("kind", "too_low", "enough", "subjects"),
    [
        ("confirmation", "planner", "manager", []),
        ("rebuild", "planner", "manager", []),
        ("stop_lifted", "technician", "planner", []),
        ("trend_only", "technician", "planner", ["backlash"]),
    ],
)
def test_a_ruling_needs_its_role_and_a_note_and_is_stored_once(yard, ring, kind, too_low, enough, subjects):
    yard.ring(900, serial="SN-0417").retire()
    ring.void("measurements", ring.measure(2.9))
    ring.check_bolts(ALL_BOLTS)
    body = {"id": str(uuid4()), "subjects": subjects}
    ring.rule(kind, too_low, expect=403, **body)
    ring.rule(kind, enough, expect=400, note=" ", **body)
    assert ring.rule(kind, enough, **body) == ring.rule(kind, enough, expect=200, **body)
    ring.rule(kind, enough, expect=409, note="Something else", **body)


def test_no_interval_keeps_it_green_beyond_24_months(ring, wait):
    for task in ("wear_measurement", "bolt_check"):
        ring.record("intervals", task=task, months=120, source="Hope")
    wait(700)
    assert ring.state == GREEN
    wait(35)
    assert ring.state == "attention bolt_check_overdue measurement_overdue"


def test_a_lay_up_excuses_only_the_meter_and_only_while_it_stands(yard, ring, wait):
    send(yard.planner, "lay-ups", machine=ring.machine, since=days_ago(2).date(), reason="No work")
    wait(40)
    assert ring.state == GREEN
    send(yard.technician, "meter-readings", machine=ring.machine, read_at=days_ago(0), hours=25)
    wait(40)
    assert ring.state == "attention meter_unread"
    wait(1000)
    assert "measurement_overdue" in ring.state


def test_a_missed_interval_moves_with_the_machine_and_the_new_site_is_told(yard, planner, technician, other_site):
    ring, host = yard.ring(200), build.person("planner", other_site, name="host")
    for person in (planner, technician):
        person.sites.add(other_site)
    ring.measure(0.3, ago=120)
    send(yard.planner, "intervals", site=yard.site.pk, task="wear_measurement", months=3, source="Class")
    assert yard.planner.patch(f"/api/v1/machines/{ring.machine}/", {"site": other_site.pk}).status_code == 200
    assert (ring.state, ring.task("wear_measurement")["status"]) == ("attention measurement_overdue", "overdue")
    assert Message.objects.filter(bearing=ring.id, key__endswith=f":{host.pk}").exists()


@pytest.mark.parametrize("successor", [{}, DV_B])
def test_a_strict_limit_and_interval_stay_with_the_position(ring, successor):
    ring.limit(1.0)
    ring.record("intervals", task="wear_measurement", months=3, source="Manual")
    new = ring.replace(**successor)
    ring.correct(position="Slew (old ring)")
    assert new.task("wear_measurement")["interval"]["months"] == 3
    new.measure(0.3, baseline=True)
    assert new.measure(1.3)["verdict"]["status"] == "limit_reached"


def test_a_loose_limit_does_not_pass_to_another_type(ring):
    ring.limit(2.0)
    assert ring.replace(**DV_B).measure(1.5)["verdict"]["limit_mm"] == 1.5


def test_replacing_the_ring_does_not_bury_a_superseded_limit(ring):
    ring.limit(1.0)
    ring.limit(10)
    new = ring.replace()
    new.measure(1.3)
    assert new.state == "attention unconfirmed_limit"


def test_a_jump_in_wear_is_overdue_within_weeks(yard, arrive, wait):
    ring = yard.ring(450)
    ring.measure(0.3, ago=449, baseline=True)
    arrive(lambda: ring.measure(0.6, ago=91), lambda: ring.measure(2.2))
    assert ring.state == GREEN
    wait(33)
    ring.check_bolts()
    assert ring.state == "attention forecast_passed measurement_overdue"


def test_backlash_with_no_limit_is_not_green(yard, arrive):
    ring = yard.ring(**LIEBHERR)
    ring.measure(0.3)
    ring.record("condition-checks", "technician", kind="backlash", checked_at=days_ago(1), value_mm=14)
    assert ring.state == "attention gear_unjudged"
    limit = {"kind": "backlash", "limit_mm": 3, "source": "Manual", "id": str(uuid4())}
    ring.record("gear-limits", "technician", expect=403, **limit)
    ring.record("gear-limits", **limit)
    ring.record("gear-limits", expect=200, **limit)
    assert ring.state == "attention gear_over_limit"
    arrive(
        lambda: ring.record("condition-checks", "technician", kind="backlash", checked_at=days_ago(0), value_mm=2.5),
        lambda: ring.record("gear-limits", kind="backlash", limit_mm=2.5, source="Manual"),
    )
    assert ring.state == GREEN


def test_zero_play_everywhere_is_a_gauge_that_does_not_move(yard):
    ring = yard.ring(900)
    ring.measure(0, 0, ago=1)
    assert ring.state == "check_reading gauge_still"
    ring.measure(0.4)
    assert ring.state == GREEN
