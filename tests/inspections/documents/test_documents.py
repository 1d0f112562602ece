from pathlib import Path
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st

from fleet.operations.verify import first_fault
from inspections.documents import rules
from inspections.models.documents import Document
from slewlog.backup.database import snapshot
from slewlog.backup.restore import restore
from slewlog.backup.save import save
from slewlog.startup import upgrade
from tests import build
from tests.inspections.photos.pictures import picture

PDF = b"%PDF-1.4\n1 0 obj<</Type/Catalog>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n"


@pytest.fixture(autouse=True)
def uploads(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "uploads"
    return settings.MEDIA_ROOT


def send(user, content=PDF, name="Manual.pdf", **fields):
    body = {"file": SimpleUploadedFile(name, content), **fields}
    return build.api(user).post("/api/v1/documents/", body, format="multipart")


@pytest.mark.parametrize(
    ("content", "content_type", "name"),
    [
        (PDF, "application/pdf", "Sheet 4.1.pdf"),
        (picture("PNG"), "image/png", "Sheet 4.1.png"),
        (picture("JPEG"), "image/jpeg", "Sheet 4.1.jpg"),
        (picture("WEBP"), "image/webp", "Sheet 4.1.webp"),
        (picture("HEIF"), "image/heic", "Sheet 4.1.heic"),
    ],
    ids=["pdf", "png", "jpeg", "webp", "heic"],
)
def test_it_comes_back_unchanged_as_a_download_named_for_its_content(technician, machine, content, content_type, name):
    stored = send(technician, content, "Sheet 4.1.html", machine=machine.pk).json()
    download = build.api(technician).get(stored["url"], headers={"Accept": content_type})
    assert (stored["title"], download.getvalue(), download["Content-Type"]) == ("Sheet 4.1", content, content_type)
    assert download["Content-Disposition"] == f'attachment; filename="{name}"'
    assert download["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize(
    "content",
    [b"<html>" + PDF, PDF[:-8], b"<svg/>", picture("GIF"), picture("PNG", (300, 300))[:-200], b""],
    ids=["page", "cut pdf", "svg", "gif", "cut png", "empty"],
)
def test_anything_else_is_refused_and_leaves_no_file(technician, machine, content, uploads):
    refused = send(technician, content, machine=machine.pk)
    assert (refused.status_code, list(refused.json()), uploads.exists()) == (400, ["file"], False)


def test_one_past_the_limit_is_refused(technician, machine):
    refused = send(technician, PDF.ljust(40 * 1024 * 1024 + 1), machine=machine.pk)
    assert (refused.status_code, refused.json()) == (413, {"file": ["A document may have at most 40 MB."]})


def test_it_needs_one_subject_that_agrees_with_the_others(planner, site, bearing):
    other, measurement = build.machine(planner, site, "Crane 2"), build.measure(planner, bearing, hours=5)
    assert list(send(planner).json()) == ["machine"]
    assert list(send(planner, bearing=bearing.pk, machine=other.pk).json()) == ["machine"]
    assert send(planner, record=uuid4()).status_code == 404
    stored = send(planner, record=measurement.pk).json()
    assert (stored["machine"], stored["bearing"]) == (bearing.machine_id, bearing.pk)


def test_sending_it_again_stores_it_once(technician, bearing, uploads):
    same = {"id": uuid4(), "bearing": bearing.pk}
    answers = [send(technician, content, **same).status_code for content in (PDF, PDF, PDF + b"\n")]
    assert (answers, len(list(uploads.rglob("*.pdf")))) == ([201, 200, 409], 1)


def test_another_site_gets_nothing(login, technician, outsider, machine):
    key = send(technician, machine=machine.pk).json()["id"]
    assert send(outsider, machine=machine.pk).status_code == 404
    assert login(outsider).get(f"/documents/{key}/").status_code == 404
    assert build.api(outsider).get("/api/v1/documents/").json()["results"] == []


def test_each_page_lists_what_concerns_it(login, technician, bearing):
    client, measurement = login(technician), build.measure(technician, bearing)
    pages = {
        "Crane <manual>": f"/machines/{bearing.machine_id}/",
        "Ring certificate": f"/bearings/{bearing.pk}/",
        "Old sheet": f"/records/{measurement.pk}/",
    }
    for title, address in pages.items():
        client.post(f"{address}documents/new/", {"file": SimpleUploadedFile("a.pdf", PDF), "title": title})
    for address in (f"/machines/{bearing.machine_id}/", f"/bearings/{bearing.pk}/"):
        assert all(title in client.get(address).text for title in ("Crane &lt;manual&gt;", "Ring cert", "Old sheet"))
    of_record = client.get(f"/measurements/{measurement.pk}/").text
    assert ("Old sheet" in of_record, "Ring certificate" in of_record) == (True, False)


def test_a_withdrawn_one_stays_with_its_reason(login, planner, machine):
    key, client = send(planner, machine=machine.pk).json()["id"], login(planner)
    assert "Superseded" in client.post(f"/void/document/{key}/", {"reason": "Superseded"}, follow=True).text
    assert (client.get(f"/documents/{key}/").getvalue(), first_fault(machine)) == (PDF, None)


def test_verify_finds_an_altered_or_missing_file(planner, machine):
    send(planner, machine=machine.pk)
    stored = Path(Document.objects.get().file.path)
    stored.write_bytes(PDF + b" ")
    assert "It was altered." in str(first_fault(machine))
    stored.unlink()
    assert "It is missing." in str(first_fault(machine))


@pytest.mark.slow
def test_a_backup_brings_it_back(transactional_db, settings, tmp_path, planner, machine):
    settings.DATA_DIR = tmp_path
    send(planner, machine=machine.pk)
    assert save(tmp_path / "backup.tar.gz", snapshot()).files == 1
    Path(Document.objects.get().file.path).unlink()
    restore(tmp_path / "backup.tar.gz", overwrite=True, upgrade=upgrade)
    assert (Path(Document.objects.get().file.path).read_bytes(), first_fault(machine)) == (PDF, None)


def test_a_disk_that_refuses_keeps_nothing(planner, machine, uploads):
    uploads.write_text("A file is in the folder's way.")
    refused = send(planner, machine=machine.pk)
    assert (refused.status_code, Document.objects.count()) == (503, 0)
    assert "The document is not stored" in refused.json()["detail"]


@given(st.text(max_size=300))
def test_any_name_gives_a_plain_one(name):
    stem = rules.stem_of(name)
    assert (0 < len(stem) <= 100, stem.isprintable(), set(stem) & set('/\\"')) == (True, True, set())
