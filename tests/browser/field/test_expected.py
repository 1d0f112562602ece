"""What a technician expects to find on the tablet, with no signal."""

from base64 import b64encode
from decimal import Decimal

from django.urls import reverse
from playwright.sync_api import expect

from fleet.models import User
from inspections.models import Service
from inspections.models.photos import Photo
from tests import build
from tests.browser.field import screens
from tests.browser.field.screens import tap

# The camera sees the picture askew on a dark ground.
FILM = """async (source) => {
  delete window.BarcodeDetector;
  const label = Object.assign(new Image(), { src: source });
  await label.decode();
  const scene = Object.assign(document.createElement("canvas"), { width: 1280, height: 720 });
  const pen = scene.getContext("2d");
  setInterval(() => {
    pen.resetTransform();
    pen.fillStyle = "#554";
    pen.fillRect(0, 0, 1280, 720);
    pen.filter = "blur(0.6px) contrast(0.7)";
    pen.setTransform(0.95, 0.2, -0.25, 0.9, 420, 90);
    pen.drawImage(label, 0, 0, (400 * label.width) / label.height, 400);
  }, 300);
  navigator.mediaDevices.getUserMedia = async () => scene.captureStream();
}"""


def expect_point_photo(page):
    return expect(page.get_by_role("img", name="Where point 1 is"))


def test_a_visit_with_no_signal_from_the_label_to_the_signature(tablet, technician, machine, bearing):
    build.measure(technician, bearing, ago=19, baseline=True)
    build.measure(technician, bearing, "0.554", ago=5)
    finding = {"bearing": bearing.pk, "kind": "stiffness", "found_at": build.days_ago(9)}
    assert build.api(technician).post("/api/v1/findings/", finding, format="json").status_code == 201
    User.objects.filter(pk=technician.pk).update(units="imperial")
    tablet.log_in(technician)
    page = tablet.page
    page.goto(reverse("point-photo", args=[bearing.pk]))
    page.get_by_label("Photo").set_input_files(screens.photo_file(width=500))
    tap(page, "Save")
    expect_point_photo(page).to_be_visible()
    page.goto(reverse("machine-labels", args=[machine.pk]))
    label = page.locator(".label").first.screenshot()
    page.goto("/field/")
    tablet.run("data.refreshPack()")
    tablet.run("import('/static/field/visit/point_photos.js').then((photos) => photos.stockPointPhotos())")
    tablet.set_signal(False)
    page.reload()

    page.evaluate(FILM, f"data:image/png;base64,{b64encode(label).decode()}")
    page.get_by_role("link", name="Scan").click()
    expect(page.get_by_role("heading", name=machine.tag, exact=True)).to_be_visible()
    expect(page.locator("[data-cause=open_finding]")).to_contain_text("Turns stiffly")
    history = page.locator(".history tbody tr")
    day = build.days_ago(5)
    expect(history).to_contain_text([f"{day.day} {day:%b %Y}0.0100 in", "Baseline0.0000 in"])

    screens.open_task(page, bearing, "wear_measurement")
    expect_point_photo(page).to_have_js_property("naturalWidth", 500)
    tap(page, "Axial reduction")
    expect(page.get_by_role("img", name="feeler gauge")).to_be_visible()
    tap(page, "Tilting clearance")
    expect(page.get_by_role("img", name="dial gauge")).to_be_visible()
    page.locator("[data-point-photo]").set_input_files(screens.photo_file(width=600))
    screens.type_readings(page, ["0.025", "0.012", "0.012", "0.012"])
    screens.save(page)
    screens.carry_on(page)
    expect(history).to_have_count(3)
    expect(page.get_by_role("img", name="Wear over time").locator("circle")).to_have_count(3)
    screens.open_task(page, bearing, "wear_measurement")
    expect_point_photo(page).to_have_js_property("naturalWidth", 600)
    page.go_back()

    screens.open_task(page, bearing, "raceway_lubrication")
    page.get_by_role("button", name="Amount").click()
    page.keyboard.type("10\n")
    screens.save(page)
    screens.carry_on(page)
    tap(page, "Sign and finish")
    for result in ("Attention", "Wear 0.0132 in of 0.1024 in", "Turns stiffly", "1: 0.0250 in", "10 in³"):
        expect(page.locator("main")).to_contain_text(result)

    tablet.set_signal(True)
    screens.expect_unsent(page, 0)
    assert Service.objects.get().grease_cm3 == Decimal("163.9")
    pack = build.api(technician).get("/api/v1/field/pack/").json()
    assert Photo.objects.get(pk=pack["bearings"][0]["point_photo"]["photo"]).width == 600
