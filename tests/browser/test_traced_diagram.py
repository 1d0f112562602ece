import pytest
from playwright.sync_api import expect

from selection.models.loads import sheet_in_force
from selection.operations.loads import set_loads
from selection.rules.loads import LoadCase, Loading
from tests.browser.driving import TABLET, log_in
from tests.selection.diagrams import CURVE, SIZE, diagram, place


def test_from_a_diagrams_picture_to_a_verdict(page, live_server, planner, bearing):
    # The ray through (300, 300) meets the curve at (600, 600), so the static safety is 2.
    loading = Loading(cases=(LoadCase(300, 0, 300, "test"),), factors={"f_stat": 1}, factors_source="Test")
    set_loads(planner, bearing, loading)
    page = page.context.browser.new_context(viewport=TABLET, base_url=live_server.url, has_touch=True).new_page()
    log_in(page, "planner")
    page.goto(f"/bearings/{bearing.pk}/data-sheet/")
    page.get_by_role("link", name="Read curves off a picture").click()
    page.locator("[name=file]").set_input_files({"name": "d.png", "mimeType": "image/png", "buffer": diagram()})
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_text("Tap two numbered points on the axial force axis")).to_be_visible()
    canvas = page.locator(".canvas")

    def at(axial, moment):
        scale = canvas.bounding_box()["width"] / SIZE[0]
        return {name: pixels * scale for name, pixels in zip("xy", place(axial, moment), strict=True)}

    for point in ((0, 0), (1500, 0), (0, 0), (0, 1000)):
        canvas.tap(position=at(*point))
    # Once a slip on the first axis is mended, taps go to the curve and leave the other axis alone.
    page.get_by_role("button", name="Axial force axis").tap()
    for point in ((2000, 0), *CURVE[:2], (1500, 900), CURVE[2]):
        canvas.tap(position=at(*point))
    for axis, value, unit in (("axial", "2000", "kN"), ("moment", "1000", "kNm")):
        page.locator(f"[name={axis}_2]").fill(value)
        page.locator(f"[name={axis}_unit]").select_option(unit)
    expect(page.locator("#marks-fault")).to_contain_text("doubles back at point 3")
    page.get_by_role("button", name="Undo").tap()
    page.get_by_role("button", name="Undo").tap()
    page.get_by_role("button", name="Zoom in").tap()
    for point in CURVE[2:]:
        canvas.click(position=at(*point))
    page.get_by_role("button", name="Zoom out").tap()
    expect(page.locator("#marks [data-part=static_curve]")).to_have_count(4)
    expect(page.locator(".limit-diagram circle[r='3']")).to_have_count(4)
    page.locator("[name=source]").fill("Drawing 7")
    page.get_by_role("button", name="Save and check").click()

    expect(page.locator("#verdict h2")).to_have_text("Pass")
    expect(page.locator("#meaning")).to_contain_text("This bearing carries these loads")
    assert float(page.locator("#static-safety").inner_text()) == pytest.approx(2, abs=0.03)
    curve = sheet_in_force(bearing.machine.site_id, bearing.spec).capacity.static_curve
    assert list(curve) == [pytest.approx(point, abs=8) for point in CURVE]
    page.get_by_role("link", name="Enter a data sheet").click()
    expect(page.locator("#pictures svg image")).to_be_visible()
