"""Too many wrong passwords lock a username for a while. django-axes does the counting."""

from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.db.models import Sum
from django.utils import timezone

from fleet.models import User


def locked_usernames() -> set[str | None]:
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)
    counted = recent.values("username").annotate(failures=Sum("failures_since_start"))
    return {row["username"] for row in counted.filter(failures__gte=settings.AXES_FAILURE_LIMIT)}


def lift_lockout(person: User) -> None:
    reset(username=person.username)
