"""A record from a tablet, sent by its maker or taken in from a file, goes through its own API route's checks.

Tablets keep envelopes across updates, so every format that was ever written must stay readable here.
"""

from datetime import UTC
from types import SimpleNamespace
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied, ValidationError

from fleet.api.meter_readings import MeterReadings
from fleet.api.records import Records
from fleet.models import Record, Role, User
from fleet.operations.access import require
from inspections.field.api.signatures import Signatures
from inspections.findings.api.checks import ConditionChecks
from inspections.findings.api.findings import Findings
from inspections.models.field import Receipt
from inspections.upkeep.api.services import Services
from inspections.wear.api.measurements import Measurements
from slewlog.api.fields import Uuid, WholeNumber

FORMAT = 1
ROUTES: dict[str, type[Records]] = {
    "meter_reading": MeterReadings,
    "measurement": Measurements,
    "service": Services,
    "condition_check": ConditionChecks,
    "finding": Findings,
    "signature": Signatures,
}


class EnvelopeSerializer(serializers.Serializer):
    format = WholeNumber(min_value=1, max_value=FORMAT)
    id = Uuid()
    kind = serializers.ChoiceField(list(ROUTES))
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
    outer = EnvelopeSerializer(data=envelope)
    outer.is_valid(raise_exception=True)
    sent, sender = outer.validated_data, request.user
    if on_behalf:
        require(sender, Role.PLANNER)
    elif sent["made_by"] != sender.pk:
        raise wrong_user()

    route = ROUTES[sent["kind"]]
    body = {**sent["payload"], "id": str(sent["id"])}
    if sent["kind"] == "signature" and sent.get("visit"):
        body["visit"] = str(sent["visit"])
    inner = route.serializer_class(data=body, context={"request": request})  # type: ignore[misc]
    inner.is_valid(raise_exception=True)
    maker = _maker(sent["made_by"], inner.validated_data) if on_behalf else sender
    record, created = route(request=SimpleNamespace(user=maker)).record(**inner.validated_data)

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
