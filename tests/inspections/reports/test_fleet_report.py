from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from pypdf import PdfReader

from fleet.operations.ledger import chain_head
from inspections.background.jobs.runner import claim, run
from inspections.background.sweep import sweep
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.mail.operations import set_mail_preferences
from inspections.models import ChosenInterval
from inspections.models.jobs import Job
from inspections.models.mail import Message
from inspections.reports import fleet, fleet_facts, fleet_jobs
from inspections.reports.fleet_facts import FleetFacts
from inspections.reports.fleet_mail import queue_monthly_reports
from inspections.reports.fleet_request import fleet_request
from inspections.upkeep.operations.services import record_service
from slewlog.lanes import Lane
from tests import build
from tests.pdfs import pdf_pages, pdf_text

URL = "/api/v1/fleet-report/"


def day(month, number):
    return datetime(2025, month, number, 12, tzinfo=UTC)


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(day(6, 15)) as traveller:
        yield traveller


def crane(planner, site, tag):
    return build.bearing(planner, build.machine(planner, site, tag), installed_on=date(2025, 1, 1))


@pytest.fixture
def cranes(planner, site):
    """Limits are 2.6 mm. Raceways are due after 100 h or 3 months, and gears after 7 days."""
    worn, wearing, unmeasured = (crane(planner, site, tag) for tag in ("Worn <b>", "Wearing", "Unmeasured"))
    build.measure(planner, worn, measured_at=day(1, 2), baseline=True)
    build.measure(planner, worn, "3.00", measured_at=day(6, 1))
    # 0.5 mm in 50 days leaves 1.6 mm for 160 days from 12 April: 19 September.
    for when, value in [(day(1, 2), "0.30"), (day(2, 21), "0.80"), (day(4, 12), "1.30")]:
        build.measure(planner, wearing, value, measured_at=when, baseline=value == "0.30")
    for when, hours in [(day(2, 1), Decimal(90)), (day(3, 1), Decimal(200)), (day(4, 1), None)]:
        record_service(planner, wearing, task="raceway_lubrication", done_at=when, hours=hours)
    for when in (day(1, 8), day(1, 15), day(1, 23)):
        record_service(planner, wearing, task="gear_lubrication", done_at=when)
    finding = report_symptom(planner, unmeasured, kind="other", found_at=day(5, 1), detail="Rust at the plug")[0]
    follow_up(planner, finding, remedy="Clean and paint", deadline=date(2025, 6, 1))
    return worn, wearing, unmeasured


def facts_for(user, **options):
    return FleetFacts(fleet_request(user, **options), timezone.now())


@pytest.mark.pdf
def test_the_report_agrees_with_counts_by_hand(cranes, manager, outsider, other_site):
    crane(outsider, other_site, "Foreign")
    content = build.api(manager).get(URL).content
    first, text = pdf_pages(content)[0], pdf_text(content)
    assert "1 bearing must not be operated" in first
    assert "Bearings in service: 3. OK: 0. In need of action: 3." in first
    assert "Worn <b>" in first
    assert "Take the machine out of operation" in first
    # On time: 5 measurements, 1 raceway, 2 gears. Late: 1 raceway after 110 h, 1 gear after 8 days.
    assert "8 on time, 2 late, 1 that cannot be judged" in first
    # Overdue: 3 gears, 3 first bolt checks, and the 2 raceways never greased.
    assert "Tasks overdue now: 8. Open findings: 1." in first
    assert "Grease raceway 1 1 50 % 1 2 1" in text
    assert "Grease gear 2 1 66 % 0 3 0" in text
    assert "Clean and paint 1 Jun 2025 Passed" in text
    assert "At the present rate 1 0 1 0 0 0 0 0 0 0" in text
    assert "19 Sep 2025" in text
    assert "No forecast: 1" in text
    assert "2.70 / 2.60 mm" in text
    assert "Foreign" not in text
    assert b"pdfaid" in PdfReader(BytesIO(content)).xmp_metadata.stream.get_data()


@pytest.mark.pdf
def test_caps_say_what_they_leave_out_and_spare_what_must_stop(cranes, manager, monkeypatch):
    monkeypatch.setattr(fleet_facts, "MOST_BEARINGS", 0)
    monkeypatch.setattr(fleet_facts, "MOST_ROWS", 2)
    content = build.api(manager).get(URL, {"units": "imperial"}).content
    text = pdf_text(content)
    assert "Left out: 2, of which 2 need action" in text
    assert "Only 2 of 8 overdue tasks" in text
    assert "0.106" in text  # 2.7 mm
    assert PdfReader(BytesIO(content)).pages[0].mediabox.width == 612


@pytest.mark.pdf
def test_a_provisional_verdict_is_marked_and_not_ok_if_it_could_hide_wear(planner, bearing):
    build.measure(planner, bearing)
    assert "OK Provisional" in pdf_text(build.api(planner).get(URL).content)
    build.measure(planner, bearing, gauge_resolution_mm=Decimal("0.1"))
    text = pdf_text(build.api(planner).get(URL).content)
    assert "1 bearing needs action" in text
    assert "Attention Provisional" in text


def test_work_counts_in_its_period_by_the_interval_of_its_day(cranes, manager, site):
    period = {"since": date(2025, 1, 15), "until": date(2025, 1, 23)}
    longer = {"site": site, "task": "gear_lubrication", "days": 30, "source": "Manual", "recorded_by": manager}
    ChosenInterval.objects.create(**longer)
    assert [facts_for(manager, **period).work.counts[name] for name in ("on_time", "late")] == [1, 1]
    ChosenInterval.objects.create(**longer, received_at=day(1, 20))
    assert [facts_for(manager, **period).work.counts[name] for name in ("on_time", "late")] == [2, 0]


@pytest.mark.pdf
def test_queries_do_not_grow_with_the_fleet(cranes, manager, planner, site):
    def queries():
        manager.forget_sites()
        with CaptureQueriesContext(connection) as made:
            fleet.fleet_pdf(facts_for(manager))
        return len(made)

    few = queries()
    for number in range(3):
        report_symptom(planner, crane(planner, site, f"More {number}"), kind="broken_tooth", found_at=day(5, 1))
    assert queries() <= few


@pytest.mark.parametrize(
    ("field", "value"),
    [("since", "2025-07-01"), ("until", "2031-01-01"), ("until", "0001-01-01"), ("units", "feet"), ("sites", "x")],
)
def test_bad_input_names_its_field(manager, field, value):
    response = build.api(manager).get(URL, {field: value})
    assert (response.status_code, list(response.json())) == (400, [field])


def test_another_site_is_not_found(manager, other_site):
    assert build.api(manager).get(URL, {"sites": other_site.pk}).status_code == 404


@pytest.mark.pdf
def test_the_page_gives_a_small_report_at_once_and_a_large_one_as_one_job(bearing, manager, site, login, monkeypatch):
    client = login(manager)
    assert 'value="2024-06-16"' in client.get("/reports/").text
    fields = {"sites": site.pk, "since": "2025-01-01", "until": "2025-06-15", "units": "metric", "paper": "A4"}
    form = {"make": "report"} | {f"report-{name}": value for name, value in fields.items()}
    assert client.post("/reports/", form)["Content-Type"] == "application/pdf"
    monkeypatch.setattr(fleet, "SMALL_ROWS", 1)
    assert (
        client.post("/reports/", form).url == client.post("/reports/", form).url == Job.objects.get().get_absolute_url()
    )


def test_too_large_a_zip_is_refused(cranes, manager, monkeypatch):
    monkeypatch.setattr(fleet_jobs, "MOST_IN_ZIP", 2)
    assert "at most 2 reports" in build.api(manager).post(f"{URL}zip/", {}).json()["sites"][0]


@pytest.mark.django_db(transaction=True)
@pytest.mark.pdf
def test_a_zip_has_a_safely_named_report_for_each_bearing(manager, planner, site):
    one, other = crane(planner, site, "../Кран/1"), crane(planner, site, "Кран:1")
    api = build.api(manager)
    address = api.post(f"{URL}zip/", {})["Location"]
    sweep(Lane.REPORTS)
    job = api.get(address).json()
    assert (job["state"], job["error"]) == ("done", "")
    archive = ZipFile(BytesIO(api.get(job["file"]).getvalue()))
    assert archive.namelist() == [f"north-quay-{site.pk}/кран1-slew-{bearing.pk}.pdf" for bearing in (one, other)]
    assert "Кран:1" in pdf_text(archive.read(archive.namelist()[1]))


@pytest.mark.django_db(transaction=True)
@pytest.mark.pdf
def test_the_monthly_report_comes_once_on_the_managers_clock(bearing, manager, planner, clock, settings, mailoutbox):
    settings.EMAIL_URL = "memorymail://"
    for user in (manager, planner):
        set_mail_preferences(user, monthly_fleet_report=True, digest="off", escalations=False)
    clock.move_to(datetime(2025, 7, 1, 4, 50, tzinfo=UTC))  # 06:50 in Amsterdam
    queue_monthly_reports(timezone.now())
    assert not Job.objects.exists()

    clock.move_to(datetime(2025, 7, 1, 5, 1, tzinfo=UTC))
    queue_monthly_reports(timezone.now())
    queue_monthly_reports(timezone.now())
    # A second worker takes the job over, and both finish it.
    first, second = claim(timezone.now()), claim(day(7, 1))
    run(first)
    run(second)
    clock.move_to(day(7, 31))
    assert sweep(Lane.REPORTS) == sweep(Lane.ALERTS) == []
    assert not Job.objects.exists()
    [mail] = mailoutbox
    assert (mail.to, mail.subject) == ([manager.email], "Slewlog fleet report, June 2025: 1 bearing needs action")
    [(_name, content, kind), (name, heads, _kind)] = mail.attachments
    length, digest = chain_head(bearing.machine_id)
    assert (name, f"\n{bearing.machine_id} {length} {digest}" in heads) == ("chain-heads.txt", True)
    assert kind == "application/pdf"
    assert "Work done from 1 Jul 2024 to 30 Jun 2025" in pdf_text(content)

    clock.move_to(day(8, 1))
    queue_monthly_reports(timezone.now())
    assert (Job.objects.get().title, Message.objects.count()) == ("Monthly fleet report, July 2025", 1)
