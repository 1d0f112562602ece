"""Mail is written here in the transaction of its cause, and sent later by delivery.py."""

from collections.abc import Iterable
from datetime import datetime
from email.utils import make_msgid
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from fleet.models import Bearing, User
from inspections.background.wake import wake
from inspections.models.mail import Message

MAX_SUBJECT = 250


def queue(
    key: str,
    to: User,
    subject: str,
    text: str,
    html: str = "",
    *,
    kind: int = Message.Kind.REPORT,
    attachments: Iterable[str] = (),
    bearing: Bearing | None = None,
    alarm: str = "",
    now: datetime | None = None,
) -> bool:
    """Whether the message is new; a key that exists changes nothing. Attachments are paths in the default storage."""
    content = {
        "kind": kind,
        "recipient": to,
        "address": to.email,
        "subject": header_text(subject),
        "text": text,
        "html": html,
        "attachments": list(attachments),
        "message_id": make_msgid(domain=_domain()),
        "created_at": now or timezone.now(),
        "bearing": bearing,
        "alarm": alarm,
    }
    # It inserts under a savepoint, so losing a race does not spoil the caller's transaction.
    _message, created = Message.objects.get_or_create(key=key, defaults=content)
    if created:
        transaction.on_commit(wake)
    return created


def header_text(text: str) -> str:
    """One line, with nothing that a mail program would decode as an encoded word."""
    line = " ".join("".join(char if char.isprintable() else " " for char in text).split()).replace("=?", "= ?")
    return line if len(line) <= MAX_SUBJECT else line[: MAX_SUBJECT - 1] + "…"


def _domain() -> str:
    host = urlsplit(settings.SLEWLOG_URL).hostname or "localhost"
    return f"[{host}]" if ":" in host else host.encode("idna").decode()
