import json
from base64 import b64decode
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st

from fleet.models import Bearing, Machine, User
from inspections.field.unsent_file import read_entries
from inspections.models import Measurement
from inspections.models.field import Receipt
from inspections.models.photos import Photo
from inspections.photos.attached import signature_for
from tests import build

# Never change this file: tablets may hold such a one for years.
FORMAT_1 = (Path(__file__).parent / "data/unsent-format-1.json").read_bytes()


@pytest.fixture
def maker(site, planner, settings, tmp_path):
    """The person, machine and bearing that the file names."""
    settings.MEDIA_ROOT = tmp_path / "uploads"
    maker = User.objects.create_user("maker", id=901, role="technician")
    maker.sites.set([site])
    bearing = build.bearing(planner, build.machine(planner, site), installed_on=date(2025, 3, 1))
    bearing.pk, bearing.machine = 801, Machine.objects.create(pk=701, site=site, tag="Crane 7")
    Bearing.objects.bulk_create([bearing])
    return maker


@pytest.fixture
def data():
    return json.loads(FORMAT_1)


def take(client, content):
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    return client.post("/unsent-records/", {"file": SimpleUploadedFile("unsent.json", content)})


def test_format_1_is_taken_in_once_and_stays_its_makers(login, planner, maker, data):
    client = login(planner)
    assert "Stored: 6. Already there: 0. Refused: 0." in take(client, FORMAT_1).text
    assert "Stored: 0. Already there: 6. Refused: 0." in take(client, FORMAT_1).text
    tablet = build.api(maker)
    for entry in data["records"]:
        photos = entry.pop("photos")
        assert tablet.post("/api/v1/field/records/", entry).status_code == 200
        for photo in photos:
            file = SimpleUploadedFile("blob", b64decode(photo.pop("base64")))
            body = {**photo, "record": entry["id"], "file": file}
            assert tablet.post("/api/v1/photos/", body, format="multipart").status_code == 200
    measurement = Measurement.objects.get()
    assert (measurement.recorded_by, measurement.readings.first().value_mm) == (maker, Decimal("0.31"))
    assert [photo.recorded_by for photo in Photo.objects.all()] == [maker] * 4


def test_the_pages_show_what_came_with_the_records(login, planner, maker, data):
    client, ids = login(planner), [entry["id"] for entry in data["records"]]
    take(client, FORMAT_1)
    page = client.get(f"/measurements/{ids[1]}/").text
    assert "Taken in by planner" in page
    assert "clock was wrong" not in page
    assert signature_for(Measurement.objects.get().pk).drawing.get_absolute_url() in page
    for address, record in [("/bearings/801/", ids[2]), ("/bearings/801/checks/", ids[3])]:
        assert f"/photos/{Photo.objects.get(record=record).pk}/small/" in client.get(address).text
    assert "Signed by Duty technician" in client.get("/machines/701/").text
    for record in ids[:5]:
        assert "Duty technician" in client.get(f"/records/{record}/photos/", follow=True).text
    Receipt.objects.update(clock_offset_seconds=86_400)
    assert "clock was wrong" in client.get(f"/measurements/{ids[1]}/").text


def test_a_refused_record_holds_up_no_other(login, planner, maker, data):
    data["records"][0]["payload"]["hours"] = "<b>\ud800"
    data["records"][1]["photos"][0]["base64"] = "AAAA"
    data["records"][2]["photos"] = [None]
    data["records"] += [7, {}]
    page = take(login(planner), data).text
    assert "Stored: 5. Already there: 0. Refused: 3." in page
    for words in ("hours: Give a number", "&lt;b&gt;", "Photo 1 is left out. This is not a whole", "It is damaged"):
        assert words in page
    assert (Measurement.objects.count(), Photo.objects.count()) == (1, 2)


def test_photos_that_the_disk_refused_come_with_the_second_try(login, planner, maker, settings):
    settings.MEDIA_ROOT.touch()  # a file where the folder should be
    page = take(login(planner), FORMAT_1).text
    assert "cannot write" in page
    assert "Keep the file" in page
    settings.MEDIA_ROOT.unlink()
    assert "Keep the file" not in take(login(planner), FORMAT_1).text
    assert Photo.objects.count() == 4


def test_it_takes_a_planner_of_the_site(login, technician, outsider, maker):
    assert take(login(technician), FORMAT_1).status_code == 403
    assert "Refused: 6." in take(login(outsider), FORMAT_1).text
    assert not Photo.objects.exists()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: FORMAT_1[:-10], "not a whole file"),
        (lambda: b"\xff\xfe\xfd", "not a whole file"),
        (lambda: b'{"format": 2, "records": []}', "format 1"),
        (lambda: json.dumps({"format": 1, "records": [{}] * 501}).encode(), "1 to 500 records"),
        (lambda: b"[" * 11 + b"]" * 11, "10 levels"),
        (lambda: b"[" * 100_000, "10 levels"),
        (lambda: b"[" + b"0," * 200_000 + b"0]", "200000 values"),
        (lambda: bytes(50 * 2**20 + 1), "50 MB"),
    ],
)
def test_files_refused_whole(content, words):
    with pytest.raises(ValidationError, match=words):
        read_entries(content())


@given(st.integers(0, len(FORMAT_1.strip()) - 1))
def test_a_file_cut_short_is_never_taken_for_a_whole_one(length):
    with pytest.raises(ValidationError):
        read_entries(FORMAT_1[:length])
