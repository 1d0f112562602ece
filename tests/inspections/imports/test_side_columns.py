"""A column that Slewlog has no place for is asked about if it could change a verdict, and only then."""

import pytest

from fleet.models import Bearing, MeterReading
from inspections.models import Service
from inspections.models.findings import Finding
from tests.inspections.imports.test_office_files import BEARINGS, HEAD, LATER, MM, RING, beside, csv, stored, table
from tests.slewlog.workbooks import workbook

pytestmark = pytest.mark.usefixtures("slew")
WHERE = LATER[:3]


def services(header, task, *cells):
    rows = [[*WHERE, f"2021-0{month}-01", task, cell] for month, cell in enumerate(cells, 1)]
    return csv([[*HEAD[:4], "Task", header], *rows])


@pytest.mark.parametrize(
    ("header", "done", "undone"),
    [("Completed", "yes", "no"), ("State", "finished", "Cancelled"), ("Remarks", "as planned", "not done, no wrench")],
)
def test_work_that_was_not_done_is_asked_about(settle, header, done, undone):
    settle(services(header, "Bolt check", done, undone), {f"not-done:{header}:{undone}": "leave-out"}, "services")
    assert [service.done_at.year for service in Service.objects.all()] == [2020]  # 1 January in Amsterdam


def test_a_measurement_that_is_marked_as_not_valid_can_be_read_all_the_same(settle):
    settle(csv(beside("Valid?", "yes", "no")), {"not-done:Valid?:no": "read"})
    assert stored() == MM


def test_a_column_about_the_seals_is_offered_as_their_result(settle):
    settle(services("Seals OK", "Seal check", "no"), {"column:Seals OK": "passed"}, "services")
    assert Finding.objects.get().kind == "seal"


def test_out_of_service_is_offered_as_a_stop(settle):
    rows = [[*HEAD[:4], "Finding", "Out of service"], [*LATER[:4], "noise", "yes"]]
    settle(csv(rows), {"column:Out of service": "stops"}, "findings")
    assert Finding.objects.get().stops


def test_a_ride_and_a_limit_in_a_list_of_bearings_are_asked_about(settle):
    content = f"{BEARINGS},Use,Limit\nNorth Quay,Wheel,Slew,Rothe Erde,{RING},2020-01-15,0,Amusement ride,1.5\n"
    answers = {"column:Use": "amusement_ride", "column:Limit": "", "value:amusement_ride:Amusement ride": "yes"}
    settle(content, answers, "bearings")
    assert Bearing.objects.get(machine__tag="Wheel").amusement_ride


def test_meter_readings_may_have_their_dates_across(settle):
    content = "Site,Machine,2021-01-01,2021-02-01\nNorth Quay,Crane 1,100,200\n"
    settle(content, {"column:Value": "hours"}, "meter-readings")
    assert {100, 200} <= set(MeterReading.objects.values_list("hours", flat=True))


def test_a_running_number_and_page_numbers_raise_no_question(settle):
    content = workbook(beside("No.", 1, 2), extra=lambda sheet: sheet.set_footer("&CPage &P of &N"))
    assert [unused.column for unused in settle(content, {}).unused] == ["No."]


def test_a_heading_over_the_points_is_reported(settle):
    rows = [[*HEAD, "Unloaded", ""], [*[""] * 6, "P1", "P2"], *table()[1:]]
    assert ["Unloaded" in unused.message for unused in settle(csv(rows), {}).unused] == [True]
