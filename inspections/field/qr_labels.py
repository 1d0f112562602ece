"""A label names the machine, not its bearing, so it still works after a replacement."""

from contextlib import suppress
from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.utils.translation import gettext as _

from fleet.models import Machine

_LONG_TAG = 24


@dataclass(frozen=True)
class Label:
    machine: Machine

    @property
    def address(self) -> str:
        return f"{settings.SLEWLOG_URL}/field/#/machine/{self.machine.pk}"

    @property
    def code(self) -> str:
        # Level Q still reads with a quarter of the code under grease.
        return segno.make_qr(self.address, error="q").svg_data_uri(scale=10, light="white", omitsize=True)

    @property
    def has_long_tag(self) -> bool:
        return len(self.machine.tag) > _LONG_TAG


def address_warning() -> str:
    address = urlsplit(settings.SLEWLOG_URL)
    if _is_this_computer(address.hostname or ""):
        problem = _("These labels point to %s, which a tablet cannot reach.")
    elif address.scheme != "https":
        problem = _("These labels point to %s. Without HTTPS the field app does not open where there is no signal.")
    else:
        return ""
    return (
        f"{problem % settings.SLEWLOG_URL} {_('Have SLEWLOG_URL set to the lasting HTTPS address before you print.')}"
    )


def _is_this_computer(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback or ip_address(host).is_unspecified
    return host.rpartition(".")[2] == "localhost"
