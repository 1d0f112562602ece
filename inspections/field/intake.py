"""A record from a tablet, sent by its maker or taken in from a file, gets the same checks and operation as in the API.

Tablets keep envelopes across updates, so every format that was ever written must stay readable here.
"""

from datetime import UTC
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied, ValidationError

from fleet.api.records import call_operation, serializer_of
from fleet.models import Record, Role, User
from fleet.models.record_kinds import models_from_tablet
from fleet.operations.access import require
from inspections.models.field import Receipt
from slewlog.api.fields import Uuid, WholeNumber

FORMAT = 1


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


def wrong_user() -> PermissionDenied:
    return PermissionDenied({"code": "wrong_user", "detail": _("Only the person who made a record can send it.")})


@transaction.atomic
def take_in(request: Any, envelope: Any, *, on_behalf: bool = False) -> tuple[Record, bool]:
    """Returns the record, and whether it is new. Taken in `on_behalf` by a planner, it stays its maker's."""
    checked_envelope = EnvelopeSerializer(data=envelope)
    checked_envelope.is_valid(raise_exception=True)
    sent, sender = checked_envelope.validated_data, request.user
    if on_behalf:
        require(sender, Role.PLANNER)
    elif sent["made_by"] != sender.pk:
        raise wrong_user()

    model = models_from_tablet()[sent["kind"]]
    body = {**sent["payload"], "id": str(sent["id"])}
    if "visit" in model.record_kind.input_fields and sent.get("visit"):
        body["visit"] = str(sent["visit"])
    checked_payload = serializer_of(model)(data=body, context={"request": request})
    checked_payload.is_valid(raise_exception=True)
    maker = _maker(sent["made_by"], checked_payload.validated_data) if on_behalf else sender
    record, created = call_operation(model, maker, checked_payload.validated_data)

    if created:
        clock = None if on_behalf else sent.get("sent_at")
        Receipt.objects.create(
            id=record.pk,
            visit=sent.get("visit"),
            taken_in_by=sender if on_behalf else None,
            clock_offset_seconds=round((clock - timezone.now()).total_seconds()) if clock else None,
        )
    return record, created


def _maker(user_id: int, fields: dict[str, Any]) -> User:
    maker = User.objects.filter(pk=user_id).first()
    if maker is None:
        raise ValidationError({"made_by": [_("There is no such person here. Is this file from another Slewlog?")]})
    # The planner's access has been checked. The maker may have left the site since, and the record is still theirs.
    machine = fields.get("machine") or fields["bearing"].machine
    maker.site_ids = frozenset({machine.site_id})
    return maker
