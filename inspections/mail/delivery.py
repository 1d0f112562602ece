"""Sends the outbox. Any number of senders may run at once.

A message counts as sent only once the server has accepted it. A sender that dies in between causes a second copy,
with the same Message-ID, rather than a lost mail.
"""

import logging
from contextlib import suppress
from dataclasses import dataclass
from email.utils import format_datetime
from pathlib import PurePath
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.mail import EmailMultiAlternatives, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from inspections.mail.refusals import is_final
from inspections.models.mail import Message

log = logging.getLogger(__name__)
State = Message.State
# One broken connection may be that message's fault; two in a row are the server's.
BREAKS_IN_A_ROW = 2


@dataclass
class Counts:
    sent: int = 0
    postponed: int = 0
    failed: int = 0
    server_error: str = ""  # why the pass ended without a usable server
    policy_error: str = ""  # the latest 5xx reply that blamed neither the recipient nor the content


def send_queued(*, ignore_back_off: bool = False) -> Counts:
    """One pass, alerts first, with at most one attempt at each message. Call it outside any transaction."""
    counts = Counts()
    if not settings.EMAIL_URL:
        return counts
    server = get_connection()
    tried: set[int] = set()
    breaks = 0
    try:
        while breaks < BREAKS_IN_A_ROW and (message := claim(skip=tried, ignore_back_off=ignore_back_off)):
            try:
                server.open()
            except (OSError, UnicodeError) as error:  # the second is a host name that cannot be encoded
                counts.server_error = _postpone(message, error, counts)
                break
            counts.server_error = _send(message, server, counts)
            breaks = breaks + 1 if counts.server_error else 0
            if message.state == State.QUEUED:
                tried.add(message.pk)
    finally:
        _hang_up(server)
    return counts


def claim(*, skip: set[int] | None = None, ignore_back_off: bool = False) -> Message | None:
    """Lease the most urgent message that nobody holds."""
    while True:
        free = Message.ready(ignore_back_off=ignore_back_off)
        message = free.exclude(pk__in=skip or ()).select_related("recipient").order_by("kind", "id").first()
        if message is None:
            return None
        if reason := _obsolete(message):
            message.end_unsent(State.DROPPED, reason)
        elif message.lease(address=message.recipient.email):
            return message


def _obsolete(message: Message) -> str:
    if not message.recipient.is_active:
        return _("The account has been switched off.")
    later = Message.objects.filter(recipient=message.recipient, kind=message.kind, created_at__gt=message.created_at)
    if message.kind == Message.Kind.DIGEST and later.exists():
        return _("A newer digest has replaced this one.")
    return ""


def _send(message: Message, server: BaseEmailBackend, counts: Counts) -> str:
    """Returns the error if it is the server's, rather than this message's."""
    try:
        mail = _compose(message)
    except Exception as error:  # whatever is wrong with this one must not hold up the rest
        _fail(message, error, counts)
        return ""
    try:
        server.send_messages([mail])
    except (SMTPRecipientsRefused, SMTPDataError) as error:
        code, reply = _reply(error)
        if is_final(code, reply):
            _fail(message, error, counts)
        elif code >= 500:
            counts.policy_error = _postpone(message, error, counts)
        else:
            _postpone(message, error, counts)
        if code == 421:  # the server has hung up
            _hang_up(server)
    except OSError as error:
        _hang_up(server)
        return _postpone(message, error, counts)
    except ValueError as error:  # an address that SMTP cannot carry
        _hang_up(server)
        _fail(message, error, counts)
    else:
        message.mark_sent()
        counts.sent += 1
    return ""


def _compose(message: Message) -> EmailMultiAlternatives:
    validate_email(message.address)
    headers = {
        "Message-ID": message.message_id,
        "Date": format_datetime(message.created_at),
        "Auto-Submitted": "auto-generated",
    }
    mail = EmailMultiAlternatives(message.subject, message.text, to=[message.address], headers=headers)
    if message.html:
        mail.attach_alternative(message.html, "text/html")
    for path in message.attachments:
        with default_storage.open(path) as file:
            mail.attach(PurePath(path).name, file.read())
    return mail


def _postpone(message: Message, error: Exception, counts: Counts) -> str:
    words = _words(error)
    message.postpone(words)
    counts.postponed += 1
    return words


def _fail(message: Message, error: Exception, counts: Counts) -> None:
    message.end_unsent(State.FAILED, _words(error))
    counts.failed += 1
    log.warning("Mail %s was refused: %s", message.pk, _words(error))


def _reply(error: SMTPRecipientsRefused | SMTPResponseException) -> tuple[int, str]:
    reply: Any
    if isinstance(error, SMTPRecipientsRefused):
        code, reply = next(iter(error.recipients.values()))
    else:
        code, reply = error.smtp_code, error.smtp_error
    return code, reply.decode(errors="replace") if isinstance(reply, bytes) else reply


def _words(error: Exception) -> str:
    if isinstance(error, SMTPRecipientsRefused | SMTPResponseException):
        words = "{} {}".format(*_reply(error))
    else:
        words = " ".join(getattr(error, "messages", [])) or getattr(error, "strerror", "") or str(error)
    return " ".join(words.replace("\0", " ").split())[:500] or type(error).__name__


def _hang_up(server: BaseEmailBackend) -> None:
    with suppress(OSError):
        server.close()
