"""Work that the office, a colleague or a failing server interrupts. The fixture's bearing has a limit of 2.6 mm."""

import re

import pytest
from playwright.sync_api import expect

from fleet.operations.machines import update_machine
from inspections.models import Measurement
from tests import build
from tests.browser.field import screens
from tests.browser.field.screens import tap
from tests.browser.field.test_corrections import measure, see
from tests.inspections.field.test_changed_meanwhile import replace

pytestmark = pytest.mark.slow


@pytest.fixture
def worn_draft(tablet, technician, machine, bearing):
    """A measurement past the limit, typed and not yet saved."""
    build.measure(technician, bearing, ago=19, baseline=True)
    build.measure(technician, bearing, "2.4", ago=5)
    tablet.log_in(technician)
    screens.open_machine(tablet.page, machine)
    screens.open_task(tablet.page, bearing, "wear_measurement")
    screens.type_readings(tablet.page, ["3", "0.3", "0.3", "0.3"])
    return tablet.page


def test_a_draft_outlives_the_replacement_of_its_ring(worn_draft, tablet, planner, bearing):
    page = worn_draft
    replace(planner, bearing, ago=1)
    for _ in range(2):
        tablet.run("data.refreshPack()")
    page.goto("/field/")
    page.get_by_role("link", name="Measure wear").first.click()
    screens.review(page)
    tap(page, "Save")
    page.get_by_role("button", name=re.compile("The old ring")).click()
    screens.expect_unsent(page, 0)
    assert Measurement.objects.first().bearing == bearing
    assert build.status(bearing).condition == "limit_reached"


def test_a_draft_outlives_the_move_of_its_machine(worn_draft, tablet, machine, bearing):
    page = worn_draft
    update_machine(build.person("admin"), machine, site=build.site("Secret yard"))
    tablet.run("data.refreshPack()")
    screens.save(page)
    screens.expect_unsent(page, 0)
    expect(page.locator(".verdict")).to_have_text("Limit reached")
    assert build.status(bearing).condition == "limit_reached"
    assert "Secret" not in tablet.run("JSON.stringify([data.state(), data.entries()])")
    screens.carry_on(page)
    see(page, "Your sites have no machines")
    expect(page.get_by_text(machine.tag)).to_have_count(0)


def test_a_server_that_is_down_is_named_and_an_unsent_stop_is_not_forgotten(tablet, signal, technician, bearing):
    tablet.log_in(technician)
    page = tablet.page
    signal.behave(instead=lambda path, body: (502, [("Content-Type", "text/html")], b"Bad gateway"))
    slip, worn = (measure(tablet, bearing, value) for value in ("4.00", "3.00"))
    page.get_by_role("link", name="Sending fails").click()
    see(page, "The server has a fault (error 502)")

    # The first record's stop was a slip. The second's stands.
    tablet.run("data.correct(given, {...data.entries()[0].payload, readings: [{point: '1', value_mm: '0.40'}]})", slip)
    tap(page, "Sign out")
    see(page, "The office has not been told of a machine that must stop")
    tap(page, "Sign out")
    expect(page.locator("[data-waiting-stop]")).to_have_attribute("data-waiting-stop", worn)
