"""Setting passwords, and the one-time links that allow it."""

import logging
from threading import Thread

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.models import User
from fleet.operations.lockouts import lift_lockout
from slewlog.errors import invalid
from slewlog.tally import tally

log = logging.getLogger(__name__)

LONGEST_PASSWORD = 256
MINUTES_BETWEEN_MAILS = 10
MAIL_THREAD = "password-mail"


def check_new_password(person: User, password: str) -> None:
    if len(password) > LONGEST_PASSWORD:
        raise invalid("password", _("Use at most %d characters.") % LONGEST_PASSWORD)
    try:
        validate_password(password, person)
    except ValidationError as refusal:
        raise ValidationError({"password": refusal.messages}) from None


def password_link(user: User) -> str:
    """The link works until it is used or expires, or the person logs in or changes their password or email."""
    return settings.SLEWLOG_URL + reverse("set-password", args=[user.pk, default_token_generator.make_token(user)])


def link_days() -> int:
    return settings.PASSWORD_RESET_TIMEOUT // (24 * 3600)


def link_owner(pk: int, token: str) -> User | None:
    person = User.objects.filter(pk=pk, is_active=True).first()
    return person if default_token_generator.check_token(person, token) else None


@transaction.atomic
def set_password_by_link(pk: int, token: str, *, password: str) -> User:
    # Held before the link is checked, so that of two uses at once only the first succeeds.
    User.objects.select_for_update(no_key=True).filter(pk=pk).first()
    person = link_owner(pk, token)
    if person is None:
        raise invalid("link", _("This link has been used or has expired."))
    _set_password(person, password)
    return person


@transaction.atomic
def change_password(user: User, *, current_password: str, password: str) -> None:
    if not user.check_password(current_password):
        raise invalid("current_password", _("This is not your current password."))
    _set_password(user, password)


def mail_password_links(email: str) -> None:
    """Tells the caller nothing, not even by waiting for the mail server, so addresses cannot be probed."""
    for person in User.objects.filter(email__iexact=email, is_active=True).exclude(email=""):
        if not tally.wait("password-mail", person.pk, 1, MINUTES_BETWEEN_MAILS * 60):
            context = {"username": person.username, "link": password_link(person), "days": link_days()}
            body = render_to_string("fleet/password_mail.txt", context)
            mail = EmailMessage(_("Set your Slewlog password"), body, to=[person.email])
            Thread(target=_send, args=[mail, person.username], name=MAIL_THREAD, daemon=True).start()


def _send(mail: EmailMessage, username: str) -> None:
    try:
        mail.send()
    except (OSError, ValueError) as failure:
        log.error("The password link for %s could not be mailed: %s", username, failure)


def _set_password(person: User, password: str) -> None:
    check_new_password(person, password)
    person.set_password(password)
    person.save(update_fields=["password"])
    lift_lockout(person)
