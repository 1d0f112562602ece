"""The photo of where measuring point 1 is. It belongs to a place on a machine, so it outlasts a replaced bearing."""

from collections.abc import Sequence
from uuid import UUID, uuid4

from django.db import transaction

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from inspections.models.photos import POINT_ONE, Photo
from inspections.photos.files import new_files
from inspections.photos.operations import checked_upload, store_photo


def point_photos(bearings: Sequence[Bearing]) -> dict[int, Photo]:
    """The latest that is not voided, by the id of each bearing that has one."""
    machines = {bearing.machine_id for bearing in bearings}
    photos = Photo.objects.not_voided().filter(kind=POINT_ONE, machine__in=machines).select_related("bearing")
    latest = {_place(photo.bearing): photo for photo in photos.order_by("received_at") if photo.bearing}
    return {bearing.pk: latest[_place(bearing)] for bearing in bearings if _place(bearing) in latest}


def _place(bearing: Bearing) -> tuple[int, str]:
    return bearing.machine_id, bearing.position


def add_point_photo(user: User, bearing: Bearing, content: bytes, *, id: UUID | None = None) -> tuple[Photo, bool]:
    """A photo from the office comes with no measurement, so it stands as its own record."""
    require(user, Role.TECHNICIAN, bearing.machine.site_id)
    upload, id = checked_upload(content, POINT_ONE), id or uuid4()
    with new_files() as files, transaction.atomic():
        photo = Photo(id=id, record=id, machine=bearing.machine, bearing=bearing, recorded_by=user)
        return store_photo(photo, upload, files)
