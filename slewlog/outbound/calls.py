"""One HTTP request to an address that an admin gave: guarded, bounded in time and size, and never redirected."""

import socket
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.client import HTTPException
from typing import Any

from django.conf import settings
from django.db import connection as database
from django.utils.translation import gettext as _
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError, InvalidHeader
from urllib3.util import Retry, parse_url

from slewlog import __version__
from slewlog.errors import invalid
from slewlog.outbound.addresses import PORTS, CallFailed, Origin, checked_addresses, checked_origin, origin_of

CONNECT_SECONDS = 10
LONGEST_RETRY_AFTER = 24 * 3600


@dataclass(frozen=True)
class Reply:
    status: int
    retry_after: float | None = None  # in seconds
    body: bytes = field(default=b"", repr=False)

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    @property
    def refusal(self) -> str:
        """The server's own words are left out, because they may quote what it was sent."""
        if 300 <= self.status < 400:
            return _("The server answered with a redirect (HTTP %s), which Slewlog does not follow.") % self.status
        return _("The server answered HTTP %s.") % self.status


def check_url(field_name: str, url: str) -> None:
    """For operations that store an address. Its name is looked up, and checked again, at each call."""
    try:
        checked_origin(url, settings.SLEWLOG_OUTBOUND_HOSTS)
    except CallFailed as refusal:
        raise invalid(field_name, str(refusal)) from None


def call(url: str, headers: Mapping[str, str], body: bytes | None = None, *, seconds: float, max_bytes: int) -> Reply:
    """POST the body, or GET without one. `max_bytes` counts after decompression; with 0, only the status is read."""
    # This is the check that Django makes for a durable transaction.
    if any(not block._from_testcase for block in database.atomic_blocks):  # type: ignore[attr-defined]
        raise RuntimeError("A call inside a transaction would make every other writer wait for the network.")
    deadline, origin = time.monotonic() + seconds, origin_of(url)
    addresses = checked_addresses(url, settings.SLEWLOG_OUTBOUND_HOSTS)
    host = f"[{origin.host}]" if ":" in origin.host else origin.host
    own = {
        "Host": host if origin.port == PORTS[origin.scheme] else f"{host}:{origin.port}",
        "User-Agent": f"Slewlog/{__version__}",
        "Accept-Encoding": "gzip",
    }
    try:
        with closing(_connect(origin, addresses, deadline)) as server, _cut_off_at(deadline, server.sock):
            server.timeout = seconds
            method, target = "GET" if body is None else "POST", parse_url(url).request_uri
            server.request(method, target, body, {**own, **headers}, preload_content=False)
            with closing(server.getresponse()) as response:
                content = response.read(max_bytes + 1, decode_content=True) if max_bytes else b""
                reply = Reply(response.status, _retry_after(response.headers.get("Retry-After")), content)
    except ssl.SSLCertVerificationError:
        raise CallFailed(_("The certificate of %s is not valid or not trusted.") % origin.host) from None
    except (OSError, HTTPError, HTTPException, ValueError):
        if time.monotonic() < deadline:
            raise CallFailed(_("%s could not be reached, or its answer was broken.") % host, temporary=True) from None
        raise _too_slow(host, seconds) from None
    if time.monotonic() >= deadline:  # an answer that was cut off can look complete
        raise _too_slow(host, seconds)
    if len(content) > max_bytes:
        raise CallFailed(_("The answer is larger than %s kB.") % (max_bytes // 1000))
    return reply


def _connect(origin: Origin, addresses: list[str], deadline: float) -> HTTPConnection:
    """Connect to the first checked address that answers. The certificate must still be that of the name."""
    *others, last = addresses
    for address in others:
        with suppress(HTTPError):
            return _connect(origin, [address], (time.monotonic() + deadline) / 2)
    timeout = min(CONNECT_SECONDS, max(deadline - time.monotonic(), 0.001))
    server = (
        HTTPSConnection(last, origin.port, timeout=timeout, server_hostname=origin.host)
        if origin.scheme == "https"
        else HTTPConnection(last, origin.port, timeout=timeout)
    )
    server.connect()
    return server


@contextmanager
def _cut_off_at(deadline: float, connected: Any) -> Iterator[None]:
    """A socket's own time-out starts again with every byte, so a server that trickles would never meet it."""

    def cut_off() -> None:
        with suppress(OSError):
            socket.socket.shutdown(connected, socket.SHUT_RDWR)  # beneath TLS, whose state the reader is using

    timer = threading.Timer(deadline - time.monotonic(), cut_off)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def _too_slow(host: str, seconds: float) -> CallFailed:
    words = _("%(host)s did not finish answering within %(seconds)d seconds.")
    return CallFailed(words % {"host": host, "seconds": max(seconds, 1)}, temporary=True)


def _retry_after(header: str | None) -> float | None:
    try:
        return min(Retry().parse_retry_after(header), LONGEST_RETRY_AFTER) if header else None
    except (InvalidHeader, ValueError, OverflowError):
        return None
