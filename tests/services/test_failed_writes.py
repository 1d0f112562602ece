"""A folder of uploads that cannot be written, and a database that another writer holds."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, connections

from fleet.operations.verify import first_fault
from inspections.models import Measurement
from inspections.models.imports import Upload
from inspections.models.photos import Photo
from inspections.models.reports import SignedReport
from slewlog import outages, waiting, write_queue
from tests import build
from tests.inspections.api.test_photos import send as send_photo
from tests.inspections.imports.test_pages import HEAD, ROW
from tests.processes import wait_until


@pytest.fixture
def obstacle(settings, tmp_path):
    """A file where the folder should be, which stops root too."""
    settings.MEDIA_ROOT = tmp_path / "uploads"
    settings.MEDIA_ROOT.touch()
    return settings.MEDIA_ROOT


def test_a_photo_is_refused_whole_and_taken_later(obstacle, technician, bearing):
    api, record, photo_id = build.api(technician), build.measure(technician, bearing), uuid4()
    refused = send_photo(api, record, id=photo_id)
    assert (refused.status_code, Photo.objects.count()) == (503, 0)
    assert "The photo is not stored" in refused.text
    obstacle.unlink()
    assert send_photo(api, record, id=photo_id).status_code == 201
    assert first_fault(bearing.machine) is None


def test_an_import_file_is_refused_whole_and_taken_later(obstacle, login, planner):
    def send():
        file = SimpleUploadedFile("fleet.csv", (HEAD + ROW).encode())
        return login(planner).post("/import/bearings/", {"file": file}, follow=True).text

    assert "could not write the file to its disk. Nothing is imported" in send()
    assert not Upload.objects.exists()
    obstacle.unlink()
    assert "Ready to import" in send()


def test_a_report_is_not_signed_until_it_can_be_kept(obstacle, login, manager, bearing, monkeypatch):
    monkeypatch.setattr("inspections.reports.operations.render_report", lambda *_: b"%PDF")
    client, address = login(manager), f"/bearings/{bearing.pk}/reports/sign-off/"
    page = client.get(address).context
    form = {"id": page["report_id"], "chain_length": page["chain_length"], "condition": page["overview"].condition}
    form |= {"paper": "A4", "units": "metric"}
    refused = client.post(address, form)
    assert (refused.status_code, SignedReport.objects.count()) == (503, 0)
    assert "Nothing is signed" in refused.text
    obstacle.unlink()
    assert client.post(address, form).status_code == 302
    assert [(report.number, report.content()) for report in SignedReport.objects.all()] == [(1, b"%PDF")]
    assert first_fault(bearing.machine) is None


@pytest.mark.django_db(transaction=True)
def test_a_writer_behind_a_long_import_is_told_to_come_back(technician, bearing, monkeypatch, caplog):
    monkeypatch.setattr(waiting, "PATIENCE_SECONDS", 0.05)
    api, on_sqlite = build.api(technician), connection.vendor == "sqlite"
    body = {"id": uuid4(), "bearing": bearing.pk, "method": "tilting_clearance", "measured_at": build.days_ago(1)}
    body["readings"] = [{"point": "1", "value_mm": 0.3}]
    if not on_sqlite:  # the server does this for its threads
        connection.cursor().execute("SET lock_timeout = 50")
    with closing(connections.create_connection("default")) as importer:
        importer.cursor().execute("BEGIN IMMEDIATE" if on_sqlite else "BEGIN; SELECT 1 FROM fleet_machine FOR UPDATE")
        refused = api.post("/api/v1/measurements/", body)
        assert api.get("/api/v1/bearings/").status_code == 200
    assert (refused.status_code, refused["Retry-After"], refused.json()["code"]) == (503, "10", "database_busy")
    assert "database is locked" not in refused.text + caplog.text
    assert not Measurement.objects.exists()
    assert api.post("/api/v1/measurements/", body).status_code == 201


def test_a_faulty_query_is_not_taken_for_an_outage(db):
    with pytest.raises(Exception, match="no_such_table") as fault:
        connection.cursor().execute("SELECT 1 FROM no_such_table")
    assert outages.outage_behind(fault.value) is None


def test_writers_get_their_turns_in_order_even_if_one_gives_up():
    order = []

    def write(name, patience=60):
        with write_queue._at_the_head(patience):
            order.append(name)

    with ThreadPoolExecutor(5) as pool, write_queue._at_the_head(60):
        for name in range(5):
            pool.submit(write, name)
            wait_until(lambda name=name: len(write_queue._waiting) == name + 2, "the writer to queue")
        with pytest.raises(write_queue.NoTurn):
            write("impatient", 0)
    assert order == [0, 1, 2, 3, 4]
