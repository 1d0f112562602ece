from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils.translation import gettext as _

from fleet.models import Role, User


def require(user: User, role: str, site_id: int | None = None) -> None:
    """Operations check again what the edges have checked, so a new edge cannot forget to."""
    if site_id is not None and not user.sees_site(site_id):
        raise Http404
    if not user.is_at_least(role):
        raise PermissionDenied(_("This needs the role %s or higher.") % Role(role).label)
