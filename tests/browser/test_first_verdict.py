import pytest
from playwright.sync_api import expect

from tests import build
from tests.browser.driving import log_in

CHENGHUI_STEPS = {"0.60": "Watch", "0.75": "Plan replacement", "0.90": "Limit reached"}
CASES = [
    (
        "Rothe Erde",
        "061.25.0855.500.11.1503",
        "no",
        "2.60 mm",
        {"2.24": "OK", "2,25": "Watch", "2.90": "Limit reached"},
    ),
    ("Liebherr", "KUD02130-050VA15-900-000", "no", "3.00 mm", {"3.00": "Plan replacement"}),
    ("DV-B", "K11.25.0855.810", "yes", "0.75 mm", {"1.05": "Limit reached"}),
    ("Chenghui", "011.45.1250.001", "no", "0.60 mm", CHENGHUI_STEPS),
    ("Liebherr", "RKD04000-032ZA15-900-000", "no", "None", {"5.00": "No limit"}),
]


def measure(page, first, day, baseline=False):
    page.get_by_role("link", name="Record measurement").click()
    for point, value in zip("1234", [first, "0.30", "0.30", "0.30"], strict=True):
        page.get_by_label(f"Point {point}").fill(value)
    page.get_by_label("Measured at").fill(f"{build.days_ago(day):%Y-%m-%dT12:00}")
    page.get_by_label("This is the baseline").set_checked(baseline)
    page.get_by_role("button", name="Save").click()


def test_each_maker_from_registration_to_verdict(page, planner, machine):
    log_in(page, "planner")
    for position, (maker, designation, ride, limit, steps) in enumerate(CASES):
        page.goto(f"/bearings/new/?machine={machine.pk}")
        page.locator("[name=maker]").select_option(maker)
        page.locator("[name=designation]").fill(designation)
        page.locator("[name=position]").fill(str(position))
        page.locator("[name=installed_on]").fill(f"{build.days_ago(10):%Y-%m-%d}")
        page.locator("[name=hours_at_installation]").fill("0")
        page.locator("[name=preloaded][value=no]").check()
        page.locator(f"[name=amusement_ride][value={ride}]").check()
        page.locator("[name=fitted_new][value=yes]").check()
        page.get_by_role("button", name="Register").click()
        expect(page.locator("#verdict h2")).to_have_text("Not measured")
        measure(page, "0.30", 9, baseline=True)
        for step, (reading, status) in enumerate(steps.items()):
            measure(page, reading, 8 - step)
            expect(page.locator("#verdict h2")).to_have_text(status)
        expect(page.locator("#limit")).to_have_text(limit)


@pytest.mark.usefixtures("bearing")
def test_the_fleet_filters_as_you_type(page, planner, machine):
    build.bearing(planner, machine, position="Jib", serial="SN-77")
    log_in(page, "planner")
    expect(page.locator("#results tbody tr")).to_have_count(2)
    page.get_by_label("Serial number").press_sequentially("sn-7")
    expect(page.locator("#results tbody tr")).to_have_count(1)
    expect(page.locator("#tiles")).to_contain_text("1 Not measured")
