"""The main visit in WebKit, the engine of every browser on an iPad."""

import os
import shutil
import subprocess
from decimal import Decimal

import pytest
from selenium.common import TimeoutException
from selenium.webdriver import ActionChains, WebKitGTK, WebKitGTKOptions, WebKitGTKService
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from inspections.models import Measurement, Service
from inspections.models.field import Receipt, VisitSignature
from inspections.models.photos import Photo
from tests import build
from tests.browser.field.screens import photo_file

pytestmark = pytest.mark.browser


@pytest.fixture
def display():
    if not (shutil.which("WebKitWebDriver") and shutil.which("Xvfb")):
        pytest.skip("Install webkit2gtk-driver and xvfb to run the WebKit test.")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "900x1300x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


@pytest.fixture
def webkit(signal, display, tmp_path):
    own = {"DISPLAY": display, "HOME": str(tmp_path), "WEBKIT_DISABLE_COMPOSITING_MODE": "1", "NO_AT_BRIDGE": "1"}
    service = WebKitGTKService(shutil.which("WebKitWebDriver"), env={"PATH": os.environ["PATH"], **own})
    with WebKitGTK(options=WebKitGTKOptions(), service=service) as driver:
        driver.set_window_size(820, 1250)
        yield Screen(driver)


class Screen:
    def __init__(self, driver):
        self.driver = driver

    def until(self, script, *given):
        try:
            return WebDriverWait(self.driver, 40, 0.1).until(lambda driver: driver.execute_script(script, *given))
        except TimeoutException:
            pytest.fail(f"Waited for {given or script}, and saw: {self.driver.find_element(By.TAG_NAME, 'body').text}")

    def find(self, selector, text=""):
        script = """const found = [...document.querySelectorAll(arguments[0])].find((element) =>
            element.textContent.includes(arguments[1]) && !element.disabled && !element.closest("[inert]"));
            found?.scrollIntoView({ block: "center" });
            return found;"""
        return self.until(script, selector, text)

    def tap(self, *names):
        for name in names:
            self.find("main .button", name).click()

    def type_number(self, number):
        for key in number:
            self.find(f'[data-key="{key}"]').click()


def test_a_visit_with_no_signal_arrives_whole(webkit, signal, technician, machine, bearing, tmp_path):
    build.measure(technician, bearing, ago=19, baseline=True, hours=Decimal(10))
    driver, address = webkit.driver, f"http://localhost:{signal.server_port}"
    driver.get(f"{address}/login/?next=/field/")
    driver.find_element(By.NAME, "username").send_keys(technician.username)
    driver.find_element(By.NAME, "password").send_keys(build.PASSWORD)
    webkit.find("button", "Log in").click()
    webkit.find(".age", "min old")
    webkit.until("return navigator.serviceWorker.controller !== null")

    signal.up = False
    driver.get("about:blank")
    driver.get(f"{address}/field/#/machine/{machine.pk}")
    webkit.type_number("120")
    webkit.find("[data-task=wear_measurement]").click()
    photo = tmp_path / "photo.jpg"
    photo.write_bytes(photo_file()["buffer"])
    webkit.find("input[multiple]").send_keys(str(photo))
    webkit.find(".photo")
    for point, (reading, onward) in enumerate(
        [("0.4", "Next"), ("0.5", "Next"), ("0.6", "Next"), ("0.7", "Review")], 1
    ):
        webkit.find(".point", str(point))
        webkit.type_number(reading)
        webkit.tap(onward)
    webkit.tap("Save")
    webkit.find("[data-saved]", "0.40 mm")
    assert "Storage is failing" not in webkit.find("#bar").text
    webkit.tap("Continue")
    webkit.find("[data-task=bolt_check]").click()
    webkit.tap("All tight", "Save", "Continue", "Sign and finish")
    ActionChains(driver).click_and_hold(webkit.find("canvas")).move_by_offset(90, 30).release().perform()
    webkit.tap("Finish the visit", "Continue")
    driver.refresh()
    webkit.find(".unsent", "3 unsent")
    assert not Receipt.objects.exists()

    signal.up = True
    driver.refresh()
    webkit.find(".age", "min old")
    webkit.find(".unsent", "0 unsent")
    stored = Measurement.objects.get(baseline=False)
    assert [float(reading.value_mm) for reading in stored.readings.all()] == [0.4, 0.5, 0.6, 0.7]
    assert (stored.hours, Service.objects.get().task) == (120, "bolt_check")
    assert [receipt.visit for receipt in Receipt.objects.all()] == [VisitSignature.objects.get().visit] * 3
    assert sorted(Photo.objects.values_list("kind", flat=True)) == ["photo", "signature"]
