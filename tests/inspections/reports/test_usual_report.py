"""The report that is handed to a surveyor: short, complete, and on one bearing or a whole machine."""

from datetime import timedelta
from decimal import Decimal
from io import BytesIO
from uuid import uuid4

import pytest
from django.utils.formats import date_format
from pypdf import PdfReader

from fleet.models import Machine
from fleet.operations.ledger import chain_head
from fleet.operations.records import void_record
from inspections.field.operations import sign_visit
from inspections.findings.operations.checks import record_condition_check
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.models.field import Receipt
from inspections.models.reports import SignedReport
from inspections.reports.bearing import bearing_report
from inspections.reports.checking import check_report, printed_head, printed_head_faults
from inspections.reports.letterhead import checked_logo, set_letterhead
from inspections.reports.operations import sign_off
from inspections.reports.signatures import signatures_on
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from tests import build
from tests.build import days_ago
from tests.inspections.photos.pictures import picture
from tests.pdfs import pdf_pages, pdf_text

API = "/api/v1/signed-reports/"
PARTICULARS = {
    "examination": "twelve_monthly",
    "safe_working_load": "40 t at 12 m",
    "tests": "Load test at 125 %",
    "examiner_name": "The examiner",
    "examiner_qualifications": "Chartered engineer",
    "examiner_employer": "Example Surveys",
    "examiner_address": "2 Example Lane, Sampletown",
}
WORDS = "A grinding noise between the two and four o'clock positions, louder under load and when slewing left, no. %s."


def post_signature(user, machine, ago=0, **fields):
    body = {"machine": machine.pk, "signed_at": days_ago(ago).isoformat(), **fields}
    key = build.api(user).post("/api/v1/signatures/", body, format="json").json()["id"]
    drawing = BytesIO(picture("PNG", (300, 100)))
    drawing.name = "signature.png"
    sent = build.api(user).post("/api/v1/photos/", {"record": key, "kind": "signature", "file": drawing}, "multipart")
    assert sent.status_code == 201


@pytest.fixture
def troubled(planner, technician, site, machine):
    """Ten years by two methods, with loose bolts, a looser limit, a voiding, and open and closed findings."""
    logo = checked_logo(BytesIO(picture("PNG", (400, 200))))
    addresses = {"owner_address": "1 Example Street\nSampletown", "site_address": "Berth 4, Example Road, Sampletown"}
    set_letterhead(planner, site, owner="Harbour Authority", logo=logo, **addresses)
    bearing = build.bearing(planner, machine, installed_on=days_ago(3700).date())
    for visit in range(20):
        ago, worn = 3690 - visit * 194, Decimal(visit) * Decimal("0.11")
        options = {"ago": ago, "baseline": visit == 0, "gauge": "Dial 7", "load_setup": "5 t at 12 m"}
        build.measure(technician, bearing, Decimal("0.30") + worn, **options)
        build.measure(technician, bearing, 12 - Decimal(visit) / 20, others="12", method="axial_reduction", **options)
        loose = {"outer": [3, 17]} if visit == 19 else {}
        record_service(technician, bearing, task="bolt_check", done_at=days_ago(ago), loose_bolts=loose)
    void_record(planner, build.measure(technician, bearing, "9.00", ago=300), reason="Gauge slipped")
    enter_limit(planner, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(3), source="Manual 4.2")
    record_condition_check(technician, bearing, kind="backlash", checked_at=days_ago(4), value_mm=Decimal("0.3"))
    for number, kind in enumerate(["noise", "stiffness", "other", "crack", *["other"] * 6]):
        finding, _ = report_symptom(technician, bearing, kind=kind, found_at=days_ago(2), detail=WORDS % number)
        deadline = site.today() + timedelta(days=9)
        follow_up(planner, finding, remedy="Flush and grease", deadline=deadline, closes=number > 3, note="Seen to")
    post_signature(technician, machine, ago=4, name="Day shift")
    return bearing


@pytest.mark.pdf
@pytest.mark.slow
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_long_and_troubled_history_still_takes_two_pages(troubled, manager, site, paper):
    report, _ = sign_off(manager, troubled, paper=paper, safe_to_operate=False, note="A remark. " * 20, **PARTICULARS)
    pages = pdf_pages(report.content())
    assert len(pages) == 2
    for words in (
        *(WORDS % number for number in range(4)),
        *("A finding stops the machine", "Bolts were loose", "Loose: Outer ring 3, 17", "NOT safe to operate"),
        *("Source: Manual 4.2", "looser than the maker's (2.60 mm", "Axial reduction (mm)", "Day shift"),
        *("1 0.30 2.28 2.39 0.11 2.09", "1 12.00 11.10 11.05 0.05 0.95", "1 voided measurement", "4 other findings"),
        f"Flush and grease {date_format(site.today() + timedelta(days=9))}",
    ):
        assert words in " ".join(pages)
    assert printed_head(report) == report.head


@pytest.mark.pdf
def test_it_has_all_that_an_examiner_asks_for(manager, technician, site, machine, bearing):
    logo = checked_logo(BytesIO(picture("PNG", (400, 200))))
    set_letterhead(
        manager, site, owner="<b>Harbour</b>", owner_address="1 Quay St\nPort", site_address="Berth 4", logo=logo
    )
    Machine.objects.update(make="Examplar", model="X 40", serial="M-77", year_built=2009)
    build.measure(technician, bearing, ago=19, baseline=True)
    build.measure(technician, bearing, "0.45", done_by="Example Cranes")
    record_service(technician, bearing, task="bolt_check", done_at=days_ago(0))
    today = site.today()
    days = {"last_examined_on": today - timedelta(days=360), "next_examination_on": today + timedelta(days=300)}
    body = {"bearing": bearing.pk, "safe_to_operate": True, **PARTICULARS, **days}
    assert build.api(manager).post(API, body, format="json").status_code == 201
    content = SignedReport.objects.get().content()
    first, second = pdf_pages(content)
    for words in (
        *("Owner <b>Harbour</b> 1 Quay St, Port", "Examined at North Quay Berth 4", "Examplar X 40", "M-77"),
        *("Year of manufacture 2009", "Safe working load 40 t at 12 m", "12-monthly", "Load test at 125 %"),
        *("The examiner", "Chartered engineer", "Example Surveys", "2 Example Lane", "Signed off by manager"),
        *("this bearing is safe to operate", "supports a statutory examination and is not one"),
        *("Measured by Example Cranes (entered by technician)", "Within the last 6 months"),
        f"Examined on {date_format(today)}",
        f"Last examination {date_format(days['last_examined_on'])}",
        f"Next examination {date_format(days['next_examination_on'])}",
    ):
        assert words in first
    for words in ("1 0.30 0.30 0.45 0.15 0.15", "No loose bolt recorded", "No finding is open"):
        assert words in second
    assert (400, 200) in {image.image.size for image in PdfReader(BytesIO(content)).pages[0].images}


@pytest.mark.pdf
def test_a_call_of_the_first_release_signs_with_no_statement_and_says_what_is_missing(manager, bearing):
    answer = build.api(manager).post(API, {"bearing": bearing.pk, "note": "As before"}, format="json")
    assert (answer.status_code, answer.json()["safe_to_operate"]) == (201, None)
    text = pdf_text(SignedReport.objects.get().content())
    assert "The signer made no statement on whether it is safe to operate. As before" in text
    for label in ("Owner", "Year of manufacture", "Safe working load", "Examiner", "Kind of examination"):
        assert f"{label} Not recorded" in text


@pytest.mark.pdf
def test_the_full_history_is_an_option(login, manager, bearing):
    address = f"/bearings/{bearing.pk}/report/"
    assert "Full history" not in pdf_text(login(manager).get(address).content)
    assert "Full history" in pdf_text(build.api(manager).get(f"/api/v1{address}?full_history=true").content)
    assert list(build.api(manager).get(f"/api/v1{address}?full_history=perhaps").json()) == ["full_history"]


@pytest.mark.pdf
def test_one_report_covers_a_machine_and_is_checked_like_any_other(login, manager, machine, bearing):
    other = build.bearing(manager, machine, position="Jib")
    build.measure(manager, bearing, "2.90")
    build.measure(manager, other, baseline=True)
    head = chain_head(machine.pk)
    answer = build.api(manager).post(API, {"machine": machine.pk, "safe_to_operate": False}, format="json").json()
    assert (answer["bearings"], answer["condition"]) == ([other.pk, bearing.pk], "limit_reached")
    report = SignedReport.objects.get()
    front, jib, slew = pdf_pages(report.content())
    assert all(words in front for words in ("All bearings", "Limit reached", "these 2 bearings", head.digest))
    assert ("has reached its limit" in jib, "has reached its limit" in slew) == (False, True)
    checked = check_report(report, report.sha256)
    assert (checked.same_bytes, checked.chain_fault, checked.printed_head) == (True, None, head)
    assert list(printed_head_faults()) == []
    assert build.api(manager).get(f"{API}?bearing={bearing.pk}").json()["count"] == 1
    for address in (f"/bearings/{bearing.pk}/reports/", f"/machines/{machine.pk}/reports/", "/reports/signed/"):
        assert "No. 1 (PDF)" in login(manager).get(address).text
    assert "Slew:" in login(manager).get(report.get_absolute_url()).text


@pytest.mark.pdf
def test_a_report_on_one_bearing_says_that_another_stops_the_machine(manager, machine, bearing):
    build.measure(manager, build.bearing(manager, machine, position="Jib"), "2.90")
    assert "a bearing that this report does not cover: Jib." in pdf_text(bearing_report(bearing, "metric"))


@pytest.mark.pdf
def test_a_ring_of_which_nothing_is_known_says_so(manager, machine):
    bearing = build.bearing(manager, machine, installed_on=None, hours_at_installation=None)
    assert "Installed Date not known, hours not known" in pdf_text(bearing_report(bearing, "metric", full_history=True))


@pytest.mark.pdf
def test_a_signature_posted_through_the_api_is_printed(technician, machine, bearing):
    build.measure(technician, bearing)
    post_signature(technician, machine, name="Day shift")
    content = bearing_report(bearing, "metric")
    assert "Inspector Day shift" in pdf_pages(content)[0]
    assert (300, 100) in {image.image.size for image in PdfReader(BytesIO(content)).pages[0].images}


def test_only_this_inspections_signatures_are_chosen(technician, planner, machine, bearing):
    measurement, greasing = build.measure(technician, bearing, ago=5), uuid4()

    def sign(name, ago, visit=None):
        return sign_visit(technician, machine, signed_at=days_ago(ago), name=name, visit=visit)[0]

    def chosen():
        return [(one.record.name, one.on_another_day) for one in signatures_on(machine, [measurement])]

    Receipt.objects.create(id=uuid4(), visit=greasing)
    sign("Before", 8)
    sign("Another visit", 5, greasing)
    void_record(planner, sign("Voided", 5), reason="Wrong machine")
    assert chosen() == []
    sign("Much later", 1)
    sign("Later", 3)
    assert chosen() == [("Later", True)]
    sign("That day", 5, uuid4())
    assert chosen() == [("That day", False)]
