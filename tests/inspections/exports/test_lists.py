import io
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from fleet.operations.records import void_record
from inspections.findings.operations.findings import report_symptom
from inspections.planning.operations.spares import store_spare
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from selection.operations.checks import save_check
from selection.rules.loads import LoadCase, Loading
from tests import build
from tests.downloads import content, exported


@pytest.fixture
def busy(planner, site, bearing):
    """Something in every list."""
    build.measure(planner, bearing, "2.70", hours=Decimal(40))
    record_service(planner, bearing, task="bolt_check", done_at=build.days_ago(1))
    report_symptom(planner, bearing, kind="other", found_at=build.days_ago(1), detail="=1+1")
    store_spare(planner, site, maker="Rothe Erde", designation=bearing.designation, preserved_on=site.today())
    save_check(planner, Loading("floating_crane_cargo", cases=(LoadCase(100, 5, 50),)), bearing=bearing)
    return {"site": site.pk, "machine": bearing.machine_id, "bearing": bearing.pk}


@pytest.mark.parametrize(
    ("address", "column", "value"),
    [
        ("/", "Condition", "Limit reached"),
        ("/plan/", "Condition", "Limit reached"),
        ("/findings/", "Details", "'=1+1"),
        ("/sites/", "Bearings in service", "1"),
        ("/sites/{site}/", "Hour meter (h)", "40"),
        ("/machines/{machine}/", "Meter (h)", "40"),
        ("/people/", "Username", "admin"),
        ("/spares/", "Maker", "Rothe Erde"),
        ("/selection/checks/", "Installed", "yes"),
        ("/bearings/{bearing}/replacements/", "Tilting clearance: limit (mm)", "2.6"),
        ("/outbox/", "Attempts", "0"),
    ],
)
def test_each_list_links_to_its_export(login, admin, busy, address, column, value):
    client, address = login(admin), address.format(**busy)
    assert "?export=xlsx" in client.get(address).text
    assert exported(client, address)[0][column] == value


@pytest.mark.parametrize(
    "address", ["/", "/plan/", "/findings/", "/spares/", "/selection/checks/", "/export/bearings/"]
)
def test_another_site_exports_nothing_of_this_one(login, outsider, busy, address):
    assert exported(login(outsider), address) == []


@pytest.mark.parametrize(
    ("address", "code"),
    [
        ("/people/", 403),
        ("/outbox/", 403),
        ("/machines/{machine}/", 404),
        ("/bearings/{bearing}/export/measurements/", 404),
        ("/bearings/{bearing}/export/services/", 404),
    ],
)
def test_an_export_is_as_closed_as_its_page(login, outsider, busy, address, code):
    assert login(outsider).get(address.format(**busy), {"export": "csv"}).status_code == code


def test_an_export_keeps_the_filters_and_drops_the_paging(login, technician):
    client = login(technician)
    assert "?maker=Liebherr&amp;export=csv" in client.get("/catalogue/?maker=Liebherr&page=2").text
    rows = exported(client, "/catalogue/", maker="Liebherr", page=2)
    assert (len(rows), {row["Maker"] for row in rows}) == (317, {"Liebherr"})


def test_the_plan_exports_only_the_chosen_work(login, planner, bearing):
    assert [row["Task"] for row in exported(login(planner), "/plan/", status="overdue")] == ["Grease gear"]


def test_a_condition_carries_its_marks_and_a_limit_its_source(login, planner, bearing):
    enter_limit(planner, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(5), source="Manual 7")
    build.measure(planner, bearing, "1.00")
    (row,) = exported(login(planner), "/")
    marks = row["Condition"], row["Provisional"], row["Looser than maker's limit"], row["Limit used (%)"]
    assert marks == ("OK", "yes", "yes", "20")
    assert "Manual 7" in row["Source of the limit"]


def test_a_workbook_holds_numbers_in_the_readers_units(login, planner, bearing):
    build.measure(planner, bearing, "1.27")
    planner.units = "imperial"
    planner.save()
    book = CalamineWorkbook.from_filelike(io.BytesIO(content(login(planner).get("/?export=xlsx"))))
    assert dict(zip(*book.get_sheet_by_index(0).to_python(), strict=True))["Wear (in)"] == 0.05


def test_a_bearings_history_marks_what_was_voided(login, planner, bearing):
    void_record(planner, build.measure(planner, bearing, "9.00", ago=2), reason="Typo")
    build.measure(planner, bearing, "0.90")
    record_service(planner, bearing, task="bolt_check", done_at=build.days_ago(1))
    rows = exported(login(planner), f"/bearings/{bearing.pk}/export/measurements/")
    assert [(row["Point 1 (mm)"], row["Voided"]) for row in rows] == [("0.9", "no"), ("9", "yes")]
    assert exported(login(planner), f"/bearings/{bearing.pk}/export/services/")[0]["Task"] == "Check bolts"


@pytest.mark.parametrize("address", ["/", "/plan/", "/export/measurements/"])
def test_more_rows_take_no_more_queries(login, planner, site, bearing, address):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            exported(client, address)
        return len(captured)

    client = login(planner)
    build.measure(planner, bearing)
    few = queries()
    for tag in "AB":
        build.measure(planner, build.bearing(planner, build.machine(planner, site, tag)))
    assert queries() == few
