from playwright.sync_api import expect

from inspections.models.planning import Assignment
from tests import build
from tests.browser.driving import log_in


def test_a_round_and_most_of_a_visit_are_ticked_and_assigned(page, planner, technician, machine):
    build.bearing(planner, machine, installed_on=build.days_ago(400).date())
    log_in(page, "planner")
    page.goto("/plan/")
    bar = page.locator(".together")
    expect(bar).to_be_hidden()
    page.get_by_label("All work on Crane 1").check()
    page.get_by_label("The round at North Quay").check()
    expect(bar).to_contain_text("5 ticked")
    page.get_by_label("Crane 1 · Slew: Check seals").uncheck()
    expect(page.get_by_label("All work on Crane 1")).not_to_be_checked()
    bar.get_by_role("button", name="Assign").click()
    page.get_by_label("Assign to").select_option(label="technician")
    page.get_by_role("button", name="Assign").click()
    expect(page.locator("main")).to_contain_text("The assignment is saved.")
    assert set(Assignment.objects.filter(assignee=technician).values_list("task", flat=True)) == {
        *("bolt_check", "wear_measurement", "gear_lubrication", "raceway_lubrication")
    }
