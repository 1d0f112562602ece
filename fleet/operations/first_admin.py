"""A new installation has no default password: whoever can read the server's output creates the first admin."""

from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from fleet.models import Role, User
from fleet.operations.people import active_admins, add_account, lock_people
from slewlog.datadir import kept_secret
from slewlog.errors import invalid


def setup_path() -> str | None:
    """Return the path of the one-time link, or None once there is an admin."""
    if active_admins().exists():
        _forget_secret()
        return None
    return reverse("setup", args=[kept_secret(_secret_file())])


def opens_setup(secret: str) -> bool:
    try:
        kept = _secret_file().read_text().strip()
    except FileNotFoundError:
        return False
    return constant_time_compare(secret, kept) and not active_admins().exists()


@transaction.atomic
def create_first_admin(secret: str, *, username: str, password: str, email: str = "") -> User:
    lock_people()
    if not opens_setup(secret):
        raise invalid("link", _("This link has already been used."))
    admin = add_account(username=username, role=Role.ADMIN, email=email, password=password)
    transaction.on_commit(_forget_secret)
    return admin


def _secret_file() -> Path:
    return settings.DATA_DIR / "setup_secret"


def _forget_secret() -> None:
    _secret_file().unlink(missing_ok=True)
