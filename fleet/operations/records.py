"""What all records share: arriving twice, and being voided."""

from datetime import timedelta
from typing import Any, TypeVar
from uuid import UUID, uuid4

from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import MeterReading, Record, Role, User
from fleet.operations.access import require
from fleet.operations.audit import note_added, note_event
from fleet.operations.checks import check_fields, checked_reason
from fleet.operations.ledger import seal, seal_voiding
from fleet.operations.locks import changed, lock
from slewlog.bulk import insert_many
from slewlog.errors import Conflict

AnyRecord = TypeVar("AnyRecord", bound=Record)
_BOOKKEEPING = {"recorded_by_id", "received_at", "voided_at", "voided_by_id", "void_reason"}


def id_taken() -> Conflict:
    return Conflict(_("A different record already has this id."))


def already_stored(record: AnyRecord) -> AnyRecord | None:
    """Return the stored copy of a record that is being sent again, or None. Call it with the machine locked."""
    stored: Any = type(record)._default_manager.filter(pk=record.pk).order_by("pk").first()
    if stored is None:
        return None
    content = {field.attname for field in record._meta.fields if field.editable} - _BOOKKEEPING
    if any(getattr(stored, name) != getattr(record, name) for name in content):
        raise id_taken()
    return stored


def store(record: Record) -> None:
    """Insert the record, add it to its hash chain and note it in the audit log. The machine must be locked."""
    insert(record)
    if machine_id := record.chain_machine_id:
        seal(machine_id, [record])
    if record.audited:
        note_added(record.recorded_by, record)


def insert(record: Record) -> None:
    """Insert a record that is not complete yet. The caller adds it to the hash chain afterwards, with `seal`."""
    try:
        insert_many([record])
    except IntegrityError:
        # The same id arrived at this moment for another machine, or belongs to another kind of record.
        raise id_taken() from None


@transaction.atomic
def append_record(user: User, record: AnyRecord, id: UUID | None) -> tuple[AnyRecord, bool]:
    """Store a record, once. The caller has checked the user's access."""
    record.id, record.recorded_by = id or uuid4(), user
    check_fields(record)
    machines = record.machines()
    lock(*machines)
    if id and (stored := already_stored(record)):
        return stored, False
    # "The latest holds" must not depend on the clock ticking between two records, or running forwards.
    newest = _siblings(record).filter(received_at__gte=record.received_at).order_by("-received_at").first()
    if newest:
        record.received_at = newest.received_at + timedelta(microseconds=1)
    store(record)
    changed(*machines, cause=record)
    return record, True


def _siblings(record: Record) -> QuerySet[Any]:
    """Select the records of this kind about the same bearing, machine, site or earlier record, through its index."""
    references = (field.attname for field in record._meta.concrete_fields if field.is_relation)
    subject = next((name for name in references if name not in _BOOKKEEPING and getattr(record, name)), None)
    return type(record)._default_manager.filter(**{subject: getattr(record, subject)} if subject else {})


@transaction.atomic
def void_record(user: User, record: AnyRecord, *, reason: str) -> AnyRecord:
    """Voiding twice changes nothing: the first reason stands."""
    rows = type(record).objects.for_user(user).filter(pk=record.pk)
    require(user, Role.PLANNER, rows.values_list(record.site_path, flat=True).first() or 0)
    return mark_void(user, record, reason)


@transaction.atomic
def mark_void(user: User, record: AnyRecord, reason: str, *, refresh: bool = True) -> AnyRecord:
    """`void_record` for a caller that has checked the user's access by a rule of its own.

    Without `refresh`, the caller brings the machines' statuses up to date in the same transaction.
    """
    reason = checked_reason(reason)
    machines = record.machines()
    lock(*machines)
    voiding = {"voided_at": timezone.now(), "voided_by": user, "void_reason": reason}
    is_first = type(record).objects.not_voided().filter(pk=record.pk).update(**voiding)
    record.refresh_from_db()
    if is_first:
        its_hours = MeterReading.objects.filter(pk=record.pk, source=record._meta.model_name)
        voided: list[Record] = [record, *its_hours] if its_hours.not_voided().update(**voiding) else [record]
        if machine_id := record.chain_machine_id:
            seal_voiding(machine_id, voided)
        if record.audited:
            note_event(user, record, "voided", task=getattr(record, "task", ""), reason=reason)
        if refresh:
            changed(*machines, cause=record)
    return record
