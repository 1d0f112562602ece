from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from PIL import Image

from inspections.photos.point_one import add_point_photo, point_photos
from tests import build


def picture(colour):
    content = BytesIO()
    Image.new("RGB", (1200, 900), colour).save(content, "JPEG")
    return content.getvalue()


def test_each_place_on_a_machine_has_its_latest_photo(planner, technician, machine, bearing):
    jib = build.bearing(planner, machine, position="Jib")
    add_point_photo(technician, bearing, picture("red"))
    latest, _ = add_point_photo(technician, bearing, picture("blue"))
    with pytest.raises(ValidationError, match="not a whole"):
        add_point_photo(technician, bearing, b"no picture")

    assert point_photos([bearing, jib]) == {bearing.pk: latest}
    with latest.thumbnail.open() as small:
        assert Image.open(small).size == (800, 600)
