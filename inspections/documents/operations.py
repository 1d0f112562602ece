from hashlib import sha256
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, MeterReading, Record, Role, User
from fleet.models.record_kinds import declared_kinds
from fleet.operations.access import require
from fleet.operations.checks import check_fields, tidy
from fleet.operations.locks import lock
from fleet.operations.records import already_stored, store
from inspections.documents import rules
from inspections.models.documents import Document
from inspections.photos.files import StorageFailed, new_files, new_stem
from inspections.photos.rules import MAX_MEGAPIXELS, TooManyPixels
from slewlog.errors import invalid

MAX_PER_MACHINE = 500
Subject = Machine | Bearing | Record


def too_large() -> str:
    return _("A document may have at most %s MB.") % rules.MAX_MEGABYTES


def find_record(user: User, record_id: UUID) -> Record | None:
    """Any record of a machine. Meter readings come last, because a service's hours are one too, under the same id."""
    models = [model for model in declared_kinds() if model.machine_path() and model is not Document]
    models.sort(key=lambda model: model is MeterReading)
    found = (model.objects.for_user(user).filter(pk=record_id).first() for model in models)
    return next((record for record in found if record and record.chain_machine_id), None)


def place_of(subject: Subject) -> dict[str, Any]:
    """The machine, bearing and record of a document about this subject."""
    if isinstance(subject, Machine):
        return {"machine": subject, "bearing": None, "record": None}
    if isinstance(subject, Bearing):
        return {"machine": subject.machine, "bearing": subject, "record": None}
    bearing = getattr(subject, "bearing", None)
    machine = bearing.machine if bearing else Machine.objects.get(pk=subject.chain_machine_id or 0)
    return {"machine": machine, "bearing": bearing, "record": subject.pk}


def add_document(
    user: User, subject: Subject, content: bytes, *, file_name: str = "", title: str = "", id: UUID | None = None
) -> tuple[Document, bool]:
    """Returns the document, and whether it is new. Raises StorageFailed if the disk refuses."""
    place = place_of(subject)
    require(user, Role.TECHNICIAN, place["machine"].site_id)
    form, stem = _checked_format(content), rules.stem_of(file_name)
    document = Document(
        id=id or uuid4(),
        recorded_by=user,
        title=tidy(title) or stem,
        file_name=f"{stem}.{form.suffix}",
        content_type=form.content_type,
        size=len(content),
        sha256=sha256(content).hexdigest(),
        **place,
    )
    check_fields(document)
    with new_files() as files, transaction.atomic():
        lock(document.machine)
        if stored := already_stored(document):
            return stored, False
        if document.machine.documents.not_voided().count() >= MAX_PER_MACHINE:
            raise invalid("file", _("A machine may have at most %s documents.") % MAX_PER_MACHINE)
        document.file = name = f"{new_stem('documents')}.{form.suffix}"
        try:
            files.keep({name: content})
        except OSError as error:
            raise StorageFailed(error, _("document")) from error
        store(document)
    return document, True


def _checked_format(content: bytes) -> rules.Format:
    if len(content) > rules.MAX_BYTES:
        raise invalid("file", too_large())
    try:
        form = rules.format_of(content)
    except TooManyPixels:
        raise invalid("file", _("A picture may have at most %s megapixels.") % MAX_MEGAPIXELS) from None
    if form is None:
        raise invalid("file", _("This is not a whole PDF, nor a whole JPEG, PNG, WebP or HEIC picture."))
    return form
