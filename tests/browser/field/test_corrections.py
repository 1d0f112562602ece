"""Putting a record right, and what the tablet shows once the server has answered."""

import re
from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from fleet.models import MeterReading, User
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
from tests.browser.field.test_visit import assert_usable
from tests.inspections.field.test_changed_meanwhile import replace

pytestmark = pytest.mark.slow
QUEUE = """data.queue({
    ...given, payload: {...given.payload, bearing: given.bearing, [given.moment]: data.now().toISOString()},
}).then((entry) => entry.id)"""


def queue(tablet, bearing, kind, moment, payload):
    about = {"label": "Crane 1 · Slew", "machine": bearing.machine_id, "bearing": bearing.pk}
    return tablet.run(QUEUE, {"kind": kind, "moment": moment, "payload": payload, **about})


def measure(tablet, bearing, value, **more):
    payload = {"method": "tilting_clearance", "readings": [{"point": "1", "value_mm": value}], **more}
    return queue(tablet, bearing, "measurement", "measured_at", payload)


def see(page, text):
    expect(page.get_by_text(text).first).to_be_visible(timeout=20_000)


def change_point(page, value, reason=None):
    page.get_by_role("link", name="See or change").first.click()
    page.get_by_role("button", name="Point 1").click()
    type_number(page, value)
    tap(page, "OK")
    tap(page, "Type it again")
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


def test_a_correction_is_guarded_like_a_new_record(tablet, technician, machine, bearing):
    build.measure(technician, bearing, ago=19, baseline=True)
    tablet.log_in(technician)
    page = tablet.page
    tablet.set_signal(False)
    page.goto(f"/field/#/outbox/{measure(tablet, bearing, '2.95', baseline=False)}")
    point, dialog = page.get_by_role("button", name="Point 1"), page.get_by_role("dialog")
    expect(point).to_contain_text("Baseline: 0.30 mm")
    expect(page.get_by_text("This is the baseline")).to_have_count(0)
    point.click()
    page.keyboard.type("0.29\n")  # for 2.90
    expect(dialog).to_contain_text("0.29 mm is far from the latest reading")
    tap(page, "Type it again")
    page.keyboard.type("2.90295\n")
    tap(page, "0.01 mm")
    expect(dialog).to_contain_text("the gauge reads in steps of 0.01 mm")
    tap(page, "Type it again")
    page.keyboard.type("2.90\n")
    expect(point).to_contain_text("2.90 mm")
    assert_usable(page)

    # A correction that is left unsaved does not pass for the record.
    page.goto("/field/#/")
    page.get_by_role("link", name="Correction of Crane 1").click()
    expect(page.get_by_text("Your changes are not saved yet")).to_be_in_viewport()
    tap(page, "Save the correction")
    see(page, "Stop the machine")
    page.goto("/field/#/")
    see(page, "My work")
    expect(page.get_by_text("Correction of")).to_have_count(0)
    tablet.set_signal(True)
    screens.expect_unsent(page, 0)
    assert Measurement.objects.get(baseline=False).readings.get().value_mm == Decimal("2.90")


def test_bolts_are_corrected_on_the_ring_and_grease_in_the_users_units(tablet, technician, bearing):
    User.objects.filter(pk=technician.pk).update(units="imperial")
    tablet.log_in(technician)
    page = tablet.page
    tablet.set_signal(False)
    bolts = queue(tablet, bearing, "service", "done_at", {"task": "bolt_check", "loose_bolts": {"outer": [7]}})
    page.goto(f"/field/#/outbox/{bolts}")
    see(page, "Outer ring, loose: 7")
    screens.pick_bolts(page, [7, 17])
    assert_usable(page)
    tap(page, "Save the correction")
    see(page, "Outer ring 17")

    grease = queue(tablet, bearing, "service", "done_at", {"task": "raceway_lubrication", "grease_cm3": "163.9"})
    page.goto(f"/field/#/outbox/{grease}")
    page.get_by_role("button", name="Amount 10 in³").click()
    page.keyboard.type("2\n")
    tap(page, "Save the correction")
    expect(page.locator("[data-saved]")).to_be_visible()
    tablet.set_signal(True)
    screens.expect_unsent(page, 0)
    assert Service.objects.get(pk=bolts).loose_bolts == {"outer": [17]}
    assert Service.objects.get(pk=grease).grease_cm3 == Decimal("32.8")


def test_a_sent_record_can_only_be_seen_after_24_hours(tablet, technician, bearing):
    tablet.log_in(technician)
    page = tablet.page
    record = measure(tablet, bearing, "0.40")
    tablet.until("state.unsent === 0")
    tablet.set_signal(False)
    for hours, way in ((23, "with_reason"), (25, None)):
        page.clock.set_fixed_time(timezone.now() + timedelta(hours=hours))
        assert tablet.run("data.howToCorrect(given)", record) == way
    page.goto(f"/field/#/outbox/{record}")
    see(page, "Ask a planner to void it")
    expect(page.get_by_role("button", name="Point 1 0.40 mm")).to_be_disabled()


def test_a_colleagues_wrong_meter_reading_does_not_block_the_true_one(tablet, technician, planner, machine, bearing):
    wrong = {"machine": machine.pk, "hours": "310", "read_at": build.days_ago(2)}
    assert build.api(planner).post("/api/v1/meter-readings/", wrong, format="json").status_code == 201
    tablet.log_in(technician)
    page = tablet.page
    screens.open_machine(page, machine)
    type_number(page, "130")
    tap(page, "OK")
    tap(page, "The last reading was wrong")
    tablet.until("data.entries().length === 1 && state.unsent === 0")
    assert MeterReading.objects.not_voided().get(recorded_by=technician).hours == 130


def test_whole_hours_after_a_feeds_decimals_raise_no_question(tablet, technician, planner, machine, bearing):
    fed = {"machine": machine.pk, "hours": "130.23", "read_at": build.days_ago(1)}
    assert build.api(planner).post("/api/v1/meter-readings/", fed, format="json").status_code == 201
    tablet.log_in(technician)
    screens.open_machine(tablet.page, machine)
    type_number(tablet.page, "130")
    tap(tablet.page, "OK")
    expect(tablet.page.get_by_role("button", name=re.compile("Hour meter.*130 h"))).to_be_visible()
    expect(tablet.page.get_by_text("The meter went backwards")).to_have_count(0)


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
    expect(page.get_by_text("refused")).to_have_count(0)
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
