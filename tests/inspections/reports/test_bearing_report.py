import socket
import subprocess
import sys
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from uuid import uuid4

import pytest
from pypdf import PdfReader

from fleet.operations.records import void_record
from inspections.field.operations import sign_visit
from inspections.findings.operations.findings import follow_up, report_symptom
from inspections.models.field import Receipt
from inspections.models.photos import SIGNATURE
from inspections.models.reports import SignedReport
from inspections.photos.operations import add_photo, checked_upload
from inspections.reports.bearing import bearing_report
from inspections.upkeep.operations.services import record_service
from inspections.wear.operations.decisions import enter_limit
from slewlog import pdf
from tests import build
from tests.inspections.photos.pictures import picture
from tests.pdfs import pdf_pages, pdf_text


def report(bearing):
    return bearing_report(bearing, "metric", full_history=True)


def day(ago, site):
    moment = build.days_ago(ago).astimezone(site.zone)
    return f"{moment.day} {moment:%b %Y}"


@pytest.mark.pdf
def test_the_first_page_gives_conclusion_action_identity_and_inspections(technician, site, machine):
    site.owner = "Harbour Authority"
    site.save()
    bearing = build.bearing(build.person("admin"), machine, serial="SN-4471")
    build.measure(technician, bearing, ago=19, baseline=True, hours=Decimal(10))
    build.measure(technician, bearing, "2.90", hours=Decimal(150), gauge="Dial 7", load_setup="5 t at 12 m")
    pages = pdf_pages(report(bearing))
    for words in (
        *("Limit reached", "Take the machine out of operation", "2.60 mm", "table 12", "Harbour Authority"),
        *("North Quay", "Crane 1", "061.25.0855.500.11.1503", "SN-4471", f"Wear measured {day(0, site)}, 150 h"),
        *("or at 200 h", "No drawn signature", "Measured by technician"),
    ):
        assert words in pages[0]
    for words in ("Dial 7", "5 t at 12 m", "1 0.30 0.00 2.90 2.60 2 0.30 0.00 0.30 0.00"):
        assert words in " ".join(pages).partition("Full history: Slew")[2]
    assert all("DRAFT" in page for page in pages)


@pytest.mark.pdf
def test_an_unmeasured_bearing_is_never_called_ok(bearing):
    text = pdf_text(report(bearing))
    assert "Not measured" in text
    assert "the wear is not known" in text
    assert "OK" not in text


@pytest.mark.pdf
def test_a_long_history_of_36_points_continues_beside_its_baseline(technician, bearing):
    for visit in range(7):
        readings = {f"P{point}": Decimal(point + 10 * visit) / 100 for point in range(1, 37)}
        build.measure(technician, bearing, ago=19 - visit, baseline=visit == 0, readings=readings)
    text = pdf_text(report(bearing))
    assert "P36 0.36 0.00 0.46 0.10 0.56 0.20 0.66 0.30 0.76 0.40 0.86 0.50" in text
    assert "P36 0.36 0.00 0.96 0.60" in text.partition(", continued")[2]


@pytest.mark.pdf
def test_decisions_voidings_and_doubtful_hours_stay_visible(planner, bearing):
    build.measure(planner, bearing, ago=19, baseline=True, hours=Decimal(10))
    void_record(planner, build.measure(planner, bearing, "9.00", ago=5), reason="Gauge slipped")
    build.measure(planner, bearing, "3.00", hours=Decimal(99999))
    enter_limit(planner, bearing, method="tilting_clearance", kind="increase", limit_mm=Decimal(5), source="Manual 4.2")
    content = report(bearing)
    assert "looser than the maker's" in pdf_pages(content)[0]
    text = pdf_text(content)
    for words in ("Voided Gauge slipped (planner,", "9.00 – 3.00 2.70", "99 999 h set aside", "Limit 5.00 mm"):
        assert words in text
    assert "Manual 4.2" in text.partition("Decision and source")[2]


@pytest.mark.pdf
def test_greasing_is_summarised_while_bolt_checks_and_findings_are_complete(technician, site, bearing):
    for ago in range(1, 6):
        for task in ("raceway_lubrication", "bolt_check"):
            record_service(technician, bearing, task=task, done_at=build.days_ago(ago), note=f"{task[:4]}-{ago}")
    record_service(technician, bearing, task="seal_check", done_at=build.days_ago(1), passed=True)
    record_service(technician, bearing, task="gear_lubrication", done_at=build.days_ago(1), note="teeth shiny")
    finding, _ = report_symptom(technician, bearing, kind="other", found_at=build.days_ago(1), detail="<b>Rust</b>")
    follow_up(technician, finding, remedy="Repaint", deadline=build.days_ago(-9).astimezone(site.zone).date())
    text = pdf_text(report(bearing))
    assert f"summarised: 5 records from {day(5, site)} to {day(1, site)}" in text
    assert [f"race-{ago}" in text for ago in range(1, 6)] == [True, True, True, False, False]
    assert all(f"bolt-{ago}" in text for ago in range(1, 6))
    for words in ("Seals intact", "teeth shiny", "<b>Rust</b>", f"Repaint {day(-9, site)}"):
        assert words in text


@pytest.mark.pdf
def test_the_signature_and_the_latest_photos_are_embedded_scaled(technician, bearing):
    measurement, visit = build.measure(technician, bearing), uuid4()
    Receipt.objects.create(id=measurement.pk, visit=visit)
    signature, _ = sign_visit(technician, bearing.machine, signed_at=build.days_ago(0), name="Day shift", visit=visit)
    add_photo(technician, signature, checked_upload(picture("PNG", (300, 100)), SIGNATURE))
    for number in range(13):
        upload = checked_upload(picture(size=(1600, 1200) if number == 12 else (60 + number, 40)))
        photo, _ = add_photo(technician, measurement, upload, caption=f"View {number}.")
        if number == 5:
            Path(photo.file.path).unlink()
    content = report(bearing)
    first = pdf_pages(content)[0]
    assert "Day shift" in first
    assert "No drawn signature" not in first
    text = pdf_text(content)
    assert "The latest 12 of 13 photos" in text
    assert ["View 0." in text, "View 12." in text, "missing or damaged" in text] == [False, True, True]
    sizes = {image.image.size for image in PdfReader(BytesIO(content)).pages[0].images}
    assert {(300, 100), (800, 600)} <= sizes
    assert len(sizes) == 12


@pytest.mark.pdf
def test_it_is_pdf_a_with_every_script_in_embedded_fonts(planner, site):
    bearing = build.bearing(planner, build.machine(planner, site, "Grúa Кран 起重机 Ø µ"))
    build.measure(planner, bearing, readings={"北": Decimal(1), "Юг": Decimal(1)}, note="private \U0010fffd use")
    content = report(bearing)
    assert "Grúa Кран 起重机 Ø µ" in pdf_pages(content)[0]
    assert "private [U+10FFFD] use" in pdf_text(content)
    reader = PdfReader(BytesIO(content))
    assert b'pdfaid:part="2"' in reader.root_object["/Metadata"].get_data()
    assert reader.root_object["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    for font in reader.pages[0]["/Resources"]["/Font"].values():
        assert {"/FontFile2", "/FontFile3"} & set(font["/DescendantFonts"][0]["/FontDescriptor"])


@pytest.fixture
def no_chinese_font(tmp_path, monkeypatch):
    dejavu = subprocess.check_output(["fc-match", "--format=%{file}", "DejaVu Sans"], text=True)
    (tmp_path / "only.ttf").symlink_to(dejavu)
    folders = f"<dir>{tmp_path}</dir><cachedir>{tmp_path}</cachedir>"
    (tmp_path / "fonts.conf").write_text(f"<fontconfig>{folders}</fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    monkeypatch.setattr(sys, "platform", "linux")
    pdf._fonts.cache_clear()
    yield
    pdf._fonts.cache_clear()


@pytest.mark.pdf
def test_a_missing_glyph_is_named_and_stops_the_sign_off(login, manager, bearing, no_chinese_font):
    build.measure(manager, bearing, readings={"北": Decimal(1)})
    draft = login(manager).get(f"/bearings/{bearing.pk}/report/")
    signing = build.api(manager).post("/api/v1/signed-reports/", {"bearing": bearing.pk}, format="json")
    for response in (draft, signing):
        assert response.status_code == 503
        assert "U+5317" in response.text
        assert "fonts-noto-cjk" in response.text
    assert not SignedReport.objects.exists()


@pytest.mark.pdf
def test_the_renderer_fetches_no_url_and_reads_no_file(tmp_path, monkeypatch):
    (tmp_path / "a.png").write_bytes(picture("PNG"))
    (tmp_path / "a.css").write_text("p::after { content: 'leaked' }")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        html = "<p>Plain</p>" + "".join(
            f'<link rel="stylesheet" href="{base}/a.css"><link rel="attachment" href="{base}/a.css">'
            f'<img src="{base}/a.png"><svg width="9" height="9"><image href="{base}/a.png" width="9" height="9"/></svg>'
            for base in (f"http://127.0.0.1:{listener.getsockname()[1]}", tmp_path.as_uri())
        )
        monkeypatch.setattr(pdf, "render_to_string", lambda *_: html)
        content = pdf.render_pdf("any", {})
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
    reader = PdfReader(BytesIO(content))
    assert (pdf_text(content), len(reader.pages[0].images), dict(reader.attachments)) == ("Plain 1 / 1", 0, {})


def test_without_the_system_libraries_the_button_names_the_command(login, manager, bearing, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.setattr(sys, "platform", "linux")
    client = login(manager)
    assert client.get(bearing.get_absolute_url()).status_code == 200
    response = client.get(f"/bearings/{bearing.pk}/report/")
    assert response.status_code == 503
    assert "apt-get install libpango" in response.text


@pytest.mark.pdf
def test_paper_and_units_follow_the_user_unless_asked_for(login, manager, outsider, bearing):
    manager.units = "imperial"
    manager.save()
    address = f"/api/v1/bearings/{bearing.pk}/report/"
    default = build.api(manager).get(address, HTTP_ACCEPT="application/pdf").content
    asked = login(manager).get(f"/bearings/{bearing.pk}/report/?paper=a4&units=metric").content
    for content, width, limit in ((default, 612, "0.102"), (asked, 595, "2.60 mm")):
        assert round(PdfReader(BytesIO(content)).pages[0].mediabox.width) == width
        assert limit in pdf_pages(content)[0]
    assert list(build.api(manager).get(f"{address}?paper=A3").json()) == ["paper"]
    assert login(manager).get(f"/bearings/{bearing.pk}/report/?units=cubits").status_code == 400
    assert build.api(outsider).get(address).status_code == 404
