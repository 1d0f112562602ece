"""Each person has at most one secret calendar address."""

import secrets

from django.utils import timezone

from fleet.models import ApiToken, User
from inspections.models.planning import CalendarFeed


def issue_feed(user: User, *, only_mine: bool = False) -> str:
    """Ends any earlier address. The secret is returned this once and never stored."""
    secret = secrets.token_hex(20)
    fields = {"digest": ApiToken.digest_of(secret), "only_mine": only_mine, "created_at": timezone.now()}
    CalendarFeed.objects.update_or_create(user=user, defaults=fields)
    return secret


def revoke_feed(user: User) -> None:
    CalendarFeed.objects.filter(user=user).delete()


def find_feed(secret: str) -> CalendarFeed | None:
    feeds = CalendarFeed.objects.select_related("user")
    return feeds.filter(digest=ApiToken.digest_of(secret), user__is_active=True).first()
