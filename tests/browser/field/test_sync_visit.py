"""A visit to three bearings, made on the real screens with no signal, arrives whole and once."""

from collections import Counter
from decimal import Decimal

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from inspections.models import Measurement, Service
from inspections.models.field import Receipt, VisitSignature
from inspections.models.photos import Photo
from tests import build
from tests.browser.field import screens
from tests.browser.field.tablet import LOST

READINGS = {
    "Slew": ["0.4", "0.5", "0.6", "0.7"],
    "Jib": ["0.5", "0.4", "0.3", "0.6"],
    "Cab": ["0.3", "0.6", "0.5", "0.4"],
}
RECORDS = 5  # three measurements, a greasing and the signature; the meter goes with them
PHOTOS = 4  # one of each bearing, and the signature


@pytest.fixture
def visited(tablet, technician, planner, machine):
    """The tablet after the visit, still with no signal. The browser was restarted halfway through a measurement."""
    slew, jib, cab = bearings = [build.bearing(planner, machine, position=position) for position in READINGS]
    for bearing in bearings:
        build.measure(technician, bearing, ago=19, baseline=True, hours=Decimal(10))
    tablet.log_in(technician)
    tablet.set_signal(False)

    page = tablet.page
    screens.open_machine(page, machine)
    screens.enter_meter(page, "120")
    screens.measure(page, slew, READINGS["Slew"], photos=1)
    screens.open_task(page, jib, "wear_measurement")
    screens.add_photo(page)
    screens.type_readings(page, READINGS["Jib"][:2])
    screens.tap(page, "Next")
    tablet.run("data.listDrafts()")  # waits behind the draft's last write

    tablet.restart()
    page = tablet.page
    screens.expect_unsent(page, 1)
    screens.open_machine(page, machine)
    screens.open_task(page, jib, "wear_measurement")
    expect(page.locator(".photo")).to_have_count(1)
    screens.type_readings(page, READINGS["Jib"][2:])
    screens.save(page)
    screens.carry_on(page)
    screens.measure(page, cab, READINGS["Cab"], photos=1)
    screens.record_service(page, cab)
    screens.sign(page)
    screens.expect_unsent(page, RECORDS)
    assert not Receipt.objects.exists()
    return tablet


def assert_arrives_whole_and_once(tablet, technician):
    tablet.until("state.unsent === 0")
    measurements = Measurement.objects.filter(baseline=False)
    assert sorted(
        (one.bearing.position, [str(reading.value_mm.normalize()) for reading in one.readings.all()])
        for one in measurements
    ) == sorted(READINGS.items())
    assert {(one.hours, one.recorded_by) for one in measurements} == {(120, technician)}
    assert Service.objects.get().bearing.position == "Cab"
    signature = VisitSignature.objects.get()
    assert [receipt.visit for receipt in Receipt.objects.all()] == [signature.visit] * RECORDS
    assert sorted(Photo.objects.values_list("record", "kind")) == sorted(
        [(signature.pk, "signature"), *((one.pk, "photo") for one in measurements)]
    )


def test_after_a_browser_restart(visited, signal, technician):
    signal.posts.clear()
    visited.set_signal(True)
    assert_arrives_whole_and_once(visited, technician)
    assert len(signal.posts) == RECORDS + PHOTOS


def test_when_responses_are_lost_after_the_server_has_saved(visited, signal, technician):
    statuses = Counter()

    def lose_each_first_answer(path, body, reply):
        if body:
            statuses[reply[0]] += 1
        return LOST if reply[0] == 201 else reply

    signal.behave(afterwards=lose_each_first_answer)
    visited.set_signal(True)
    assert_arrives_whole_and_once(visited, technician)
    assert statuses == {201: RECORDS + PHOTOS, 200: RECORDS + PHOTOS}


def test_when_the_log_in_expired_while_offline(visited, technician):
    Session.objects.update(expire_date=build.days_ago(1))
    visited.set_signal(True)
    visited.until("state.loggedIn === false")
    screens.expect_unsent(visited.page, RECORDS)
    assert not Receipt.objects.exists()

    visited.page.get_by_role("link", name="Log in").first.click()
    visited.fill_log_in(technician)
    assert_arrives_whole_and_once(visited, technician)
