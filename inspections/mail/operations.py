"""What people do about their mail, and admins about the outbox."""

from typing import Any
from uuid import uuid4

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.models import Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, checked_number
from fleet.operations.sites import time_zones
from inspections.background.wake import wake
from inspections.mail.letters import Letter, post
from inspections.models.mail import MailPreferences, Message
from inspections.models.outbox import not_being_sent
from slewlog.errors import invalid

MAX_ESCALATION_DAYS = 365


@transaction.atomic
def set_mail_preferences(user: User, **changes: Any) -> MailPreferences:
    preferences, _new = MailPreferences.objects.update_or_create(user=user)
    for name, value in changes.items():
        setattr(preferences, MailPreferences._meta.get_field(name).name, value)
    checked_number("hour", preferences.hour, 0, 23, 0)
    checked_number("weekday", preferences.weekday, 0, 6, 0)
    checked_number("escalate_after_days", preferences.escalate_after_days, 1, MAX_ESCALATION_DAYS, 0)
    check_fields(preferences)
    if preferences.time_zone and preferences.time_zone not in time_zones():
        raise invalid("time_zone", _("Give a time zone by its name, such as Europe/Amsterdam."))
    preferences.save()
    user.mail_preferences = preferences
    return preferences


@transaction.atomic
def retry_messages(user: User, messages: QuerySet[Message]) -> int:
    """Have waiting and refused messages tried now. One that is being sent at this moment is left alone."""
    require(user, Role.ADMIN)
    free = messages.filter(not_being_sent())
    unsent = free.filter(state__in=[Message.State.QUEUED, Message.State.FAILED])
    transaction.on_commit(wake)
    return unsent.update(state=Message.State.QUEUED, retry_at=None)


def give_up_message(user: User, message: Message) -> None:
    """Stop counting an unsent message as undelivered, once its reader has been told in another way."""
    require(user, Role.ADMIN)
    unsent = Message.objects.filter(pk=message.pk, state__in=[Message.State.QUEUED, Message.State.FAILED])
    why = _("%(who)s gave it up. %(error)s") % {"who": user, "error": message.last_error}
    unsent.update(state=Message.State.DROPPED, retry_at=None, last_error=why.strip())


@transaction.atomic
def queue_test_mail(user: User) -> Message:
    require(user, Role.ADMIN)
    if not user.email:
        raise invalid("email", _("Your account has no email address. Add one under People."))
    key = f"test:{uuid4()}"
    letter = Letter(
        subject=_("Slewlog test mail"),
        heading=_("Mail from Slewlog reaches you"),
        paragraphs=[_("Check that the link below opens Slewlog: the links in all its mail begin the same way.")],
        sections=[],
        button=_("Open the outbox"),
        path=reverse("outbox"),
        why=_("You asked for this test."),
    )
    post(key, user, letter, kind=Message.Kind.TEST)
    return Message.objects.get(key=key)
