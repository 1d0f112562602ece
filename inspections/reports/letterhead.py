"""The owner's name, address and logo, which head a site's reports."""

from base64 import b64encode
from hashlib import sha256
from typing import IO

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Role, Site, User
from fleet.operations.access import require
from fleet.operations.audit import note_event
from fleet.operations.checks import check_fields, tidy
from fleet.operations.sites import update_site
from inspections.models.reports import Letterhead
from inspections.photos import rules as pictures
from slewlog.errors import invalid

LOGO_MEGABYTES = 2
LOGO_SIDE = 600  # pixels: about 300 dpi at the size printed


def letterhead_of(site: Site) -> Letterhead:
    letterhead = Letterhead.objects.filter(site=site).first() or Letterhead()
    letterhead.site = site
    return letterhead


def checked_logo(file: IO[bytes]) -> str:
    """Draws the upload afresh, so that only its pixels are kept. It takes a while: call it before any transaction."""
    most = LOGO_MEGABYTES * 1024 * 1024
    content = file.read(most + 1)
    if len(content) > most:
        raise invalid("logo", _("A logo may have at most %s MB.") % LOGO_MEGABYTES)
    try:
        picture = pictures.redraw(content, lossless=True, small_side=LOGO_SIDE)
    except pictures.TooManyPixels:
        raise invalid("logo", _("A logo may have at most %s megapixels.") % pictures.MAX_MEGAPIXELS) from None
    except pictures.NotAPicture:
        raise invalid("logo", _("This is not a whole JPEG, PNG, WebP or HEIC picture.")) from None
    return f"data:image/png;base64,{b64encode(picture.thumbnail).decode()}"


@transaction.atomic
def set_letterhead(
    user: User,
    site: Site,
    *,
    owner: str | None = None,
    owner_address: str | None = None,
    site_address: str | None = None,
    logo: str | None = None,
) -> Letterhead:
    """What is None stays as it is. `logo` comes from `checked_logo`, or is empty to remove it."""
    require(user, Role.PLANNER, site.pk)
    site = Site.objects.select_for_update().get(pk=site.pk)
    if owner is not None:
        site = update_site(user, site, owner=owner)
    letterhead = letterhead_of(site)
    given = {"owner_address": owner_address, "site_address": site_address, "logo": logo}
    wanted = {name: _one_line(value) for name, value in given.items() if value is not None}
    changes = {name: value for name, value in wanted.items() if value != getattr(letterhead, name)}
    for name, value in changes.items():
        setattr(letterhead, name, value)
    check_fields(letterhead)
    letterhead.save()
    if "logo" in changes:
        changes["logo"] = f"SHA-256 {sha256(logo.encode()).hexdigest()[:12]}" if logo else "removed"
    if changes:
        note_event(user, site, "changed", **changes)
    return letterhead


def _one_line(address: str) -> str:
    return ", ".join(filter(None, (tidy(line).rstrip(",") for line in address.splitlines())))
