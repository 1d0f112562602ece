"""The field app's screens, against the real server. The fixture's bearing has a limit of 2.6 mm."""

import json
from decimal import Decimal

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from fleet.models import MeterReading
from inspections.models import Measurement, Service
from inspections.models.checks import ConditionCheck
from inspections.models.field import Receipt, VisitSignature
from inspections.models.findings import Finding
from tests import build
from tests.browser.driving import TABLET, log_in
from tests.browser.field import screens
from tests.browser.field.screens import tap, type_number
from tests.first_download import in_first_format

SIZES = [{"width": 390, "height": 844}, {"width": 1180, "height": 820}, TABLET]
COUNT_TAPS = """() => {
  window.taps = 0;
  addEventListener("click", (event) => event.target.closest("[data-key]") || window.taps++, true);
}"""
LAYOUT_FAULTS = """() => {
  const small = [...document.querySelectorAll("a, button, input, textarea, summary")].filter((control) => {
    const { width, height } = control.getBoundingClientRect();
    return control.checkVisibility() && Math.min(width, height) < 48;
  });
  const wide = [...document.querySelectorAll("html, main")].filter((one) => one.scrollWidth > one.clientWidth);
  return [...small, ...wide].map((one) => one.outerHTML.slice(0, 120));
}"""


@pytest.fixture
def app(page, technician, bearing):
    build.measure(technician, bearing, ago=19, baseline=True, hours=Decimal(10), load_setup="Jib at 20 m")
    log_in(page, "technician")
    return page


def assert_usable(page):
    for size in SIZES:
        page.set_viewport_size(size)
        assert page.evaluate(LAYOUT_FAULTS) == []
    violations = Axe().run(page).response["violations"]
    assert [
        (one["id"], one["nodes"][0]["html"]) for one in violations if one["impact"] in ("serious", "critical")
    ] == []


def see(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def latest_readings():
    return [str(one.value_mm.normalize()) for one in Measurement.objects.first().readings.all()]


@pytest.mark.parametrize("several", [False, True])
def test_scan_to_saved_takes_six_taps_with_the_meter(app, planner, machine, bearing, several):
    if several:
        build.bearing(planner, machine, position="Jib")
    screens.open_machine(app, machine)
    app.evaluate(COUNT_TAPS)
    type_number(app, "120")
    screens.open_task(app, bearing, "wear_measurement")
    screens.type_readings(app, ["0.4", "0.45", "0.5", "0.35"])
    screens.save(app)

    assert app.evaluate("taps") == 6
    see(app, "0.20 mm")
    see(app, "Sent to the server")
    stored = Measurement.objects.first()
    assert (stored.hours, stored.baseline, stored.load_setup) == (120, False, "Jib at 20 m")
    assert latest_readings() == ["0.4", "0.45", "0.5", "0.35"]


def test_scan_to_verdict_takes_seven_taps_for_a_baseline(page, technician, machine, bearing):
    log_in(page, "technician")
    screens.open_machine(page, machine)
    page.evaluate(COUNT_TAPS)
    screens.open_task(page, bearing, "wear_measurement")
    screens.type_readings(page, ["0.3"] * 4)
    screens.review(page)
    expect(page.get_by_role("button", name="Yes, the baseline")).to_be_in_viewport(ratio=1)
    tap(page, "Yes, the baseline")
    screens.save(page)
    expect(page.locator(".verdict")).to_be_visible()
    assert page.evaluate("taps") == 7


def test_a_measurement_survives_slips_a_reload_and_a_double_tap(app, machine, bearing):
    screens.open_machine(app, machine)
    screens.open_task(app, bearing, "wear_measurement")
    app.keyboard.type("12,5\n")
    assert_usable(app)
    screens.type_again(app, "1.25")
    see(app, "Point 2")
    app.keyboard.type("2\n")
    screens.type_again(app, "2")
    tap(app, "Two dial values")
    app.keyboard.type("-0.1\n0.35")
    see(app, "Reading: 0.45 mm")
    assert_usable(app)
    tap(app, "Next")
    tap(app, "Two dial values")
    tap(app, "in")
    type_number(app, "0.02")
    app.evaluate("import('/static/field/data.js').then((data) => data.listDrafts())")
    app.reload()
    expect(app.get_by_label("Reading")).to_have_text("0.02in")
    app.get_by_role("button", name="Review").dblclick()
    assert_usable(app)
    app.get_by_role("button", name="Save", exact=True).dblclick()

    see(app, "Sent to the server")
    assert_usable(app)
    assert Measurement.objects.count() == 2
    assert latest_readings() == ["1.25", "2", "0.45", "0.508"]


def test_the_limit_stops_the_machine_and_says_who_knows(app, machine, bearing):
    screens.open_machine(app, machine)
    app.context.set_offline(True)
    screens.open_task(app, bearing, "wear_measurement")
    screens.type_readings(app, ["0.3", "0.3", "0.3", "2.9"])
    screens.save(app)
    see(app, "Stop the machine")
    see(app, "The office has not been told yet")
    screens.expect_unsent(app, 1)
    assert_usable(app)

    app.context.set_offline(False)
    see(app, "This has reached the server")
    app.context.route("**/field/told/*", lambda route: route.fulfill(json={"office_told": True}))
    see(app, "The office has been told")
    screens.carry_on(app)
    see(app, "Take the machine out of operation")


def test_a_whole_visit_shares_its_id_and_hours(app, machine, bearing):
    screens.open_machine(app, machine)
    assert_usable(app)
    screens.enter_meter(app, "130")
    screens.open_task(app, bearing, "raceway_lubrication")
    app.get_by_label("Grease", exact=True).fill("<b>Lard</b>")
    see(app, "not on the maker's list")
    screens.add_photo(app)
    assert_usable(app)
    screens.save(app)
    screens.carry_on(app)
    expect(app.locator("[data-task=raceway_lubrication]")).to_contain_text("Done")

    screens.open_task(app, bearing, "bolt_check")
    tap(app, "Some loose")
    screens.pick_bolts(app, [3])
    assert_usable(app)
    screens.save(app)
    screens.carry_on(app)

    tap(app, "Other checks")
    tap(app, "Backlash")
    app.get_by_role("button", name="Measured").click()
    type_number(app, "5")
    tap(app, "OK")
    see(app, "Failed")
    assert_usable(app)
    screens.save(app)
    screens.carry_on(app)

    tap(app, "Report a symptom")
    app.get_by_role("button", name="Sudden noise").click()
    assert_usable(app)
    screens.save(app)
    expect(app.get_by_role("heading", name="Stop the machine")).to_be_visible()
    screens.carry_on(app)
    tap(app, "Sign and finish")
    see(app, "Sign in the box")
    assert_usable(app)
    app.go_back()
    screens.sign(app)
    screens.expect_unsent(app, 0)
    assert_usable(app)

    assert {one.task: (one.hours, one.grease, one.loose_bolts) for one in Service.objects.all()} == {
        "raceway_lubrication": (130, "<b>Lard</b>", {}),
        "bolt_check": (130, "", {"outer": [3]}),
    }
    assert (ConditionCheck.objects.get().result, Finding.objects.count()) == ("fail", 2)
    assert [one.visit for one in Receipt.objects.all()] == [VisitSignature.objects.get().visit] * 5


def test_a_refused_meter_reading_is_corrected_and_sent_again(app, machine):
    screens.open_machine(app, machine)
    type_number(app, "12000")
    tap(app, "OK")
    see(app, "More hours than have passed")
    tap(app, "It is right")
    tap(app, "Finish")
    app.get_by_role("link", name="1 refused").click()
    with app.expect_download() as download:
        tap(app, "Save unsent records to a file")
    assert json.loads(download.value.path().read_text())["records"][0]["payload"]["hours"] == "12000"
    assert_usable(app)

    app.get_by_role("link", name="Correct").click()
    app.get_by_role("button", name="Hour meter").click()
    tap(app, "Delete")
    tap(app, "Delete")
    tap(app, "OK")
    assert_usable(app)
    tap(app, "Send again")
    see(app, "Everything has been sent")
    assert sorted(MeterReading.objects.filter(hours__gt=0).values_list("hours", flat=True)) == [10, 120]


def test_first_run_and_finding_a_machine(page, technician, machine, bearing):
    page.goto("/field/")
    expect(page.get_by_role("link", name="Log in", exact=True)).to_be_visible()
    assert_usable(page)
    log_in(page, "technician")
    page.goto("/field/")
    page.get_by_label("Search").fill("excavator")
    see(page, "No machine matches")
    page.get_by_label("Search").fill("crane 0855")
    see(page, "Found (1)")

    page.get_by_role("link", name="Scan").click()
    see(page, "type the machine's number")
    assert_usable(page)
    type_number(page, machine.pk + 1)
    tap(page, "Open")
    see(page, f"No machine {machine.pk + 1} on this tablet")


def test_a_first_measurement_is_not_called_saved_until_it_is_stored(page, technician, machine, bearing):
    log_in(page, "technician")
    screens.open_machine(page, machine)
    screens.open_task(page, bearing, "wear_measurement")
    tap(page, "Points: 4")
    page.keyboard.type("2\n")
    see(page, "1 of 2")
    screens.type_readings(page, ["0.3", "0.35"])
    screens.review(page)
    tap(page, "Save")
    see(page, "Say whether this is the baseline")
    tap(page, "Close")
    tap(page, "Yes, the baseline")
    page.evaluate(
        """() => {
          window.put = IDBObjectStore.prototype.put;
          IDBObjectStore.prototype.put = () => { throw new DOMException("Full", "QuotaExceededError"); };
        }"""
    )
    tap(page, "Save")
    expect(page.get_by_role("dialog", name="Not saved")).to_be_visible()
    see(page, "Storage is failing")
    screens.expect_unsent(page, 0)

    page.evaluate("() => { IDBObjectStore.prototype.put = window.put; }")
    tap(page, "Close")
    screens.save(page)
    see(page, "Sent to the server")
    assert Measurement.objects.get().baseline
    assert latest_readings() == ["0.3", "0.35"]


def test_the_screens_name_the_causes_and_any_finding_can_stop(app, technician, machine, bearing):
    screens.open_machine(app, machine)
    app.context.set_offline(True)
    screens.open_task(app, bearing, "bolt_check")
    tap(app, "Some loose")
    screens.pick_bolts(app, [3])
    screens.save(app)
    expect(app.locator("[data-cause=bolts_loose]")).to_contain_text("(Outer ring 3). Check the bolts again")
    screens.carry_on(app)

    tap(app, "Report a symptom")
    tap(app, "Turns stiffly")
    tap(app, "The machine must stop")
    assert_usable(app)
    screens.save(app)
    expect(app.get_by_role("heading", name="Stop the machine")).to_be_visible()
    screens.carry_on(app)
    see(app, "A finding stops the machine: Turns stiffly.")
    expect(app.locator("[data-task=bolt_check]")).to_contain_text("Overdue")
    assert_usable(app)

    app.context.set_offline(False)
    screens.expect_unsent(app, 0)
    assert Finding.objects.get().marked_stop
    app.goto("/field/#/")
    expect(app.get_by_role("link", name=machine.tag).last).to_contain_text("A finding stops the machine")


def test_work_from_before_the_registration_has_no_record_yet(page, planner, technician, machine):
    build.bearing(planner, machine, installed_on=build.days_ago(900).date())
    log_in(page, "technician")
    screens.open_machine(page, machine)
    expect(page.locator("[data-task=bolt_check]")).to_contain_text("No record yet")


def test_a_download_of_the_first_format_opens_and_is_never_green(page, technician, machine, bearing):
    build.measure(technician, bearing, ago=19, baseline=True)
    pack = build.api(technician).get("/api/v1/field/pack/").json()
    assert pack["bearings"][0]["condition"] == "ok"
    page.context.route("**/field/pack/", lambda route: route.fulfill(json=in_first_format(pack)))
    log_in(page, "technician")
    screens.open_machine(page, machine)
    expect(page.locator("[data-cause=old_download]")).to_be_visible()
    page.context.set_offline(True)
    screens.open_task(page, bearing, "wear_measurement")
    screens.type_readings(page, ["0.4"] * 4)
    screens.save(page)
    expect(page.locator(".verdict")).to_have_text("Attention")
    screens.carry_on(page)
    screens.open_task(page, bearing, "wear_measurement")
    screens.type_readings(page, ["0.4", "0.4", "0.4", "2.9"])
    screens.save(page)
    see(page, "Stop the machine")
