from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.models.photos import Photo
from tests import build
from tests.inspections.photos.pictures import picture


def test_adding_seeing_and_voiding_a_photo(login, planner, outsider, bearing):
    record, client = build.measure(planner, bearing, hours=5), login(planner)

    def add(content):
        fields = {"file": SimpleUploadedFile("seal.jpg", content), "caption": "<i>Seal</i>"}
        return client.post(f"/records/{record.pk}/photos/new/", fields, follow=True)

    assert "not a whole JPEG" in add(b"words").text
    page, photo = add(picture()), Photo.objects.get()
    small = f"/photos/{photo.pk}/small/"
    assert page.request["PATH_INFO"] == f"/measurements/{record.pk}/"
    assert small in page.text
    assert "&lt;i&gt;Seal" in page.text
    assert client.get(small).getvalue().startswith(b"\xff\xd8")

    client.post(f"/void/photo/{photo.pk}/", {"reason": "Wrong crane"})
    page = client.get(f"/measurements/{record.pk}/")
    assert small not in page.text
    assert "Wrong crane" in page.text

    addresses = [small, f"/photos/{photo.pk}/", f"/records/{record.pk}/photos/", f"/records/{record.pk}/photos/new/"]
    assert {login(outsider).get(address).status_code for address in addresses} == {404}
