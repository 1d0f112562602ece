"""A machine manual's wear test on the tablet, with no signal."""

from playwright.sync_api import expect

from inspections.models import Measurement
from inspections.wear.operations.procedures import create_procedure, give_procedure
from tests import build
from tests.browser.driving import log_in
from tests.browser.field import screens
from tests.browser.field.screens import tap
from tests.browser.field.test_visit import assert_usable, see
from tests.inspections.wear.manuals import CATERPILLAR

UNKNOWN = {"maker": "", "designation": "", "installed_on": None, "hours_at_installation": None}


def excavator(planner, machine):
    bearing = build.bearing(planner, machine, **UNKNOWN)
    give_procedure(planner, bearing, procedure=create_procedure(planner, **CATERPILLAR, steps="Lift the front."))
    return bearing


def raw_readings():
    taken = Measurement.objects.not_voided().order_by("measured_at")
    return [(one.quantity, one.readings.get().raw, one.status) for one in taken]


def test_a_caterpillar_330d_gets_its_verdicts_offline_and_the_server_agrees(tablet, technician, planner, machine):
    bearing = excavator(planner, machine)
    tablet.log_in(technician)
    tablet.set_signal(False)
    page = tablet.page
    screens.open_machine(page, machine)
    screens.enter_meter(page, "13900")
    screens.open_task(page, bearing, "wear_measurement")
    see(page, "Lift the front.")
    screens.type_readings(page, ["2.8", "2.9", "3.05"])
    see(page, "Reading 3 of 3")
    screens.review(page)
    see(page, "Mean of 2.80 / 2.90 / 3.05")
    expect(page.get_by_text("far apart")).to_have_count(0)
    screens.save(page)
    expect(page.locator(".verdict")).to_have_text("Plan replacement")
    see(page, "Circular movement has not been measured")

    tap(page, "Measure next: Circular movement")
    see(page, "Reading 1 of 4")
    screens.type_readings(page, ["13.8", "14.2", "14", "14"])
    screens.save(page)
    see(page, "Stop the machine")
    see(page, "Circular movement has reached its limit.")
    screens.carry_on(page)
    expect(page.locator('[data-task="wear_measurement"]')).to_contain_text("Done")

    tablet.set_signal(True)
    screens.expect_unsent(page, 0)
    assert raw_readings() == [
        ("vertical movement", "2.8 2.9 3.05", "plan_replacement"),
        ("circular movement", "13.8 14.2 14 14", "limit_reached"),
    ]


def test_readings_that_are_far_apart_are_pointed_out(page, technician, planner, machine):
    bearing = excavator(planner, machine)
    log_in(page, "technician")
    screens.open_machine(page, machine)
    screens.enter_meter(page, "13900")
    screens.open_task(page, bearing, "wear_measurement")
    screens.type_readings(page, ["0.29", "2.9", "3.05"])
    screens.review(page)
    see(page, "The readings are far apart at: front.")


def test_a_skipped_reading_is_named_and_one_of_several_can_be_corrected(page, technician, planner, machine):
    bearing = excavator(planner, machine)
    log_in(page, "technician")
    screens.open_machine(page, machine)
    screens.enter_meter(page, "13900")
    screens.open_task(page, bearing, "wear_measurement")
    screens.type_readings(page, ["1.5", "1.9"])
    assert_usable(page)
    tap(page, "Next")
    tap(page, "Skip this point")
    see(page, "Too few readings at: front.")
    assert_usable(page)
    screens.save(page)
    see(page, "has fewer readings than the procedure averages")

    screens.expect_unsent(page, 0)
    page.get_by_role("link", name="See or change").click()
    page.get_by_role("button", name="Point front, reading 2").click()
    screens.type_number(page, "1.6")
    tap(page, "OK")
    page.get_by_label("Reason for the correction").fill("Misread")
    tap(page, "Save the correction")
    see(page, "Sent to the server")
    screens.expect_unsent(page, 0)
    assert raw_readings() == [("vertical movement", "1.5 1.6", "ok")]
