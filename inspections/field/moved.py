"""Work that was done before its machine moved to a site that its sender cannot see."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from fleet.models import Machine, User
from fleet.operations.earlier import former_sites


def left_sites_at(user: User, machine: Machine | None) -> datetime | None:
    """When the machine last left the user's sites. It is None if it is at one of them, or never was."""
    if machine is None or user.sees_site(machine.site_id):
        return None
    return max(
        (at for site, at in former_sites(machine.pk, machine.site_id).items() if user.sees_site(site)), default=None
    )


@contextmanager
def reaching(user: User, machine: Machine | None) -> Iterator[None]:
    """Lets the user write to a machine that has left their sites. The caller must show them nothing of it."""
    own = user.site_ids
    if machine and left_sites_at(user, machine):
        user.site_ids = own | {machine.site_id}
    try:
        yield
    finally:
        user.site_ids = own
