import errno
import os
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone
from PIL import Image

from fleet.operations.records import void_record
from inspections.models.field import VisitSignature
from inspections.models.photos import Photo
from inspections.photos.attached import photos_of
from tests import build
from tests.inspections.photos.pictures import picture


@pytest.fixture(autouse=True)
def files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return lambda: [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.fixture
def record(technician, bearing):
    return build.measure(technician, bearing, hours=10)


@pytest.fixture
def api(technician):
    return build.api(technician)


def send(api, subject, content=None, **fields):
    file = SimpleUploadedFile("chosen-name.html", picture() if content is None else content, "text/html")
    return api.post("/api/v1/photos/", {"record": subject.pk, "file": file, **fields}, format="multipart")


def fetch(api, address):
    return Image.open(BytesIO(b"".join(api.get(address, HTTP_ACCEPT="image/*").streaming_content)))


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "HEIF"])
def test_each_format_is_stored_as_jpeg(api, record, files, kind):
    answer = send(api, record, picture(kind))
    assert (answer.status_code, answer.json()["bearing"]) == (201, record.bearing_id)
    stored = fetch(api, answer.json()["url"])
    assert (stored.format, stored.size) == ("JPEG", (60, 40))
    assert ["chosen" in path.name for path in files()] == [False, False]


def test_turned_upright_scaled_down_and_stripped(api, record):
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "Camera maker"
    photo = send(api, record, picture(size=(2000, 1000), exif=exif, comment="private")).json()
    stored = fetch(api, photo["url"])
    assert (stored.size, dict(stored.getexif()), stored.info.get("comment")) == ((800, 1600), {}, None)
    assert fetch(api, photo["thumbnail_url"]).size == (160, 320)


def test_a_signature_is_a_png_on_white_and_only_signs_a_visit(api, technician, machine, record):
    signing = VisitSignature.objects.create(machine=machine, recorded_by=technician, signed_at=timezone.now(), name="T")
    clear = picture("PNG", mode="RGBA", colour=(0, 0, 0, 0))
    stored = fetch(api, send(api, signing, clear, kind="signature").json()["url"])
    assert (stored.format, stored.getpixel((0, 0))) == ("PNG", (255, 255, 255))
    assert list(send(api, record, clear, kind="signature").json()) == ["kind"]


@pytest.mark.parametrize(
    ("content", "status", "words"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", 400, "not a whole JPEG"),
        (lambda: picture("GIF"), 400, "not a whole JPEG"),
        (lambda: picture(size=(600, 400))[:-900], 400, "not a whole JPEG"),
        (lambda: picture("HEIF")[:-20], 400, "not a whole JPEG"),
        (lambda: b"", 400, "empty"),
        (lambda: picture("PNG", (8000, 7000), 0, "1"), 400, "52 megapixels"),
        (lambda: bytes(15 * 2**20 + 1), 413, "15 MB"),
        (lambda: bytes(16 * 2**20), 413, "15 MB"),
    ],
)
def test_refused_files(api, record, files, content, status, words):
    answer = send(api, record, content())
    assert answer.status_code == status
    assert words in answer.json()["file"][0]
    assert files() == []


def test_repeats_conflicts_and_the_most_per_record(api, record, files):
    ids = [uuid4() for _ in range(20)]
    assert {send(api, record, id=one).status_code for one in ids} == {201}
    assert send(api, record, id=ids[0]).status_code == 200
    assert send(api, record, picture(colour="blue"), id=ids[0]).status_code == 409
    assert "at most 20" in send(api, record).json()["file"][0]
    assert len(files()) == 40


def test_simultaneous_repeats_store_one(transactional_db, technician, record, files):
    photo_id, clients = uuid4(), [build.api(technician) for _ in range(6)]

    def post(api):
        try:
            return send(api, record, id=photo_id).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(post, clients)) == [200] * 5 + [201]
    assert (Photo.objects.count(), len(files())) == (1, 2)


@pytest.mark.parametrize(("number", "status"), [(errno.ENOSPC, 507), (errno.EACCES, 503)])
def test_a_failed_write_leaves_nothing_and_can_be_retried(api, record, files, monkeypatch, number, status):
    def fail_at_the_thumbnail(descriptor):
        if len(files()) == 2:
            raise OSError(number, os.strerror(number))

    photo_id = uuid4()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fail_at_the_thumbnail)
        assert send(api, record, id=photo_id).status_code == status
    assert (Photo.objects.count(), files()) == (0, [])
    assert send(api, record, id=photo_id).status_code == 201


def test_only_its_maker_sends_it_and_only_the_site_sees_it(api, record, planner, outsider, client):
    refused = send(api, record, made_by=planner.pk)
    assert (refused.status_code, refused.json()["code"]) == (403, "wrong_user")
    photo, stranger = send(api, record, made_by=record.recorded_by_id).json(), build.api(outsider)
    assert send(stranger, record).status_code == 404
    assert [stranger.get(photo[name]).status_code for name in ("url", "thumbnail_url")] == [404, 404]
    assert stranger.get("/api/v1/photos/").json()["count"] == 0
    assert client.get(photo["url"]).status_code == 401
    served = api.get(photo["url"])
    assert served.getvalue().startswith(b"\xff\xd8")
    assert (served["Cache-Control"], served["X-Content-Type-Options"]) == ("private, no-cache", "nosniff")


def test_a_report_gets_no_voided_photo_and_none_of_a_voided_record(api, record, planner, bearing):
    kept, mistaken = send(api, record).json(), send(api, record).json()
    assert build.api(planner).post(f"/api/v1/photos/{mistaken['id']}/void/", {"reason": "Blurred"}).json()["voided"]
    assert [str(photo.pk) for photo in photos_of(bearing)] == [kept["id"]]
    void_record(planner, record, reason="Wrong crane")
    assert not photos_of(bearing)
