"""A Caterpillar 330D with an unknown ring, from no procedure at all to its verdicts, on the office's pages."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from fleet.operations.machines import create_machine
from tests import build
from tests.browser.driving import log_in


@pytest.fixture
def excavator(planner, site):
    machine = create_machine(planner, site, tag="EX-1", make="Caterpillar", model="330D")
    return build.bearing(planner, machine, maker="", designation="", installed_on=None, hours_at_installation=None)


def assert_accessible(page):
    violations = Axe().run(page).response["violations"]
    assert [one["id"] for one in violations if one["impact"] in ("serious", "critical")] == []
    assert page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")


def measure(page, quantity, readings):
    page.get_by_role("link", name="Record measurement").click()
    for number, reading in enumerate(readings, 1):
        page.get_by_label(f"{quantity}: Point front, reading {number}").fill(reading)
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()


def test_from_the_starting_point_to_the_verdicts(page, excavator):
    log_in(page, "planner")
    page.goto(excavator.get_absolute_url())
    page.get_by_role("link", name="Use the wear test in the machine's manual").click()
    page.get_by_role("link", name="Check it").click()
    expect(page.get_by_text("How the front and rear gauges combine was not read")).to_be_visible()
    page.get_by_label("Points", exact=True).fill("front")
    page.get_by_label("I have checked every figure").check()
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()

    measure(page, "vertical movement", ["2.8", "2,9", "3.05"])
    expect(page.locator("#verdict h2")).to_have_text("Plan replacement")
    expect(page.locator("#wear")).to_have_text("2.917 mm")
    expect(page.get_by_text("2.80 / 2.90 / 3.05")).to_be_visible()
    expect(page.get_by_text("Circular movement has not been measured")).to_be_visible()

    measure(page, "circular movement", ["13.8", "14.2", "14", "14"])
    expect(page.locator("#verdict h2")).to_have_text("Limit reached")
    expect(page.locator("#limit")).to_have_text("13.50 mm")
    assert_accessible(page)
