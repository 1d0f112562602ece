"""Who is named on records that no person entered."""

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Role, User
from fleet.operations.people import lock_people
from slewlog.errors import invalid


@transaction.atomic
def program_account(username: str) -> User:
    """Inactive and without a password: it cannot log in, gets no mail, and does not count as the first admin."""
    lock_people()
    user = User.objects.filter(username__iexact=username).first()
    if user is None:
        return User.objects.create_user(username, role=Role.ADMIN, is_active=False)
    if user.is_active or not user.is_admin:
        raise invalid("username", _("The account %s must be an inactive admin, kept for Slewlog's own use.") % username)
    return user
