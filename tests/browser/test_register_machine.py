import re

from playwright.sync_api import expect

from fleet.models import Bearing
from fleet.operations.machines import update_machine
from inspections.models import Measurement
from tests import build
from tests.browser.driving import log_in
from tests.browser.field import screens


def test_an_excavator_with_an_unknown_ring_from_an_empty_instance(page, admin):
    page.context.new_cdp_session(page).send("Emulation.setTimezoneOverride", {"timezoneId": "Australia/Perth"})
    log_in(page, "admin")
    page.get_by_role("link", name="Register a machine").first.click()
    expect(page.get_by_label("Time zone")).to_have_value("Australia/Perth")
    typed = {"site_name": "Quarry", "tag": "EX-1", "make": "Caterpillar", "model": "330D", "hours": "14020"}
    for name, text in typed.items():
        page.locator(f"[name={name}]").fill(text)
    page.get_by_label("Start from").check()
    expect(page.get_by_text("Is the bearing preloaded?")).to_be_hidden()
    expect(page.get_by_text("Does it carry an amusement ride?")).to_be_hidden()
    page.get_by_role("button", name="Register").click()
    page.locator("[name=points]").fill("1")
    page.get_by_label("I have checked every figure").check()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Record measurement").click()
    for number, reading in enumerate(["2.8", "2.9", "3.05"], 1):
        page.get_by_label(re.compile(f"Vertical movement.*reading {number}", re.IGNORECASE)).fill(reading)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#verdict h2")).to_have_text("Plan replacement")
    ring = Bearing.objects.get()
    assert (ring.maker, ring.installed_on, ring.machine.site.time_zone) == ("", None, "Australia/Perth")


def test_the_nameplate_brings_only_the_questions_that_matter(page, planner):
    log_in(page, "planner")
    page.goto("/machines/register/")
    page.locator("[name=tag]").fill("Crane 4")
    page.get_by_label("It has no hour meter").check()
    page.get_by_label("Estimated hours per week").fill("35")
    page.get_by_label("Go by the ring's nameplate").check()
    page.locator("[name=maker]").select_option("Rothe Erde")
    page.locator("[name=designation]").fill("061.25.0855.500.11.1503")
    page.locator("[name=amusement_ride][value=no]").check()
    expect(page.get_by_text("Is the bearing preloaded?")).to_be_hidden()
    page.get_by_label("Raceway last greased on").fill(f"{build.days_ago(3):%Y-%m-%d}")
    page.get_by_role("button", name="Register").click()
    expect(page.locator("#limit")).to_have_text("2.60 mm")
    expect(page.locator("#schedule")).to_contain_text("(estimated hours)")


def test_the_tablet_asks_for_no_hours_without_a_meter(page, planner, technician, machine):
    update_machine(planner, machine, has_meter=False, estimated_hours_per_week=35)
    ring = build.bearing(planner, machine, installed_on=None, hours_at_installation=None)
    log_in(page, "technician")
    screens.open_machine(page, machine)
    expect(page.locator("[data-task=bolt_check]")).to_contain_text("No record yet")
    expect(page.get_by_text("Hour meter")).to_have_count(0)
    screens.open_task(page, ring, "wear_measurement")
    screens.type_readings(page, ["0.4", "0.45", "0.5", "0.35"])
    screens.save(page)
    expect(page.get_by_text("There is no record yet of a bolt check.").first).to_be_visible()
    expect(page.get_by_text("Sent to the server").first).to_be_visible()
    assert Measurement.objects.get().hours is None
