"""The rules of the tablet's queue, through data.js."""

import json
import shutil
from base64 import b64decode, b64encode
from datetime import timedelta
from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image

from fleet.models import MeterReading
from inspections.field.pages import app as field_app
from inspections.models.field import Receipt
from inspections.models.photos import Photo
from tests import build
from tests.browser.field.tablet import LOST, PLAIN_HOST

RECORDS, PHOTOS, PACK = "/api/v1/field/records/", "/api/v1/photos/", "/api/v1/field/pack/"
JSON = [("Content-Type", "application/json")]
QUEUE = """data.queue({
    id: given.id ?? undefined,
    kind: "meter_reading",
    payload: {machine: given.machine, hours: given.hours, read_at: data.now().toISOString()},
    photos: given.photos.map((bytes) => ({blob: new Blob([new Uint8Array(bytes)]), kind: "photo"})),
}).then((entry) => entry.id)"""


def jpeg(size=(40, 30), **options):
    file = BytesIO()
    Image.new("RGB", size, "grey").save(file, "JPEG", **options)
    return file.getvalue()


def read_meter(tablet, machine, hours, *photos, id=None, page=None):
    given = {"id": id, "machine": machine.pk, "hours": hours, "photos": [list(photo) for photo in photos]}
    return tablet.run(QUEUE, given, page)


def arrived():
    readings = MeterReading.objects.filter(pk__in=Receipt.objects.values("id"))
    return sorted((reading.hours, reading.recorded_by.username) for reading in readings)


def test_a_refusal_or_a_server_error_holds_up_nothing_else(tablet, signal, technician, machine):
    tablet.log_in(technician)
    tablet.set_signal(False)
    refused = read_meter(tablet, machine, "-5", jpeg())
    failing = read_meter(tablet, machine, "11")
    bad_photo = read_meter(tablet, machine, "12", b"no picture", jpeg())
    read_meter(tablet, machine, "13")
    signal.behave(instead=lambda path, body: failing.encode() in body and (500, JSON, b"{}"))
    tablet.set_signal(True)
    tablet.run("data.sync()")

    assert [json.loads(body)["payload"]["hours"] for _, body in signal.posts[1:5]] == ["-5", "11", "12", "13"]
    assert tablet.run("data.entries().map((entry) => Object.keys(entry.problems))") == [["hours"], [], ["photos"], []]
    assert (tablet.state("unsent"), tablet.state("refused")) == (3, 2)
    assert (arrived(), Photo.objects.count()) == ([(12, "technician"), (13, "technician")], 1)
    assert "saved to a file" in tablet.run("data.discard(given).catch((error) => error.message)", refused)

    signal.behave()
    read_meter(tablet, machine, "14", id=refused)
    tablet.run("data.dropRefusedPhotos(given).then(data.sync)", bad_photo)
    assert tablet.run("data.entries().map((entry) => [entry.state, entry.inPack])") == [["sent", True]] * 4
    assert [hours for hours, _ in arrived()] == [11, 12, 13, 14]
    assert Photo.objects.filter(record=refused).count() == 1


def test_only_the_servers_own_answer_counts(tablet, signal, technician, machine):
    tablet.log_in(technician)
    portal = (200, [("Content-Type", "text/html")], b"<h1>Harbour wifi</h1>")
    replies = [
        portal,
        (200, JSON, b'{"id": "another", "format": 1}'),
        (302, [("Location", "/login/")], b""),
        (404, portal[1], b"Not here"),
        (403, JSON, b'{"detail": "CSRF Failed: CSRF token missing."}'),
        (403, JSON, b'{"code": "wrong_user"}'),
        (429, JSON, b'{"detail": "Slow down."}'),
        (401, JSON, b'{"detail": "Log in."}'),
        LOST,
    ]
    signal.behave(instead=lambda path, body: portal)
    id = read_meter(tablet, machine, "10")
    for reply in replies:
        signal.behave(instead=lambda path, body, reply=reply: path in (RECORDS, PACK) and reply)
        signal.posts.clear()
        tablet.run("data.refreshPack()")
        assert signal.posts, reply
        assert tablet.entry_states() in (["waiting"], ["sending"]), reply
        assert tablet.state("pack")["machines"][0]["tag"] == "Crane 1", reply

    signal.behave()
    tablet.until("state.unsent === 0")  # by its own retry
    assert str(Receipt.objects.get().pk) == id


def test_a_shared_tablet_sends_each_record_as_its_maker(tablet, signal, technician, planner, machine):
    tablet.log_in(technician)
    tablet.set_signal(False)
    first = read_meter(tablet, machine, "10")
    tablet.run("data.saveDraft('note', 'half done').then(data.signOut)")
    assert [tablet.state(name) for name in ("user", "pack", "people", "unsent")] == [None, None, [], 1]

    tablet.page.goto("about:blank")
    tablet.set_signal(True)
    tablet.log_in(planner)
    read_meter(tablet, machine, "11")
    tablet.run("data.sync()")
    assert arrived() == [(11, "planner")]
    assert not any(first.encode() in body for _, body in signal.posts)
    assert tablet.run("data.listDrafts()") == []

    tablet.log_in(technician)
    assert arrived() == [(10, "technician"), (11, "planner")]
    assert tablet.run("data.loadDraft('note')") == "half done"

    tablet.run("data.switchUser(given)", planner.pk)
    read_meter(tablet, machine, "12")
    tablet.run("data.sync()")
    assert [tablet.state(name) for name in ("loggedIn", "unsent")] == [False, 1]

    tablet.run("data.switchUser(given).then(data.signOut)", technician.pk)
    assert tablet.page.request.get(PACK).status == 401


def test_an_update_keeps_records_and_drafts(tablet, signal, technician, machine, settings, monkeypatch, tmp_path):
    tablet.log_in(technician)
    signal.behave(instead=lambda path, body: path == RECORDS and LOST)
    read_meter(tablet, machine, "10", jpeg())
    tablet.run("data.saveDraft('note', new Blob(['half done']))")
    before = tablet.run("caches.keys()")

    release = shutil.copytree(field_app.STATIC_DIR, tmp_path / "release")
    (release / "field/added.js").write_text("export default 'new';")
    settings.STATICFILES_DIRS = [release]
    monkeypatch.setattr(field_app, "STATIC_DIR", release)
    tablet.page.reload()
    tablet.until("state.updateReady")
    tablet.set_signal(False)
    with tablet.page.expect_event("load"):
        tablet.run("data.applyUpdate()")

    assert tablet.run("(await import('/static/field/added.js')).default") == "new"
    caches = set(tablet.run("caches.keys()"))
    assert len(caches - set(before)) == 1
    assert caches & set(before) == {f"slewlog-points-{technician.pk}"}
    assert tablet.run("(await data.loadDraft('note')).text()") == "half done"
    assert tablet.run("fetch(given).then(() => 'cached', () => 'not cached')", PACK) == "not cached"
    signal.behave()
    tablet.set_signal(True)
    tablet.until("state.unsent === 0")
    assert (arrived(), Photo.objects.count()) == ([(10, "technician")], 1)


def test_a_wrong_clock_is_noticed_and_allowed_for(tablet, technician, machine):
    tablet.log_in(technician)
    assert tablet.state("clockWrong") is False
    tablet.context.clock.set_system_time(timezone.now() + timedelta(days=3))
    tablet.run("data.sync()")
    tablet.set_signal(False)
    tablet.page.reload()
    assert tablet.state("clockWrong") is True

    id = read_meter(tablet, machine, "10")
    tablet.set_signal(True)
    tablet.until("state.unsent === 0")
    assert abs(MeterReading.objects.get(pk=id).read_at - timezone.now()) < timedelta(hours=1)
    assert round(Receipt.objects.get().clock_offset_seconds / 3600) == 72


def test_plain_http_queues_from_two_tabs_and_saves_to_a_file(client, tablet, technician, site, planner):
    machine = build.machine(planner, site)
    tablet.host = PLAIN_HOST
    tablet.log_in(technician)
    assert tablet.run("[isSecureContext, data.state().secure, data.state().offlineReady]") == [False] * 3
    second = tablet.context.new_page()
    second.goto("/field/")
    tablet.run("data.sync()", page=second)
    tablet.set_signal(False)

    id = read_meter(tablet, machine, "10", jpeg())
    assert read_meter(tablet, machine, "10", jpeg(), id=id, page=second) == id
    assert read_meter(tablet, machine, "11", id=id, page=second) != id
    tablet.until("state.unsent === 2")

    file = json.loads(tablet.run("(await data.exportUnsent())[0].text()"))
    record, _ = file["records"]
    assert set(record) == {"format", "id", "kind", "made_by", "visit", "sent_at", "payload", "photos"}
    assert (file["format"], record["id"], record["made_by"]) == (1, id, technician.pk)
    assert [(photo["kind"], b64decode(photo["base64"])) for photo in record["photos"]] == [("photo", jpeg())]
    client.force_login(planner, backend="django.contrib.auth.backends.ModelBackend")
    client.post("/unsent-records/", {"file": SimpleUploadedFile("unsent.json", json.dumps(file).encode())})
    assert arrived() == [(10, "technician"), (11, "technician")]

    tablet.set_signal(True)
    tablet.until("state.unsent === 0")
    assert arrived() == [(10, "technician"), (11, "technician")]
    assert str(Photo.objects.get().pk) == record["photos"][0]["id"]


def test_photos_are_scaled_and_a_failed_save_keeps_the_draft(tablet, technician, machine):
    tablet.log_in(technician)
    on_its_side = Image.Exif()
    on_its_side[0x0112] = 6
    scale = "data.scalePhoto(new Blob([Uint8Array.from(atob(given), (letter) => letter.charCodeAt())]))"
    size = f"{scale}.then(createImageBitmap).then((image) => [image.width, image.height])"
    assert tablet.run(size, b64encode(jpeg((3200, 2400), exif=on_its_side)).decode()) == [1200, 1600]
    assert tablet.run(f"{scale}.then((blob) => blob.text())", b64encode(b"heic").decode()) == "heic"

    tablet.run("data.saveDraft('note', 'half done')")
    tablet.run("void (IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); })")
    save = "data.queue({kind: 'finding', payload: {}}, {draftKey: 'note'}).catch((error) => error.name)"
    assert tablet.run(save) == "QuotaExceededError"
    assert "storage is full" in tablet.state("storageError")
    assert (tablet.run("data.loadDraft('note')"), tablet.entry_states()) == ("half done", [])
