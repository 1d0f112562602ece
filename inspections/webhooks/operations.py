"""What admins do with webhooks."""

import secrets
from base64 import b64encode
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Role, User
from fleet.operations.access import require
from fleet.operations.audit import note_event
from fleet.operations.checks import check_fields, tidy
from inspections.background.wake import wake_slow
from inspections.models.outbox import not_being_sent
from inspections.models.webhooks import EVENTS, Delivery, Webhook
from inspections.webhooks import payloads
from inspections.webhooks.events import start_from_now
from inspections.webhooks.outbox import listeners, queue
from slewlog.encryption import encrypt
from slewlog.errors import invalid
from slewlog.outbound.addresses import origin_of
from slewlog.outbound.calls import check_url

FIELDS = ("name", "url", "events", "enabled")


@transaction.atomic
def add_webhook(
    user: User, *, url: str, name: str = "", events: Sequence[str] = tuple(EVENTS), enabled: bool = True
) -> tuple[Webhook, str]:
    """Return the webhook and its secret, which cannot be had again."""
    require(user, Role.ADMIN)
    secret = _new_secret()
    webhook = Webhook(name=name, url=url, events=events, enabled=enabled, encrypted_secret=encrypt(secret))
    _save(user, webhook, "added")
    return webhook, secret


@transaction.atomic
def change_webhook(user: User, webhook: Webhook, **changes: Any) -> Webhook:
    require(user, Role.ADMIN)
    webhook = Webhook.objects.select_for_update(no_key=True).get(pk=webhook.pk)
    vars(webhook).update({name: changes[name] for name in FIELDS if name in changes}, resting_until=None)
    _save(user, webhook, "changed")
    return webhook


@transaction.atomic
def renew_secret(user: User, webhook: Webhook) -> str:
    require(user, Role.ADMIN)
    secret = _new_secret()
    Webhook.objects.filter(pk=webhook.pk).update(encrypted_secret=encrypt(secret), resting_until=None)
    note_event(user, webhook, "changed", secret=_("renewed"))
    return secret


@transaction.atomic
def remove_webhook(user: User, webhook: Webhook) -> None:
    require(user, Role.ADMIN)
    note_event(user, webhook, "removed")
    webhook.delete()


@transaction.atomic
def queue_ping(user: User, webhook: Webhook) -> Delivery:
    require(user, Role.ADMIN)
    Webhook.objects.filter(pk=webhook.pk).update(resting_until=None)
    return queue([webhook], payloads.ping())[0]


@transaction.atomic
def retry_deliveries(user: User, webhook: Webhook) -> int:
    """Have those that wait or were given up tried now."""
    require(user, Role.ADMIN)
    Webhook.objects.filter(pk=webhook.pk).update(resting_until=None)
    wake_slow()
    unsent = webhook.deliveries.filter(not_being_sent(), state__in=[Delivery.State.QUEUED, Delivery.State.FAILED])
    return unsent.update(state=Delivery.State.QUEUED, retry_at=None)


def _save(user: User, webhook: Webhook, action: str) -> None:
    webhook.name, webhook.url = tidy(webhook.name), webhook.url.strip()
    if not webhook.events or not set(webhook.events) <= set(EVENTS):
        raise invalid("events", _("Choose one or more of: %s.") % ", ".join(EVENTS))
    webhook.events = [event for event in EVENTS if event in webhook.events]
    check_fields(webhook)
    # One whose host is no longer allowed can still be paused.
    if webhook.enabled or not Webhook.objects.filter(pk=webhook.pk, url=webhook.url).exists():
        check_url("url", webhook.url)
    if webhook.enabled and not listeners():
        start_from_now()
    webhook.save()
    host = origin_of(webhook.url).host
    note_event(user, webhook, action, host=host, events=", ".join(webhook.events), enabled=webhook.enabled)


def _new_secret() -> str:
    return "whsec_" + b64encode(secrets.token_bytes(32)).decode()
