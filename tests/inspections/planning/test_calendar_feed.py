from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.test import Client
from icalendar import Calendar

from inspections.models.planning import CalendarFeed
from inspections.planning.operations.decisions import assign_task, defer_task

GEAR = "gear_lubrication"


@pytest.fixture
def subscribe(login, technician):
    return lambda **form: urlsplit(login(technician).post("/account/calendar/", form).context["address"]).path


def events(address):
    return {str(event["uid"]): event for event in Calendar.from_ical(Client().get(address).content).events}


def test_an_event_keeps_its_uid_when_it_moves_and_text_stays_text(subscribe, planner, technician, site, bearing):
    address = subscribe(only_mine="on")
    assert events(address) == {}
    assign_task(planner, bearing, task=GEAR, assignee=technician)
    [(uid, late)] = events(address).items()
    assert (late.start, late["summary"]) == (site.today(), "Crane 1 · Slew: Grease gear (Overdue)")
    until = site.today() + timedelta(days=4)
    defer_task(planner, bearing, task=GEAR, until=until, reason="Wind; rain,\r\nEND:VEVENT")
    moved = events(address)[uid]
    assert moved.start == until
    assert moved["description"].endswith("Wind; rain, END:VEVENT")


def test_the_feed_follows_the_users_sites(subscribe, technician, bearing):
    address = subscribe()
    assert events(address)
    technician.sites.clear()
    assert events(address) == {}


def test_the_address_is_not_stored_and_can_be_ended(subscribe, client, technician):
    replaced, revoked = subscribe(), subscribe()
    assert CalendarFeed.objects.get().digest not in revoked
    assert [Client().get(one).status_code for one in (replaced, revoked)] == [404, 200]
    client.post("/account/calendar/", {"revoke": ""})
    assert Client().get(revoked).status_code == 404
    address = subscribe()
    technician.is_active = False
    technician.save()
    assert Client().get(address).status_code == 404
