"""Read the operator's settings, refusing a bad one in a line that names it and repeats no password."""

import os
from typing import Any
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
MAX_SECONDS = 24 * 3600


def seconds(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= MAX_SECONDS):
        raise ImproperlyConfigured(f"{name} must be a whole number of seconds from 1 to {MAX_SECONDS}.")
    return int(text)


def per_minute(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (text.isdecimal() and len(text) < 10):
        raise ImproperlyConfigured(f"{name} must be a whole number of requests, or 0 for no limit.")
    return int(text)


def mail_server(url: str) -> dict[str, Any]:
    """Django's EMAIL_* settings for an EMAIL_URL."""
    refusal = ImproperlyConfigured(
        "EMAIL_URL must look like smtp+tls://user:password@host:587, with smtp, smtp+tls or smtp+ssl. "
        "Percent-encode signs such as / ? # in the user and the password."
    )
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        raise refusal from None
    has_more = parts.path.strip("/") or parts.query or parts.fragment
    if parts.scheme not in SMTP_PORTS or not parts.hostname or " " in parts.hostname or port == 0 or has_more:
        raise refusal
    return {
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": port or SMTP_PORTS[parts.scheme],
        "EMAIL_HOST_USER": unquote(parts.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtp+ssl",
    }


def redis_url() -> str:
    url = os.environ.get("REDIS_URL", "").strip()
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("redis", "rediss") and parts.hostname and parts.port != 0
        sound = sound and (parts.path.strip("/") or "0").isdecimal()
    except ValueError:
        sound = False
    if url and not sound:
        raise ImproperlyConfigured("REDIS_URL must look like redis://:password@host:6379/0, with redis or rediss.")
    return url
