"""A slip of the thumb never hides wear. The fixture's bearing has a limit of 2.6 mm, and a baseline of 0.30 mm."""

from decimal import Decimal

from playwright.sync_api import expect

from inspections.models import Measurement, Service
from inspections.models.findings import Finding
from inspections.upkeep.operations.services import record_service
from tests import build
from tests.browser.driving import log_in
from tests.browser.field import screens
from tests.browser.field.screens import tap, type_number


def begin(page, machine, bearing, task):
    log_in(page, "technician")
    screens.open_machine(page, machine)
    screens.open_task(page, bearing, task)


def review_rows(page):
    rows = page.locator(".review tbody tr").all()
    return [[text.strip("✎\n ") for text in row.locator("th, td").all_inner_texts()] for row in rows]


def test_slips_are_replaced_questioned_and_reviewed(page, technician, machine, bearing):
    build.measure(technician, bearing, ago=19, baseline=True)
    build.measure(technician, bearing, "0.32", ago=5)
    begin(page, machine, bearing, "wear_measurement")
    reading, dialog = page.get_by_label("Reading", exact=True), page.get_by_role("dialog")

    screens.type_readings(page, ["0.35", "0.4"])
    tap(page, "Previous point")
    type_number(page, "2.95")
    expect(reading).to_have_text("2.95mm")
    tap(page, "Next")
    screens.type_again(page, "2.95")
    page.keyboard.type("3,00")  # as a gauge types, over the 0.4
    expect(reading).to_have_text("3.00mm")
    page.keyboard.press("Enter")
    expect(dialog).to_contain_text("wear of 2.70 mm against a limit of 2.60 mm: Limit reached")
    expect(dialog.get_by_role("button")).to_have_text(["Type it again"])
    screens.type_again(page, "0.33")

    page.keyboard.type("0.35295\n")
    tap(page, "0.001 mm")
    expect(dialog).to_contain_text("You typed 0.35295 mm, but the gauge reads in steps of 0.001 mm")
    screens.type_again(page, "0.352")
    tap(page, "Skip this point")
    expect(page.get_by_text("Not read: 4. The task stays open.")).to_be_visible()
    tap(page, "Change point 4")
    type_number(page, "0.5")
    screens.review(page)
    assert review_rows(page) == [
        ["1", "0.30 mm", "0.32 mm", "2.95 mm"],
        ["2", "0.30 mm", "0.30 mm", "0.33 mm"],
        ["3", "0.30 mm", "0.30 mm", "0.352 mm"],
        ["4", "0.30 mm", "0.30 mm", "0.50 mm"],
    ]
    expect(page.get_by_text("At point 2 you typed 3.00 mm before.")).to_be_visible()
    expect(page.get_by_text("Is this the baseline?")).to_have_count(0)
    screens.save(page)
    expect(page.get_by_role("heading", name="Stop the machine")).to_be_visible()
    screens.expect_unsent(page, 0)
    stored = Measurement.objects.first()
    assert [float(row.value_mm) for row in stored.readings.all()] == [2.95, 0.33, 0.352, 0.5]
    assert stored.gauge_resolution_mm == Decimal("0.001")

    screens.carry_on(page)
    page.reload()
    screens.open_task(page, bearing, "wear_measurement")
    page.keyboard.type("2.951\n")  # the gauge is remembered, so nothing is asked
    expect(page.get_by_role("heading", name="Point 2")).to_be_visible()


def test_a_reading_that_shows_less_wear_than_before_is_read_again(page, technician, machine, bearing):
    build.measure(technician, bearing, ago=19, baseline=True)
    build.measure(technician, bearing, "1.90", ago=5)
    begin(page, machine, bearing, "wear_measurement")
    page.keyboard.type("1.09\n")
    expect(page.get_by_role("dialog")).to_contain_text("less wear than before")
    screens.type_again(page, "1.89")  # within what a gauge repeats to
    expect(page.get_by_role("heading", name="Point 2")).to_be_visible()


def test_no_baseline_is_asked_for_when_it_is_too_late_for_one(page, planner, technician, machine):
    bearing = build.bearing(planner, machine, installed_on=build.days_ago(900).date())
    begin(page, machine, bearing, "wear_measurement")
    screens.type_readings(page, ["0.3"] * 4)
    screens.review(page)
    expect(page.get_by_text("Is this the baseline?")).to_have_count(0)


def test_a_bolt_check_asks_first_and_a_glove_can_pick_among_100_bolts(page, technician, machine, bearing):
    record_service(technician, bearing, task="bolt_check", done_at=build.days_ago(9), loose_bolts={"outer": [7]})
    pack = build.api(technician).get("/api/v1/field/pack/").json()
    pack["bearings"][0]["bolts"]["inner"] = 100
    page.context.route("**/field/pack/", lambda route: route.fulfill(json=pack))
    begin(page, machine, bearing, "bolt_check")
    expect(page.locator(".notice", has_text="Loose before")).to_contain_text("Outer ring 7")
    for refusal in ("Say what you found", "Pick the loose bolts"):
        tap(page, "Save")
        expect(page.get_by_role("dialog")).to_contain_text(refusal)
        tap(page, "Close")
        tap(page, "Some loose")
    expect(page.locator(".picker .before:visible")).to_have_count(1)

    screens.pick_bolts(page, [100, 11], "Inner ring, loose")
    expect(page.get_by_role("heading", name="Inner ring, loose: 11, 100")).to_be_visible()
    boxes = [target.bounding_box() for target in page.locator(".bolt-picker").get_by_role("button").all()]
    assert min(min(box["width"], box["height"]) for box in boxes) >= 60
    tap(page, "All tight")
    tap(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("You picked loose bolts")
    tap(page, "Close")

    tap(page, "One broken")
    screens.pick_bolts(page, [7], "Outer ring, broken")
    screens.save(page)
    expect(page.get_by_role("heading", name="Stop the machine")).to_be_visible()
    screens.expect_unsent(page, 0)
    finding = Finding.objects.get(kind="broken_bolt")
    assert finding.detail == "Broken: Outer ring 7. Loose: Inner ring 11, 100."
    assert Service.objects.count() == 1
