"""PDFs, exports and the calendar name the causes of a condition."""

from decimal import Decimal

import pytest
from django.utils import timezone
from django.utils.formats import date_format
from icalendar import Calendar

from inspections.condition.operations.rulings import give_ruling
from inspections.findings.operations.findings import report_symptom
from inspections.models.planning import CalendarFeed
from inspections.planning.plan_feed import feed_calendar
from inspections.reports import fleet_facts
from inspections.reports.bearing import bearing_report
from inspections.reports.fleet import fleet_pdf
from inspections.reports.fleet_request import fleet_request
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from tests import build
from tests.build import days_ago
from tests.downloads import content
from tests.pdfs import pdf_text

CAUSE = "Too many bolts were loose on"


@pytest.fixture
def stopped(technician, bearing):
    build.measure(technician, bearing, ago=19, baseline=True)
    record_service(technician, bearing, task="bolt_check", done_at=days_ago(2), loose_bolts={"outer": range(1, 15)})
    return bearing


def facts(user):
    return fleet_facts.FleetFacts(fleet_request(user), timezone.now())


@pytest.mark.parametrize("page", ["/", "/plan/"])
def test_a_list_export_names_the_cause(stopped, login, planner, page):
    assert CAUSE in content(login(planner).get(f"{page}?export=csv")).decode()


def test_the_calendar_names_the_cause(stopped, planner):
    events = Calendar.from_ical(feed_calendar(CalendarFeed(user=planner), timezone.now())).walk("VEVENT")
    assert {str(one["description"]).startswith(f"Condition: Stop\n{CAUSE}") for one in events} == {True}


def test_the_fleet_report_names_the_cause_on_its_first_page_and_in_its_list(stopped, manager):
    text = pdf_text(fleet_pdf(facts(manager)))
    assert text.count(CAUSE) == 2
    assert "earliest" not in text.lower()


def test_a_finding_marked_as_a_stop_comes_first(bearing, technician, manager):
    report_symptom(technician, bearing, kind="noise", found_at=days_ago(5))
    report_symptom(technician, bearing, kind="stiffness", found_at=days_ago(1), stops=True)
    assert [(one.kind, stops) for one, stops, _ in facts(manager).findings] == [("stiffness", True), ("noise", False)]


def test_the_fleet_report_counts_lateness_from_the_registration(planner, manager, machine):
    old = build.bearing(planner, machine, installed_on=days_ago(2000).date())
    record_service(planner, old, task="seal_check", done_at=days_ago(30))
    found = facts(manager)
    assert (found.work.counts["late"], found.work.counts["unjudged"]) == (0, 1)
    assert f"Check bolts No record yet {date_format(machine.site.today())}" in pdf_text(fleet_pdf(found))


def test_the_bearing_report_says_who_answered_for_what_and_why(stopped, planner, manager):
    build.measure(planner, stopped, "2.30")
    enter_limit(planner, stopped, method="tilting_clearance", kind="increase", limit_mm=Decimal(4), source="Manual")
    give_ruling(manager, stopped, kind="confirmation", note="Maker's <letter>")
    give_ruling(planner, stopped, kind="stop_lifted", note="Wrong wrench")
    text = pdf_text(bearing_report(stopped, "metric", full_history=True))
    today = date_format(stopped.machine.site.today())
    assert f"manager Change confirmed Limit entered on {today} Maker's <letter>" in text
    assert "planner Stop for loose bolts lifted Bolt check of" in text
    assert "Wrong wrench" in text
    assert "Registered as a new ring" in text


def test_the_bearing_report_says_that_a_ring_was_not_new(planner, machine):
    used = build.bearing(planner, machine, fitted_new=False)
    assert "Not new when it was fitted" in pdf_text(bearing_report(used, "metric"))
