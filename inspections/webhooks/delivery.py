"""Sends the webhooks' part of the outbox, signed as Standard Webhooks specifies. Any number of senders may run."""

import time
from datetime import datetime, timedelta
from http import HTTPStatus

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from standardwebhooks import Webhook as Signer

from inspections.background.wake import wake_slow
from inspections.mail.connections import tell_admins
from inspections.models.outbox import retry_wait
from inspections.models.webhooks import Delivery, Webhook
from slewlog.encryption import OtherKey, decrypt
from slewlog.outbound.addresses import CallFailed
from slewlog.outbound.calls import Reply, call

State = Delivery.State
ANSWER_SECONDS = 15
PASS_SECONDS = 20  # after which the lane's other work has its turn
PATIENCE = timedelta(hours=1)  # before the admins are mailed
GIVE_UP_AFTER = timedelta(days=3)
KEPT_FOR = timedelta(days=30)


def signed_headers(secret: str, message_id: str, at: datetime, body: str) -> dict[str, str]:
    return {
        "Content-Type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(at.timestamp())),
        "webhook-signature": Signer(secret).sign(message_id, at, body),
    }


def send_deliveries(now: datetime, *, everything: bool = False) -> int:
    """Try each delivery that is due, oldest first, and return how many arrived. Call it outside any transaction.

    With `everything`, it neither waits for a back-off to end nor leaves the rest to another pass.
    """
    sent, last_id, began = 0, 0, time.monotonic()
    resting = Webhook.objects.filter(resting_until__gt=now)
    passed_over = set() if everything else set(resting.values_list("pk", flat=True))
    while True:
        ready = Delivery.ready(ignore_back_off=everything).filter(webhook__enabled=True, pk__gt=last_id)
        delivery = ready.exclude(webhook__in=passed_over).select_related("webhook").order_by("pk").first()
        if delivery is None:
            return sent
        if not everything and time.monotonic() - began > PASS_SECONDS:
            wake_slow()
            return sent
        last_id = delivery.pk
        if delivery.lease():
            if not _attempt(delivery):
                passed_over.add(delivery.webhook_id)
            sent += delivery.state == State.SENT


def remove_old_deliveries(now: datetime) -> None:
    first_at = Delivery.objects.order_by("pk").values_list("created_at", flat=True).first()
    if first_at and first_at < now - KEPT_FOR:  # so that an idle sweep reads one row and writes none
        Delivery.objects.filter(created_at__lt=now - KEPT_FOR).delete()


def _attempt(delivery: Delivery) -> bool:
    """Return whether the server can be given the next delivery straight away."""
    try:
        reply = _post(delivery)
    except CallFailed as failure:
        _note_failure(delivery, str(failure), rest=retry_wait(1), lasting=not failure.temporary)
        return False
    if reply.ok:
        delivery.mark_sent()
        recovered = {"error": "", "error_since": None, "failing": False, "resting_until": None}
        Webhook.objects.filter(~Q(error=""), pk=delivery.webhook_id).update(**recovered)
        return True
    if reply.status == HTTPStatus.GONE:
        why = _("The server answered HTTP 410, which asks for no more events, so the webhook was paused.")
        _note_failure(delivery, why, lasting=True, pause=True)
        return False
    rest = timedelta(seconds=reply.retry_after or 0)
    if reply.status == HTTPStatus.TOO_MANY_REQUESTS:
        rest = max(rest, retry_wait(1))
    _note_failure(delivery, reply.refusal, rest=rest)
    return not rest


def _post(delivery: Delivery) -> Reply:
    try:
        secret = decrypt(delivery.webhook.encrypted_secret)
    except OtherKey:
        raise CallFailed(_("Its secret was stored under another secret key. Make a new secret.")) from None
    headers = signed_headers(secret, delivery.message_id, timezone.now(), delivery.body)
    return call(delivery.webhook.url, headers, delivery.body.encode(), seconds=ANSWER_SECONDS, max_bytes=0)


@transaction.atomic
def _note_failure(
    delivery: Delivery, why: str, *, rest: timedelta = timedelta(), lasting: bool = False, pause: bool = False
) -> None:
    now, webhook = timezone.now(), Webhook.objects.select_for_update(no_key=True).filter(pk=delivery.webhook_id).first()
    if webhook is None:
        return
    too_old = now - delivery.created_at >= GIVE_UP_AFTER
    if too_old:
        delivery.end_unsent(State.FAILED, why)
    else:
        delivery.postpone(why, rest.total_seconds())
    if rest:  # the others get no attempt of their own, and must not pile up for ever
        expired = Delivery.ready(ignore_back_off=True).filter(webhook=webhook, created_at__lte=now - GIVE_UP_AFTER)
        expired.update(state=State.FAILED, retry_at=None, last_error=why)
    webhook.error, webhook.error_since, webhook.resting_until = why, webhook.error_since or now, now + rest
    webhook.enabled = webhook.enabled and not pause
    if pause or (not webhook.failing and (lasting or too_old or now - webhook.error_since >= PATIENCE)):
        webhook.failing = True
        outlook = _("Slewlog tries each event for 3 days. You can retry those that it has given up.")
        heading = _("The webhook %s is failing") % webhook
        tell_admins(heading, [why, *([] if pause else [outlook])], _("Open the webhook"), webhook.get_absolute_url())
    webhook.save()
