"""Which addresses Slewlog may call on an admin's word, so that it cannot be used to reach into its own network."""

import re
import socket
from collections.abc import Callable, Collection
from contextlib import suppress
from ipaddress import IPv6Address, ip_address, ip_network
from typing import NamedTuple
from urllib.parse import urlsplit

from django.utils.translation import gettext as _

Resolver = Callable[[str], list[str]]
PORTS = {"http": 80, "https": 443}
_HOST = re.compile(r"[a-z0-9_.-]{1,253}|[0-9a-f:.]+")
_IPV6_IN_USE = ip_network("2000::/3")
_NAT64 = ip_network("64:ff9b::/96")
# Some releases of Python count part of the first as global, and the second is a cloud's own service.
_ALSO_PRIVATE = (ip_network("192.0.0.0/24"), ip_network("168.63.129.16/32"))


class CallFailed(OSError):
    """Its words are for an admin, and quote no secret. It is `temporary` if waiting may cure it."""

    def __init__(self, words: str, *, temporary: bool = False) -> None:
        super().__init__(words)
        self.temporary = temporary


class Origin(NamedTuple):
    scheme: str
    host: str
    port: int


def origin_of(url: str) -> Origin:
    with suppress(ValueError):
        parts = urlsplit(url)
        if "@" in parts.netloc:
            raise CallFailed(_("Leave the user name and password out of the address."))
        host = (parts.hostname or "").encode("idna").decode()
        if parts.scheme in PORTS and _HOST.fullmatch(host) and parts.port != 0 and url.isprintable() and " " not in url:
            return Origin(parts.scheme, host, parts.port or PORTS[parts.scheme])
    raise CallFailed(_("Give a whole address that begins with https://."))


def is_public(address: str) -> bool:
    ip = ip_address(address)
    if isinstance(ip, IPv6Address):
        # These forms carry an IPv4 address, which is where the packets end up.
        if inner := ip.ipv4_mapped or ip.sixtofour or (ip in _NAT64 and ip_address(ip.packed[-4:])):
            return is_public(str(inner))
        return ip.is_global and ip in _IPV6_IN_USE
    return ip.is_global and not ip.is_multicast and not any(ip in network for network in _ALSO_PRIVATE)


def checked_origin(url: str, allowed: Collection[str]) -> Origin:
    """Refuse what can be refused without looking the name up."""
    origin = origin_of(url)
    if _is_allowed(origin.host, allowed):
        return origin
    if f".{origin.host}".rstrip(".").endswith(".localhost"):
        raise _private(origin.host)
    with suppress(ValueError):  # it is a name
        if not is_public(origin.host):
            raise _private(origin.host)
    if origin.scheme != "https":
        raise CallFailed(_("Use https://. Plain http is only for the hosts in SLEWLOG_OUTBOUND_HOSTS."))
    return origin


def look_up(host: str) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def checked_addresses(url: str, allowed: Collection[str], resolve: Resolver = look_up) -> list[str]:
    """Return the IP addresses to connect to. Connect to these, never to the name, which may resolve anew."""
    host = checked_origin(url, allowed).host
    try:
        addresses = list(dict.fromkeys(resolve(host)))
    except OSError:
        addresses = []
    if not addresses:
        raise CallFailed(_("The name %s could not be looked up.") % host, temporary=True)
    if not _is_allowed(host, allowed) and not all(map(is_public, addresses)):
        raise _private(host)
    return addresses


def _is_allowed(host: str, allowed: Collection[str]) -> bool:
    return host.rstrip(".") in {name.strip().strip("[]").rstrip(".").lower() for name in allowed} - {""}


def _private(host: str) -> CallFailed:
    return CallFailed(
        _("%s is a private or local address. To allow it, add it to the server's SLEWLOG_OUTBOUND_HOSTS.") % host
    )
