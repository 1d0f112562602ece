"""The inspectors' signatures that belong on a report."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef

from fleet.models import Machine
from fleet.rules.days import day_at, start_of
from inspections.models import Measurement
from inspections.models.field import Receipt, VisitSignature
from inspections.models.photos import SIGNATURE, Photo
from inspections.photos.attached import evidence_for
from inspections.reports.pictures import embedded

MOST_SIGNATURES = 4


@dataclass(frozen=True)
class Signature:
    record: VisitSignature
    drawing: str  # a data: address, or empty if there is none
    on_another_day: bool  # than the inspection's


def signatures_on(machine: Machine, measurements: Sequence[Measurement]) -> list[Signature]:
    """The signings of the tablet visits in which these were taken, and those that were posted by themselves.

    One that was posted by itself names no record. So it counts on the inspection's own day, or else, if nothing
    has signed the inspection, on the first later day that has one.
    """
    zone = machine.site.zone
    days = {day_at(measurement.measured_at, zone) for measurement in measurements}
    visits = (evidence.signed for evidence in evidence_for(measurements).values())
    found = {signed.signature.pk: signed.signature for signed in visits if signed}
    of_a_visit = Receipt.objects.filter(visit=OuterRef("visit")).exclude(pk=OuterRef("pk"))
    posted = machine.signatures.not_voided().filter(~Exists(of_a_visit)).select_related("recorded_by")
    since = posted.filter(signed_at__gte=start_of(min(days), zone)).reverse() if days else posted[:1]
    by_day = [(day_at(signature.signed_at, zone), signature) for signature in since]
    found |= {signature.pk: signature for day, signature in by_day if day in days}
    if not found:
        found = {signature.pk: signature for day, signature in by_day if day == by_day[0][0]}
    latest = sorted(found.values(), key=lambda signature: signature.signed_at)[-MOST_SIGNATURES:]
    drawings = {photo.record: photo for photo in Photo.objects.not_voided().filter(record__in=found, kind=SIGNATURE)}
    return [
        Signature(
            signature,
            embedded(drawings[signature.pk]) if signature.pk in drawings else "",
            bool(days) and day_at(signature.signed_at, zone) not in days,
        )
        for signature in latest
    ]
