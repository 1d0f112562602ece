from playwright.sync_api import expect

from tests.browser.driving import log_in


def test_the_docs_need_no_other_host_and_can_send_a_request(page, live_server, planner):
    log_in(page, "planner")
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto("/api/v1/docs/")
    page.get_by_placeholder("Filter by tag").fill("sites")
    page.locator("#operations-sites-sites_create .opblock-summary-control").click()
    page.get_by_role("button", name="Try it out").click()
    page.locator("textarea.body-param__text").fill('{"name": "West Quay"}')
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table tbody .response-col_status")).to_have_text("201")
    assert [address for address in fetched if not address.startswith((live_server.url, "data:"))] == []
