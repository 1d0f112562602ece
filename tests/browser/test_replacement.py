from playwright.sync_api import expect

from inspections.findings.commissioning import commissioning_steps
from selection.models.loads import loading_of
from selection.operations.loads import set_loads
from selection.rules.loads import LoadCase, Loading
from tests import build
from tests.browser.driving import log_in


def test_from_limit_reached_to_a_commissioned_replacement(page, planner, machine, bearing):
    build.measure(planner, bearing, ago=19, baseline=True)
    build.measure(planner, bearing, "2.90", ago=1)
    loading = Loading("shiploader", cases=(LoadCase(200, 0, 150, "test"),))
    set_loads(planner, bearing, loading)
    log_in(page, "planner")
    page.get_by_role("link", name="Crane 1").click()
    expect(page.locator("#verdict h2")).to_have_text("Limit reached")

    page.get_by_role("link", name="Find a replacement").click()
    page.locator("a[href*='/replace/'][href*='KUD00855-025VA15']").click()
    page.locator("[name=preloaded][value=no]").check()
    page.locator("[name=fitted_new][value=yes]").check()
    page.get_by_label("Hours at installation").fill("120")
    page.get_by_label("Why is the old one taken out?").fill("Wear limit reached")
    page.get_by_role("button", name="Replace", exact=True).click()
    expect(page.locator("#verdict h2")).to_have_text("Not measured")
    expect(page.locator("#schedule tr", has_text="Check bolts")).to_contain_text("220 h")

    steps = [{"value_mm": "0,05"}, {}, {"value_mm": "0.3"}, {}, {}, {f"value_{index}": "0.3" for index in range(4)}]
    successor = machine.bearings.get(retired_on=None)
    for entries in steps:
        page.goto(successor.get_absolute_url())
        page.get_by_role("link", name="Commissioning still to do").click()
        page.locator("#commissioning").get_by_role("link", name="Record").first.click()
        page.get_by_role("button", name="Save").wait_for()
        for name, value in entries.items():
            page.locator(f"[name={name}]").fill(value)
        if page.url.endswith("/hardness_gap/"):
            page.get_by_label("Yes").check()
        page.get_by_role("button", name="Save").click()
        page.locator(".notice.success").wait_for()

    expect(page.locator("#verdict h2")).to_have_text("OK")
    expect(page.locator("#limit")).to_have_text("1.50 mm")
    assert {step.result for step in commissioning_steps(successor)} == {"pass"}
    assert loading_of(successor) == loading
    page.get_by_role("link", name="Rothe Erde 061.25.0855.500.11.1503").click()
    expect(page.locator("#verdict")).to_contain_text("Wear limit reached")
