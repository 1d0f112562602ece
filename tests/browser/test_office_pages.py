"""The office pages can be used with a screen reader, on a tablet and on a phone."""

from axe_playwright_python.sync_playwright import Axe
from django.utils import timezone

from fleet.pages.catalogue import catalogue_url
from inspections.findings.operations.findings import report_symptom
from inspections.photos.operations import add_photo, checked_upload
from tests import build
from tests.browser.driving import TABLET, log_in
from tests.inspections.photos.pictures import picture

PHONE = {"width": 390, "height": 844}


def faults_of(page, address):
    assert page.goto(address).status == 200, address
    faults = []
    for size in (TABLET, PHONE):
        page.set_viewport_size(size)
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"{address} is wider than {size['width']} px")
    # On the phone, where tables scroll and so must be within reach of the keyboard.
    for fault in Axe().run(page).response["violations"]:
        if fault["impact"] in ("serious", "critical"):
            faults.append(f"{address} {fault['id']}: {[node['target'] for node in fault['nodes']]}")
    return faults


def test_no_serious_fault_and_no_sideways_scrolling(page, admin, site, machine, bearing):
    build.measure(admin, bearing, ago=19, baseline=True, hours=1)
    measurement = build.measure(admin, bearing, "2.40", hours=300)
    finding, _new = report_symptom(admin, bearing, kind="other", found_at=timezone.now(), detail="Loose guard")
    add_photo(admin, measurement, checked_upload(picture()))
    addresses = [
        *("/", "/plan/", "/plan/?view=month", "/findings/", f"/findings/{finding.pk}/"),
        *(f"/bearings/{bearing.pk}/{part}" for part in ("", "measure/", "checks/")),
        *(f"/measurements/{measurement.pk}/", f"/machines/{machine.pk}/", "/catalogue/", catalogue_url(bearing.spec)),
        *("/sites/", f"/sites/{site.pk}/", f"/sites/{site.pk}/labels/", "/people/", "/unsent-records/"),
    ]
    faults = faults_of(page, "/login/")
    log_in(page, "admin")
    assert faults + [fault for address in addresses for fault in faults_of(page, address)] == []


def test_the_navigation_keeps_to_one_row_on_a_tablet(page, site):
    build.person("planner", site, name="maintenance-planner-of-the-north-quay")
    log_in(page, "maintenance-planner-of-the-north-quay")
    assert len({link.bounding_box()["y"] for link in page.locator(".top nav a").all()}) == 1
    assert page.locator(".top").bounding_box()["height"] <= 100  # the search box and the account have the row above
    assert page.evaluate("document.documentElement.scrollWidth") == TABLET["width"]
