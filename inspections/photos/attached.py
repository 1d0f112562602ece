"""Photos and signatures, for pages and reports. The caller has checked that the user may see the records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from fleet.models import Bearing, Machine, MeterReading, Record
from fleet.models.record_kinds import declared_kinds
from inspections.models.field import Receipt, VisitSignature
from inspections.models.photos import PHOTO, SIGNATURE, Photo
from slewlog.prepared import prepared


@dataclass(frozen=True)
class Signed:
    signature: VisitSignature
    drawing: Photo | None  # None until it has arrived


@dataclass
class Evidence:
    photos: list[Photo] = field(default_factory=list)  # with the voided ones
    signed: Signed | None = None
    receipt: Receipt | None = None


def models_with_photos() -> list[Any]:
    """Meter readings come last, because the hours of a measurement or service are one too, under the same id."""
    models = [model for model, kind in declared_kinds().items() if kind.takes_photos]
    return sorted(models, key=lambda model: model is MeterReading)


def photos_of(bearing: Bearing) -> QuerySet[Photo]:
    """Oldest first, without voided photos and those of voided records."""
    photos = Photo.objects.not_voided().filter(bearing=bearing, kind=PHOTO)
    for model in models_with_photos():
        if hasattr(model, "bearing"):
            voided = model.objects.filter(bearing=bearing).voided()
            photos = photos.exclude(record__in=voided.values_list("pk", flat=True))
    return photos.select_related("recorded_by")


def signature_for(record_id: UUID) -> Signed | None:
    """The latest signing of the visit during which the record was made."""
    for model in models_with_photos():
        if record := model.objects.filter(pk=record_id).first():
            return evidence_for([record])[record_id].signed
    return None


@prepared
def _photos(record_ids: Sequence[UUID]) -> QuerySet[Any, Any]:
    return Photo.objects.filter(record__in=record_ids, kind=PHOTO).select_related("recorded_by", "voided_by")


@prepared
def _receipts(record_ids: Sequence[UUID]) -> QuerySet[Any, Any]:
    return Receipt.objects.filter(pk__in=record_ids).select_related("taken_in_by")


def evidence_for(records: Iterable[Record]) -> dict[UUID, Evidence]:
    """For records of one machine, in a fixed number of queries."""
    records = list(records)
    found = {record.pk: Evidence() for record in records}
    for photo in _photos(found):
        found[photo.record].photos.append(photo)
    receipts = _receipts(found)
    visits = {receipt.visit for receipt in receipts if receipt.visit}
    signed = _signings(records[0].machines()[0], visits) if visits else {}
    for receipt in receipts:
        found[receipt.pk].receipt = receipt
        found[receipt.pk].signed = signed.get(receipt.visit)
    return found


def with_evidence(records: Iterable[Record]) -> list[tuple[Record, Evidence]]:
    records = list(records)
    found = evidence_for(records)
    return [(record, found[record.pk]) for record in records]


def _signings(machine: Machine, visits: set[UUID]) -> dict[UUID | None, Signed]:
    # A visit's id is the tablet's word, so it counts only on the same machine.
    standing = VisitSignature.objects.not_voided().filter(machine=machine, visit__in=visits)
    signatures = list(standing.select_related("recorded_by").order_by("signed_at"))
    drawings = Photo.objects.not_voided().filter(record__in=[signature.pk for signature in signatures], kind=SIGNATURE)
    drawing_of = {photo.record: photo for photo in drawings}
    return {signature.visit: Signed(signature, drawing_of.get(signature.pk)) for signature in signatures}
