"""What several of the tablet's screens have in common: who is working, dates, and the buttons at the foot."""

import pytest
from playwright.sync_api import expect

from tests.browser.field.screens import tap
from tests.browser.field.test_corrections import measure

pytestmark = pytest.mark.slow
WORDS = "import('/static/field/ui/words.js')"


def test_with_no_signal_whoever_is_still_signed_in_can_take_over(tablet, technician, planner, machine):
    tablet.log_in(technician)
    tablet.log_in(planner)
    page = tablet.page
    tablet.set_signal(False)
    page.goto("/field/#/outbox")
    tap(page, "Sign out")
    page.get_by_role("dialog").get_by_role("button", name="Sign out").click()

    page.get_by_role("link", name="Switch person").click()
    expect(page.get_by_role("heading", name="Nobody is logged in")).to_be_visible()
    expect(page.get_by_role("button", name="Switch to")).to_have_text(["Switch to technician"])
    tap(page, "Switch to technician")
    expect(page.get_by_role("link", name=machine.tag)).to_be_visible()
    assert tablet.state("user")["id"] == technician.pk


def test_dates_are_written_as_the_server_writes_them(tablet, technician, machine):
    tablet.log_in(technician)
    assert tablet.run(f"{WORDS}.then((words) => words.dayText('2026-09-02'))") == "2 Sep 2026"
    # The site's clock is an hour ahead of UTC in winter.
    time = f"{WORDS}.then((words) => words.timeText('2026-12-25T23:05:00Z', given))"
    assert tablet.run(time, {"site": machine.site_id}) == "26 Dec 2026, 00:05"


def test_the_buttons_of_a_stop_screen_stay_apart_at_any_height(tablet, technician, bearing):
    tablet.log_in(technician)
    page = tablet.page
    page.goto(f"/field/#/saved/{measure(tablet, bearing, '3.00')}")
    change, onward = page.get_by_role("link", name="See or change"), page.get_by_role("button", name="Continue")
    expect(onward).to_be_enabled()
    for height in range(600, 1200, 50):
        page.set_viewport_size({"width": 820, "height": height})
        left, right = change.bounding_box(), onward.bounding_box()
        assert left["x"] + left["width"] < right["x"]
        assert left["y"] + left["height"] <= height
