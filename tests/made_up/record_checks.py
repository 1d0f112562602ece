"""What a kind of record gets from its declaration alone. test_declared_once.py runs these."""

from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fleet.operations.verify import first_fault
from inspections.photos.attached import photos_of
from tests import build
from tests.downloads import exported
from tests.inspections.photos.pictures import picture
from tests.made_up.coatings.models import Coating

ROUTE = "/api/v1/coatings/"


@pytest.fixture
def body(bearing):
    return {"bearing": bearing.pk, "painted_at": "2024-01-15T10:00", "colour": "<b>Ochre", "thickness_mm": "0.25"}


@pytest.fixture
def coating(technician, body):
    answer = build.api(technician).post(ROUTE, body)
    assert answer.status_code == 201, answer.content
    return Coating.objects.get()


def test_the_api_stores_lists_and_guards_it(technician, outsider, bearing, body, coating):
    api = build.api(technician)
    assert coating.painted_at.isoformat() == "2024-01-15T09:00:00+00:00"  # the site is in Amsterdam
    assert api.post(ROUTE, body | {"id": str(coating.pk)}).status_code == 200
    assert [row["thickness_mm"] for row in api.get(ROUTE, {"bearing": bearing.pk}).json()["results"]] == [0.25]
    assert list(api.post(ROUTE, body | {"thickness_mm": "thick"}).json()) == ["thickness_mm"]
    assert build.api(outsider).post(ROUTE, body).status_code == 404
    assert build.api(outsider).get(ROUTE).json()["results"] == []


def test_the_tablet_hears_of_it_and_can_send_it(technician, body):
    api = build.api(technician)
    assert api.get("/api/v1/field/pack/").json()["words"]["records"]["coating"] == "Coat of paint"
    envelope = {"format": 1, "id": str(uuid4()), "kind": "coating", "made_by": technician.pk, "payload": body}
    assert [api.post("/api/v1/field/records/", envelope).status_code for _ in range(2)] == [201, 200]
    assert str(Coating.objects.get().pk) == envelope["id"]


def test_it_is_listed_voided_and_exported(login, planner, bearing, coating):
    client, address, voiding = login(planner), f"/bearings/{bearing.pk}/records/", f"/void/coating/{coating.pk}/"
    assert address in client.get(bearing.get_absolute_url()).text
    page = client.get(address).text
    assert "Coat of paint (1)" in page
    assert "&lt;b&gt;Ochre" in page
    assert voiding in page
    assert client.post(voiding, {"reason": "Wrong crane"}).status_code == 302
    (row,) = exported(client, address, kind="coating")
    assert (row["Colour"], float(row["Thickness (mm)"]), row["Reason for voiding"]) == ("<b>Ochre", 0.25, "Wrong crane")


def test_its_photos_go_with_it(technician, planner, bearing, coating):
    photo = {"record": str(coating.pk), "file": SimpleUploadedFile("coat.jpg", picture())}
    assert build.api(technician).post("/api/v1/photos/", photo, format="multipart").status_code == 201
    assert photos_of(bearing).count() == 1
    assert build.api(planner).post(f"{ROUTE}{coating.pk}/void/", {"reason": "Wrong crane"}).json()["voided"]
    assert photos_of(bearing).count() == 0


def test_the_hash_chain_covers_it(machine, coating):
    assert first_fault(machine) is None
    Coating.objects.update(colour="Red")
    assert f"coating {coating.pk}" in first_fault(machine).what
