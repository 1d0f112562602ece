"""A record from a tablet, sent by its maker or taken in from a file, gets the same checks and operation as in the API.

Tablets keep envelopes across updates, so every format that was ever written must stay readable here.
"""

from datetime import UTC, datetime
from typing import Any

from django.core import exceptions as django
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import NotFound, PermissionDenied, ValidationError

from fleet.api.records import call_operation, serializer_of
from fleet.models import Machine, MeterReading, Record, Role, User
from fleet.models.record_kinds import models_from_tablet
from fleet.operations.access import require
from inspections.field.amendments import amend_record
from inspections.field.moved import left_sites_at, reaching
from inspections.field.replaced import ask_which_ring
from inspections.models.field import Receipt
from slewlog.api.fields import Uuid, WholeNumber, on_clock
from slewlog.errors import invalid

FORMAT = 1


class AmendsSerializer(serializers.Serializer):
    id = Uuid(help_text="Your own record of the same kind. It is voided, and the new one takes its moment.")
    reason = serializers.CharField(max_length=500)
    at = serializers.DateTimeField(required=False, default_timezone=UTC, help_text="When it was corrected, if not now.")


class EnvelopeSerializer(serializers.Serializer):
    format = WholeNumber(min_value=1, max_value=FORMAT)
    id = Uuid()
    kind = serializers.ChoiceField(list(models_from_tablet()))
    made_by = WholeNumber(min_value=1, max_value=2**31 - 1, help_text="The id of the person who made the record.")
    visit = Uuid(required=False, allow_null=True)
    sent_at = serializers.DateTimeField(
        required=False, allow_null=True, default_timezone=UTC, help_text="The tablet's clock, now."
    )
    payload = serializers.DictField(help_text="The body of the route for this kind of record.")
    amends = AmendsSerializer(required=False, help_text="Makes this record the correction of an earlier one.")
    can_ask_ring = serializers.BooleanField(
        default=False, help_text="Answer 409 `bearing_replaced` if the work may have been done on a newer ring."
    )
    disputes = serializers.BooleanField(
        default=False, help_text="Store a meter reading although it contradicts another, which is the wrong one."
    )


def wrong_user() -> PermissionDenied:
    return PermissionDenied({"code": "wrong_user", "detail": _("Only the person who made a record can send it.")})


@transaction.atomic
def take_in(request: Any, envelope: Any, *, on_behalf: bool = False) -> tuple[Record, bool]:
    """Returns the record, and whether it is new. Taken in `on_behalf` by a planner, it stays its maker's.

    The record may be at a site that the sender cannot see, if its machine has moved there since.
    """
    checked_envelope = EnvelopeSerializer(data=envelope)
    checked_envelope.is_valid(raise_exception=True)
    sent, sender = checked_envelope.validated_data, request.user
    if on_behalf:
        require(sender, Role.PLANNER)
    elif sent["made_by"] != sender.pk:
        raise wrong_user()

    model = models_from_tablet()[sent["kind"]]
    try:
        fields = _checked_payload(request, model, sent)
    except NotFound as unseen:
        record, created = _store_after_move(request, model, sent, on_behalf, unseen)
    else:
        if sent["can_ask_ring"] and not on_behalf and "bearing" in fields and not sent.get("amends"):
            _ask_ring_unless_stored(model, fields)
        record, created = _store(_maker(sent["made_by"], fields) if on_behalf else sender, model, sent, fields)

    if created:
        clock = None if on_behalf else sent.get("sent_at")
        Receipt.objects.create(
            id=record.pk,
            visit=sent.get("visit"),
            taken_in_by=sender if on_behalf else None,
            clock_offset_seconds=round((clock - timezone.now()).total_seconds()) if clock else None,
        )
    return record, created


def _checked_payload(request: Any, model: type[Record], sent: dict[str, Any]) -> dict[str, Any]:
    body = {**sent["payload"], "id": str(sent["id"])}
    if "visit" in model.record_kind.input_fields and sent.get("visit"):
        body["visit"] = str(sent["visit"])
    checked = serializer_of(model)(data=body, context={"request": request})
    checked.is_valid(raise_exception=True)
    return dict(checked.validated_data)


def _store(maker: User, model: type[Record], sent: dict[str, Any], fields: dict[str, Any]) -> tuple[Record, bool]:
    # The hours on other records of the visit may still be the wrong ones, and must not keep a correction out.
    if (sent["disputes"] or "amends" in sent) and model is MeterReading:
        fields = {**fields, "disputes": True}
    if not (amends := sent.get("amends")):
        return call_operation(model, maker, fields)
    original = model.objects.for_user(maker).filter(pk=amends["id"]).first()
    if original is None:
        raise NotFound({"amends": [_("Not found.")]})
    return amend_record(maker, original, fields, reason=amends["reason"], amended_at=amends.get("at"))


def _moment(model: type[Record], fields: dict[str, Any]) -> datetime:
    machine = fields.get("machine") or fields["bearing"].machine
    return on_clock(fields[model.record_kind.dated_by], machine.site.zone)


def _ask_ring_unless_stored(model: type[Record], fields: dict[str, Any]) -> None:
    if fields["bearing"].retired_on and not model.objects.filter(pk=fields["id"]).exists():
        ask_which_ring(fields["bearing"], _moment(model, fields))


def _store_after_move(
    request: Any, model: type[Record], sent: dict[str, Any], on_behalf: bool, unseen: NotFound
) -> tuple[Record, bool]:
    """Raises `unseen`, as for any other site's machine, unless the work is dated before the machine left."""
    machine = _machine_named(sent["payload"])
    if not (left_at := left_sites_at(request.user, machine)):
        raise unseen
    with reaching(request.user, machine):
        fields = _checked_payload(request, model, sent)
        if (fields.get("machine") or fields["bearing"].machine) != machine or _moment(model, fields) >= left_at:
            raise unseen
        # A refusal would name the readings taken at the new site. Hours that contradict those are set aside.
        sent = {**sent, "disputes": True}
        if (
            "amends" in sent
            and not model.objects.filter(_dated_before(model, left_at), pk=sent["amends"]["id"]).exists()
        ):
            raise unseen
        try:
            return _store(_maker(sent["made_by"], fields) if on_behalf else request.user, model, sent, fields)
        except django.ValidationError as refusal:
            if model is MeterReading and "hours" in getattr(refusal, "error_dict", {}):
                raise invalid("hours", _("These hours do not fit the machine's other readings.")) from None
            raise


def _dated_before(model: type[Record], moment: datetime) -> Q:
    return Q(**{f"{model.record_kind.dated_by}__lt": moment})


def _machine_named(payload: dict[str, Any]) -> Machine | None:
    name, lookup = ("bearing", "bearings") if "bearing" in payload else ("machine", "pk")
    try:
        return Machine.objects.filter(
            **{lookup: WholeNumber(max_value=2**31 - 1).run_validation(payload.get(name))}
        ).first()
    except ValidationError:
        return None


def _maker(user_id: int, fields: dict[str, Any]) -> User:
    maker = User.objects.filter(pk=user_id).first()
    if maker is None:
        raise ValidationError({"made_by": [_("There is no such person here. Is this file from another Slewlog?")]})
    # The planner's access has been checked. The maker may have left the site since, and the record is still theirs.
    machine = fields.get("machine") or fields["bearing"].machine
    maker.site_ids = frozenset({machine.site_id})
    return maker
