import csv
import io

import pytest

from fleet.operations.verify import first_fault
from inspections.imports.run import run_import
from inspections.models import Service
from inspections.models.findings import Finding
from tests import build

FIRM = "Harbour Cranes <Ltd>"
READINGS = [{"point": point, "value_mm": 0.3} for point in "1234"]
WORK = {
    "measurements": ("measured_at", {"method": "tilting_clearance", "readings": READINGS}),
    "services": ("done_at", {"task": "bolt_check"}),
    "condition-checks": ("checked_at", {"kind": "hardness_gap", "passed": True}),
    "findings": ("found_at", {"kind": "noise"}),
}


def send(user, bearing, route, **fields):
    dated_by, body = WORK[route]
    body = {"bearing": bearing.pk, dated_by: build.days_ago(1).isoformat(), **body, **fields}
    return build.api(user).post(f"/api/v1/{route}/", body, format="json")


@pytest.mark.parametrize("route", WORK)
def test_the_contractor_is_kept_apart_from_who_typed(planner, bearing, route):
    answer = send(planner, bearing, route, done_by=f" {FIRM} ").json()
    assert (answer["done_by"], answer["recorded_by"]) == (FIRM, "planner")
    assert send(planner, bearing, route).json()["done_by"] == ""
    assert "done_by" in send(planner, bearing, route, done_by="x" * 151).json()


def test_the_form_takes_the_name_and_the_history_shows_both(login, planner, bearing):
    client, address = login(planner), f"/bearings/{bearing.pk}/"
    when = f"{build.days_ago(1):%Y-%m-%dT%H:%M}"
    client.post(f"{address}service/?task=bolt_check", {"done_at": when, "done_by": FIRM})
    assert "Harbour Cranes &lt;Ltd&gt; (entered by planner)" in client.get(address).text


def test_a_finding_names_who_did_the_failed_check(planner, bearing):
    send(planner, bearing, "condition-checks", passed=False, done_by=FIRM)
    assert Finding.objects.get().performer == FIRM


def test_verify_notices_another_name(planner, bearing):
    send(planner, bearing, "services", done_by=FIRM)
    Service.objects.update(done_by="Somebody else")
    assert "was altered" in str(first_fault(bearing.machine))


@pytest.mark.parametrize("kind", ["measurements", "services", "findings"])
def test_export_and_import_carry_the_name(login, admin, planner, site, bearing, kind, tmp_path):
    send(planner, bearing, kind, done_by=FIRM)
    exported = login(planner).get(f"/export/{kind}/?export=csv").getvalue().decode("utf-8-sig")
    assert next(csv.DictReader(io.StringIO(exported)))["done_by"] == FIRM
    sister = build.bearing(planner, build.machine(planner, site, "Crane 2"))
    (tmp_path / "sheet.csv").write_text(exported.replace("Crane 1", "Crane 2"))
    assert run_import(planner, kind, tmp_path / "sheet.csv").ok
    rows = build.api(planner).get(f"/api/v1/{kind}/?bearing={sister.pk}").json()["results"]
    assert FIRM in [row["done_by"] for row in rows]
