"""The bearing's limit is 2.6 mm over a baseline of 0.30: watch from 2.25, plan from 2.64, limit from 2.90."""

from decimal import Decimal

import pytest
from django.utils import timezone

from fleet.models import User
from fleet.operations.bearings import retire_bearing, update_bearing
from fleet.operations.locks import changed
from fleet.operations.records import store, void_record
from inspections.condition.operations.assess import assess_bearing
from inspections.mail.alerts import announce, office_told
from inspections.mail.delivery import send_queued
from inspections.mail.operations import set_mail_preferences
from inspections.models.findings import Finding
from inspections.models.mail import Message
from inspections.wear.operations.decisions import enter_limit
from tests import build


@pytest.fixture
def news(bearing, technician, manager, outsider, admin):
    """Returns who has been told what since it was last called."""
    build.measure(technician, bearing, ago=19, baseline=True)
    seen = set()

    def since():
        fresh = list(Message.objects.exclude(pk__in=seen))
        seen.update(message.pk for message in fresh)
        return sorted((message.recipient.username, message.subject.split(":")[0]) for message in fresh)

    return since


def both(heading):
    return [("manager", heading), ("planner", heading)]


def limit(planner, bearing, mm, kind="increase"):
    return enter_limit(planner, bearing, method="tilting_clearance", kind=kind, limit_mm=Decimal(mm), source="Manual")[
        0
    ]


def test_each_worsening_alerts_once(news, technician, bearing):
    steps = {
        "2.24": [],
        "2.25": [("planner", "Watch")],
        "2.30": [],
        "2.64": [("planner", "Plan replacement")],
        "2.90": both("Limit reached"),
        "3.00": [],
    }
    for reading, told in steps.items():
        build.measure(technician, bearing, reading)
        assert news() == told, reading


def test_voiding_alerts_once_and_the_limit_can_be_reached_again(news, planner, bearing, postbox):
    measurement = build.measure(planner, bearing, "3.00")
    assert not office_told(bearing)
    send_queued()
    assert office_told(bearing)
    assert news()
    for _twice in range(2):
        void_record(planner, measurement, reason="Wrong crane")
    assert news() == both("Attention, measurement at the limit voided")
    assert "Wrong crane" in Message.objects.first().text
    build.measure(planner, bearing, "3.00")
    assert news() == both("Limit reached")
    assert not office_told(bearing)


def test_loosening_is_judged_against_the_limit_before_and_the_makers(news, planner, bearing):
    loosened = both("Wear limit loosened")
    # An absolute 2.2 is an increase of 1.9.
    steps = [
        ("2.0", "increase", []),
        ("2.2", "absolute", []),
        ("2.1", "increase", loosened),
        ("4", "increase", loosened),
        ("3", "increase", loosened),
    ]
    for mm, kind, told in steps:
        limit(planner, bearing, mm, kind)
        assert news() == told, mm


def test_voiding_a_stricter_limit_alerts_only_if_it_was_in_force(news, planner, bearing):
    old, current = limit(planner, bearing, "2.0"), limit(planner, bearing, "1.5")
    void_record(planner, old, reason="Old")
    assert news() == []
    void_record(planner, current, reason="Wrong")
    assert news() == both("Wear limit loosened")


def test_a_registration_that_loosens_the_limit_alerts(news, planner, bearing):
    update_bearing(planner, bearing, amusement_ride=True)
    assert news() == []
    update_bearing(planner, bearing, amusement_ride=False)
    assert news() == both("Wear limit loosened")


def test_leaving_the_limit_alerts_except_by_retirement(news, planner, bearing):
    baseline = bearing.measurement_records.get()
    void_record(planner, baseline, reason="Again")
    build.measure(planner, bearing, "2.70")
    assert news() == both("Limit reached")
    build.measure(planner, bearing, ago=19, baseline=True)
    assert news() == both("Plan replacement, no longer at its limit")
    build.measure(planner, bearing, "3.00")
    news()
    retire_bearing(planner, bearing, retired_on=bearing.machine.site.today(), reason="Replaced")
    assert news() == []


def test_a_finding_that_stops_the_machine_alerts(news, technician, bearing, postbox):
    finding = Finding(
        bearing=bearing, kind="broken_tooth", found_at=timezone.now(), detail="<b>Two</b>", recorded_by=technician
    )
    store(finding)
    changed(bearing.machine, cause=finding)
    assert news() == both("Stop")
    message = Message.objects.first()
    assert "Broken tooth.\n  <b>Two</b>" in message.text
    assert "&lt;b&gt;Two" in message.html
    send_queued()
    assert office_told(bearing)


def test_the_limit_alert_cannot_be_switched_off(news, planner, manager, bearing):
    for person in (planner, manager):
        set_mail_preferences(person, wear_alerts=False, loosening_alerts=False, digest="off")
    build.measure(planner, bearing, "2.70")
    limit(planner, bearing, "2.65")
    assert news() == []
    build.measure(planner, bearing, "3.00")
    assert news() == both("Limit reached")


def test_a_missing_role_is_filled_by_the_next_one_up(news, planner, manager, bearing):
    User.objects.filter(pk=planner.pk).update(email="")
    build.measure(planner, bearing, "2.30")
    assert news() == [("manager", "Watch")]
    User.objects.filter(pk=manager.pk).update(is_active=False)
    build.measure(planner, bearing, "3.00")
    assert news() == [("admin", "Limit reached")]


def test_when_nothing_happened_no_query_is_made(bearing, django_assert_num_queries):
    assessment, status = assess_bearing(bearing, timezone.now()), build.status(bearing)
    with django_assert_num_queries(0):
        announce(assessment, status, status, None)
