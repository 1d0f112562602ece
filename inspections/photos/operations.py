from dataclasses import dataclass
from hashlib import sha256
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Record, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, tidy
from fleet.operations.locks import lock
from fleet.operations.records import already_stored, store
from inspections.models.field import VisitSignature
from inspections.models.photos import PHOTO, POINT_ONE, SIGNATURE, Photo
from inspections.photos import rules as pictures
from inspections.photos.attached import models_with_photos
from inspections.photos.files import NewFiles, new_files
from slewlog.errors import invalid

MAX_PER_RECORD = 20


@dataclass(frozen=True)
class Upload:
    kind: str
    sha256: str
    picture: pictures.Picture


def find_subject(user: User, record_id: UUID) -> Record | None:
    found = (model.objects.for_user(user).filter(pk=record_id).first() for model in models_with_photos())
    return next(filter(None, found), None)


def too_large() -> str:
    return _("A photo may have at most %s MB.") % pictures.MAX_MEGABYTES


def checked_upload(content: bytes, kind: str = PHOTO) -> Upload:
    """Decoding takes a while, so do it before any transaction."""
    if len(content) > pictures.MAX_BYTES:
        raise invalid("file", too_large())
    small_side = pictures.TABLET_SIDE if kind == POINT_ONE else pictures.THUMBNAIL_SIDE
    try:
        picture = pictures.redraw(content, lossless=kind == SIGNATURE, small_side=small_side)
    except pictures.TooManyPixels:
        raise invalid("file", _("A photo may have at most %s megapixels.") % pictures.MAX_MEGAPIXELS) from None
    except pictures.NotAPicture:
        raise invalid("file", _("This is not a whole JPEG, PNG, WebP or HEIC picture.")) from None
    return Upload(kind, sha256(content).hexdigest(), picture)


def add_photo(
    user: User, record: Record, upload: Upload, *, caption: str = "", id: UUID | None = None
) -> tuple[Photo, bool]:
    """Returns the photo, and whether it is new. Raises StorageFailed if the disk refuses."""
    with new_files() as files, transaction.atomic():
        return attach(user, record, upload, files, caption=caption, id=id)


def attach(
    user: User,
    record: Record,
    upload: Upload,
    files: NewFiles,
    *,
    caption: str = "",
    id: UUID | None = None,
    maker: User | None = None,
) -> tuple[Photo, bool]:
    """`add_photo` within the caller's transaction. A planner may name somebody else as the `maker`."""
    subject: Any = record
    bearing = getattr(subject, "bearing", None)
    machine = bearing.machine if bearing else subject.machine
    require(user, Role.PLANNER if maker else Role.TECHNICIAN, machine.site_id)
    if upload.kind == SIGNATURE and not isinstance(record, VisitSignature):
        raise invalid("kind", _("A signature belongs to the signing of a visit."))
    if upload.kind == POINT_ONE and not bearing:
        raise invalid("kind", _("A photo of point 1 belongs to a record of a bearing."))
    photo = Photo(
        id=id or uuid4(),
        recorded_by=maker or user,
        machine=machine,
        bearing=bearing,
        record=record.pk,
        caption=tidy(caption),
    )
    return store_photo(photo, upload, files)


def store_photo(photo: Photo, upload: Upload, files: NewFiles) -> tuple[Photo, bool]:
    """The caller holds the transaction, and has checked that the user may add this photo."""
    photo.kind, photo.sha256 = upload.kind, upload.sha256
    photo.width, photo.height = upload.picture.width, upload.picture.height
    check_fields(photo)
    lock(photo.machine)
    if stored := already_stored(photo):
        return stored, False
    if Photo.objects.not_voided().filter(record=photo.record).count() >= MAX_PER_RECORD:
        raise invalid("file", _("A record may have at most %s photos.") % MAX_PER_RECORD)
    photo.file, photo.thumbnail = files.write(upload.picture)
    photo.stored_sha256 = sha256(upload.picture.content).hexdigest()
    store(photo)
    return photo, True
