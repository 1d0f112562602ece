"""Adding, changing and removing feeds."""

from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Role, User
from fleet.operations.access import require
from fleet.operations.audit import State, note_event, state_of
from fleet.operations.checks import check_fields, tidy
from inspections.models.telematics import MeterFeed
from inspections.telematics.rules.hours import BETWEEN_CALLS
from slewlog.encryption import encrypt
from slewlog.errors import invalid
from slewlog.outbound.addresses import Origin, origin_of
from slewlog.outbound.calls import check_url

TEXTS = ("name", "url", "username", "token_url", "client_id", "scope")
SECRETS = ("password", "client_secret")
LONGEST_SECRET = 2000


@transaction.atomic
def add_feed(user: User, *, will_test: bool = False, **fields: Any) -> MeterFeed:
    """Take TEXTS, SECRETS and `enabled`. With `will_test`, the first pull leaves the provider's limit to the test."""
    require(user, Role.ADMIN)
    feed = MeterFeed()
    if will_test:
        feed.next_pull_at += BETWEEN_CALLS
    _set(feed, fields)
    feed.save()
    note_event(user, feed, "added", **{name: value for name, value in _audited(feed).items() if value != ""})
    return feed


@transaction.atomic
def change_feed(user: User, feed: MeterFeed, **changes: Any) -> MeterFeed:
    """A secret that is left out is kept, unless it would go to another server."""
    require(user, Role.ADMIN)
    feed = MeterFeed.objects.select_for_update(no_key=True).get(pk=feed.pk)
    before, servers = _audited(feed), _servers(feed)
    _set(feed, changes)
    if _servers(feed) != servers:
        for secret in SECRETS:
            if getattr(feed, f"encrypted_{secret}") and secret not in changes:
                raise invalid(secret, _("Enter this again: a stored secret is never sent to another server."))
    now = timezone.now()
    feed.next_pull_at = max(now, feed.tried_at + BETWEEN_CALLS) if feed.tried_at else feed.next_pull_at
    feed.save()
    noted = {name: value for name, value in _audited(feed).items() if value != before[name]}
    if noted := noted | {secret: _("replaced") for secret in SECRETS if changes.get(secret)}:
        note_event(user, feed, "changed", **noted)
    return feed


@transaction.atomic
def remove_feed(user: User, feed: MeterFeed) -> None:
    """Its readings stay."""
    require(user, Role.ADMIN)
    note_event(user, feed, "removed")
    feed.delete()


def _set(feed: MeterFeed, fields: dict[str, Any]) -> None:
    urls = feed.url, feed.token_url
    vars(feed).update({name: tidy(fields[name]) for name in TEXTS if name in fields})
    feed.enabled = fields.get("enabled", feed.enabled)
    for secret in fields.keys() & set(SECRETS):
        if len(fields[secret]) > LONGEST_SECRET:
            raise invalid(secret, _("Give at most %s characters.") % LONGEST_SECRET)
        setattr(feed, f"encrypted_{secret}", encrypt(fields[secret]))
    check_fields(feed)
    if feed.enabled or urls != (feed.url, feed.token_url):  # one whose host is no longer allowed can still be paused
        check_url("url", feed.url)
        if feed.token_url:
            check_url("token_url", feed.token_url)
    _check_log_in(feed, fields)


def _check_log_in(feed: MeterFeed, given: dict[str, Any]) -> None:
    # A stored secret goes when the name that it belongs to is cleared.
    for secret, owner in zip(SECRETS, ("username", "client_id"), strict=True):
        if not getattr(feed, owner):
            if given.get(secret):
                raise invalid(owner, _("Give this too, or leave its secret empty."))
            setattr(feed, f"encrypted_{secret}", "")
    if feed.username and not feed.encrypted_password:
        raise invalid("password", _("Give the user's password."))
    if not feed.token_url and (feed.client_id or feed.scope):
        raise invalid("token_url", _("OAuth needs the address at which the provider gives out tokens."))
    if feed.token_url and not feed.username and not feed.encrypted_client_secret:
        missing = "client_secret" if feed.client_id else "client_id"
        raise invalid(missing, _("OAuth needs a client id and secret, or a user name and password."))


def _servers(feed: MeterFeed) -> tuple[Origin, Origin | None]:
    """Both count: the feed's server gets a token, which is as good as the secret for a while."""
    return origin_of(feed.url), origin_of(feed.token_url) if feed.token_url else None


def _audited(feed: MeterFeed) -> State:
    """Some providers put a key in the address, so the log gets only its host."""
    hosts = {name: getattr(feed, name) and origin_of(getattr(feed, name)).host for name in ("url", "token_url")}
    return state_of(feed) | hosts
