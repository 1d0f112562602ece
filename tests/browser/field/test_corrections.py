"""Putting a record right, and what the tablet shows once the server has answered."""

import re
from decimal import Decimal

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from fleet.models import MeterReading
from fleet.operations.machines import update_machine
from fleet.operations.sites import update_site
from inspections.findings.operations.findings import report_symptom
from inspections.models import Measurement, Service
from inspections.models.photos import Photo
from tests import build
from tests.browser.field import screens
from tests.browser.field.screens import tap, type_number
from tests.browser.field.tablet import LOST
from tests.browser.field.test_sync import JSON, PHOTOS, RECORDS, jpeg, read_meter
from tests.inspections.field.test_changed_meanwhile import replace

pytestmark = pytest.mark.slow
QUEUE = """data.queue({
    ...given, payload: {...given.payload, bearing: given.bearing, [given.moment]: data.now().toISOString()},
}).then((entry) => entry.id)"""


def queue(tablet, bearing, kind, moment, payload):
    about = {"label": "Crane 1 · Slew", "machine": bearing.machine_id, "bearing": bearing.pk}
    return tablet.run(QUEUE, {"kind": kind, "moment": moment, "payload": payload, **about})


def measure(tablet, bearing, value):
    payload = {"method": "tilting_clearance", "readings": [{"point": "1", "value_mm": value}]}
    return queue(tablet, bearing, "measurement", "measured_at", payload)


def see(page, text):
    expect(page.get_by_text(text).first).to_be_visible(timeout=20_000)


def change_point(page, value, reason=None):
    page.get_by_role("link", name="See or change").first.click()
    page.get_by_role("button", name="Point 1").click()
    for _ in "0.00":
        tap(page, "Delete")
    type_number(page, value)
    tap(page, "OK")
    if reason:
        tap(page, "Save the correction")
        see(page, "Give the reason")
        tap(page, "Close")
        page.get_by_label("Reason for the correction").fill(reason)
    tap(page, "Save the correction")
    expect(page.locator("[data-saved]")).to_be_visible()


def test_a_record_is_changed_while_unsent_and_amended_afterwards(tablet, signal, technician, machine, bearing):
    tablet.log_in(technician)
    page = tablet.page
    tablet.set_signal(False)
    page.goto(f"/field/#/saved/{measure(tablet, bearing, '0.29')}")
    change_point(page, "2.90")
    see(page, "Stop the machine")

    # The server stores it, but the tablet never hears so.
    signal.behave(afterwards=lambda path, body, reply: LOST if path == RECORDS else reply)
    tablet.set_signal(True)
    tablet.run("data.sync()")
    tablet.set_signal(False)
    change_point(page, "0.31", reason="Misread")
    see(page, "Stop the machine")  # a correction is no evidence
    signal.behave()
    tablet.set_signal(True)
    tablet.until("state.unsent === 0 && data.entries().every((entry) => entry.inPack)")
    expect(page.locator("[data-cause=unconfirmed_voided_measurement]")).to_be_visible()
    stored = {(row.readings.get().value_mm, row.void_reason) for row in Measurement.objects.all()}
    assert stored == {(Decimal("2.90"), "Misread"), (Decimal("0.31"), "")}

    # A mistyped meter is put right on the records that carry it.
    screens.open_machine(page, machine)
    screens.enter_meter(page, "310")
    screens.record_service(page, bearing)
    tablet.until("state.unsent === 0")
    page.get_by_role("button", name="Hour meter").click()
    type_number(page, "130")
    tap(page, "OK")
    tap(page, "The last reading was wrong")
    tablet.until("state.unsent === 0 && data.entries().length === 4")
    assert [row.hours for row in Service.objects.not_voided()] == [130]
    assert [row.hours for row in MeterReading.objects.not_voided()] == [130]


def test_what_changed_in_the_office_meanwhile_must_be_answered(tablet, technician, planner, machine, bearing):
    tablet.log_in(technician)
    page = tablet.page
    tablet.set_signal(False)
    measure(tablet, bearing, "0.40")
    new = replace(planner, bearing, ago=1)
    report_symptom(planner, new, kind="crack", found_at=timezone.now())
    tablet.set_signal(True)
    see(page, "Which ring was it?")
    assert not Measurement.objects.exists()
    page.get_by_role("button", name=re.compile("The new ring: .*N-2")).click()

    see(page, "This tablet showed “OK”")
    assert Measurement.objects.get().bearing == new
    page.goto("/field/#/outbox")
    page.reload()
    expect(page.locator("[data-news] [data-cause=stop_finding]")).to_be_visible(timeout=20_000)
    tap(page, "I have read this")
    see(page, "Everything has been sent")

    tablet.set_signal(False)
    read_meter(tablet, machine, "20", jpeg())
    update_machine(build.person("admin"), machine, site=build.site("Secret yard"))
    tablet.set_signal(True)
    tablet.until("state.unsent === 0 && state.pack.machines.length === 0")
    see(page, "moved to another site")
    assert (MeterReading.objects.get().hours, Photo.objects.count()) == (20, 1)


def test_what_cannot_be_sent_is_said(tablet, signal, technician, planner, site, machine, bearing):
    update_site(planner, site, phone="010 555 0100")
    tablet.log_in(technician)
    page = tablet.page
    signal.behave(instead=lambda path, body: path == PHOTOS and (507, JSON, b"{}"))
    read_meter(tablet, machine, "10", jpeg())
    page.goto("/field/#/outbox")
    see(page, "The server has no room to store it")

    tablet.set_signal(False)
    queue(tablet, bearing, "finding", "found_at", {"kind": "crack"})
    stop = page.locator("[data-waiting-stop]")
    expect(stop).to_have_count(0)
    tap(page, "Sign out")
    see(page, "You cannot log in again")
    see(page, "2 records of yours are unsent")
    tap(page, "Sign out")
    expect(stop).to_contain_text("Crane 1 · Slew")

    page.goto("about:blank")
    tablet.set_signal(True)
    tablet.log_in(planner)
    expect(stop).to_contain_text("only when technician logs in")
    expect(stop.get_by_role("link", name="010 555 0100")).to_have_attribute("href", "tel:0105550100")
