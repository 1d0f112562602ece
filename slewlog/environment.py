"""Read the operator's settings, refusing a bad one in a line that names it and repeats no password."""

import os
import re
from email import errors, policy
from typing import Any
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

from slewlog.oauth import OAuthClient

SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
LOOPBACK = ("localhost", "127.0.0.1", "::1")
OAUTH_SETTINGS = [f"EMAIL_OAUTH_{name}" for name in ("TOKEN_URL", "CLIENT_ID", "CLIENT_SECRET", "SCOPE")]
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


def mail_oauth(email_url: str) -> OAuthClient | None:
    """Return the client that fetches tokens for the mail server, if the operator has set one up."""
    given = {name: os.environ.get(name, "").strip() for name in OAUTH_SETTINGS}
    if not email_url or not any(given.values()):
        return None
    if missing := [name for name, value in given.items() if not value]:
        raise ImproperlyConfigured(f"OAuth for mail also needs {', '.join(missing)}.")
    client = OAuthClient(
        given["EMAIL_OAUTH_TOKEN_URL"],
        given["EMAIL_OAUTH_CLIENT_ID"],
        given["EMAIL_OAUTH_CLIENT_SECRET"],
        given["EMAIL_OAUTH_SCOPE"],
    )
    try:
        endpoint = urlsplit(client.token_url)
        is_private = endpoint.scheme == "https" or (endpoint.scheme == "http" and endpoint.hostname in LOOPBACK)
        sound = is_private and endpoint.hostname and endpoint.port != 0 and "@" not in endpoint.netloc
    except ValueError:
        sound = False
    if not sound or not re.fullmatch("[!-~]+", client.token_url):
        raise ImproperlyConfigured("EMAIL_OAUTH_TOKEN_URL must look like https://login.example.org/token.")
    server = urlsplit(email_url)
    if not server.username or (server.scheme == "smtp" and server.hostname not in LOOPBACK):
        raise ImproperlyConfigured(
            "With OAuth, EMAIL_URL must name the mailbox and use TLS, like smtp+tls://mailbox%40example.org@host:587."
        )
    return client


def sender(host: str) -> str:
    """Return the From line of all mail. `host` is the public one, from which the default is made."""
    text = os.environ.get("SLEWLOG_FROM_EMAIL", "").strip()
    if not text:
        return f"Slewlog <slewlog@[{host}]>" if ":" in host else f"Slewlog <slewlog@{host}>"
    try:
        header: Any = policy.default.header_factory("From", text)
        [address] = header.addresses
        # A full stop in a name counts as obsolete, but every mail program reads it.
        sound = all(isinstance(defect, errors.ObsoleteHeaderDefect) for defect in header.defects)
        sound = sound and text.isprintable() and address.username and address.domain.encode("idna")
    except (ValueError, IndexError, AttributeError, errors.MessageError):
        sound = False
    if not sound:
        raise ImproperlyConfigured(
            "SLEWLOG_FROM_EMAIL must be one address, like Slewlog <slewlog@example.org>. "
            'Put a name that has a comma in quotes, like "Port, Ltd" <slewlog@example.org>.'
        )
    return text


def outbound_hosts() -> list[str]:
    hosts = os.environ.get("SLEWLOG_OUTBOUND_HOSTS", "").replace(",", " ").split()
    if any("/" in host or "*" in host or host.count(":") == 1 or "]:" in host for host in hosts):
        raise ImproperlyConfigured(
            "SLEWLOG_OUTBOUND_HOSTS must look like erp.example.org,10.0.0.5: hosts with no scheme, port or wildcard."
        )
    return hosts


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
