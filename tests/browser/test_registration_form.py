"""The registration form asks the server about the designation. A late answer must not disturb the user."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import log_in

DESIGNATION = "061.25.0855.500.11.1503"


@pytest.fixture
def held(page, planner, machine):
    """Opens the form, and lists its questions to the server. None is answered until the test lets it through."""
    log_in(page, "planner")
    page.goto(f"/bearings/new/?machine={machine.pk}&maker=Rothe+Erde")
    routes = []
    page.route("**/identify/**", lambda route: routes.append(route))
    return routes


def type_designation(page, text):
    with page.expect_request(lambda request: f"designation={text}&" in request.url):
        page.locator("[name=designation]").fill(text)


def answer(page, held):
    while not held:
        page.wait_for_timeout(20)
    with page.expect_response("**/identify/**") as response:
        held.pop().continue_()
    response.value.finished()
    expect(page.locator("#identify.htmx-request")).to_have_count(0)


def press(page, target):
    target.hover()
    page.mouse.down()


def places(page):
    controls = page.locator("[name=designation], [name=preloaded], [name=position], .form .primary")
    return controls.evaluate_all("(all) => all.map((control) => control.getBoundingClientRect().top + scrollY)")


def test_no_answer_moves_the_form(page, held):
    at_first = places(page)
    for text, shown in [("061.25", "Choose from the catalogue"), (DESIGNATION, "2.60 mm"), ("XYZ", "Not recognised")]:
        type_designation(page, text)
        answer(page, held)
        expect(page.locator("#identified")).to_contain_text(shown)
        assert places(page) == at_first, text


def test_a_tap_on_a_radio_survives_a_late_answer(page, held):
    radio = page.locator("[name=preloaded][value=no]")
    type_designation(page, DESIGNATION)
    press(page, radio)
    answer(page, held)
    page.mouse.up()
    assert radio.is_checked()


def test_a_tap_on_a_match_survives_a_late_answer(page, held):
    type_designation(page, "061.25")
    answer(page, held)
    match = page.locator("[data-designation]").first
    chosen = match.get_attribute("data-designation")
    type_designation(page, "011")
    press(page, match)
    answer(page, held)
    page.mouse.up()
    assert page.locator("[name=designation]").input_value() == chosen


def test_an_answer_that_came_during_a_press_is_shown_after_it(page, held):
    type_designation(page, DESIGNATION)
    press(page, page.locator("#identified"))
    answer(page, held)
    page.unroute("**/identify/**")
    page.mouse.up()
    expect(page.locator("#identified")).to_contain_text("2.60 mm")


def test_opened_drawing_data_stays_after_a_late_answer(page, held):
    type_designation(page, "XYZ")
    answer(page, held)
    type_designation(page, DESIGNATION)
    page.get_by_text("Data from the drawing").click()
    answer(page, held)
    expect(page.locator("#identified")).to_contain_text("2.60 mm")
    assert page.locator("#typed-data input").first.is_visible()
