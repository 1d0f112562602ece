from playwright.sync_api import expect

from fleet.models import Bearing
from tests.browser.driving import log_in


def test_from_a_search_to_a_registered_bearing(page, planner, machine):
    log_in(page, "planner")
    page.goto("/catalogue/")
    page.locator("main [name=q]").fill("k11 25 855 810")
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_role("link", name="K11.25.0855.810").click()
    expect(page.locator("svg.drawing")).to_be_visible()
    page.get_by_role("link", name="Register this bearing").click()
    page.locator("[name=machine]").select_option(label="Crane 1")
    page.get_by_role("button", name="Continue").click()
    preview = page.locator("#identified")
    expect(preview).to_contain_text("1.50 mm")
    expect(page.locator("[name=custom]")).to_be_hidden()

    page.locator("[name=designation]").fill("k11 25")
    expect(page.locator("[name=custom]")).to_be_visible()
    preview.get_by_role("button", name="K11.25.0855.810").click()
    page.locator("[name=preloaded][value=no]").check()
    page.locator("[name=amusement_ride][value=yes]").check()
    expect(preview).to_contain_text("0.75 mm")
    page.locator("[name=fitted_new][value=yes]").check()
    page.locator("[name=installed_on]").fill("2020-03-01")
    page.locator("[name=hours_at_installation]").fill("0")
    page.get_by_role("button", name="Register").click()
    page.wait_for_url(lambda address: "/new/" not in address)
    assert Bearing.objects.get().designation == "K11.25.0855.810"
