"""Who gets mail, and on which clock."""

from collections.abc import Sequence
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from fleet.models import Role, Site, User
from inspections.models.mail import MailPreferences


def reachable() -> QuerySet[User]:
    people = User.objects.filter(is_active=True).exclude(email="")
    return people.select_related("mail_preferences").prefetch_related("sites").order_by("pk")


def responsible(people: Sequence[User], site_id: int, role: str) -> list[User]:
    """The site's people in this role; if it has none, those in the next role up."""
    for candidate in Role.values[Role.values.index(role) :]:
        found = [
            person
            for person in people
            if person.role == candidate and (person.is_admin or any(site.pk == site_id for site in person.sites.all()))
        ]
        if found:
            return found
    return []


def preferences_of(user: User) -> MailPreferences:
    return getattr(user, "mail_preferences", None) or MailPreferences(user_id=user.pk)


def digest_frequency(user: User) -> str:
    by_role = MailPreferences.Digest.DAILY if user.role == Role.PLANNER else MailPreferences.Digest.OFF
    return preferences_of(user).digest or by_role


def home_zone(user: User) -> ZoneInfo:
    """The zone of the person's oldest site, so that a new or renamed site does not move their hour."""
    sites = user.sites.all() or (Site.objects.order_by("pk")[:1] if user.is_admin else [])
    first = min(sites, key=lambda site: site.pk, default=None)
    return first.zone if first else ZoneInfo("UTC")


def zone_of(user: User) -> ZoneInfo:
    chosen = preferences_of(user).time_zone
    return ZoneInfo(chosen) if chosen else home_zone(user)
