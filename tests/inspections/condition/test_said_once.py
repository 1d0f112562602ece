"""A bearing's pages say each thing once."""

import re

from inspections.findings.operations.checks import record_condition_check
from tests import build


def test_the_verdict_names_a_finding_once_with_its_advice(login, technician, bearing):
    finding = {"bearing": bearing.pk, "kind": "metal_in_grease", "found_at": build.days_ago(2)}
    assert build.api(technician).post("/api/v1/findings/", finding, format="json").status_code == 201
    page = login(technician).get(bearing.get_absolute_url()).text
    verdict = page.split('id="verdict"')[1].split("</header>")[0]
    assert verdict.count("Metal in the grease") == verdict.count("Inspect the bearing now") == 1


def test_other_records_marks_its_tab_and_has_no_empty_or_doubled_column(login, technician, bearing):
    record_condition_check(
        technician, bearing, kind="hardness_gap", checked_at=build.days_ago(1), passed=True, done_by="A contractor"
    )
    page = login(technician).get(f"/bearings/{bearing.pk}/records/", {"kind": "condition-check"}).text
    assert re.findall(r'kind=([\w-]+)"\s+aria-current', page) == ["condition-check"]
    headers = re.findall(r"<th>([^<]+)</th>", page)
    assert [name for name in headers if name != "Hours set aside"] == ["Date", "Kind", "Result", "By"]
    assert "A contractor" in page
    assert "Recorded by technician" in page
