"""Records for a bearing that was replaced, or a machine that moved, while the tablet had no signal."""

import json
from decimal import Decimal
from io import BytesIO
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image

from fleet.operations.bearings import retire_bearing
from fleet.operations.machines import update_machine
from fleet.operations.meters import record_meter_reading
from inspections.models import Measurement
from inspections.models.photos import Photo
from tests import build
from tests.inspections.field.test_routes import RECORDS, envelope


def replace(planner, bearing, ago):
    day = build.days_ago(ago).date()
    retire_bearing(planner, bearing, retired_on=day, reason="Worn")
    return build.bearing(planner, bearing.machine, installed_on=day, hours_at_installation=12, serial="N-2")


def test_only_an_app_that_can_ask_is_asked_which_ring(technician, planner, bearing):
    api, record = build.api(technician), envelope(technician, bearing, can_ask_ring=True)
    new = replace(planner, bearing, ago=3)
    question = api.post(RECORDS, record)
    assert (question.status_code, question.json()["new"]["id"]) == (409, str(new.pk))
    assert not Measurement.objects.exists()
    assert api.post(RECORDS, record | {"can_ask_ring": False}).status_code == 201
    assert api.post(RECORDS, record).status_code == 200


def test_work_from_before_the_new_ring_is_not_asked_about(technician, planner, bearing):
    replace(planner, bearing, ago=1)
    assert build.api(technician).post(RECORDS, envelope(technician, bearing, can_ask_ring=True)).status_code == 201


@pytest.fixture
def moved(machine, bearing):
    admin = build.person("admin", name="mover")
    update_machine(admin, machine, site=build.site("Secret yard"), tag="Secret crane")
    record_meter_reading(admin, machine, read_at=timezone.now(), hours=Decimal(77))


def test_work_from_before_a_move_arrives_and_tells_nothing(moved, technician, outsider, machine, bearing):
    api, record = build.api(technician), envelope(technician, bearing, "2.90")
    answers = [api.post(RECORDS, record) for _ in range(2)]
    assert [answer.status_code for answer in answers] == [201, 200]
    told = {name: answers[0].json()[name] for name in ("moved", "condition", "causes", "office_told")}
    assert told == {"moved": True, "condition": None, "causes": [], "office_told": False}
    assert build.status(bearing).condition == "limit_reached"
    assert api.get(f"/api/v1/measurements/{record['id']}/").status_code == 404

    later = envelope(technician, bearing)
    later["payload"]["measured_at"] = timezone.now().isoformat()
    unknown = envelope(technician, bearing, payload=later["payload"] | {"bearing": 987654})
    refusals = [
        api.post(RECORDS, later),
        api.post(RECORDS, unknown),
        build.api(outsider).post(RECORDS, envelope(outsider, bearing)),
    ]
    assert [(answer.status_code, answer.json()) for answer in refusals] == [(404, {"bearing": ["Not found."]})] * 3

    for hours, status in (("90", 201), ("9000", 400)):
        payload = {"machine": machine.pk, "hours": hours, "read_at": build.days_ago(1).isoformat()}
        answer = api.post(RECORDS, envelope(technician, bearing, kind="meter_reading", payload=payload))
        assert (answer.status_code, "77 h" in answer.text) == (status, False)


def test_its_photos_follow_it_but_nobody_elses(moved, technician, planner, bearing, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    build.api(technician).post(RECORDS, record := envelope(technician, bearing))
    Image.new("RGB", (8, 8)).save(picture := BytesIO(), "JPEG")
    for user, status in ((planner, 404), (technician, 201)):
        form = {"id": uuid4(), "record": record["id"], "file": SimpleUploadedFile("a.jpg", picture.getvalue())}
        answer = build.api(user).post("/api/v1/field/photos/", form, format="multipart")
        assert (answer.status_code, "Secret" in answer.text) == (status, False)
    assert Photo.objects.count() == 1


def test_the_former_sites_planner_can_take_it_in_from_a_file(moved, client, technician, planner, bearing):
    content = json.dumps({"format": 1, "records": [envelope(technician, bearing)]}).encode()
    client.force_login(planner, backend="django.contrib.auth.backends.ModelBackend")
    page = client.post("/unsent-records/", {"file": SimpleUploadedFile("unsent.json", content)})
    assert (Measurement.objects.get().recorded_by, "Secret" in page.text) == (technician, False)


def test_a_sites_phone_number_reaches_the_page_and_the_tablet(client, technician, planner, site):
    assert (
        build.api(planner).patch(f"/api/v1/sites/{site.pk}/", {"phone": " 010  555 0100"}).json()["phone"]
        == "010 555 0100"
    )
    client.force_login(planner, backend="django.contrib.auth.backends.ModelBackend")
    form = {"name": site.name, "time_zone": "UTC", "phone": "010 555 0199"}
    assert "010 555 0199" in client.post(f"/sites/{site.pk}/edit/", form, follow=True).text
    assert build.api(technician).get("/api/v1/field/pack/").json()["sites"][0]["phone"] == "010 555 0199"
