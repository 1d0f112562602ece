import errno
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path
from uuid import uuid4

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from fleet.models import Machine
from fleet.operations.ledger import chain_head
from fleet.operations.verify import first_fault
from inspections.models import PointReading
from inspections.models.reports import SignedReport
from inspections.reports import operations as signing
from inspections.reports.operations import ReportNotStored, sign_off
from tests import build
from tests.pdfs import pdf_pages

API = "/api/v1/signed-reports/"


@pytest.fixture
def quick(monkeypatch):
    """For tests of what surrounds the PDF. What is put in the list happens while the next one is rendered."""
    meanwhile = []

    def render(overview, units, paper, report):
        if meanwhile:
            meanwhile.pop()()
        return f"%PDF report {report.number}".encode()

    monkeypatch.setattr(signing, "render_report", render)
    return meanwhile


def shown(response, **typed):
    page = response.context
    seen = {"id": page["report_id"], "chain_length": page["chain_length"], "condition": page["overview"].condition}
    return {**seen, "paper": "A4", "units": "metric", **typed}


def check(client, content=None, **fields):
    if content:
        fields["file"] = SimpleUploadedFile("report.pdf", content)
    return client.post("/reports/check/", fields).text


@pytest.mark.pdf
def test_a_signed_report_has_number_name_and_head_and_never_changes(login, manager, technician, bearing):
    build.measure(technician, bearing, ago=19, baseline=True)
    head, client, address = chain_head(bearing.machine_id), login(manager), f"/bearings/{bearing.pk}/reports/sign-off/"
    form = shown(client.get(address), note="For the annual survey")
    assert [client.post(address, form).status_code for _click in range(2)] == [302, 302]
    report = SignedReport.objects.get()
    content = client.get(f"/reports/signed/{report.pk}/").content
    pages = pdf_pages(content)
    assert all("Report no. 1" in page and "DRAFT" not in page for page in pages)
    for words in ("Signed off by manager,", "For the annual survey", head.digest):
        assert words in pages[0]
    assert sha256(content).hexdigest() == report.sha256
    assert chain_head(bearing.machine_id).length == head.length + 1

    build.measure(technician, bearing, "2.90")
    Machine.objects.update(tag="Renamed")
    technician.units = "imperial"
    technician.save()
    assert build.api(technician).get(f"{API}{report.pk}/file/", HTTP_ACCEPT="application/pdf").content == content
    assert first_fault(bearing.machine, head=head) is None


def test_a_record_since_the_page_was_shown_asks_for_another_look(login, manager, bearing, quick):
    client, address = login(manager), f"/bearings/{bearing.pk}/reports/sign-off/"
    form = shown(client.get(address), note="Kept")
    build.measure(manager, bearing, "2.90")
    again = client.post(address, form)
    for words in ("Read the conclusion again", "Limit reached", "Kept"):
        assert words in again.text
    assert not SignedReport.objects.exists()
    assert client.post(address, shown(again)).status_code == 302


def test_a_record_during_rendering_or_another_conclusion_signs_nothing(manager, bearing, quick):
    quick.append(lambda: build.measure(manager, bearing))
    for options in ({}, {"condition": "watch"}):
        with pytest.raises(ValidationError, match="again"):
            sign_off(manager, bearing, **options)
    assert sign_off(manager, bearing)[0].number == 1


def test_a_number_taken_during_rendering_is_not_printed_twice(manager, bearing, quick):
    quick.append(lambda: sign_off(manager, bearing))
    report, _ = sign_off(manager, bearing)
    assert (report.number, report.content()) == (2, b"%PDF report 2")


def test_simultaneous_sign_offs_are_gapless_and_render_outside_a_transaction(transactional_db, manager, site, quick):
    bearings = [build.bearing(manager, build.machine(manager, site, tag)) for tag in "ABC"]
    in_transaction = []
    quick.append(lambda: in_transaction.append(connection.in_atomic_block))

    def sign(bearing, id):
        try:
            return sign_off(manager, bearing, id=id)[0].number
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        numbers = list(pool.map(sign, bearings * 2, [uuid4() for _ in bearings] * 2))
    assert sorted(numbers) == [1, 1, 2, 2, 3, 3]
    assert in_transaction == [False]
    assert all(one.content() == f"%PDF report {one.number}".encode() for one in SignedReport.objects.all())


def test_a_full_disk_signs_nothing_and_leaves_no_file(manager, bearing, quick, monkeypatch, settings, tmp_path):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left")

    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(ReportNotStored):
        sign_off(manager, bearing)
    assert (SignedReport.objects.count(), list(tmp_path.rglob("*.pdf"))) == (0, [])


def test_a_changed_file_is_an_error_not_a_download(login, manager, bearing, quick):
    report, _ = sign_off(manager, bearing)
    Path(report.file.path).write_bytes(b"%PDF other")
    page, api = login(manager).get(f"/reports/signed/{report.pk}/"), build.api(manager).get(f"{API}{report.pk}/file/")
    for response in (page, api):
        assert response.status_code == 500
        assert "not the one that was signed off" in response.text
    assert "report 1" in str(first_fault(bearing.machine))


def test_a_broken_chain_stops_a_sign_off_and_shows_in_the_check(login, manager, bearing, quick):
    build.measure(manager, bearing, "2.90")
    sign_off(manager, bearing)
    PointReading.objects.update(value_mm=0)
    assert "records do not verify" in check(login(manager), number=1)
    with pytest.raises(ValidationError, match="do not verify"):
        sign_off(manager, bearing)


def test_the_check_tells_same_from_altered_overtaken_and_withdrawn(login, manager, bearing, quick):
    report, _ = sign_off(manager, bearing)
    client, content = login(manager), report.content()
    for words in ("is byte for byte", "not been withdrawn", "records verify", "Nothing has been recorded"):
        assert words in check(client, content)
    assert "is not a signed report" in check(client, content + b" ")
    assert "Your file is not the report" in check(client, content + b" ", number=1)
    assert "No file was compared" in check(client, number=1)
    assert "Choose a PDF" in check(client)

    build.measure(manager, bearing, hours=5)
    client.post(f"/reports/signed/{report.pk}/withdraw/", {"reason": "Wrong serial"})
    for words in ("is byte for byte", "Overtaken: 1 record", "Wrong serial", "records verify"):
        assert words in check(client, content)
    assert client.get(f"/reports/signed/{report.pk}/").content == content
    for address in ("/reports/signed/", f"/bearings/{bearing.pk}/reports/"):
        assert "Withdrawn" in client.get(address).text
    assert b"Wrong serial" in client.get("/reports/signed/?export=csv").getvalue()


def test_only_the_sites_managers_sign_and_withdraw(login, manager, planner, outsider, bearing, quick):
    body = {"id": str(uuid4()), "bearing": bearing.pk, "paper": "Letter"}
    people = (planner, outsider, manager, manager)
    assert [build.api(one).post(API, body, format="json").status_code for one in people] == [403, 404, 201, 200]
    assert build.api(manager).post(API, body | {"note": "Other"}, format="json").status_code == 409
    void = f"{API}{body['id']}/void/"
    assert [build.api(one).post(void, {"reason": "x"}, format="json").status_code for one in people[:3]] == [
        403,
        404,
        200,
    ]
    (row,) = build.api(planner).get(f"{API}?bearing={bearing.pk}").json()["results"]
    assert (row["number"], row["paper"], row["voided"]) == (1, "Letter", True)
    assert login(planner).get(f"/bearings/{bearing.pk}/reports/sign-off/").status_code == 403

    client = login(outsider)
    assert client.get(f"/reports/signed/{body['id']}/").status_code == 404
    assert "None of your sites" in check(client, number=1)
    assert "is not a signed report" in check(client, b"%PDF report 1")
    assert "Crane 1" not in client.get("/reports/signed/").text
